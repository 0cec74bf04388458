//! Resamples the moving volume onto the fixed volume's grid.

use glam::DAffine3;
use ndarray::Array3;
use rayon::prelude::*;

use crate::space::{Grid, Volume, Voxels, with_voxels};
use crate::util::progress::{Cancelled, Progress};

/// Trilinear. What the moving volume does not cover gets its lowest value, which is air in CT as in MR.
pub fn resample(
    moving: &Volume,
    moving_to_fixed: DAffine3,
    grid: &Grid,
    progress: &Progress,
) -> Result<Volume, Cancelled> {
    let ([columns, rows, slices], to_moving) = (grid.size(), moving_to_fixed.inverse());
    let (slope, intercept) = moving.rescale();
    let outside = with_voxels!(moving.voxels(), values => lowest(values)) * slope + intercept;
    let mut intensities = vec![0.0; grid.voxel_count()];
    intensities.par_chunks_mut(columns).enumerate().try_for_each(|(row, intensities)| {
        for (x, intensity) in intensities.iter_mut().enumerate() {
            let point = to_moving.transform_point3(grid.to_patient([x, row % rows, row / rows]));
            *intensity = moving.grid().voxel_at(point).map_or(outside, |_| moving.sample(point));
        }
        progress.check()
    })?;
    let intensities = Array3::from_shape_vec((slices, rows, columns), intensities).expect("the greys fill the grid");
    Ok(Volume::new(grid.clone(), Voxels::F32(intensities)))
}

fn lowest<T: Copy + Into<f32>>(values: &[T]) -> f32 {
    values.iter().map(|&value| value.into()).fold(f32::INFINITY, f32::min)
}
