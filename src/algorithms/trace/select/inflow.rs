//! Finds where blood enters the main tree of a CT: the open end of its trunk.
//!
//! The trunk's end need not be a tip, since twigs and scraps of bone often lead on from it.

use glam::DVec3;

use super::params::InflowParams;
use crate::algorithms::trace::graph::{Graph, SkeletonNode};
use crate::space::Grid;
use crate::util::statistics::{greatest, quantile};

struct End {
    node: usize,
    merit: f64,
    calibre: f64,
    asymmetry: f64,
}

/// The widest end among `nodes` that lies at the scan's border, or at the nodes of the `heart`.
pub fn find(graph: &Graph, grid: &Grid, nodes: &[usize], heart: &[usize], params: &InflowParams) -> Option<usize> {
    let own = nodes.iter().copied().filter(|&node| !graph.nodes[node].inside_parent);
    let trunk = quantile(own.clone().map(|node| graph.nodes[node].depth), params.trunk_quantile)?;
    let min_depth = (params.trunk_fraction * trunk).min(params.aorta_depth_mm);
    let wide: Vec<usize> = own.filter(|&node| graph.nodes[node].depth > min_depth).collect();
    let (axis, heart) = (graph.spatial_index_of(wide.iter().copied()), graph.spatial_index_of(heart.iter().copied()));
    let lowest = wide.iter().map(|&node| graph.nodes[node].position.z).fold(f64::MAX, f64::min);
    let end = |&node: &usize| {
        let SkeletonNode { position, depth, .. } = graph.nodes[node];
        let reach = params.end_radii * depth;
        let near = axis.locate_within_distance(position.to_array(), reach * reach).map(|near| &graph.nodes[near.data]);
        let (offsets, depths): (Vec<DVec3>, Vec<f64>) = near.map(|near| (near.position - position, near.depth)).unzip();
        // At an end, the axis lies to one side.
        let asymmetry = offsets.iter().sum::<DVec3>().length() / (reach * offsets.len() as f64);
        let is_at_heart = heart.locate_within_distance(position.to_array(), reach * reach).next().is_some();
        let calibre = depths.into_iter().fold(0.0, f64::max);
        let weight = match (is_at_heart, position.z - lowest > params.higher_mm) {
            (true, _) => params.heart_weight,
            (false, true) => params.higher_weight,
            (false, false) => 1.0,
        };
        let merit = calibre * if calibre > params.aorta_depth_mm { weight } else { 1.0 };
        let is_open = is_at_heart || grid.distance_to_border(position) < reach;
        (is_open && asymmetry > params.min_asymmetry).then_some(End { node, merit, calibre, asymmetry })
    };
    let ends: Vec<End> = wide.iter().filter_map(end).collect();
    let best = greatest(&ends, |end| end.merit)?;
    let there = ends.iter().filter(|end| graph.distance(end.node, best.node) < params.end_radii * best.calibre);
    greatest(there, |end| end.asymmetry).map(|end| end.node)
}
