//! The moving volume on the fixed one's grid.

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
    let mut greys = vec![0.0; grid.voxel_count()];
    greys.par_chunks_mut(columns).enumerate().try_for_each(|(row, greys)| {
        for (x, grey) in greys.iter_mut().enumerate() {
            let point = to_moving.transform_point3(grid.to_patient([x, row % rows, row / rows]));
            *grey = moving.grid().voxel_at(point).map_or(outside, |_| moving.sample(point));
        }
        progress.check()
    })?;
    let greys = Array3::from_shape_vec((slices, rows, columns), greys).expect("the greys fill the grid");
    Ok(Volume::new(grid.clone(), Voxels::F32(greys)))
}

fn lowest<T: Copy + Into<f32>>(values: &[T]) -> f32 {
    values.iter().map(|&value| value.into()).fold(f32::INFINITY, f32::min)
}
