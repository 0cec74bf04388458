//! The target of a working angle: directions that should not be foreshortened, and lumen that should not be overlapped.

use std::f64::consts::TAU;

use glam::DVec3;

use super::PlanError;
use super::arms::{Arm, arms};
use super::bends::{Line, MIN_CHORD_MM};
use super::overlap::{Ball, Scene, balls_of_edge};
use super::place::{Place, nearest_junction};
use super::route::path;
use crate::algorithms::tree::{MIN_EDGE_MM, Tree};
use crate::space::Point;
use crate::util::statistics::least;

const SAMPLES_PER_ARM: usize = 6;
const SAMPLES_PER_SEGMENT: usize = 40;
const SAMPLES_AROUND_NECK: usize = 6;
/// At this clearance a straight vessel starts to cover itself once it is foreshortened by a third.
const VESSEL_CLEARANCE: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    /// A node at or near a junction.
    Junction(usize),
    Segment {
        from: usize,
        to: usize,
    },
    Aneurysm(Sac),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sac {
    pub neck_centre: Point,
    /// Towards the dome.
    pub neck_normal: DVec3,
    pub neck_diameter: f64,
    pub dome_centre: Point,
    pub dome_diameter: f64,
}

pub(super) struct ViewTarget {
    /// Weighted by their lengths.
    pub chords: Vec<DVec3>,
    pub scene: Scene,
}

impl Subject {
    pub(super) fn view_target(self, tree: &Tree) -> Result<ViewTarget, PlanError> {
        let obstacles = (0..tree.nodes().len()).flat_map(|node| balls_of_edge(tree, node)).collect();
        let (chords, samples) = match self {
            Self::Junction(node) => {
                let arms = arms(tree, nearest_junction(tree, Place::Node(node).resolve(tree)?)?);
                let reach = |arm: &Arm| arm.line.length().min(3.0 * arm.line.radius(0.0).max(MIN_CHORD_MM));
                let samples = arms.iter().flat_map(|arm| samples(&arm.line, reach(arm), SAMPLES_PER_ARM)).collect();
                (arms.iter().map(|arm| arm.direction).collect(), samples)
            }
            Self::Segment { from, to } => {
                let line = Line::new(tree, &path(tree, from, to)?);
                if line.length() < MIN_EDGE_MM {
                    return Err(PlanError::EmptySegment);
                }
                let count = (line.length() / MIN_CHORD_MM).ceil().min(1000.0);
                let station = |step: usize| line.point(line.length() * step as f64 / count);
                let chords = (0..count as usize).map(|step| station(step + 1) - station(step)).collect();
                (chords, samples(&line, line.length(), SAMPLES_PER_SEGMENT).collect())
            }
            Self::Aneurysm(sac) => return Ok(sac.view_target(tree, obstacles)),
        };
        Ok(ViewTarget { chords, scene: Scene { samples, obstacles, clearance: VESSEL_CLEARANCE } })
    }
}

fn samples(line: &Line, reach: f64, count: usize) -> impl Iterator<Item = Ball> {
    let stations = (0..count).map(move |step| reach * (step as f64 + 0.5) / count as f64);
    stations.map(|at| Ball { centre: line.point(at), radius: line.radius(at) })
}

impl Sac {
    /// The neck is to be seen edge on, with the vessel under it at full length and nothing over the sac's base.
    fn view_target(self, tree: &Tree, mut obstacles: Vec<Ball>) -> ViewTarget {
        let normal = self.neck_normal.normalize_or(DVec3::Z);
        let outside = (0..tree.nodes().len()).filter(|&node| !self.holds(tree.nodes()[node].position));
        let foot = least(outside, |&node| tree.nodes()[node].position.distance(self.neck_centre));
        let mut vessels = foot.map_or(Vec::new(), |foot| arms(tree, foot));
        vessels.retain(|arm| !arm.nodes.iter().any(|&node| self.holds(tree.nodes()[node].position)));
        let chords = vessels.iter().map(|arm| arm.direction * 0.5 / vessels.len() as f64).chain([normal]).collect();

        let (radius, (x, y)) = (self.neck_diameter / 4.0, normal.any_orthonormal_pair());
        let ring = (0..SAMPLES_AROUND_NECK).map(|step| {
            let (sin, cos) = (TAU * step as f64 / SAMPLES_AROUND_NECK as f64).sin_cos();
            Ball { centre: self.neck_centre + (normal + x * cos + y * sin) * radius, radius }
        });
        let samples = ring.chain([Ball { centre: self.dome_centre, radius: self.dome_diameter / 2.0 }]).collect();
        obstacles.retain(|ball| !self.holds(ball.centre));
        ViewTarget { chords, scene: Scene { samples, obstacles, clearance: 1.0 } }
    }

    /// Whether a point lies above the neck and within the dome's radius of the sac's axis.
    fn holds(&self, point: Point) -> bool {
        let (offset, axis) = (point - self.neck_centre, self.dome_centre - self.neck_centre);
        let fraction = (offset.dot(axis) / axis.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 2.0);
        let width = if fraction > 1.0 { 2.0 - fraction } else { 1.0 } * self.dome_diameter;
        let in_dome = point.distance(self.dome_centre) < self.dome_diameter / 2.0;
        offset.dot(self.neck_normal) > 0.0 && (in_dome || offset.distance(axis * fraction) < width / 2.0)
    }
}
