//! Closes the gap that pruning leaves at a cut.
//!
//! A vessel that is cut near a junction leaves a stub there, which pruning removes as a spur. The stub is real lumen,
//! so the tip on the other side of the cut is extended through it.

use std::collections::{HashMap, VecDeque};

use crate::algorithms::trace::graph::Graph;

/// `links` are those of each node before anything was cut.
pub fn restore(graph: &mut Graph, links: &[Vec<usize>]) {
    for cut in 0..graph.cuts.len() {
        let [Some(a), Some(b)] = graph.cuts[cut].map(|node| graph.surviving_node(node)) else { continue };
        let [mut tip, other] = if graph.degree(a) == 1 { [a, b] } else { [b, a] };
        if graph.degree(tip) != 1 || tip == other {
            continue;
        }
        for next in pruned_path(graph, links, tip, other).unwrap_or_default() {
            let node = graph.nodes[next];
            if node.depth == 0.0
                || node.dimmer_than_neighbour
                || graph.distance(next, other) < graph.nodes[other].radius
            {
                break;
            }
            graph.link(std::mem::replace(&mut tip, next), next);
            graph.cuts[cut] = [tip, other];
        }
    }
}

/// The pruned nodes on the shortest path between two that are left, in order.
fn pruned_path(graph: &Graph, links: &[Vec<usize>], from: usize, to: usize) -> Option<Vec<usize>> {
    let (mut onward, mut queue) = (HashMap::new(), VecDeque::from([to]));
    while let Some(node) = queue.pop_front() {
        for &next in links.get(node)? {
            if next == from {
                let way = std::iter::successors(Some(node), |node| onward.get(node).copied());
                return Some(way.take_while(|&node| node != to).collect());
            }
            if graph.degree(next) == 0 && !onward.contains_key(&next) {
                onward.insert(next, node);
                queue.push_back(next);
            }
        }
    }
    None
}
