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
    /// The series of a DICOM study to convert, by its Series Instance UID or its number
    #[arg(long, value_name = "UID|NUMBER")]
    series: Option<String>,
}

impl Convert {
    pub fn run(self) -> Result<(), Error> {
        let gzip = output::nifti_is_gzipped(&self.output)?;
        terminal::run_pipeline(
            |progress| convert::run(&self.input, self.series.as_deref(), gzip, progress),
            |files| {
                output::write_all(&[(self.output.clone(), &files[0].bytes)], &[&self.input])?;
                Ok(self.output.display().to_string())
            },
        )
    }
}
