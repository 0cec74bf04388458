//! The implicit function: the patches' quadrics, blended with weights that sum to one.

use glam::{IVec3, Mat3, Vec3};

use super::blocks::{Blocks, SIDE, span};
use super::octree::{Patch, bump};
use crate::progress::{Cancelled, Progress};
use crate::space::Grid;

/// The side of a bin, in voxels.
const BIN: i32 = 4;
const BINS: i32 = SIDE / BIN;

pub struct Field {
    blocks: Blocks,
    regions: Vec<Region>,
    origin: Vec3,
    axes: Mat3,
    to_voxels: Mat3,
}

/// The patches that reach into a block, and those of them that reach into each of its bins.
struct Region {
    patches: Vec<Patch>,
    bins: Vec<Vec<u16>>,
}

impl Field {
    /// `patches` has those of each block.
    pub fn new(grid: &Grid, blocks: Blocks, patches: &[Vec<Patch>], progress: &Progress) -> Result<Self, Cancelled> {
        let regions = blocks.map(|corner| {
            progress.check().map(|()| Region::new(corner, blocks.near(corner).flat_map(|block| &patches[block])))
        })?;
        let (origin, axes) = (grid.origin().as_vec3(), grid.axes());
        Ok(Self { blocks, regions, origin, axes: axes.as_mat3(), to_voxels: axes.inverse().as_mat3() })
    }

    /// The value at a point in the patient, and the blend of the patches' gradients. Nothing far from the wall.
    pub fn at(&self, point: Vec3) -> Option<(f32, Vec3)> {
        let at = self.to_voxels * (point - self.origin);
        let voxel = (at + (0.5 + SIDE as f32)).as_ivec3() - SIDE;
        let region = &self.regions[self.blocks.holding(voxel)?];
        let (mut value, mut gradient, mut total) = (0.0, Vec3::ZERO, 0.0);
        for &index in &region.bins[bin_number((voxel & (SIDE - 1)) / BIN)] {
            let patch = &region.patches[usize::from(index)];
            let offset = at - patch.centre;
            if offset.length_squared() < patch.reach * patch.reach {
                let weight = bump(offset.length_squared() / (patch.reach * patch.reach));
                let (own_value, own_gradient) = patch.quadric.at(self.axes * offset);
                value += weight * own_value;
                gradient += weight * own_gradient;
                total += weight;
            }
        }
        (total > 1e-6).then(|| (value / total, gradient / total))
    }
}

impl Region {
    fn new<'a>(corner: IVec3, near: impl Iterator<Item = &'a Patch>) -> Self {
        let mut region = Self { patches: Vec::new(), bins: vec![Vec::new(); BINS.pow(3) as usize] };
        for patch in near {
            let (centre, reach) = ((patch.centre - corner.as_vec3() + 0.5) / BIN as f32, patch.reach / BIN as f32);
            let reaches =
                |low: Vec3, side: i32| centre.clamp(low, low + side as f32).distance_squared(centre) < reach * reach;
            if reaches(Vec3::ZERO, BINS) {
                let [low, high] =
                    [-reach, reach].map(|by| (centre + by).as_ivec3().clamp(IVec3::ZERO, IVec3::splat(BINS - 1)));
                for bin in span(low, high).filter(|bin| reaches(bin.as_vec3(), 1)) {
                    region.bins[bin_number(bin)].push(region.patches.len() as u16);
                }
                region.patches.push(*patch);
            }
        }
        region
    }
}

fn bin_number(bin: IVec3) -> usize {
    ((bin.z * BINS + bin.y) * BINS + bin.x) as usize
}
