//! Opens the false links between adjacent vessels, so that each vessel is measured as one chain.

use super::ConnectParams;
use super::network::{Bottleneck, is_link, width};
use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::least;

/// Opens each chain that is a dark or narrow valley between two vessels, if a stronger detour remains. Returns the
/// links.
pub fn open(graph: &mut Graph, params: &ConnectParams) -> Vec<[usize; 2]> {
    let mut chains = Vec::new();
    for chain in graph.chains() {
        let (floor, at_ends) =
            (Bottleneck::of(graph, &chain), Bottleneck::of(graph, &[chain[0], chain[chain.len() - 1]]));
        let has_no_lumen = is_link(graph, &chain, params) || lumen_fraction(graph, &chain) < params.min_lumen_fraction;
        let dips = floor.brightness < params.valley_fraction * at_ends.brightness
            || floor.width < params.valley_fraction * at_ends.width;
        let is_valley = dips && has_no_lumen || floor.brightness < params.noise_fraction * graph.faint_threshold;
        chains.push((floor.brightness * floor.width, is_valley, chain));
    }
    chains.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut components, mut opened) = (DisjointSets::new(graph.nodes.len()), Vec::new());
    for (_, is_valley, chain) in chains {
        let strength = |link: &&[usize]| {
            link.iter().map(|&node| graph.nodes[node].brightness * width(graph, graph.nodes[node].depth)).sum()
        };
        if !components.join(chain[0], chain[chain.len() - 1])
            && is_valley
            && let Some(&[a, b]) = least(chain.windows(2), strength)
        {
            graph.unlink(a, b);
            opened.push([a, b]);
        }
    }
    opened
}

fn lumen_fraction(graph: &Graph, chain: &[usize]) -> f64 {
    chain.iter().filter(|&&node| graph.nodes[node].is_lumen()).count() as f64 / chain.len() as f64
}
