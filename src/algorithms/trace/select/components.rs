//! Decides which of the connected components are kept.

use super::params::ComponentParams;
use super::{Reason, Selection};
use crate::algorithms::segment::SegmentParams;
use crate::algorithms::trace::TraceError;
use crate::algorithms::trace::graph::{Graph, SkeletonNode};
use crate::space::Point;
use crate::util::statistics::{greatest, least, median, quantile};

/// The node in whose lumen each seed lies.
pub fn seed_nodes(graph: &Graph, seeds: &[Point]) -> Result<Vec<usize>, TraceError> {
    let node_at = |&seed: &Point| {
        let outside = |&node: &usize| seed.distance(graph.nodes[node].position) - 2.0 * graph.nodes[node].radius;
        least(graph.active_nodes(), outside)
            .filter(|node| outside(node) < 2.0 * graph.voxel_mm)
            .ok_or(TraceError::SeedOffVessel(seed))
    };
    seeds.iter().map(node_at).collect()
}

/// The reason for each node that is to be left out.
pub fn select(
    selection: &Selection,
    graph: &Graph,
    options: &SegmentParams,
) -> Result<Vec<Option<Reason>>, TraceError> {
    let (params, components) = (&selection.params.components, graph.components());
    let chosen = selection.main.and_then(|node| components.iter().find(|component| component.contains(&node)));
    let main = chosen
        .or_else(|| greatest(&components, |component| graph.volume_over_pi(component)))
        .map_or(&[][..], |component| component);
    let min_volume = params.min_volume_fraction * graph.volume_over_pi(main);
    let is_uncertain = |component: &[usize]| {
        let gain: f64 = component.iter().map(|&node| selection.scores[node].max(-1.0) * graph.node_length(node)).sum();
        let is_poor = gain < params.min_score * graph.total_length(component)
            && selection.confident_length(graph, component) < params.certain_length_mm;
        component != main && (graph.volume_over_pi(component) < min_volume || is_poor)
    };
    let is_coiled = |component: &[usize]| {
        let radius = median(component.iter().map(|&node| graph.nodes[node].radius)).unwrap_or(0.0);
        graph.volume_over_pi(component) < params.max_bowel_fraction * graph.volume_over_pi(main)
            && radius > params.min_bowel_radius_mm
            && graph.total_length(component) > params.min_bowel_spans * graph.span(component)
    };
    let uses_scores = options.seeds.is_empty() && !selection.summary.shows_only_vessels;
    let mut reasons = vec![None; graph.nodes.len()];
    for (component, debris) in components.iter().zip(debris(graph, &components, options, selection.has_noise, params)?)
    {
        // On a CT, what is brighter than blood was never a candidate.
        let debris = debris.filter(|&reason| reason != Reason::Brighter || !selection.summary.is_ct);
        let reason = debris.or_else(|| (uses_scores && is_uncertain(component)).then_some(Reason::Small));
        let reason = reason.or_else(|| (uses_scores && is_coiled(component)).then_some(Reason::Coiled));
        if !selection.required.iter().any(|node| component.contains(node)) {
            component.iter().for_each(|&node| reasons[node] = reason);
        }
    }
    Ok(reasons)
}

/// The selection for the method of Houry et al., which keeps every component that is not debris.
pub fn drop_debris(
    graph: &mut Graph,
    options: &SegmentParams,
    noise: f64,
    params: &ComponentParams,
) -> Result<(), TraceError> {
    let components = graph.components();
    let debris = debris(graph, &components, options, noise != 0.0, params)?;
    let unwanted = components.into_iter().zip(debris).filter(|(_, debris)| debris.is_some());
    unwanted.flat_map(|(component, _)| component).for_each(|node| graph.remove(node, None));
    Ok(())
}

/// With seeds, all components but theirs are debris; without, those that are not long and round enough to be vessels.
fn debris(
    graph: &Graph,
    components: &[Vec<usize>],
    options: &SegmentParams,
    has_noise: bool,
    params: &ComponentParams,
) -> Result<Vec<Option<Reason>>, TraceError> {
    let seeds = seed_nodes(graph, &options.seeds)?;
    let main = greatest(components, |component| graph.volume_over_pi(component)).into_iter().flatten();
    let metal =
        params.metal_brightness * quantile(main.map(|&node| graph.nodes[node].brightness), 0.85).unwrap_or(f64::MAX);
    let judge = |component: &Vec<usize>| {
        let typical = |value: fn(&SkeletonNode) -> f64| {
            median(component.iter().map(|&node| value(&graph.nodes[node]))).unwrap_or(0.0)
        };
        let (radius, length) = (typical(|node| node.radius), graph.total_length(component));
        let shortest = params.min_length_mm.max(params.min_length_voxels * graph.voxel_mm);
        if !seeds.is_empty() {
            (!seeds.iter().any(|seed| component.contains(seed))).then_some(Reason::NotSeeded)
        } else if options.mask.is_some() {
            (length <= params.min_masked_voxels * graph.voxel_mm).then_some(Reason::Small)
        } else if length <= shortest.max(params.min_length_radii * radius) {
            Some(Reason::Small)
        } else if typical(|node| node.elongation) >= params.max_elongation && length <= params.plate_radii * radius {
            Some(Reason::Shapeless)
        } else {
            (has_noise && typical(|node| node.brightness) >= metal).then_some(Reason::Brighter)
        }
    };
    Ok(components.iter().map(judge).collect())
}
