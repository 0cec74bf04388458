//! Curvature, torsion and turning of a centreline, from chords that are long enough for jitter not to count.
//!
//! On a circle, two chords that each span an arc `a` meet at the angle `a / radius`, however long they are. A gentle
//! bend is therefore measured with long chords, and only a tight one, which stands out of the noise, with short ones.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec3;

use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::space::Point;

/// Chords span at least this, or the vessel's radius if that is more.
pub(super) const MIN_CHORD_MM: f64 = 2.0;
/// Chords are lengthened by these factors until they meet at `TARGET_TURN`.
const CHORD_FACTORS: [f64; 4] = [1.4, 2.0, 2.8, 4.0];
const TARGET_TURN: f64 = 25_f64.to_radians();
/// Chords that turn by less do not span a plane that could twist.
const MIN_TORSION_TURN: f64 = 8_f64.to_radians();

/// The shape of a centreline at one node.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bend {
    /// In 1/mm.
    pub curvature: f64,
    /// In 1/mm, positive for a right-handed screw, and 0 where the line is nearly straight.
    pub torsion: f64,
    pub tangent: DVec3,
    /// Towards the centre of the bend; any direction across the line where it is straight.
    pub normal: DVec3,
}

/// A run of neighbouring nodes.
pub(super) struct Line {
    points: Vec<Point>,
    radii: Vec<f64>,
    pub arc: Vec<f64>,
}

impl Line {
    pub fn new(tree: &Tree, nodes: &[usize]) -> Self {
        let points = tree.positions(nodes);
        Self { arc: arc_lengths(&points), points, radii: nodes.iter().map(|&id| tree.nodes()[id].radius).collect() }
    }

    pub fn length(&self) -> f64 {
        self.arc[self.arc.len() - 1]
    }

    /// The length over the distance between the ends; none if they coincide.
    pub fn tortuosity(&self) -> Option<f64> {
        let chord = self.points[0].distance(self.points[self.points.len() - 1]);
        (chord >= crate::algorithms::tree::MIN_EDGE_MM).then(|| self.length() / chord)
    }

    pub fn point(&self, at: f64) -> Point {
        along(&self.points, &self.arc, at)
    }

    pub fn radius(&self, at: f64) -> f64 {
        along(&self.radii, &self.arc, at)
    }

    /// The mean over the line's length of values at its nodes.
    pub fn mean(&self, value: impl Fn(usize) -> f64) -> f64 {
        let steps = (1..self.arc.len()).map(|at| (self.arc[at] - self.arc[at - 1]) * (value(at - 1) + value(at)) / 2.0);
        if self.length() > 0.0 { steps.sum::<f64>() / self.length() } else { value(0) }
    }

    pub fn bends(&self) -> Vec<Bend> {
        (0..self.arc.len()).map(|node| self.bend(node)).collect()
    }

    /// The degrees by which the direction changes from end to end, whatever the side.
    pub fn total_turning(&self) -> f64 {
        let mut stations = vec![0.0];
        while let Some(&last) = stations.last().filter(|&&last| last < self.length()) {
            // The bound on the count is for a supplied tree of absurd size.
            stations.push(last + MIN_CHORD_MM.max(self.radius(last)).max(self.length() * 1e-5));
        }
        let shrink = self.length() / stations[stations.len() - 1].max(MIN_CHORD_MM);
        let points: Vec<Point> = stations.iter().map(|at| self.point(at * shrink)).collect();
        let turns: Vec<f64> = points.windows(3).map(|three| turn(three[1] - three[0], three[2] - three[1])).collect();
        // A bend that runs to an end goes on turning over the last half chord.
        let beyond = |pair: Option<&[f64; 2]>| pair.map_or(0.0, |[a, b]| a.min(*b) / 2.0);
        (beyond(turns.first_chunk()) + turns.iter().sum::<f64>() + beyond(turns.last_chunk())).to_degrees()
    }

    fn bend(&self, node: usize) -> Bend {
        let (at, shortest) = (self.arc[node], MIN_CHORD_MM.max(self.radii[node]));
        let measure = |span: f64| {
            let span = span.min(self.length() / 2.0);
            let middle = at.min(self.length() - span).max(span);
            let here = if middle == at { self.points[node] } else { self.point(middle) };
            let (arriving, leaving) = (here - self.point(middle - span), self.point(middle + span) - here);
            (span, turn(arriving, leaving), arriving.cross(leaving))
        };
        let (mut span, mut angle, mut binormal) = measure(shortest);
        for factor in CHORD_FACTORS {
            if angle >= TARGET_TURN || span >= self.length() / 2.0 {
                break;
            }
            let (longer, wider, across) = measure(factor * shortest);
            let fraction = if wider > TARGET_TURN { (TARGET_TURN - angle) / (wider - angle) } else { 1.0 };
            (span, angle, binormal) = (span + fraction * (longer - span), wider.min(TARGET_TURN), across);
        }
        let tangent = (self.point(at + shortest / 2.0) - self.point(at - shortest / 2.0)).normalize_or(DVec3::Z);
        Bend {
            // On a stub, a kink of no length would be mistaken for a hairpin.
            curvature: angle / span.max(MIN_CHORD_MM / 2.0),
            torsion: if angle < MIN_TORSION_TURN { 0.0 } else { self.torsion(at, span) },
            tangent,
            normal: binormal.cross(tangent).try_normalize().unwrap_or_else(|| tangent.any_orthonormal_vector()),
        }
    }

    /// The twist between the two planes of three chords, over one chord's span.
    fn torsion(&self, at: f64, span: f64) -> f64 {
        let span = span.min(self.length() / 3.0);
        let first = (at - 1.5 * span).min(self.length() - 3.0 * span).max(0.0);
        let points = [0.0, 1.0, 2.0, 3.0].map(|step| self.point(first + step * span));
        let [a, b, c] = [0, 1, 2].map(|chord| (points[chord + 1] - points[chord]).normalize_or_zero());
        let (before, after) = (a.cross(b), b.cross(c));
        if span < MIN_CHORD_MM / 2.0 || before.length().min(after.length()) < MIN_TORSION_TURN.sin() {
            return 0.0;
        }
        let twist = before.cross(after).dot(b).atan2(before.dot(after));
        // A flat S changes its side without twisting.
        ((twist + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2) / span
    }
}

/// The angle between two directions in radians; 0 if either has no length.
pub(super) fn turn(arriving: DVec3, leaving: DVec3) -> f64 {
    // Adding zero clears a negative zero, which would read as a half turn.
    arriving.cross(leaving).length().atan2(arriving.dot(leaving) + 0.0)
}
