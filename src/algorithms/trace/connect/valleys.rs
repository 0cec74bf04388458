//! Opens the links that the image shows to be no vessel, so that the vessels on either side are measured whole.

use super::ConnectParams;
use super::network::{Lowest, is_link, width};
use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::least;

/// Opens each chain that is a dark or narrow valley between two vessels, if a stronger way round remains. Gives the
/// links.
pub fn open(graph: &mut Graph, params: &ConnectParams) -> Vec<[usize; 2]> {
    let mut chains = Vec::new();
    for chain in graph.chains() {
        let (floor, banks) = (Lowest::of(graph, &chain), Lowest::of(graph, &[chain[0], chain[chain.len() - 1]]));
        let has_no_lumen = is_link(graph, &chain, params) || lumen_share(graph, &chain) < params.min_lumen_share;
        let dips = floor.brightness < params.valley_share * banks.brightness
            || floor.width < params.valley_share * banks.width;
        let is_valley = dips && has_no_lumen || floor.brightness < params.noise_share * graph.faint;
        chains.push((floor.brightness * floor.width, is_valley, chain));
    }
    chains.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut pieces, mut opened) = (DisjointSets::new(graph.spots.len()), Vec::new());
    for (_, is_valley, chain) in chains {
        let strength = |link: &&[usize]| {
            link.iter().map(|&spot| graph.spots[spot].brightness * width(graph, graph.spots[spot].depth)).sum()
        };
        if !pieces.join(chain[0], chain[chain.len() - 1])
            && is_valley
            && let Some(&[a, b]) = least(chain.windows(2), strength)
        {
            graph.unlink(a, b);
            opened.push([a, b]);
        }
    }
    opened
}

fn lumen_share(graph: &Graph, chain: &[usize]) -> f64 {
    chain.iter().filter(|&&spot| graph.spots[spot].is_lumen()).count() as f64 / chain.len() as f64
}
