//! Checks a tree that a user supplies and puts it in order, keeping its nodes and its shape.

use std::collections::HashMap;

use super::{Loop, MIN_EDGE_MM, Node, Section, Tree};
use crate::space::Point;

/// The largest coordinate: far outside any patient, and still exact to four decimals.
const MAX_MM: f64 = 1e6;

/// A node as a file gives it: with any id, in any order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SuppliedNode {
    pub id: i64,
    pub parent: Option<i64>,
    pub position: Point,
    pub radius: f64,
    pub section: Option<Section>,
}

/// Which of several trees is the main one, whose root becomes node 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MainTree {
    Longest,
    /// The one whose root has the lowest id.
    LowestRoot,
}

/// Why supplied nodes make no tree. Ids are the file's own.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SuppliedTreeError {
    #[error("the tree is empty: it has no nodes")]
    Empty,
    #[error("the tree has a duplicate id: two nodes are numbered {0}")]
    DuplicateId(i64),
    #[error("node {node} has the parent {parent}, which is missing from the tree")]
    MissingParent { node: i64, parent: i64 },
    #[error("a loop joins node {0}, which is missing from the tree")]
    MissingLoopNode(i64),
    #[error("the tree has a cycle: node {0} is its own ancestor; give one node of the cycle no parent")]
    Cycle(i64),
    #[error("node {0} has a position that is NaN, infinite or beyond {MAX_MM} mm")]
    Position(i64),
    #[error("node {0} has a radius or diameter that is negative, NaN, infinite or beyond {MAX_MM} mm")]
    Radius(i64),
    #[error("the tree has no edge of {MIN_EDGE_MM} mm or more; it needs two connected nodes, in millimetres")]
    NoLength,
}

impl Tree {
    /// Nodes keep their order, except that a parent moves ahead of its children and the main root to the front.
    /// Positions are rounded to four decimals, as in the result files, and coincident neighbours are merged.
    pub fn from_supplied(
        supplied: &[SuppliedNode],
        loops: &[[i64; 2]],
        main: MainTree,
        warnings: &mut Vec<String>,
    ) -> Result<Self, SuppliedTreeError> {
        let row_of = index(supplied)?;
        let parent_row = |node: &SuppliedNode| {
            let missing = |parent| SuppliedTreeError::MissingParent { node: node.id, parent };
            node.parent.map(|parent| row_of.get(&parent).copied().ok_or(missing(parent))).transpose()
        };
        let parents = supplied.iter().map(parent_row).collect::<Result<Vec<_>, _>>()?;
        let mut order = parents_first(&parents).map_err(|row| SuppliedTreeError::Cycle(supplied[row].id))?;
        let main_root = main_root(supplied, &parents, &order, main).ok_or(SuppliedTreeError::Empty)?;
        order.sort_by_key(|&row| row != main_root);

        let mut nodes: Vec<Node> = Vec::with_capacity(supplied.len());
        let mut node_of = vec![0; supplied.len()];
        for row in order {
            let parent = parents[row].map(|parent| node_of[parent]);
            let position = (supplied[row].position * 1e4).round() / 1e4;
            // The margin keeps an edge of exactly the least length, whichever way its subtraction rounds.
            let twin = parent.filter(|&parent| nodes[parent].position.distance(position) < MIN_EDGE_MM - 1e-9);
            node_of[row] = twin.unwrap_or_else(|| {
                let SuppliedNode { radius, section, .. } = supplied[row];
                nodes.push(Node { parent, position, radius, section });
                nodes.len() - 1
            });
        }
        if nodes.iter().all(|node| node.parent.is_none()) {
            return Err(SuppliedTreeError::NoLength);
        }
        if nodes.len() < supplied.len() {
            let (merged, total) = (supplied.len() - nodes.len(), supplied.len());
            warnings.push(format!("merged {merged} of {total} nodes into a parent that they coincide with"));
        }

        let node = |id| row_of.get(&id).map(|&row| node_of[row]).ok_or(SuppliedTreeError::MissingLoopNode(id));
        let loops = loops.iter().map(|&[a, b]| Ok(Loop { nodes: [node(a)?, node(b)?] }));
        let mut loops = loops.collect::<Result<Vec<_>, _>>()?;
        loops.retain(|cut| cut.nodes[0] != cut.nodes[1]);
        Ok(Self::new(nodes, loops))
    }

    /// The same tree with its root at another node, which becomes node 0.
    pub fn rerooted(&self, root: usize) -> Self {
        let old = self.nodes();
        let mut order: Vec<usize> = std::iter::successors(Some(root), |&id| old[id].parent).collect();
        let reversed = order.len();
        let mut new_id = vec![usize::MAX; old.len()];
        order.iter().enumerate().for_each(|(new, &id)| new_id[id] = new);
        order.extend((0..old.len()).filter(|&id| new_id[id] == usize::MAX));
        order.iter().enumerate().for_each(|(new, &id)| new_id[id] = new);

        let nodes = order.iter().enumerate().map(|(new, &id)| {
            let parent = if new < reversed { new.checked_sub(1) } else { old[id].parent.map(|parent| new_id[parent]) };
            Node { parent, ..old[id] }
        });
        let loops = self.loops().iter().map(|cut| Loop { nodes: cut.nodes.map(|id| new_id[id]) });
        Self::new(nodes.collect(), loops.collect()).with_edits(self.edits().to_vec())
    }
}

/// Checks each node, and finds the row of each id.
fn index(supplied: &[SuppliedNode]) -> Result<HashMap<i64, usize>, SuppliedTreeError> {
    let mut row_of = HashMap::with_capacity(supplied.len());
    for (row, node) in supplied.iter().enumerate() {
        if !node.position.abs().cmple(Point::splat(MAX_MM)).all() {
            return Err(SuppliedTreeError::Position(node.id));
        }
        let diameters = node.section.iter().flat_map(|section| [section.min_diameter, section.max_diameter]);
        if !diameters.chain([node.radius]).all(|size| (0.0..=MAX_MM).contains(&size)) {
            return Err(SuppliedTreeError::Radius(node.id));
        }
        if row_of.insert(node.id, row).is_some() {
            return Err(SuppliedTreeError::DuplicateId(node.id));
        }
    }
    Ok(row_of)
}

/// The rows in an order that has parents first, or a row on a cycle.
fn parents_first(parents: &[Option<usize>]) -> Result<Vec<usize>, usize> {
    let mut order = Vec::with_capacity(parents.len());
    let mut reached_from = vec![None; parents.len()];
    for start in 0..parents.len() {
        let placed = order.len();
        for row in std::iter::successors(Some(start), |&row| parents[row]) {
            match reached_from[row] {
                Some(earlier) if earlier == start => return Err(row),
                Some(_) => break,
                None => reached_from[row] = Some(start),
            }
            order.push(row);
        }
        order[placed..].reverse();
    }
    Ok(order)
}

fn main_root(supplied: &[SuppliedNode], parents: &[Option<usize>], order: &[usize], main: MainTree) -> Option<usize> {
    let mut length_below = vec![0.0f64; supplied.len()];
    if main == MainTree::Longest {
        for (row, parent) in order.iter().rev().filter_map(|&row| Some((row, parents[row]?))) {
            length_below[parent] += length_below[row] + supplied[row].position.distance(supplied[parent].position);
        }
    }
    let roots = (0..supplied.len()).filter(|&row| parents[row].is_none());
    roots.min_by(|&a, &b| length_below[b].total_cmp(&length_below[a]).then(supplied[a].id.cmp(&supplied[b].id)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_line(id: i64, parent: Option<i64>, x: f64) -> SuppliedNode {
        SuppliedNode { id, parent, position: Point::X * x, radius: 1.0, section: None }
    }

    fn random_forest(random: &mut fastrand::Rng) -> Vec<SuppliedNode> {
        let node = |index: i64| SuppliedNode {
            section: None,
            id: 7 * index + 3,
            parent: (index == 1 || index > 0 && random.u8(..20) > 0).then(|| 7 * random.i64(0..index) + 3),
            position: Point::new(index as f64, random.u8(..).into(), 0.0),
            radius: index as f64,
        };
        (0..60).map(node).collect()
    }

    /// Each node's radius is unique, so it names the node.
    fn connections(tree: &Tree) -> Vec<[u64; 2]> {
        let edges = tree.nodes().iter().enumerate().filter_map(|(id, node)| Some([id, node.parent?]));
        let named = edges.chain(tree.loops().iter().map(|cut| cut.nodes));
        let named = named.map(|pair| pair.map(|id| tree.nodes()[id].radius as u64));
        let mut pairs: Vec<_> = named.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        pairs.sort_unstable();
        pairs
    }

    #[test]
    fn neither_the_order_of_rows_nor_a_new_root_changes_the_shape() {
        for seed in 0..50 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut rows = random_forest(&mut random);
            let build =
                |rows: &[_]| Tree::from_supplied(rows, &[[10, 73]], MainTree::LowestRoot, &mut Vec::new()).unwrap();
            let tree = build(&rows);
            assert!(tree.nodes().iter().zip(&rows).all(|(node, row)| node.position == row.position));
            random.shuffle(&mut rows);
            assert_eq!(connections(&build(&rows)), connections(&tree));
            assert_eq!(build(&rows).nodes()[0], tree.nodes()[0]);

            let root = random.usize(..60);
            let rerooted = tree.rerooted(root);
            assert_eq!(rerooted.nodes()[0], Node { parent: None, ..tree.nodes()[root] });
            assert_eq!(connections(&rerooted), connections(&tree));
            assert_eq!(tree.rerooted(0), tree);
        }
    }

    #[test]
    fn the_longest_tree_is_the_main_one() {
        let rows = [on_line(1, None, 0.0), on_line(2, Some(1), 1.0), on_line(3, None, 5.0), on_line(4, Some(3), 9.0)];
        let tree = Tree::from_supplied(&rows, &[], MainTree::Longest, &mut Vec::new()).unwrap();
        let nodes: Vec<_> = tree.nodes().iter().map(|node| (node.parent, node.position.x)).collect();
        assert_eq!(nodes, [(None, 5.0), (None, 0.0), (Some(1), 1.0), (Some(0), 9.0)]);
    }

    #[test]
    fn only_coincident_neighbours_are_merged() {
        let places = [7.0, 7.0, 7.00094, 7.00096, 9.0, 7.0];
        let rows: Vec<_> = (0..).zip(places).map(|(id, x)| on_line(id, (id > 0).then(|| id - 1), x)).collect();
        let mut warnings = Vec::new();
        let tree = Tree::from_supplied(&rows, &[[0, 2], [1, 5]], MainTree::Longest, &mut warnings).unwrap();
        assert_eq!(tree.nodes().iter().map(|node| node.position.x).collect::<Vec<_>>(), [7.0, 7.001, 9.0, 7.0]);
        assert_eq!(tree.loops(), [Loop { nodes: [0, 3] }]);
        assert_eq!(warnings, ["merged 2 of 6 nodes into a parent that they coincide with"]);
    }

    #[test]
    fn a_long_chain_may_start_at_its_tip() {
        let rows: Vec<_> = (0..200_000).rev().map(|id| on_line(id, (id > 0).then(|| id - 1), id as f64)).collect();
        assert_eq!(Tree::from_supplied(&rows, &[], MainTree::Longest, &mut Vec::new()).unwrap().length(), 199_999.0);
    }
}
