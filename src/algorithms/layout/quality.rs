//! Measures how well a map keeps its tree's shape.
//!
//! Angles are taken between chords, so that they do not depend on node spacing and a zigzag is no bend.

use std::ops::{Add, Mul, Sub};

use glam::{DMat3, DVec2};

use super::lattice::{self, LatticePoint};
use super::rect_bvh::{Rect, RectBvh};
use super::{FlatMap, Quality, View};
use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::space::Point;

/// The length of vessel that a chord spans.
pub const ARM_MM: f64 = 2.0;
/// An angle counts as kept if the map changed it by no more than this.
pub const KEPT_DEGREES: f64 = 10.0;
const SAMPLE_MM: f64 = 0.5;
/// Bounds the cost for trees far larger than any anatomy.
const MAX_SAMPLES: f64 = 400_000.0;
const MAX_SAMPLES_PER_RADIUS: f64 = 40.0;
/// Lumens are clear of each other in the patient when their centres are this many times their summed radii apart.
const CLEAR_FACTOR: f64 = 1.5;

/// The map that has these positions, one for each node.
pub fn remeasure(tree: &Tree, positions: &[DVec2], view: View) -> FlatMap {
    measure(tree, &positions.iter().copied().map(lattice::snap).collect::<Vec<_>>(), view)
}

/// Builds the map from its positions, with its quality metrics.
pub fn measure(tree: &Tree, sites: &[LatticePoint], view: View) -> FlatMap {
    let positions: Vec<_> = sites.iter().map(|&site| lattice::millimetres(site)).collect();
    let runs: Vec<_> = tree.branches().iter().map(|branch| Run::new(tree, &positions, &branch.nodes)).collect();
    let step = SAMPLE_MM.max(tree.length() / MAX_SAMPLES);
    let mut angle_change = vec![0.0_f64; positions.len()];
    let (mut junctions, mut kept, mut turned, mut missed) = (0.0, 0.0, 0.0, 0.0);
    for (branch, run) in tree.branches().iter().zip(&runs) {
        let start = branch.nodes[0];
        if branch.parent.is_some() {
            let change = junction_change(tree, &positions, start, run);
            angle_change[start] = angle_change[start].max(change);
            junctions += 1.0;
            kept += f64::from(change <= KEPT_DEGREES);
        }
        for (in_3d, in_2d) in stations(ARM_MM, run.length() - ARM_MM, step).map(|at| run.bend(at)) {
            turned += in_3d;
            missed += (in_3d - in_2d).abs();
        }
        for (&node, &at) in branch.nodes.iter().zip(&run.arc) {
            if (ARM_MM..=run.length() - ARM_MM).contains(&at) {
                let (in_3d, in_2d) = run.bend(at);
                angle_change[node] = (in_3d - in_2d).abs();
            }
        }
    }
    let quality = Quality {
        length_error_mm: length_error(tree, &positions),
        crossings: lattice::count_crossings(tree, sites),
        overlap: overlap(&runs, step),
        junctions: (junctions > 0.0).then(|| kept / junctions),
        bend_error: (turned > 0.0).then(|| missed / turned),
        orientation: orientation(tree, &positions),
    };
    FlatMap { positions, view, angle_change, quality }
}

/// A run of nodes, in the patient and on the map.
struct Run {
    arc: Vec<f64>,
    in_3d: Vec<Point>,
    in_2d: Vec<Point>,
    radii: Vec<f64>,
}

impl Run {
    fn new(tree: &Tree, positions: &[DVec2], nodes: &[usize]) -> Self {
        let in_3d = tree.positions(nodes);
        let in_2d = nodes.iter().map(|&node| positions[node].extend(0.0)).collect();
        let radii = nodes.iter().map(|&node| tree.nodes()[node].radius).collect();
        Self { arc: arc_lengths(&in_3d), in_3d, in_2d, radii }
    }

    fn length(&self) -> f64 {
        self.arc[self.arc.len() - 1]
    }

    /// The turning angle in the patient and on the map, in degrees.
    fn bend(&self, at: f64) -> (f64, f64) {
        let turn = |points: &[Point]| {
            degrees_between(self.chord(points, at - ARM_MM, at), self.chord(points, at, at + ARM_MM))
        };
        (turn(&self.in_3d), turn(&self.in_2d))
    }

    fn chord<T>(&self, points: &[T], from: f64, to: f64) -> T
    where
        T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
    {
        along(points, &self.arc, to) - along(points, &self.arc, from)
    }
}

fn stations(from: f64, to: f64, step: f64) -> impl Iterator<Item = f64> {
    (0_u32..).map(move |index| from + f64::from(index) * step).take_while(move |&at| at < to)
}

fn degrees_between(a: Point, b: Point) -> f64 {
    a.cross(b).length().atan2(a.dot(b)).to_degrees()
}

/// The length of the chords between which the angles at a junction are taken.
pub fn junction_arm(tree: &Tree, junction: usize) -> f64 {
    ARM_MM.max(tree.nodes()[junction].radius)
}

fn junction_change(tree: &Tree, positions: &[DVec2], junction: usize, branch: &Run) -> f64 {
    let arm = junction_arm(tree, junction);
    let (mut node, mut walked) = (junction, 0.0);
    let (mut back_3d, mut back_2d) = (tree.nodes()[node].position, positions[node]);
    while let Some(parent) = tree.nodes()[node].parent.filter(|_| walked < arm) {
        let fraction = ((arm - walked) / tree.edge_length(node)).min(1.0);
        back_3d = back_3d.lerp(tree.nodes()[parent].position, fraction);
        back_2d = back_2d.lerp(positions[parent], fraction);
        walked += tree.edge_length(node);
        node = parent;
    }
    let angle = |points: &[Point], back: Point| degrees_between(points[0] - back, branch.chord(points, 0.0, arm));
    (angle(&branch.in_3d, back_3d) - angle(&branch.in_2d, back_2d.extend(0.0))).abs()
}

fn length_error(tree: &Tree, positions: &[DVec2]) -> f64 {
    let edges = tree.nodes().iter().enumerate().filter_map(|(id, node)| Some((node.parent?, id)));
    edges.map(|(from, to)| (positions[from].distance(positions[to]) - tree.edge_length(to)).abs()).fold(0.0, f64::max)
}

fn overlap(runs: &[Run], step: f64) -> f64 {
    struct Sample {
        in_3d: Point,
        in_2d: DVec2,
        radius: f64,
        length: f64,
    }
    let mut samples = Vec::new();
    for run in runs {
        let step = step.max(run.radii.iter().copied().fold(0.0, f64::max) / MAX_SAMPLES_PER_RADIUS);
        samples.extend(stations(step / 2.0, run.length(), step).map(|at| Sample {
            in_3d: along(&run.in_3d, &run.arc, at),
            in_2d: along(&run.in_2d, &run.arc, at).truncate(),
            radius: along(&run.radii, &run.arc, at),
            length: step,
        }));
    }
    let lumen = |sample: &Sample| Rect::around(sample.in_2d, sample.in_2d, sample.radius);
    let lumens = RectBvh::new(samples.iter().map(lumen));
    let covers = |a: &Sample, b: &Sample| {
        let reach = a.radius + b.radius;
        a.in_3d.distance_squared(b.in_3d) > (CLEAR_FACTOR * reach).powi(2) && a.in_2d.distance(b.in_2d) < reach
    };
    let covered =
        samples.iter().filter(|sample| lumens.any_near(lumen(sample), |other| covers(sample, &samples[other])));
    let hidden = covered.fold(0.0, |sum, sample| sum + sample.length);
    let total: f64 = samples.iter().map(|sample| sample.length).sum();
    if total > 0.0 { hidden / total } else { 0.0 }
}

/// The fraction of the map's variance that the best linear function of the patient's coordinates explains.
fn orientation(tree: &Tree, positions: &[DVec2]) -> f64 {
    let count = positions.len() as f64;
    let centre_3d = tree.nodes().iter().map(|node| node.position).sum::<Point>() / count;
    let centre_2d = positions.iter().sum::<DVec2>() / count;
    let (mut scatter, mut with_x, mut with_y, mut variance) = (DMat3::ZERO, Point::ZERO, Point::ZERO, 0.0);
    for (node, &position) in tree.nodes().iter().zip(positions) {
        let (in_3d, in_2d) = (node.position - centre_3d, position - centre_2d);
        scatter += DMat3::from_cols(in_3d * in_3d.x, in_3d * in_3d.y, in_3d * in_3d.z);
        with_x += in_3d * in_2d.x;
        with_y += in_3d * in_2d.y;
        variance += in_2d.length_squared();
    }
    // Regressing on one coordinate after the other copes with trees that are flat or straight.
    let negligible = 1e-12 * (scatter.x_axis.x + scatter.y_axis.y + scatter.z_axis.z);
    let mut explained = 0.0;
    for axis in 0..3 {
        let column = scatter.col(axis);
        if column[axis] > negligible {
            let fraction = column / column[axis];
            explained += (with_x[axis].powi(2) + with_y[axis].powi(2)) / column[axis];
            with_x -= fraction * with_x[axis];
            with_y -= fraction * with_y[axis];
            scatter -= DMat3::from_cols(column * fraction.x, column * fraction.y, column * fraction.z);
        }
    }
    if variance > 0.0 { (explained / variance).min(1.0) } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::tree::Node;

    /// Measures a drawing given as parent, position in the patient and position on the map.
    fn measured(rows: &[(Option<usize>, [f64; 3], [f64; 2])]) -> FlatMap {
        let nodes = rows.iter().map(|&(parent, in_3d, _)| Node::new(parent, in_3d.into(), 0.5));
        let sites: Vec<_> = rows.iter().map(|row| lattice::snap(row.2.into())).collect();
        measure(&Tree::new(nodes.collect(), Vec::new()), &sites, View::Front)
    }

    #[test]
    fn a_straightened_corner_misses_its_whole_bend() {
        let map = measured(&[
            (None, [0.0; 3], [0.0; 2]),
            (Some(0), [5.0, 0.0, 0.0], [5.0, 0.0]),
            (Some(1), [5.0, 0.0, 5.0], [10.25, 0.0]),
        ]);
        assert_eq!(map.angle_change, [0.0, 90.0, 0.0]);
        assert_eq!((map.quality.bend_error, map.quality.junctions), (Some(1.0), None));
        assert_eq!(map.quality.length_error_mm, 0.25);
        assert!((map.quality.orientation - 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_junction_reports_its_worst_child() {
        let map = measured(&[
            (None, [0.0; 3], [0.0; 2]),
            (Some(0), [5.0, 0.0, 0.0], [5.0, 0.0]),
            (Some(1), [5.0, 0.0, 5.0], [5.0, -5.0]),
            (Some(1), [5.0, 5.0, 0.0], [8.0, 4.0]),
        ]);
        assert_eq!(map.quality.junctions, Some(0.5));
        assert!((map.angle_change[1] - 0.75_f64.atan().to_degrees()).abs() < 1e-9);
    }

    #[test]
    fn lumens_overlap_only_if_they_are_clear_in_the_patient() {
        let crossing = |height: f64| {
            let map = measured(&[
                (None, [-5.0, 0.0, 0.0], [-5.0, 0.0]),
                (Some(0), [5.0, 0.0, 0.0], [5.0, 0.0]),
                (None, [0.0, -5.0, height], [0.0, -5.0]),
                (Some(2), [0.0, 5.0, height], [0.0, 5.0]),
            ]);
            (map.quality.crossings, map.quality.overlap)
        };
        assert_eq!([crossing(9.0), crossing(1.0)], [(1, 0.2), (1, 0.0)]);
    }
}
