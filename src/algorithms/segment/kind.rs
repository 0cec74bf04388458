//! Classifies a scan by modality, which determines what else may be as bright as the arteries.

use std::ops::Range;

use super::ct_levels::{Contrast, CtLevels};
use super::levels::{Levels, sample};
use super::params::KindParams;
use crate::space::{Bounds, Volume};

/// The kinds of scan that the tracer tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanKind {
    /// A segmentation: every marked voxel is vessel.
    Mask,
    /// Subtracted, or with the background removed: only vessels are bright.
    Subtracted,
    /// CT in Hounsfield units: bone, metal and undiluted contrast are brighter than the arteries.
    Ct,
    /// Cone-beam CT with an arterial injection: there is bone, and wide arteries are brighter than it.
    ConeBeam,
    /// Time-of-flight or contrast MRA: there is no bone, and arteries are brighter than fat and organs.
    Mra,
}

/// Intensity statistics that indicate the kind of scan, before anything is segmented.
pub struct ScanStatistics {
    /// The value of water, if the scan is mostly soft tissue in Hounsfield units.
    pub water: Option<f32>,
    /// Whether the scan contains air at its Hounsfield value.
    has_air: bool,
    /// Whether everything but the vessels has one value.
    pub is_background_removed: bool,
    has_negative_values: bool,
    intensities: Vec<f32>,
}

const SAMPLES: usize = 200_000;
/// The value of water when Hounsfield units were stored unsigned and the file has lost its rescale intercept.
const STORED_WATER: f32 = 1024.0;

impl ScanStatistics {
    pub fn of(volume: &Volume, bounds: Option<&Bounds>, levels: &Levels, params: &KindParams) -> Self {
        let intensities = sample(volume, bounds, SAMPLES, f32::NEG_INFINITY);
        let fraction = |test: &dyn Fn(&f32) -> bool| fraction_of(&intensities, test);
        let within = |range: &Range<f32>, water: f32| fraction(&|intensity| range.contains(&(intensity - water)));
        let has_air = |water: f32| within(&params.air, water) > params.min_air_fraction;
        let soft_fraction = |water: f32| {
            within(&params.soft_tissue, water) / fraction(&|intensity| intensity - water >= params.air.end)
        };
        let is_background_removed =
            levels.spread == 0.0 && fraction(&|&intensity| intensity > levels.background) < params.max_vessel_fraction;
        let water = if is_background_removed {
            None
        } else if has_air(STORED_WATER)
            && !has_air(0.0)
            && soft_fraction(STORED_WATER) > params.min_sole_soft_tissue_fraction
        {
            Some(STORED_WATER)
        } else {
            let min_fraction =
                if has_air(0.0) { params.min_soft_tissue_fraction } else { params.min_sole_soft_tissue_fraction };
            (soft_fraction(0.0) > min_fraction).then_some(0.0)
        };
        Self {
            water,
            has_air: water.is_some_and(has_air),
            is_background_removed,
            has_negative_values: fraction(&|&intensity| intensity < 0.0) > params.min_air_fraction,
            intensities,
        }
    }

    /// Whether a scan with soft tissue is a CT with intravenous contrast or with none.
    pub fn is_ct(&self, levels: &CtLevels, params: &KindParams) -> bool {
        let hyperdense =
            fraction_of(&self.intensities, |&intensity| intensity > levels.at_fraction(params.bone_contrast));
        let blood = fraction_of(&self.intensities, |intensity| {
            (levels.at_fraction(0.5)..levels.hyperdense).contains(intensity)
        });
        match levels.contrast {
            Contrast::Intravenous => {
                self.has_air
                    || (hyperdense > params.min_hyperdense_fraction * blood && !levels.exceeds_intravenous_range)
            }
            Contrast::Absent => self.has_air,
            Contrast::IntraArterial => false,
        }
    }

    /// The kind of a scan that is not a CT, given the fraction of its bright voxels that lie in tubes.
    pub fn other_kind(&self, levels: &Levels, tube_fraction: f64, params: &KindParams) -> ScanKind {
        let is_homogeneous = levels.spread < params.max_homogeneous_spread * levels.noise;
        if self.is_background_removed || (is_homogeneous && tube_fraction > params.min_tube_fraction) {
            ScanKind::Subtracted
        } else if self.has_negative_values {
            ScanKind::ConeBeam
        } else {
            ScanKind::Mra
        }
    }
}

fn fraction_of(intensities: &[f32], test: impl Fn(&f32) -> bool) -> f64 {
    intensities.iter().filter(|intensity| test(intensity)).count() as f64 / intensities.len().max(1) as f64
}
