//! The implicit function: the patches' quadrics, blended with weights that sum to one.

use glam::{IVec3, Mat3, Mat3A, Vec3, Vec3A, Vec4};

use super::blocks::{Blocks, SIDE, span};
use super::octree::{Patch, bump};
use crate::space::Grid;
use crate::util::progress::{Cancelled, Progress};

/// The side of a bin, in voxels.
const BIN: i32 = 4;
const BINS: i32 = SIDE / BIN;
const BATCH: usize = 32;

pub struct Field {
    blocks: Blocks,
    regions: Vec<Region>,
    origin: Vec3,
    to_voxels: Mat3,
}

/// The patches that reach into a block, and those of them that reach into each of its bins.
struct Region {
    patches: Vec<VoxelPatch>,
    bins: Vec<Vec<u16>>,
}

/// A patch with its quadric in terms of voxels, ready to be evaluated.
struct VoxelPatch {
    centre: Vec3A,
    /// The inverse square of its support radius.
    inverse_radius_squared: f32,
    value: f32,
    slope: Vec3A,
    hessian: Mat3A,
}

impl Field {
    /// `patches` has those of each block.
    pub fn new(grid: &Grid, blocks: Blocks, patches: &[Vec<Patch>], progress: &Progress) -> Result<Self, Cancelled> {
        let regions = blocks.map(|corner| {
            progress.check().map(|()| {
                Region::new(corner, grid.axes().as_mat3(), blocks.near(corner).flat_map(|block| &patches[block]))
            })
        })?;
        let (origin, axes) = (grid.origin().as_vec3(), grid.axes());
        Ok(Self { blocks, regions, origin, to_voxels: axes.inverse().as_mat3() })
    }

    /// The value at a point in the patient, and the blend of the patches' gradients. `None` far from the wall.
    pub fn at(&self, point: Vec3) -> Option<(f32, Vec3)> {
        let at = self.to_voxels * (point - self.origin);
        let voxel = (at + (0.5 + SIDE as f32)).as_ivec3() - SIDE;
        let region = &self.regions[self.blocks.holding(voxel)?];
        let bin = &region.bins[bin_number((voxel & (SIDE - 1)) / BIN)];
        let (mut sum, mut total, at) = (Vec4::ZERO, 0.0, Vec3A::from(at));
        for batch in bin.chunks(BATCH) {
            // Branch-free selection of the patches in range: a branch would be mispredicted for a third of them.
            let (mut within, mut count) = ([(0, 0.0); BATCH], 0);
            for &index in batch {
                let VoxelPatch { centre, inverse_radius_squared, .. } = &region.patches[usize::from(index)];
                within[count % BATCH] = (index, at.distance_squared(*centre) * inverse_radius_squared);
                count += usize::from(within[count % BATCH].1 < 1.0);
            }
            for &(index, square) in &within[..count] {
                let VoxelPatch { centre, value, slope, hessian, .. } = &region.patches[usize::from(index)];
                let (offset, weight) = (at - centre, bump(square));
                let gradient = slope + hessian * offset;
                sum += weight * gradient.extend(value + 0.5 * offset.dot(slope + gradient));
                total += weight;
            }
        }
        (total > 1e-6).then(|| (sum.w / total, self.to_voxels.transpose() * sum.truncate() / total))
    }
}

impl VoxelPatch {
    fn new(patch: &Patch, axes: Mat3) -> Self {
        let (value, slope, hessian) = patch.quadric.parts();
        Self {
            centre: patch.centre.into(),
            inverse_radius_squared: (patch.reach * patch.reach).recip(),
            value,
            slope: (axes.transpose() * slope).into(),
            hessian: (axes.transpose() * hessian * axes).into(),
        }
    }
}

impl Region {
    fn new<'a>(corner: IVec3, axes: Mat3, near: impl Iterator<Item = &'a Patch>) -> Self {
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
                region.patches.push(VoxelPatch::new(patch, axes));
            }
        }
        region
    }
}

fn bin_number(bin: IVec3) -> usize {
    ((bin.z * BINS + bin.y) * BINS + bin.x) as usize
}
