//! The angles that a map should show at each joint of a chain.

use glam::DVec2;

use super::View;
use super::chain::Chain;
use super::linkage::Pose;
use super::quality::{ARM_MM, junction_arm};
use crate::algorithms::tree::Tree;
use crate::space::Point;

const THINNEST_WEIGHT: f64 = 0.5;
const WEIGHT_PER_MM: f64 = 0.7;
const MAX_WEIGHT: f64 = 2.5;
/// A branch with less than this share of its sibling's radius, and the radians that must stay between the two.
const TWIG: f64 = 0.4;
const TWIG_CLEARANCE: f64 = 0.5;

/// What is wanted of the joint at the start of a link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Goal {
    /// The turn in radians, positive to the left. Its size is the patient's; its side is ours to choose.
    pub turn: f64,
    /// How much the turn matters: more in large vessels.
    pub weight: f64,
    /// The part of the turn that the view shows, positive to the left.
    pub seen: f64,
    /// The angle in the patient between this link and the one two before.
    pub with_previous: f64,
    pub junction: Option<Junction>,
    /// A branch keeps to its side of its siblings, unless it is a trunk that can bend either way past a twig.
    pub side_is_fixed: bool,
}

impl Goal {
    /// The turn that the pose shows here, given the turn between the links.
    pub fn shown(&self, pose: &Pose, link_turn: f64) -> f64 {
        self.junction.map_or(link_turn, |junction| junction.turn(pose, link_turn))
    }
}

/// A junction's angle is taken between chords, which may be longer or shorter than the links next to it.
#[derive(Clone, Copy, Debug)]
pub struct Junction {
    node: usize,
    behind: Spot,
    ahead: Spot,
}

impl Junction {
    fn turn(&self, pose: &Pose, link_turn: f64) -> f64 {
        let at = |node: usize| pose.positions[node];
        let locate = |spot: Spot| at(spot.near).lerp(at(spot.far), spot.share) - at(self.node);
        let (inflow, outflow) = (-locate(self.behind), locate(self.ahead));
        let inflow = if self.node == 0 { DVec2::from_angle(pose.headings[0]) } else { inflow };
        let turn = DVec2::new(inflow.dot(outflow), inflow.perp_dot(outflow));
        link_turn + DVec2::from_angle(-link_turn).rotate(turn).to_angle()
    }
}

/// A point on a link.
#[derive(Clone, Copy, Debug)]
struct Spot {
    near: usize,
    far: usize,
    share: f64,
}

impl Spot {
    /// The point `distance` along `nodes`, or their end.
    fn along(tree: &Tree, start: usize, nodes: impl Iterator<Item = usize>, mut distance: f64) -> Self {
        let mut near = start;
        for far in nodes {
            let length = tree.nodes()[near].position.distance(tree.nodes()[far].position);
            if length >= distance {
                return Self { near, far, share: distance / length };
            }
            (near, distance) = (far, distance - length);
        }
        Self { near, far: near, share: 0.0 }
    }

    fn upstream(tree: &Tree, node: usize, distance: f64) -> Self {
        let parent = |&node: &usize| tree.nodes()[node].parent;
        Self::along(tree, node, std::iter::successors(parent(&node), parent), distance)
    }

    fn solid(self, tree: &Tree) -> Point {
        tree.nodes()[self.near].position.lerp(tree.nodes()[self.far].position, self.share)
    }
}

/// The goal of each link of the chain. Children turn to either side of their parent; bends have no side yet.
pub fn goals(full: &Tree, chain: &Chain, view: View) -> Vec<Goal> {
    let tree = &chain.tree;
    let position = |node: usize| tree.nodes()[node].position;
    let inflow = tree.children(0).iter().map(|&child| (position(child) - position(0)).normalize()).sum::<Point>();
    let direction = |node: usize| {
        tree.nodes()[node].parent.map_or(inflow, |parent| position(node) - position(parent)).normalize_or(Point::Z)
    };
    let mut goals = vec![Goal::default(); tree.nodes().len()];
    for (id, node) in tree.nodes().iter().enumerate() {
        let Some(parent) = node.parent else { continue };
        let (before, after) = (direction(parent), direction(id));
        goals[id] = Goal {
            turn: before.angle_between(after),
            weight: (THINNEST_WEIGHT + WEIGHT_PER_MM * node.radius).min(MAX_WEIGHT),
            seen: view.project(before).perp_dot(view.project(after)),
            with_previous: direction(tree.nodes()[parent].parent.unwrap_or(0)).angle_between(after),
            junction: None,
            side_is_fixed: false,
        };
    }
    // Both trees list their branches in the same order.
    for (branch, whole) in tree.branches().iter().zip(full.branches()) {
        let (node, start) = (branch.nodes[0], whole.nodes[0]);
        let arm = if node == 0 { ARM_MM } else { junction_arm(tree, node) };
        let ahead = |tree, nodes: &[usize]| Spot::along(tree, nodes[0], nodes[1..].iter().copied(), arm);
        let before =
            if node == 0 { direction(0) } else { position(node) - Spot::upstream(full, start, arm).solid(full) };
        let after = ahead(full, &whole.nodes).solid(full) - position(node);
        let goal = &mut goals[branch.nodes[1]];
        goal.turn = before.cross(after).length().atan2(before.dot(after));
        goal.side_is_fixed = true;
        goal.junction =
            Some(Junction { node, behind: Spot::upstream(tree, node, arm), ahead: ahead(tree, &branch.nodes) });
    }
    for node in 0..goals.len() {
        if tree.children(node).len() > 1 {
            part_ways(tree.children(node), &mut goals);
        }
        if let &[a, b] = tree.children(node) {
            for [trunk, twig] in [[a, b], [b, a]] {
                let is_twig = tree.nodes()[twig].radius < TWIG * tree.nodes()[trunk].radius;
                let clear = goals[twig].turn.abs() > goals[trunk].turn.abs() + TWIG_CLEARANCE;
                goals[trunk].side_is_fixed &= !(is_twig && clear);
            }
        }
    }
    goals
}

/// Sends the first children right and the others left, dividing them where their order is upset least.
fn part_ways(children: &[usize], goals: &mut [Goal]) {
    let sizes: Vec<_> = children.iter().map(|&child| goals[child].turn).collect();
    let (mut upset, mut least, mut first_left) = (0.0, 0.0, 1);
    for index in 1..sizes.len() - 1 {
        upset += (sizes[index] - sizes[index - 1]).max(0.0) - (sizes[index] - sizes[index + 1]).max(0.0);
        if upset < least {
            (least, first_left) = (upset, index + 1);
        }
    }
    for &child in &children[..first_left] {
        goals[child].turn *= -1.0;
    }
}
