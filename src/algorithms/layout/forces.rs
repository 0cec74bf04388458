//! What the default method asks of a map, as springs around the present pose.
//!
//! The unit of energy is one radian of error in the bend of a middling vessel. Time runs from 0 to 1.

use std::ops::Range;

use glam::DVec2;

use super::View;
use super::contacts::Contact;
use super::goals::Goal;
use super::linkage::{Linkage, Pose};
use super::springs::{Field, Springs};

/// When each demand is eased in. Bends come last, once the vessels have found their room.
const JUNCTIONS: Range<f64> = 0.0..0.2;
const CLEARANCE: Range<f64> = 0.0..0.3;
pub const BENDS: Range<f64> = 0.25..0.45;
/// Until then, a vessel takes on this share of the bends that the view shows.
const SKETCH_SHARE: f64 = 0.6;

const JUNCTION_WEIGHT: f64 = 13.0;
/// Late on, a junction that is still off by more than this many radians stops pulling at its neighbours.
const LOST_JUNCTION: f64 = 0.25;
const GIVING_UP: Range<f64> = 0.4..0.8;
/// An angle's error costs its square below this size in radians, and only its size above. What has to give
/// therefore gives in a few places, and the other angles stay true.
const JUNCTION_TOLERANCE: f64 = 0.1;
const FIRST_BEND_TOLERANCE: f64 = 0.3;
const LAST_BEND_TOLERANCE: f64 = 0.04;
/// The most that a joint's own spring turns it in one step.
const MAX_TURN: f64 = 0.25;

/// For each node, the cost of a map that has nothing in common with the view.
const VIEW_WEIGHT: f64 = 0.6;

/// Lumens must keep a small gap, and like to keep a wide one.
const CLEARANCE_WEIGHT: f64 = 18.0;
const CLEARANCE_PER_REACH: f64 = 1.15;
const CLEARANCE_MM: f64 = 0.45;
const COMFORT_WEIGHT: f64 = 0.12;
pub const COMFORT_MM: f64 = 4.0;

/// Resistance to a step itself, which keeps it small enough to be nearly linear.
const JOINT_DAMPING: f64 = 1.0;
const NODE_DAMPING: f64 = 0.0002;

pub fn springs(linkage: &Linkage, pose: &Pose, goals: &[Goal], contacts: &[Contact], view: View, time: f64) -> Springs {
    let count = goals.len();
    let mut springs = Springs {
        joints: vec![JOINT_DAMPING; count],
        nodes: vec![NODE_DAMPING * (1.0 + 2.0 * time); count],
        contacts: Vec::with_capacity(contacts.len()),
        load: Field::zero(count),
    };
    pull_joints(linkage, pose, goals, time, &mut springs);
    pull_towards_view(linkage, pose, view, &mut springs);
    push_apart(contacts, time, &mut springs);
    springs
}

fn eased(time: f64, period: Range<f64>) -> f64 {
    ((time - period.start) / (period.end - period.start)).clamp(0.0, 1.0)
}

fn pull_joints(linkage: &Linkage, pose: &Pose, goals: &[Goal], time: f64, springs: &mut Springs) {
    let (junctions, bends) = (eased(time, JUNCTIONS), eased(time, BENDS));
    let bend_tolerance = FIRST_BEND_TOLERANCE + (LAST_BEND_TOLERANCE - FIRST_BEND_TOLERANCE) * time;
    for (id, goal) in goals.iter().enumerate().skip(1) {
        let shown = goal.shown(pose, linkage.turn(pose, id));
        let (miss, weight, tolerance) = if goal.junction.is_some() {
            let miss = goal.turn * junctions - shown;
            let lost = eased(time, GIVING_UP) * miss / LOST_JUNCTION;
            (miss, JUNCTION_WEIGHT * goal.weight / (1.0 + lost * lost), JUNCTION_TOLERANCE)
        } else {
            let sketch = SKETCH_SHARE * goal.seen * junctions;
            (sketch + (goal.turn - sketch) * bends - shown, goal.weight, bend_tolerance)
        };
        let stiffness = weight / (miss * miss + tolerance * tolerance).sqrt();
        springs.load.joints[id] = stiffness * miss;
        springs.joints[id] += stiffness * (1.0 + miss.abs() / MAX_TURN);
    }
}

/// Raises the correlation of the map with the view, turned and scaled to fit, so that the pull shrinks nothing.
fn pull_towards_view(linkage: &Linkage, pose: &Pose, view: View, springs: &mut Springs) {
    let count = linkage.links.len() as f64;
    let seen = || linkage.links.iter().map(|link| view.project(link.solid));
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

/// Logarithmic barriers, which are as firm between the smallest links as between the largest.
fn push_apart(contacts: &[Contact], time: f64, springs: &mut Springs) {
    let clearance_weight = CLEARANCE_WEIGHT * eased(time, CLEARANCE);
    for contact in contacts {
        let clearance = CLEARANCE_PER_REACH * contact.reach + CLEARANCE_MM;
        let (mut force, mut stiffness) = (0.0, 0.0);
        for (wanted, weight) in [(clearance, clearance_weight), (contact.reach + COMFORT_MM, COMFORT_WEIGHT)] {
            let wanted = wanted.min(contact.claim);
            if contact.gap < wanted {
                force += weight * (1.0 / contact.gap - 1.0 / wanted);
                // With the true stiffness, a gap that has nearly closed would only double with each step.
                stiffness += weight / (contact.gap * contact.gap.max(0.1 * wanted));
            }
        }
        if stiffness > 0.0 {
            contact.push(force, &mut springs.load.nodes);
            springs.contacts.push((*contact, stiffness));
        }
    }
}
