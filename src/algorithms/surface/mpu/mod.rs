//! Smooth surfaces from multi-level partition of unity (MPU) implicits. Implements Schumann and others, "Model-free
//! surface visualization of vascular trees" (2007).
//!
//! The steps are `point_cloud`, `octree` with `quadric`, `field`, and `polygonise`. `docs/map-and-mesh.md` says where this
//! departs from the paper, and why.

mod adjacency;
mod blocks;
mod field;
mod flips;
mod guards;
mod lattice;
mod levels;
mod octree;
mod point_cloud;
mod polygonise;
mod quadric;
mod repair;
#[cfg(test)]
mod tests;

use super::{Edge, marching_cubes};
use crate::space::{Mask, Mesh};
use crate::util::progress::{Cancelled, Progress};
use blocks::Blocks;
use field::Field;
use octree::Tolerance;

/// A closed surface with the same topology as [`marching_cubes`] gives, and within half a voxel's diagonal of that one.
/// Fill the mask's cavities first, or each gets a wall of its own.
pub fn mpu(mask: &Mask, edge: Option<Edge>, progress: &Progress) -> Result<Mesh, Cancelled> {
    let (field, mesh) = rayon::join(|| implicit(mask, edge, progress), || marching_cubes(mask, edge, progress));
    polygonise::project_mesh(mesh?, &field?, mask, progress)
}

fn implicit(mask: &Mask, edge: Option<Edge>, progress: &Progress) -> Result<Field, Cancelled> {
    let (grid, blocks) = (mask.grid(), Blocks::around(mask));
    let clouds = blocks.map(|corner| progress.check().map(|()| point_cloud::in_block(mask, edge, corner)))?;
    let tolerance = if edge.is_some() { Tolerance::OF_INTENSITY_EDGE } else { Tolerance::OF_STAIRCASE };
    let patches = blocks.map(|corner| {
        let samples = blocks.near(corner).flat_map(|block| &clouds[block]);
        progress.check().map(|()| octree::patches(corner, samples, grid, tolerance))
    })?;
    Field::new(grid, blocks, &patches, progress)
}
