//! The default method: from the fan, ease in the patient's angles while the vessels push each other aside.
//!
//! Each step is one of damped Gauss-Newton on the joints. A step that would make two links cross is shortened,
//! so the pose is a valid map throughout.

use glam::DVec2;

use super::chain::Chain;
use super::contacts::{Contact, Refusal, Scout};
use super::forces::{self, BENDS};
use super::linkage::{Linkage, Pose};
use super::springs::Field;
use super::{View, fan, goals, sides};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

/// Trees beyond any anatomy, of more than `LARGE_TREE_LINKS`, get fewer steps.
const STEPS: u32 = 60;
const LARGE_TREE_STEPS: u32 = 36;
const LARGE_TREE_LINKS: usize = 12_000;
const EFFORT_PER_LINK_AND_STEP: usize = 10;
const HALVINGS: usize = 8;
/// Once the bends are in, their sides are chosen anew at this interval, until the pose is left to settle.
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
    let mut scout = Scout::new(&linkage, forces::COMFORT_MM / 2.0, steps as usize * EFFORT_PER_LINK_AND_STEP);
    let Ok(mut contacts) = scout.contacts(&pose) else { return Ok(pose.headings) };
    let mut goals = goals::goals(full, chain, view);
    let mut next_choice = BENDS.start;
    for step in 1..=steps {
        progress.check()?;
        // Steps in a crowd cost more, so there the schedule follows the effort.
        let time = (f64::from(step) / f64::from(steps)).max(scout.share_spent());
        if (next_choice..LAST_CHOICE).contains(&time) {
            sides::choose(&chain.tree, &linkage, &pose, &contacts, &mut goals);
            next_choice = (time + CHOICE_INTERVAL).max(BENDS.end);
        }
        let motion = forces::springs(&linkage, &pose, &goals, &contacts, view, time).balance(&linkage, &pose);
        if !motion.joints.iter().all(|turn| turn.is_finite()) {
            break;
        }
        match advance(&linkage, &pose, &motion, &mut scout) {
            Ok(reached) => (pose, contacts) = reached,
            Err(Refusal::Crossing(_)) => {}
            Err(Refusal::OutOfEffort) => break,
        }
    }
    Ok(pose.headings)
}

/// Makes as much of a motion as is possible without a crossing.
fn advance(linkage: &Linkage, pose: &Pose, motion: &Field, scout: &mut Scout) -> Result<(Pose, Vec<Contact>), Refusal> {
    let mut turned = motion.joints.clone();
    for (id, link) in linkage.links.iter().enumerate().skip(1) {
        turned[id] += turned[link.parent];
    }
    let mut attempt = |share: f64| {
        let headings = pose.headings.iter().zip(&turned).map(|(heading, turn)| heading + turn * share);
        let moved = linkage.pose(DVec2::ZERO, headings.collect());
        scout.contacts(&moved).map(|contacts| (moved, contacts))
    };
    let mut share = 1.0;
    for _ in 0..HALVINGS {
        match attempt(share) {
            Err(Refusal::Crossing(_)) => share /= 2.0,
            result => return result,
        }
    }
    attempt(share)
}
