//! `angiomap map`

use std::path::{Path, PathBuf};

use super::{Error, output, terminal};
use crate::pipeline::ResultFile;
use crate::pipeline::map::{self, MapInputs, MapOptions};

/// Every run writes this, so it shows that a folder holds results.
const ALWAYS_WRITTEN: &str = "map.json";
/// These depend on the kind of input, so those of an earlier run could pass for this one's.
const SOMETIMES_WRITTEN: [&str; 4] = ["mask.nii.gz", "map.dcm", "mask.dcm", "measures.dcm"];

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
        let used_before = self.out.join(ALWAYS_WRITTEN).exists();
        let inputs = MapInputs { input: self.input.clone(), mask: self.mask.clone() };
        let ended = terminal::run_pipeline(
            |progress| map::run(&inputs, &self.options, progress),
            |files| self.save(files, used_before),
        );
        if ended.is_err() && used_before {
            terminal::say(&format!("warning: the results in {} are those of an earlier run", self.out.display()));
        }
        ended
    }

    fn save(&self, files: &[ResultFile], used_before: bool) -> Result<String, Error> {
        let inputs: Vec<&Path> = std::iter::once(self.input.as_path()).chain(self.mask.as_deref()).collect();
        let saved = output::write_into(&self.out, files, &inputs)?;
        let left_over = SOMETIMES_WRITTEN.iter().filter(|name| files.iter().all(|file| file.name != **name));
        for stale in left_over.map(|name| self.out.join(name)) {
            if used_before && stale.exists() && !output::is_among(&stale, &inputs) {
                std::fs::remove_file(&stale)
                    .map_err(|error| format!("cannot remove {} of an earlier run: {error}", stale.display()))?;
            }
        }
        Ok(saved)
    }
}
