//! Puts voxels on an orthogonal, even grid, which is what every later step assumes.

use crate::formats::ReadError;
use crate::formats::allocate::check_memory;
use crate::formats::limits::{MAX_RESAMPLING_GROWTH, volume_size};
use crate::space::{Grid, Stack, Volume, Voxels, with_voxels};

/// For a header that knows the spacing but not the patient's directions.
pub const NO_ORIENTATION: &str =
    "the header has no anatomical orientation; lengths are right, but left and right may not be";

/// Keeps a grid that is orthogonal exactly as its header states it.
pub fn on_grid(voxels: Voxels, grid: Grid, warnings: &mut Vec<String>) -> Result<Volume, ReadError> {
    let extent = (0..3).map(|axis| grid.spacing()[axis] * grid.size()[axis] as f64).fold(0.0, f64::max);
    if extent < 1.0 {
        warnings.push(format!("the whole volume is only {extent:.3} mm wide; its header may be in metres"));
    }
    let [x, y, z] = [0, 1, 2].map(|axis| grid.axes().col(axis).normalize());
    if [x.dot(y), y.dot(z), z.dot(x)].iter().all(|cosine| cosine.abs() < 1e-6) {
        return Ok(Volume::new(grid, voxels));
    }
    in_stack(voxels, &Stack::from(&grid), warnings)
}

/// Resamples only if the slices are off an orthogonal, even grid by more than the rounding in a header.
pub fn in_stack(voxels: Voxels, stack: &Stack, warnings: &mut Vec<String>) -> Result<Volume, ReadError> {
    let nearest = stack.nearest_grid()?;
    let fault = match (stack.is_sheared(&nearest), stack.is_uneven(&nearest)) {
        (false, false) => return Ok(Volume::new(nearest, voxels)),
        (true, false) => "sheared, as by gantry tilt",
        (false, true) => "unevenly spaced",
        (true, true) => "unevenly spaced and sheared, as by gantry tilt",
    };
    let grid = stack.covering_grid(&nearest)?;
    let growth: f64 = grid.size().iter().zip(nearest.size()).map(|(&new, old)| new as f64 / old as f64).product();
    if growth > MAX_RESAMPLING_GROWTH {
        return Err(ReadError::Geometry("the slices lie too far beside each other to form a volume".into()));
    }
    volume_size(grid.size().map(|side| side as u64))?;
    check_memory(grid.voxel_count() * with_voxels!(&voxels, values => size_of_val(&values[0])))?;
    let step = grid.spacing().z;
    warnings.push(format!("the slices are {fault}; they were resampled onto a square stack, {step:.3} mm apart"));
    let voxels = stack.resample(&voxels, &grid);
    Ok(Volume::new(grid, voxels))
}
