//! Whether a pose is believable.
//!
//! The mutual information alone cannot say: any two round things on a dark ground share some. But where the anatomy is
//! the same, each part of the overlap has its own peak at the common pose, and elsewhere each would rather lie a little
//! to one side.

use glam::{DAffine3, Vec3};
use rayon::prelude::*;

use super::information::{Sample, Samples};
use super::level::Level;
use crate::space::spread_directions;

/// The overlap is cut into this many parts along each axis.
const CUTS: usize = 3;
const SHIFTS: usize = 20;
/// How far a part is shifted, in units of the level's resolution or of the target's voxels.
const SHIFT: f64 = 3.0;
/// A part with less mutual information, in nats, is air or even tissue in one of the volumes.
const INFORMATIVE: f64 = 0.02;
/// Six degrees of freedom can please a few parts by chance, so agreement is a share of at least this many.
const FEWEST_PARTS: usize = 12;
const FEWEST_SAMPLES: usize = 200;
const GOOD_AGREEMENT: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    /// In bits.
    pub mutual_information: f64,
    /// The share of the smaller volume that lies within the larger.
    pub overlap: f64,
    /// The share of the overlap's parts that match best where they lie.
    pub agreement: f64,
}

impl Fit {
    pub(super) fn of(level: &Level, pose: DAffine3) -> Self {
        let whole = level.information(&Samples::new(&level.samples, level.bins), pose);
        let shift = SHIFT * level.mm.max(level.target.grid.spacing().min_element());
        let verdict = |part: &Vec<Sample>| {
            let samples = Samples::new(part, level.bins);
            let shifted = |by| level.information(&samples, DAffine3::from_translation(by * shift) * pose).mutual;
            let (here, beside) =
                (shifted(glam::DVec3::ZERO), spread_directions(SHIFTS).map(shifted).fold(0.0, f64::max));
            (part.len() >= FEWEST_SAMPLES && here.max(beside) >= INFORMATIVE).then_some(here > beside)
        };
        let verdicts: Vec<bool> = parts(level.inside(pose, shift)).par_iter().filter_map(verdict).collect();
        let agreeing = verdicts.iter().filter(|&&agrees| agrees).count();
        Self {
            mutual_information: whole.mutual.max(0.0) / std::f64::consts::LN_2,
            overlap: whole.overlap,
            agreement: agreeing as f64 / verdicts.len().max(FEWEST_PARTS) as f64,
        }
    }

    pub fn is_good(&self) -> bool {
        self.agreement >= GOOD_AGREEMENT
    }
}

/// Boxes with equally many samples.
fn parts(samples: Vec<Sample>) -> Vec<Vec<Sample>> {
    let cut = |mut samples: Vec<Sample>, axis: Vec3| -> Vec<Vec<Sample>> {
        samples.sort_by(|a, b| a.offset.dot(axis).total_cmp(&b.offset.dot(axis)));
        samples.chunks(samples.len().div_ceil(CUTS).max(1)).map(<[Sample]>::to_vec).collect()
    };
    Vec3::AXES
        .iter()
        .fold(vec![samples], |parts, &axis| parts.into_par_iter().flat_map_iter(|part| cut(part, axis)).collect())
}
