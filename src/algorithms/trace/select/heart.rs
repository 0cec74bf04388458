//! Parts the aorta from the heart and the vessels of the lungs, which hold the same blood and touch it.
//!
//! A chamber is a deep lumen that is not round for some way, and lies near lung. With the vessels that lung surrounds
//! it marks one side, and the aorta marks the other. Every other spot goes with the side that it is joined to by the
//! strongest path, which cuts each contact at its waist: a watershed on the graph.

use std::f64::consts::PI;

use super::evidence::Evidence;
use super::params::HeartParams;
use super::{Reason, Scene};
use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::{greatest, median};

/// The aorta, and the reason for each spot that belongs to the heart or the lungs.
pub struct Parted {
    /// Empty where the scan shows no great vessel.
    pub aorta: Vec<usize>,
    pub reasons: Vec<Option<Reason>>,
}

pub fn part(
    scene: &Scene,
    graph: &Graph,
    evidence: &[Option<Evidence>],
    scores: &[f64],
    params: &HeartParams,
) -> Parted {
    let test = |spot: usize, test: &dyn Fn(&Evidence) -> bool| evidence[spot].as_ref().is_some_and(test);
    let depth = |spot: usize| graph.spots[spot].depth;
    let mut marks: Vec<Option<Reason>> = vec![None; graph.spots.len()];
    let in_lung = |spot: usize| test(spot, &|found| found.in_air > params.min_lung_share);
    for run in graph.pieces_among(in_lung).iter().filter(|run| graph.extent(run) > params.min_lung_mm) {
        run.iter().for_each(|&spot| marks[spot] = Some(Reason::InLung));
    }
    let is_round = |spot: usize| test(spot, &|found| found.elongation < params.max_round_elongation);
    let is_tube = |spot: usize| is_round(spot) && scores[spot] > params.min_tube_score;
    let mut in_heart = vec![false; graph.spots.len()];
    for spot in chambers(graph, evidence, &is_tube, params) {
        marks[spot] = Some(Reason::Chamber);
        // The valve lies somewhere between a chamber and the round vessel that leaves it.
        let is_beyond = |next: usize| is_tube(next) || depth(next) < params.min_aorta_depth_mm;
        graph.explore(spot, params.max_tract_mm, |_, next| is_beyond(next)).for_each(|spot| in_heart[spot] = true);
    }

    let great = graph.pieces_among(|spot| depth(spot) > params.min_great_depth_mm && !in_heart[spot]);
    let merit = |piece: &Vec<usize>| {
        let of = |&spot: &usize| match evidence[spot] {
            Some(found) if found.in_air > params.min_lung_share => -params.lung_weight * graph.share(spot),
            Some(found) if depth(spot) > params.min_aorta_depth_mm && is_tube(spot) => {
                scene.likeness(found.blood.unwrap_or(0.0)) * graph.share(spot)
            }
            _ => 0.0,
        };
        // An atrium is round too, but no longer than it is wide.
        let axis: Vec<usize> = piece.iter().copied().filter(|spot| of(spot) > 0.0).collect();
        let is_long =
            graph.span(&axis) > params.min_aorta_radii * median(axis.iter().map(|&spot| depth(spot))).unwrap_or(0.0);
        if is_long { piece.iter().map(of).sum::<f64>() } else { 0.0 }
    };
    let mut tubes: Vec<(f64, Vec<usize>)> = great.into_iter().map(|piece| (merit(&piece), piece)).collect();
    tubes.retain(|(merit, _)| *merit > params.min_aorta_mm);
    tubes.iter_mut().for_each(|(_, piece)| piece.retain(|&spot| marks[spot].is_none()));
    // A stent or a stenosis may part the aorta, so no wide tube outside the lungs goes with the heart.
    let systemic: Vec<usize> = tubes.iter().flat_map(|(_, piece)| piece).copied().collect();
    // Without an aorta there is no heart either, and what looked like a chamber is a sac beside an air cell.
    let lungs = || marks.iter().map(|mark| mark.filter(|&mark| mark == Reason::InLung)).collect();
    let reasons = if systemic.is_empty() { lungs() } else { watershed(graph, scores, &systemic, &marks) };
    let aorta = greatest(tubes, |tube| tube.0).map_or(Vec::new(), |tube| tube.1);
    let aorta = aorta.first().map_or(Vec::new(), |&first| {
        let is_beyond = |spot: usize| reasons[spot].is_some() || depth(spot) <= params.min_waist_mm;
        graph.explore(first, f64::MAX, |_, next| is_beyond(next)).collect()
    });
    Parted { aorta, reasons }
}

/// The spots of the lumens near lung that are no tubes, and are either deep for some way or a large net. Trabeculae
/// make a net of a ventricle, whereas a dissected or stented aorta has one line.
fn chambers(
    graph: &Graph,
    evidence: &[Option<Evidence>],
    is_tube: &dyn Fn(usize) -> bool,
    params: &HeartParams,
) -> Vec<usize> {
    let clusters = |min_depth: f64| {
        let clusters = graph.pieces_among(|spot| graph.spots[spot].depth > min_depth && !is_tube(spot));
        clusters.into_iter().filter_map(|mut cluster| {
            cluster.retain(|&spot| !graph.spots[spot].engulfed);
            cluster.iter().any(|&spot| evidence[spot].is_some_and(|found| found.is_near_lung)).then_some(cluster)
        })
    };
    let deep = clusters(params.min_chamber_depth_mm).filter(|cluster| graph.extent(cluster) > params.min_chamber_mm);
    let nets = clusters(params.min_great_depth_mm).filter(|cluster| {
        PI * graph.volume(cluster) > params.min_net_mm3
            && graph.extent(cluster) > params.min_net_spans * graph.span(cluster)
    });
    // A net's thinner strands may lead into the aorta, so only the watershed decides on those.
    let net_cores =
        nets.flatten().filter(|&spot| graph.degree(spot) > 2 && graph.spots[spot].depth < params.min_chamber_depth_mm);
    deep.flatten().chain(net_cores).collect()
}

/// Spreads the marks and the aorta along the strongest links, and never joins the two.
fn watershed(graph: &Graph, scores: &[f64], aorta: &[usize], marks: &[Option<Reason>]) -> Vec<Option<Reason>> {
    let strength = |spot: usize| graph.spots[spot].strength() * (2.0 + scores[spot]);
    let mut links: Vec<_> = graph.all_links().map(|[a, b]| (strength(a).min(strength(b)), a, b)).collect();
    links.sort_by(|one, other| other.0.total_cmp(&one.0));
    // The side of each set: that of the aorta, or a reason to leave it out.
    let mut sides: Vec<Option<Option<Reason>>> = marks.iter().map(|mark| mark.map(Some)).collect();
    aorta.iter().for_each(|&spot| sides[spot] = Some(None));
    let mut sets = DisjointSets::new(graph.spots.len());
    for (_, a, b) in links {
        let [one, other] = [a, b].map(|spot| sides[sets.find(spot)]);
        if one.is_none() || other.is_none() {
            sets.join(a, b);
            sides[sets.find(a)] = one.or(other);
        }
    }
    (0..graph.spots.len()).map(|spot| sides[sets.find(spot)].flatten()).collect()
}
