//! Closes up the gap that pruning leaves at a cut.
//!
//! A vessel that is cut near a junction leaves a stub there, which pruning takes for a bump on the wall. It is lumen
//! all the same, so the tip on the other side of the cut runs on through it.

use std::collections::{HashMap, VecDeque};

use crate::algorithms::trace::graph::Graph;

/// `links` are those of each spot before anything was cut.
pub fn restore(graph: &mut Graph, links: &[Vec<usize>]) {
    for cut in 0..graph.cuts.len() {
        let [Some(a), Some(b)] = graph.cuts[cut].map(|spot| graph.survivor(spot)) else { continue };
        let [mut tip, other] = if graph.degree(a) == 1 { [a, b] } else { [b, a] };
        if graph.degree(tip) != 1 || tip == other {
            continue;
        }
        for next in pruned_way(graph, links, tip, other).unwrap_or_default() {
            let spot = graph.spots[next];
            if spot.depth == 0.0 || spot.outshone || graph.distance(next, other) < graph.spots[other].radius {
                break;
            }
            graph.link(std::mem::replace(&mut tip, next), next);
            graph.cuts[cut] = [tip, other];
        }
    }
}

/// The pruned spots on the shortest way between two that are left, in order.
fn pruned_way(graph: &Graph, links: &[Vec<usize>], from: usize, to: usize) -> Option<Vec<usize>> {
    let (mut onward, mut queue) = (HashMap::new(), VecDeque::from([to]));
    while let Some(spot) = queue.pop_front() {
        for &next in links.get(spot)? {
            if next == from {
                let way = std::iter::successors(Some(spot), |spot| onward.get(spot).copied());
                return Some(way.take_while(|&spot| spot != to).collect());
            }
            if graph.degree(next) == 0 && !onward.contains_key(&next) {
                onward.insert(next, spot);
                queue.push_back(next);
            }
        }
    }
    None
}
