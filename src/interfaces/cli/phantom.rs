//! `angiomap phantom`

use std::path::PathBuf;

use super::{Error, output, terminal};
use crate::pipeline::phantom;

#[derive(clap::Args)]
pub struct Phantom {
    /// The file to write, ending in .nii or .nii.gz
    output: PathBuf,
    /// Each seed grows another tree
    #[arg(long, default_value_t = phantom::DEMO_SEED)]
    seed: u64,
    /// Also write the tree that was scanned, as SWC
    #[arg(long, value_name = "FILE.swc")]
    truth: Option<PathBuf>,
}

impl Phantom {
    pub fn run(self) -> Result<(), Error> {
        let gzip = output::nifti_is_gzipped(&self.output)?;
        let targets: Vec<PathBuf> = std::iter::once(self.output).chain(self.truth).collect();
        terminal::run_pipeline(
            |progress| phantom::run(self.seed, gzip, progress),
            |files| {
                let contents = files.iter().map(|file| file.bytes.as_slice());
                output::write_all(&targets.iter().cloned().zip(contents).collect::<Vec<_>>(), &[])?;
                Ok(targets.iter().map(|target| target.display().to_string()).collect::<Vec<_>>().join(" and "))
            },
        )
    }
}
