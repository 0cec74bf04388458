//! Reads whatever a user supplies, and tells the formats apart by their content.

use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use super::allocate::check_memory;
use super::error::excerpt;
use super::files::listing::Listing;
use super::files::source::Source;
use super::files::text;
use super::limits::MAX_TREE_BYTES;
use super::trees::{swc, tree_json};
use super::volumes::{metaimage, nifti, nrrd};
use super::{ReadError, dicom};
use crate::algorithms::segment::ScanKind;
use crate::algorithms::tree::Tree;
use crate::space::Volume;
use crate::util::progress::Progress;

/// How far into a text its format is looked for, and how far into all files of an input together.
const SEARCHED_BYTES_EACH: u64 = 64 << 10;
const SEARCHED_BYTES: u64 = 16 << 20;

/// What a job starts from.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Its axes are orthogonal and its values finite.
    Volume(Volume),
    Tree(Tree),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Dicom,
    Nifti,
    Nrrd,
    MetaImage,
    Swc,
    TreeJson,
}

/// Reads the one volume or tree in a file, a folder or a zip. Files of other kinds beside it are ignored.
/// `series` chooses among the volumes of a DICOM study, by Series Instance UID or Series Number.
pub fn read_input(
    path: &Path,
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Input, ReadError> {
    read_with_origin(path, series, progress, warnings).map(|(input, _)| input)
}

/// As [`read_input`], with the kind of scan that the header states.
pub fn read_with_kind(
    path: &Path,
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Input, Option<ScanKind>), ReadError> {
    let (input, origin) = read_with_origin(path, series, progress, warnings)?;
    Ok((input, origin.and_then(|origin| origin.scan_kind())))
}

/// As [`read_input`], for a job that answers DICOM with DICOM.
pub fn read_with_origin(
    path: &Path,
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<(Input, Option<dicom::Origin>), ReadError> {
    let listing = Listing::of(path)?;
    let found = recognise_all(&listing, progress, warnings)?;
    let (format, file) = only(&found)?;
    if series.is_some() && format != Format::Dicom {
        warnings.push("the input is not DICOM, so the choice of a series was not used".into());
    }
    let mut origin = None;
    let input = match format {
        Format::Dicom => {
            let files = found.iter().filter(|(format, _)| *format == Format::Dicom).map(|&(_, file)| file);
            let (volume, slices) = dicom::read(&files.collect::<Vec<_>>(), series, progress, warnings)?;
            origin = Some(slices);
            Input::Volume(volume)
        }
        Format::Nifti => Input::Volume(nifti::read(file, &listing, progress, warnings)?),
        Format::Nrrd => Input::Volume(nrrd::locate(file, &listing, warnings)?.read(progress, warnings)?),
        Format::MetaImage => Input::Volume(metaimage::locate(file, &listing)?.read(progress, warnings)?),
        Format::Swc => Input::Tree(swc::read(&text::read(file, MAX_TREE_BYTES)?, warnings)?),
        Format::TreeJson => Input::Tree(tree_json::read(&text::read(file, MAX_TREE_BYTES)?, warnings)?),
    };
    if let Input::Volume(volume) = &input {
        // Every job needs a few bit masks beside the voxels.
        check_memory(volume.grid().voxel_count() / 2)?;
    }
    Ok((input, origin))
}

/// The files in a known format; at least one.
fn recognise_all<'a>(
    listing: &'a Listing,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Vec<(Format, &'a Source)>, ReadError> {
    let files = listing.files();
    let formats: Vec<_> = files.par_iter().map(|file| progress.check().map(|()| recognise(file, listing))).collect();
    let (mut found, mut faults) = (Vec::new(), Vec::new());
    for (format, file) in formats.into_iter().zip(files) {
        match format? {
            Ok(format) => found.extend(format.map(|format| (format, file))),
            Err(fault) if fault.is_transient() => return Err(fault),
            Err(fault) => faults.push(fault),
        }
    }
    if found.is_empty() {
        let empty = files.iter().all(|file| file.size == 0);
        return Err(faults.into_iter().next().unwrap_or(if empty {
            ReadError::Empty
        } else {
            ReadError::Unrecognised
        }));
    }
    if let Some(fault) = faults.first() {
        warnings.push(format!("unreadable files were left out: {}; of the first, {fault}", faults.len()));
    }
    Ok(found)
}

/// Selects the single input. All DICOM files count as one, and our own DICOM results are ignored beside another input.
pub(super) fn only<'a>(found: &[(Format, &'a Source)]) -> Result<(Format, &'a Source), ReadError> {
    let (dicom, mut inputs): (Vec<_>, Vec<_>) = found.iter().copied().partition(|(format, _)| *format == Format::Dicom);
    let alone = inputs.is_empty();
    inputs.extend(dicom.iter().find(|(_, file)| alone || !dicom::is_own_result(file)));
    // Any table of numbers resembles SWC, the voxels of a detached header included.
    let is_certain = |(format, file): &(Format, &Source)| *format != Format::Swc || file.has_extension(".swc");
    if inputs.iter().any(is_certain) {
        inputs.retain(is_certain);
    }
    match inputs[..] {
        [] => Err(ReadError::Unrecognised),
        [only] => Ok(only),
        [(_, first), (_, second), ..] => Err(ReadError::Ambiguous(format!(
            "the input holds {} volumes or trees, among them {:?} and {:?}; supply one",
            inputs.len(),
            excerpt(first.file_name()),
            excerpt(second.file_name())
        ))),
    }
}

pub(super) fn is_volume_file(file: &Source, listing: &Listing) -> bool {
    matches!(recognise(file, listing), Ok(Some(Format::Nifti | Format::Nrrd | Format::MetaImage)))
}

pub(super) fn recognise(file: &Source, listing: &Listing) -> Result<Option<Format>, ReadError> {
    let mut stream = file.open()?;
    let mut start = Vec::new();
    // The start of a damaged file may be enough to identify its format, whose reader then reports the error.
    let read = stream.by_ref().take(1 << 10).read_to_end(&mut start);
    if dicom::recognise(&start) {
        return Ok(Some(Format::Dicom));
    }
    if nifti::recognise(&start) {
        return Ok(Some(Format::Nifti));
    }
    read?;
    let more = (SEARCHED_BYTES / listing.files().len() as u64).min(SEARCHED_BYTES_EACH);
    stream.take(more).read_to_end(&mut start)?;
    let start = text::decode(&start);
    Ok(if nrrd::recognise(&start) {
        Some(Format::Nrrd)
    } else if metaimage::recognise(&start) {
        Some(Format::MetaImage)
    } else if tree_json::recognise(&start) {
        Some(Format::TreeJson)
    } else if swc::recognise(&start, file.has_extension(".swc")) {
        Some(Format::Swc)
    } else {
        None
    })
}
