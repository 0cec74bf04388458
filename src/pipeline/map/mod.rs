//! The map job: an angiogram, a mask or a centreline tree in; a tree, a flat map and a mesh out.

mod baseline;
mod options;
mod results;
pub(super) mod scan;

use std::path::{Path, PathBuf};

pub use baseline::Baseline;
pub use options::{Colouring, MapOptions};

use super::{Failure, InputPaths, InputSpec, JobKind, Outcome};
use crate::algorithms::layout::LayoutError;
use crate::formats::dicom::Origin;
use crate::formats::{Input, read_with_origin};
use crate::util::progress::Progress;

/// Each is a file, a folder or a zip.
#[derive(Clone, Debug)]
pub struct MapInputs {
    pub input: PathBuf,
    /// A mask or label map of the vessels in `input`.
    pub mask: Option<PathBuf>,
}

/// An input that has been read.
pub struct OpenedInput {
    input: Input,
    origin: Option<Origin>,
    warnings: Vec<String>,
}

/// Every run writes this, so it shows that a folder holds results.
pub const ALWAYS_WRITTEN: &str = "map.json";
/// These depend on the kind of input, so those of an earlier run could pass for this one's.
pub const SOMETIMES_WRITTEN: [&str; 5] = ["mask.nii.gz", "review.json", "map.dcm", "mask.dcm", "measures.dcm"];

const INPUTS: &[InputSpec] = &[
    InputSpec::required("input", "A file, a folder or a zip: NIfTI, NRRD, MetaImage, DICOM, SWC or tree.json"),
    InputSpec::optional("mask", "The vessels, if they are already segmented"),
];

impl JobKind for MapOptions {
    fn inputs(&self) -> &'static [InputSpec] {
        INPUTS
    }

    fn validate(&self) -> Result<(), Failure> {
        self.check()
    }

    fn series(&self, input: &str) -> Option<&str> {
        self.series.as_deref().filter(|_| input == "input")
    }

    fn run(&self, inputs: &InputPaths, progress: &Progress) -> Result<Outcome, Failure> {
        run(&MapInputs { input: inputs["input"].clone(), mask: inputs.get("mask").cloned() }, self, progress)
    }
}

pub fn run(inputs: &MapInputs, options: &MapOptions, progress: &Progress) -> Result<Outcome, Failure> {
    options.check()?;
    run_on(open(&inputs.input, options.series.as_deref(), progress)?, inputs.mask.as_deref(), options, progress)
}

pub fn open(path: &Path, series: Option<&str>, progress: &Progress) -> Result<OpenedInput, Failure> {
    progress.enter("reading", 0.0)?;
    let mut warnings = Vec::new();
    let (input, origin) = read_with_origin(path, series, progress, &mut warnings)?;
    warnings.extend(origin.iter().flat_map(Origin::warnings));
    Ok(OpenedInput { input, origin, warnings })
}

/// The options have been checked.
pub fn run_on(
    opened: OpenedInput,
    mask: Option<&Path>,
    options: &MapOptions,
    progress: &Progress,
) -> Result<Outcome, Failure> {
    Baseline::trace(opened, mask, options, progress)?.results(options, progress)
}

impl From<LayoutError> for Failure {
    fn from(error: LayoutError) -> Self {
        match error {
            LayoutError::Cancelled(cancelled) => cancelled.into(),
            other => Self::refused("invalid_tree", other),
        }
    }
}
