//! The mutual information between samples of one image and another image. Nearly all the time is spent here.

use std::sync::LazyLock;

use glam::{Affine3A, DAffine3, Vec3};
use multiversion::multiversion;
use rayon::prelude::*;

use super::pyramid::Image;

pub const MAX_BINS: usize = 32;
/// Samples pass through each step this many at a time, so that the steps become vector instructions.
const LANES: usize = 64;
/// The batches in one parallel task.
const BATCHES_PER_TASK: usize = 128;
/// A sample is split between two bins in this many steps. Integer sums do not depend on their order.
const BIN_STEPS: u32 = 256;

/// A point of the source, relative to its centre, and the bin of its intensity.
#[derive(Clone, Copy)]
pub struct Sample {
    pub offset: Vec3,
    pub bin: u8,
}

struct Batch {
    offsets: [[f32; LANES]; 3],
    bins: [u8; LANES],
    count: usize,
}

/// Samples in a structure-of-arrays layout for SIMD.
pub struct Samples {
    batches: Vec<Batch>,
    count: usize,
    bins: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MutualInformation {
    /// In nats, corrected for the bias of a small sample.
    pub mutual: f64,
    /// The fraction of the samples that lie within the target.
    pub overlap: f64,
}

/// The joint histogram, with a row for each of the source's bins.
type Histogram = [u32; MAX_BINS * MAX_BINS + 1];

impl Samples {
    pub fn new(samples: &[Sample], bins: usize) -> Self {
        let batch = |samples: &[Sample]| {
            let lane = |at: usize| samples[at.min(samples.len() - 1)];
            let offsets = [0, 1, 2].map(|axis| std::array::from_fn(|at| lane(at).offset[axis]));
            Batch { offsets, bins: std::array::from_fn(|at| lane(at).bin), count: samples.len() }
        };
        Self { batches: samples.chunks(LANES).map(batch).collect(), count: samples.len(), bins }
    }

    /// `to_voxels` takes a sample's offset into the target's grid.
    pub fn information(&self, target: &Image, to_voxels: DAffine3) -> MutualInformation {
        let count = |batches: &[Batch]| histogram(batches, target, to_voxels.as_affine3a(), self.bins);
        let joint = if self.batches.len() <= BATCHES_PER_TASK {
            count(&self.batches)
        } else {
            let add = |a: Histogram, b: Histogram| std::array::from_fn(|at| a[at] + b[at]);
            self.batches.par_chunks(BATCHES_PER_TASK).map(count).reduce_with(add).expect("there are packs")
        };
        let (mut columns, mut sum, mut cells, mut rows) = ([0; MAX_BINS], 0.0, 0, 0);
        for row in joint.chunks_exact(MAX_BINS).take(self.bins) {
            let mut total = 0;
            for (column, &parts) in columns.iter_mut().zip(&row[..self.bins]) {
                *column += parts;
                total += parts;
                sum += n_log_n(parts);
                cells += i32::from(parts > 0);
            }
            sum -= n_log_n(total);
            rows += i32::from(total > 0);
        }
        let total: u32 = columns.iter().sum();
        if total == 0 {
            return MutualInformation::default();
        }
        sum += n_log_n(total) - columns.iter().map(|&parts| n_log_n(parts)).sum::<f64>();
        let inside = f64::from(total / BIN_STEPS);
        // Miller and Madow's estimate of the bias. Splitting the samples about halves it.
        let freedom = cells - rows - columns.iter().filter(|&&parts| parts > 0).count() as i32 + 1;
        let chance = f64::from(freedom.max(0)) / (4.0 * inside);
        MutualInformation { mutual: sum / f64::from(total) - chance, overlap: inside / self.count as f64 }
    }
}

/// n ln n. The search takes millions of these, mostly of small numbers.
fn n_log_n(parts: u32) -> f64 {
    static SMALL: LazyLock<Vec<f32>> = LazyLock::new(|| (0..1 << 13).map(|n| exact(n) as f32).collect());
    fn exact(n: u32) -> f64 {
        f64::from(n) * f64::from(n.max(1)).ln()
    }
    SMALL.get(parts as usize).map_or_else(|| exact(parts), |&known| known.into())
}

#[multiversion(targets("x86_64+avx2"))]
fn histogram(batches: &[Batch], target: &Image, to_voxels: Affine3A, bins: usize) -> Histogram {
    let ([columns, rows, _], last) = (target.grid.size(), target.last().as_vec3().to_array());
    let strides = [1, columns as u32, (columns * rows) as u32];
    let to_parts = ((bins - 1) as u32 * BIN_STEPS - 1) as f32 / 255.0;
    let mut joint = [0; MAX_BINS * MAX_BINS + 1];
    for batch in batches {
        let (mut firsts, mut inside, mut fractions) = ([0_u32; LANES], [1_u32; LANES], [[0.0_f32; LANES]; 3]);
        let [x, y, z] = &batch.offsets;
        for axis in 0..3 {
            let (row, shift) = (to_voxels.matrix3.row(axis).to_array(), to_voxels.translation[axis]);
            for lane in 0..LANES {
                let at = row[0] * x[lane] + row[1] * y[lane] + row[2] * z[lane] + shift;
                inside[lane] &= u32::from(at >= -0.5) & u32::from(at <= last[axis] + 0.5);
                let at = at.max(0.0).min(last[axis]);
                let cell = at.floor().min(last[axis] - 1.0);
                fractions[axis][lane] = at - cell;
                firsts[lane] += whole(cell) * strides[axis];
            }
        }
        // The four corners of each cell in its lower slice and in its upper, a byte each.
        let mut corners = [[0_u32; LANES]; 2];
        for lane in 0..LANES {
            let cell = &target.values[firsts[lane] as usize..][..columns * rows + columns + 2];
            let pair = |at: usize| u32::from(u16::from_le_bytes([cell[at], cell[at + 1]]));
            corners[0][lane] = pair(0) | pair(columns) << 16;
            corners[1][lane] = pair(columns * rows) | pair(columns * rows + columns) << 16;
        }
        let mut places = [0_u32; LANES];
        for lane in 0..LANES {
            let mix = |a: f32, b: f32, axis: usize| a + (b - a) * fractions[axis][lane];
            let row = |pair: u32| mix((pair & 255) as i32 as f32, (pair >> 8 & 255) as i32 as f32, 0);
            let plane = |four: u32| mix(row(four), row(four >> 16), 1);
            let shade = mix(plane(corners[0][lane]), plane(corners[1][lane]), 2);
            places[lane] = whole(shade * to_parts) + u32::from(batch.bins[lane]) * MAX_BINS as u32 * BIN_STEPS;
        }
        for (&place, &inside) in places.iter().zip(&inside).take(batch.count) {
            let (bin, upper) = ((place / BIN_STEPS) as usize % (MAX_BINS * MAX_BINS), place % BIN_STEPS);
            joint[bin] += inside * (BIN_STEPS - upper);
            joint[bin + 1] += inside * upper;
        }
    }
    joint
}

/// Rounds a number from 0 to 2²². Unlike `as`, which saturates, this becomes a vector instruction.
#[inline(always)]
fn whole(number: f32) -> u32 {
    (number + 8_388_608.0).to_bits() & 0x3f_ffff
}
