//! The vessels that meet at a node, each with its direction and width just outside the junction.

use glam::DVec3;

use super::bends::{Line, MIN_CHORD_MM, turn};
use crate::algorithms::tree::Tree;
use crate::util::statistics::{greatest, median};

/// A branch is thin below this fraction of the junction's radius.
const THIN_BRANCH_RATIO: f64 = 0.4;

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
        // Within the junction's own lumen, centrelines bend to meet each other. A thin branch does not bend its trunk,
        // whose own curve would be mistaken for a turn if it were measured so far out.
        let radius = tree.nodes()[junction].radius;
        let wide = |node: &usize| tree.nodes()[*node].radius > THIN_BRANCH_RATIO * radius;
        let neighbours = tree.nodes()[junction].parent.into_iter().chain(tree.children(junction).iter().copied());
        let (inside, reach) =
            match wide(&next) && neighbours.clone().count() > 2 && neighbours.filter(wide).count() == 2 {
                true => (0.0, radius.max(MIN_CHORD_MM)),
                false => (radius, radius + 2.0 * radius.max(MIN_CHORD_MM)),
            };
        let nodes = walk(tree, junction, next, reach);
        let line = Line::new(tree, &nodes);
        let (from, to) = (inside.min(line.length() / 3.0), reach.min(line.length()));
        let last = (1..nodes.len()).find(|&at| tree.children(nodes[at]).len() != 1).unwrap_or(nodes.len() - 1);
        let outside = (1..=last).filter(|&at| at == last || line.arc[at] >= inside);
        let diameter = median(outside.map(|at| tree.nodes()[nodes[at]].min_diameter())).unwrap_or(0.0);
        Self { direction: (line.point(to) - line.point(from)).normalize_or_zero(), diameter, nodes, line }
    }

    /// The change of direction, in degrees, from entering by this arm to leaving by another.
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

/// Follows the parents upstream, or the widest children downstream, for `reach` millimetres.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::tree::Node;
    use crate::space::Point;

    #[test]
    fn passing_a_thin_branch_in_a_hairpin_is_no_sharp_turn() {
        let on_hairpin = |id: usize| {
            let (sin, cos) = (id as f64 * 0.1).sin_cos();
            Node::new(id.checked_sub(1), Point::new(cos, sin, 0.0) * 3.0, 1.8)
        };
        let mut nodes: Vec<Node> = (0..=40).map(on_hairpin).collect();
        nodes.push(Node::new(Some(20), nodes[20].position + Point::Z * 6.0, 0.3));
        let [upstream, onward, _] = &arms(&Tree::new(nodes, Vec::new()), 20)[..] else { panic!("three arms meet") };
        assert!((upstream.turn_into(onward) - (2.0_f64 / 3.0).to_degrees()).abs() < 1.0);
    }
}
