//! Marks the spots that owe their place in the skeleton to a larger vessel beside them.

use rayon::prelude::*;

use super::graph::{Graph, Spot};
use super::params::NeighbourParams;
use super::section::Probe;
use crate::space::{Point, spread_directions};

/// No vessel fits between so many directions.
const DIRECTIONS: usize = 20;

pub fn mark_outshone(probe: &Probe, graph: &mut Graph, params: &NeighbourParams) {
    let around: Vec<Point> =
        spread_directions(DIRECTIONS).map(|direction| direction * params.glare_voxels * graph.voxel_mm).collect();
    let brightest = graph.spots.iter().map(|spot| spot.brightness).fold(0.0, f64::max);
    let glare = |spot: &Spot| {
        around
            .iter()
            .any(|&offset| probe.grey(spot.position + offset) - probe.background > params.glare_ratio * spot.brightness)
    };
    graph
        .spots
        .par_iter_mut()
        .for_each(|spot| spot.outshone = params.glare_ratio * spot.brightness < brightest && glare(spot));
}

pub fn mark_engulfed(graph: &mut Graph, params: &NeighbourParams) {
    let spots = graph.locator();
    let wide: Vec<Spot> = graph
        .living()
        .map(|spot| graph.spots[spot])
        .filter(|spot| spot.depth > params.wide_voxels * graph.voxel_mm)
        .collect();
    for lumen in wide {
        for inside in
            spots.locate_within_distance(lumen.position.to_array(), (params.inside_share * lumen.depth).powi(2))
        {
            let spot = &mut graph.spots[inside.data];
            spot.engulfed |= spot.depth < params.narrower_share * lumen.depth;
        }
    }
}

/// Faint vessels and streaks that lie on a sac would hang from it as a tuft, so they are taken off its wall.
/// A sac is a lumen that nothing around it comes near in width.
pub fn clear_sacs(graph: &mut Graph, params: &NeighbourParams) {
    let spots = graph.locator();
    let within = |centre: &Spot, reach: f64| {
        spots.locate_within_distance(centre.position.to_array(), reach * reach).map(|spot| spot.data)
    };
    let is_sac = |sac: &Spot| {
        let rival = |other: &Spot| {
            let is_inside = other.position.distance(sac.position) < params.sac_depths * sac.depth;
            other.depth > sac.depth * if is_inside { 1.0 } else { params.narrower_share }
        };
        sac.depth > params.min_sac_voxels * graph.voxel_mm
            && !within(sac, params.sac_surroundings_depths * sac.depth).any(|other| rival(&graph.spots[other]))
    };
    let sacs = graph.living().map(|spot| &graph.spots[spot]).filter(|spot| is_sac(spot));
    let near = sacs.flat_map(|sac| within(sac, params.sac_wall.sum(sac.depth, graph.voxel_mm)));
    let on_wall: Vec<usize> = near.filter(|&spot| graph.spots[spot].outshone).collect();
    on_wall.into_iter().for_each(|spot| graph.remove(spot, None));
}
