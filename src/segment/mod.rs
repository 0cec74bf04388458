//! From grey values to the voxels that may be vessel, and their skeleton.

mod anchors;
mod components;
mod distance;
mod frangi;
mod kind;
pub mod labels;
mod levels;
mod lumen;
mod sheets;
mod thinning;
pub mod threshold;
mod voxel_set;

pub use components::{Components, fill_cavities};
pub use kind::ScanKind;
pub use levels::Levels;
pub use lumen::Lumen;
pub use thinning::{Thinned, neighbours};

use crate::progress::{Cancelled, Progress};
use crate::space::{Bounds, Mask, Point, Volume};
use voxel_set::VoxelSet;

/// How the skeleton is found and its loops are cut.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    /// Follows the ridges of depth and brightness, leaves bone out, and cuts loops where the anatomy says.
    #[default]
    Ridges,
    /// Thins what Frangi's filter keeps, and spans it by the brightest edges.
    Paper,
}

/// What the caller knows about the vessels.
#[derive(Clone, Debug, Default)]
pub struct SegmentParams {
    pub method: Method,
    /// What the user says that the scan is.
    pub kind: Option<ScanKind>,
    /// What its header says: `Ct`, `ConeBeam`, `Mra` or `Subtracted`. The image may still show that it was subtracted.
    pub header_kind: Option<ScanKind>,
    pub low_threshold: Option<f32>,
    pub high_threshold: Option<f32>,
    /// Nothing outside is looked at.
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
    pub levels: Levels,
    /// The low and high threshold, unless a mask took their place.
    pub thresholds: Option<[f32; 2]>,
    pub lumen: Lumen,
    pub thinned: Thinned,
    /// The volume of the plates of bone that were left out.
    pub bone_mm3: f64,
}

/// Bounds memory at about 3 GB; a whole heart at 0.4 mm is a fifth of it.
const MOST_VOXELS: usize = 60_000_000;
const LARGEST_CAVITY_MM3: f64 = 500.0;

pub fn segment(volume: &Volume, params: &SegmentParams, progress: &Progress) -> Result<Segmentation, SegmentError> {
    progress.enter("threshold", 0.15)?;
    let grid = volume.grid();
    let mut levels = Levels::of(volume, params.bounds.as_ref()).ok_or(SegmentError::EmptyBox)?;
    let [mut low, mut high] = thresholds(volume, &levels, params)?;
    let (mut candidates, mut bone_mm3) = candidates_above(volume, &levels, [low, high], params);
    let is_automatic = params.mask.is_none() && params.low_threshold.or(params.high_threshold).is_none();
    if let Some(bone) =
        levels.pool.filter(|_| is_automatic && params.method == Method::Ridges && params.seeds.is_empty())
        && let Some(bright) = sheets::vessels_on_dim_bone(volume, &candidates, levels.background, bone)
    {
        levels = Levels { pool: None, bright, ..levels };
        [low, high] = [4.0, 6.2].map(|spreads| bone + spreads * levels.spread);
        let with_bone = candidates.count();
        candidates = candidates_above(volume, &levels, [low, high], params).0;
        bone_mm3 += with_bone.saturating_sub(candidates.count()) as f64 * grid.voxel_volume();
    }
    tracing::debug!(?levels, low, high);
    match candidates.count() {
        0 if params.mask.is_some() => return Err(SegmentError::EmptyMask),
        0 if bone_mm3 == 0.0 => return Err(SegmentError::NothingBright(high)),
        count if count > MOST_VOXELS || count * 10 > grid.voxel_count() * 9 => {
            return Err(SegmentError::TooMuch(100.0 * count as f64 / grid.voxel_count() as f64));
        }
        _ => {}
    }
    let largest_cavity = (LARGEST_CAVITY_MM3 / grid.voxel_volume()) as usize;
    components::fill_cavities(&mut candidates, largest_cavity);

    progress.enter("distance", 0.22)?;
    let lumen = Lumen::new(volume, candidates, &levels, low, params.mask.is_none());
    let anchors = anchors::find(&lumen);
    let thinned = match params.method {
        Method::Ridges => {
            progress.enter("thinning", 0.28)?;
            thinning::thin(&lumen.set, &lumen.heights, &anchors, progress)?
        }
        Method::Paper => {
            progress.enter("vesselness", 0.25)?;
            let mut tubes = frangi::tubular_part(lumen.set.mask());
            components::fill_cavities(&mut tubes, largest_cavity);
            tubes.retain(|voxel| lumen.set.mask().contains(voxel));
            progress.enter("thinning", 0.28)?;
            let tubes = VoxelSet::new(tubes);
            let heights = tubes.map(|_, voxel| lumen.set.index_of(voxel).map_or(0.0, |index| lumen.heights[index]));
            Thinned { removed: Vec::new(), ..thinning::thin(&tubes, &heights, &anchors, progress)? }
        }
    };
    let kind = params.kind.or(params.header_kind).unwrap_or(ScanKind::Subtracted);
    Ok(Segmentation {
        kind,
        levels,
        thresholds: params.mask.is_none().then_some([low, high]),
        lumen,
        thinned,
        bone_mm3,
    })
}

/// The voxels that may be vessel, and the volume of the plates that were left out.
fn candidates_above(volume: &Volume, levels: &Levels, [low, high]: [f32; 2], params: &SegmentParams) -> (Mask, f64) {
    let mut candidates = params.mask.clone().unwrap_or_else(|| threshold::above(volume, low));
    if let Some(bounds) = &params.bounds {
        candidates.retain(|voxel| bounds.contains(volume.grid().to_patient(voxel)));
    }
    let bone_mm3 =
        if params.mask.is_none() { keep_bright_tubes(volume, &mut candidates, levels, high, params) } else { 0.0 };
    (candidates, bone_mm3)
}

/// A seed shows how dim a wanted vessel is, so the automatic thresholds come down to take it in.
fn thresholds(volume: &Volume, levels: &Levels, params: &SegmentParams) -> Result<[f32; 2], SegmentError> {
    let (mut low, mut high) = (levels.low_threshold(), levels.high_threshold());
    for &seed in &params.seeds {
        if volume.grid().voxel_at(seed).is_none() || params.bounds.is_some_and(|bounds| !bounds.contains(seed)) {
            return Err(SegmentError::SeedOutside(seed));
        }
        let contrast = volume.sample(seed) - levels.background;
        if contrast > 4.0 * levels.noise {
            low = low.min(levels.background + (0.5 * contrast).max(2.5 * levels.noise));
            high = high.min(levels.background + 0.8 * contrast);
        }
    }
    Ok(match (params.low_threshold, params.high_threshold) {
        (Some(low), Some(high)) => [low, high],
        (Some(low), None) => [low, if levels.bright > high { high.max(low) } else { low }],
        (None, Some(high)) => [low.min(high), high],
        (None, None) => [low, high.max(low)],
    })
}

/// Drops the pieces that never reach the high threshold, and the plates; gives the plates' volume.
fn keep_bright_tubes(volume: &Volume, mask: &mut Mask, levels: &Levels, high: f32, params: &SegmentParams) -> f64 {
    let pieces = Components::of(mask);
    let bright = threshold::reach_above(volume, &pieces, high);
    let mut plates = match params.method == Method::Ridges && levels.noise > 0.0 {
        true => sheets::find(mask, &pieces),
        false => vec![false; bright.len()],
    };
    let seeded = params.seeds.iter().filter_map(|&seed| pieces.piece_at(volume.grid().voxel_at(seed)?));
    seeded.for_each(|piece| plates[piece] = false);
    pieces.flip(mask, |piece| !bright[piece] || plates[piece]);
    let plate_voxels: usize =
        (0..plates.len()).filter(|&piece| plates[piece] && bright[piece]).map(|piece| pieces.sizes[piece]).sum();
    plate_voxels as f64 * volume.grid().voxel_volume()
}
