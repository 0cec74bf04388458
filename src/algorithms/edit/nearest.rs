//! Finds the place on a tree that a point stands for.

use super::Refusal;
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;
use crate::util::statistics::least;

/// A point may miss a vessel's wall by this much.
const MAX_MISS_MM: f64 = 5.0;

/// The point of a centreline that is nearest to another.
#[derive(Clone, Copy)]
pub struct Foot {
    /// The two nodes that it lies between.
    pub ends: [usize; 2],
    pub fraction: f64,
    pub axis_distance: f64,
    /// Negative inside the vessel.
    pub wall_distance: f64,
}

impl Foot {
    pub fn between(nodes: &[Node], ends: [usize; 2], point: Point) -> Self {
        let [a, b] = ends.map(|id| nodes[id]);
        let axis = b.position - a.position;
        let fraction = ((point - a.position).dot(axis) / axis.length_squared().max(1e-12)).clamp(0.0, 1.0);
        let axis_distance = point.distance(a.position + axis * fraction);
        let wall_distance = axis_distance - a.radius - (b.radius - a.radius) * fraction;
        Self { ends, fraction, axis_distance, wall_distance }
    }

    pub fn node(&self) -> usize {
        self.ends[usize::from(self.fraction > 0.5)]
    }
}

/// The foot on an edge, from parent to child. Among vessels that hold the point, the nearest axis counts, since a
/// branch starts inside its parent. Otherwise the nearest wall does.
pub fn foot(tree: &Tree, point: Point) -> Option<Foot> {
    let nodes = tree.nodes();
    let feet = || (0..nodes.len()).filter_map(|id| Some(Foot::between(nodes, [nodes[id].parent?, id], point)));
    least(feet().filter(|foot| foot.wall_distance <= 0.0), |foot| foot.axis_distance)
        .or_else(|| least(feet(), |foot| foot.wall_distance))
}

pub fn wall_distance(tree: &Tree, point: Point) -> f64 {
    foot(tree, point).map_or(f64::INFINITY, |foot| foot.wall_distance)
}

/// The same, for a point that is meant to be in a vessel.
pub fn foot_in_vessel(tree: &Tree, point: Point) -> Result<Foot, Refusal> {
    let foot = foot(tree, point).ok_or(Refusal::NothingLeft)?;
    if foot.wall_distance > MAX_MISS_MM { Err(Refusal::FarFromVessels(foot.wall_distance)) } else { Ok(foot) }
}

/// The nodes of the branch that holds a foot's edge.
pub fn branch<'a>(tree: &'a Tree, foot: &Foot) -> &'a [usize] {
    let branch = tree.branches().iter().find(|branch| branch.nodes[1..].contains(&foot.ends[1]));
    &branch.expect("every edge is in a branch").nodes
}

/// A root with one child is a tip too.
pub fn is_tip(tree: &Tree, id: usize) -> bool {
    tree.children(id).len() + usize::from(tree.nodes()[id].parent.is_some()) == 1
}
