//! Finds the candidates of a CT: voxels as bright as blood, or dimmer ones on a thin Hessian ridge.
//!
//! Voxels brighter than blood (hyperdense) are excluded with their blur, and so are the valleys between bright
//! structures that touch. This separates an artery from adjacent bone, stent, calcium or vein before thinning.

use rayon::prelude::*;

use super::components::Components;
use super::ct_levels::CtLevels;
use super::fading::Fading;
use super::params::CtParams;
use super::smoothed::Slab;
use super::threshold;
use crate::space::{Mask, Volume, Voxel, symmetric_eigenvalues};
use crate::util::progress::{Cancelled, Progress};

const SLAB_SLICES: usize = 32;

/// Rejects voxels up to `low`, and accepts those above `bright` that are neither hyperdense nor in a valley. Voxels in
/// between must lie on a ridge. `bright` is lowered where the contrast has faded.
pub fn candidates(
    volume: &Volume,
    levels: &CtLevels,
    [low, bright]: [f32; 2],
    fading: &Fading,
    params: &CtParams,
    progress: &Progress,
) -> Result<Mask, Cancelled> {
    let grid = volume.grid();
    let mut hyperdense = threshold::above(volume, levels.hyperdense);
    remove_small_components(&mut hyperdense, params.min_hyperdense_voxels);
    let near_hyperdense = hyperdense.dilated();
    let scales = params.ridge_scales_mm.map(|scale| (scale / grid.spacing()).round().as_usizevec3().max([1; 3].into()));
    // A second difference has √6 times the noise of one value.
    let noise = params.curvature_sigmas * 6.0_f32.sqrt() * levels.smoothed_noise;
    let test = VoxelTest {
        tissue: levels.tissue,
        fading,
        bright,
        full: levels.at_fraction(params.full_fraction),
        scales: scales.map(|strides| strides.to_array()),
        min_curvature: noise.max(params.min_curvature_fraction * (levels.blood - levels.tissue)).into(),
        min_roundness: params.min_roundness,
    };
    let mut mask = Mask::empty(grid.clone());
    let ([_, rows, slices], per_row, reach) = (grid.size(), mask.words_per_row(), scales[1].z);
    mask.words_mut().par_chunks_mut(per_row * rows * SLAB_SLICES).enumerate().try_for_each(|(index, words)| {
        progress.check()?;
        let first = index * SLAB_SLICES;
        let around = first.saturating_sub(reach)..(first + SLAB_SLICES + reach).min(slices);
        let slab = Slab::new(volume, around, levels.tissue - params.fat_depth, params);
        for (row, words) in words.chunks_mut(per_row).enumerate() {
            let (y, z) = (row % rows, first + row / rows);
            for (x, &intensity) in slab.row(y, z).iter().enumerate() {
                if intensity > low && !near_hyperdense.contains([x, y, z]) && test.passes(&slab, [x, y, z], intensity) {
                    words[x / 64] |= 1 << (x % 64);
                }
            }
        }
        Ok(())
    })?;
    remove_small_components(&mut mask, params.min_component_voxels);
    // Noise also makes small holes. Cavity filling would miss those that touch the scan's border.
    let holes = Components::of_background(&mask);
    holes.flip(&mut mask, |hole| holes.sizes[hole] < params.min_component_voxels);
    Ok(mask)
}

fn remove_small_components(mask: &mut Mask, min_voxels: usize) {
    let components = Components::of(mask);
    components.flip(mask, |component| components.sizes[component] < min_voxels);
}

struct VoxelTest<'a> {
    tissue: f32,
    fading: &'a Fading,
    bright: f32,
    full: f32,
    scales: [[usize; 3]; 2],
    min_curvature: f64,
    min_roundness: f64,
}

impl VoxelTest<'_> {
    fn passes(&self, slab: &Slab, voxel: Voxel, intensity: f32) -> bool {
        let laplacian = |hessian: &glam::DMat3| hessian.diagonal().element_sum();
        let unfaded = self.tissue + (intensity - self.tissue) / self.fading.at(voxel);
        if unfaded > self.bright {
            return unfaded > self.full || laplacian(&slab.hessian(voxel, [1; 3])) < self.min_curvature;
        }
        let is_ridge = |hessian: glam::DMat3| {
            laplacian(&hessian) < -self.min_curvature && {
                let mut curvatures = symmetric_eigenvalues(hessian);
                curvatures.sort_by(f64::total_cmp);
                curvatures[1] < (-self.min_curvature).min(self.min_roundness * curvatures[0])
            }
        };
        let fine = slab.hessian(voxel, self.scales[0]);
        is_ridge(fine) || (laplacian(&fine) < 0.0 && is_ridge(slab.hessian(voxel, self.scales[1])))
    }
}
