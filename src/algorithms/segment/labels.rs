//! Recognises and resamples masks and label maps that the user supplies.

use std::ops::Range;

use ndarray::Array3;
use rayon::prelude::*;

use super::threshold;
use crate::space::{Grid, Mask, Volume, Voxels, with_voxels};

/// Whether a volume is made of patches of a few whole numbers, and not of intensities.
pub fn is_label_map(volume: &Volume) -> bool {
    let [columns, rows, slices] = volume.grid().size();
    let mut row = vec![0.0; columns];
    let (mut seen, mut ramps, mut edges) = (std::collections::BTreeSet::new(), 0, 0);
    for at in (0..rows * slices).filter(|at| !is_flat(volume, at * columns..(at + 1) * columns)) {
        volume.read_row([0, at % rows, at / rows], &mut row);
        for (x, pair) in row.windows(2).enumerate().filter(|(_, pair)| pair[0] != pair[1]) {
            if pair[1] < 0.0 || pair[1].fract() != 0.0 {
                return false;
            }
            seen.insert(pair[1].to_bits());
            edges += 1;
            // A blurred wall passes through values between those on its two sides; a label's does not.
            ramps += usize::from(row.get(x + 2).is_some_and(|next| (pair[1] - pair[0]) * (next - pair[1]) > 0.0));
        }
        if edges > 20_000 && seen.len() > 2 {
            break;
        }
    }
    edges > 0 && volume.intensity([0; 3]) >= 0.0 && ramps * 20 < edges && (seen.len() <= 2 || seen.contains(&0))
}

/// Whether all voxels have one value, as those of an empty or a full mask do.
pub fn is_uniform(volume: &Volume) -> bool {
    is_flat(volume, 0..volume.grid().voxel_count())
}

fn is_flat(volume: &Volume, voxels: Range<usize>) -> bool {
    with_voxels!(volume.voxels(), values => values[voxels.start + 1..voxels.end] == values[voxels.start..voxels.end - 1])
}

/// Whether all values lie between 0 and 1, as a network's confidences do.
pub fn is_probability(volume: &Volume) -> bool {
    let (slope, intercept) = volume.rescale();
    with_voxels!(volume.voxels(), values => {
        values.par_iter().all(|&stored| (-0.001..=1.001).contains(&(f64::from(stored) as f32 * slope + intercept)))
    })
}

/// The voxels of `grid` whose centres carry one of the labels or, with none given, any value above one half.
pub fn marked(marks: &Volume, labels: &[u32], grid: &Grid) -> Mask {
    let mut own = threshold::above(marks, if labels.contains(&0) { -0.5 } else { 0.5 });
    if !labels.is_empty() {
        own.retain(|voxel| labels.contains(&(marks.intensity(voxel).round() as u32)));
    }
    if marks.grid() == grid {
        return own;
    }
    let mut mask = Mask::empty(grid.clone());
    let ([columns, rows, _], per_row) = (grid.size(), mask.words_per_row());
    mask.words_mut().par_chunks_mut(per_row).enumerate().for_each(|(row, words)| {
        for x in 0..columns {
            let source = marks.grid().voxel_at(grid.to_patient([x, row % rows, row / rows]));
            words[x / 64] |= u64::from(source.is_some_and(|voxel| own.contains(voxel))) << (x % 64);
        }
    });
    mask
}

/// Ones and zeros, which stand in for the intensities where only a mask was given.
pub fn as_volume(mask: &Mask) -> Volume {
    let [columns, rows, slices] = mask.grid().size();
    let mut values = Array3::zeros((slices, rows, columns));
    mask.voxels().for_each(|[x, y, z]| values[[z, y, x]] = 1);
    Volume::new(mask.grid().clone(), Voxels::U8(values))
}
