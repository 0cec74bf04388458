//! The vessel tree that every later step works on.

use super::Edit;
use crate::space::Point;

/// Neighbours closer than this are one node: result files carry four decimals.
pub const MIN_EDGE_MM: f64 = 0.001;

/// A point on a centreline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub parent: Option<usize>,
    pub position: Point,
    /// In millimetres. A supplied tree may hold zeros.
    pub radius: f64,
    /// Present where the node was measured in a scan.
    pub section: Option<Section>,
}

/// The lumen across a vessel, which need not be round. The node's radius is that of a circle with its area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    pub area: f64,
    pub min_diameter: f64,
    pub max_diameter: f64,
}

impl Node {
    pub fn new(parent: Option<usize>, position: Point, radius: f64) -> Self {
        Self { parent, position, radius, section: None }
    }

    /// The lumen's smallest diameter, which limits the devices that pass.
    pub fn min_diameter(&self) -> f64 {
        self.section.map_or(2.0 * self.radius, |section| section.min_diameter)
    }
}

/// A connection between two nodes that was cut to make a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loop {
    pub nodes: [usize; 2],
}

/// The nodes from a root or junction to the next junction or tip, both included.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// The branch that ends where this one starts.
    pub parent: Option<usize>,
    pub nodes: Vec<usize>,
}

/// One or more rooted trees. Parents come first, and node 0 is the main root.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    nodes: Vec<Node>,
    loops: Vec<Loop>,
    branches: Vec<Branch>,
    children: Vec<usize>,
    first_child: Vec<usize>,
    edits: Vec<Edit>,
}

impl Tree {
    /// Panics unless there is a node, parents come first, and loops join nodes that exist.
    pub fn new(nodes: Vec<Node>, loops: Vec<Loop>) -> Self {
        assert!(!nodes.is_empty(), "a tree has a node");
        assert!(nodes.iter().enumerate().all(|(id, node)| node.parent.is_none_or(|parent| parent < id)));
        assert!(loops.iter().flat_map(|cut| cut.nodes).all(|id| id < nodes.len()));
        let mut children: Vec<usize> = (0..nodes.len()).filter(|&id| nodes[id].parent.is_some()).collect();
        children.sort_by_key(|&id| nodes[id].parent);
        let mut first_child = vec![0; nodes.len() + 1];
        for parent in nodes.iter().filter_map(|node| node.parent) {
            first_child[parent + 1] += 1;
        }
        for id in 0..nodes.len() {
            first_child[id + 1] += first_child[id];
        }
        let mut tree = Self { nodes, loops, branches: Vec::new(), children, first_child, edits: Vec::new() };
        tree.branches = tree.find_branches();
        tree
    }

    /// Records the edits that led to this tree.
    pub fn with_edits(self, edits: Vec<Edit>) -> Self {
        Self { edits, ..self }
    }

    /// If there are any, every result made from this tree says that a person edited it.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn loops(&self) -> &[Loop] {
        &self.loops
    }

    /// A branch's id is its index, and parents come first.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    pub fn children(&self, node: usize) -> &[usize] {
        &self.children[self.first_child[node]..self.first_child[node + 1]]
    }

    pub fn roots(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.nodes.len()).filter(|&id| self.nodes[id].parent.is_none())
    }

    /// The length of the edge that arrives at a node; 0 at a root.
    pub fn edge_length(&self, node: usize) -> f64 {
        let Node { parent, position, .. } = self.nodes[node];
        parent.map_or(0.0, |parent| position.distance(self.nodes[parent].position))
    }

    pub fn length(&self) -> f64 {
        (0..self.nodes.len()).map(|node| self.edge_length(node)).sum()
    }

    pub fn positions(&self, nodes: &[usize]) -> Vec<Point> {
        nodes.iter().map(|&id| self.nodes[id].position).collect()
    }

    fn find_branches(&self) -> Vec<Branch> {
        let mut branches: Vec<Branch> = Vec::new();
        let mut branch_of: Vec<Option<usize>> = vec![None; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            let Some(parent) = node.parent else { continue };
            match branch_of[parent] {
                Some(branch) if self.children(parent).len() == 1 => {
                    branches[branch].nodes.push(id);
                    branch_of[id] = Some(branch);
                }
                above => {
                    branch_of[id] = Some(branches.len());
                    branches.push(Branch { parent: above, nodes: vec![parent, id] });
                }
            }
        }
        branches
    }
}

/// Whether the path along the tree between two nodes is at least `distance` long, or they are in separate trees.
pub fn lie_apart(nodes: &[Node], [mut a, mut b]: [usize; 2], distance: f64) -> bool {
    let mut walked = 0.0;
    while a != b && walked < distance {
        let lower = if a > b { &mut a } else { &mut b };
        let Some(parent) = nodes[*lower].parent else { return true };
        walked += nodes[parent].position.distance(nodes[*lower].position);
        *lower = parent;
    }
    walked >= distance
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn branches_run_between_junctions() {
        let parents = [None, Some(0), Some(1), Some(1), Some(2), None];
        let nodes = parents.iter().zip(0..).map(|(&parent, x)| Node::new(parent, Point::X * f64::from(x), 1.0));
        let tree = Tree::new(nodes.collect(), Vec::new());
        let runs: Vec<_> = tree.branches().iter().map(|branch| (branch.parent, branch.nodes.clone())).collect();
        assert_eq!(runs, [(None, vec![0, 1]), (Some(0), vec![1, 2, 4]), (Some(0), vec![1, 3])]);
        assert_eq!(tree.roots().collect::<Vec<_>>(), [0, 5]);
        assert_eq!(tree.length(), 6.0);
    }
}
