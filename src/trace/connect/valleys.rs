//! Opens the links that the image shows to be no vessel, so that the vessels on either side are measured whole.

use super::ConnectParams;
use super::network::is_link;
use crate::disjoint_sets::DisjointSets;
use crate::statistics::least;
use crate::trace::graph::Graph;

/// Opens each chain that is a dark valley between two vessels, if a brighter way round remains. Gives the links.
pub fn open(graph: &mut Graph, params: &ConnectParams) -> Vec<[usize; 2]> {
    let mut chains = Vec::new();
    for chain in graph.chains() {
        let (floor, banks) = (dimmest(graph, &chain), dimmest(graph, &[chain[0], chain[chain.len() - 1]]));
        let has_no_lumen = is_link(graph, &chain, params) || lumen_share(graph, &chain) < params.min_lumen_share;
        let is_valley = floor < params.valley_share * banks && has_no_lumen || floor < params.noise_share * graph.faint;
        chains.push((floor, is_valley, chain));
    }
    chains.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut pieces, mut opened) = (DisjointSets::new(graph.spots.len()), Vec::new());
    for (_, is_valley, chain) in chains {
        let brightness = |link: &&[usize]| link.iter().map(|&spot| graph.spots[spot].brightness).sum();
        if !pieces.join(chain[0], chain[chain.len() - 1])
            && is_valley
            && let Some(&[a, b]) = least(chain.windows(2), brightness)
        {
            graph.unlink(a, b);
            opened.push([a, b]);
        }
    }
    opened
}

fn dimmest(graph: &Graph, spots: &[usize]) -> f64 {
    spots.iter().map(|&spot| graph.spots[spot].brightness).fold(f64::MAX, f64::min)
}

fn lumen_share(graph: &Graph, chain: &[usize]) -> f64 {
    chain.iter().filter(|&&spot| graph.spots[spot].is_lumen()).count() as f64 / chain.len() as f64
}
