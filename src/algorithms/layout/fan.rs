//! The initial layout: a radial fan of straight branches that cannot cross, whatever their lengths.
//!
//! Each subtree owns a range of headings, and the ranges of siblings are disjoint and in order. A subtree therefore
//! stays inside a cone that none of its siblings enters.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::algorithms::tree::Tree;

/// The gap left open behind the root keeps the outermost branches off the trunk.
const SPREAD: f64 = 0.94 * TAU;

/// The heading of the edge that arrives at each node of a connected tree.
pub fn headings(tree: &Tree) -> Vec<f64> {
    // A cone wider than a half turn is not convex. Running straight along the axis instead splits it in two that are.
    let heading = |sector: Range<f64>| if sector.contains(&0.0) { 0.0 } else { sector.start.midpoint(sector.end) };
    sectors(tree).into_iter().map(heading).collect()
}

/// The range of headings that each node's subtree owns.
fn sectors(tree: &Tree) -> Vec<Range<f64>> {
    let fractions = fractions(tree);
    let mut sectors = vec![-SPREAD / 2.0..SPREAD / 2.0; fractions.len()];
    for node in 0..fractions.len() {
        let mut border = sectors[node].start;
        for &child in tree.children(node) {
            sectors[child] = border..border + SPREAD * fractions[child];
            border = sectors[child].end;
        }
    }
    sectors
}

/// The fraction of all headings that each node's subtree gets: more for more tips, and for longer ones.
pub fn fractions(tree: &Tree) -> Vec<f64> {
    let mut fractions = vec![0.0; tree.nodes().len()];
    for branch in tree.branches() {
        let last = branch.nodes[branch.nodes.len() - 1];
        if tree.children(last).is_empty() {
            fractions[last] = (1.0 + branch.nodes[1..].iter().map(|&node| tree.edge_length(node)).sum::<f64>()).sqrt();
        }
    }
    for (id, node) in tree.nodes().iter().enumerate().rev() {
        if let Some(parent) = node.parent {
            fractions[parent] += fractions[id];
        }
    }
    let total = fractions[0].max(1.0);
    fractions.iter().map(|fraction| fraction / total).collect()
}
