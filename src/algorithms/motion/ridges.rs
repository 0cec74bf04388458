//! A multi-scale ridge filter: how much an X-ray resembles a vessel of a given direction and width at any point.

use glam::Vec2;
use rayon::prelude::*;

use crate::util::statistics::{median, quantile};

/// The image is averaged down to about this many millimetres a pixel, at the vessels.
const PIXEL_MM: f64 = 0.25;
/// The passes of a 1 4 6 4 1 kernel that make each level from the one before, and its blur in pixels.
const LEVELS: [(usize, f32); 3] = [(1, 1.0), (3, 2.0), (12, 4.0)];
const MAX_FRAMES: usize = 32;

/// A point of a centreline, in the X-ray's pixels.
#[derive(Clone, Copy)]
pub struct Probe {
    pub at: Vec2,
    /// Of unit length.
    pub across: Vec2,
    pub radius: f32,
}

pub struct Ridges {
    /// From fine to coarse.
    pub levels: Vec<Level>,
}

pub struct Level {
    intensities: Vec<f32>,
    size: [usize; 2],
    /// How many of the X-ray's pixels make one here, along a side.
    shrink: f32,
    /// In the X-ray's pixels.
    pub blur: f32,
    /// The ridge depth that counts as a clear vessel: well above the noise, and not faint for this image.
    reference: f32,
}

impl Ridges {
    pub fn new(frames: &[&[f32]], size: [usize; 2], pixel_mm: f64) -> Self {
        let shrink = ((PIXEL_MM / pixel_mm).round() as usize).clamp(1, size[0].min(size[1]));
        let (mut intensities, size) = darkest_mean(frames, size, shrink);
        let levels = LEVELS.map(|(passes, blur)| {
            for stride in [1, size[0]].repeat(passes) {
                intensities = blurred(&intensities, stride);
            }
            let shrink = shrink as f32;
            let mut level =
                Level { intensities: intensities.clone(), size, shrink, blur: blur * shrink, reference: 1.0 };
            level.reference = level.reference_depth();
            level
        });
        Self { levels: levels.into() }
    }
}

impl Level {
    /// From 0 where there is no line, through ½ for a clear one, towards 1. `None` outside the image.
    #[inline]
    pub fn vesselness(&self, probe: Probe) -> Option<f32> {
        let [one, other] = self.rises(probe)?;
        // An edge, such as the collimator's or a bone's, is brighter on one side only.
        let depth = one.min(other).max(0.0);
        Some(depth / (depth + self.reference))
    }

    #[inline]
    fn rises(&self, Probe { at, across, radius }: Probe) -> Option<[f32; 2]> {
        let (middle, aside) = (self.sample(at)?, across * (1.3 * radius + 2.0 * self.blur));
        Some([self.sample(at + aside)? - middle, self.sample(at - aside)? - middle])
    }

    #[inline]
    fn sample(&self, at: Vec2) -> Option<f32> {
        let at = (at + 0.5) / self.shrink - 0.5;
        let (column, row) = (at.x as u32 as usize, at.y as u32 as usize);
        (at.min_element() >= 0.0 && column + 1 < self.size[0] && row + 1 < self.size[1]).then(|| {
            let (cell, fraction) =
                (&self.intensities[row * self.size[0] + column..], at - Vec2::new(column as f32, row as f32));
            let [left, right] = [0, 1].map(|side| cell[side] + (cell[side + self.size[0]] - cell[side]) * fraction.y);
            left + (right - left) * fraction.x
        })
    }

    fn reference_depth(&self) -> f32 {
        let probes =
            (0..self.intensities.len()).step_by(7).zip([Vec2::X, Vec2::Y].into_iter().cycle()).map(|(at, across)| {
                let at = Vec2::new((at % self.size[0]) as f32, (at / self.size[0]) as f32) * self.shrink;
                Probe { at, across, radius: 3.0 * self.shrink }
            });
        let rises: Vec<[f32; 2]> = probes.filter_map(|probe| self.rises(probe)).collect();
        let noise = median(rises.iter().map(|rises| rises[0].abs())).unwrap_or(0.0);
        let deepest = quantile(rises.iter().map(|rises| rises[0].min(rises[1])), 0.995).unwrap_or(0.0);
        (3.0 * noise).max(0.3 * deepest).max(f32::MIN_POSITIVE)
    }
}

/// Each pixel's mean over the third of the frames in which it is darkest, since contrast fills a vessel only briefly.
fn darkest_mean(frames: &[&[f32]], size: [usize; 2], shrink: usize) -> (Vec<f32>, [usize; 2]) {
    let frames: Vec<&[f32]> = frames.iter().copied().step_by(frames.len().div_ceil(MAX_FRAMES)).collect();
    let ([columns, rows], kept) = (size.map(|count| count / shrink), frames.len().div_ceil(3));
    let intensity = |values: &mut Vec<f32>, at: usize| {
        let first = (at / columns * size[0] + at % columns) * shrink;
        let block = |frame: &&[f32]| (0..shrink).flat_map(|row| &frame[first + row * size[0]..][..shrink]).sum::<f32>();
        values.clear();
        values.extend(frames.iter().map(block));
        values.sort_unstable_by(f32::total_cmp);
        values[..kept].iter().sum::<f32>()
    };
    ((0..columns * rows).into_par_iter().map_init(Vec::new, intensity).collect(), [columns, rows])
}

/// Along rows with a stride of 1, and along columns with that of a row. The ends of rows bleed into each other.
fn blurred(intensities: &[f32], stride: usize) -> Vec<f32> {
    let mut out = intensities.to_vec();
    for (out, around) in out.iter_mut().skip(2 * stride).zip(intensities.windows(4 * stride + 1)) {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|step| around[step * stride]);
        *out = (a + e + 4.0 * (b + d) + 6.0 * c) / 16.0;
    }
    out
}
