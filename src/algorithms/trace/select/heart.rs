//! Separates the aorta from the heart and the pulmonary vessels, which have the same contrast and touch it.
//!
//! This is a marker-based watershed on the graph. One set of markers is the aorta. The other is the vessels surrounded
//! by lung, and the chambers: deep lumens near lung that are not round. Every other node joins the side to which it has
//! the strongest path, which cuts each contact at its waist.

use std::f64::consts::PI;

use super::features::Features;
use super::params::HeartParams;
use super::{Reason, ScanSummary};
use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::{greatest, median};

/// The aorta, and the reason for each node that belongs to the heart or the lungs.
pub struct Separation {
    /// Empty where the scan shows no great vessel.
    pub aorta: Vec<usize>,
    pub reasons: Vec<Option<Reason>>,
}

pub fn separate(
    summary: &ScanSummary,
    graph: &Graph,
    features: &[Option<Features>],
    scores: &[f64],
    params: &HeartParams,
) -> Separation {
    let test = |node: usize, test: &dyn Fn(&Features) -> bool| features[node].as_ref().is_some_and(test);
    let depth = |node: usize| graph.nodes[node].depth;
    let mut marks: Vec<Option<Reason>> = vec![None; graph.nodes.len()];
    let in_lung = |node: usize| test(node, &|found| found.in_air > params.min_lung_fraction);
    for run in graph.components_among(in_lung).iter().filter(|run| graph.total_length(run) > params.min_lung_mm) {
        run.iter().for_each(|&node| marks[node] = Some(Reason::InLung));
    }
    let is_round = |node: usize| test(node, &|found| found.elongation < params.max_round_elongation);
    let is_tube = |node: usize| is_round(node) && scores[node] > params.min_tube_score;
    let mut in_heart = vec![false; graph.nodes.len()];
    for node in chambers(graph, features, &is_tube, params) {
        marks[node] = Some(Reason::Chamber);
        // The valve lies somewhere between a chamber and the round vessel that leaves it.
        let is_beyond = |next: usize| is_tube(next) || depth(next) < params.min_aorta_depth_mm;
        graph.nodes_within(node, params.max_tract_mm, |_, next| is_beyond(next)).for_each(|node| in_heart[node] = true);
    }

    let great = graph.components_among(|node| depth(node) > params.min_great_depth_mm && !in_heart[node]);
    let merit = |component: &Vec<usize>| {
        let of = |&node: &usize| match features[node] {
            Some(found) if found.in_air > params.min_lung_fraction => -params.lung_weight * graph.node_length(node),
            Some(found) if depth(node) > params.min_aorta_depth_mm && is_tube(node) => {
                summary.arterial_likelihood(found.blood.unwrap_or(0.0)) * graph.node_length(node)
            }
            _ => 0.0,
        };
        // An atrium is round too, but no longer than it is wide.
        let axis: Vec<usize> = component.iter().copied().filter(|node| of(node) > 0.0).collect();
        let is_long =
            graph.span(&axis) > params.min_aorta_radii * median(axis.iter().map(|&node| depth(node))).unwrap_or(0.0);
        if is_long { component.iter().map(of).sum::<f64>() } else { 0.0 }
    };
    let mut tubes: Vec<(f64, Vec<usize>)> = great.into_iter().map(|component| (merit(&component), component)).collect();
    tubes.retain(|(merit, _)| *merit > params.min_aorta_mm);
    tubes.iter_mut().for_each(|(_, component)| component.retain(|&node| marks[node].is_none()));
    // A stent or a stenosis may split the aorta, so every wide tube outside the lungs is marked as systemic.
    let systemic: Vec<usize> = tubes.iter().flat_map(|(_, component)| component).copied().collect();
    // Without an aorta there is no heart either, and what looked like a chamber is a sac beside an air cell.
    let lungs = || marks.iter().map(|mark| mark.filter(|&mark| mark == Reason::InLung)).collect();
    let reasons = if systemic.is_empty() { lungs() } else { watershed(graph, scores, &systemic, &marks) };
    let aorta = greatest(tubes, |tube| tube.0).map_or(Vec::new(), |tube| tube.1);
    let aorta = aorta.first().map_or(Vec::new(), |&first| {
        let is_beyond = |node: usize| reasons[node].is_some() || depth(node) <= params.min_waist_mm;
        graph.nodes_within(first, f64::MAX, |_, next| is_beyond(next)).collect()
    });
    Separation { aorta, reasons }
}

/// The nodes of the non-tubular lumens near lung that are either deep over some length or a large mesh of centrelines.
/// Trabeculae turn a ventricle's skeleton into a mesh, whereas a dissected or stented aorta has one line.
fn chambers(
    graph: &Graph,
    features: &[Option<Features>],
    is_tube: &dyn Fn(usize) -> bool,
    params: &HeartParams,
) -> Vec<usize> {
    let clusters = |min_depth: f64| {
        let clusters = graph.components_among(|node| graph.nodes[node].depth > min_depth && !is_tube(node));
        clusters.into_iter().filter_map(|mut cluster| {
            cluster.retain(|&node| !graph.nodes[node].inside_parent);
            cluster.iter().any(|&node| features[node].is_some_and(|found| found.is_near_lung)).then_some(cluster)
        })
    };
    let deep =
        clusters(params.min_chamber_depth_mm).filter(|cluster| graph.total_length(cluster) > params.min_chamber_mm);
    let nets = clusters(params.min_great_depth_mm).filter(|cluster| {
        PI * graph.volume_over_pi(cluster) > params.min_net_mm3
            && graph.total_length(cluster) > params.min_net_spans * graph.span(cluster)
    });
    // A net's thinner strands may lead into the aorta, so only the watershed decides on those.
    let net_cores =
        nets.flatten().filter(|&node| graph.degree(node) > 2 && graph.nodes[node].depth < params.min_chamber_depth_mm);
    deep.flatten().chain(net_cores).collect()
}

/// Spreads the marks and the aorta along the strongest links, and never joins the two.
fn watershed(graph: &Graph, scores: &[f64], aorta: &[usize], marks: &[Option<Reason>]) -> Vec<Option<Reason>> {
    let strength = |node: usize| graph.nodes[node].strength() * (2.0 + scores[node]);
    // The side of each set: that of the aorta, or a reason to leave it out.
    let mut sides: Vec<Option<Option<Reason>>> = marks.iter().map(|mark| mark.map(Some)).collect();
    aorta.iter().for_each(|&node| sides[node] = Some(None));
    let mut sets = DisjointSets::new(graph.nodes.len());
    for [a, b] in graph.links_by_strength(strength) {
        let [one, other] = [a, b].map(|node| sides[sets.find(node)]);
        if one.is_none() || other.is_none() {
            sets.join(a, b);
            sides[sets.find(a)] = one.or(other);
        }
    }
    (0..graph.nodes.len()).map(|node| sides[sets.find(node)].flatten()).collect()
}
