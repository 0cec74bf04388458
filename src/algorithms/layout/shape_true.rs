//! The default method: starts from the fan layout, and ramps up the 3D angles while the vessels repel each other.
//!
//! Each step is a damped Gauss-Newton step on the joint angles. A step that would make two links cross is halved, so
//! every pose is a valid map.

use glam::DVec2;

use super::chain::Chain;
use super::contacts::{Contact, ContactError, ContactFinder};
use super::forces::{self, BENDS};
use super::linkage::{Linkage, Pose};
use super::springs::LinkageVector;
use super::{View, fan, sides, targets};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

/// Trees with more than `LARGE_TREE_LINKS`, far more than any anatomy has, get fewer steps.
const STEPS: u32 = 60;
const LARGE_TREE_STEPS: u32 = 36;
const LARGE_TREE_LINKS: usize = 12_000;
const WORK_PER_LINK_AND_STEP: usize = 10;
const HALVINGS: usize = 8;
/// The sides of the bends are chosen again at this interval, until `LAST_CHOICE`.
const CHOICE_INTERVAL: f64 = 0.1;
const LAST_CHOICE: f64 = 0.85;

/// The heading of each link of the chain. No two links cross.
pub fn headings(full: &Tree, chain: &Chain, view: View, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
    let linkage = Linkage::new(&chain.tree);
    let mut pose = linkage.pose(DVec2::ZERO, fan::headings(&chain.tree));
    if linkage.links.len() <= 2 {
        return Ok(pose.headings);
    }
    let steps = if linkage.links.len() > LARGE_TREE_LINKS { LARGE_TREE_STEPS } else { STEPS };
    let mut finder =
        ContactFinder::new(&linkage, forces::SOFT_CLEARANCE_MM / 2.0, steps as usize * WORK_PER_LINK_AND_STEP);
    let Ok(mut contacts) = finder.contacts(&pose) else { return Ok(pose.headings) };
    let mut targets = targets::targets(full, chain, view);
    let mut next_choice = BENDS.start;
    for step in 1..=steps {
        progress.check()?;
        // Steps in a dense tree cost more, so there the schedule follows the work budget.
        let time = (f64::from(step) / f64::from(steps)).max(finder.budget_used());
        if (next_choice..LAST_CHOICE).contains(&time) {
            sides::choose(&chain.tree, &linkage, &pose, &contacts, &mut targets);
            next_choice = (time + CHOICE_INTERVAL).max(BENDS.end);
        }
        let motion = forces::springs(&linkage, &pose, &targets, &contacts, view, time).equilibrium(&linkage, &pose);
        if !motion.joints.iter().all(|turn| turn.is_finite()) {
            break;
        }
        match advance(&linkage, &pose, &motion, &mut finder) {
            Ok(reached) => (pose, contacts) = reached,
            Err(ContactError::Crossing(_)) => {}
            Err(ContactError::BudgetExhausted) => break,
        }
    }
    Ok(pose.headings)
}

/// A backtracking line search: takes the largest part of a step that causes no crossing.
fn advance(
    linkage: &Linkage,
    pose: &Pose,
    motion: &LinkageVector,
    finder: &mut ContactFinder,
) -> Result<(Pose, Vec<Contact>), ContactError> {
    let mut turned = motion.joints.clone();
    for (id, link) in linkage.links.iter().enumerate().skip(1) {
        turned[id] += turned[link.parent];
    }
    let mut attempt = |fraction: f64| {
        let headings = pose.headings.iter().zip(&turned).map(|(heading, turn)| heading + turn * fraction);
        let moved = linkage.pose(DVec2::ZERO, headings.collect());
        finder.contacts(&moved).map(|contacts| (moved, contacts))
    };
    let mut fraction = 1.0;
    for _ in 0..HALVINGS {
        match attempt(fraction) {
            Err(ContactError::Crossing(_)) => fraction /= 2.0,
            result => return result,
        }
    }
    attempt(fraction)
}
