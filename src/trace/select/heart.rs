//! Parts the aorta from the heart and the vessels of the lungs, which hold the same blood and touch it.
//!
//! A chamber is a deep lumen that is not round for some way, and lies near lung. With the vessels that lung surrounds
//! it marks one side, and the aorta marks the other. Every other spot goes with the side that it is joined to by the
//! strongest path, which cuts each contact at its waist: a watershed on the graph.

use super::evidence::Evidence;
use super::params::HeartParams;
use super::{Reason, Scene};
use crate::disjoint_sets::DisjointSets;
use crate::statistics::greatest;
use crate::trace::graph::Graph;

/// The aorta, and the reason for each spot that belongs to the heart or the lungs.
pub struct Parted {
    /// Empty where the scan shows no great vessel.
    pub aorta: Vec<usize>,
    /// Where it leaves the heart.
    pub valve: Option<usize>,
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
    let is_shapeless = |spot: usize| depth(spot) > params.min_chamber_depth_mm && !is_round(spot);
    let chambers = graph.pieces_among(is_shapeless).into_iter().filter(|run| {
        let axis: Vec<usize> = run.iter().copied().filter(|&spot| !graph.spots[spot].engulfed).collect();
        graph.extent(&axis) > params.min_chamber_mm && run.iter().any(|&spot| test(spot, &|found| found.is_near_lung))
    });
    // An outflow tract belongs to its chamber, up to where the vessel is round.
    let is_tube = |spot: usize| is_round(spot) && scores[spot] > params.min_tube_score;
    for spot in chambers.flatten() {
        let tract = graph
            .explore(spot, params.max_tract_mm, |_, next| is_tube(next) || depth(next) < params.min_aorta_depth_mm);
        tract.for_each(|spot| marks[spot] = Some(Reason::Chamber));
    }

    let great =
        graph.pieces_among(|spot| depth(spot) > params.min_great_depth_mm && marks[spot] != Some(Reason::Chamber));
    let merit = |piece: &Vec<usize>| {
        let of = |&spot: &usize| match evidence[spot] {
            Some(found) if found.in_air > params.min_lung_share => -params.lung_weight * graph.share(spot),
            Some(found) if depth(spot) > params.min_aorta_depth_mm && is_tube(spot) => {
                scene.likeness(found.blood.unwrap_or(0.0)) * graph.share(spot)
            }
            _ => 0.0,
        };
        piece.iter().map(of).sum::<f64>()
    };
    let mut aorta = greatest(great, merit).filter(|piece| merit(piece) > params.min_aorta_mm).unwrap_or_default();
    aorta.retain(|&spot| marks[spot].is_none());
    let reasons = if aorta.is_empty() { marks } else { watershed(graph, scores, &aorta, &marks) };
    let opens_into_chamber = |spot: &usize| {
        let is_outlet =
            |&other: &usize| reasons[other] == Some(Reason::Chamber) && depth(other) > params.min_aorta_depth_mm;
        graph.links(*spot).iter().any(is_outlet)
    };
    // A chamber that only touches the aorta's side has the aorta running on both ways from there.
    let is_end = |&spot: &usize| {
        let (at, reach) = (graph.spots[spot].position, 2.0 * depth(spot));
        let axis = graph.explore(spot, reach, |_, next| reasons[next].is_some() || graph.spots[next].engulfed);
        let directions: Vec<_> =
            axis.skip(1).map(|other| (graph.spots[other].position - at).normalize_or_zero()).collect();
        directions.iter().sum::<glam::DVec3>().length() > 0.5 * directions.len() as f64
    };
    let valve = greatest(aorta.iter().copied().filter(opens_into_chamber).filter(is_end), |&spot| depth(spot));
    Parted { aorta, valve, reasons }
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
