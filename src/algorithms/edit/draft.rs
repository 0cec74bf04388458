//! A tree while one edit changes it. Nodes keep their ids, and parents need not come first.

use super::Refusal;
use crate::algorithms::tree::{MainTree, Node, SuppliedNode, Tree};
use crate::space::Point;

pub struct Draft {
    pub nodes: Vec<Node>,
    pub loops: Vec<[usize; 2]>,
    removed: Vec<bool>,
}

impl Draft {
    pub fn of(tree: &Tree) -> Self {
        let loops = tree.loops().iter().map(|cut| cut.nodes).collect();
        Self { nodes: tree.nodes().to_vec(), loops, removed: vec![false; tree.nodes().len()] }
    }

    pub fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.removed.push(false);
        self.nodes.len() - 1
    }

    /// Adds another tree, unjoined. Returns what was added to its ids.
    pub fn append(&mut self, other: &Tree) -> usize {
        let offset = self.nodes.len();
        for node in other.nodes() {
            self.push(Node { parent: node.parent.map(|parent| parent + offset), ..*node });
        }
        self.loops.extend(other.loops().iter().map(|cut| cut.nodes.map(|id| id + offset)));
        offset
    }

    /// Its children must be removed too, or be given another parent.
    pub fn remove(&mut self, id: usize) {
        self.removed[id] = true;
    }

    pub fn is_removed(&self, id: usize) -> bool {
        self.removed[id]
    }

    /// The nodes that stay, and those that were removed.
    pub fn partition(&self) -> (Vec<Node>, Vec<Node>) {
        let chosen = |removed: bool| (0..self.nodes.len()).filter(move |&id| self.removed[id] == removed);
        (chosen(false).map(|id| self.nodes[id]).collect(), chosen(true).map(|id| self.nodes[id]).collect())
    }

    /// From a node to its root.
    pub fn upstream(&self, id: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(id), |&id| self.nodes[id].parent)
    }

    pub fn root_of(&self, id: usize) -> usize {
        self.upstream(id).last().unwrap_or(id)
    }

    /// Makes a node the root of its tree, and hangs that on `parent`.
    pub fn reroot(&mut self, id: usize, parent: Option<usize>) {
        let (mut next, mut before) = (Some(id), parent);
        while let Some(id) = next {
            next = std::mem::replace(&mut self.nodes[id].parent, before);
            before = Some(id);
        }
    }

    /// Joins two nodes by way of new ones, which run from the first to the second. Of two trees, the one with the
    /// earlier root feeds the other. Within one tree, this closes a loop.
    pub fn join(&mut self, [from, to]: [usize; 2], between: &[Node]) {
        let is_same = |ends: &[usize; 2]| *ends == [from, to] || *ends == [to, from];
        self.loops.retain(|ends| !is_same(ends));
        let end = between.iter().fold(from, |parent, node| self.push(Node { parent: Some(parent), ..*node }));
        match self.root_of(end).cmp(&self.root_of(to)) {
            std::cmp::Ordering::Less => self.reroot(to, Some(end)),
            std::cmp::Ordering::Greater => self.reroot(end, Some(to)),
            std::cmp::Ordering::Equal => self.loops.push([end, to]),
        }
    }

    /// Drops lone nodes. If the main root is gone, the longest tree takes its place.
    pub fn finish(&self) -> Result<Tree, Refusal> {
        let mut stays = vec![false; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().filter(|&(id, _)| !self.removed[id]) {
            node.parent.inspect(|&parent| (stays[id], stays[parent]) = (true, true));
        }
        let supplied = |id: usize| {
            let Node { parent, position, radius, section } = self.nodes[id];
            SuppliedNode { id: id as i64, parent: parent.map(|parent| parent as i64), position, radius, section }
        };
        let nodes: Vec<SuppliedNode> = (0..stays.len()).filter(|&id| stays[id]).map(supplied).collect();
        let loops = self.loops.iter().filter(|ends| ends.iter().all(|&id| stays[id]));
        let loops: Vec<[i64; 2]> = loops.map(|ends| ends.map(|id| id as i64)).collect();
        let main = if stays[0] { MainTree::LowestRoot } else { MainTree::Longest };
        Tree::from_supplied(&nodes, &loops, main, &mut Vec::new()).map_err(|_| Refusal::NothingLeft)
    }
}

/// Identifies a node whatever its id, and whether or not its position has been rounded yet.
pub fn key(position: Point) -> [u64; 3] {
    (position * 1e4).round().as_i64vec3().as_u64vec3().to_array()
}
