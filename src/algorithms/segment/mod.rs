//! Segmentation: from a volume to the vessel lumen and its skeleton.
//!
//! 1. `candidates` detects the kind of scan and thresholds it: by hysteresis (`levels`, `threshold`), or on CT by the
//!    blood's level and a Hessian ridge test (`ct_levels`, `ct`).
//! 2. `lumen` places the wall at half maximum and computes the distance transform (`distance`).
//! 3. `thinning` reduces the lumen to a skeleton one voxel wide.
//!
//! [`Method::Paper`] implements the preprocessing of Houry et al., "Untangling Vascular Trees for Surgery and
//! Interventional Radiology": hysteresis thresholding, signed distance, Frangi filtering (`frangi`) and
//! skeletonisation. The default, [`Method::Ridges`], is this project's own.
//!
//! Terms: a *candidate* is a voxel that may be vessel, *contrast* is intensity above the background, and *depth* is the
//! distance to the wall.

mod anchors;
mod candidates;
mod components;
mod ct;
mod ct_levels;
mod distance;
mod fading;
mod frangi;
mod kind;
pub mod labels;
mod levels;
mod lumen;
mod params;
mod sheets;
mod smoothed;
#[cfg(test)]
mod tests;
mod thinning;
pub mod threshold;
mod voxel_set;

pub use components::{Components, fill_cavities};
pub use ct_levels::{Contrast, CtLevels};
pub use kind::ScanKind;
pub use levels::Levels;
pub use lumen::{Lumen, Trim};
pub use params::CandidateParams;
pub use thinning::{Thinned, neighbours};

use crate::space::{Bounds, Mask, Point, Volume};
use crate::util::progress::{Cancelled, Progress};
use candidates::Candidates;
use voxel_set::VoxelSet;

/// How the skeleton is found and its loops are cut.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    /// Follows the ridges of depth and brightness, leaves bone out, and cuts loops where the anatomy says.
    #[default]
    Ridges,
    /// The method of Houry et al.: thins the output of Frangi's filter, and takes the maximum spanning tree by
    /// intensity.
    Paper,
}

/// The user's options for one scan. The tuning constants are in [`CandidateParams`].
#[derive(Clone, Debug, Default)]
pub struct SegmentParams {
    pub method: Method,
    /// The kind of scan, if the user stated it.
    pub kind: Option<ScanKind>,
    /// The kind in the DICOM header: `Ct`, `ConeBeam`, `Mra` or `Subtracted`. The image may still prove to be
    /// subtracted.
    pub header_kind: Option<ScanKind>,
    pub low_threshold: Option<f32>,
    pub high_threshold: Option<f32>,
    /// The region of interest.
    pub bounds: Option<Bounds>,
    /// Points inside the vessels that are wanted.
    pub seeds: Vec<Point>,
    /// The vessels, on the scan's grid. It takes the place of the thresholds.
    pub mask: Option<Mask>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SegmentError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("the box holds no voxel of the scan; give its corners in patient coordinates (LPS, mm)")]
    EmptyBox,
    #[error("the seed at {0:.1} is outside the scan or the box; give it in patient coordinates (LPS, mm)")]
    SeedOutside(Point),
    #[error("no vessels found: nothing in the scan is brighter than {0:.6}; if it has contrast, set lower thresholds")]
    NothingBright(f32),
    #[error("no vessels found: the mask marks no voxel of the scan")]
    EmptyMask,
    #[error("{0:.0} % of the scan is above the low threshold, which is too much to be vessels; raise it or give a box")]
    TooMuch(f64),
}

/// The voxels that may be vessel, with their skeleton.
pub struct Segmentation {
    pub kind: ScanKind,
    /// Everything bright is vessel, so nothing may be rejected for its shape.
    pub shows_only_vessels: bool,
    pub levels: Levels,
    /// The tissue and blood levels, if the scan is a CT.
    pub ct: Option<CtLevels>,
    /// The low and high threshold, unless a mask took their place.
    pub thresholds: Option<[f32; 2]>,
    pub lumen: Lumen,
    pub thinned: Thinned,
    /// The volume of the plates of bone that were left out.
    pub bone_mm3: f64,
}

/// Finds the lumen of the vessels in a scan, and its skeleton.
pub fn segment(
    volume: &Volume,
    options: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Segmentation, SegmentError> {
    progress.enter("threshold", 0.15)?;
    let grid = volume.grid();
    let Candidates { kind, shows_only_vessels, levels, ct, thresholds: [low, high], mask: mut candidates, bone_mm3 } =
        candidates::find(volume, options, params, progress)?;
    tracing::debug!(?kind, ?levels, low, high);
    let max_voxels = params.lumen.max_voxels.min((params.lumen.max_fraction * grid.voxel_count() as f64) as usize);
    match candidates.count() {
        0 if options.mask.is_some() => return Err(SegmentError::EmptyMask),
        0 if bone_mm3 == 0.0 => return Err(SegmentError::NothingBright(high)),
        count if count > max_voxels => {
            return Err(SegmentError::TooMuch(100.0 * count as f64 / grid.voxel_count() as f64));
        }
        _ => {}
    }
    let largest_cavity = (params.lumen.max_cavity_mm3 / grid.voxel_volume()) as usize;
    components::fill_cavities(&mut candidates, largest_cavity);

    progress.enter("distance", 0.22)?;
    let trim = match (&options.mask, ct) {
        (Some(_), _) => Trim::None,
        (None, None) => Trim::AtWall,
        (None, Some(_)) => Trim::AtSmoothedWall,
    };
    let lumen = Lumen::new(volume, candidates, &levels, low, trim, &params.lumen);
    let anchors = anchors::find(&lumen, &params.anchors);
    let thinned = match options.method {
        Method::Ridges => {
            progress.enter("thinning", 0.28)?;
            // On CT most sheets are bone, and their ridges would be mistaken for vessels.
            let split_sheets = ct.is_none();
            thinning::thin(&lumen.set, &lumen.heights, &anchors, split_sheets, &params.thinning, progress)?
        }
        Method::Paper => {
            progress.enter("vesselness", 0.25)?;
            let mut tubes = frangi::tubular_part(lumen.set.mask());
            components::fill_cavities(&mut tubes, largest_cavity);
            tubes.retain(|voxel| lumen.set.mask().contains(voxel));
            progress.enter("thinning", 0.28)?;
            let tubes = VoxelSet::new(tubes);
            let heights = tubes.map(|_, voxel| lumen.set.index_of(voxel).map_or(0.0, |index| lumen.heights[index]));
            let thinned = thinning::thin(&tubes, &heights, &anchors, false, &params.thinning, progress)?;
            Thinned { removed: Vec::new(), ..thinned }
        }
    };
    Ok(Segmentation {
        kind,
        shows_only_vessels,
        ct,
        levels,
        thresholds: options.mask.is_none().then_some([low, high]),
        lumen,
        thinned,
        bone_mm3,
    })
}
