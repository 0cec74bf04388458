//! The brightness of one vessel against the tissue around it.

use super::{EditedLumen, Refusal};
use crate::space::{Point, Volume, Voxel, fibonacci_directions};
use crate::util::statistics::{greatest, quantile};

/// A click may miss a thin vessel's axis by this much, or by `SNAP_VOXELS`.
const SNAP_MM: f64 = 0.8;
const SNAP_VOXELS: f64 = 1.5;
/// The surroundings are sampled on spheres with these radii.
const SURROUNDINGS_MM: [f64; 3] = [3.0, 5.0, 8.0];
const SAMPLES_PER_SPHERE: usize = 60;
/// Surroundings with more than this fraction of the contrast are the vessel itself.
const MAX_FLOOR_FRACTION: f64 = 0.5;
/// Below this ratio of contrast to noise, the image is smoothed. That would widen a thin vessel in a clean one.
const MIN_RAW_CNR: f64 = 10.0;
/// What is left of white noise after smoothing.
const SMOOTHED_NOISE: f64 = 0.25;
/// A vessel stands out by so many standard deviations of its surroundings, and by this fraction of a bright vessel.
const MIN_SIGMAS: f64 = 4.0;
const MIN_BRIGHT_FRACTION: f64 = 0.05;

pub struct Contrast<'a> {
    pub volume: &'a Volume,
    /// The brightest voxel near the point that it was measured at.
    pub peak_voxel: Voxel,
    /// The intensity of the surroundings, and that of the vessel above them.
    floor: f64,
    height: f64,
    /// The standard deviation of the surroundings, as a fraction of the vessel's contrast.
    pub noise: f64,
    hyperdense: f32,
    is_noisy: bool,
}

impl<'a> Contrast<'a> {
    /// Measures the vessel at a point. Only the voxels that are `allowed` can be its peak.
    pub fn at(lumen: &EditedLumen<'a>, point: Point, allowed: impl Fn(Voxel) -> bool) -> Result<Self, Refusal> {
        let (grid, levels) = (lumen.grid(), lumen.imaging.levels);
        let clicked = grid.voxel_at(point).ok_or(Refusal::OutsideScan)?;
        let (background, noise) = (f64::from(levels.background), f64::from(levels.noise));
        let mut contrast = Self {
            volume: lumen.volume,
            peak_voxel: clicked,
            floor: 0.0,
            height: 1.0,
            noise: 0.0,
            hyperdense: lumen.imaging.hyperdense.unwrap_or(f32::MAX),
            is_noisy: true,
        };
        let near = grid.voxels_within(point, SNAP_MM.max(SNAP_VOXELS * grid.voxel_mm())).chain([clicked]);
        let near: Vec<Voxel> = near.filter(|&voxel| allowed(voxel)).collect();
        let soft = near.iter().copied().filter(|&voxel| !contrast.touches_hyperdense(voxel));
        let refusal = if near.is_empty() { Refusal::NotBright } else { Refusal::Hyperdense };
        contrast.peak_voxel = greatest(soft, |&voxel| contrast.intensity(voxel)).ok_or(refusal)?;
        contrast.is_noisy = contrast.intensity(contrast.peak_voxel) - background < MIN_RAW_CNR * noise;

        let around = SURROUNDINGS_MM.iter().flat_map(|&radius| {
            fibonacci_directions(SAMPLES_PER_SPHERE).filter_map(move |to| grid.voxel_at(point + to * radius))
        });
        let around: Vec<f64> =
            around.filter(|&voxel| !lumen.mask.contains(voxel)).map(|voxel| contrast.intensity(voxel)).collect();
        let [low, middle] = [0.16, 0.5].map(|share| quantile(around.iter().copied(), share).unwrap_or(background));
        let spread = (middle - low).min(noise.max(levels.spread.into())).max(SMOOTHED_NOISE * noise);
        let top = contrast.intensity(contrast.peak_voxel);
        let floor = middle.min(background + MAX_FLOOR_FRACTION * (top - background)).max(background);
        let height = top - floor;
        if height <= (MIN_SIGMAS * spread).max(MIN_BRIGHT_FRACTION * f64::from(levels.contrast())) {
            return Err(Refusal::NotBright);
        }
        Ok(Self { floor, height, noise: spread / height, ..contrast })
    }

    /// The vessel's intensity above its surroundings.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// 0 in the surroundings, and 1 in the vessel.
    pub fn brightness(&self, voxel: Voxel) -> f64 {
        (self.intensity(voxel) - self.floor) / self.height
    }

    pub fn intensity_of(&self, brightness: f64) -> f32 {
        (self.floor + brightness * self.height) as f32
    }

    /// The blur around bone has the intensity of blood, so a voxel beside it does not count either.
    pub fn touches_hyperdense(&self, voxel: Voxel) -> bool {
        self.hyperdense < f32::MAX && self.cube(voxel).any(|(voxel, _)| self.volume.intensity(voxel) > self.hyperdense)
    }

    fn intensity(&self, voxel: Voxel) -> f64 {
        let raw = |voxel: Voxel| f64::from(self.volume.intensity(voxel));
        if self.is_noisy { self.cube(voxel).map(|(voxel, weight)| weight * raw(voxel)).sum() } else { raw(voxel) }
    }

    /// The 3×3×3 voxels around one, with binomial weights.
    fn cube(&self, voxel: Voxel) -> impl Iterator<Item = (Voxel, f64)> {
        steps().map(move |step| {
            let weight = step.iter().map(|&along| if along == 0 { 0.5 } else { 0.25 }).product();
            (self.volume.grid().step(voxel, step).unwrap_or(voxel), weight)
        })
    }
}

/// The steps to a voxel's 26 neighbours, and none.
pub fn steps() -> impl Iterator<Item = [isize; 3]> {
    (0..27).map(|at| [at % 3 - 1, at / 3 % 3 - 1, at / 9 - 1])
}
