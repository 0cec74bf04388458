//! Moves each bifurcation point to where the branch's own axis meets its parent's.
//!
//! Thinning joins a branch at the carina, where the two lumens separate. That is downstream of the true bifurcation
//! point, and would make every acute branch appear to leave at a right angle.

use std::collections::HashSet;

use super::graph::{Graph, SkeletonNode};
use super::params::JunctionParams;
use crate::algorithms::tree::polyline::along;
use crate::util::statistics::least;

/// `vessels` run from a root or junction to a tip, parents first.
pub fn straighten(graph: &mut Graph, vessels: &[Vec<usize>], params: &JunctionParams) {
    let mut place_of: Vec<Option<(usize, usize)>> = vec![None; graph.nodes.len()];
    for (id, vessel) in vessels.iter().enumerate() {
        let moved = place_of[vessel[0]].and_then(|(parent, at)| rejoin(graph, vessel, &vessels[parent], at, params));
        // The nodes that were replaced are no longer there to be joined to.
        vessel.iter().enumerate().skip(moved.unwrap_or(1)).for_each(|(at, &node)| place_of[node] = Some((id, at)));
    }
}

/// Reattaches a branch to its parent. Returns the index in `branch` from which it is unchanged.
fn rejoin(
    graph: &mut Graph,
    branch: &[usize],
    parent: &[usize],
    junction: usize,
    params: &JunctionParams,
) -> Option<usize> {
    let (voxel, radius) = (graph.voxel_mm, graph.nodes[branch[0]].radius);
    let branch = &branch[..=(1..branch.len()).find(|&at| graph.degree(branch[at]) != 2)?];
    let reach = params.max_shift.sum_mm(radius, voxel);
    let near: HashSet<usize> = parent
        [junction.saturating_sub(params.max_nodes)..(junction + params.max_nodes).min(parent.len())]
        .iter()
        .copied()
        .filter(|&node| graph.degree(node) > 1)
        .collect();
    let within: Vec<usize> = graph.nodes_within(branch[0], reach, |_, next| !near.contains(&next)).collect();
    let clear = |node: usize| {
        let gap = |&other: &usize| graph.distance(node, other) - graph.nodes[other].radius;
        within.iter().map(gap).fold(f64::MAX, f64::min) > graph.nodes[node].radius + params.clearance_voxels * voxel
    };
    let first = (1..branch.len() - 1).find(|&at| clear(branch[at]))?;
    let (positions, arc) = (graph.positions(branch), graph.arc(branch));
    let chord = params.chord.max_mm(graph.nodes[branch[first]].radius, voxel);
    if arc[first] > reach || arc[first] + chord > arc[arc.len() - 1] {
        return None;
    }
    let (start, own) = (positions[first], graph.nodes[branch[first]]);
    let direction = (along(&positions, &arc, arc[first] + chord) - start).try_normalize()?;
    // A branch bends as it leaves, so the cost trades the match in direction against the length of the new link.
    let radius_ratio = (own.radius / radius).min(1.0);
    let [per_width, free] =
        [params.radians_per_width, params.free_widths].map(|[twig, equal]| twig + (equal - twig) * radius_ratio);
    let cost = |&node: &usize| {
        let link = start - graph.nodes[node].position;
        let widths = link.length() / (radius + own.radius);
        link.angle_between(direction) + per_width * widths + (widths - free).max(0.0)
    };
    let new_junction = least(within.iter().copied(), cost)?;
    let from = graph.nodes[new_junction].position;
    branch[1..first].iter().for_each(|&node| graph.remove(node, Some(new_junction)));
    graph.unlink(branch[0], branch[first]);
    let (count, mut last) = ((from.distance(start) / voxel).ceil().max(1.0), new_junction);
    for step in 1..count as usize {
        let voxel = graph.nodes[branch[(step * first) / count as usize]].voxel;
        let next =
            graph.add(SkeletonNode { position: from.lerp(start, step as f64 / count), voxel, shared: true, ..own });
        graph.link(std::mem::replace(&mut last, next), next);
    }
    graph.link(last, branch[first]);
    Some(first)
}
