//! Finds the inflows. A tree has one root, but a head is fed by two carotid and two vertebral arteries, each with its
//! own territory.

use super::ConnectParams;
use crate::algorithms::trace::graph::Graph;
use crate::util::statistics::quantile;

/// The roots, and the tips whose vessels are about as strong as the strongest that ends in the same component.
pub fn find(graph: &Graph, roots: &[usize], params: &ConnectParams) -> Vec<usize> {
    let mut components = graph.connected_sets();
    let tips = graph.active_nodes().filter(|&node| graph.degree(node) == 1);
    let tips: Vec<(usize, f64)> = tips.map(|tip| (tip, sustained_strength(graph, tip, params))).collect();
    let mut strongest = vec![0.0_f64; graph.nodes.len()];
    for &(tip, strength) in &tips {
        let component = components.find(tip);
        strongest[component] = strongest[component].max(strength);
    }
    let strong =
        tips.into_iter().filter(|&(tip, strength)| strength > params.inflow_fraction * strongest[components.find(tip)]);
    let mut inflows: Vec<usize> = strong.map(|(tip, _)| tip).chain(roots.iter().copied()).collect();
    inflows.sort_unstable();
    inflows.dedup();
    inflows
}

/// The strength that a vessel sustains from its tip on; zero for a sac or a stub.
fn sustained_strength(graph: &Graph, tip: usize, params: &ConnectParams) -> f64 {
    let chain = graph.chain(tip, graph.links(tip)[0]);
    let widest = chain.iter().map(|&node| graph.nodes[node].radius).fold(0.0, f64::max);
    let strength = quantile(chain.iter().map(|&node| graph.nodes[node].strength()), 0.25);
    strength.filter(|_| graph.length(&chain) > params.inflow_radii * widest).unwrap_or(0.0)
}
