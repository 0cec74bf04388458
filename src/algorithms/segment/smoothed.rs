//! A scan smoothed by the kernel 1 2 1, a few slices at a time so that no second copy of it is held.

use std::ops::Range;

use glam::DMat3;

use super::params::CtParams;
use crate::space::{Grid, Volume, Voxel};

/// The weight of a voxel's two neighbours along each axis.
fn side_weights(grid: &Grid, params: &CtParams) -> [f32; 3] {
    grid.spacing().to_array().map(|spacing| if spacing < params.max_smoothed_spacing_mm { 0.25 } else { 0.0 })
}

pub fn smoothed_at(volume: &Volume, voxel: Voxel, params: &CtParams) -> f32 {
    let sides = side_weights(volume.grid(), params);
    let weighted = |at: isize| {
        let step = [at % 3 - 1, at / 3 % 3 - 1, at / 9 - 1];
        let weight = |axis: usize| if step[axis] == 0 { 1.0 - 2.0 * sides[axis] } else { sides[axis] };
        weight(0) * weight(1) * weight(2) * volume.intensity(volume.grid().step(voxel, step).unwrap_or(voxel))
    };
    (0..27).map(weighted).sum()
}

/// Consecutive smoothed slices.
pub struct Slab {
    size: [usize; 3],
    first: usize,
    values: Vec<f32>,
}

impl Slab {
    /// Intensities below `floor` count as that.
    pub fn new(volume: &Volume, slices: Range<usize>, floor: f32, params: &CtParams) -> Self {
        let (size, sides) = (volume.grid().size(), side_weights(volume.grid(), params));
        let plane = |z: usize| smoothed_plane(volume, z.min(size[2] - 1), floor, sides);
        let mut values = Vec::with_capacity(slices.len() * size[0] * size[1]);
        let (mut before, mut here) = (plane(slices.start.saturating_sub(1)), plane(slices.start));
        for z in slices.clone() {
            let after = plane(z + 1);
            values.extend(convolve(&before, &here, &after, sides[2]));
            (before, here) = (here, after);
        }
        Self { size, first: slices.start, values }
    }

    pub fn row(&self, y: usize, z: usize) -> &[f32] {
        let start = ((z - self.first) * self.size[1] + y) * self.size[0];
        &self.values[start..start + self.size[0]]
    }

    /// Second differences over `strides` voxels. They are not divided by the strides' lengths, since a thick slice
    /// also blurs more. Beyond the scan, its border continues.
    pub fn hessian(&self, voxel: Voxel, strides: [usize; 3]) -> DMat3 {
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let (at, stride) = (voxel[axis], strides[axis]);
            [at.saturating_sub(stride), at, (at + stride).min(self.size[axis] - 1)]
        });
        let at = |x: usize, y: usize, z: usize| {
            f64::from(self.values[((zs[z] - self.first) * self.size[1] + ys[y]) * self.size[0] + xs[x]])
        };
        let twice = 2.0 * at(1, 1, 1);
        let (xx, yy, zz) =
            (at(0, 1, 1) + at(2, 1, 1) - twice, at(1, 0, 1) + at(1, 2, 1) - twice, at(1, 1, 0) + at(1, 1, 2) - twice);
        let xy = 0.25 * (at(0, 0, 1) + at(2, 2, 1) - at(0, 2, 1) - at(2, 0, 1));
        let xz = 0.25 * (at(0, 1, 0) + at(2, 1, 2) - at(0, 1, 2) - at(2, 1, 0));
        let yz = 0.25 * (at(1, 0, 0) + at(1, 2, 2) - at(1, 0, 2) - at(1, 2, 0));
        DMat3::from_cols_array(&[xx, xy, xz, xy, yy, yz, xz, yz, zz])
    }
}

fn smoothed_plane(volume: &Volume, z: usize, floor: f32, sides: [f32; 3]) -> Vec<f32> {
    let [columns, rows, _] = volume.grid().size();
    let (mut padded, mut along_x) = (vec![0.0; columns + 2], Vec::with_capacity(columns * rows));
    for y in 0..rows {
        volume.read_row([0, y, z], &mut padded[1..=columns]);
        (padded[0], padded[columns + 1]) = (padded[1], padded[columns]);
        padded.iter_mut().for_each(|value| *value = value.max(floor));
        along_x.extend(convolve(&padded, &padded[1..], &padded[2..], sides[0]));
    }
    let row = |y: usize| &along_x[y.min(rows - 1) * columns..][..columns];
    let mut plane = Vec::with_capacity(columns * rows);
    (0..rows).for_each(|y| plane.extend(convolve(row(y.saturating_sub(1)), row(y), row(y + 1), sides[1])));
    plane
}

fn convolve<'a>(before: &'a [f32], here: &'a [f32], after: &'a [f32], side: f32) -> impl Iterator<Item = f32> + 'a {
    before.iter().zip(here).zip(after).map(move |((a, b), c)| side * (a + c) + (1.0 - 2.0 * side) * b)
}
