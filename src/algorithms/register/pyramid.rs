//! The image pyramid: downsampled 8-bit copies of a volume.

use glam::{DMat3, DVec3};
use rayon::prelude::*;

use crate::space::{Grid, GridPoint, Volume};
use crate::util::statistics::quantile;

/// The fraction of the voxels at either end of the histogram that is clipped, so that metal does not use up the bins.
const CLIPPED: f64 = 0.005;
/// About how many voxels the window is estimated from.
const WINDOW_SAMPLES: usize = 50_000;
/// Bounds the memory for a whole body beside a tiny field, and keeps indices exact in 32 bits.
const MAX_VOXELS: f64 = 64e6;

#[derive(Clone)]
pub struct Image {
    /// At least two voxels along each axis.
    pub grid: Grid,
    /// Slice after slice, row after row.
    pub values: Vec<u8>,
}

impl Image {
    /// One image for each of `resolutions`, which are in millimetres and descending. `None` if the volume is constant.
    pub fn pyramid(volume: &Volume, resolutions: &[f64]) -> Option<Vec<Self>> {
        let (&finest, coarser) = resolutions.split_last()?;
        let mut images = vec![Self::downsampled(volume, finest)?];
        for &mm in coarser.iter().rev() {
            let mut image = images.last()?.clone();
            for axis in [2, 1, 0] {
                while image.grid.spacing()[axis] * std::f64::consts::SQRT_2 < mm && image.grid.size()[axis] >= 4 {
                    image = image.halved(axis);
                }
            }
            images.push(image);
        }
        Some(images.into_iter().rev().map(Self::equalised).collect())
    }

    /// Equalises the histogram half way. Otherwise air and bone would leave one bin of a CT for the whole brain.
    fn equalised(mut self) -> Self {
        let mut counts = [0_u32; 256];
        for &shade in self.values.iter().step_by(self.values.len().div_ceil(WINDOW_SAMPLES)) {
            counts[usize::from(shade)] += 1;
        }
        // The mean of a few neighbours, as stored values need not fill every level.
        let width = |shade: usize| {
            f64::from(counts[shade.saturating_sub(1).max(1)..(shade + 2).min(256)].iter().sum::<u32>()).sqrt()
        };
        let (total, mut below) = ((0..256).map(width).sum::<f64>(), 0.0);
        let table: [u8; 256] = std::array::from_fn(|shade| {
            below += width(shade);
            (256.0 * (below - width(shade) / 2.0) / total) as u8
        });
        self.values.iter_mut().for_each(|shade| *shade = table[usize::from(*shade)]);
        self
    }

    /// Averages blocks of about `mm` in one pass over the volume.
    fn downsampled(volume: &Volume, mm: f64) -> Option<Self> {
        let grid = volume.grid();
        let mm = mm.max(grid.voxel_mm() * (grid.voxel_count() as f64 / MAX_VOXELS).cbrt());
        let block =
            [0, 1, 2].map(|axis| ((mm / grid.spacing()[axis]).round() as usize).clamp(1, grid.size()[axis] / 2));
        let small = coarser(grid, block);
        let [columns, rows, _] = small.size();
        let (black, white) = window(volume)?;
        let gain = 255.0 / (white - black) / block.iter().product::<usize>() as f32;
        let mut values = vec![0; small.voxel_count()];
        values.par_chunks_mut(columns * rows).enumerate().for_each(|(z, slice)| {
            let (mut intensities, mut sums) = (vec![0.0; columns * block[0]], vec![0.0; columns * block[0]]);
            for (y, row) in slice.chunks_mut(columns).enumerate() {
                sums.fill(0.0);
                for within in 0..block[1] * block[2] {
                    volume.read_row(
                        [0, y * block[1] + within % block[1], z * block[2] + within / block[1]],
                        &mut intensities,
                    );
                    for (sum, intensity) in sums.iter_mut().zip(&intensities) {
                        *sum += intensity.max(black).min(white) - black;
                    }
                }
                for (shade, sums) in row.iter_mut().zip(sums.chunks_exact(block[0])) {
                    *shade = (sums.iter().sum::<f32>() * gain + 0.5) as u8;
                }
            }
        });
        Some(Self { grid: small, values })
    }

    /// Smooths by 1, 3, 3, 1 along an axis, and keeps every second voxel.
    fn halved(&self, axis: usize) -> Self {
        let grid = coarser(&self.grid, [0, 1, 2].map(|other| if other == axis { 2 } else { 1 }));
        let (count, run) = (self.grid.size()[axis], self.grid.size()[..axis].iter().product::<usize>());
        let mut values = vec![0; grid.voxel_count()];
        for (halves, whole) in values.chunks_mut(count / 2 * run).zip(self.values.chunks(count * run)) {
            for (at, half) in halves.chunks_mut(run).enumerate() {
                let taps = [(2 * at).saturating_sub(1), 2 * at, 2 * at + 1, (2 * at + 2).min(count - 1)];
                let [a, b, c, d] = taps.map(|tap| &whole[tap * run..][..run]);
                for (i, shade) in half.iter_mut().enumerate() {
                    let (outer, inner) = (u16::from(a[i]) + u16::from(d[i]), u16::from(b[i]) + u16::from(c[i]));
                    *shade = ((outer + 3 * inner + 4) / 8) as u8;
                }
            }
        }
        Self { grid, values }
    }

    /// The index of the last voxel.
    pub fn last(&self) -> DVec3 {
        GridPoint::from(self.grid.size()).0 - 1.0
    }

    /// The trilinearly interpolated value at a continuous index within the image.
    pub fn shade(&self, GridPoint(at): GridPoint) -> f64 {
        let cell = at.as_uvec3().as_dvec3().min(self.last() - 1.0);
        let ([columns, rows, _], fraction) = (self.grid.size(), at - cell);
        let first = (cell.z as usize * rows + cell.y as usize) * columns + cell.x as usize;
        let mix = |a: f64, b: f64, fraction: f64| a + (b - a) * fraction;
        let row = |at: usize| mix(self.values[at].into(), self.values[at + 1].into(), fraction.x);
        let plane = |at: usize| mix(row(at), row(at + columns), fraction.y);
        mix(plane(first), plane(first + columns * rows), fraction.z)
    }
}

/// The grid of the centres of whole blocks.
fn coarser(grid: &Grid, block: [usize; 3]) -> Grid {
    let steps = GridPoint::from(block).0;
    let size = [0, 1, 2].map(|axis| grid.size()[axis] / block[axis]);
    Grid::new(size, grid.to_patient(GridPoint((steps - 1.0) / 2.0)), grid.axes() * DMat3::from_diagonal(steps))
        .expect("blocks of a sound grid are sound")
}

/// The intensities that become black and white; none if the volume is constant. The lowest value is ignored, as it may
/// be padding or a removed background.
pub fn window(volume: &Volume) -> Option<(f32, f32)> {
    let mut random = fastrand::Rng::with_seed(0);
    let [columns, rows, slices] = volume.grid().size();
    let mut any_voxel = || [columns, rows, slices].map(|count| random.u32(..count as u32) as usize);
    let intensities: Vec<f32> = (0..WINDOW_SAMPLES).map(|_| volume.intensity(any_voxel())).collect();
    let lowest = intensities.iter().copied().fold(f32::INFINITY, f32::min);
    let above = || intensities.iter().copied().filter(|&intensity| intensity > lowest);
    match (quantile(above(), CLIPPED), quantile(above(), 1.0 - CLIPPED)) {
        // Leaves a few bins for a gap below the other intensities, so that a mask keeps its outline.
        (Some(black), Some(white)) if black < white => Some((lowest.max(black - (white - black) / 16.0), white)),
        (_, Some(white)) => Some((lowest, white)),
        _ => {
            let intensities = (0..rows * slices).flat_map(|row| (0..columns).map(move |x| [x, row % rows, row / rows]));
            let other = intensities.map(|voxel| volume.intensity(voxel)).find(|&intensity| intensity != lowest)?;
            Some((lowest.min(other), lowest.max(other)))
        }
    }
}
