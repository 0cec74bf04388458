//! One connected tree, numbered in the order in which the map spreads it.

use crate::algorithms::tree::{Node, Tree};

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
