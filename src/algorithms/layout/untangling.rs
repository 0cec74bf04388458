//! Implements Houry, Boeken, Allassonnière and Feydy, "Untangling Vascular Trees for Surgery and Interventional
//! Radiology": signed curvature, a recursive embedding in sectors, then force-directed refinement of the headings.

use std::f64::consts::PI;

use glam::{DQuat, DVec2};

use super::contacts::{Contact, ContactError, ContactFinder};
use super::linkage::{Linkage, Pose};
use super::{View, fan};
use crate::algorithms::tree::Tree;
use crate::space::Point;
use crate::util::progress::{Cancelled, Progress};

const STEPS: usize = 300;
const MAX_STEP_RADIANS: f64 = 0.01;
const REPULSION: f64 = 25.0;
const BENDING: f64 = 0.4;
const STRUCTURE: f64 = 5e-5;
const ALPHA: f64 = 0.1;
const SIGMA: f64 = 200.0;
/// The paper's constants are in voxels, which we take to be of this size.
const VOXEL_MM: f64 = 0.35;
const RANGE_MM: f64 = 3.0;
const WORK_PER_LINK: usize = 5 * STEPS;
/// How often a step is tried, each time with the links that crossed held still.
const TRIES: usize = 6;

/// The heading of each edge of a connected tree. No two edges cross.
pub fn headings(tree: &Tree, view: View, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    let linkage = Linkage::new(tree);
    let curvature = signed_curvature(tree, view);
    let start = embed(tree, &curvature);
    let mut finder = ContactFinder::new(&linkage, RANGE_MM, WORK_PER_LINK);
    let mut pose = linkage.pose(DVec2::ZERO, start.clone());
    let Ok(mut contacts) = finder.contacts(&pose) else { return Ok(start) };
    for _ in 0..STEPS {
        progress.check()?;
        let mut step = repulsion(&linkage, &pose, &contacts);
        for (id, link) in linkage.links.iter().enumerate().skip(1) {
            let bending = link.radius * (curvature[id] - linkage.turn(&pose, id));
            let total = REPULSION * step[id] + BENDING * bending + STRUCTURE * (start[id] - pose.headings[id]);
            step[id] = total.clamp(-MAX_STEP_RADIANS, MAX_STEP_RADIANS);
        }
        for _ in 0..TRIES {
            let moved = linkage.pose(DVec2::ZERO, pose.headings.iter().zip(&step).map(|(now, by)| now + by).collect());
            match finder.contacts(&moved) {
                Ok(found) => {
                    (pose, contacts) = (moved, found);
                    break;
                }
                Err(ContactError::Crossing(pairs)) => linkage.between(&pairs).for_each(|link| step[link] = 0.0),
                Err(ContactError::BudgetExhausted) => return Ok(pose.headings),
            }
        }
    }
    Ok(pose.headings)
}

/// The turn at the start of each edge, on the side given by a parallel-transported normal.
fn signed_curvature(tree: &Tree, view: View) -> Vec<f64> {
    let nodes = tree.nodes();
    let first = (nodes[1].position - nodes[0].position).normalize();
    let mut frames =
        vec![(first, view.towards_viewer().cross(first).normalize_or(first.any_orthonormal_vector())); nodes.len()];
    let mut curvature = vec![0.0; nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        let Some(parent) = node.parent else { continue };
        let (before, normal): (Point, Point) = frames[parent];
        let after = (node.position - nodes[parent].position).normalize();
        curvature[id] = before.angle_between(after).copysign(normal.dot(after));
        frames[id] = (after, (DQuat::from_rotation_arc(before, after) * normal).normalize());
    }
    curvature
}

/// A line that a subtree must not cross.
#[derive(Clone, Copy)]
struct Border {
    through: DVec2,
    heading: f64,
}

/// Follows the curvature until a branch would leave its region or turn back, and goes straight from there.
fn embed(tree: &Tree, curvature: &[f64]) -> Vec<f64> {
    let count = curvature.len();
    let fractions = fan::fractions(tree);
    let (mut headings, mut positions) = (vec![0.0; count], vec![DVec2::ZERO; count]);
    let mut regions = vec![[-PI / 2.0, PI / 2.0].map(|heading| Border { through: DVec2::ZERO, heading }); count];
    let mut straightened = vec![false; count];
    for node in 0..count {
        let mut children = tree.children(node).to_vec();
        children.sort_by(|&a, &b| curvature[a].total_cmp(&curvature[b]));
        let [mut right, outermost] = regions[node];
        let width = (outermost.heading - right.heading) / fractions[node];
        for (index, &child) in children.iter().enumerate() {
            let divider = Border { through: positions[node], heading: right.heading + width * fractions[child] };
            let left = if index + 1 == children.len() { outermost } else { divider };
            let inside =
                |border: Border, point: DVec2| DVec2::from_angle(border.heading).perp_dot(point - border.through);
            let end = |heading: f64| positions[node] + DVec2::from_angle(heading) * tree.edge_length(child);
            let room = |heading: f64| inside(right, end(heading)).min(-inside(left, end(heading)));
            let (true_heading, middle) = (headings[node] + curvature[child], right.heading.midpoint(left.heading));
            let needed = (room(middle) / 2.0).min(tree.nodes()[child].radius + VOXEL_MM);
            let collides = true_heading.abs() > 0.48 * PI || room(true_heading) < needed;
            straightened[child] = collides || (straightened[node] && children.len() == 1);
            headings[child] = if straightened[child] { middle } else { true_heading };
            positions[child] = end(headings[child]);
            regions[child] = [right, left];
            right = left;
        }
    }
    headings
}

/// The negative gradient of the repulsion energy with respect to each heading.
fn repulsion(linkage: &Linkage, pose: &Pose, contacts: &[Contact]) -> Vec<f64> {
    let mut forces = vec![DVec2::ZERO; linkage.links.len()];
    for contact in contacts {
        let distance = contact.gap / VOXEL_MM;
        let (energy, slope) = ((1.0 / distance + ALPHA) / distance, (2.0 / distance + ALPHA) / distance.powi(2));
        contact.push((slope + energy / SIGMA) * (-distance / SIGMA).exp(), &mut forces);
    }
    let mut torques = vec![0.0; forces.len()];
    for (id, link) in linkage.links.iter().enumerate().skip(1).rev() {
        torques[id] = (pose.positions[id] - pose.positions[link.parent]).perp_dot(forces[id]) / VOXEL_MM;
        forces[link.parent] = forces[link.parent] + forces[id];
    }
    torques
}
