//! The voxels of the vessels that were kept.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::graph::Graph;
use super::params::MaskParams;
use crate::algorithms::segment::{Components, Segmentation, neighbours};
use crate::space::{Bounds, Mask, Point, Volume, Voxel};

/// Voxels of lumen that were no candidates, each with the intensity of its wall.
pub type Walls = BTreeMap<Voxel, f32>;

/// The lumen around the centrelines that are left, less what went with the `removed` spots.
pub fn lumen(graph: &Graph, found: &Segmentation, removed: &[usize], added: &Walls, params: &MaskParams) -> Mask {
    let lumen = &found.lumen;
    let centreline: Vec<_> = graph.living().map(|spot| graph.spots[spot].voxel).collect();
    let pruned = (0..graph.spots.len()).filter(|&spot| graph.is_pruned(spot) && graph.survivor(spot).is_some());
    let deep = pruned.map(|spot| &graph.spots[spot]).filter(|spot| spot.depth > params.deep_voxels * graph.voxel_mm);
    let kept: Vec<_> = centreline.iter().copied().chain(deep.map(|spot| spot.voxel)).collect();
    let removed: Vec<_> = removed.iter().map(|&spot| graph.spots[spot].voxel).collect();
    let is_removed = lumen.owned_by(&removed, &kept, &found.thinned);
    let mut mask = lumen.set.select(|index| lumen.depths[index] > 0.0 && !is_removed[index]);
    // Spokes from a wide lumen's axis to what was left out must not take its wall with them.
    let is_deep =
        |&spot: &usize| graph.spots[spot].depth > params.deep_voxels * graph.voxel_mm && graph.survivor(spot).is_some();
    let mut last = Point::INFINITY;
    for spot in (0..graph.spots.len()).filter(|_| !removed.is_empty()).filter(is_deep).map(|spot| &graph.spots[spot]) {
        if spot.position.distance(last) > params.ball_spacing_radii * spot.depth {
            let ball = lumen.set.grid().voxels_within(spot.position, spot.depth + graph.voxel_mm);
            ball.filter(|&voxel| lumen.set.index_of(voxel).is_some_and(|index| lumen.depths[index] > 0.0))
                .for_each(|voxel| mask.insert(voxel));
            last = spot.position;
        }
    }
    // A thin branch is dimmer than the wall of its parent, and would not be joined to it without these.
    centreline.iter().chain(added.keys()).for_each(|&voxel| mask.insert(voxel));
    let parts = Components::of(&mask);
    let mut wanted = vec![false; parts.sizes.len()];
    centreline.iter().filter_map(|&voxel| parts.piece_at(voxel)).for_each(|part| wanted[part] = true);
    parts.flip(&mut mask, |part| !wanted[part]);
    mask
}

/// The voxels round some spots that were left out, as far as their lumen reaches.
pub fn around(graph: &Graph, found: &Segmentation, spots: &[usize]) -> Mask {
    let voxels = |spots: &mut dyn Iterator<Item = usize>| spots.map(|spot| graph.spots[spot].voxel).collect::<Vec<_>>();
    let mut is_own = vec![false; graph.spots.len()];
    spots.iter().for_each(|&spot| is_own[spot] = true);
    let others = voxels(&mut (0..graph.spots.len()).filter(|&spot| !is_own[spot] && !graph.is_pruned(spot)));
    let owned = found.lumen.owned_by(&voxels(&mut spots.iter().copied()), &others, &found.thinned);
    found.lumen.set.select(|index| owned[index]).dilated()
}

/// The candidates of a CT stop a voxel short of the wall, to stay clear of what lies beyond it. This adds that voxel.
pub fn grow_to_wall(
    volume: &Volume,
    found: &Segmentation,
    dense: f32,
    bounds: Option<Bounds>,
    mask: &mut Mask,
) -> Walls {
    let rim: Vec<Voxel> = mask.dilated().voxels().filter(|&voxel| !mask.contains(voxel)).collect();
    let wall_of = |&voxel: &Voxel| {
        let wall = neighbours(mask, voxel).filter_map(|inside| found.lumen.wall_level(inside)).reduce(f32::max)?;
        let in_box = bounds.is_none_or(|bounds| bounds.contains(volume.grid().to_patient(voxel)));
        (in_box && (wall..dense).contains(&volume.grey(voxel))).then_some((voxel, wall))
    };
    let walls: Vec<(Voxel, f32)> = rim.par_iter().filter_map(wall_of).collect();
    walls.iter().for_each(|&(voxel, _)| mask.insert(voxel));
    walls.into_iter().collect()
}

/// Adds the voxels within `reach` of a point whose intensities lie between the wall's and `dense`.
pub fn paint(
    volume: &Volume,
    centre: Point,
    reach: f64,
    [wall, dense]: [f64; 2],
    bounds: Option<Bounds>,
    walls: &mut Walls,
) {
    let grid = volume.grid();
    let is_lumen = |&voxel: &Voxel| {
        let intensity = f64::from(volume.grey(voxel));
        intensity > wall && intensity < dense && bounds.is_none_or(|bounds| bounds.contains(grid.to_patient(voxel)))
    };
    walls.extend(grid.voxels_within(centre, reach).filter(is_lumen).map(|voxel| (voxel, wall as f32)));
}
