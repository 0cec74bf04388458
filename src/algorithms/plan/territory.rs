//! What lies downstream of a node.

use std::f64::consts::PI;

use crate::algorithms::tree::Tree;

#[derive(Clone, Debug, PartialEq)]
pub struct Territory {
    pub node: usize,
    /// Every branch with an edge downstream of the node.
    pub branches: Vec<usize>,
    pub tips: usize,
    pub length: f64,
    /// Of the lumen, in cubic millimetres.
    pub volume: f64,
}

/// Panics unless the node exists, as one from [`Place::resolve`](super::Place::resolve) does.
pub fn territory(tree: &Tree, node: usize) -> Territory {
    let nodes = tree.nodes();
    let mut inside = vec![false; nodes.len()];
    inside[node] = true;
    let (mut length, mut volume) = (0.0, 0.0);
    for id in node + 1..nodes.len() {
        let Some(parent) = nodes[id].parent.filter(|&parent| inside[parent]) else { continue };
        inside[id] = true;
        // A junction has the width of the vessel that arrives there.
        let start = if tree.children(parent).len() > 1 { id } else { parent };
        let (a, b) = (nodes[start].radius, nodes[id].radius);
        length += tree.edge_length(id);
        volume += tree.edge_length(id) * PI * (a * a + a * b + b * b) / 3.0;
    }
    let runs = tree.branches().iter().enumerate();
    let branches = runs.filter(|(_, branch)| inside[branch.nodes[branch.nodes.len() - 2]]).map(|(id, _)| id).collect();
    let tips = (node..nodes.len()).filter(|&id| inside[id] && tree.children(id).is_empty()).count();
    Territory { node, branches, tips, length, volume }
}
