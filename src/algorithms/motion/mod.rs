//! Finds how the patient has moved since the 3D scan, by laying the centrelines on the dark lines of an X-ray.
//!
//! Every shift and a few turns within the picture are tried coarsely. The best are refined in all six degrees of
//! freedom, and the winner counts only if it is clearly better than any other.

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

/// The share of the centrelines in view that must lie on dark lines.
const LEAST_COVER: f64 = 0.3;
/// The share of those that must run across their main direction, or they could slide along it.
const LEAST_SPREAD: f64 = 0.08;
/// A fit that lies further than this from the best is a rival, and must have less than this share of its merit.
const RIVAL_MM: f64 = 2.5;
const RIVAL_MERIT: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Correction {
    pub projection: Projection,
    /// Takes the vessels to where they are now. One view says little about its part along the beam.
    pub motion: DAffine3,
    /// How far the centrelines move in the picture, as a root mean square.
    pub shift_px: f64,
}

/// Why the picture does not settle where the vessels are.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum TooLittle {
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
) -> Result<Correction, TooLittle> {
    let search =
        Search::new(centrelines, projection, size).filter(|_| !frames.is_empty()).ok_or(TooLittle::OutOfView)?;
    let ridges = Ridges::new(frames, size, search.pixel_mm);
    let mut fits: Vec<_> = search.starts(&ridges).into_par_iter().map(|start| search.refine(&ridges, start)).collect();
    fits.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    let best = *fits.first().ok_or(TooLittle::Unmatched(0.0))?;

    let (seen, matched) = search.matches(&ridges, best.pose);
    let cover = matched.len() as f64 / seen.max(1) as f64;
    if cover < LEAST_COVER {
        return Err(TooLittle::Unmatched(100.0 * cover));
    }
    // At twice their angles, opposite directions agree and those at right angles cancel.
    let agreement = matched.iter().map(|&across| across.rotate(across)).sum::<DVec2>().length() / matched.len() as f64;
    let is_rival = |fit: &search::Fit| search.apart(fit.pose, best.pose) * search.pixel_mm > RIVAL_MM;
    if (1.0 - agreement) / 2.0 < LEAST_SPREAD
        || fits.iter().any(|fit| is_rival(fit) && fit.merit > RIVAL_MERIT * best.merit)
    {
        return Err(TooLittle::Ambiguous);
    }
    let shift_px = search.apart(best.pose, [0.0; 6]);
    Ok(Correction { projection: search.projection(best.pose), motion: search.motion(best.pose), shift_px })
}
