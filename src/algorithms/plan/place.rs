//! How a user names a place on a tree, and what can go wrong with it.

use std::str::FromStr;

use crate::algorithms::tree::Tree;
use crate::space::Point;
use crate::util::statistics::least;

/// A point farther than this from any vessel's wall was probably given in other coordinates.
const MAX_DISTANCE_MM: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Node(usize),
    /// Stands for the nearest node.
    Point(Point),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PlanError {
    #[error("a place is a node's id, or X,Y,Z in LPS millimetres")]
    NotAPlace,
    #[error("there is no node {node}: the last is {last}")]
    UnknownNode { node: usize, last: usize },
    #[error("the point is {gap:.0} mm from the nearest centreline node; check that it is given in LPS millimetres")]
    FarFromVessels { gap: f64 },
    #[error("node {to} cannot be reached from node {from}: they lie on separate trees")]
    Unreachable { from: usize, to: usize },
    #[error("there is no junction within {MAX_DISTANCE_MM} mm of node {node} on its branch")]
    NoJunction { node: usize },
    #[error("the segment has no length: its two ends are the same place")]
    EmptySegment,
}

impl Place {
    /// The id of the node that is meant.
    pub fn resolve(self, tree: &Tree) -> Result<usize, PlanError> {
        let nodes = tree.nodes();
        match self {
            Self::Node(node) if node < nodes.len() => Ok(node),
            Self::Node(node) => Err(PlanError::UnknownNode { node, last: nodes.len() - 1 }),
            Self::Point(point) => {
                let gap = |&node: &usize| nodes[node].position.distance(point);
                let nearest = least(0..nodes.len(), gap).unwrap_or(0);
                let is_near = (0..nodes.len()).any(|node| gap(&node) <= MAX_DISTANCE_MM + nodes[node].radius);
                if is_near { Ok(nearest) } else { Err(PlanError::FarFromVessels { gap: gap(&nearest) }) }
            }
        }
    }
}

impl FromStr for Place {
    type Err = PlanError;

    fn from_str(text: &str) -> Result<Self, PlanError> {
        if let Ok(node) = text.trim().parse() {
            return Ok(Self::Node(node));
        }
        let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[x, y, z]) if Point::new(x, y, z).is_finite() => Ok(Self::Point(Point::new(x, y, z))),
            _ => Err(PlanError::NotAPlace),
        }
    }
}

/// The junction at the nearer end of a node's branch.
pub(super) fn nearest_junction(tree: &Tree, node: usize) -> Result<usize, PlanError> {
    let through = tree.branches().iter().filter(|branch| branch.nodes.contains(&node));
    let ends = through.flat_map(|branch| [branch.nodes[0], branch.nodes[branch.nodes.len() - 1]]);
    let gap = |&end: &usize| tree.nodes()[end].position.distance(tree.nodes()[node].position);
    let near =
        ends.filter(|end| tree.children(*end).len() > 1 && gap(end) <= MAX_DISTANCE_MM + tree.nodes()[*end].radius);
    least(near, gap).ok_or(PlanError::NoJunction { node })
}
