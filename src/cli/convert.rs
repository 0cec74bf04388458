//! `angiomap convert`

use std::path::PathBuf;

use super::{Error, output, terminal};
use crate::pipeline::convert;

#[derive(clap::Args)]
pub struct Convert {
    /// A file, a folder or a zip: NIfTI, NRRD, MetaImage or DICOM
    input: PathBuf,
    /// The file to write, ending in .nii or .nii.gz
    output: PathBuf,
}

impl Convert {
    pub fn run(self) -> Result<(), Error> {
        let gzip = output::nifti_is_gzipped(&self.output)?;
        terminal::run_pipeline(
            |progress| convert::run(&self.input, gzip, progress),
            |files| {
                output::write_all(&[(self.output.clone(), &files[0].bytes)], &[&self.input])?;
                Ok(self.output.display().to_string())
            },
        )
    }
}
