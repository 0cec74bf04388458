//! Tells arteries from the other vessels and blood pools of a CT, by following contrast and calibre downstream from a
//! reference artery.

use super::features::Features;
use super::forest::SpanningForest;
use super::params::{ArteryParams, SelectParams};
use super::shape::{self, ramp};
use super::{Reason, ScanSummary};
use crate::algorithms::trace::graph::Graph;
use crate::util::statistics::{greatest, median};

/// The running averages of contrast and radius upstream of a node.
#[derive(Clone, Copy)]
struct Upstream {
    blood: f64,
    radius: f64,
    /// The node lies in a lumen that is much wider than that.
    is_overwide: bool,
}

/// Lowers the scores of the nodes that are not arterial. Returns a node of the main tree, and the reason for each node
/// that is to be left out.
pub fn select(
    summary: &ScanSummary,
    graph: &Graph,
    features: &[Option<Features>],
    scores: &mut [f64],
    aorta: &[usize],
    required: &[usize],
    params: &SelectParams,
) -> (Option<usize>, Vec<Option<Reason>>) {
    let mut reasons = vec![None; graph.nodes.len()];
    let mut lower_score = |scores: &mut [f64], node: usize, score: f64, reason: Reason| {
        if score < scores[node] {
            scores[node] = score;
            reasons[node] = (score < 0.0).then_some(reason);
        }
    };
    let reference = reference_artery(summary, graph, features, scores, aorta, params);
    let start = required.first().copied().or(reference);
    let roots: Vec<usize> = start.into_iter().chain(required.iter().copied()).collect();
    let forest =
        SpanningForest::new(graph, &roots, |node| graph.nodes[node].strength() * (2.0 + scores[node].max(-1.0)));
    let upstream = propagate_from_upstream(summary, graph, &forest, features, required, reference, &params.arteries);
    let mut overwide_mm = vec![0.0; graph.nodes.len()];
    for &node in forest.order.iter().rev() {
        let parent = forest.parents[node];
        if let Some(blood) = features[node].and_then(|found| found.blood) {
            lower_score(
                scores,
                node,
                ramp(blood / upstream[node].blood, &params.arteries.contrast_ratio),
                Reason::Dimmer,
            );
        }
        if upstream[node].is_overwide {
            overwide_mm[node] += graph.node_length(node);
            overwide_mm[parent] += overwide_mm[node];
            if !upstream[parent].is_overwide && overwide_mm[node] > params.arteries.max_sac_mm {
                lower_score(scores, node, f64::MIN, Reason::WiderThanFeeder);
            }
        }
    }

    for &node in aorta.iter().filter(|&&node| !graph.nodes[node].inside_parent) {
        scores[node] = scores[node].max(params.shape.pool_score);
    }
    let kept = shape::keep(graph, &forest, scores, required, &params.shape);
    for &node in &forest.order {
        // A small part that is attached only to a removed part inherits its reason.
        let inherited = reasons[forest.parents[node]].unwrap_or(Reason::Small);
        reasons[node] = (!kept[node]).then(|| reasons[node].unwrap_or(inherited));
    }
    (start.filter(|&node| kept[node]), reasons)
}

/// A node in a wide, confident tube of the aorta or, without one, of the component with the most arterial tube.
fn reference_artery(
    summary: &ScanSummary,
    graph: &Graph,
    features: &[Option<Features>],
    scores: &[f64],
    aorta: &[usize],
    params: &SelectParams,
) -> Option<usize> {
    let merit = |node: usize| {
        let blood = features[node].and_then(|found| found.blood).unwrap_or(graph.nodes[node].brightness);
        (scores[node] - params.shape.pool_score).max(0.0) * graph.nodes[node].depth * summary.arterial_likelihood(blood)
    };
    let total =
        |component: &Vec<usize>| component.iter().map(|&node| merit(node) * graph.node_length(node)).sum::<f64>();
    let best_component = || {
        let kept = shape::select(graph, scores, &[], &params.shape);
        greatest(graph.components_among(|node| kept[node]), total)
    };
    let component = if aorta.is_empty() { best_component()? } else { aorta.to_vec() };
    let sustained = |&node: &usize| {
        let chain = graph.nodes_within(node, params.arteries.averaging_mm, |_, _| false);
        merit(node).min(median(chain.map(merit)).unwrap_or(0.0))
    };
    greatest(component, sustained)
}

/// Carries the blood's contrast and the calibre down the forest. The first tree and each seed start with their own
/// blood, and every other tree with that of the nearest node of the first, since contrast fades with the distance from
/// the heart.
fn propagate_from_upstream(
    summary: &ScanSummary,
    graph: &Graph,
    forest: &SpanningForest,
    features: &[Option<Features>],
    required: &[usize],
    reference: Option<usize>,
    params: &ArteryParams,
) -> Vec<Upstream> {
    let mut upstream = vec![Upstream { blood: summary.blood, radius: 0.0, is_overwide: false }; graph.nodes.len()];
    let is_root = |node: usize| forest.parents[node] == node;
    // From a seed in a branch, the path to the reference artery runs against the flow, so it may widen freely.
    let mut is_against_flow = vec![false; graph.nodes.len()];
    std::iter::successors(reference, |&node| (!is_root(node)).then(|| forest.parents[node]))
        .for_each(|node| is_against_flow[node] = true);
    let first_tree = forest.order.iter().enumerate().take_while(|&(at, &node)| at == 0 || !is_root(node));
    let first_tree = graph.spatial_index_of(first_tree.map(|(_, &node)| node));
    for &node in &forest.order {
        let (parent, here) = (forest.parents[node], &graph.nodes[node]);
        let blood = features[node].and_then(|found| found.blood);
        if is_root(node) || required.contains(&node) {
            let nearest = first_tree.nearest_neighbor(here.position.to_array()).map_or(node, |near| near.data);
            let inherited = if nearest == node || required.contains(&node) {
                blood.unwrap_or(here.brightness)
            } else {
                upstream[nearest].blood
            };
            upstream[node] = Upstream { blood: inherited, radius: here.depth, is_overwide: false };
            continue;
        }
        let (mut next, weight) = (upstream[parent], (graph.distance(node, parent) / params.averaging_mm).min(1.0));
        if let Some(blood) = blood.filter(|&blood| ramp(blood / next.blood, &params.contrast_ratio) > 0.0) {
            next.blood += weight * (blood.min(summary.blood) - next.blood);
        }
        if is_against_flow[node] {
            next.radius = next.radius.max(here.depth);
        }
        next.is_overwide = here.depth > params.min_overwide_mm.max(params.max_widening * next.radius);
        if !next.is_overwide {
            // A geometric average, so that the radius falls quickly from the aorta's to a small branch's.
            next.radius = next.radius.max(graph.voxel_mm);
            next.radius *= (here.depth.max(graph.voxel_mm) / next.radius)
                .powf(weight * params.averaging_mm / params.calibre_averaging_mm);
        }
        upstream[node] = next;
    }
    upstream
}
