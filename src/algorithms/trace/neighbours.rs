//! Marks the skeleton nodes that are artefacts of a larger or brighter vessel nearby.

use rayon::prelude::*;

use super::graph::{Graph, SkeletonNode};
use super::params::NeighbourParams;
use super::section::SectionSampler;
use crate::space::{Point, fibonacci_directions};

/// Enough directions that no nearby vessel is missed.
const DIRECTIONS: usize = 20;

pub fn mark_dimmer_than_neighbour(sampler: &SectionSampler, graph: &mut Graph, params: &NeighbourParams) {
    let around: Vec<Point> = fibonacci_directions(DIRECTIONS)
        .map(|direction| direction * params.artefact_distance_voxels * graph.voxel_mm)
        .collect();
    let brightest = graph.nodes.iter().map(|node| node.brightness).fold(0.0, f64::max);
    let has_bright_neighbour = |node: &SkeletonNode| {
        around.iter().any(|&offset| {
            sampler.intensity(node.position + offset) - sampler.background
                > params.min_brightness_ratio * node.brightness
        })
    };
    graph.nodes.par_iter_mut().for_each(|node| {
        node.dimmer_than_neighbour =
            params.min_brightness_ratio * node.brightness < brightest && has_bright_neighbour(node)
    });
}

pub fn mark_inside_parent(graph: &mut Graph, params: &NeighbourParams) {
    let nodes = graph.spatial_index();
    let wide: Vec<SkeletonNode> = graph
        .active_nodes()
        .map(|node| graph.nodes[node])
        .filter(|node| node.depth > params.wide_voxels * graph.voxel_mm)
        .collect();
    for lumen in wide {
        for inside in
            nodes.locate_within_distance(lumen.position.to_array(), (params.inside_fraction * lumen.depth).powi(2))
        {
            let node = &mut graph.nodes[inside.data];
            node.inside_parent |= node.depth < params.narrower_fraction * lumen.depth;
        }
    }
}

/// Removes the faint vessels and streaks on the wall of a sac, which would otherwise become its branches. Here a sac is
/// a lumen that is clearly wider than everything around it.
pub fn detach_from_sacs(graph: &mut Graph, params: &NeighbourParams) {
    let nodes = graph.spatial_index();
    let within = |centre: &SkeletonNode, reach: f64| {
        nodes.locate_within_distance(centre.position.to_array(), reach * reach).map(|node| node.data)
    };
    let is_sac = |sac: &SkeletonNode| {
        let rival = |other: &SkeletonNode| {
            let is_inside = other.position.distance(sac.position) < params.sac_depths * sac.depth;
            other.depth > sac.depth * if is_inside { 1.0 } else { params.narrower_fraction }
        };
        sac.depth > params.min_sac_voxels * graph.voxel_mm
            && !within(sac, params.sac_surroundings_depths * sac.depth).any(|other| rival(&graph.nodes[other]))
    };
    let sacs = graph.active_nodes().map(|node| &graph.nodes[node]).filter(|node| is_sac(node));
    let near = sacs.flat_map(|sac| within(sac, params.sac_wall.sum_mm(sac.depth, graph.voxel_mm)));
    let on_wall: Vec<usize> = near.filter(|&node| graph.nodes[node].dimmer_than_neighbour).collect();
    on_wall.into_iter().for_each(|node| graph.remove(node, None));
}
