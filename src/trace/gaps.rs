//! Follows a vessel from its tip through a stretch that is below the threshold, step by step along its ridge.
//! Where the ridge ends, so does the search: nothing is joined by a guess.

use glam::DVec3;
use rayon::prelude::*;

use super::arm::Arm;
use super::graph::{Graph, Locator, Spot};
use super::section::Probe;
use crate::space::Point;
use crate::statistics::greatest;

const LONGEST_MM: f64 = 15.0;
const AHEAD: f64 = 4.0;
/// Noise may hide the ridge for this many steps, if it was clear before.
const MOST_CREDIT: f64 = 2.0;

/// Joins the pieces that a ridge of at least `least_ridge` grey values connects.
pub fn bridge(probe: &Probe, graph: &mut Graph, least_ridge: f64) {
    let mut pieces = graph.connections();
    let spots = graph.locator();
    let tips: Vec<usize> = graph.living().filter(|&spot| graph.degree(spot) == 1).collect();
    let follow = |&tip: &usize| follow(probe, graph, &spots, tip, least_ridge).map(|(path, end)| (tip, path, end));
    let mut bridges: Vec<_> = tips.par_iter().filter_map(follow).collect();
    bridges.sort_by_key(|(_, path, _)| path.len());
    for (tip, path, end) in bridges {
        if !pieces.join(tip, end) {
            continue;
        }
        let mut last = tip;
        for position in path {
            let voxel = probe.volume.grid().voxel_at(position).unwrap_or(graph.spots[last].voxel);
            let brightness = (probe.grey(position) - probe.background).max(least_ridge);
            let next = graph.add(Spot { position, voxel, brightness, ..graph.spots[tip] });
            graph.link(std::mem::replace(&mut last, next), next);
        }
        graph.link(last, end);
    }
}

/// The points from a tip to the first other vessel on its ridge, and the spot that is reached there.
fn follow(probe: &Probe, graph: &Graph, spots: &Locator, tip: usize, least_ridge: f64) -> Option<(Vec<Point>, usize)> {
    let own = graph.chain(tip, graph.links(tip)[0]);
    let arm = Arm::of(graph, own.iter().copied());
    let (mut at, mut heading) = (graph.spots[tip].position, (-arm.direction).try_normalize()?);
    let (step, mut path) = (0.8 * probe.volume.grid().spacing().min_element(), Vec::new());
    let mut credit = MOST_CREDIT;
    while (path.len() as f64) * step < LONGEST_MM {
        let (u, v) = heading.any_orthonormal_pair();
        let turns = (0..16).map(|turn| {
            let (sin, cos) = (f64::from(turn) * std::f64::consts::TAU / 16.0).sin_cos();
            (heading + (u * cos + v * sin) * [0.25, 0.55][turn as usize % 2]).normalize()
        });
        // Brightness counts only up to a point, or the search would slide along the end of the bright part.
        let ceiling = probe.background + 4.0 * least_ridge;
        let promise = |&direction: &DVec3| {
            let greys = ahead(probe, at, direction, DVec3::ZERO).map(|grey| grey.min(ceiling));
            greys.sum::<f64>() / AHEAD - 0.5 * least_ridge * direction.distance(heading)
        };
        let best = greatest(turns.chain([heading]), promise)?;
        at += best * step;
        heading = (heading + best).normalize();
        probe.volume.grid().voxel_at(at)?;
        let near = spots.nearest_neighbor_iter(at.to_array()).map(|spot| spot.data).find(|spot| !own.contains(spot))?;
        let gap = at.distance(graph.spots[near].position) - graph.spots[near].radius;
        if gap < graph.voxel_mm {
            return Some((path, near));
        }
        // Beside the vessel that it is about to join, the ridge has a bright flank, so only its own height counts.
        let flank = if gap < 3.0 * graph.voxel_mm { probe.background } else { flank(probe, at, best, arm.radius) };
        let here = [-0.5, 0.5].map(|side| probe.grey(at + best * side * step)).iter().sum::<f64>() / 2.0;
        credit = (credit + (here - flank) / least_ridge - 1.0).min(MOST_CREDIT);
        if credit < 0.0 {
            return None;
        }
        path.push(at);
    }
    None
}

/// The grey values of the next few voxels.
fn ahead(probe: &Probe, from: Point, direction: DVec3, offset: DVec3) -> impl Iterator<Item = f64> {
    let step = direction * probe.voxel_along(direction).min(probe.volume.grid().voxel_mm());
    (1..=AHEAD as u32).map(move |count| probe.grey(from + offset + step * f64::from(count)))
}

/// The second brightest of six sides: a ridge falls off all round, but may pass another vessel.
fn flank(probe: &Probe, at: Point, direction: DVec3, radius: f64) -> f64 {
    let (u, v) = direction.any_orthonormal_pair();
    let mut sides = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|side: f64| {
        let (sin, cos) = (side * std::f64::consts::TAU / 6.0).sin_cos();
        let outwards = u * cos + v * sin;
        ahead(
            probe,
            at - direction * probe.voxel_along(direction),
            direction,
            outwards * (radius + 1.5 * probe.voxel_along(outwards)),
        )
        .sum::<f64>()
            / AHEAD
    });
    sides.sort_by(f64::total_cmp);
    sides[4]
}
