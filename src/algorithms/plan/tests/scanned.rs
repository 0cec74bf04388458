//! Known shapes that go through the scanner and the tracing, at two voxel sizes.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::algorithms::phantom::{ScanParams, scan};
use crate::algorithms::segment::{SegmentParams, segment};
use crate::algorithms::trace::trace;
use crate::util::progress::Progress;

const VOXELS_MM: [f64; 2] = [0.3, 0.6];

fn traced(truth: &Tree, voxel: f64) -> Tree {
    let volume = scan(truth, &ScanParams { spacing: DVec3::splat(voxel), ..ScanParams::default() });
    let (params, progress) = (SegmentParams::default(), Progress::default());
    let found = segment(&volume, &params, &Default::default(), &progress).unwrap();
    trace(&volume, &found, &params, None, &Default::default(), &progress).unwrap().tree
}

fn node_at(tree: &Tree, point: Point) -> usize {
    Place::Point(point).resolve(tree).unwrap()
}

/// The route between two points, and the length of the true route between the places where its end nodes lie.
fn route_and_true_length(tree: &Tree, truth: &Tree, ends: [Point; 2]) -> (Route, f64) {
    let [from, to] = ends.map(|end| node_at(tree, end));
    let [start, end] = [from, to].map(|node| node_at(truth, tree.nodes()[node].position));
    (route(tree, from, to).unwrap(), route(truth, start, end).unwrap().length)
}

fn assert_even_bend(line: impl Fn(f64) -> Point, radius: f64, bend_radius: f64, voxel: f64) -> Tree {
    let truth = vessel(radius, &line);
    let tree = traced(&truth, voxel);
    let (way, length) = route_and_true_length(&tree, &truth, [line(0.1), line(0.9)]);
    assert_near(way.length, length, 0.01 * length);
    assert_near(way.min_diameter, 2.0 * radius, voxel / 4.0);
    assert_near(way.min_bend_radius.unwrap(), bend_radius, 0.1 * bend_radius);
    let turning = (length / bend_radius).to_degrees();
    assert_near(way.total_turning, turning, 0.05 * turning);
    let [branch] = measure(&tree).branches[..] else { panic!("there is one vessel") };
    assert_near(branch.mean_diameter, 2.0 * radius, voxel / 4.0);
    assert_near(1.0 / branch.mean_curvature, bend_radius, 0.1 * bend_radius);
    assert_near(1.0 / branch.max_curvature, bend_radius, 0.1 * bend_radius);
    tree
}

#[test]
fn a_helix_has_its_length_diameter_bend_and_twist() {
    let (radius, rise) = (6.0, 2.0);
    let helix = |fraction: f64| {
        let angle = 2.0 * TAU * fraction;
        Point::new(radius * angle.cos(), radius * angle.sin(), rise * angle)
    };
    for voxel in VOXELS_MM {
        let square = radius * radius + rise * rise;
        let tree = assert_even_bend(helix, 1.2, square / radius, voxel);
        assert_near(measure(&tree).branches[0].mean_torsion, rise / square, 0.1 * rise / square);
    }
}

#[test]
fn a_torus_arc_has_its_length_diameter_bend_and_plane() {
    let (right, up) = image_plane(40.0, -25.0);
    for (voxel, bend_radius) in VOXELS_MM.into_iter().flat_map(|voxel| [(voxel, 5.0), (voxel, 15.0)]) {
        let arc =
            |fraction: f64| (right * (1.3 * PI * fraction).cos() + up * (1.3 * PI * fraction).sin()) * bend_radius;
        let tree = assert_even_bend(arc, 1.5, bend_radius, voxel);
        let subject = Subject::Segment { from: node_at(&tree, arc(0.1)), to: node_at(&tree, arc(0.9)) };
        assert_best_view(&tree, subject, 40.0, -25.0, 5.0);
    }
}

#[test]
fn a_y_junction_has_its_lengths_diameters_turns_and_plane() {
    let (truth, ways) = y_junction();
    for voxel in VOXELS_MM {
        let tree = traced(&truth, voxel);
        for (arm, diameter, turn) in [(1, 2.6, 30.0), (2, 2.0, 50.0)] {
            let (way, length) = route_and_true_length(&tree, &truth, [ways[0] * 17.0, ways[arm] * 17.0]);
            assert_near(way.length, length, 0.01 * length);
            assert_near(way.min_diameter, diameter, voxel / 4.0);
            assert_eq!(way.junctions.len(), 1);
            assert_near(way.junctions[0].turn, turn, 5.0);
        }
        assert_best_view(&tree, Subject::Junction(node_at(&tree, Point::ZERO)), -35.0, 20.0, 5.0);
    }
}

#[test]
fn noise_puts_no_bend_into_a_straight_vessel() {
    let line = |fraction: f64| Point::new(9.0, 14.0, 36.0) * fraction;
    for voxel in VOXELS_MM {
        let tree = traced(&vessel(1.0, line), voxel);
        let way = route(&tree, 0, tree.nodes().len() - 1).unwrap();
        assert_near(way.min_bend_radius.map_or(0.0, f64::recip), 0.0, 0.01);
    }
}
