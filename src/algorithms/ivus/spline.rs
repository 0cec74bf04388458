//! The Kochanek–Bartels spline with no tension, continuity or bias, measured by arc length.
//!
//! Its parameter is the length of the chords, and each tangent is that of the parabola through three neighbours. With
//! even spacing this is the textbook spline; with uneven spacing that one overshoots, and this one does not.

use glam::DVec3;

use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::space::Point;

const STEPS_BETWEEN_POINTS: usize = 128;

pub struct Spline {
    positions: Vec<Point>,
    directions: Vec<DVec3>,
    arc: Vec<f64>,
}

impl Spline {
    /// Through at least two points, each apart from the next.
    pub fn through(points: &[Point]) -> Self {
        let tangents = tangents(points);
        let hermite = |at: usize, t: f64| {
            let chord = points[at + 1] - points[at];
            let [start, end] = [tangents[at], tangents[at + 1]].map(|tangent| tangent * chord.length());
            let (square, cube) = (3.0 * chord - 2.0 * start - end, start + end - 2.0 * chord);
            let velocity = start + (2.0 * square + 3.0 * cube * t) * t;
            (points[at] + (start + (square + cube * t) * t) * t, velocity.normalize_or(chord.normalize()))
        };
        let (positions, directions): (Vec<_>, Vec<_>) = (0..(points.len() - 1) * STEPS_BETWEEN_POINTS)
            .map(|step| (step / STEPS_BETWEEN_POINTS, step % STEPS_BETWEEN_POINTS))
            .map(|(at, step)| hermite(at, step as f64 / STEPS_BETWEEN_POINTS as f64))
            .chain([hermite(points.len() - 2, 1.0)])
            .unzip();
        Self { arc: arc_lengths(&positions), positions, directions }
    }

    /// The length of the curve up to one of the points that it was made from.
    pub fn distance_to(&self, point: usize) -> f64 {
        self.arc[point * STEPS_BETWEEN_POINTS]
    }

    /// The position and the unit direction. Beyond its ends the curve runs straight on.
    pub fn at(&self, distance: f64) -> (Point, DVec3) {
        let direction = along(&self.directions, &self.arc, distance).normalize_or(self.directions[0]);
        let beyond = distance - distance.clamp(0.0, self.arc[self.arc.len() - 1]);
        (along(&self.positions, &self.arc, distance) + direction * beyond, direction)
    }
}

fn tangents(points: &[Point]) -> Vec<DVec3> {
    let chords: Vec<(DVec3, f64)> = points.windows(2).map(|two| (two[1] - two[0]).normalize_and_length()).collect();
    let between = |two: &[(DVec3, f64)]| two[0].0.lerp(two[1].0, two[0].1 / (two[0].1 + two[1].1));
    let inner: Vec<DVec3> = chords.windows(2).map(between).collect();
    // Each end lies on the same parabola as its neighbour, so the curve keeps its bend there.
    let end = |chord: DVec3, neighbour: Option<&DVec3>| neighbour.map_or(chord, |&tangent| 2.0 * chord - tangent);
    [&[end(chords[0].0, inner.first())], &inner[..], &[end(chords[chords.len() - 1].0, inner.last())]].concat()
}
