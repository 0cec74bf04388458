//! Where a command's files go.

use std::path::Path;

use super::{Error, terminal};
use crate::pipeline::output::replace_results;
pub use crate::pipeline::output::{is_among, write_all, write_into};
use crate::pipeline::{Failure, Outcome};
use crate::util::progress::Progress;

/// Runs a pipeline into a folder. See [`replace_results`] for `always` and `sometimes`.
pub fn run_into(
    folder: &Path,
    always: &str,
    sometimes: &[&str],
    inputs: &[&Path],
    pipeline: impl FnOnce(&Progress) -> Result<Outcome, Failure>,
) -> Result<(), Error> {
    let used_before = folder.join(always).exists();
    let ended =
        terminal::run_pipeline(pipeline, |files| Ok(replace_results(folder, always, sometimes, files, inputs)?));
    if ended.is_err() && used_before {
        terminal::print_stderr(&format!("warning: the results in {} are those of an earlier run", folder.display()));
    }
    ended
}

/// Whether a NIfTI file of this name is to be compressed.
pub fn nifti_is_gzipped(output: &Path) -> Result<bool, Error> {
    match output.to_string_lossy().to_ascii_lowercase() {
        name if name.ends_with(".nii.gz") => Ok(true),
        name if name.ends_with(".nii") => Ok(false),
        _ => Err(format!("the output is NIfTI, so {} must end in .nii or .nii.gz", output.display()).into()),
    }
}
