//! The initialisation: a grid search over translations and rotations of the source within the target. Only the headers'
//! orientations are used, not their origins.

use glam::{DAffine3, DQuat, DVec3};
use rayon::prelude::*;

use super::level::{Candidate, Level};
use super::mutual_information::Samples;
use crate::space::{GridPoint, fibonacci_directions};
use crate::util::progress::{Cancelled, Progress};

/// Every third sample of the coarsest level is enough to rank positions.
const THINNING: usize = 3;
/// Bounds the time for a tiny field in a whole body.
const MAX_PLACES: f64 = 30_000.0;
const KEPT: usize = 64;

pub struct SearchGrid {
    /// Angles in degrees, each with the number of axes to turn about.
    rotations: &'static [(f64, usize)],
    /// The step between positions, in units of the level's resolution.
    stride: f64,
}

/// The second is tried only when the first ends in a poor fit.
pub const SEARCH_GRIDS: [SearchGrid; 2] = [
    SearchGrid { rotations: &[(0.0, 1), (22.0, 10)], stride: 2.0 },
    SearchGrid { rotations: &[(0.0, 1), (15.0, 8), (32.0, 24), (50.0, 40)], stride: 1.6 },
];

impl SearchGrid {
    pub const NONE: Self = Self { rotations: &[], stride: 2.0 };
}

/// Promising poses, best first.
pub fn candidates(level: &Level, search_grid: &SearchGrid, progress: &Progress) -> Result<Vec<DAffine3>, Cancelled> {
    let few: Vec<_> = level.samples.iter().copied().step_by(THINNING).collect();
    let few = Samples::new(&few, level.bins);
    let (grid, last) = (&level.target.grid, level.target.last());
    let extent = last * grid.spacing();
    let stride = (search_grid.stride * level.mm).max((extent.element_product() / MAX_PLACES).cbrt());
    let counts = (extent / stride).round().max(DVec3::ONE);
    let [columns, rows, slices] = counts.as_uvec3().to_array();

    let about =
        |&(degrees, axes): &(f64, usize)| fibonacci_directions(axes).map(move |axis| axis * degrees.to_radians());
    let mut candidates = Vec::new();
    for (index, turn) in search_grid.rotations.iter().flat_map(about).map(DQuat::from_scaled_axis).enumerate() {
        progress.check()?;
        // Each rotation has its lattice shifted, so that together they leave smaller gaps.
        let shift = (0.5 + index as f64 * DVec3::new(0.819, 0.671, 0.550)).fract();
        let tried = (0..columns * rows * slices).into_par_iter().map(|cell| {
            let cell = DVec3::from([cell % columns, cell / columns % rows, cell / columns / rows].map(f64::from));
            let place = grid.to_patient(GridPoint((cell + shift) / counts * last));
            let pose = DAffine3::from_rotation_translation(turn, place - turn * level.centre);
            Candidate { pose, score: level.score(&few, pose) }
        });
        let mut tried: Vec<_> = tried.collect();
        tried.sort_by(|a, b| b.score.total_cmp(&a.score));
        candidates.extend(tried.into_iter().take(KEPT));
    }
    Ok(level.distinct(candidates, 3.0 * level.mm, KEPT))
}
