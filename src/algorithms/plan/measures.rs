//! The size, shape, generation and Strahler order of every branch.

use rayon::prelude::*;

use super::arms::Arm;
use super::bends::{Bend, Line, turn};
use crate::algorithms::tree::{Branch, Tree};

#[derive(Clone, Debug, PartialEq)]
pub struct Measures {
    /// In the order of the tree's branches.
    pub branches: Vec<BranchMeasures>,
    /// At each node. A junction has the values of the branch that ends there.
    pub bends: Vec<Bend>,
    /// From each node to its root.
    pub distances: Vec<f64>,
}

/// Lengths are millimetres, and angles degrees. Means are weighted by length.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BranchMeasures {
    pub length: f64,
    /// Diameters are those of a circle with the lumen's area.
    pub mean_diameter: f64,
    pub min_diameter: f64,
    pub max_diameter: f64,
    pub mean_curvature: f64,
    pub max_curvature: f64,
    /// The mean of the absolute torsion.
    pub mean_torsion: f64,
    /// `None` if the ends coincide.
    pub tortuosity: Option<f64>,
    /// The number of branches between this one and its root.
    pub generation: usize,
    pub strahler_order: usize,
    /// The turn from the parent into this branch; none at a root.
    pub branching_angle: Option<f64>,
    /// The angle to the nearest other branch that starts at the same node.
    pub sibling_angle: Option<f64>,
}

pub fn measure(tree: &Tree) -> Measures {
    let leaving: Vec<Arm> = tree.branches().par_iter().map(|run| Arm::new(tree, run.nodes[0], run.nodes[1])).collect();
    let (mut branches, along): (Vec<BranchMeasures>, Vec<Vec<Bend>>) =
        tree.branches().par_iter().map(|branch| measure_shape(tree, branch)).unzip();
    add_angles(tree, &leaving, &mut branches);
    add_orders(tree, &mut branches);
    let mut bends = vec![Bend::default(); tree.nodes().len()];
    // Parents come first, so they are written last and keep their junctions.
    for (branch, along) in tree.branches().iter().zip(along).rev() {
        branch.nodes.iter().zip(along).for_each(|(&node, bend)| bends[node] = bend);
    }
    Measures { branches, bends, distances: distances_from_roots(tree) }
}

pub(super) fn distances_from_roots(tree: &Tree) -> Vec<f64> {
    let mut distances = vec![0.0; tree.nodes().len()];
    for (id, node) in tree.nodes().iter().enumerate() {
        distances[id] = node.parent.map_or(0.0, |parent| distances[parent] + tree.edge_length(id));
    }
    distances
}

fn measure_shape(tree: &Tree, branch: &Branch) -> (BranchMeasures, Vec<Bend>) {
    let line = Line::new(tree, &branch.nodes);
    let bends = line.bends();
    // A junction has the width of the vessel that arrives there.
    let diameter = |at: usize| 2.0 * tree.nodes()[branch.nodes[at.max(usize::from(branch.parent.is_some()))]].radius;
    let diameters = (0..branch.nodes.len()).map(diameter);
    let measures = BranchMeasures {
        length: line.length(),
        mean_diameter: line.mean(diameter),
        min_diameter: diameters.clone().fold(f64::INFINITY, f64::min),
        max_diameter: diameters.fold(0.0, f64::max),
        mean_curvature: line.mean(|at| bends[at].curvature),
        max_curvature: bends.iter().map(|bend| bend.curvature).fold(0.0, f64::max),
        mean_torsion: line.mean(|at| bends[at].torsion.abs()),
        tortuosity: line.tortuosity(),
        ..BranchMeasures::default()
    };
    (measures, bends)
}

fn add_angles(tree: &Tree, leaving: &[Arm], branches: &mut [BranchMeasures]) {
    let start = |&id: &usize| tree.branches()[id].nodes[0];
    let mut ids: Vec<usize> = (0..branches.len()).collect();
    ids.sort_by_key(start);
    for siblings in ids.chunk_by(|a, b| start(a) == start(b)) {
        let junction = start(&siblings[0]);
        let arriving = tree.nodes()[junction].parent.map(|parent| Arm::new(tree, junction, parent));
        for &id in siblings {
            let others = siblings.iter().filter(|&&other| other != id).map(|&other| leaving[other].direction);
            let nearest = crate::util::statistics::greatest(others, |other| other.dot(leaving[id].direction));
            branches[id].sibling_angle = nearest.map(|other| turn(leaving[id].direction, other).to_degrees());
            branches[id].branching_angle = arriving.as_ref().map(|arriving| arriving.turn_into(&leaving[id]));
        }
    }
}

fn add_orders(tree: &Tree, branches: &mut [BranchMeasures]) {
    for (id, branch) in tree.branches().iter().enumerate() {
        branches[id].generation = branch.parent.map_or(0, |parent| branches[parent].generation + 1);
    }
    // The two highest orders among each branch's children.
    let mut highest = vec![(0, 0); branches.len()];
    for (id, branch) in tree.branches().iter().enumerate().rev() {
        let order = highest[id].0.max(highest[id].1 + 1);
        branches[id].strahler_order = order;
        if let Some(parent) = branch.parent {
            let (first, second) = highest[parent];
            highest[parent] = (first.max(order), second.max(first.min(order)));
        }
    }
}
