//! Reads grey frames in their order in time: one multi-frame DICOM image, a series of single ones, or PNG files.

use std::path::Path;

use dicom_dictionary_std::tags;
use rayon::prelude::*;

use crate::algorithms::render::GreyFrame;
use crate::formats::ReadError;
use crate::formats::allocate::check_memory;
use crate::formats::dicom::{self, Cine};
use crate::formats::files::listing::Listing;
use crate::formats::files::source::Source;
use crate::formats::limits::{MAX_CLIP_FRAMES, MAX_CLIP_PIXELS};
use crate::formats::pictures::png::frames::{self, Decoded};
use crate::util::progress::Progress;

/// The fraction of a 16-bit clip's pixels that may turn black, and the fraction that may turn white.
const CLIPPED: f64 = 0.001;

pub struct Clip {
    /// At least one, and all of one size.
    pub frames: Vec<GreyFrame>,
    /// The DICOM images that hold the frames, in order; none for PNG.
    pub images: Vec<Cine>,
}

pub fn read(path: &Path, progress: &Progress) -> Result<Clip, ReadError> {
    let listing = Listing::of(path)?;
    let (mut images, mut pictures) = (Vec::new(), Vec::new());
    for file in listing.files() {
        progress.check()?;
        let start = file.open()?.up_to(1 << 10)?;
        if dicom::recognise(&start) {
            images.extend(Cine::open(file)?);
        } else if let Some(size) = frames::size(&start) {
            pictures.push((file, size));
        }
    }
    let decoded =
        if images.is_empty() { read_pictures(pictures, progress)? } else { read_images(&mut images, progress)? };
    Ok(Clip { frames: to_bytes(decoded), images })
}

fn read_images(images: &mut [Cine], progress: &Progress) -> Result<Vec<Decoded>, ReadError> {
    let series = |image: &Cine| image.text(0, None, tags::SERIES_INSTANCE_UID);
    if images.len() > 1 && images.iter().any(|image| image.frame_count() > 1 || series(image) != series(&images[0])) {
        return Err(ReadError::Ambiguous(format!(
            "the input holds {} DICOM images of several runs; supply one run",
            images.len()
        )));
    }
    images.sort_by_key(|image| image.numbers(0, None, tags::INSTANCE_NUMBER).first().map(|&number| number as i64));
    images.iter().try_for_each(Cine::check_length)?;
    check_sizes(images.iter().flat_map(|image| std::iter::repeat_n(image.size(), image.frame_count())).collect())?;
    let mut decoded = Vec::new();
    for image in images {
        let (size, bits) = (image.size(), image.bits());
        decoded.extend(image.frames(progress)?.into_iter().map(|values| Decoded { size, bits, values }));
    }
    Ok(decoded)
}

fn read_pictures(mut pictures: Vec<(&Source, [usize; 2])>, progress: &Progress) -> Result<Vec<Decoded>, ReadError> {
    check_sizes(pictures.iter().map(|picture| picture.1).collect())?;
    pictures.sort_by_cached_key(|(file, _)| natural_sort_key(&file.name));
    let decode = |(file, [columns, rows]): &(&Source, [usize; 2])| {
        progress.check()?;
        frames::decode(&file.read_picture(columns * rows)?)
    };
    pictures.par_iter().map(decode).collect::<Vec<_>>().into_iter().collect()
}

fn check_sizes(sizes: Vec<[usize; 2]>) -> Result<(), ReadError> {
    let Some(&[columns, rows]) = sizes.first() else {
        return Err(ReadError::Unsupported("the input holds no frames; supply a DICOM image or PNG files".into()));
    };
    if let Some([other_columns, other_rows]) = sizes.iter().find(|&&size| size != [columns, rows]) {
        return Err(ReadError::Ambiguous(format!(
            "the input holds frames of {columns} × {rows} and of {other_columns} × {other_rows} pixels; supply one run"
        )));
    }
    if sizes.len() > MAX_CLIP_FRAMES || columns.saturating_mul(rows).saturating_mul(sizes.len()) > MAX_CLIP_PIXELS {
        return Err(ReadError::TooLarge(format!(
            "it has {} frames of {columns} × {rows} pixels, and the limit is {MAX_CLIP_FRAMES} frames and \
             {MAX_CLIP_PIXELS} pixels in all; supply a part of it",
            sizes.len()
        )));
    }
    check_memory_for_16_bit([columns, rows], sizes.len())
}

/// For frames as [`Decoded`], and as the bytes that [`to_bytes`] makes of them.
pub fn check_memory_for_16_bit([columns, rows]: [usize; 2], count: usize) -> Result<(), ReadError> {
    check_memory(3 * columns * rows * count)
}

/// Puts `frame-2` before `frame-10`.
fn natural_sort_key(name: &str) -> Vec<u8> {
    let name = name.to_ascii_lowercase();
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let zeros = |run: &[u8]| if run[0].is_ascii_digit() { 20_usize.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| std::iter::repeat_n(b'0', zeros(run)).chain(run.iter().copied())).collect()
}

/// Eight bits stay as they are. Others share one window, so that the clip does not flicker.
pub fn to_bytes(frames: Vec<Decoded>) -> Vec<GreyFrame> {
    let [black, white] = if frames.iter().all(|frame| frame.bits == 8) { [0.0, 255.0] } else { range(&frames) };
    let scale = 255.0 / (white - black).max(1.0);
    let shade = |&value: &u16| ((f32::from(value) - black) * scale + 0.5) as u8;
    frames
        .into_par_iter()
        .map(|frame| GreyFrame { size: frame.size, pixels: frame.values.iter().map(shade).collect() })
        .collect()
}

fn range(frames: &[Decoded]) -> [f32; 2] {
    let mut counts = vec![0_usize; 1 << 16];
    frames.iter().flat_map(|frame| &frame.values).for_each(|&value| counts[usize::from(value)] += 1);
    for value in 1..counts.len() {
        counts[value] += counts[value - 1];
    }
    let all = counts[counts.len() - 1] as f64;
    [CLIPPED, 1.0 - CLIPPED].map(|fraction| counts.partition_point(|&up_to| up_to as f64 <= fraction * all) as f32)
}
