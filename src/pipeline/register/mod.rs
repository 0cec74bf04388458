//! The register job: two volumes in; the rigid transform between them out.

use std::path::{Path, PathBuf};

use glam::{DAffine3, DQuat};
use serde::{Deserialize, Serialize};

use super::kind::MIB;
use super::{Failure, InputPaths, InputSpec, JobKind, Outcome, ResultFile};
use crate::algorithms::register::{self, RegisterError, Role};
use crate::algorithms::segment::ScanKind;
use crate::formats::pictures::checkerboard;
use crate::formats::reports::transform::{self, TransformError};
use crate::formats::volumes::nifti;
use crate::formats::{Extent, Input, read_with_kind};
use crate::space::Volume;
use crate::util::progress::Progress;

pub use crate::algorithms::register::Registration as Alignment;

pub const TRANSFORM: &str = "transform.json";
pub const RESAMPLED: &str = "resampled.nii.gz";

/// Each volume is a file, a folder or a zip.
#[derive(Clone, Debug)]
pub struct RegisterInputs {
    pub fixed: PathBuf,
    pub moving: PathBuf,
    /// A transform to refine, in place of the search.
    pub start: Option<PathBuf>,
}

/// Options for a registration.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, utoipa::ToSchema, clap::Args)]
#[serde(default, deny_unknown_fields)]
pub struct RegisterOptions {
    /// The fixed series of a DICOM study, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub fixed_series: Option<String>,
    /// The moving series of a DICOM study, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    pub moving_series: Option<String>,
    /// Also give the moving volume on the fixed one's grid, as resampled.nii.gz
    #[arg(long)]
    pub resample: bool,
}

const INPUTS: &[InputSpec] = &[
    InputSpec::required("fixed", "The volume that stays in place: NIfTI, NRRD, MetaImage or DICOM"),
    InputSpec::required("moving", "The volume to lay on it"),
    InputSpec::optional("start", "A transform.json or ITK .tfm to refine, in place of the search"),
];

impl JobKind for RegisterOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn series(&self, input: &str) -> Option<&str> {
        if input == "fixed" { self.fixed_series.as_deref() } else { self.moving_series.as_deref() }
    }

    fn base_memory(&self) -> u64 {
        64 * MIB
    }

    fn working_memory(&self, input: &str, extent: &Extent) -> u64 {
        // Resampling holds the moving volume as floats on the fixed grid, and their file.
        if input == "fixed" && self.resample { 7 * extent.voxels } else { extent.bytes / 8 }
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        let [fixed, moving] = ["fixed", "moving"].map(|name| inputs[name].clone());
        run(&RegisterInputs { fixed, moving, start: inputs.get("start").cloned() }, self, progress)
    }
}

pub fn run(inputs: &RegisterInputs, options: &RegisterOptions, progress: &Progress) -> Result<Outcome, Failure> {
    let mut warnings = Vec::new();
    progress.enter("reading", 0.0)?;
    let start = inputs.start.as_deref().map(read_transform).transpose()?;
    let mut read = |path: &Path, series: &Option<String>, role: Role| {
        let volume = read_volume(path, series.as_deref(), &format!("{role} volume"), progress, &mut warnings);
        let volume = volume.map(|(volume, _)| volume);
        volume.map_err(|failure| failure.map_detail(|detail| detail.replace("`series`", &format!("`{role}_series`"))))
    };
    let fixed = read(&inputs.fixed, &options.fixed_series, Role::Fixed)?;
    let moving = read(&inputs.moving, &options.moving_series, Role::Moving)?;

    progress.enter("registering", 0.2)?;
    let alignment = align(&fixed, &moving, start, progress, &mut warnings)?;
    let motion = alignment.moving_to_fixed;
    let picture = checkerboard::write(register::checkerboard(&fixed, &moving, motion), &alignment.fit)?;
    let mut files = vec![
        ResultFile::new(TRANSFORM, "application/json", alignment.to_json()),
        ResultFile::new("transform.tfm", "text/plain", transform::write_itk(motion)),
        ResultFile::new("checkerboard.png", "image/png", picture),
    ];
    if options.resample {
        progress.enter("resampling", 0.7)?;
        let resampled = register::resample(&moving, motion, fixed.grid(), progress)?;
        files.push(ResultFile::new(RESAMPLED, "application/gzip", nifti::write_volume(&resampled, true)));
    }
    progress.enter("writing", 0.95)?;
    Ok(Outcome { files, warnings, summary: describe(&alignment, &moving, "moving volume").into() })
}

/// Registers two volumes, and warns if the fit is poor. The caller enters the stage.
pub fn align(
    fixed: &Volume,
    moving: &Volume,
    start: Option<DAffine3>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Alignment, Failure> {
    let alignment = register::register(fixed, moving, start, progress).map_err(|error| match error {
        RegisterError::Cancelled(cancelled) => cancelled.into(),
        RegisterError::Constant(_) => Failure::refused("constant_volume", error),
        RegisterError::TooThin(_) => Failure::refused("not_a_volume", error),
    })?;
    if !alignment.fit.is_good() {
        let remedy = if start.is_some() { "give a closer start or none" } else { "give a transform to start from" };
        warnings.push(format!(
            "poor fit: only {:.0} % of the overlap agrees with the registration, so do not rely on it; \
             check that both volumes show the same part of the same patient, or {remedy}",
            100.0 * alignment.fit.agreement
        ));
    }
    Ok(alignment)
}

/// The rigid motion from moving to fixed in a `transform.json` or an ITK `.tfm`.
pub fn read_transform(path: &Path) -> Result<DAffine3, Failure> {
    transform::read(path).map_err(|error| match error {
        TransformError::Read(error) => Failure::from(error).about("transform"),
        TransformError::Invalid(detail) => Failure::refused("invalid_transform", detail),
    })
}

impl Alignment {
    /// The content of `transform.json`.
    pub fn to_json(self) -> Vec<u8> {
        transform::write_json(&self)
    }
}

/// Reads one of several volumes of a job, and the kind of scan that its header states. Failures and warnings call it
/// by its `role`.
pub fn read_volume(
    path: &Path,
    series: Option<&str>,
    role: &str,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Volume, Option<ScanKind>), Failure> {
    let mut own = Vec::new();
    let (input, header_kind) =
        read_with_kind(path, series, progress, &mut own).map_err(|error| Failure::from(error).about(role))?;
    warnings.extend(own.iter().map(|warning| format!("in the {role}: {warning}")));
    match input {
        Input::Volume(volume) => Ok((volume, header_kind)),
        Input::Tree(_) => {
            Err(Failure::refused("not_a_volume", format!("the {role} is a centreline tree; give a scan")))
        }
    }
}

pub fn describe(Alignment { moving_to_fixed, fit }: &Alignment, moving: &Volume, role: &str) -> [String; 2] {
    let centre = moving.grid().centre();
    let shift = moving_to_fixed.transform_point3(centre).distance(centre);
    let turn = DQuat::from_mat3(&moving_to_fixed.matrix3).angle_between(DQuat::IDENTITY).to_degrees();
    let verdict = if fit.is_good() { "good" } else { "poor" };
    [
        format!("the {role} is turned by {turn:.1}° and its centre shifted by {shift:.1} mm"),
        format!("fit: {verdict}; agreement: {:.0} %; overlap: {:.0} %", 100.0 * fit.agreement, 100.0 * fit.overlap),
    ]
}
