//! Plausibility checks on the whole result, which warn when it does not look like the arteries of an angiogram.

use std::f64::consts::PI;

use super::ReviewParams;
use crate::algorithms::segment::{Contrast, ScanKind, Segmentation};
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::tree::Tree;
use crate::space::Mask;

/// Returns a warning for each failed check. `is_whole_scan` is false if a box or a seed chose a part of the scan.
pub fn find(
    graph: &Graph,
    tree: &Tree,
    mask: &Mask,
    segmentation: &Segmentation,
    is_whole_scan: bool,
    params: &ReviewParams,
) -> Vec<String> {
    let nodes: Vec<usize> = graph.active_nodes().collect();
    let round: Vec<usize> =
        graph.active_nodes().filter(|&node| graph.nodes[node].elongation < params.max_round_elongation).collect();
    let round_fraction = graph.total_length(&round) / graph.total_length(&nodes);
    let volume_ratio = mask.count() as f64 * mask.grid().voxel_volume() / (PI * graph.volume_over_pi(&nodes));
    let loops = tree.loops().len();
    let diagonal = 2.0 * mask.grid().centre().distance(mask.grid().origin());
    // Among bone, a tube that never branches may as well be a rib or a wire.
    let never_branches = segmentation.kind != ScanKind::Mra && tree.branches().len() == tree.roots().count();
    let is_spurious = !segmentation.shows_only_vessels
        && ((is_whole_scan && tree.length() < params.min_tree_diagonals * diagonal)
            || (never_branches && round_fraction < params.min_unbranched_round_fraction));
    let alerts = [
        (
            segmentation.ct.is_some_and(|ct| ct.contrast == Contrast::Absent),
            "no artery with contrast was found in this CT, so the map may show bone or calcium and not vessels",
        ),
        (
            is_spurious || round_fraction < params.min_round_fraction || volume_ratio > params.max_volume_ratio,
            "little of what is bright in this scan is shaped like a vessel; it may be no angiogram, so do not rely on the map",
        ),
        (
            loops > params.min_tangle_loops && 1000.0 * loops as f64 > params.max_loops_per_metre * tree.length(),
            "the result is a tangle with more loops than arteries have; it may be noise or tissue, so do not rely on the map",
        ),
    ];
    alerts.into_iter().filter(|(holds, _)| *holds).map(|(_, alert)| alert.into()).collect()
}
