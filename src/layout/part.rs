//! One connected tree, numbered in the order in which the map spreads it.

use glam::DVec2;

use super::View;
use super::lattice::{self, Site};
use crate::tree::{Node, Tree};

/// A connected tree in depth-first order. The children of a node follow each other counter-clockwise on the map.
pub struct Part {
    pub tree: Tree,
    /// Each node's id in the tree that this one was taken from.
    pub source: Vec<usize>,
}

impl Part {
    /// Takes the nodes below `root`, visiting those that `children` lists in turn.
    pub fn below<'a>(tree: &Tree, root: usize, children: impl Fn(usize) -> &'a [usize]) -> Self {
        let (mut nodes, mut source) = (Vec::new(), Vec::new());
        let mut pending = vec![(root, None)];
        while let Some((id, parent)) = pending.pop() {
            pending.extend(children(id).iter().rev().map(|&child| (child, Some(nodes.len()))));
            nodes.push(Node { parent, ..tree.nodes()[id] });
            source.push(id);
        }
        Self { tree: Tree::new(nodes, Vec::new()), source }
    }
}

/// The node positions that follow from the heading of the edge that arrives at each node.
pub fn trace(tree: &Tree, headings: &[f64]) -> Vec<DVec2> {
    let mut positions = vec![DVec2::ZERO; headings.len()];
    for (id, node) in tree.nodes().iter().enumerate() {
        if let Some(parent) = node.parent {
            positions[id] = positions[parent] + DVec2::from_angle(headings[id]) * tree.edge_length(id);
        }
    }
    positions
}

/// Turns a drawing, and flips it if need be, to look most like the tree does in the view.
pub fn hang(tree: &Tree, positions: &[DVec2], view: View) -> Vec<Site> {
    let centre = positions.iter().sum::<DVec2>() / positions.len() as f64;
    let origin = tree.nodes()[0].position;
    let fit = |flip: DVec2| {
        let pairs = positions.iter().zip(tree.nodes()).map(|(&position, node)| {
            let (drawn, seen) = ((position - centre) * flip, view.project(node.position - origin));
            DVec2::new(drawn.dot(seen), drawn.perp_dot(seen))
        });
        (flip, pairs.sum::<DVec2>())
    };
    let (plain, flipped) = (fit(DVec2::ONE), fit(DVec2::new(1.0, -1.0)));
    let (flip, turn) = if flipped.1.length() > plain.1.length() { flipped } else { plain };
    let turn = turn.normalize_or(DVec2::X);
    positions.iter().map(|&position| lattice::snap(turn.rotate((position - centre) * flip))).collect()
}
