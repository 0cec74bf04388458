//! Scores each node by its shape, and keeps the tubes and the homogeneous blood pools attached to them.

use std::ops::Range;

use super::ScanSummary;
use super::features::Features;
use super::forest::SpanningForest;
use super::params::ShapeParams;
use crate::algorithms::trace::graph::{Graph, SkeletonNode};

/// -1 up to the start of a range, and rising to 1 at its end.
pub fn ramp(value: f64, range: &Range<f64>) -> f64 {
    (2.0 * (value - range.start) / (range.end - range.start) - 1.0).clamp(-1.0, 1.0)
}

/// From -1 to 1: how much a node looks like a vessel of any kind.
pub fn score(summary: &ScanSummary, node: &SkeletonNode, features: &Features, params: &ShapeParams) -> f64 {
    let stands_out = ramp(features.contrast / summary.noise, &params.contrast_sigmas);
    let clear_of_bone = -ramp(
        features.enclosed,
        if features.is_homogeneous { &params.enclosed_if_homogeneous } else { &params.enclosed },
    );
    let tube = (-ramp(features.elongation, &params.elongation))
        .min(-ramp(features.eccentricity, &params.eccentricity))
        .min(-ramp(features.axial_variation, &params.axial_variation))
        .min(stands_out)
        .min(clear_of_bone);
    let blood = features.blood.unwrap_or(node.brightness) / summary.blood;
    let is_flat_lumen = features.axial_variation < params.axial_variation.start
        && node.depth > params.min_flat_depth_voxels * summary.voxel_mm
        && features.eccentricity < params.max_flat_eccentricity
        && stands_out > 0.0
        && blood > params.min_flat_fraction;
    // On an MRA nothing else is as bright as blood, so there even a hollow or streaky sac counts.
    let is_pool = is_flat_lumen
        || (features.is_homogeneous && blood > params.min_pool_fraction)
        || (!summary.may_have_bone && blood > params.min_certain_blood_fraction);
    let score = match (node.inside_parent, is_pool) {
        (true, _) => params.unmeasurable_score,
        (false, true) if features.enclosed > params.encased_fraction => params.encased_score,
        (false, true) => tube.max(params.pool_score),
        (false, false) => tube,
    };
    // The scan's border hides the section of a vessel that runs along it.
    let score = if features.is_at_border { score.max(params.unmeasurable_score) } else { score };
    let is_blood = (is_pool && blood > params.min_certain_blood_fraction)
        || (score > params.confident_score && blood > params.min_pool_fraction);
    let loss = if is_blood { 0.0 } else { params.loop_loss * features.loops.saturating_sub(1) as f64 };
    (score - loss).max(params.net_score.min(score))
}

/// Which nodes to keep, given their scores. `required` ones stay whatever theirs.
pub fn select(graph: &Graph, scores: &[f64], required: &[usize], params: &ShapeParams) -> Vec<bool> {
    let forest = SpanningForest::new(graph, required, |node| graph.nodes[node].strength() * (2.0 + scores[node]));
    keep(graph, &forest, scores, required, params)
}

pub fn keep(
    graph: &Graph,
    forest: &SpanningForest,
    scores: &[f64],
    required: &[usize],
    params: &ShapeParams,
) -> Vec<bool> {
    let mut gains: Vec<f64> = scores.iter().enumerate().map(|(node, score)| score * graph.node_length(node)).collect();
    required.iter().for_each(|&node| gains[node] = f64::INFINITY);
    // A pool is kept if it is attached to a vessel. Its budget is too small to keep anything else, or to stand alone.
    let loss_budget = |node: usize| match scores[node] > params.pool_score {
        true => params.loss_budget_mm + params.loss_budget_radii * graph.nodes[node].depth.max(graph.voxel_mm),
        false => 0.5 * params.min_gain_mm + graph.nodes[node].depth,
    };
    let mut kept = forest.keep(&gains, loss_budget, params.min_gain_mm);
    forest.close_rings(graph, &gains, |node| params.loss_budget_mm + graph.nodes[node].depth, &mut kept);
    kept
}
