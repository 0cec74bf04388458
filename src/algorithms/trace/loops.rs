//! Cuts loops by a spanning tree (Kruskal's algorithm), as in Houry et al., "Untangling Vascular Trees for Surgery and
//! Interventional Radiology". The default method uses `connect` instead.

use super::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;

/// Leaves the spanning tree of the brightest links.
pub fn cut_dimmest(graph: &mut Graph) {
    let mut links: Vec<[usize; 2]> = graph.all_links().collect();
    let brightness = |[a, b]: [usize; 2]| graph.nodes[a].brightness + graph.nodes[b].brightness;
    links.sort_by(|&one, &other| brightness(other).total_cmp(&brightness(one)));
    let mut sets = DisjointSets::new(graph.nodes.len());
    links.into_iter().filter(|&[a, b]| !sets.join(a, b)).for_each(|[a, b]| graph.cut(a, b));
}
