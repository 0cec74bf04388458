//! Marks the spots that owe their place in the skeleton to a larger vessel beside them.

use rayon::prelude::*;

use super::graph::{Graph, Spot};
use super::section::Probe;
use crate::space::{Point, spread_directions};

/// Streaks and ringing lie this close to a vessel, and are this many times dimmer.
const GLARE_VOXELS: f64 = 3.5;
const GLARE: f64 = 3.0;

pub fn mark_outshone(probe: &Probe, graph: &mut Graph) {
    let around: Vec<Point> = spread_directions(20).map(|direction| direction * GLARE_VOXELS * graph.voxel_mm).collect();
    let brightest = graph.spots.iter().map(|spot| spot.brightness).fold(0.0, f64::max);
    let glare = |spot: &Spot| {
        around.iter().any(|&offset| probe.grey(spot.position + offset) - probe.background > GLARE * spot.brightness)
    };
    graph.spots.par_iter_mut().for_each(|spot| spot.outshone = GLARE * spot.brightness < brightest && glare(spot));
}

pub fn mark_engulfed(graph: &mut Graph) {
    let spots = graph.locator();
    let wide: Vec<Spot> =
        graph.living().map(|spot| graph.spots[spot]).filter(|spot| spot.depth > 2.5 * graph.voxel_mm).collect();
    for lumen in wide {
        for inside in spots.locate_within_distance(lumen.position.to_array(), (0.95 * lumen.depth).powi(2)) {
            let spot = &mut graph.spots[inside.data];
            spot.engulfed |= spot.depth < 0.7 * lumen.depth;
        }
    }
}

/// Faint vessels and streaks that lie on a sac would hang from it as a tuft, so they are taken off its wall.
/// A sac is a lumen that nothing around it comes near in width.
pub fn clear_sacs(graph: &mut Graph) {
    let spots = graph.locator();
    let within = |centre: &Spot, reach: f64| {
        spots.locate_within_distance(centre.position.to_array(), reach * reach).map(|spot| spot.data)
    };
    let is_sac = |sac: &Spot| {
        let rival = |other: &Spot| {
            other.depth > sac.depth * if other.position.distance(sac.position) < 1.5 * sac.depth { 1.0 } else { 0.7 }
        };
        sac.depth > 3.0 * graph.voxel_mm && !within(sac, 2.5 * sac.depth).any(|other| rival(&graph.spots[other]))
    };
    let sacs = graph.living().map(|spot| &graph.spots[spot]).filter(|spot| is_sac(spot));
    let near = sacs.flat_map(|sac| within(sac, 1.6 * sac.depth + 2.0 * graph.voxel_mm));
    let on_wall: Vec<usize> = near.filter(|&spot| graph.spots[spot].outshone).collect();
    on_wall.into_iter().for_each(|spot| graph.remove(spot, None));
}
