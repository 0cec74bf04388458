//! `angiomap register`

use std::path::{Path, PathBuf};

use super::{Error, output};
use crate::pipeline::register::{self, RESAMPLED, RegisterInputs, RegisterOptions, TRANSFORM};

#[derive(clap::Args)]
pub struct Register {
    /// The volume that stays in place: NIfTI, NRRD, MetaImage or DICOM
    fixed: PathBuf,
    /// The volume to lay on it
    moving: PathBuf,
    /// The folder for the results; made if it is missing
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// A transform.json or ITK .tfm to refine, in place of the search
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    #[command(flatten)]
    options: RegisterOptions,
}

impl Register {
    pub fn run(self) -> Result<(), Error> {
        let Self { fixed, moving, out, start, options } = self;
        let inputs = RegisterInputs { fixed, moving, start };
        let read = [Some(inputs.fixed.as_path()), Some(inputs.moving.as_path()), inputs.start.as_deref()];
        let read: Vec<&Path> = read.into_iter().flatten().collect();
        output::run_into(&out, TRANSFORM, &[RESAMPLED], &read, |progress| register::run(&inputs, &options, progress))
    }
}
