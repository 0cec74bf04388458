//! The low-pass filters that take out speckle, one axis after another.

use glam::DVec3;
use rayon::prelude::*;

use crate::util::progress::{Cancelled, Progress};

/// About the size of a grain of speckle, across the vessel and along it.
const SIGMA_MM: [f64; 3] = [0.15, 0.15, 0.25];
const MAX_RADIUS_VOXELS: f64 = 8.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Filter {
    #[default]
    Gaussian,
    /// Keeps edges sharper, and leaves a rougher surface.
    Median,
}

impl Filter {
    pub(super) fn apply(
        self,
        voxels: &[u8],
        size: [usize; 3],
        spacing: DVec3,
        progress: &Progress,
    ) -> Result<Vec<u8>, Cancelled> {
        (0..3).try_fold(voxels.to_vec(), |voxels, axis| {
            progress.check().map(|()| self.along(&voxels, size, axis, SIGMA_MM[axis] / spacing[axis]))
        })
    }

    /// Filters along one axis, with the border replicated.
    fn along(self, voxels: &[u8], size: [usize; 3], axis: usize, sigma: f64) -> Vec<u8> {
        let reach = (2.0 * sigma).round().min(MAX_RADIUS_VOXELS) as usize;
        let bell = (0..=2 * reach).map(|tap| (-0.5 * (tap.abs_diff(reach) as f64 / sigma).powi(2)).exp() as f32);
        let total: f32 = bell.clone().sum();
        let weights: Vec<f32> = bell.map(|weight| weight / total).collect();
        let (stride, mut filtered) = (size[..axis].iter().product::<usize>(), vec![0; voxels.len()]);
        filtered.par_chunks_mut(size[0]).enumerate().for_each(|(row, filtered)| {
            let mut window = vec![0; weights.len()];
            for (x, intensity) in filtered.iter_mut().enumerate() {
                let at = [x, row % size[1], row / size[1]][axis];
                let line = &voxels[row * size[0] + x - at * stride..];
                for (tap, value) in window.iter_mut().enumerate() {
                    *value = line[(at + tap).saturating_sub(reach).min(size[axis] - 1) * stride];
                }
                *intensity = match self {
                    Self::Gaussian => window
                        .iter()
                        .zip(&weights)
                        .fold(0.5, |sum, (&intensity, weight)| sum + f32::from(intensity) * weight)
                        as u8,
                    Self::Median => *window.select_nth_unstable(reach).1,
                };
            }
        });
        filtered
    }
}
