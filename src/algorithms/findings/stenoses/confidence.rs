//! Rates how likely a lesion is to be a stenosis, rather than normal variation, hypoplasia or an imaging artefact.

use std::f64::consts::TAU;

use super::lesion::{Lesion, NormalSide};
use super::params::StenosisParams;
use super::profile::Sample;
use crate::algorithms::findings::Source;
use crate::space::Point;
use crate::util::statistics::median;

/// The product of the probabilities that each other explanation fails, so that severity cannot offset a poor reference.
pub fn of(lesion: &Lesion, source: Option<Source>, params: &StenosisParams) -> f64 {
    let voxel_mm = source.map_or(0.0, |source| source.volume.grid().voxel_mm());
    let min_diameter = params.min_diameter_mm.max(params.min_diameter_voxels * voxel_mm);
    let by_shape = beyond_variation(lesion, min_diameter, params) * beyond_hypoplasia(lesion, min_diameter, params);
    let by_scan = |source: Source| {
        logistic((params.max_dimness - dimness(lesion, source, params)) / params.fraction_spread)
            * logistic((params.max_lumen_outside - lumen_outside(lesion, source)) / params.fraction_spread)
    };
    by_shape * source.map_or(1.0, by_scan)
}

/// The chance that the waist is too deep for a healthy vessel. A thin one varies more, and so does a long stretch.
fn beyond_variation(lesion: &Lesion, min_diameter: f64, params: &StenosisParams) -> f64 {
    let (waist, normal) = (lesion.narrowest().width, lesion.normal());
    let by_diameter = 1.0 - waist.diameter / normal.diameter;
    // A vessel that is only flattened keeps its area, and an eccentric plaque takes some.
    let loss = by_diameter.midpoint(by_diameter.min(1.0 - waist.radius / normal.radius));
    let healthy = params.healthy_loss
        + params.thin_vessel_loss * (min_diameter / normal.diameter).powi(2)
        + params.loss_per_doubling * (lesion.length() / params.reach_mm(1.0, normal.diameter)).log2().max(0.0);
    logistic((loss - healthy) / params.loss_spread)
}

/// The probability that the stretch is not a naturally thin vessel, such as a communicating artery, or a contact. Those
/// lie among small vessels, start and end at bifurcations, and are often long.
fn beyond_hypoplasia(lesion: &Lesion, min_diameter: f64, params: &StenosisParams) -> f64 {
    let needed = min_diameter
        * (lesion.length() / params.reach_mm(1.0, min_diameter)).max(1.0).powf(params.length_exponent)
        * params.bifurcation_factor.powi(lesion.bifurcations());
    logistic((lesion.normal().diameter / needed).ln() / params.diameter_spread)
}

fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// The fraction of the contrast that the lesion lacks, beyond what blur takes from so thin a lumen.
fn dimness(lesion: &Lesion, source: Source, params: &StenosisParams) -> f64 {
    let (samples, blur_mm) = (&lesion.profile.samples, params.blur_voxels * source.volume.grid().voxel_mm());
    let blood = |sample: &Sample| {
        let fraction = 1.0 - (-0.5 * (sample.width.radius / blur_mm).powi(2)).exp();
        f64::from(source.volume.sample(sample.position) - source.background) / fraction
    };
    let of_side = |side: NormalSide| side.sample.map_or(f64::INFINITY, |at| blood(&samples[at]));
    let normal = of_side(lesion.proximal).min(of_side(lesion.distal));
    let halfway = lesion.halfway().diameter;
    let inner = samples[lesion.sample_range()].iter().filter(|sample| sample.width.diameter < halfway);
    median(inner.map(blood)).filter(|_| normal > 0.0).map_or(0.0, |inner| 1.0 - inner / normal)
}

/// The fraction of a ring around the waist, where the plaque should be, that the mask has as lumen. Streaks from a
/// stent make a section too small, but leave the mask whole.
fn lumen_outside(lesion: &Lesion, source: Source) -> f64 {
    const POINTS: u32 = 16;
    let (grid, samples) = (source.mask.grid(), &lesion.profile.samples);
    let tangent = samples[lesion.waist + 1].position - samples[lesion.waist.saturating_sub(1)].position;
    let (u, v) = tangent.normalize_or(Point::Z).any_orthonormal_pair();
    let radius = 0.5 * (lesion.halfway().diameter + grid.voxel_mm());
    let ring = (0..POINTS).map(|step| (TAU * f64::from(step) / f64::from(POINTS)).sin_cos());
    let voxels =
        ring.filter_map(|(sin, cos)| grid.voxel_at(lesion.narrowest().position + (u * cos + v * sin) * radius));
    voxels.filter(|&voxel| source.mask.contains(voxel)).count() as f64 / f64::from(POINTS)
}
