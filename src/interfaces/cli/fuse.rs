//! `angiomap fuse`

use std::path::{Path, PathBuf};

use super::{Error, output, terminal};
use crate::pipeline::fuse::{self, FuseInputs, FuseOptions, Placement};
use crate::pipeline::register::TRANSFORM;

#[derive(clap::Args)]
pub struct Fuse {
    /// A 3D angiogram or a mask of its vessels: NIfTI, NRRD, MetaImage or DICOM
    angiogram: PathBuf,
    /// A CT or MR of the same patient
    anatomy: PathBuf,
    /// The folder for the results; made if it is missing
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// The vessels in the angiogram, if they are already segmented
    #[arg(long, value_name = "FILE")]
    mask: Option<PathBuf>,
    /// A transform.json or ITK .tfm that has the angiogram fixed and the anatomy moving
    #[arg(long, value_name = "FILE")]
    transform: Option<PathBuf>,
    #[command(flatten)]
    options: FuseOptions,
}

impl Fuse {
    pub fn run(self) -> Result<(), Error> {
        let Self { angiogram, anatomy, out, mask, transform, options } = self;
        let inputs = FuseInputs { angiogram, anatomy, mask, transform };
        let read = [&inputs.angiogram, &inputs.anatomy].into_iter().chain(&inputs.mask).chain(&inputs.transform);
        let read: Vec<&Path> = read.map(PathBuf::as_path).collect();
        terminal::run_pipeline(
            |progress| fuse::run(&inputs, &options, progress),
            |files| {
                // To draw another view, people give the transform from the same folder. It stays, with its fit.
                let is_given = |name: &str| name == TRANSFORM && output::is_among(&out.join(name), &read);
                let refined = options.placement == Placement::Register;
                let new: Vec<_> = files.iter().filter(|file| refined || !is_given(&file.name)).cloned().collect();
                Ok(output::write_into(&out, &new, &read)?)
            },
        )
    }
}
