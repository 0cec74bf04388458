//! The search for the pose of the centrelines that best matches the X-ray.

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec2};
use rayon::prelude::*;

use super::ridges::{Level, Probe, Ridges};
use crate::algorithms::tree::Tree;
use crate::space::{Point, Projection};

const MAX_SHIFT_MM: f64 = 40.0;
const ROTATIONS_DEGREES: [f64; 5] = [0.0, -3.0, 3.0, -6.0, 6.0];
const STARTS: usize = 12;
const MAX_POINTS: usize = 600;
const COARSE_POINTS: usize = 150;
const MIN_LENGTH_MM: f64 = 20.0;
/// A weak prior: each parameter costs 1 % of the score at this value. It fixes what one view leaves undetermined.
const PRIOR_SCALE: Pose = [40.0, 40.0, 40.0, 4.0, 4.0, 8.0];
/// The vesselness above which a point counts as lying on a vessel.
const MATCHED: f32 = 0.4;

/// Millimetres to the right, down and along the beam, then degrees about the same axes through the vessels' middle.
pub type Pose = [f64; 6];

#[derive(Clone, Copy)]
pub struct Fit {
    pub pose: Pose,
    pub score: f64,
}

/// A point of a centreline.
struct CentrelinePoint {
    position: Point,
    /// A little further along.
    ahead: Point,
    radius: f64,
}

pub struct Search {
    /// At the vessels.
    pub pixel_mm: f64,
    points: Vec<CentrelinePoint>,
    projection: Projection,
    middle: Point,
    axes: DMat3,
}

impl Search {
    /// `None` if too little of the centrelines could be in view.
    pub fn new(tree: &Tree, projection: &Projection, size: [usize; 2]) -> Option<Self> {
        let (inverse, beam) = (projection.matrix.inverse(), projection.matrix.row(2));
        let pixel_mm = |at: Point| inverse.x_axis.length() * beam.dot(at - projection.source);
        let corner = DVec2::from_array(size.map(|count| count as f64));
        let is_in_reach = |at: Point| {
            let pixel = projection.pixel(at);
            pixel_mm(at) > 0.0 && (-pixel).max(pixel - corner).max_element() * pixel_mm(at) < MAX_SHIFT_MM
        };
        let is_seen = |node: &usize| is_in_reach(tree.nodes()[*node].position);
        let nodes: Vec<usize> = (0..tree.nodes().len()).filter(is_seen).collect();
        let length: f64 = nodes.iter().map(|&node| tree.edge_length(node)).sum();
        if length < MIN_LENGTH_MM {
            return None;
        }
        let points = points(tree, &nodes, length / MAX_POINTS as f64);
        let middle = points.iter().map(|point| point.position).sum::<Point>() / points.len() as f64;
        let (right, beam) = (inverse.x_axis.normalize(), beam.normalize());
        let axes = DMat3::from_cols(right, inverse.y_axis.reject_from(right).normalize(), beam);
        Some(Self { pixel_mm: pixel_mm(middle), points, projection: *projection, middle, axes })
            .filter(|search| search.pixel_mm > 0.0)
    }

    /// The header's own pose, and the best shifts and turns within the image that lie apart from each other.
    pub fn starts(&self, ridges: &Ridges) -> Vec<Pose> {
        let level = &ridges.levels[ridges.levels.len() - 1];
        let step = 1.25 * f64::from(level.blur) * self.pixel_mm;
        let count = ((MAX_SHIFT_MM / step) as i32).min(60);
        let rows: Vec<(f64, i32)> =
            ROTATIONS_DEGREES.iter().flat_map(|&turn| (-count..=count).map(move |row| (turn, row))).collect();
        let row_of_fits = |(turn, row): (f64, i32)| {
            let pose = move |column: i32| [f64::from(column) * step, f64::from(row) * step, 0.0, 0.0, 0.0, turn];
            let probes: Vec<Probe> = self.probes(pose(0), self.points.len().div_ceil(COARSE_POINTS)).collect();
            (-count..=count).map(move |column| {
                let shift = Vec2::X * (f64::from(column) * step / self.pixel_mm) as f32;
                let shifted = probes.iter().map(|&probe| Probe { at: probe.at + shift, ..probe });
                Fit { pose: pose(column), score: score(level, shifted, pose(column)) }
            })
        };
        let mut fits: Vec<Fit> = rows.into_par_iter().flat_map_iter(row_of_fits).collect();
        fits.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut starts: Vec<Pose> = Vec::new();
        for Fit { pose, .. } in fits {
            if starts.iter().all(|other| (other[0] - pose[0]).hypot(other[1] - pose[1]) > 3.0 * step) {
                starts.push(pose);
            }
            if starts.len() == STARTS {
                break;
            }
        }
        starts.push([0.0; 6]);
        starts
    }

    /// Coordinate ascent, with shorter steps on each finer level.
    pub fn refine(&self, ridges: &Ridges, mut pose: Pose) -> Fit {
        let nudged = |mut pose: Pose, part: usize, by: f64| {
            pose[part] += by;
            pose
        };
        // The change in each parameter that moves the points by one pixel. It is bounded, as a flat tree hardly moves
        // when it tilts.
        let units: Pose = std::array::from_fn(|part| {
            self.rms_distance(pose, nudged(pose, part, 1.0)).max(4.0 / PRIOR_SCALE[part]).recip()
        });
        let mut best = 0.0;
        for level in ridges.levels.iter().rev() {
            let score_of = |pose: Pose| score(level, self.probes(pose, 1), pose);
            best = score_of(pose);
            for pixels in [0.5, 0.2].map(|fraction| fraction * f64::from(level.blur)) {
                for _ in 0..20 {
                    let before = best;
                    for (part, way) in (0..6).flat_map(|part| [(part, -1.0), (part, 1.0)]) {
                        let tried = nudged(pose, part, way * pixels * units[part]);
                        let score = score_of(tried);
                        (pose, best) = if score > best { (tried, score) } else { (pose, best) };
                    }
                    if best == before {
                        break;
                    }
                }
            }
        }
        Fit { pose, score: best }
    }

    /// How many points are in the image, and the direction across each that lies on a line.
    pub fn matches(&self, ridges: &Ridges, pose: Pose) -> (usize, Vec<DVec2>) {
        let seen: Vec<_> = self
            .probes(pose, 1)
            .filter_map(|probe| Some((ridges.levels[0].vesselness(probe)?, probe.across)))
            .collect();
        (
            seen.len(),
            seen.iter().filter(|(vesselness, _)| *vesselness > MATCHED).map(|(_, across)| across.as_dvec2()).collect(),
        )
    }

    /// The root mean square distance between the points under two poses, in pixels.
    pub fn rms_distance(&self, one: Pose, other: Pose) -> f64 {
        let [one, other] = [one, other].map(|pose| self.projection(pose));
        let squares =
            self.points.iter().map(|point| one.pixel(point.position).distance_squared(other.pixel(point.position)));
        (squares.sum::<f64>() / self.points.len() as f64).sqrt()
    }

    pub fn motion(&self, pose: Pose) -> DAffine3 {
        let turn = self.axes * DVec3::from_slice(&pose[3..]).map(f64::to_radians);
        let turn = DMat3::from_quat(glam::DQuat::from_scaled_axis(turn));
        DAffine3::from_mat3_translation(turn, self.middle - turn * self.middle + self.axes * DVec3::from_slice(&pose))
    }

    pub fn projection(&self, pose: Pose) -> Projection {
        let motion = self.motion(pose);
        let source = motion.inverse().transform_point3(self.projection.source);
        Projection { matrix: self.projection.matrix * motion.matrix3, source }
    }

    /// Projects every `nth` point.
    fn probes(&self, pose: Pose, nth: usize) -> impl ExactSizeIterator<Item = Probe> {
        let projection = self.projection(pose);
        self.points.iter().step_by(nth).map(move |point| {
            let at = projection.pixel(point.position);
            let across = (projection.pixel(point.ahead) - at).as_vec2().perp().normalize_or(Vec2::X);
            Probe { at: at.as_vec2(), across, radius: (point.radius / self.pixel_mm) as f32 }
        })
    }
}

fn score(level: &Level, probes: impl ExactSizeIterator<Item = Probe>, pose: Pose) -> f64 {
    let count = probes.len() as f64;
    let vesselness = f64::from(probes.filter_map(|probe| level.vesselness(probe)).sum::<f32>()) / count;
    vesselness / (1.0 + 0.01 * pose.iter().zip(PRIOR_SCALE).map(|(part, scale)| (part / scale).powi(2)).sum::<f64>())
}

/// Samples the incoming edges of `nodes` at even steps.
fn points(tree: &Tree, nodes: &[usize], step: f64) -> Vec<CentrelinePoint> {
    let (mut points, mut next) = (Vec::new(), 0.5 * step);
    for &node in nodes {
        let (end, length) = (&tree.nodes()[node], tree.edge_length(node));
        let start = end.parent.map_or(end, |parent| &tree.nodes()[parent]);
        while next < length {
            let position = start.position.lerp(end.position, next / length);
            let radius = start.radius + (end.radius - start.radius) * next / length;
            points.push(CentrelinePoint {
                position,
                ahead: position + (end.position - start.position) / length,
                radius,
            });
            next += step;
        }
        next -= length;
    }
    points
}
