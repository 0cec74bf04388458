//! Thresholding, which is the only pass over every voxel of the scan, and the hysteresis test.

use multiversion::multiversion;
use rayon::prelude::*;

use super::components::Components;
use crate::space::{Mask, Volume, Voxels};

/// The voxels that are brighter than `level`.
pub fn above(volume: &Volume, level: f32) -> Mask {
    let (slope, intercept) = volume.rescale();
    let stored = (level - intercept) / slope;
    let mut mask = Mask::empty(volume.grid().clone());
    // An integer exceeds the level exactly if it exceeds its floor. Casts saturate, so the type's minimum never passes.
    match volume.voxels() {
        Voxels::U8(values) => compare(values.as_slice(), stored.floor() as u8, &mut mask),
        Voxels::I16(values) => compare(values.as_slice(), stored.floor() as i16, &mut mask),
        Voxels::U16(values) => compare(values.as_slice(), stored.floor() as u16, &mut mask),
        Voxels::F32(values) => compare(values.as_slice(), stored, &mut mask),
    }
    mask
}

/// Which components hold a voxel that is brighter than `high` (Canny's hysteresis).
pub fn reach_above(volume: &Volume, components: &Components, high: f32) -> Vec<bool> {
    let mut reached = vec![false; components.sizes.len()];
    for &run in &components.runs {
        let reached = &mut reached[run.component as usize];
        *reached = *reached || components.voxels(run).any(|voxel| volume.intensity(voxel) > high);
    }
    reached
}

fn compare<T: Copy + PartialOrd + Sync>(values: Option<&[T]>, level: T, mask: &mut Mask) {
    let values = values.expect("volumes have standard layout");
    let ([columns, rows, _], per_row) = (mask.grid().size(), mask.words_per_row());
    let slices = mask.words_mut().par_chunks_mut(per_row * rows).zip(values.par_chunks(columns * rows));
    slices.for_each(|(words, values)| compare_slice(values, columns, level, words));
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn compare_slice<T: Copy + PartialOrd>(values: &[T], columns: usize, level: T, words: &mut [u64]) {
    for (row, words) in values.chunks(columns).zip(words.chunks_mut(columns.div_ceil(64))) {
        let (full, rest) = row.as_chunks::<64>();
        for (chunk, word) in full.iter().zip(words.iter_mut()) {
            // Nearly all chunks are background, and this test is a few vector instructions.
            if chunk.iter().fold(false, |any, &value| any | (value > level)) {
                *word = bits(chunk, level);
            }
        }
        if !rest.is_empty() {
            words[full.len()] = bits(rest, level);
        }
    }
}

#[inline(always)]
fn bits<T: Copy + PartialOrd>(values: &[T], level: T) -> u64 {
    values.iter().enumerate().fold(0, |word, (bit, &value)| word | u64::from(value > level) << bit)
}

#[cfg(test)]
mod tests {
    use glam::DVec3;
    use ndarray::Array3;

    use super::*;
    use crate::space::Grid;

    #[test]
    fn levels_are_grey_values_whatever_is_stored() {
        let grid = Grid::aligned([70, 1, 2], DVec3::ZERO, DVec3::ONE).unwrap();
        let stored = Array3::from_shape_fn((2, 1, 70), |(_, _, x)| x as i16 - 66);
        let volume = Volume::new(grid, Voxels::I16(stored)).with_rescale(2.0, 100.0);
        for (level, first) in [(89.0, 61), (90.0, 62), (103.0, 68)] {
            let expected: Vec<_> = (0..2).flat_map(|z| (first..70).map(move |x| [x, 0, z])).collect();
            assert_eq!(above(&volume, level).voxels().collect::<Vec<_>>(), expected);
        }
    }
}
