//! The vessels that meet at a node, each with its direction and width just outside the junction.

use glam::DVec3;

use super::bends::{Line, SHORTEST_CHORD_MM, turn};
use crate::statistics::{greatest, median};
use crate::tree::Tree;

pub(super) struct Arm {
    /// From the junction outwards, through further junctions if they are close.
    pub nodes: Vec<usize>,
    pub line: Line,
    /// A unit vector, away from the junction.
    pub direction: DVec3,
    pub diameter: f64,
}

impl Arm {
    /// The arm that leaves `junction` through its neighbour `next`.
    pub fn new(tree: &Tree, junction: usize, next: usize) -> Self {
        // Within the junction's own lumen, centrelines bend to meet each other.
        let inside = tree.nodes()[junction].radius;
        let reach = inside + 2.0 * inside.max(SHORTEST_CHORD_MM);
        let nodes = walk(tree, junction, next, reach);
        let line = Line::new(tree, &nodes);
        let (from, to) = (inside.min(line.length() / 3.0), reach.min(line.length()));
        let last = (1..nodes.len()).find(|&at| tree.children(nodes[at]).len() != 1).unwrap_or(nodes.len() - 1);
        let outside = (1..=last).filter(|&at| at == last || line.arc[at] >= inside);
        let diameter = median(outside.map(|at| tree.nodes()[nodes[at]].min_diameter())).unwrap_or(0.0);
        Self { direction: (line.point(to) - line.point(from)).normalize_or_zero(), diameter, nodes, line }
    }

    /// The degrees that one turns who comes in by this arm and leaves by another.
    pub fn turn_into(&self, other: &Self) -> f64 {
        turn(-self.direction, other.direction).to_degrees()
    }
}

/// The arm towards the root, if there is one, and then those of the children.
pub(super) fn arms(tree: &Tree, junction: usize) -> Vec<Arm> {
    let neighbours = tree.nodes()[junction].parent.iter().chain(tree.children(junction));
    neighbours.map(|&next| Arm::new(tree, junction, next)).collect()
}

/// For each node, the branch of the edge that arrives there; none at a root.
pub(super) fn branch_of_nodes(tree: &Tree) -> Vec<Option<usize>> {
    let mut branches = vec![None; tree.nodes().len()];
    for (id, branch) in tree.branches().iter().enumerate() {
        branch.nodes[1..].iter().for_each(|&node| branches[node] = Some(id));
    }
    branches
}

/// Upstream it keeps to the parents, and downstream to the widest child.
fn walk(tree: &Tree, from: usize, next: usize, reach: f64) -> Vec<usize> {
    let (mut nodes, mut walked, mut ahead) = (vec![from], 0.0, Some(next));
    while let Some(node) = ahead.filter(|_| walked < reach) {
        walked += tree.edge_length(node.max(nodes[nodes.len() - 1]));
        nodes.push(node);
        let widest = || greatest(tree.children(node).iter().copied(), |&child| tree.nodes()[child].radius);
        ahead = if next < from { tree.nodes()[node].parent } else { widest() };
    }
    nodes
}
