//! Simulates a fluoroscopy run without contrast: a head, a guide wire that advances through the vessels, and noise.

use std::iter::successors;

use fastrand::Rng;
use glam::{DMat3, DVec2, DVec3};
use rayon::prelude::*;

use super::scan::gaussian_noise;
use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::space::{CArmAxes, Point, Projection};

const FIELD_MM: f64 = 204.8;
/// The primary and secondary angle at the start, where the arm rests for the first third, and at the end.
const TURN: [DVec2; 2] = [DVec2::new(-15.0, 15.0), DVec2::new(75.0, 0.0)];
const WIRE_RADIUS_MM: f64 = 0.25;
/// Attenuations are per millimetre.
const WIRE_ATTENUATION: f64 = 1.8;
/// Ellipsoids that add up: the centre's offset from the isocentre, the semi-axes, and the attenuation.
const HEAD: [([f64; 3], [f64; 3], f64); 8] = [
    ([-12.0, 0.0, -8.0], [72.0, 86.0, 82.0], 0.003),  // soft tissue
    ([-12.0, 0.0, 12.0], [66.0, 80.0, 56.0], 0.012),  // the skull
    ([-12.0, 0.0, 13.0], [61.0, 75.0, 51.0], -0.012), // and its cavity
    ([22.0, 16.0, -32.0], [22.0, 11.0, 9.0], 0.007),  // the petrous bones
    ([-46.0, 16.0, -32.0], [22.0, 11.0, 9.0], 0.007),
    ([18.0, -58.0, -16.0], [17.0, 20.0, 16.0], -0.003), // the orbits
    ([-42.0, -58.0, -16.0], [17.0, 20.0, 16.0], -0.003),
    ([-12.0, -20.0, -30.0], [12.0, 13.0, 9.0], -0.004), // the sphenoid sinus
];
/// The intensity where nothing is in the way, and the noise there.
const BRIGHTEST: f64 = 235.0;
const NOISE: f64 = 4.0;

/// Square frames of one byte for each pixel, and how they were taken. Lengths are in millimetres.
pub struct Fluoroscopy {
    pub side: usize,
    pub pixel_mm: f64,
    pub source_to_detector: f64,
    pub source_to_isocentre: f64,
    /// Each frame's primary and secondary angle.
    pub angles: Vec<DVec2>,
    /// Frame after frame, row after row.
    pub pixels: Vec<u8>,
}

/// The wire advances from the root towards the farthest tip while the arm turns from the front to the side.
pub fn film(tree: &Tree, isocentre: Point, side: usize, frames: usize) -> Fluoroscopy {
    let moment = |frame: usize| frame as f64 / (frames - 1).max(1) as f64;
    let angles = |frame| {
        let turned = (1.5 * moment(frame) - 0.5).max(0.0);
        (TURN[0].lerp(TURN[1], turned * turned * (3.0 - 2.0 * turned)) * 10.0).round() / 10.0
    };
    let mut run = Fluoroscopy {
        side,
        pixel_mm: FIELD_MM / side as f64,
        source_to_detector: 1200.0,
        source_to_isocentre: 800.0,
        angles: (0..frames).map(angles).collect(),
        pixels: Vec::new(),
    };
    let course = longest_course(tree);
    let expose = |frame| {
        let projection = run.projection(frame, isocentre);
        let wire = wire_shadow(&course, 0.3 + 0.5 * moment(frame), &projection, &run);
        let (head, mut rng) = (HeadProjection::new(&projection, isocentre), Rng::with_seed(frame as u64));
        let intensity = |(at, wire): (usize, f64)| {
            let passed = (-wire - head.shadow(at % side, at / side)).exp();
            (BRIGHTEST * passed + NOISE * passed.sqrt() * f64::from(gaussian_noise(&mut rng))).round() as u8
        };
        wire.into_iter().enumerate().map(intensity).collect::<Vec<_>>()
    };
    run.pixels = (0..frames).into_par_iter().map(expose).collect::<Vec<_>>().concat();
    run
}

impl Fluoroscopy {
    fn focal(&self) -> f64 {
        self.source_to_detector / self.pixel_mm
    }

    fn projection(&self, frame: usize, isocentre: Point) -> Projection {
        let axes = CArmAxes::at(self.angles[frame].x, self.angles[frame].y);
        let source = isocentre - self.source_to_isocentre * axes.towards_detector;
        Projection::new(source, axes, DVec2::splat(self.focal()), DVec2::splat((self.side - 1) as f64 / 2.0))
    }
}

fn longest_course(tree: &Tree) -> Vec<Point> {
    let back_from = |node: usize| successors(Some(node), |&node| tree.nodes()[node].parent);
    let tips = tree.branches().iter().filter_map(|branch| branch.nodes.last().copied());
    let farthest = tips.max_by_key(|&tip| back_from(tip).count()).unwrap_or_default();
    let mut course = tree.positions(&back_from(farthest).collect::<Vec<_>>());
    course.reverse();
    course
}

/// The attenuation at each pixel by a wire that has gone a fraction of its course.
fn wire_shadow(course: &[Point], fraction: f64, projection: &Projection, run: &Fluoroscopy) -> Vec<f64> {
    let arc = arc_lengths(course);
    let step = WIRE_RADIUS_MM / 2.0;
    let radius = (WIRE_RADIUS_MM * run.focal() / run.source_to_isocentre).max(1.0);
    let mut shadow = vec![0.0_f64; run.side * run.side];
    for steps in 0..=(fraction * arc[arc.len() - 1] / step) as usize {
        let centre = projection.pixel(along(course, &arc, steps as f64 * step));
        let reach = |at: f64| (at - 2.0 * radius) as usize..((at + 2.0 * radius + 1.0) as usize).min(run.side);
        for (x, y) in reach(centre.y).flat_map(|y| reach(centre.x).map(move |x| (x, y))) {
            let off = centre.distance(DVec2::new(x as f64, y as f64)) / radius;
            let pixel = &mut shadow[y * run.side + x];
            *pixel = pixel.max(2.0 * WIRE_RADIUS_MM * WIRE_ATTENUATION * (-off * off).exp());
        }
    }
    shadow
}

/// The head as one frame sees it.
struct HeadProjection {
    to_ray: DMat3,
    /// For each ellipsoid, the scale that makes it a unit ball, the source's place from that, and the attenuation.
    balls: [(DVec3, DVec3, f64); HEAD.len()],
}

impl HeadProjection {
    fn new(projection: &Projection, isocentre: Point) -> Self {
        let balls = HEAD.map(|(offset, semi_axes, attenuation)| {
            let scale = DVec3::from(semi_axes).recip();
            (scale, (projection.source - isocentre - DVec3::from(offset)) * scale, attenuation)
        });
        Self { to_ray: projection.matrix.inverse(), balls }
    }

    fn shadow(&self, column: usize, row: usize) -> f64 {
        let ray = (self.to_ray * DVec3::new(column as f64, row as f64, 1.0)).normalize();
        let crossed = self.balls.iter().map(|&(scale, source, attenuation)| {
            let ray = ray * scale;
            let (a, b, c) = (ray.length_squared(), ray.dot(source), source.length_squared() - 1.0);
            attenuation * 2.0 * (b * b - a * c).max(0.0).sqrt() / a
        });
        crossed.sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::phantom::shapes::chain;

    #[test]
    fn the_wire_advances_up_its_vessel_while_the_arm_turns() {
        let vessel = chain((-50..=50).map(|z| (Point::new(20.0, 0.0, f64::from(z)), 2.0)));
        let run = film(&vessel, Point::ZERO, 129, 2);
        assert_eq!(run.angles, TURN);
        let has_wire = |frame: usize, z: f64| {
            let at = run.projection(frame, Point::ZERO).pixel(Point::new(20.0, 0.0, z)).round();
            let row = &run.pixels[(frame * run.side + at.y as usize) * run.side..];
            f64::from(row[at.x as usize]) < 0.7 * f64::from(row[at.x as usize + 3])
        };
        assert_eq!([has_wire(0, -40.0), has_wire(0, 20.0)], [true, false]);
        assert_eq!([has_wire(1, 20.0), has_wire(1, 40.0)], [true, false]);
    }
}
