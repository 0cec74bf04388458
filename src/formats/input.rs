//! Reads whatever a user supplies, and tells the formats apart by their content.

use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use super::error::excerpt;
use super::listing::Listing;
use super::source::Source;
use super::{ReadError, nifti, swc, text, tree_json};
use crate::progress::Progress;
use crate::space::Volume;
use crate::tree::Tree;

/// What a job starts from.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Its axes are orthogonal and its values finite.
    Volume(Volume),
    Tree(Tree),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Nifti,
    Swc,
    TreeJson,
}

/// Reads the one volume or tree in a file, a folder or a zip. Files of other kinds beside it are ignored.
pub fn read_input(path: &Path, progress: &Progress, warnings: &mut Vec<String>) -> Result<Input, ReadError> {
    let listing = Listing::of(path)?;
    let (format, file) = choose(&listing, progress)?;
    Ok(match format {
        Format::Nifti => Input::Volume(nifti::read(file, &listing, progress, warnings)?),
        Format::Swc => Input::Tree(swc::read(&text::read(file)?, warnings)?),
        Format::TreeJson => Input::Tree(tree_json::read(&text::read(file)?, warnings)?),
    })
}

fn choose<'a>(listing: &'a Listing, progress: &Progress) -> Result<(Format, &'a Source), ReadError> {
    let formats: Vec<_> = listing.files().par_iter().map(|file| progress.check().map(|()| recognise(file))).collect();
    let mut found = Vec::new();
    let mut first_fault = None;
    for (format, file) in formats.into_iter().zip(listing.files()) {
        match format? {
            Ok(format) => found.extend(format.map(|format| (format, file))),
            Err(fault) => first_fault = first_fault.or(Some(fault)),
        }
    }
    match found[..] {
        [] if listing.files().iter().all(|file| file.size == 0) => Err(ReadError::Empty),
        [] => Err(first_fault.unwrap_or(ReadError::Unrecognised)),
        [only] => Ok(only),
        [(_, first), (_, second), ..] => Err(ReadError::Ambiguous(format!(
            "the input holds {} volumes or trees, among them {:?} and {:?}; supply one",
            found.len(),
            excerpt(&first.name),
            excerpt(&second.name)
        ))),
    }
}

fn recognise(file: &Source) -> Result<Option<Format>, ReadError> {
    let mut stream = file.open()?;
    let mut start = Vec::new();
    // What a broken file yields before it breaks may be enough to tell its format, whose reader then names the fault.
    let read = stream.by_ref().take(1 << 10).read_to_end(&mut start);
    if nifti::recognise(&start) {
        return Ok(Some(Format::Nifti));
    }
    read?;
    stream.take(1 << 16).read_to_end(&mut start)?;
    let start = text::decode(&start);
    Ok(if tree_json::recognise(&start) {
        Some(Format::TreeJson)
    } else if swc::recognise(&start) {
        Some(Format::Swc)
    } else {
        None
    })
}
