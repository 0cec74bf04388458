//! Tells arteries from the other vessels and pools of a CT, by following the blood outwards from the surest artery.

use super::evidence::Evidence;
use super::forest::Forest;
use super::params::{ArteryParams, SelectParams};
use super::shape::{self, ramp};
use super::{Reason, Scene};
use crate::algorithms::trace::graph::Graph;
use crate::util::statistics::{greatest, median};

/// What flows into a spot.
#[derive(Clone, Copy)]
struct Upstream {
    blood: f64,
    radius: f64,
    /// The spot lies in a lumen that is much wider than that.
    is_overwide: bool,
}

/// Lowers the scores of what is no artery, and gives a spot of the main tree and the reason for each spot that is to be left out.
pub fn select(
    scene: &Scene,
    graph: &Graph,
    evidence: &[Option<Evidence>],
    scores: &mut [f64],
    aorta: &[usize],
    wanted: &[usize],
    params: &SelectParams,
) -> (Option<usize>, Vec<Option<Reason>>) {
    let mut reasons = vec![None; graph.spots.len()];
    let mut object = |scores: &mut [f64], spot: usize, score: f64, reason: Reason| {
        if score < scores[spot] {
            scores[spot] = score;
            reasons[spot] = (score < 0.0).then_some(reason);
        }
    };
    let surest = surest_artery(scene, graph, evidence, scores, aorta, params);
    let start = wanted.first().copied().or(surest);
    let roots: Vec<usize> = start.into_iter().chain(wanted.iter().copied()).collect();
    let forest = Forest::new(graph, &roots, |spot| graph.spots[spot].strength() * (2.0 + scores[spot].max(-1.0)));
    let upstream = follow_blood(scene, graph, &forest, evidence, wanted, surest, &params.arteries);
    let mut overwide_mm = vec![0.0; graph.spots.len()];
    for &spot in forest.order.iter().rev() {
        let parent = forest.parents[spot];
        if let Some(blood) = evidence[spot].and_then(|found| found.blood) {
            object(scores, spot, ramp(blood / upstream[spot].blood, &params.arteries.likeness), Reason::Dimmer);
        }
        if upstream[spot].is_overwide {
            overwide_mm[spot] += graph.share(spot);
            overwide_mm[parent] += overwide_mm[spot];
            if !upstream[parent].is_overwide && overwide_mm[spot] > params.arteries.max_sac_mm {
                object(scores, spot, f64::MIN, Reason::WiderThanFeeder);
            }
        }
    }

    for &spot in aorta.iter().filter(|&&spot| !graph.spots[spot].engulfed) {
        scores[spot] = scores[spot].max(params.shape.pool_score);
    }
    let kept = shape::keep(graph, &forest, scores, wanted, &params.shape);
    for &spot in &forest.order {
        // What hangs on a part that was left out, and is too small to stand alone, goes for the same reason.
        let inherited = reasons[forest.parents[spot]].unwrap_or(Reason::Small);
        reasons[spot] = (!kept[spot]).then(|| reasons[spot].unwrap_or(inherited));
    }
    (start.filter(|&spot| kept[spot]), reasons)
}

/// A spot in a wide, clear tube of the aorta or, without one, of the piece that has most tube with arterial blood.
fn surest_artery(
    scene: &Scene,
    graph: &Graph,
    evidence: &[Option<Evidence>],
    scores: &[f64],
    aorta: &[usize],
    params: &SelectParams,
) -> Option<usize> {
    let merit = |spot: usize| {
        let blood = evidence[spot].and_then(|found| found.blood).unwrap_or(graph.spots[spot].brightness);
        (scores[spot] - params.shape.pool_score).max(0.0) * graph.spots[spot].depth * scene.likeness(blood)
    };
    let total = |piece: &Vec<usize>| piece.iter().map(|&spot| merit(spot) * graph.share(spot)).sum::<f64>();
    let best_piece = || {
        let kept = shape::select(graph, scores, &[], &params.shape);
        greatest(graph.pieces_among(|spot| kept[spot]), total)
    };
    let piece = if aorta.is_empty() { best_piece()? } else { aorta.to_vec() };
    let lasting = |&spot: &usize| {
        let chain = graph.explore(spot, params.arteries.memory_mm, |_, _| false);
        merit(spot).min(median(chain.map(merit)).unwrap_or(0.0))
    };
    greatest(piece, lasting)
}

/// Carries the blood's contrast and the calibre down the forest. The first tree and each seed start with their own blood, and
/// every other tree with that of the nearest spot of the first, since contrast fades with the distance from the heart.
fn follow_blood(
    scene: &Scene,
    graph: &Graph,
    forest: &Forest,
    evidence: &[Option<Evidence>],
    wanted: &[usize],
    surest: Option<usize>,
    params: &ArteryParams,
) -> Vec<Upstream> {
    let mut upstream = vec![Upstream { blood: scene.blood, radius: 0.0, is_overwide: false }; graph.spots.len()];
    let is_root = |spot: usize| forest.parents[spot] == spot;
    // From a seed in a branch, the way to the surest artery leads against the flow, and may widen at will.
    let mut is_against_flow = vec![false; graph.spots.len()];
    std::iter::successors(surest, |&spot| (!is_root(spot)).then(|| forest.parents[spot]))
        .for_each(|spot| is_against_flow[spot] = true);
    let first_tree = forest.order.iter().enumerate().take_while(|&(at, &spot)| at == 0 || !is_root(spot));
    let first_tree = graph.locator_of(first_tree.map(|(_, &spot)| spot));
    for &spot in &forest.order {
        let (parent, here) = (forest.parents[spot], &graph.spots[spot]);
        let blood = evidence[spot].and_then(|found| found.blood);
        if is_root(spot) || wanted.contains(&spot) {
            let nearest = first_tree.nearest_neighbor(here.position.to_array()).map_or(spot, |near| near.data);
            let inherited = if nearest == spot || wanted.contains(&spot) {
                blood.unwrap_or(here.brightness)
            } else {
                upstream[nearest].blood
            };
            upstream[spot] = Upstream { blood: inherited, radius: here.depth, is_overwide: false };
            continue;
        }
        let (mut next, weight) = (upstream[parent], (graph.distance(spot, parent) / params.memory_mm).min(1.0));
        if let Some(blood) = blood.filter(|&blood| ramp(blood / next.blood, &params.likeness) > 0.0) {
            next.blood += weight * (blood.min(scene.blood) - next.blood);
        }
        if is_against_flow[spot] {
            next.radius = next.radius.max(here.depth);
        }
        next.is_overwide = here.depth > params.min_overwide_mm.max(params.max_widening * next.radius);
        if !next.is_overwide {
            // As a ratio, so that a twig soon forgets the aorta.
            next.radius = next.radius.max(graph.voxel_mm);
            next.radius *= (here.depth.max(graph.voxel_mm) / next.radius)
                .powf(weight * params.memory_mm / params.calibre_memory_mm);
        }
        upstream[spot] = next;
    }
    upstream
}
