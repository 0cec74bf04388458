//! One connected component, numbered in the order in which the map lays it out.

use crate::algorithms::tree::{Node, Tree};

/// A connected tree in depth-first order. The children of a node follow each other counter-clockwise on the map.
pub struct Subtree {
    pub tree: Tree,
    /// Each node's id in the tree that this one was taken from.
    pub source: Vec<usize>,
}

impl Subtree {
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
