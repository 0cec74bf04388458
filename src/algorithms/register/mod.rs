//! Rigid 3D-3D registration by mutual information and Powell's method, after Maes et al., "Multimodality image
//! registration by maximization of mutual information" (1997). A grid search over translations and rotations replaces
//! the manual initialisation.
//!
//! This is the pre-processing step of Ruijters and others, "3D Multimodality Roadmapping in Neuroangiography" (section
//! 3.1).

mod checkerboard;
mod fit;
mod level;
mod mutual_information;
mod padding;
mod powell;
mod pyramid;
mod resample;
mod search;
#[cfg(test)]
mod tests;

use glam::DAffine3;
use rayon::prelude::*;

pub use checkerboard::{Checkerboard, PANEL_PIXELS, checkerboard};
pub use fit::Fit;
use level::{Candidate, Level};
use padding::FieldOfView;
use pyramid::Image;
pub use resample::resample;

use crate::space::{Grid, Volume};
use crate::util::progress::{Cancelled, Progress};

/// One level of the multi-resolution schedule.
struct Step {
    /// The resolution is the smaller volume's side over this.
    divisions: f64,
    samples: usize,
    bins: usize,
    /// How many poses are refined.
    candidates: usize,
}

const SCHEDULE: [Step; 4] = [
    Step { divisions: 16.0, samples: 1_500, bins: 16, candidates: 32 },
    Step { divisions: 32.0, samples: 6_000, bins: 24, candidates: 5 },
    Step { divisions: 64.0, samples: 24_000, bins: 32, candidates: 2 },
    Step { divisions: 128.0, samples: 100_000, bins: 32, candidates: 1 },
];
/// On this many levels a pose may still be far off.
const COARSE_LEVELS: usize = 2;
/// With fewer voxels along an axis, the rotations about the other two are undetermined.
const MIN_VOXELS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Registration {
    pub moving_to_fixed: DAffine3,
    pub fit: Fit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Fixed,
    Moving,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum RegisterError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("the {0} volume is constant, so it has no contrast to register by; supply the scan itself")]
    Constant(Role),
    #[error("the {0} volume has under {MIN_VOXELS} voxels along an axis, too few to register; supply the whole scan")]
    TooThin(Role),
}

impl std::fmt::Display for Role {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(if *self == Self::Fixed { "fixed" } else { "moving" })
    }
}

/// Finds the rigid transform that aligns `moving` with `fixed`. With a `start`, only the neighbourhood of that is
/// searched.
pub fn register(
    fixed: &Volume,
    moving: &Volume,
    start: Option<DAffine3>,
    progress: &Progress,
) -> Result<Registration, RegisterError> {
    // The volume with the smaller field of view is the source, and is sampled. The larger is the target. A pose maps
    // the source to the target.
    let moving_is_source = side(moving.grid()) < side(fixed.grid());
    let oriented = |motion: DAffine3| if moving_is_source { motion } else { motion.inverse() };
    let mut volumes = [(fixed, Role::Fixed), (moving, Role::Moving)];
    volumes.rotate_left(moving_is_source.into());
    let levels = levels(volumes, progress)?;

    let given = start.map_or(DAffine3::IDENTITY, oriented);
    let search_grids = if start.is_some() { &[search::SearchGrid::NONE][..] } else { &search::SEARCH_GRIDS };
    let mut best: Option<(Candidate, Fit)> = None;
    for search_grid in search_grids {
        let found = coarse_to_fine(&levels, search::candidates(&levels[0], search_grid, progress)?, given, progress)?;
        let fit = Fit::of(&levels[levels.len() - 1], found.pose);
        if fit.is_good() || best.is_none_or(|(before, _)| found.score > before.score) {
            best = Some((found, fit));
        }
        if fit.is_good() {
            break;
        }
    }
    let (found, fit) = best.expect("there is a sweep");
    Ok(Registration { moving_to_fixed: oriented(found.pose), fit })
}

/// The side of a cube as large as the field of view.
fn side(grid: &Grid) -> f64 {
    (grid.voxel_volume() * grid.voxel_count() as f64).cbrt()
}

/// The source and the target at each resolution, coarsest first.
fn levels(volumes: [(&Volume, Role); 2], progress: &Progress) -> Result<Vec<Level>, RegisterError> {
    let source = volumes[0].0;
    let resolutions = SCHEDULE.map(|step| side(source.grid()) / step.divisions);
    let [sources, targets] = volumes.map(|(volume, role)| {
        progress.check()?;
        if volume.grid().size().iter().any(|&count| count < MIN_VOXELS) {
            return Err(RegisterError::TooThin(role));
        }
        Image::pyramid(volume, &resolutions).ok_or(RegisterError::Constant(role))
    });
    let field = FieldOfView::of(source);
    let steps = sources?.into_par_iter().zip(targets?).zip(resolutions).zip(SCHEDULE);
    let level =
        |(((source, target), mm), Step { samples, bins, .. })| Level::new(&source, &field, target, mm, samples, bins);
    Ok(steps.map(level).collect())
}

/// Refines fewer candidates at each finer level. The `given` pose is added at each coarse level, since the coarsest can
/// diverge from a correct start.
fn coarse_to_fine(
    levels: &[Level],
    mut poses: Vec<DAffine3>,
    given: DAffine3,
    progress: &Progress,
) -> Result<Candidate, Cancelled> {
    let (finest, coarser) = levels.split_last().expect("there are levels");
    for (at, level) in coarser.iter().enumerate() {
        poses.truncate(SCHEDULE[at].candidates);
        let rough = at < COARSE_LEVELS;
        if rough {
            poses.push(given);
        }
        let refine = |&pose: &DAffine3| progress.check().map(|()| level.refine(pose, rough));
        let refined = poses.par_iter().map(refine).collect::<Result<_, _>>()?;
        poses = level.distinct(refined, level.mm, SCHEDULE[at + 1].candidates);
    }
    progress.check()?;
    Ok(finest.refine(poses[0], false))
}
