//! Finds where blood enters a tree: the free end of its widest lasting vessel.

use super::graph::Graph;
use crate::space::Grid;
use crate::statistics::{greatest, median, quantile};

/// A tip of the piece, or any spot of a piece that has none.
pub fn find(graph: &Graph, grid: &Grid, piece: &[usize]) -> usize {
    let tips = piece.iter().copied().filter(|&spot| graph.degree(spot) == 1);
    let chain_end =
        || piece.iter().copied().filter(|&spot| graph.degree(spot) != 2).min().or(piece.iter().copied().min());
    let trunk = quantile(piece.iter().map(|&spot| graph.spots[spot].radius), 0.9).unwrap_or(0.0);
    greatest(tips, |&tip| merit(graph, grid, tip, trunk)).or_else(chain_end).expect("a piece has a spot")
}

/// The calibre that a vessel keeps from its tip on. A sac is wide only for a moment, and a twig only once it has
/// joined its trunk. A vessel that the scan's border cuts off is more likely to be a source than one that fades.
fn merit(graph: &Graph, grid: &Grid, tip: usize, trunk: f64) -> f64 {
    let mut path = graph.chain(tip, graph.links(tip)[0]);
    let radius_over = |spots: &[usize]| median(spots.iter().map(|&spot| graph.spots[spot].radius)).unwrap_or(0.0);
    let own = radius_over(&path[..path.len().min(60)]);
    let wanted = (5.0 * own).max(20.0 * graph.voxel_mm);
    while graph.length(&path) < wanted {
        let end = path[path.len() - 1];
        let onward = graph.links(end).iter().filter(|next| !path.contains(next)).map(|&next| graph.chain(end, next));
        let Some(widest) = greatest(onward, |chain| radius_over(chain)) else { break };
        path.extend(&widest[1..]);
    }
    let arc = graph.arc(&path);
    let radii: Vec<f64> =
        (0..path.len()).filter(|&at| arc[at] <= wanted).map(|at| graph.spots[path[at]].radius).collect();
    let lasting = quantile(radii.iter().copied(), 0.25).unwrap_or(0.0).min(own);
    let opening = quantile(radii[..radii.len().div_ceil(3)].iter().copied(), 0.8).unwrap_or(own);
    let cut_off = grid.distance_to_border(graph.spots[tip].position) < own + 2.0 * graph.voxel_mm;
    let stub = (graph.length(&graph.chain(tip, graph.links(tip)[0])) / (4.0 * own)).min(1.0);
    let end = if cut_off { 1.4 } else { (lasting / opening).min(1.0) * stub.powf(0.25) };
    lasting * end * (opening / trunk).min(1.0)
}
