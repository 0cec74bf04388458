//! The step of the map job that finds the vessels in a scan.

use std::path::Path;

use super::MapOptions;
use crate::algorithms::edit::TracedScan;
use crate::algorithms::findings::Source;
use crate::algorithms::segment::{self, Lumen, ScanKind, SegmentError, SegmentParams, labels};
use crate::algorithms::surface::{self, Edge};
use crate::algorithms::trace::review::Review;
use crate::algorithms::trace::{self, AddedVoxels, Imaging, TraceError, TraceParams, Traced};
use crate::algorithms::tree::Tree;
use crate::formats::reports::review_json;
use crate::formats::volumes::fingerprint::Fingerprint;
use crate::formats::{Input, read_input};
use crate::pipeline::options::SurfaceMethod;
use crate::pipeline::{Failure, Outcome};
use crate::space::{Grid, Mask, Mesh, Volume, Voxel};
use crate::util::progress::{Cancelled, Progress};

/// A scan and the voxels of its vessels.
pub struct Scan {
    pub volume: Volume,
    imaging: Imaging,
    pub walls: WallLevels,
    pub mask: Mask,
    pub kind: ScanKind,
    pub review: Review,
    /// Of the input as it was read.
    pub fingerprint: Fingerprint,
}

/// The intensities at which the vessels' walls lie.
pub struct WallLevels {
    lumen: Lumen,
    added: AddedVoxels,
}

/// `header_kind` is what the volume's file says of it.
pub fn find_vessels(
    volume: Volume,
    header_kind: Option<ScanKind>,
    mask: Option<&Path>,
    options: &MapOptions,
    progress: &Progress,
    outcome: &mut Outcome,
) -> Result<(Tree, Scan), Failure> {
    let fingerprint = Fingerprint::of(&volume);
    let mut params = SegmentParams { header_kind, ..options.segment_params() };
    let thresholds_given = options.low_threshold.or(options.high_threshold).is_some();
    let volume = if is_mask(&volume, mask.is_some(), options)? {
        params.kind = Some(ScanKind::Mask);
        let marked = params.mask.insert(labels::marked(&volume, &options.label, volume.grid()));
        drop(volume);
        labels::as_volume(marked)
    } else {
        let read = |path| read_mask(path, &options.label, volume.grid(), progress, &mut outcome.warnings);
        params.mask = mask.map(read).transpose()?;
        volume
    };
    if thresholds_given && params.mask.is_some() {
        outcome.warnings.push("the mask takes the place of the thresholds".into());
    }

    let tracer = TraceParams::default();
    let found = segment::segment(&volume, &params, &tracer.candidates, progress)?;
    let Traced { tree, mask, added, review, imaging } =
        trace::trace(&volume, &found, &params, options.root.map(Into::into), &tracer, progress)?;
    outcome.warnings.extend(review.alerts.iter().cloned().chain(tree_warnings(&tree, &review)));
    outcome.summary.push(format!("kind of scan: {}", review_json::kind_name(found.kind)));
    if let Some([low, high]) = found.thresholds {
        outcome.summary.push(format!("thresholds: {} and {}", significant(low), significant(high)));
    }
    if found.bone_mm3 > 0.0 {
        outcome.summary.push(format!("left out as plates of bone or fat: {:.1} ml", found.bone_mm3 / 1000.0));
    }
    let walls = WallLevels { lumen: found.lumen, added };
    Ok((tree, Scan { volume, imaging, walls, mask, kind: found.kind, review, fingerprint }))
}

/// The warnings that edits may settle.
pub fn tree_warnings(tree: &Tree, review: &Review) -> Vec<String> {
    let separate = match tree.roots().count() - 1 {
        0 => None,
        1 => Some("1 vessel could not be joined to the main tree, and is a tree of its own".into()),
        count => Some(format!("{count} vessels could not be joined to the main tree, and are trees of their own")),
    };
    review.warning(&TraceParams::default().review).into_iter().chain(separate).collect()
}

/// Whether the input is itself a mask, and not intensities.
fn is_mask(volume: &Volume, has_mask_file: bool, options: &MapOptions) -> Result<bool, Failure> {
    let refuse = |detail: &str| Err(Failure::refused("invalid_options", detail));
    let has_labels = !options.label.is_empty();
    match options.scan_kind.map(ScanKind::from) {
        Some(ScanKind::Mask) if has_mask_file => {
            refuse("the kind of scan says that the input is a mask, and another mask is given; leave out one of them")
        }
        _ if has_mask_file => Ok(false),
        Some(ScanKind::Mask) => Ok(true),
        Some(_) if has_labels => {
            refuse("the kind of scan says that the input has intensities, which have no labels; leave out one of them")
        }
        Some(_) => Ok(false),
        None => {
            let has_thresholds = options.low_threshold.or(options.high_threshold).is_some();
            Ok(has_labels || (!has_thresholds && labels::is_label_map(volume)))
        }
    }
}

/// The voxels of `grid` that the mask in a file marks.
pub fn read_mask(
    path: &Path,
    wanted: &[u32],
    grid: &Grid,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Mask, Failure> {
    let marks = read_input(path, None, progress, warnings);
    let Input::Volume(marks) = marks.map_err(|error| Failure::from(error).about("mask"))? else {
        return Err(Failure::refused("not_a_volume", "the mask is a centreline tree; give it as the input instead"));
    };
    if wanted.is_empty() && !labels::is_label_map(&marks) && !labels::is_probability(&marks) {
        return Err(Failure::refused("not_a_mask", "the mask holds intensities; give it as the input instead"));
    }
    Ok(labels::marked(&marks, wanted, grid))
}

impl Scan {
    pub fn source(&self) -> Source<'_> {
        Source { volume: &self.volume, mask: &self.mask, background: self.imaging.levels.background }
    }

    pub fn to_edit(&self) -> TracedScan<'_> {
        TracedScan { volume: &self.volume, imaging: self.imaging, mask: &self.mask, review: &self.review }
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        const BYTES_PER_CANDIDATE: usize = 24;
        self.volume.bytes() + 3 * size_of_val(self.mask.words()) + BYTES_PER_CANDIDATE * self.walls.lumen.set.len()
    }

    /// The surface of its mask, or of an edited one. `added` holds the voxels that the edits added.
    pub fn surface(
        &self,
        mask: &Mask,
        added: Option<&AddedVoxels>,
        method: Option<SurfaceMethod>,
        progress: &Progress,
    ) -> Result<Mesh, Cancelled> {
        let level = |voxel| {
            added.and_then(|added| added.get(&voxel).copied()).unwrap_or_else(|| self.walls.level(&self.volume, voxel))
        };
        let edge = Some(Edge { volume: &self.volume, level: &level });
        match method.unwrap_or(SurfaceMethod::MarchingCubes) {
            SurfaceMethod::MarchingCubes => surface::marching_cubes(mask, edge, progress),
            SurfaceMethod::Mpu => {
                let mut solid = mask.clone();
                segment::fill_cavities(&mut solid, usize::MAX);
                surface::mpu(&solid, edge, progress)
            }
        }
    }
}

impl WallLevels {
    pub fn level(&self, volume: &Volume, voxel: Voxel) -> f32 {
        // A thin stretch that was followed through a gap has no wall of its own, so its surface hugs its voxels.
        let wall = self.added.get(&voxel).copied().or_else(|| self.lumen.wall_level(voxel));
        wall.unwrap_or_else(|| volume.intensity(voxel))
    }
}

/// Four digits, whatever the scale of the scan's values.
fn significant(intensity: f32) -> String {
    let decimals = (3.0 - intensity.abs().log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{intensity:.decimals$}")
}

impl From<SegmentError> for Failure {
    fn from(error: SegmentError) -> Self {
        let code = match error {
            SegmentError::Cancelled(cancelled) => return cancelled.into(),
            SegmentError::EmptyBox | SegmentError::SeedOutside(_) => "invalid_options",
            SegmentError::NothingBright(_) | SegmentError::EmptyMask | SegmentError::TooMuch(_) => "no_vessels",
        };
        Self::refused(code, error)
    }
}

impl From<TraceError> for Failure {
    fn from(error: TraceError) -> Self {
        match error {
            TraceError::Cancelled(cancelled) => cancelled.into(),
            TraceError::NoVessels | TraceError::Tangled => Self::refused("no_vessels", error),
            TraceError::SeedOffVessel(_) => Self::refused("invalid_options", error),
        }
    }
}
