//! Finds where blood enters a tree: the free end of its widest lasting vessel.

use super::graph::Graph;
use super::params::RootParams;
use crate::space::{Grid, Point};
use crate::util::statistics::{greatest, least, median, quantile};

/// The root of each piece, largest piece first, except that the one at `inflow`, or else at `leader`, leads.
/// That piece is rooted at the tip or junction nearest to the inflow.
pub fn of_pieces(
    graph: &Graph,
    grid: &Grid,
    inflow: Option<Point>,
    leader: Option<Point>,
    params: &RootParams,
) -> Vec<usize> {
    let mut pieces: Vec<(f64, Vec<usize>)> =
        graph.pieces().into_iter().map(|piece| (graph.volume(&piece), piece)).collect();
    let nearest = |point: Point, spots: &mut dyn Iterator<Item = usize>| {
        least(spots, |&spot| point.distance(graph.spots[spot].position))
    };
    let leader = inflow.or(leader).and_then(|point| nearest(point, &mut graph.living()));
    let leads = |piece: &[usize]| leader.is_some_and(|spot| piece.contains(&spot));
    pieces.iter_mut().filter(|(_, piece)| leads(piece)).for_each(|(volume, _)| *volume = f64::INFINITY);
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let root_of = |(_, piece): &(f64, Vec<usize>)| {
        let mut ends = piece.iter().copied().filter(|&spot| graph.degree(spot) != 2);
        let given = inflow.filter(|_| leads(piece)).and_then(|point| nearest(point, &mut ends));
        given.unwrap_or_else(|| find(graph, grid, piece, params))
    };
    pieces.iter().map(root_of).collect()
}

/// The wide tip near the spot at which a trunk ends or, where only twigs lead on from there, that spot.
pub fn at_open_end(graph: &Graph, end: usize, params: &RootParams) -> Option<usize> {
    let end = graph.survivor(end)?;
    let radius = graph.spots[end].radius;
    let is_twig = |spot: usize| graph.spots[spot].radius < params.twig_share * radius || graph.spots[spot].engulfed;
    let mut near = graph.explore(end, params.stub_radii * radius, |_, next| is_twig(next));
    near.find(|&spot| graph.degree(spot) == 1).or(Some(end))
}

/// A tip of the piece, or any spot of a piece that has none.
fn find(graph: &Graph, grid: &Grid, piece: &[usize], params: &RootParams) -> usize {
    let tips = piece.iter().copied().filter(|&spot| graph.degree(spot) == 1);
    let chain_end =
        || piece.iter().copied().filter(|&spot| graph.degree(spot) != 2).min().or(piece.iter().copied().min());
    let trunk = quantile(piece.iter().map(|&spot| graph.spots[spot].radius), params.trunk_quantile).unwrap_or(0.0);
    greatest(tips, |&tip| merit(graph, grid, tip, trunk, params)).or_else(chain_end).expect("a piece has a spot")
}

/// The calibre that a vessel keeps from its tip on. A sac is wide only for a moment, and a twig only once it has
/// joined its trunk. A vessel that the scan's border cuts off is more likely to be a source than one that fades.
fn merit(graph: &Graph, grid: &Grid, tip: usize, trunk: f64, params: &RootParams) -> f64 {
    let mut path = graph.chain(tip, graph.links(tip)[0]);
    let radius_over = |spots: &[usize]| median(spots.iter().map(|&spot| graph.spots[spot].radius)).unwrap_or(0.0);
    let own = radius_over(&path[..path.len().min(params.own_spots)]);
    let wanted = (params.lasting_radii * own).max(params.lasting_voxels * graph.voxel_mm);
    while graph.length(&path) < wanted {
        let end = path[path.len() - 1];
        let onward = graph.links(end).iter().filter(|next| !path.contains(next)).map(|&next| graph.chain(end, next));
        let Some(widest) = greatest(onward, |chain| radius_over(chain)) else { break };
        path.extend(&widest[1..]);
    }
    let arc = graph.arc(&path);
    let radii: Vec<f64> =
        (0..path.len()).filter(|&at| arc[at] <= wanted).map(|at| graph.spots[path[at]].radius).collect();
    let lasting = quantile(radii.iter().copied(), params.lasting_quantile).unwrap_or(0.0).min(own);
    let opening = quantile(radii[..radii.len().div_ceil(3)].iter().copied(), params.opening_quantile).unwrap_or(own);
    let cut_off = grid.distance_to_border(graph.spots[tip].position) < own + params.border_voxels * graph.voxel_mm;
    let stub = (graph.length(&graph.chain(tip, graph.links(tip)[0])) / (params.stub_radii * own)).min(1.0);
    let end = if cut_off { params.border_weight } else { (lasting / opening).min(1.0) * stub.powf(params.stub_power) };
    lasting * end * (opening / trunk).min(1.0)
}
