//! A smooth curve through the nodes of a route, with a rotation-minimising frame.

use glam::{DQuat, DVec3};

use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::space::Point;
use crate::util::statistics::greatest;

/// The heading is averaged over the vessel's radius, and at least this, so that jitter does not fan the planes.
const MIN_REACH_MM: f64 = 1.5;
const HEADING_SAMPLES: u32 = 6;

/// Distances along it are those along the straight edges between its nodes, as in a route's profile.
pub struct Course {
    points: Vec<Point>,
    radii: Vec<f64>,
    arc: Vec<f64>,
}

/// A place on a course, and two directions at right angles to the course and to each other.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub centre: Point,
    pub up: DVec3,
    /// As seen by someone who looks ahead.
    pub right: DVec3,
    pub radius: f64,
}

impl Course {
    /// Takes at least one node.
    pub fn through(tree: &Tree, nodes: &[usize]) -> Self {
        let points = tree.positions(nodes);
        Self { arc: arc_lengths(&points), radii: nodes.iter().map(|&node| tree.nodes()[node].radius).collect(), points }
    }

    /// The vessel on either side of a node, away from the root and into the widest branch, and the node's distance.
    pub fn around(tree: &Tree, node: usize) -> (Self, f64) {
        let reach = 4.0 * tree.nodes()[node].radius.max(MIN_REACH_MM);
        let walk = |next: &dyn Fn(usize) -> Option<usize>| -> Vec<usize> {
            let near = |at: usize| tree.nodes()[at].position.distance(tree.nodes()[node].position) < reach;
            std::iter::successors(Some(node), |&at| next(at).filter(|_| near(at))).collect()
        };
        let widest = |at| greatest(tree.children(at), |&&child| tree.nodes()[child].radius).copied();
        let mut nodes = walk(&|at| tree.nodes()[at].parent);
        nodes.reverse();
        let index = nodes.len() - 1;
        nodes.extend(&walk(&widest)[1..]);
        let course = Self::through(tree, &nodes);
        let distance = course.arc[index];
        (course, distance)
    }

    pub fn length(&self) -> f64 {
        self.arc[self.arc.len() - 1]
    }

    pub(super) fn widest_radius(&self) -> f64 {
        self.radii.iter().copied().fold(0.0, f64::max)
    }

    /// Frames at rising distances. The first one's `up` is towards the head, or the front where the course is steep.
    pub(super) fn frames(&self, distances: impl Iterator<Item = f64>) -> Vec<Frame> {
        let mut carried: Option<(DVec3, DVec3)> = None;
        let frame = |distance: f64| {
            let ahead = self.heading(distance).or(carried.map(|(ahead, _)| ahead)).unwrap_or(DVec3::Z);
            let up = match carried {
                // Parallel transport: the least rotation that takes the last heading to this one.
                Some((before, up)) => DQuat::from_rotation_arc(before, ahead) * up,
                None if ahead.z.abs() > ahead.y.abs() => DVec3::NEG_Y,
                None => DVec3::Z,
            };
            let up = up.reject_from_normalized(ahead).normalize_or(ahead.any_orthonormal_vector());
            carried = Some((ahead, up));
            let radius = along(&self.radii, &self.arc, distance);
            Frame { centre: self.position(distance), up, right: ahead.cross(up), radius }
        };
        distances.map(frame).collect()
    }

    fn heading(&self, distance: f64) -> Option<DVec3> {
        let reach = along(&self.radii, &self.arc, distance).max(MIN_REACH_MM);
        let offsets = (1..=HEADING_SAMPLES).map(|step| reach * f64::from(step) / f64::from(HEADING_SAMPLES));
        let chords = offsets.map(|offset| self.position(distance + offset) - self.position(distance - offset));
        chords.sum::<DVec3>().try_normalize()
    }

    /// A cubic Hermite spline, which passes through every node.
    fn position(&self, distance: f64) -> Point {
        let last = self.points.len() - 1;
        let next = self.arc.partition_point(|&at| at <= distance);
        if next == 0 || next > last {
            return self.points[next.min(last)];
        }
        let slope = |node: usize| {
            let (before, after) = (node.saturating_sub(1), last.min(node + 1));
            (self.points[after] - self.points[before]) / (self.arc[after] - self.arc[before])
        };
        let (from, to, length) = (self.points[next - 1], self.points[next], self.arc[next] - self.arc[next - 1]);
        let fraction = (distance - self.arc[next - 1]) / length;
        let (leaving, arriving) = (slope(next - 1) * length - (to - from), slope(next) * length - (to - from));
        from.lerp(to, fraction) + (leaving * (1.0 - fraction) - arriving * fraction) * fraction * (1.0 - fraction)
    }
}
