//! Estimates an input's decoded size from a sample of its headers.

use std::cmp::Reverse;
use std::path::Path;

use super::files::listing::Listing;
use super::files::source::Source;
use super::input::{Format, only, recognise};
use super::limits::{MAX_DICOM_FRAME_PIXELS, MAX_PULLBACK_PIXELS, MAX_SIDE, MAX_TREE_BYTES};
use super::pictures::ultrasound_frame;
use super::volumes::{metaimage, nifti, nrrd};
use super::{Extent, ReadError, dicom};

/// The largest files are always read: one of them may be a whole volume among single slices.
const LARGEST_FILES: usize = 16;
/// The size of the sample of the other files.
const SAMPLED_FILES: usize = 96;
/// The typical gzip ratio for a table of numbers.
const TEXT_COMPRESSION: u64 = 5;
/// A JPEG file may have this much metadata before its size.
const PICTURE_HEADER_BYTES: u64 = 256 << 10;

impl Extent {
    /// Of the volume, tree or frames in a file, a folder or a zip. Among DICOM series, `series` or else the largest.
    pub fn of(path: &Path, series: Option<&str>) -> Self {
        let listing = Listing::of(path).unwrap_or_default();
        let (mut images, mut others, mut pictures) = (Vec::new(), Vec::new(), Self::default());
        for (file, stands_for) in sample(listing.files()) {
            match recognise(file, &listing) {
                Ok(Some(Format::Dicom)) => images.push((file, stands_for)),
                Ok(Some(format)) => others.push((format, file)),
                _ => pictures.add(of_picture(file).unwrap_or_default(), stands_for),
            }
        }
        let other = only(&others).and_then(|(format, file)| of_file(format, file, &listing)).unwrap_or_default();
        let found = [other, pictures, dicom::extent(&images, series)];
        // No reader accepts more than a pullback's limit.
        found.into_iter().filter(|found| found.voxels <= MAX_PULLBACK_PIXELS).max().unwrap_or_default()
    }
}

/// Some files, each with the number of files that it represents.
fn sample(files: &[Source]) -> Vec<(&Source, u64)> {
    let mut files: Vec<_> = files.iter().collect();
    files.sort_by_key(|file| Reverse(file.size));
    let (largest, others) = files.split_at(files.len().min(LARGEST_FILES));
    let runs = others.chunks(others.len().div_ceil(SAMPLED_FILES).max(1));
    largest.iter().map(|&file| (file, 1)).chain(runs.map(|run| (run[0], run.len() as u64))).collect()
}

fn of_file(format: Format, file: &Source, listing: &Listing) -> Result<Extent, ReadError> {
    Ok(match format {
        Format::Nifti => nifti::locate(file, listing, &mut Vec::new())?.0.extent(),
        Format::Nrrd => nrrd::locate(file, listing, &mut Vec::new())?.extent(),
        Format::MetaImage => metaimage::locate(file, listing)?.extent(),
        Format::Swc | Format::TreeJson if file.size <= MAX_TREE_BYTES => {
            Extent { tree_bytes: file.open()?.max_remaining().min(TEXT_COMPRESSION * file.size), ..Extent::default() }
        }
        _ => Extent::default(),
    })
}

fn of_picture(file: &Source) -> Option<Extent> {
    let start = |length| file.open().ok()?.up_to(length).ok();
    let first = start(1 << 11)?;
    let format = ultrasound_frame::Format::of(&first)?;
    let [columns, rows] = format.size(&first).or_else(|| format.size(&start(PICTURE_HEADER_BYTES)?))?;
    let fits = columns.max(rows) <= MAX_SIDE && columns * rows <= MAX_DICOM_FRAME_PIXELS;
    fits.then(|| Extent::of_voxels(columns * rows, if super::pictures::png::frames::is_16_bit(&first) { 2 } else { 1 }))
}
