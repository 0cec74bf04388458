//! The target angle at each joint of a chain.

use glam::DVec2;

use super::View;
use super::chain::Chain;
use super::linkage::Pose;
use super::quality::{ARM_MM, junction_arm};
use crate::algorithms::tree::Tree;
use crate::space::Point;

const MIN_WEIGHT: f64 = 0.5;
const WEIGHT_PER_MM: f64 = 0.7;
const MAX_WEIGHT: f64 = 2.5;
/// A branch is thin below this fraction of its sibling's radius. The two must stay the second number of radians apart.
const THIN_BRANCH_RATIO: f64 = 0.4;
const THIN_BRANCH_CLEARANCE: f64 = 0.5;

/// The target for the joint at the start of a link.
#[derive(Clone, Copy, Debug, Default)]
pub struct AngleTarget {
    /// The turn in radians, positive to the left. Its magnitude is the 3D angle; the layout chooses its sign.
    pub turn: f64,
    /// How much the turn matters: more in large vessels.
    pub weight: f64,
    /// The part of the turn that the view shows, positive to the left.
    pub seen: f64,
    /// The angle in the patient between this link and the one two before.
    pub with_previous: f64,
    pub junction: Option<Junction>,
    /// A branch keeps to its side of its siblings, unless it is a trunk that can bend either way past a thin branch.
    pub side_is_fixed: bool,
}

impl AngleTarget {
    /// The turn that the pose shows here, given the turn between the links.
    pub fn shown(&self, pose: &Pose, link_turn: f64) -> f64 {
        self.junction.map_or(link_turn, |junction| junction.turn(pose, link_turn))
    }
}

/// A junction's angle is taken between chords, which may be longer or shorter than the links next to it.
#[derive(Clone, Copy, Debug)]
pub struct Junction {
    node: usize,
    behind: LinkPoint,
    ahead: LinkPoint,
}

impl Junction {
    fn turn(&self, pose: &Pose, link_turn: f64) -> f64 {
        let at = |node: usize| pose.positions[node];
        let locate = |point: LinkPoint| at(point.near).lerp(at(point.far), point.fraction) - at(self.node);
        let (inflow, outflow) = (-locate(self.behind), locate(self.ahead));
        let inflow = if self.node == 0 { DVec2::from_angle(pose.headings[0]) } else { inflow };
        let turn = DVec2::new(inflow.dot(outflow), inflow.perp_dot(outflow));
        link_turn + DVec2::from_angle(-link_turn).rotate(turn).to_angle()
    }
}

/// A point on a link.
#[derive(Clone, Copy, Debug)]
struct LinkPoint {
    near: usize,
    far: usize,
    fraction: f64,
}

impl LinkPoint {
    /// The point `distance` along `nodes`, or their end.
    fn along(tree: &Tree, start: usize, nodes: impl Iterator<Item = usize>, mut distance: f64) -> Self {
        let mut near = start;
        for far in nodes {
            let length = tree.nodes()[near].position.distance(tree.nodes()[far].position);
            if length >= distance {
                return Self { near, far, fraction: distance / length };
            }
            (near, distance) = (far, distance - length);
        }
        Self { near, far: near, fraction: 0.0 }
    }

    fn upstream(tree: &Tree, node: usize, distance: f64) -> Self {
        let parent = |&node: &usize| tree.nodes()[node].parent;
        Self::along(tree, node, std::iter::successors(parent(&node), parent), distance)
    }

    fn in_3d(self, tree: &Tree) -> Point {
        tree.nodes()[self.near].position.lerp(tree.nodes()[self.far].position, self.fraction)
    }
}

/// The target of each link of the chain. Children turn to either side of their parent; bends have no side yet.
pub fn targets(full: &Tree, chain: &Chain, view: View) -> Vec<AngleTarget> {
    let tree = &chain.tree;
    let position = |node: usize| tree.nodes()[node].position;
    let inflow = tree.children(0).iter().map(|&child| (position(child) - position(0)).normalize()).sum::<Point>();
    let direction = |node: usize| {
        tree.nodes()[node].parent.map_or(inflow, |parent| position(node) - position(parent)).normalize_or(Point::Z)
    };
    let mut targets = vec![AngleTarget::default(); tree.nodes().len()];
    for (id, node) in tree.nodes().iter().enumerate() {
        let Some(parent) = node.parent else { continue };
        let (before, after) = (direction(parent), direction(id));
        targets[id] = AngleTarget {
            turn: before.angle_between(after),
            weight: (MIN_WEIGHT + WEIGHT_PER_MM * node.radius).min(MAX_WEIGHT),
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
        let ahead = |tree, nodes: &[usize]| LinkPoint::along(tree, nodes[0], nodes[1..].iter().copied(), arm);
        let before =
            if node == 0 { direction(0) } else { position(node) - LinkPoint::upstream(full, start, arm).in_3d(full) };
        let after = ahead(full, &whole.nodes).in_3d(full) - position(node);
        let target = &mut targets[branch.nodes[1]];
        target.turn = before.cross(after).length().atan2(before.dot(after));
        target.side_is_fixed = true;
        target.junction =
            Some(Junction { node, behind: LinkPoint::upstream(tree, node, arm), ahead: ahead(tree, &branch.nodes) });
    }
    for node in 0..targets.len() {
        if tree.children(node).len() > 1 {
            split_children(tree.children(node), &mut targets);
        }
        if let &[a, b] = tree.children(node) {
            for [trunk, thin] in [[a, b], [b, a]] {
                let is_thin = tree.nodes()[thin].radius < THIN_BRANCH_RATIO * tree.nodes()[trunk].radius;
                let clear = targets[thin].turn.abs() > targets[trunk].turn.abs() + THIN_BRANCH_CLEARANCE;
                targets[trunk].side_is_fixed &= !(is_thin && clear);
            }
        }
    }
    targets
}

/// Turns the first children right and the others left, and splits them where their order changes least.
fn split_children(children: &[usize], targets: &mut [AngleTarget]) {
    let sizes: Vec<_> = children.iter().map(|&child| targets[child].turn).collect();
    let (mut disorder, mut least, mut first_left) = (0.0, 0.0, 1);
    for index in 1..sizes.len() - 1 {
        disorder += (sizes[index] - sizes[index - 1]).max(0.0) - (sizes[index] - sizes[index + 1]).max(0.0);
        if disorder < least {
            (least, first_left) = (disorder, index + 1);
        }
    }
    for &child in &children[..first_left] {
        targets[child].turn *= -1.0;
    }
}
