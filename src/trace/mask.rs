//! The voxels of the vessels that were kept.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::graph::Graph;
use crate::segment::{Components, Segmentation, neighbours};
use crate::space::{Bounds, GridPoint, Mask, Point, Volume, Voxel};

/// Voxels of lumen that were no candidates, each with the intensity of its wall.
pub type Walls = BTreeMap<Voxel, f32>;

/// The lumen around the centrelines that are left, less what went with the `removed` spots.
pub fn lumen(graph: &Graph, found: &Segmentation, removed: &[usize], added: &Walls) -> Mask {
    let lumen = &found.lumen;
    let centreline: Vec<_> = graph.living().map(|spot| graph.spots[spot].voxel).collect();
    let removed: Vec<_> = removed.iter().map(|&spot| graph.spots[spot].voxel).collect();
    let is_removed = lumen.owned_by(&removed, &centreline, &found.thinned);
    let mut mask = lumen.set.select(|index| lumen.depths[index] > 0.0 && !is_removed[index]);
    // A thin branch is dimmer than the wall of its parent, and would not be joined to it without these.
    centreline.iter().chain(added.keys()).for_each(|&voxel| mask.insert(voxel));
    let parts = Components::of(&mask);
    let mut wanted = vec![false; parts.sizes.len()];
    centreline.iter().filter_map(|&voxel| parts.piece_at(voxel)).for_each(|part| wanted[part] = true);
    parts.flip(&mut mask, |part| !wanted[part]);
    mask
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
    let (middle, steps) = (grid.to_grid(centre).0, reach / grid.spacing());
    let [low, high] =
        [middle - steps, (middle + steps + 1.0).min(GridPoint::from(grid.size()).0)].map(|at| at.as_usizevec3());
    let within = |point: Point| point.distance(centre) < reach && bounds.is_none_or(|bounds| bounds.contains(point));
    for z in low.z..high.z {
        for voxel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| [x, y, z])) {
            let intensity = f64::from(volume.grey(voxel));
            if intensity > wall && intensity < dense && within(grid.to_patient(voxel)) {
                walls.insert(voxel, wall as f32);
            }
        }
    }
}
