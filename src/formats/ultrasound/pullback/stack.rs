//! A pullback as the slices of a NIfTI, NRRD or MetaImage file.

use std::path::Path;

use glam::DVec2;
use rayon::prelude::*;

use super::{Recording, is_plausible};
use crate::formats::volumes::placement::NO_ORIENTATION;
use crate::formats::{Input, ReadError, read_input};
use crate::space::{Volume, Voxels};
use crate::util::progress::Progress;

/// What writers put when they are told no spacing.
const UNSET_MM: f64 = 1.0;
/// More is a frame time or a frame rate.
const MAX_STEP_MM: f64 = 5.0;

pub fn read(path: &Path, progress: &Progress, warnings: &mut Vec<String>) -> Result<Recording, ReadError> {
    let Input::Volume(volume) = read_input(path, None, progress, warnings)? else {
        return Err(ReadError::Unsupported("the input is a centreline tree; supply the frames of a pullback".into()));
    };
    warnings.retain(|warning| warning != NO_ORIENTATION);
    let ([x, y, z], spacing) = (volume.grid().size(), volume.grid().spacing());
    let mut frames = slices(&volume);
    drop(volume);
    progress.check()?;
    let (mut size, mut pixel_mm, mut frame_mm) = ([x, y], spacing.truncate(), spacing.z);
    // An array of frames, rows and columns that is saved as it stands has its frames along the first axis.
    let same = |a: f64, b: f64| (a / b - 1.0).abs() < 1e-4;
    if y == z && x != y && same(spacing.y, spacing.z) {
        warnings.push(format!("the stack of {x} × {y} × {z} voxels was read as {x} frames along its first axis"));
        let across = |frame| (0..y).flat_map(|row| frames.iter().map(move |column| column[row * x + frame])).collect();
        frames = (0..x).into_par_iter().map(across).collect();
        (size, pixel_mm, frame_mm) = ([z, y], DVec2::new(spacing.z, spacing.y), spacing.x);
    }
    let is_real = is_plausible(pixel_mm) && !same(frame_mm, UNSET_MM) && frame_mm <= MAX_STEP_MM;
    if is_plausible(pixel_mm) && !is_real {
        warnings.push(format!("the header's slice spacing of {frame_mm:.3} mm looks unset and was not used"));
    }
    let pixel_mm = Some(pixel_mm).filter(|pixel| !same(pixel.x, UNSET_MM));
    Ok(Recording { size, frames, pixel_mm, frame_mm: is_real.then_some(frame_mm), ..Recording::default() })
}

/// Values that fit a byte stay as they are, whatever type holds them. Others are spread from the least to the greatest.
fn slices(volume: &Volume) -> Vec<Vec<u8>> {
    let [columns, rows, count] = volume.grid().size();
    if let Voxels::U8(array) = volume.voxels()
        && let Some(bytes) = array.as_slice()
    {
        return bytes.par_chunks(columns * rows).map(<[u8]>::to_vec).collect();
    }
    let values = |slice| {
        let mut values = vec![0.0; columns * rows];
        volume.read_row([0, 0, slice], &mut values);
        values
    };
    let nothing = || (f32::INFINITY, f32::NEG_INFINITY);
    let widen = |a: (f32, f32), b: (f32, f32)| (a.0.min(b.0), a.1.max(b.1));
    let extremes = |slice| values(slice).into_iter().map(|value| (value, value)).fold(nothing(), widen);
    let (least, most) = (0..count).into_par_iter().map(extremes).reduce(nothing, widen);
    let fits = least >= 0.0 && (32.0..=255.0).contains(&most);
    let (black, scale) = if fits { (0.0, 1.0) } else { (least, 255.0 / (most - least)) };
    let shade = |value: &f32| ((value - black) * scale + 0.5) as u8;
    (0..count).into_par_iter().map(|slice| values(slice).iter().map(shade).collect()).collect()
}
