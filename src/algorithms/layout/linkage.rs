//! The tree as a planar linkage of rigid links. Only the joints move, so lengths are always exact.

use glam::DVec2;

use crate::algorithms::tree::Tree;
use crate::space::Point;

/// The constant properties of a node and its incoming link.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The root is its own parent.
    pub parent: usize,
    pub length: f64,
    pub radius: f64,
    pub in_3d: Point,
    /// The length of vessel from the root.
    pub depth: f64,
    /// The first link of the run that leads here by way of first children only.
    run: usize,
}

/// A connected tree in depth-first order.
pub struct Linkage {
    pub links: Vec<Link>,
}

/// A configuration of a linkage.
#[derive(Clone, Debug)]
pub struct Pose {
    /// Of the link that arrives at each node, in radians and unwrapped. The root's is that of a virtual incoming link.
    pub headings: Vec<f64>,
    pub positions: Vec<DVec2>,
}

impl Linkage {
    pub fn new(tree: &Tree) -> Self {
        let mut links: Vec<Link> = Vec::with_capacity(tree.nodes().len());
        for (id, node) in tree.nodes().iter().enumerate() {
            let length = tree.edge_length(id);
            links.push(Link {
                parent: node.parent.unwrap_or(id),
                length,
                radius: node.radius,
                in_3d: node.position,
                depth: node.parent.map_or(0.0, |parent| links[parent].depth + length),
                run: node.parent.filter(|parent| parent + 1 == id).map_or(id, |parent| links[parent].run),
            });
        }
        Self { links }
    }

    pub fn pose(&self, root: DVec2, headings: Vec<f64>) -> Pose {
        let mut positions = vec![root; headings.len()];
        for (id, link) in self.links.iter().enumerate().skip(1) {
            positions[id] = positions[link.parent] + DVec2::from_angle(headings[id]) * link.length;
        }
        Pose { headings, positions }
    }

    /// By how much the link that arrives at `node` turns left of the one before.
    pub fn turn(&self, pose: &Pose, node: usize) -> f64 {
        pose.headings[node] - pose.headings[self.links[node].parent]
    }

    /// The links on the way from one link of a pair to the other, whose headings alone decide whether the two cross.
    pub fn between(&self, pairs: &[[usize; 2]]) -> impl Iterator<Item = usize> + use<> {
        let mut ways = vec![0_i64; self.links.len()];
        for &[a, b] in pairs {
            ways[a] += 1;
            ways[b] += 1;
            let common_ancestor = self.common_ancestor(a, b);
            ways[if common_ancestor == a.min(b) { self.links[common_ancestor].parent } else { common_ancestor }] -= 2;
        }
        for (id, link) in self.links.iter().enumerate().skip(1).rev() {
            ways[link.parent] += ways[id];
        }
        (1..ways.len()).filter(move |&id| ways[id] > 0)
    }

    /// The lowest common ancestor of `a` and `b`.
    pub fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while self.links[a].run != self.links[b].run {
            let later = if self.links[a].run > self.links[b].run { &mut a } else { &mut b };
            *later = self.links[self.links[*later].run].parent;
        }
        a.min(b)
    }
}
