//! Estimates the intensities of soft tissue and arterial blood on a CT. Blood is sampled in tubes that are homogeneous,
//! and wide enough to be free of partial volume.

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

use super::levels::{Levels, sample_voxels};
use super::params::{BloodParams, CtParams};
use super::smoothed::smoothed_at;
use crate::space::{Bounds, Point, Volume, Voxel, fibonacci_directions};
use crate::util::statistics::median;

/// The intensities that describe a CT.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CtLevels {
    /// Muscle or brain.
    pub tissue: f32,
    /// The standard deviation of the noise in it.
    pub noise: f32,
    /// The same after smoothing.
    pub smoothed_noise: f32,
    /// The brightest arteries.
    pub blood: f32,
    /// The threshold above which a voxel is bone, calcium, metal or undiluted contrast.
    pub hyperdense: f32,
    pub contrast: Contrast,
    /// Whether many tubes are brighter than an intravenous injection can make arteries.
    pub exceeds_intravenous_range: bool,
}

/// How the contrast agent was given, judged by the intensity of the tubes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contrast {
    /// Within the range that arteries reach after an intravenous injection.
    Intravenous,
    /// Above that range.
    IntraArterial,
    /// No tube with contrast was found, so the blood's level is a guess.
    Absent,
}

const TISSUE_SAMPLES: usize = 20_000;
/// Large, since arteries may be 1 % of the bright voxels, and those 1 % of the scan.
const SCANNED_VOXELS: usize = 2_000_000;
const BRIGHT_SAMPLES: usize = 12_000;
const CHORDS: usize = 24;

impl CtLevels {
    /// `water` is the intensity of 0 HU.
    pub fn of(volume: &Volume, bounds: Option<&Bounds>, water: f32, params: &BloodParams, ct: &CtParams) -> Self {
        let (tissue, noise, smoothed_noise) = soft_tissue(volume, bounds, water, params, ct);
        let found = tubes(volume, bounds, tissue, noise, tissue + params.arterial_contrast.start..f32::MAX, params);
        let (arterial, brighter): (Vec<Tube>, Vec<Tube>) =
            found.iter().partition(|tube| tube.contrast < params.arterial_contrast.end);
        let arterial: Vec<Tube> =
            arterial.into_iter().filter(|tube| tube.contrast >= params.arterial_contrast.start).collect();
        let is_intravenous = arterial.len() as f64 >= params.min_arterial_fraction * found.len() as f64;
        let level =
            brightest_peak(if is_intravenous { &arterial } else { &found }, |_| 1.0, params.min_peak_fraction, params);
        let contrast = match level {
            None => Contrast::Absent,
            Some(_) if is_intravenous => Contrast::Intravenous,
            Some(_) => Contrast::IntraArterial,
        };
        let level = level.unwrap_or(params.default_contrast);
        // The aorta holds most of the blood, but its branches may be the brighter, since they are scanned at another
        // time.
        let by_length = brightest_peak(&arterial, |tube| tube.diameter.powi(-2), params.min_branch_fraction, params)
            .unwrap_or(level);
        let exceeds_intravenous_range = brighter.len() as f64 > params.min_peak_fraction * found.len() as f64;
        let levels = Self {
            tissue,
            noise,
            smoothed_noise,
            blood: tissue,
            hyperdense: tissue,
            contrast,
            exceeds_intravenous_range,
        };
        let brightest = levels.with_blood(tissue + by_length.clamp(level, params.max_brightening * level), ct);
        Self { blood: tissue + level, ..brightest }
    }

    /// Levels for running the CT ridge test on a scan in which nothing is brighter than the arteries.
    pub fn without_hyperdense(levels: &Levels) -> Self {
        Self {
            tissue: levels.background,
            noise: levels.noise,
            // Smoothing removes noise, but not the variation of the tissue.
            smoothed_noise: 0.5 * levels.spread,
            blood: levels.bright,
            hyperdense: f32::MAX,
            contrast: Contrast::IntraArterial,
            exceeds_intravenous_range: false,
        }
    }

    pub fn with_blood(self, blood: f32, params: &CtParams) -> Self {
        let margin = (params.hyperdense_margin * (blood - self.tissue)).max(params.hyperdense_sigmas * self.noise);
        Self { blood, hyperdense: self.hyperdense.max(blood + margin), ..self }
    }

    /// The intensity at a fraction of the blood's contrast.
    pub fn at_fraction(&self, fraction: f32) -> f32 {
        self.tissue + fraction * (self.blood - self.tissue)
    }
}

/// A sample point inside a wide, homogeneous tube.
#[derive(Clone, Copy)]
pub struct Tube {
    pub position: Point,
    pub diameter: f64,
    /// Its intensity above tissue.
    pub contrast: f32,
}

/// The tubes at a sample of the voxels in a range of intensities.
pub fn tubes(
    volume: &Volume,
    bounds: Option<&Bounds>,
    tissue: f32,
    noise: f32,
    range: Range<f32>,
    params: &BloodParams,
) -> Vec<Tube> {
    let mut voxels = sample_voxels(volume, bounds, SCANNED_VOXELS, range.start);
    voxels.retain(|&voxel| volume.intensity(voxel) < range.end);
    let sampler = TubeSampler { volume, tissue, noise, params, directions: hemisphere() };
    voxels.par_iter().step_by(voxels.len() / BRIGHT_SAMPLES + 1).filter_map(|&voxel| sampler.tube(voxel)).collect()
}

/// The highest contrast that many tubes have in common. Each sample represents a volume, which `weight` may convert to
/// a length.
fn brightest_peak(
    tubes: &[Tube],
    weight: impl Fn(&Tube) -> f64,
    min_fraction: f64,
    params: &BloodParams,
) -> Option<f32> {
    let mut tubes = tubes.to_vec();
    tubes.sort_by(|a, b| b.contrast.total_cmp(&a.contrast));
    let needed = min_fraction * tubes.iter().map(&weight).sum::<f64>();
    (0..tubes.len()).find_map(|first| {
        let alike =
            tubes[first..].iter().take_while(|tube| tube.contrast > (1.0 - params.peak_width) * tubes[first].contrast);
        let mut sums = alike.scan(0.0, |sum, tube| {
            *sum += weight(tube);
            Some(*sum)
        });
        let count = sums.by_ref().enumerate().position(|(at, sum)| at + 1 >= params.min_tubes && sum >= needed)? + 1;
        Some(tubes[first + count / 2].contrast)
    })
}

/// The level of soft tissue, and its noise before and after smoothing.
fn soft_tissue(
    volume: &Volume,
    bounds: Option<&Bounds>,
    water: f32,
    params: &BloodParams,
    ct: &CtParams,
) -> (f32, f32, f32) {
    // Noise in CT is correlated over a voxel or two.
    const LAG: [isize; 3] = [3, 0, 0];
    let (grid, margin) = (volume.grid(), 0.5 * params.arterial_contrast.start);
    let soft = water + params.tissue.start - margin..water + params.tissue.end + margin;
    let voxels = sample_voxels(volume, bounds, 10 * TISSUE_SAMPLES, soft.start - margin);
    let pair = |&voxel: &Voxel| {
        let pair = [voxel, grid.step(voxel, LAG)?];
        let smoothed = pair.map(|voxel| smoothed_at(volume, voxel, ct));
        // Equal values are padding, or clipped.
        let is_tissue = smoothed.iter().all(|level| soft.contains(level)) && smoothed[0] != smoothed[1];
        is_tissue.then(|| (pair.map(|voxel| volume.intensity(voxel)), smoothed))
    };
    let pairs: Vec<_> = voxels.par_iter().step_by(voxels.len() / TISSUE_SAMPLES + 1).filter_map(pair).collect();
    let level = median(pairs.iter().map(|(_, smoothed)| smoothed[0])).unwrap_or(water);
    // The mean serves where the stored values are coarser than the noise; the median leaves edges out.
    let noise = pairs.iter().map(|([a, b], _)| (a - b).abs()).sum::<f32>() / pairs.len().max(1) as f32 / 1.128;
    let smoothed_noise = median(pairs.iter().map(|(_, [a, b])| (a - b).abs())).unwrap_or(0.0) / 0.954;
    (level.clamp(water + params.tissue.start, water + params.tissue.end), noise, smoothed_noise)
}

fn hemisphere() -> Vec<DVec3> {
    fibonacci_directions(2 * CHORDS).filter(|direction| direction.z > 0.0).collect()
}

struct TubeSampler<'a> {
    volume: &'a Volume,
    tissue: f32,
    noise: f32,
    params: &'a BloodParams,
    directions: Vec<DVec3>,
}

impl TubeSampler<'_> {
    /// The tube around a voxel, if the voxel lies in a homogeneous one.
    fn tube(&self, voxel: Voxel) -> Option<Tube> {
        let (grid, params) = (self.volume.grid(), self.params);
        let mut middle = grid.to_patient(voxel);
        let contrast = self.homogeneous_contrast(DVec3::AXES.map(|axis| axis * 0.8 * grid.voxel_mm()), middle)?;
        for axis in DVec3::AXES {
            let [ahead, behind] = [axis, -axis].map(|direction| self.ray(middle, direction, contrast).0);
            middle += axis * 0.5 * (ahead - behind);
        }
        let rays: Vec<[(f64, bool); 2]> =
            self.directions.iter().map(|&along| [along, -along].map(|side| self.ray(middle, side, contrast))).collect();
        let enclosed = rays.as_flattened().iter().filter(|(_, brighter)| *brighter).count();
        let mut chords: Vec<(f64, DVec3)> =
            rays.iter().zip(&self.directions).map(|([a, b], &along)| (a.0 + b.0, along)).collect();
        chords.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (diameter, (length, axis)) = (chords[1].0, chords[chords.len() - 1]);
        let is_tube = (params.min_diameter_voxels * grid.voxel_mm()..params.max_diameter_mm).contains(&diameter)
            && chords[chords.len() / 2].0 < params.max_chord_ratio * diameter
            && length > params.min_length_ratio * diameter
            && (enclosed as f64) < params.max_enclosed_fraction * 2.0 * rays.len() as f64;
        let contrast = self.homogeneous_contrast([0.2, 0.4, 0.6].map(|fraction| axis * fraction * diameter), middle)?;
        is_tube.then_some(Tube { position: middle, diameter, contrast })
    }

    /// The mean contrast at some offsets to either side of a point, if it is the same at all of them.
    fn homogeneous_contrast(&self, offsets: [DVec3; 3], middle: Point) -> Option<f32> {
        let points = offsets.into_iter().flat_map(|offset| [middle + offset, middle - offset]);
        let contrasts: Vec<f32> = points.map(|point| self.volume.sample(point) - self.tissue).collect();
        let mean = contrasts.iter().sum::<f32>() / contrasts.len() as f32;
        let variance = contrasts.iter().map(|contrast| (contrast - mean).powi(2)).sum::<f32>() / contrasts.len() as f32;
        (variance.sqrt() < self.noise.hypot(self.params.max_inhomogeneity * mean)).then_some(mean)
    }

    /// Casts a ray until the contrast differs from `contrast` by half. Returns the distance, and whether it ended in
    /// something brighter.
    fn ray(&self, from: Point, direction: DVec3, contrast: f32) -> (f64, bool) {
        let grid = self.volume.grid();
        let mut distance = 0.0;
        while distance < self.params.max_diameter_mm {
            let step = (0.7 * grid.spacing().min_element()).max(0.08 * distance);
            distance += step;
            let Some(voxel) = grid.voxel_at(from + direction * distance) else { break };
            let excess = self.volume.intensity(voxel) - self.tissue - contrast;
            if excess.abs() > 0.5 * contrast {
                return (distance - 0.5 * step, excess > 0.0);
            }
        }
        (distance, false)
    }
}
