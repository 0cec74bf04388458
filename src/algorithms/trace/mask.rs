//! Builds the final lumen mask of the vessels that were kept.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::graph::Graph;
use super::params::MaskParams;
use crate::algorithms::segment::{Components, Segmentation, neighbours};
use crate::space::{Bounds, Mask, Point, Volume, Voxel};

/// Lumen voxels that were not candidates, each with the intensity of its wall.
pub type AddedVoxels = BTreeMap<Voxel, f32>;

/// The lumen around the remaining centrelines, without the voxels that belong to the `removed` nodes.
pub fn lumen(
    graph: &Graph,
    segmentation: &Segmentation,
    removed: &[usize],
    added: &AddedVoxels,
    params: &MaskParams,
) -> Mask {
    let lumen = &segmentation.lumen;
    let centreline: Vec<_> = graph.active_nodes().map(|node| graph.nodes[node].voxel).collect();
    let pruned = (0..graph.nodes.len()).filter(|&node| graph.is_pruned(node) && graph.surviving_node(node).is_some());
    let deep = pruned.map(|node| &graph.nodes[node]).filter(|node| node.depth > params.deep_voxels * graph.voxel_mm);
    let kept: Vec<_> = centreline.iter().copied().chain(deep.map(|node| node.voxel)).collect();
    let removed: Vec<_> = removed.iter().map(|&node| graph.nodes[node].voxel).collect();
    let is_removed = lumen.owned_by(&removed, &kept, &segmentation.thinned);
    let mut mask = lumen.set.select(|index| lumen.depths[index] > 0.0 && !is_removed[index]);
    // A removed branch starts on its parent's axis. Restoring the inscribed spheres keeps it from notching the parent.
    let is_deep = |&node: &usize| {
        graph.nodes[node].depth > params.deep_voxels * graph.voxel_mm && graph.surviving_node(node).is_some()
    };
    let mut last = Point::INFINITY;
    for node in (0..graph.nodes.len()).filter(|_| !removed.is_empty()).filter(is_deep).map(|node| &graph.nodes[node]) {
        if node.position.distance(last) > params.ball_spacing_radii * node.depth {
            let ball = lumen.set.grid().voxels_within(node.position, node.depth + graph.voxel_mm);
            ball.filter(|&voxel| lumen.set.index_of(voxel).is_some_and(|index| lumen.depths[index] > 0.0))
                .for_each(|voxel| mask.insert(voxel));
            last = node.position;
        }
    }
    // A thin branch is dimmer than the wall of its parent, and would not be joined to it without these.
    centreline.iter().chain(added.keys()).for_each(|&voxel| mask.insert(voxel));
    let parts = Components::of(&mask);
    let mut wanted = vec![false; parts.sizes.len()];
    centreline.iter().filter_map(|&voxel| parts.component_at(voxel)).for_each(|part| wanted[part] = true);
    parts.flip(&mut mask, |part| !wanted[part]);
    mask
}

/// The voxels round some nodes that were left out, as far as their lumen reaches.
pub fn around(graph: &Graph, segmentation: &Segmentation, nodes: &[usize]) -> Mask {
    let voxels = |nodes: &mut dyn Iterator<Item = usize>| nodes.map(|node| graph.nodes[node].voxel).collect::<Vec<_>>();
    let mut is_own = vec![false; graph.nodes.len()];
    nodes.iter().for_each(|&node| is_own[node] = true);
    let others = voxels(&mut (0..graph.nodes.len()).filter(|&node| !is_own[node] && !graph.is_pruned(node)));
    let owned = segmentation.lumen.owned_by(&voxels(&mut nodes.iter().copied()), &others, &segmentation.thinned);
    segmentation.lumen.set.select(|index| owned[index]).dilated()
}

/// Grows the mask by one voxel, up to the wall. The candidates of a CT stop short of it, to avoid adjacent structures.
pub fn grow_to_wall(
    volume: &Volume,
    segmentation: &Segmentation,
    hyperdense: f32,
    bounds: Option<Bounds>,
    mask: &mut Mask,
) -> AddedVoxels {
    let rim: Vec<Voxel> = mask.dilated().voxels().filter(|&voxel| !mask.contains(voxel)).collect();
    let wall_of = |&voxel: &Voxel| {
        let wall =
            neighbours(mask, voxel).filter_map(|inside| segmentation.lumen.wall_level(inside)).reduce(f32::max)?;
        let in_box = bounds.is_none_or(|bounds| bounds.contains(volume.grid().to_patient(voxel)));
        (in_box && (wall..hyperdense).contains(&volume.intensity(voxel))).then_some((voxel, wall))
    };
    let walls: Vec<(Voxel, f32)> = rim.par_iter().filter_map(wall_of).collect();
    walls.iter().for_each(|&(voxel, _)| mask.insert(voxel));
    walls.into_iter().collect()
}

/// Adds the voxels within `reach` of a point whose intensities lie between the wall's and `hyperdense`.
pub fn paint(
    volume: &Volume,
    centre: Point,
    reach: f64,
    [wall, hyperdense]: [f64; 2],
    bounds: Option<Bounds>,
    walls: &mut AddedVoxels,
) {
    let grid = volume.grid();
    let is_lumen = |&voxel: &Voxel| {
        let intensity = f64::from(volume.intensity(voxel));
        intensity > wall
            && intensity < hyperdense
            && bounds.is_none_or(|bounds| bounds.contains(grid.to_patient(voxel)))
    };
    walls.extend(grid.voxels_within(centre, reach).filter(is_lumen).map(|voxel| (voxel, wall as f32)));
}
