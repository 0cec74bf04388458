//! Small trees for tests.

use crate::algorithms::layout::{FlatMap, Quality, View};
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;

/// One unbranched vessel through points with radii.
pub fn chain(points: impl IntoIterator<Item = (Point, f64)>) -> Tree {
    let nodes = points.into_iter().enumerate().map(|(id, (at, radius))| Node::new(id.checked_sub(1), at, radius));
    Tree::new(nodes.collect(), Vec::new())
}

/// A trunk 10 mm long that ends at the origin, a straight arm of 10 mm, and an arm of 14 mm with a right angle.
pub fn bifurcation() -> Tree {
    let nodes = vec![
        Node::new(None, Point::new(0.0, -10.0, 0.0), 2.0),
        Node::new(Some(0), Point::ZERO, 2.0),
        Node::new(Some(1), Point::new(-6.0, 8.0, 0.0), 1.5),
        Node::new(Some(1), Point::new(6.0, 0.0, 0.0), 1.0),
        Node::new(Some(3), Point::new(6.0, 8.0, 0.0), 0.5),
    ];
    Tree::new(nodes, Vec::new())
}

/// The plain projection of a tree, which is a true map if the tree lies in an axial plane.
pub fn seen_from_the_top(tree: &Tree) -> FlatMap {
    let positions: Vec<_> = tree.nodes().iter().map(|node| View::Top.project(node.position)).collect();
    FlatMap { angle_change: vec![0.0; positions.len()], positions, view: View::Top, quality: Quality::default() }
}
