//! The energy terms of the default method, linearised as springs around the current pose.
//!
//! The unit of energy is one radian of bend error in a medium-sized vessel. Time runs from 0 to 1.

use std::ops::Range;

use glam::DVec2;

use super::View;
use super::contacts::Contact;
use super::linkage::{Linkage, Pose};
use super::springs::{LinkageVector, Springs};
use super::targets::AngleTarget;

/// The period in which each term is ramped up. Bends come last, once the vessels have separated.
const JUNCTIONS: Range<f64> = 0.0..0.2;
const CLEARANCE: Range<f64> = 0.0..0.3;
pub const BENDS: Range<f64> = 0.25..0.45;
/// Before `BENDS`, a vessel takes this fraction of the bends of its projection in the view.
pub const INITIAL_BEND_FRACTION: f64 = 0.6;

pub const JUNCTION_WEIGHT: f64 = 13.0;
/// During `OUTLIER_REJECTION`, a junction whose error exceeds this loses its weight, and stops distorting its
/// neighbours.
const JUNCTION_OUTLIER_RADIANS: f64 = 0.25;
const OUTLIER_REJECTION: Range<f64> = 0.4..0.8;
/// The scale of the pseudo-Huber loss, in radians: quadratic below, and linear above. Unavoidable error therefore
/// concentrates in a few angles, and the others stay exact.
const JUNCTION_TOLERANCE: f64 = 0.1;
const FIRST_BEND_TOLERANCE: f64 = 0.3;
const LAST_BEND_TOLERANCE: f64 = 0.04;
/// The most that a joint's own spring turns it in one step.
const MAX_TURN: f64 = 0.25;

/// For each node, the cost of a map that has nothing in common with the view.
const VIEW_WEIGHT: f64 = 0.6;

/// A strong barrier keeps a small gap between lumens, and a weak one a wide gap.
const CLEARANCE_WEIGHT: f64 = 18.0;
const CLEARANCE_PER_RADIUS_SUM: f64 = 1.15;
const CLEARANCE_MM: f64 = 0.45;
const SOFT_CLEARANCE_WEIGHT: f64 = 0.12;
pub const SOFT_CLEARANCE_MM: f64 = 4.0;

/// Levenberg damping, which keeps a step small enough for the linearisation to hold.
pub const JOINT_DAMPING: f64 = 1.0;
pub const NODE_DAMPING: f64 = 0.0002;

pub fn springs(
    linkage: &Linkage,
    pose: &Pose,
    targets: &[AngleTarget],
    contacts: &[Contact],
    view: View,
    time: f64,
) -> Springs {
    let count = targets.len();
    let mut springs = Springs {
        joints: vec![JOINT_DAMPING; count],
        nodes: vec![NODE_DAMPING * (1.0 + 2.0 * time); count],
        contacts: Vec::with_capacity(contacts.len()),
        load: LinkageVector::zero(count),
    };
    pull_joints(linkage, pose, targets, time, &mut springs);
    pull_towards_view(linkage, pose, view, &mut springs);
    push_apart(contacts, time, &mut springs);
    springs
}

fn eased(time: f64, period: Range<f64>) -> f64 {
    ((time - period.start) / (period.end - period.start)).clamp(0.0, 1.0)
}

fn pull_joints(linkage: &Linkage, pose: &Pose, targets: &[AngleTarget], time: f64, springs: &mut Springs) {
    for (id, target) in targets.iter().enumerate().skip(1) {
        let (torque, stiffness) = joint_spring(target, target.shown(pose, linkage.turn(pose, id)), time);
        springs.load.joints[id] = torque;
        springs.joints[id] += stiffness;
    }
}

/// The torque on a joint that shows some turn, and its stiffness.
#[inline]
pub fn joint_spring(target: &AngleTarget, shown: f64, time: f64) -> (f64, f64) {
    let (junctions, bends) = (eased(time, JUNCTIONS), eased(time, BENDS));
    let bend_tolerance = FIRST_BEND_TOLERANCE + (LAST_BEND_TOLERANCE - FIRST_BEND_TOLERANCE) * time;
    let (miss, weight, tolerance) = if target.junction.is_some() {
        let miss = target.turn * junctions - shown;
        let outlier = eased(time, OUTLIER_REJECTION) * miss / JUNCTION_OUTLIER_RADIANS;
        (miss, JUNCTION_WEIGHT * target.weight / (1.0 + outlier * outlier), JUNCTION_TOLERANCE)
    } else {
        let initial = INITIAL_BEND_FRACTION * target.seen * junctions;
        (initial + (target.turn - initial) * bends - shown, target.weight, bend_tolerance)
    };
    let stiffness = weight / (miss * miss + tolerance * tolerance).sqrt();
    (stiffness * miss, stiffness * (1.0 + miss.abs() / MAX_TURN))
}

/// Raises the correlation of the map with the view, turned and scaled to fit, so that the pull shrinks nothing.
fn pull_towards_view(linkage: &Linkage, pose: &Pose, view: View, springs: &mut Springs) {
    let count = linkage.links.len() as f64;
    let seen = || linkage.links.iter().map(|link| view.project(link.in_3d));
    let (seen_centre, centre) = (seen().sum::<DVec2>() / count, pose.positions.iter().sum::<DVec2>() / count);
    let pairs = || seen().zip(&pose.positions).map(|(seen, drawn)| (seen - seen_centre, drawn - centre));
    let (mut covariance, mut seen_variance, mut variance) = (DVec2::ZERO, f64::EPSILON, f64::EPSILON);
    for (seen, drawn) in pairs() {
        covariance += DVec2::new(seen.dot(drawn), seen.perp_dot(drawn));
        seen_variance += seen.length_squared();
        variance += drawn.length_squared();
    }
    let fit = covariance / seen_variance;
    let explained = fit.dot(covariance) / variance;
    let stiffness = VIEW_WEIGHT * count / variance;
    for (id, (seen, drawn)) in pairs().enumerate() {
        springs.load.nodes[id] = (fit.rotate(seen) - drawn * explained) * stiffness;
        springs.nodes[id] += stiffness;
    }
}

fn push_apart(contacts: &[Contact], time: f64, springs: &mut Springs) {
    for contact in contacts {
        let (force, stiffness) = barrier(contact, time);
        if stiffness > 0.0 {
            contact.push(force, &mut springs.load.nodes);
            springs.contacts.push((*contact, stiffness));
        }
    }
}

/// The force and stiffness of logarithmic barriers, which are as stiff between the smallest links as between the
/// largest.
#[inline]
pub fn barrier(contact: &Contact, time: f64) -> (f64, f64) {
    let clearance_weight = CLEARANCE_WEIGHT * eased(time, CLEARANCE);
    let clearance = CLEARANCE_PER_RADIUS_SUM * contact.radius_sum + CLEARANCE_MM;
    let (mut force, mut stiffness) = (0.0, 0.0);
    for (wanted, weight) in
        [(clearance, clearance_weight), (contact.radius_sum + SOFT_CLEARANCE_MM, SOFT_CLEARANCE_WEIGHT)]
    {
        let wanted = wanted.min(contact.max_clearance);
        if contact.gap < wanted {
            force += weight * (1.0 / contact.gap - 1.0 / wanted);
            // With the true stiffness, a gap that has nearly closed would only double with each step.
            stiffness += weight / (contact.gap * contact.gap.max(0.1 * wanted));
        }
    }
    (force, stiffness)
}
