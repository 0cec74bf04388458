//! Moves each junction to where the branch's own axis meets its parent.
//!
//! Thinning joins a branch at the crotch, where the two lumens part. That is downstream of the junction, and would
//! make every sharp branch look as if it left at a right angle.

use std::collections::HashSet;

use super::graph::{Graph, Spot};
use super::params::JunctionParams;
use crate::algorithms::tree::polyline::along;
use crate::util::statistics::least;

/// `vessels` run from a root or junction to a tip, parents first.
pub fn straighten(graph: &mut Graph, vessels: &[Vec<usize>], params: &JunctionParams) {
    let mut place_of: Vec<Option<(usize, usize)>> = vec![None; graph.spots.len()];
    for (id, vessel) in vessels.iter().enumerate() {
        let moved = place_of[vessel[0]].and_then(|(parent, at)| rejoin(graph, vessel, &vessels[parent], at, params));
        // The spots that were replaced are no longer there to be joined to.
        vessel.iter().enumerate().skip(moved.unwrap_or(1)).for_each(|(at, &spot)| place_of[spot] = Some((id, at)));
    }
}

/// Gives the place in `branch` from which it is unchanged.
fn rejoin(
    graph: &mut Graph,
    branch: &[usize],
    parent: &[usize],
    junction: usize,
    params: &JunctionParams,
) -> Option<usize> {
    let (voxel, radius) = (graph.voxel_mm, graph.spots[branch[0]].radius);
    let branch = &branch[..=(1..branch.len()).find(|&at| graph.degree(branch[at]) != 2)?];
    let reach = params.max_shift.sum(radius, voxel);
    let near: HashSet<usize> = parent
        [junction.saturating_sub(params.max_spots)..(junction + params.max_spots).min(parent.len())]
        .iter()
        .copied()
        .filter(|&spot| graph.degree(spot) > 1)
        .collect();
    let within: Vec<usize> = graph.explore(branch[0], reach, |_, next| !near.contains(&next)).collect();
    let clear = |spot: usize| {
        let gap = |&other: &usize| graph.distance(spot, other) - graph.spots[other].radius;
        within.iter().map(gap).fold(f64::MAX, f64::min) > graph.spots[spot].radius + params.clearance_voxels * voxel
    };
    let first = (1..branch.len() - 1).find(|&at| clear(branch[at]))?;
    let (positions, arc) = (graph.positions(branch), graph.arc(branch));
    let chord = params.chord.longer(graph.spots[branch[first]].radius, voxel);
    if arc[first] > reach || arc[first] + chord > arc[arc.len() - 1] {
        return None;
    }
    let (start, own) = (positions[first], graph.spots[branch[first]]);
    let direction = (along(&positions, &arc, arc[first] + chord) - start).try_normalize()?;
    // A branch bends as it leaves, so a long way round to get its direction exactly is not worth it.
    let likeness = (own.radius / radius).min(1.0);
    let [per_width, free] =
        [params.radians_per_width, params.free_widths].map(|[twig, equal]| twig + (equal - twig) * likeness);
    let cost = |&spot: &usize| {
        let link = start - graph.spots[spot].position;
        let widths = link.length() / (radius + own.radius);
        link.angle_between(direction) + per_width * widths + (widths - free).max(0.0)
    };
    let joint = least(within.iter().copied(), cost)?;
    let from = graph.spots[joint].position;
    branch[1..first].iter().for_each(|&spot| graph.remove(spot, Some(joint)));
    graph.unlink(branch[0], branch[first]);
    let (count, mut last) = ((from.distance(start) / voxel).ceil().max(1.0), joint);
    for step in 1..count as usize {
        let voxel = graph.spots[branch[(step * first) / count as usize]].voxel;
        let next = graph.add(Spot { position: from.lerp(start, step as f64 / count), voxel, shared: true, ..own });
        graph.link(std::mem::replace(&mut last, next), next);
    }
    graph.link(last, branch[first]);
    Some(first)
}
