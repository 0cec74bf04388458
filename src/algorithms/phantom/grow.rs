//! Generates a synthetic left carotid tree.
//!
//! The carotid follows a drawn course. Beyond it, each vessel winds towards the middle of the tissue that it feeds and
//! then shares that tissue between two children, whose radii obey Murray's law (r³ = r₁³ + r₂³).

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::ops::Range;

use fastrand::Rng;
use glam::DVec3;

use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;

const STEP_MM: f64 = 0.5;
const ROOT_RADIUS_MM: f64 = 2.3;
const TIP_RADIUS_MM: f64 = 0.4;
const TIPS: usize = 54;
/// The least tissue between two vessels, away from their junction.
const GAP_MM: f64 = 1.5;
const ATTEMPTS: usize = 80;

/// Control points of the carotid: the neck, the petrous bend, the siphon, and the rise to its end.
const CAROTID: [[f64; 3]; 11] = [
    [30.0, 14.0, -52.0],
    [27.0, 11.0, -42.0],
    [30.0, 13.0, -27.0],
    [17.0, 2.0, -28.0],
    [14.0, 4.0, -12.0],
    [15.0, -7.0, -16.0],
    [14.0, -17.0, -13.0],
    [12.0, -15.0, -3.0],
    [13.0, -4.0, -4.0],
    [16.0, -1.0, 3.0],
    [18.0, -2.0, 9.0],
];
const BRAIN_CENTRE: Point = Point::new(24.0, 0.0, 8.0);
const BRAIN_SEMI_AXES: DVec3 = DVec3::new(46.0, 48.0, 40.0);

/// A carotid with its siphon and branches, a stenosis in the neck, and a saccular aneurysm.
///
/// The aneurysm is a short branch that swells to the tree's largest radius.
pub fn grow(seed: u64) -> Tree {
    let mut builder = TreeBuilder { rng: Rng::with_seed(seed), nodes: Vec::new(), vessels: Vec::new() };
    builder.add_carotid();
    let carotid_end = builder.nodes.len() - 1;
    builder.add_aneurysm(carotid_end * 72 / 100);
    let tissue = (0..TIPS).map(|index| builder.tissue_point(index)).collect();
    let mut bifurcations = VecDeque::from([(carotid_end, tissue)]);
    while let Some((bifurcation, tissue)) = bifurcations.pop_front() {
        bifurcations.extend(builder.bifurcate(bifurcation, tissue));
    }
    Tree::new(builder.nodes, Vec::new())
}

struct TreeBuilder {
    rng: Rng,
    nodes: Vec<Node>,
    /// The nodes of each vessel, without the bifurcation that it starts from.
    vessels: Vec<Range<usize>>,
}

type Course = Vec<(Point, f64)>;

impl TreeBuilder {
    fn add_carotid(&mut self) {
        let mut line: Vec<Point> = CAROTID.iter().map(|&at| Point::from(at) + 0.7 * self.direction()).collect();
        for _ in 0..5 {
            let inner = line.windows(2).flat_map(|pair| [0.25, 0.75].map(|fraction| pair[0].lerp(pair[1], fraction)));
            line = line.first().copied().into_iter().chain(inner).chain(line.last().copied()).collect();
        }
        let arc = arc_lengths(&line);
        let length = arc[arc.len() - 1];
        let course = (0..(length / STEP_MM) as usize).map(|step| {
            let walked = step as f64 * STEP_MM;
            let stenosis = 0.5 * (-((walked - 15.0) / 3.5).powi(2)).exp();
            (along(&line, &arc, walked), ROOT_RADIUS_MM * (1.0 - 0.2 * walked / length) * (1.0 - stenosis))
        });
        self.add_vessel(None, course.collect());
    }

    /// Aneurysms bulge from the outside of a bend.
    fn add_aneurysm(&mut self, site: usize) {
        const DOME_RADIUS_MM: f64 = 3.2;
        const NECK_RADIUS_MM: f64 = 1.5;
        const STEPS: usize = 11;
        let [before, here, after] = [site - 6, site, site + 6].map(|node| self.nodes[node].position);
        let outward = (2.0 * here - before - after).normalize();
        let course = (1..=STEPS).map(|step| {
            let from_centre = (STEPS - step) as f64 * STEP_MM;
            (here + outward * step as f64 * STEP_MM, (DOME_RADIUS_MM - 0.7 * from_centre).max(NECK_RADIUS_MM))
        });
        self.add_vessel(Some(site), course.collect());
    }

    /// Points spread evenly under the surface of the upper brain, on a golden-angle spiral.
    fn tissue_point(&mut self, index: usize) -> Point {
        let height = 1.0 - 1.15 * (index as f64 + 0.5) / TIPS as f64;
        let (sin, cos) = (index as f64 * 2.399_963).sin_cos();
        let ring = (1.0 - height * height).sqrt();
        let outward = (DVec3::new(ring * cos, ring * sin, height) + 0.15 * self.direction()).normalize();
        BRAIN_CENTRE + outward * BRAIN_SEMI_AXES * (0.88 + 0.12 * self.rng.f64())
    }

    /// Grows two vessels from a bifurcation, and returns the ends that have more to feed.
    fn bifurcate(&mut self, bifurcation: usize, mut tissue: Vec<Point>) -> Vec<(usize, Vec<Point>)> {
        let Node { parent, position, radius, .. } = self.nodes[bifurcation];
        let heading = (position - self.nodes[parent.expect("a fork ends a vessel")].position).normalize();
        let across = widest_spread(&tissue, heading);
        tissue.sort_by(|a, b| a.dot(across).total_cmp(&b.dot(across)));
        let count = tissue.len();
        let first = ((count as f64 * (0.3 + 0.4 * self.rng.f64())).round() as usize).clamp(1, count - 1);
        let mut ends = Vec::new();
        for (side, fed) in [(-across, &tissue[..first]), (across, &tissue[first..])] {
            let fraction = fed.len() as f64 / count as f64;
            // The smaller child turns away more sharply.
            let (sin, cos) = (70.0 - 55.0 * fraction).to_radians().sin_cos();
            let start = heading * cos + side * sin;
            let course = (0..ATTEMPTS).find_map(|attempt| {
                let heading = (start + self.direction() * attempt as f64 / ATTEMPTS as f64).normalize();
                let course = self.random_course(bifurcation, heading, radius * fraction.cbrt(), fed);
                self.is_clear(bifurcation, &course).then_some(course)
            });
            let Some(course) = course else { continue };
            self.add_vessel(Some(bifurcation), course);
            if fed.len() > 1 {
                ends.push((self.nodes.len() - 1, fed.to_vec()));
            }
        }
        ends
    }

    /// A winding, tapering course towards some tissue: all the way to a single point, part of the way to more.
    fn random_course(&mut self, bifurcation: usize, mut heading: DVec3, radius: f64, fed: &[Point]) -> Course {
        let mut at = self.nodes[bifurcation].position;
        let goal = fed.iter().sum::<Point>() / fed.len() as f64 + 4.0 * self.direction();
        let reach = if fed.len() == 1 { 1.2 } else { 0.3 + 0.25 * self.rng.f64() };
        let length = (at.distance(goal) * reach).max(9.0 + 4.0 * self.rng.f64());
        let waves = [(); 3].map(|()| (self.direction(), TAU / (13.0 + 16.0 * self.rng.f64()), TAU * self.rng.f64()));
        let slimmest = TIP_RADIUS_MM * (fed.len() as f64).cbrt();
        let steps = (1..=(length / STEP_MM) as usize).map(|step| {
            let walked = step as f64 * STEP_MM;
            let sway: DVec3 = waves.iter().map(|&(axis, rate, phase)| axis * (rate * walked + phase).sin()).sum();
            let pull = (goal - at).normalize_or_zero();
            let bend = (0.2 * sway + 0.15 * pull) * (walked / 4.0).min(1.0) / (0.6 + 0.6 * radius);
            heading = (heading + bend * STEP_MM).normalize();
            at += heading * STEP_MM;
            (at, slimmest + (radius - slimmest) * (-walked / 45.0).exp())
        });
        steps.collect()
    }

    /// Whether a course stays in the brain and keeps its distance. Vessels that meet at its bifurcation need only
    /// diverge.
    fn is_clear(&self, bifurcation: usize, course: &Course) -> bool {
        let inside = |at: Point| ((at - BRAIN_CENTRE) / BRAIN_SEMI_AXES).length() < 1.04;
        let (middle, widest) = (course[course.len() / 2].0, course[0].1);
        let reach = course.len() as f64 * STEP_MM / 2.0 + widest + GAP_MM + STEP_MM;
        let keeps_off = |vessel: &Range<usize>, id: usize| {
            let other = self.nodes[id];
            let steps_to_bifurcation = match self.nodes[vessel.start].parent {
                Some(start) if start == bifurcation => (id + 1 - vessel.start) as f64,
                _ if vessel.contains(&bifurcation) => id.abs_diff(bifurcation) as f64,
                _ => f64::INFINITY,
            };
            other.position.distance(middle) > reach + other.radius
                || course.iter().zip(1..).all(|(&(at, radius), step)| {
                    let diverged = 0.5 * (steps_to_bifurcation + f64::from(step)) * STEP_MM;
                    at.distance(other.position) >= diverged.min(radius + other.radius + GAP_MM)
                })
        };
        course.iter().all(|&(at, _)| inside(at))
            && self.vessels.iter().all(|vessel| vessel.clone().all(|id| keeps_off(vessel, id)))
    }

    fn add_vessel(&mut self, mut parent: Option<usize>, course: Course) {
        let first = self.nodes.len();
        for (position, radius) in course {
            self.nodes.push(Node::new(parent, position, radius));
            parent = Some(self.nodes.len() - 1);
        }
        self.vessels.push(first..self.nodes.len());
    }

    fn direction(&mut self) -> DVec3 {
        let (height, (sin, cos)) = (2.0 * self.rng.f64() - 1.0, (TAU * self.rng.f64()).sin_cos());
        let ring = (1.0 - height * height).sqrt();
        DVec3::new(ring * cos, ring * sin, height)
    }
}

/// The direction at right angles to `heading` in which the points spread most, by power iteration.
fn widest_spread(points: &[Point], heading: DVec3) -> DVec3 {
    let centre = points.iter().sum::<Point>() / points.len() as f64;
    (0..12).fold(heading.any_orthonormal_vector(), |axis, _| {
        let stretched: DVec3 = points.iter().map(|&point| (point - centre) * (point - centre).dot(axis)).sum();
        stretched.reject_from_normalized(heading).normalize_or(axis)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seed_decides_the_tree() {
        assert_eq!(grow(1), grow(1));
        assert_ne!(grow(1), grow(2));
    }

    #[test]
    fn trees_have_the_size_of_a_carotid_territory() {
        for tree in (0..8).map(grow) {
            assert!((1400.0..2200.0).contains(&tree.length()), "{} mm", tree.length());
            assert!(tree.branches().len() > 70, "{} branches", tree.branches().len());
            assert!(tree.nodes().iter().all(|node| (0.39..=3.2).contains(&node.radius)));
        }
    }

    #[test]
    fn vessels_touch_only_near_their_junction() {
        let tree = grow(1);
        let nodes = tree.nodes();
        let steps_between = |mut a: usize, mut b: usize| {
            let mut steps = 0;
            while a != b {
                (a, b, steps) = (a.min(b), nodes[a.max(b)].parent.unwrap(), steps + 1);
            }
            f64::from(steps)
        };
        for (a, b) in (0..nodes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let reach = nodes[a].radius + nodes[b].radius + 1.0;
            if nodes[a].position.distance(nodes[b].position) < reach {
                assert!(steps_between(a, b) * STEP_MM < 2.5 * reach, "nodes {a} and {b} touch");
            }
        }
    }
}
