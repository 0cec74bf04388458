//! Follows a vessel from its tip through a stretch that is below the threshold, step by step along its ridge.

use glam::DVec3;
use rayon::prelude::*;

use super::Bridge;
use super::params::FaintParams;
use crate::algorithms::trace::graph::{Graph, SpatialIndex};
use crate::algorithms::trace::section::SectionSampler;
use crate::space::Point;
use crate::util::statistics::greatest;

/// The voxels that are averaged along the ridge.
const AHEAD: f64 = 4.0;

/// The bridges between components along ridges with a contrast of at least `min_ridge`, shortest first.
pub fn find(sampler: &SectionSampler, graph: &Graph, min_ridge: f64, params: &FaintParams) -> Vec<Bridge> {
    let mut components = graph.connected_sets();
    let nodes = graph.spatial_index();
    let tips: Vec<usize> = graph.active_nodes().filter(|&node| graph.degree(node) == 1).collect();
    let follow = |&tip: &usize| {
        follow(sampler, graph, &nodes, tip, min_ridge, params).map(|(path, end)| Bridge { tip, path, end })
    };
    let mut bridges: Vec<_> = tips.par_iter().filter_map(follow).collect();
    bridges.sort_by_key(|bridge| bridge.path.len());
    bridges.retain(|bridge| components.join(bridge.tip, bridge.end));
    bridges
}

/// The points from a tip to the first other vessel on its ridge, and the node that is reached there.
fn follow(
    sampler: &SectionSampler,
    graph: &Graph,
    nodes: &SpatialIndex,
    tip: usize,
    min_ridge: f64,
    params: &FaintParams,
) -> Option<(Vec<Point>, usize)> {
    let own = graph.chain(tip, graph.links(tip)[0]);
    let arm = graph.arm_at_tip(tip);
    let (mut at, mut heading) = (graph.nodes[tip].position, (-arm.direction).try_normalize()?);
    let (step, mut path) = (params.step_voxels * sampler.volume.grid().spacing().min_element(), Vec::new());
    let mut slack = params.max_slack;
    while (path.len() as f64) * step < params.max_length_mm {
        let (u, v) = heading.any_orthonormal_pair();
        let turns = (0..16).map(|turn| {
            let (sin, cos) = (f64::from(turn) * std::f64::consts::TAU / 16.0).sin_cos();
            (heading + (u * cos + v * sin) * params.turns[turn as usize % 2]).normalize()
        });
        let ceiling = sampler.background + params.max_ridge * min_ridge;
        let direction_score = |&direction: &DVec3| {
            let intensities = ahead(sampler, at, direction, DVec3::ZERO).map(|intensity| intensity.min(ceiling));
            intensities.sum::<f64>() / AHEAD - params.turn_cost * min_ridge * direction.distance(heading)
        };
        let best = greatest(turns.chain([heading]), direction_score)?;
        at += best * step;
        heading = (heading + best).normalize();
        sampler.volume.grid().voxel_at(at)?;
        let near = nodes.nearest_neighbor_iter(at.to_array()).map(|node| node.data).find(|node| !own.contains(node))?;
        let gap = at.distance(graph.nodes[near].position) - graph.nodes[near].radius;
        if gap < graph.voxel_mm {
            return Some((path, near));
        }
        let flank = if gap < params.joining_voxels * graph.voxel_mm {
            sampler.background
        } else {
            flank(sampler, at, best, arm.radius, params)
        };
        let here = [-0.5, 0.5].map(|side| sampler.intensity(at + best * side * step)).iter().sum::<f64>() / 2.0;
        slack = (slack + (here - flank) / min_ridge - 1.0).min(params.max_slack);
        if slack < 0.0 {
            return None;
        }
        path.push(at);
    }
    None
}

/// The intensities of the next few voxels.
fn ahead(sampler: &SectionSampler, from: Point, direction: DVec3, offset: DVec3) -> impl Iterator<Item = f64> {
    let step = direction * sampler.voxel_along(direction).min(sampler.volume.grid().voxel_mm());
    (1..=AHEAD as u32).map(move |count| sampler.intensity(from + offset + step * f64::from(count)))
}

/// The intensity beside the ridge: the second brightest of six samples around it, since one may lie in another vessel.
fn flank(sampler: &SectionSampler, at: Point, direction: DVec3, radius: f64, params: &FaintParams) -> f64 {
    let (u, v) = direction.any_orthonormal_pair();
    let mut sides = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|side: f64| {
        let (sin, cos) = (side * std::f64::consts::TAU / 6.0).sin_cos();
        let outwards = u * cos + v * sin;
        ahead(
            sampler,
            at - direction * sampler.voxel_along(direction),
            direction,
            outwards * (radius + params.flank_voxels * sampler.voxel_along(outwards)),
        )
        .sum::<f64>()
            / AHEAD
    });
    sides.sort_by(f64::total_cmp);
    sides[4]
}
