//! Where blood enters. A tree has one root, but a head is fed by two carotids and two vertebrals, and each of them
//! feeds what is near it.

use super::ConnectParams;
use crate::algorithms::trace::graph::Graph;
use crate::util::statistics::quantile;

/// The roots, and the tips whose vessels are about as strong as the strongest that ends in the same piece.
pub fn find(graph: &Graph, roots: &[usize], params: &ConnectParams) -> Vec<usize> {
    let mut pieces = graph.connections();
    let tips = graph.living().filter(|&spot| graph.degree(spot) == 1);
    let tips: Vec<(usize, f64)> = tips.map(|tip| (tip, lasting_strength(graph, tip, params))).collect();
    let mut strongest = vec![0.0_f64; graph.spots.len()];
    for &(tip, strength) in &tips {
        let piece = pieces.find(tip);
        strongest[piece] = strongest[piece].max(strength);
    }
    let strong =
        tips.into_iter().filter(|&(tip, strength)| strength > params.inflow_share * strongest[pieces.find(tip)]);
    let mut inflows: Vec<usize> = strong.map(|(tip, _)| tip).chain(roots.iter().copied()).collect();
    inflows.sort_unstable();
    inflows.dedup();
    inflows
}

/// The strength that a vessel keeps from its tip on; none for a sac or a stub.
fn lasting_strength(graph: &Graph, tip: usize, params: &ConnectParams) -> f64 {
    let chain = graph.chain(tip, graph.links(tip)[0]);
    let widest = chain.iter().map(|&spot| graph.spots[spot].radius).fold(0.0, f64::max);
    let strength = quantile(chain.iter().map(|&spot| graph.spots[spot].strength()), 0.25);
    strength.filter(|_| graph.length(&chain) > params.inflow_radii * widest).unwrap_or(0.0)
}
