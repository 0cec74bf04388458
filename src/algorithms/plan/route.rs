//! The route from one node to another, with its diameters, curvatures and junctions.

use super::PlanError;
use super::arms::{Arm, arms, branch_of_nodes};
use super::bends::Line;
use crate::algorithms::tree::Tree;
use crate::util::statistics::{greatest, least};

/// A route with no tighter bend than this is straight.
const STRAIGHT_RADIUS_MM: f64 = 500.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// From the start to the target, both included.
    pub nodes: Vec<usize>,
    pub length: f64,
    pub min_diameter: f64,
    pub min_diameter_node: usize,
    /// `None` if the route is straight.
    pub min_bend_radius: Option<f64>,
    pub min_bend_radius_node: Option<usize>,
    /// In degrees.
    pub total_turning: f64,
    /// The length over the distance between the ends, or 1 if they coincide.
    pub tortuosity: f64,
    pub junctions: Vec<Junction>,
    /// From the start, for each of `nodes`.
    pub distances: Vec<f64>,
    /// The lumen's shortest diameter, for each of `nodes`.
    pub diameters: Vec<f64>,
    /// In 1/mm, for each of `nodes`.
    pub curvatures: Vec<f64>,
}

/// A junction on a route, with the branches that leave it.
#[derive(Clone, Debug, PartialEq)]
pub struct Junction {
    pub node: usize,
    pub distance: f64,
    /// In degrees, into the branch that is taken; 0 is straight on.
    pub turn: f64,
    pub branch: usize,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub branch: usize,
    pub turn: f64,
    pub diameter: f64,
    pub taken: bool,
}

/// The route between two nodes, which may run against the flow. It never crosses a cut loop.
pub fn route(tree: &Tree, from: usize, to: usize) -> Result<Route, PlanError> {
    let nodes = path(tree, from, to)?;
    let line = Line::new(tree, &nodes);
    let diameters: Vec<f64> = nodes.iter().map(|&node| tree.nodes()[node].min_diameter()).collect();
    let curvatures: Vec<f64> = line.bends().iter().map(|bend| bend.curvature).collect();
    let thinnest = least(0..nodes.len(), |&at| diameters[at]).unwrap_or(0);
    let tightest =
        greatest(0..nodes.len(), |&at| curvatures[at]).filter(|&at| curvatures[at] > 1.0 / STRAIGHT_RADIUS_MM);
    let branch_of = branch_of_nodes(tree);
    let passed = nodes.windows(3).zip(&line.arc[1..]);
    Ok(Route {
        length: line.length(),
        min_diameter: diameters[thinnest],
        min_diameter_node: nodes[thinnest],
        min_bend_radius: tightest.map(|at| 1.0 / curvatures[at]),
        min_bend_radius_node: tightest.map(|at| nodes[at]),
        total_turning: line.total_turning(),
        tortuosity: line.tortuosity().unwrap_or(1.0),
        junctions: passed.filter_map(|(three, &distance)| junction(tree, &branch_of, three, distance)).collect(),
        nodes,
        distances: line.arc,
        diameters,
        curvatures,
    })
}

/// The nodes from one to another, both included.
pub(super) fn path(tree: &Tree, from: usize, to: usize) -> Result<Vec<usize>, PlanError> {
    for node in [from, to] {
        super::Place::Node(node).resolve(tree)?;
    }
    let (mut up, mut down, mut a, mut b) = (Vec::new(), Vec::new(), from, to);
    while a != b {
        let (lower, walked) = if a > b { (&mut a, &mut up) } else { (&mut b, &mut down) };
        walked.push(*lower);
        *lower = tree.nodes()[*lower].parent.ok_or(PlanError::Unreachable { from, to })?;
    }
    Ok(up.into_iter().chain([a]).chain(down.into_iter().rev()).collect())
}

fn junction(tree: &Tree, branch_of: &[Option<usize>], three: &[usize], distance: f64) -> Option<Junction> {
    let (before, node, after) = (three[0], three[1], three[2]);
    if tree.children(node).len() + usize::from(tree.nodes()[node].parent.is_some()) < 3 {
        return None;
    }
    let mut onward = arms(tree, node);
    let arriving = onward.remove(onward.iter().position(|arm| arm.nodes[1] == before)?);
    let choice = |arm: &Arm| {
        let branch = branch_of[node.max(arm.nodes[1])]?;
        Some(Choice { branch, turn: arriving.turn_into(arm), diameter: arm.diameter, taken: arm.nodes[1] == after })
    };
    let choices: Vec<Choice> = onward.iter().filter_map(choice).collect();
    let &Choice { turn, branch, .. } = choices.iter().find(|choice| choice.taken)?;
    Some(Junction { node, distance, turn, branch, choices })
}
