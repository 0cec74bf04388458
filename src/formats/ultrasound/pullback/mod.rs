//! Reads an intravascular ultrasound pullback: a DICOM image, numbered pictures, or a stack in a volume's format.

mod contours;
mod images;
mod pictures;
mod stack;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::path::Path;

use glam::DVec2;
use jpeg_encoder::{ColorType, Encoder};

use crate::formats::allocate::check_memory;
use crate::formats::error::excerpt;
use crate::formats::files::listing::Listing;
use crate::formats::files::source::Source;
use crate::formats::input::is_volume_file;
use crate::formats::limits::{MAX_DICOM_FRAME_PIXELS, MAX_PULLBACK_PIXELS, MAX_SIDE};
use crate::formats::pictures::ultrasound_frame;
use crate::formats::{ReadError, dicom};
use crate::util::progress::Progress;

pub use contours::read_contours;

/// From the finest coronary catheter to a coarse picture of the aorta. What lies outside is a default or in other
/// units.
const PLAUSIBLE_PIXEL_MM: RangeInclusive<f64> = 0.001..=0.5;
const DISPLAY_QUALITY: u8 = 80;

/// The frames, and what their files say about them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    /// Columns and rows; neither is zero.
    pub size: [usize; 2],
    /// At least one, whole. Echoes are bright.
    pub frames: Vec<Vec<u8>>,
    /// A pixel's width and height.
    pub pixel_mm: Option<DVec2>,
    pub frame_mm: Option<f64>,
    /// The transducer's column and row.
    pub centre: Option<DVec2>,
    /// The frames during which the catheter moved.
    pub range: Option<RangeInclusive<usize>>,
}

/// Reads the one pullback in a file, a folder or a zip. `series` chooses among DICOM series, by UID or number.
pub fn read(
    path: &Path,
    series: Option<&str>,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Recording, ReadError> {
    let listing = Listing::of(path)?;
    let (mut images, mut pictures, mut volume) = (Vec::new(), Vec::new(), None);
    for file in listing.files().iter().filter(|file| listing.files().len() == 1 || !is_hidden(file)) {
        progress.check()?;
        let start = file.open()?.up_to(1 << 10)?;
        if dicom::recognise(&start) {
            images.extend(dicom::Cine::open(file)?.map(|image| (file, image)));
        } else if ultrasound_frame::Format::of(&start).is_some() || pictures::is_named_as_one(file) {
            pictures.push(file);
        } else if volume.is_none() && is_volume_file(file, &listing) {
            volume = Some(file);
        }
    }
    if series.is_some() && images.is_empty() {
        warnings.push("the input is not DICOM, so the choice of a series was not used".into());
    }
    let mut recording = match (volume, pictures.len()) {
        _ if !images.is_empty() => images::read(images, series, progress, warnings)?,
        (Some(_), ..=1) => stack::read(path, progress, warnings)?,
        (Some(volume), count) => {
            return Err(ReadError::Ambiguous(format!(
                "the input holds {count} pictures and the stack {}; supply one or the other",
                quoted(volume)
            )));
        }
        (None, 1..) => pictures::read(pictures, progress, warnings)?,
        (None, 0) => {
            return Err(ReadError::Unsupported(
                "the input holds no frames; supply a DICOM pullback, PNG, JPEG or BMP files, or a NIfTI stack".into(),
            ));
        }
    };
    if let Some(pixel) = recording.pixel_mm.take_if(|pixel| !is_plausible(*pixel)) {
        warnings
            .push(format!("the header's pixel size of {} × {} mm is implausible and was not used", pixel.x, pixel.y));
    }
    Ok(recording)
}

/// A frame of a [`Recording`] as JPEG, for display.
pub fn write_frame([columns, rows]: [usize; 2], frame: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    Encoder::new(&mut file, DISPLAY_QUALITY)
        .encode(frame, columns as u16, rows as u16, ColorType::Luma)
        .expect("a frame fills its size, which JPEG can hold");
    file.shrink_to_fit();
    file
}

fn is_plausible(pixel_mm: DVec2) -> bool {
    pixel_mm.to_array().iter().all(|side| PLAUSIBLE_PIXEL_MM.contains(side))
}

/// What file managers leave behind, such as thumbnails.
fn is_hidden(file: &Source) -> bool {
    file.name.split('/').any(|part| part.starts_with('.') && !part.ends_with(".zip") || part == "__MACOSX")
}

/// The size that all files share, checked before anything is allocated for `count` frames of it. `files` must not be
/// empty.
fn common_size(files: &[(&Source, [usize; 2])], count: usize) -> Result<[usize; 2], ReadError> {
    let mut sizes: Vec<_> = files.iter().map(|file| file.1).collect();
    sizes.sort_unstable();
    let size @ [columns, rows] = sizes[sizes.len() / 2];
    let (usual, odd): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.1 == size);
    if !odd.is_empty() {
        let describe =
            |(file, [columns, rows]): &&(&Source, [usize; 2])| format!("{} has {columns} × {rows}", quoted(file));
        let mut named: Vec<_> = odd.iter().take(3).map(describe).collect();
        named.extend((odd.len() > 3).then(|| format!("{} more differ", odd.len() - 3)));
        return Err(ReadError::Ambiguous(format!(
            "the frames are of mixed sizes: {} pixels, but {}; remove the files that are not of this pullback, or export \
             all at one size",
            describe(&usual[0]),
            named.join(", ")
        )));
    }
    let fits = columns.max(rows).max(count) <= MAX_SIDE && columns * rows <= MAX_DICOM_FRAME_PIXELS;
    if !fits || (columns * rows) as u64 * count as u64 > MAX_PULLBACK_PIXELS {
        return Err(ReadError::TooLarge(format!(
            "it has {count} frames of {columns} × {rows} pixels, and the limit is {MAX_SIDE} frames, \
             {MAX_DICOM_FRAME_PIXELS} pixels in one and {MAX_PULLBACK_PIXELS} in all; supply a part of it"
        )));
    }
    check_memory(columns * rows * count)?;
    Ok(size)
}

fn quoted(file: &Source) -> String {
    format!("{:?}", excerpt(file.file_name()))
}
