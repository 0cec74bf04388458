//! `angiomap ivus`

use std::path::{Path, PathBuf};

use super::{Error, output};
use crate::pipeline::ivus::{self, IvusInputs, IvusOptions};

#[derive(clap::Args)]
pub struct Ivus {
    /// The pullback: a multi-frame DICOM file, images in a folder or a zip, or a NIfTI stack
    input: PathBuf,
    /// The folder for the results; made if it is missing
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// The catheter's path as JSON: points in 3D, or in two X-ray views; without it, the pullback is straight
    #[arg(long, value_name = "FILE")]
    path: Option<PathBuf>,
    /// A lumen.json whose contours replace those that are found
    #[arg(long, value_name = "FILE")]
    contours: Option<PathBuf>,
    #[command(flatten)]
    options: IvusOptions,
}

impl Ivus {
    pub fn run(self) -> Result<(), Error> {
        let Self { input, out, path, contours, options } = self;
        if output::is_among(&out, &[&input]) {
            return Err("the results would mix with the pullback's frames; write them to another folder".into());
        }
        let inputs = IvusInputs { input, path, contours };
        let read = [Some(inputs.input.as_path()), inputs.path.as_deref(), inputs.contours.as_deref()];
        let read: Vec<&Path> = read.into_iter().flatten().collect();
        output::run_into(&out, ivus::DESCRIPTION, &ivus::SPATIAL, &read, |progress| {
            ivus::run(&inputs, &options, progress)
        })
    }
}
