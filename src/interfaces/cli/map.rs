//! `angiomap map`

use std::path::{Path, PathBuf};

use super::{Error, output};
use crate::pipeline::map::{self, ALWAYS_WRITTEN, MapInputs, MapOptions, SOMETIMES_WRITTEN};

#[derive(clap::Args)]
pub struct Map {
    /// A file, a folder or a zip: NIfTI, NRRD, MetaImage, DICOM, SWC or tree.json
    input: PathBuf,
    /// The folder for the results; made if it is missing
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// The vessels, if they are already segmented
    #[arg(long, value_name = "FILE")]
    mask: Option<PathBuf>,
    #[command(flatten)]
    options: MapOptions,
}

impl Map {
    pub fn run(self) -> Result<(), Error> {
        self.options.check()?;
        let read: Vec<&Path> = std::iter::once(self.input.as_path()).chain(self.mask.as_deref()).collect();
        let inputs = MapInputs { input: self.input.clone(), mask: self.mask.clone() };
        output::run_into(&self.out, ALWAYS_WRITTEN, &SOMETIMES_WRITTEN, &read, |progress| {
            map::run(&inputs, &self.options, progress)
        })
    }
}
