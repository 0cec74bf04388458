//! Judges whether a registration is plausible.
//!
//! Mutual information alone cannot: any two round objects on a dark background have some. So the overlap is split into
//! blocks. If the anatomy matches, each block has its own optimum at the common pose; otherwise each block improves
//! under a small shift.

use glam::{DAffine3, DMat3, DVec3, Vec3};
use rayon::prelude::*;

use super::level::Level;
use super::mutual_information::{Sample, Samples};
use crate::space::fibonacci_directions;

/// The overlap is cut into this many parts along each axis.
const CUTS: usize = 3;
const SHIFTS: usize = 20;
/// A part is shifted by this many times the level's resolution, and by at least this many voxels of either volume.
const SHIFT: (f64, f64) = (4.0, 2.0);
/// A part whose peak rises by fewer nats than this is mostly air or even tissue in one volume, and has less of a vote.
const FULL_VOTE_NATS: f64 = 0.05;
/// Six degrees of freedom can fit a few parts by chance, so agreement is a fraction of at least this many votes.
const MIN_VOTES: f64 = 8.0;
const MIN_SAMPLES: usize = 200;
const GOOD_AGREEMENT: f64 = 0.55;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    /// In bits.
    pub mutual_information: f64,
    /// The fraction of the smaller volume that lies within the larger.
    pub overlap: f64,
    /// The fraction of the overlap's parts that match best where they lie.
    pub agreement: f64,
}

impl Fit {
    pub(super) fn of(level: &Level, pose: DAffine3) -> Self {
        let whole = level.information(&Samples::new(&level.samples, level.bins), pose);
        // Thick slices cannot resolve a small shift across them.
        let shift = |direction: DVec3| {
            let per_voxel = |axes: DMat3| 1.0 / (axes.inverse() * direction).length();
            let coarsest = per_voxel(level.target.grid.axes()).max(per_voxel(pose.matrix3 * level.source_axes));
            direction * (SHIFT.0 * level.mm).max(SHIFT.1 * coarsest)
        };
        let shifts: Vec<DVec3> = fibonacci_directions(SHIFTS).map(shift).collect();
        let vote = |part: &Vec<Sample>| {
            let samples = Samples::new(part, level.bins);
            let shifted = |by: &DVec3| level.information(&samples, DAffine3::from_translation(*by) * pose).mutual;
            let (here, beside) = (shifted(&DVec3::ZERO), shifts.iter().map(shifted).collect::<Vec<_>>());
            let best = beside.iter().copied().fold(0.0, f64::max);
            let prominence = here.max(best) - beside.iter().sum::<f64>() / SHIFTS as f64;
            let weight = if part.len() < MIN_SAMPLES { 0.0 } else { (prominence / FULL_VOTE_NATS).min(1.0) };
            (weight, here > best)
        };
        let votes: Vec<_> = parts(level.inside(pose, SHIFT.0 * level.mm)).par_iter().map(vote).collect();
        let agreeing: f64 = votes.iter().map(|&(weight, agrees)| weight * f64::from(agrees)).sum();
        let all: f64 = votes.iter().map(|&(weight, _)| weight).sum();
        Self {
            mutual_information: whole.mutual.max(0.0) / std::f64::consts::LN_2,
            overlap: whole.overlap,
            agreement: agreeing / all.max(MIN_VOTES),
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
