//! Writes result files to disk, all of them or none. Errors are sentences for the user.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::ResultFile;

/// Writes files into a folder under their own names, and says what went where.
pub fn write_into(folder: &Path, files: &[ResultFile], inputs: &[&Path]) -> Result<String, String> {
    let targets: Vec<_> = files.iter().map(|file| (folder.join(&file.name), file.bytes.as_slice())).collect();
    write_all(&targets, inputs)?;
    let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
    Ok(format!("{} to {}", names.join(", "), folder.display()))
}

/// Writes every file beside its target, and only then moves them into place. An input is never replaced.
pub fn write_all(files: &[(PathBuf, &[u8])], inputs: &[&Path]) -> Result<(), String> {
    let failed = |target: &Path, error: io::Error| format!("cannot write {}: {error}", target.display());
    let mut staged = Vec::new();
    for (target, bytes) in files {
        if is_among(target, inputs) {
            return Err(format!("{} is an input and would be replaced; write somewhere else", target.display()));
        }
        staged.push((stage(target, bytes).map_err(|error| failed(target, error))?, target));
    }
    for (file, target) in staged {
        file.persist(target).map_err(|error| failed(target, error.error))?;
    }
    Ok(())
}

/// As [`write_into`], and removes the results that only an earlier run wrote. Every run writes the file named `always`,
/// and only some runs write those in `sometimes`.
pub fn replace_results(
    folder: &Path,
    always: &str,
    sometimes: &[&str],
    files: &[ResultFile],
    inputs: &[&Path],
) -> Result<String, String> {
    let used_before = folder.join(always).exists();
    let saved = write_into(folder, files, inputs)?;
    let left_over = sometimes.iter().filter(|name| used_before && files.iter().all(|file| file.name != **name));
    for stale in left_over.map(|name| folder.join(name)).filter(|stale| stale.exists() && !is_among(stale, inputs)) {
        fs::remove_file(&stale)
            .map_err(|error| format!("cannot remove {} of an earlier run: {error}", stale.display()))?;
    }
    Ok(saved)
}

pub fn is_among(file: &Path, others: &[&Path]) -> bool {
    file.canonicalize()
        .is_ok_and(|file| others.iter().any(|other| other.canonicalize().is_ok_and(|other| other == file)))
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
