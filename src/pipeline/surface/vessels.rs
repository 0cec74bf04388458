//! The step of the surface job that finds the vessels' voxels, whatever kind of volume it is given.

use std::path::Path;

use super::{SurfaceInputs, SurfaceOptions};
use crate::algorithms::segment::{CandidateParams, Levels, Lumen, ScanKind, SegmentError, Trim, fill_cavities, labels};
use crate::algorithms::surface::Edge;
use crate::formats::{Input, read_with_kind};
use crate::pipeline::map::{MapOptions, scan};
use crate::pipeline::options::SurfaceMethod;
use crate::pipeline::{Failure, Outcome};
use crate::space::{Mask, Mesh, Volume, Voxel};
use crate::util::progress::{Cancelled, Progress};

/// The intensity of the wall beside a voxel of the mask.
type Level = Box<dyn Fn(&Volume, Voxel) -> f32 + Send + Sync>;

pub struct Vessels {
    /// Not empty, and without cavities.
    pub mask: Mask,
    /// Where there are values that place the wall between the voxels.
    intensities: Option<(Volume, Level)>,
}

pub fn find(
    inputs: &SurfaceInputs,
    options: &SurfaceOptions,
    progress: &Progress,
    outcome: &mut Outcome,
) -> Result<Vessels, Failure> {
    let (input, header_kind) =
        read_with_kind(&inputs.input, options.series.as_deref(), progress, &mut outcome.warnings)?;
    let Input::Volume(volume) = input else {
        let detail = "the input is a centreline tree, which has no voxels; `map` makes a mesh of tubes from it";
        return Err(Failure::refused("not_a_volume", detail));
    };
    Vessels::of(volume, header_kind, inputs.mask.as_deref(), &options.label, progress, outcome)
}

/// Nothing is traced, so every piece of a given mask is kept.
fn walls_of(mask: &Mask, volume: &Volume) -> Result<Level, SegmentError> {
    mask.voxels().next().ok_or(SegmentError::EmptyMask)?;
    let params = CandidateParams::default();
    let levels = Levels::of(volume, None, &params).ok_or(SegmentError::EmptyBox)?;
    let lumen =
        Lumen::new(volume, mask.clone(), &levels, levels.low_threshold(&params.hysteresis), Trim::None, &params.lumen);
    Ok(Box::new(move |volume, voxel| lumen.wall_level(voxel).unwrap_or_else(|| volume.intensity(voxel))))
}

impl Vessels {
    /// `wanted` picks labels, in the mask's file if there is one.
    pub fn of(
        volume: Volume,
        header_kind: Option<ScanKind>,
        mask: Option<&Path>,
        wanted: &[u32],
        progress: &Progress,
        outcome: &mut Outcome,
    ) -> Result<Self, Failure> {
        let marked = |volume: &Volume| labels::marked(volume, wanted, volume.grid());
        let (mut mask, intensities) = if let Some(path) = mask {
            let mask = scan::read_mask(path, wanted, volume.grid(), progress, &mut outcome.warnings)?;
            let level = walls_of(&mask, &volume)?;
            (mask, Some((volume, level)))
        } else if !wanted.is_empty() || labels::is_label_map(&volume) || labels::is_uniform(&volume) {
            (marked(&volume), None)
        } else if labels::is_probability(&volume) {
            outcome.summary.push("the values lie between 0 and 1, and were read as probabilities".into());
            (marked(&volume), Some((volume, Box::new(|_: &Volume, _| 0.5_f32) as Level)))
        } else {
            let (_, found) = scan::find_vessels(volume, header_kind, None, &MapOptions::default(), progress, outcome)?;
            let scan::Scan { volume, mask, walls, .. } = found;
            (mask, Some((volume, Box::new(move |volume: &Volume, voxel| walls.level(volume, voxel)) as Level)))
        };
        if mask.voxels().next().is_none() {
            let remedy = if wanted.is_empty() { "vessels have values above 0.5" } else { "check the labels" };
            return Err(Failure::refused("no_vessels", format!("the mask is empty, so it has no surface; {remedy}")));
        }
        fill_cavities(&mut mask, usize::MAX);
        Ok(Self { mask, intensities })
    }

    pub fn surface(&self, method: SurfaceMethod, progress: &Progress) -> Result<Mesh, Cancelled> {
        let Some((volume, level)) = &self.intensities else { return method.build(&self.mask, None, progress) };
        method.build(&self.mask, Some(Edge { volume, level: &|voxel| level(volume, voxel) }), progress)
    }
}
