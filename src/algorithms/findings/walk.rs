//! Traverses the tree along its main vessels, to compare a node with the vessel proximal and distal to it.

use std::collections::HashMap;

use crate::algorithms::tree::{Loop, Tree};
use crate::util::statistics::greatest;

/// A node, and how far along the vessel it lies from where the walk began.
pub type Step = (usize, f64);

/// Bounds the work on a supplied tree whose nodes lie micrometres apart.
const MAX_STEPS: usize = 2_000;

pub struct VesselWalker<'a> {
    pub tree: &'a Tree,
    /// The child that carries most of the lumen downstream.
    main_child: Vec<Option<usize>>,
    joined: HashMap<usize, usize>,
}

impl<'a> VesselWalker<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        // Weighted by radius and not its square, so that a short wide sac is not taken for the main vessel.
        let mut below = vec![0.0; tree.nodes().len()];
        for (id, node) in tree.nodes().iter().enumerate().rev() {
            below[id] += node.radius * tree.edge_length(id);
            node.parent.into_iter().for_each(|parent| below[parent] += below[id]);
        }
        let main_child = (0..below.len()).map(|id| greatest(tree.children(id).iter().copied(), |&child| below[child]));
        let joined = tree.loops().iter().flat_map(|&Loop { nodes: [a, b] }| [(a, b), (b, a)]).collect();
        Self { tree, main_child: main_child.collect(), joined }
    }

    pub fn radius(&self, node: usize) -> f64 {
        self.tree.nodes()[node].radius
    }

    /// Upstream and downstream, each starting with the node itself.
    pub fn around(&self, node: usize, reach: f64) -> [Vec<Step>; 2] {
        let up = |&(node, walked): &Step| Some((self.tree.nodes()[node].parent?, walked + self.tree.edge_length(node)));
        let down =
            |&(node, walked): &Step| self.main_child[node].map(|child| (child, walked + self.tree.edge_length(child)));
        let walk = |next: &dyn Fn(&Step) -> Option<Step>| {
            std::iter::successors(Some((node, 0.0)), next).take_while(|step| step.1 <= reach).take(MAX_STEPS).collect()
        };
        [walk(&up), walk(&down)]
    }

    /// The radii of a node's neighbours along the vessel.
    pub fn neighbour_radii(&self, node: usize) -> impl Iterator<Item = f64> {
        [self.tree.nodes()[node].parent, self.main_child[node]].into_iter().flatten().map(|other| self.radius(other))
    }

    /// The node that this one was connected to before a loop was cut.
    pub fn joined(&self, node: usize) -> Option<usize> {
        self.joined.get(&node).copied()
    }

    /// A node, and all that follow it on the main path to a tip.
    pub fn downstream(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.main_child[node])
    }

    /// The children at which other vessels leave this one.
    pub fn side_branches(&self, node: usize) -> impl Iterator<Item = usize> {
        self.tree.children(node).iter().copied().filter(move |&child| Some(child) != self.main_child[node])
    }

    /// The nodes of each vessel, from a root or the start of a side branch to a tip. Each node is in one of them.
    pub fn vessels(&self) -> impl Iterator<Item = Vec<usize>> {
        let branches = (0..self.main_child.len()).flat_map(|node| self.side_branches(node));
        self.tree.roots().chain(branches).map(|first| self.downstream(first).collect())
    }
}
