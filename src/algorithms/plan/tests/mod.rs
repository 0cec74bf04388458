//! Plans on shapes with known answers.

mod exact;
mod scanned;

use glam::DVec3;

use super::working_angle::beam;
use super::*;
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;

/// Adds a vessel of 200 edges through `line(0)` to `line(1)`, or on from a node that stands for `line(0)`.
fn add(nodes: &mut Vec<Node>, mut parent: Option<usize>, radius: f64, line: impl Fn(f64) -> Point) -> usize {
    for step in u32::from(parent.is_some())..=200 {
        nodes.push(Node::new(parent, line(f64::from(step) / 200.0), radius));
        parent = Some(nodes.len() - 1);
    }
    nodes.len() - 1
}

fn vessel(radius: f64, line: impl Fn(f64) -> Point) -> Tree {
    let mut nodes = Vec::new();
    add(&mut nodes, None, radius, line);
    Tree::new(nodes, Vec::new())
}

/// Two unit vectors across the beam of a view.
fn image_plane(primary: f64, secondary: f64) -> (DVec3, DVec3) {
    let right = DVec3::new(primary.to_radians().cos(), primary.to_radians().sin(), 0.0);
    (right, beam(primary, secondary).cross(right))
}

/// A trunk of radius 1.6 that ends at the origin, and arms of 1.3 and 1.0 that turn by 30° and 50° in the plane of
/// RAO 35° CRA 20°. Each is 20 mm long. Gives the direction of each from the origin too.
fn y_junction() -> (Tree, [DVec3; 3]) {
    let (right, up) = image_plane(-35.0, 20.0);
    let ways = [180.0, 30.0, -50.0_f64].map(|turn| up * turn.to_radians().cos() + right * turn.to_radians().sin());
    let mut nodes = Vec::new();
    let junction = add(&mut nodes, None, 1.6, |fraction| ways[0] * 20.0 * (1.0 - fraction));
    add(&mut nodes, Some(junction), 1.3, |fraction| ways[1] * 20.0 * fraction);
    add(&mut nodes, Some(junction), 1.0, |fraction| ways[2] * 20.0 * fraction);
    (Tree::new(nodes, Vec::new()), ways)
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected} ± {tolerance}");
}

#[track_caller]
fn assert_best_view(tree: &Tree, subject: Subject, primary: f64, secondary: f64, tolerance: f64) {
    let best = working_angles(tree, subject, CArmLimits::default()).unwrap()[0];
    let apart = bends::turn(beam(best.primary, best.secondary), beam(primary, secondary)).to_degrees();
    assert_near(apart, 0.0, tolerance);
}
