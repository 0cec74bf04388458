//! Judges a result as a whole: is this what the arteries of an angiogram look like?

use std::f64::consts::PI;

use super::ReviewParams;
use crate::algorithms::segment::{Contrast, ScanKind, Segmentation};
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::tree::Tree;
use crate::space::Mask;

/// `is_whole_scan` unless a box or a seed chose a part of it.
pub fn find(
    graph: &Graph,
    tree: &Tree,
    mask: &Mask,
    found: &Segmentation,
    is_whole_scan: bool,
    params: &ReviewParams,
) -> Vec<String> {
    let spots: Vec<usize> = graph.living().collect();
    let round: Vec<usize> =
        graph.living().filter(|&spot| graph.spots[spot].elongation < params.max_round_elongation).collect();
    let round_share = graph.extent(&round) / graph.extent(&spots);
    let volume_ratio = mask.count() as f64 * mask.grid().voxel_volume() / (PI * graph.volume(&spots));
    let loops = tree.loops().len();
    let diagonal = 2.0 * mask.grid().centre().distance(mask.grid().origin());
    // Among bone, a tube that never branches may as well be a rib or a wire.
    let never_branches = found.kind != ScanKind::Mra && tree.branches().len() == tree.roots().count();
    let is_chance_find = !found.shows_only_vessels
        && ((is_whole_scan && tree.length() < params.min_tree_diagonals * diagonal)
            || (never_branches && round_share < params.min_unbranched_round_share));
    let doubts = [
        (
            found.ct.is_some_and(|ct| ct.contrast == Contrast::Absent),
            "no artery with contrast was found in this CT, so the map may show bone or calcium and not vessels",
        ),
        (
            is_chance_find || round_share < params.min_round_share || volume_ratio > params.max_volume_ratio,
            "little of what is bright in this scan is shaped like a vessel; it may be no angiogram, so do not rely on the map",
        ),
        (
            loops > params.min_tangle_loops && 1000.0 * loops as f64 > params.max_loops_per_metre * tree.length(),
            "the result is a tangle with more loops than arteries have; it may be noise or tissue, so do not rely on the map",
        ),
    ];
    doubts.into_iter().filter(|(holds, _)| *holds).map(|(_, doubt)| doubt.into()).collect()
}
