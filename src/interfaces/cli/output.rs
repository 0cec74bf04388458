//! Writing a command's files whole or not at all.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::{Error, terminal};
use crate::pipeline::{Failure, Outcome, ResultFile};
use crate::util::progress::Progress;

/// Runs a pipeline whose results go into a folder, and sees that those of an earlier run do not pass for this one's.
/// Every run writes the file named `always`, and only some runs those in `sometimes`.
pub fn run_into(
    folder: &Path,
    always: &str,
    sometimes: &[&str],
    inputs: &[&Path],
    pipeline: impl FnOnce(&Progress) -> Result<Outcome, Failure>,
) -> Result<(), Error> {
    let used_before = folder.join(always).exists();
    let ended = terminal::run_pipeline(pipeline, |files| {
        let saved = write_into(folder, files, inputs)?;
        let left_over = sometimes.iter().filter(|name| files.iter().all(|file| file.name != **name));
        for stale in left_over.map(|name| folder.join(name)) {
            if used_before && stale.exists() && !is_among(&stale, inputs) {
                fs::remove_file(&stale)
                    .map_err(|error| format!("cannot remove {} of an earlier run: {error}", stale.display()))?;
            }
        }
        Ok(saved)
    });
    if ended.is_err() && used_before {
        terminal::say(&format!("warning: the results in {} are those of an earlier run", folder.display()));
    }
    ended
}

/// Writes files into a folder under their own names, and says what went where.
pub fn write_into(folder: &Path, files: &[ResultFile], inputs: &[&Path]) -> Result<String, Error> {
    let targets: Vec<_> = files.iter().map(|file| (folder.join(&file.name), file.bytes.as_slice())).collect();
    write_all(&targets, inputs)?;
    let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
    Ok(format!("{} to {}", names.join(", "), folder.display()))
}

/// Writes every file beside its target, and only then moves them into place. An input is never replaced.
pub fn write_all(files: &[(PathBuf, &[u8])], inputs: &[&Path]) -> Result<(), Error> {
    let failed = |target: &Path, error: io::Error| format!("cannot write {}: {error}", target.display());
    let mut staged = Vec::new();
    for (target, bytes) in files {
        if is_among(target, inputs) {
            return Err(format!("{} is an input and would be replaced; write somewhere else", target.display()).into());
        }
        staged.push((stage(target, bytes).map_err(|error| failed(target, error))?, target));
    }
    for (file, target) in staged {
        file.persist(target).map_err(|error| failed(target, error.error))?;
    }
    Ok(())
}

pub fn is_among(file: &Path, others: &[&Path]) -> bool {
    file.canonicalize()
        .is_ok_and(|file| others.iter().any(|other| other.canonicalize().is_ok_and(|other| other == file)))
}

/// Whether a NIfTI file of this name is to be compressed.
pub fn nifti_is_gzipped(output: &Path) -> Result<bool, Error> {
    match output.to_string_lossy().to_ascii_lowercase() {
        name if name.ends_with(".nii.gz") => Ok(true),
        name if name.ends_with(".nii") => Ok(false),
        _ => Err(format!("the output is NIfTI, so {} must end in .nii or .nii.gz", output.display()).into()),
    }
}

fn stage(target: &Path, bytes: &[u8]) -> io::Result<tempfile::TempPath> {
    if target.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = target.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    // Created by hand to get ordinary permissions: a temporary file is readable by its owner alone.
    let mut file = tempfile::Builder::new().prefix(".angiomap-").make_in(folder, |path| fs::File::create_new(path))?;
    io::Write::write_all(file.as_file_mut(), bytes)?;
    Ok(file.into_temp_path())
}
