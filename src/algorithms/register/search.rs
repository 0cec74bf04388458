//! Tries the probe all over the target, at several turns, to find where refinement should start. The headers say only
//! which way is up: their origins are not used.

use glam::{DAffine3, DQuat, DVec3};
use rayon::prelude::*;

use super::information::Samples;
use super::level::{Candidate, Level};
use crate::space::{GridPoint, spread_directions};
use crate::util::progress::{Cancelled, Progress};

/// Every third sample of the coarsest level is enough to rank places.
const THINNING: usize = 3;
/// Bounds the time for a tiny field in a whole body.
const MOST_PLACES: f64 = 30_000.0;
const KEPT: usize = 64;

pub struct Sweep {
    /// Angles in degrees, each with the number of axes to turn about.
    turns: &'static [(f64, usize)],
    /// Between places, in units of the level's resolution.
    stride: f64,
}

/// The second is tried only when the first ends in a poor fit.
pub const SWEEPS: [Sweep; 2] = [
    Sweep { turns: &[(0.0, 1), (22.0, 10)], stride: 2.0 },
    Sweep { turns: &[(0.0, 1), (15.0, 8), (32.0, 24), (50.0, 40)], stride: 1.6 },
];

impl Sweep {
    pub const NONE: Self = Self { turns: &[], stride: 2.0 };
}

/// Promising poses, best first.
pub fn candidates(level: &Level, sweep: &Sweep, progress: &Progress) -> Result<Vec<DAffine3>, Cancelled> {
    let few: Vec<_> = level.samples.iter().copied().step_by(THINNING).collect();
    let few = Samples::new(&few, level.bins);
    let (grid, last) = (&level.target.grid, level.target.last());
    let extent = last * grid.spacing();
    let stride = (sweep.stride * level.mm).max((extent.element_product() / MOST_PLACES).cbrt());
    let counts = (extent / stride).round().max(DVec3::ONE);
    let [columns, rows, slices] = counts.as_uvec3().to_array();

    let about = |&(degrees, axes): &(f64, usize)| spread_directions(axes).map(move |axis| axis * degrees.to_radians());
    let mut candidates = Vec::new();
    for (index, turn) in sweep.turns.iter().flat_map(about).map(DQuat::from_scaled_axis).enumerate() {
        progress.check()?;
        // Each turn has its lattice shifted, so that together they leave smaller gaps.
        let shift = (0.5 + index as f64 * DVec3::new(0.819, 0.671, 0.550)).fract();
        let tried = (0..columns * rows * slices).into_par_iter().map(|cell| {
            let cell = DVec3::from([cell % columns, cell / columns % rows, cell / columns / rows].map(f64::from));
            let place = grid.to_patient(GridPoint((cell + shift) / counts * last));
            let pose = DAffine3::from_rotation_translation(turn, place - turn * level.centre);
            Candidate { pose, merit: level.merit(&few, pose) }
        });
        let mut tried: Vec<_> = tried.collect();
        tried.sort_by(|a, b| b.merit.total_cmp(&a.merit));
        candidates.extend(tried.into_iter().take(KEPT));
    }
    Ok(level.distinct(candidates, 3.0 * level.mm, KEPT))
}
