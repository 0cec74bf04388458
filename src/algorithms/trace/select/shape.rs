//! Keeps what is shaped like a vessel, or is an even pool of blood on one.

use std::ops::Range;

use super::Scene;
use super::evidence::Evidence;
use super::forest::Forest;
use super::params::ShapeParams;
use crate::algorithms::trace::graph::{Graph, Spot};

/// -1 up to the start of a range, and rising to 1 at its end.
pub fn ramp(value: f64, range: &Range<f64>) -> f64 {
    (2.0 * (value - range.start) / (range.end - range.start) - 1.0).clamp(-1.0, 1.0)
}

/// From -1 to 1: how much a spot looks like a vessel of any kind.
pub fn score(scene: &Scene, spot: &Spot, evidence: &Evidence, params: &ShapeParams) -> f64 {
    let stands_out = ramp(evidence.contrast / scene.noise, &params.contrast_deviations);
    let clear_of_bone =
        -ramp(evidence.enclosed, if evidence.is_even { &params.enclosed_if_even } else { &params.enclosed });
    let tube = (-ramp(evidence.elongation, &params.elongation))
        .min(-ramp(evidence.eccentricity, &params.eccentricity))
        .min(-ramp(evidence.unsteadiness, &params.unsteadiness))
        .min(stands_out)
        .min(clear_of_bone);
    let blood = evidence.blood.unwrap_or(spot.brightness) / scene.blood;
    let is_flat_lumen = evidence.unsteadiness < params.unsteadiness.start
        && spot.depth > params.min_flat_depth_voxels * scene.voxel_mm
        && evidence.eccentricity < params.max_flat_eccentricity
        && stands_out > 0.0
        && blood > params.min_flat_share;
    // On an MRA nothing else is as bright as blood, so there even a hollow or streaky sac counts.
    let is_pool = is_flat_lumen
        || (evidence.is_even && blood > params.min_pool_share)
        || (!scene.may_have_bone && blood > params.min_sure_share);
    let score = match (spot.engulfed, is_pool) {
        (true, _) => params.unseen_score,
        (false, true) if evidence.enclosed > params.sealed => params.sealed_score,
        (false, true) => tube.max(params.pool_score),
        (false, false) => tube,
    };
    // The scan's border hides the section of a vessel that runs along it.
    let score = if evidence.is_at_border { score.max(params.unseen_score) } else { score };
    let is_blood =
        (is_pool && blood > params.min_sure_share) || (score > params.clear_score && blood > params.min_pool_share);
    let loss = if is_blood { 0.0 } else { params.loop_loss * evidence.loops.saturating_sub(1) as f64 };
    (score - loss).max(params.net_score.min(score))
}

/// Which spots to keep, given their scores. `wanted` ones stay whatever theirs.
pub fn select(graph: &Graph, scores: &[f64], wanted: &[usize], params: &ShapeParams) -> Vec<bool> {
    let forest = Forest::new(graph, wanted, |spot| graph.spots[spot].strength() * (2.0 + scores[spot]));
    keep(graph, &forest, scores, wanted, params)
}

pub fn keep(graph: &Graph, forest: &Forest, scores: &[f64], wanted: &[usize], params: &ShapeParams) -> Vec<bool> {
    let mut gains: Vec<f64> = scores.iter().enumerate().map(|(spot, score)| score * graph.share(spot)).collect();
    wanted.iter().for_each(|&spot| gains[spot] = f64::INFINITY);
    // A pool stays on a vessel, but pays for next to nothing, and is no piece of its own.
    let credit = |spot: usize| match scores[spot] > params.pool_score {
        true => params.credit_mm + params.credit_radii * graph.spots[spot].depth.max(graph.voxel_mm),
        false => 0.5 * params.min_gain_mm + graph.spots[spot].depth,
    };
    let mut kept = forest.keep(&gains, credit, params.min_gain_mm);
    forest.close_rings(graph, &gains, |spot| params.credit_mm + graph.spots[spot].depth, &mut kept);
    kept
}
