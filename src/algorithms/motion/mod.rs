//! Patient motion correction by 2D-3D registration of the centrelines to the dark ridges of an X-ray.
//!
//! A coarse grid search covers in-plane translations and a few rotations. The best poses are refined in all six degrees
//! of freedom, and the result is accepted only if it is clearly better than any other.

mod ridges;
mod search;
#[cfg(test)]
mod tests;

use glam::{DAffine3, DVec2};
use rayon::prelude::*;

use crate::algorithms::tree::Tree;
use crate::space::Projection;
use ridges::Ridges;
use search::Search;

/// The fraction of the centrelines in view that must lie on dark lines.
const MIN_COVERAGE: f64 = 0.3;
/// The fraction of those that must run across their main direction, or they could slide along it.
const MIN_SPREAD: f64 = 0.08;
/// A fit that lies further than this from the best is a distinct solution, and must score less than `RUNNER_UP_SCORE`
/// times as much.
const RUNNER_UP_MM: f64 = 2.5;
const RUNNER_UP_SCORE: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Correction {
    pub projection: Projection,
    /// Takes the vessels to where they are now. One view constrains its component along the beam poorly.
    pub motion: DAffine3,
    /// How far the centrelines move in the image, as a root mean square.
    pub shift_px: f64,
}

/// Why the X-ray does not determine the motion.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum MotionError {
    #[error("too little of the vessels is in the X-ray's field of view")]
    OutOfView,
    #[error("only {0:.0} % of the vessels can be matched with dark lines in the X-ray")]
    Unmatched(f64),
    #[error("the vessels that show in the X-ray fit in more than one place")]
    Ambiguous,
}

/// `frames` were all taken through `projection`, and show vessels dark. The search reaches 40 mm and about 8°.
pub fn correct(
    centrelines: &Tree,
    frames: &[&[f32]],
    size: [usize; 2],
    projection: &Projection,
) -> Result<Correction, MotionError> {
    let search =
        Search::new(centrelines, projection, size).filter(|_| !frames.is_empty()).ok_or(MotionError::OutOfView)?;
    let ridges = Ridges::new(frames, size, search.pixel_mm);
    let mut fits: Vec<_> = search.starts(&ridges).into_par_iter().map(|start| search.refine(&ridges, start)).collect();
    fits.sort_by(|a, b| b.score.total_cmp(&a.score));
    let best = *fits.first().ok_or(MotionError::Unmatched(0.0))?;

    let (seen, matched) = search.matches(&ridges, best.pose);
    let coverage = matched.len() as f64 / seen.max(1) as f64;
    if coverage < MIN_COVERAGE {
        return Err(MotionError::Unmatched(100.0 * coverage));
    }
    // At twice their angles, opposite directions agree and those at right angles cancel.
    let agreement = matched.iter().map(|&across| across.rotate(across)).sum::<DVec2>().length() / matched.len() as f64;
    let is_runner_up = |fit: &search::Fit| search.rms_distance(fit.pose, best.pose) * search.pixel_mm > RUNNER_UP_MM;
    if (1.0 - agreement) / 2.0 < MIN_SPREAD
        || fits.iter().any(|fit| is_runner_up(fit) && fit.score > RUNNER_UP_SCORE * best.score)
    {
        return Err(MotionError::Ambiguous);
    }
    let shift_px = search.rms_distance(best.pose, [0.0; 6]);
    Ok(Correction { projection: search.projection(best.pose), motion: search.motion(best.pose), shift_px })
}
