//! The frames of a clip as PNG files, and a whole clip as one animated PNG.

use std::io::Cursor;

use png::{ColorType, Transformations};

use super::RenderError;
use crate::formats::ReadError;
use crate::formats::limits::{MAX_DICOM_FRAME_PIXELS, MAX_FRAME_FILE_BYTES};

/// The signature, and the start of the header chunk.
const START: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR";

/// A greyscale frame at the bit depth of its file.
pub struct Decoded {
    pub size: [usize; 2],
    pub bits: u32,
    pub values: Vec<u16>,
}

/// The columns and rows that the start of a file states, if it is a PNG.
pub fn size(start: &[u8]) -> Option<[usize; 2]> {
    let sides = start.strip_prefix(START)?.as_chunks().0.first_chunk::<2>()?;
    Some(sides.map(|side| u32::from_be_bytes(side) as usize))
}

/// Colours become their mean, and transparency is ignored.
pub fn decode(file: &[u8]) -> Result<Decoded, ReadError> {
    let (bytes, info) = samples(file, Transformations::EXPAND)?;
    let (width, colours) = (info.bit_depth as usize / 8, if info.color_type.samples() < 3 { 1 } else { 3 });
    let sample = |bytes: &[u8]| bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte));
    let grey = |pixel: &[u8]| (pixel.chunks_exact(width).take(colours).map(sample).sum::<usize>() / colours) as u16;
    let values = bytes.chunks_exact(width * info.color_type.samples()).map(grey).collect();
    Ok(Decoded { size: [info.width as usize, info.height as usize], bits: info.bit_depth as u32, values })
}

/// Whether the start of a file states 16 bits for each sample.
pub fn is_16_bit(start: &[u8]) -> bool {
    start.strip_prefix(START).is_some_and(|header| header.get(8) == Some(&16))
}

/// A byte for each sample, and the samples in a pixel.
pub fn decode_bytes(file: &[u8]) -> Result<(Vec<u8>, usize), ReadError> {
    samples(file, Transformations::normalize_to_color8()).map(|(bytes, info)| (bytes, info.color_type.samples()))
}

fn samples(file: &[u8], transformations: Transformations) -> Result<(Vec<u8>, png::OutputInfo), ReadError> {
    let damaged = |cause: &dyn std::fmt::Display| ReadError::Damaged(format!("a PNG frame cannot be decoded: {cause}"));
    let [columns, rows] = size(file).ok_or_else(|| damaged(&"it is not a PNG file"))?;
    if columns.saturating_mul(rows) > MAX_DICOM_FRAME_PIXELS {
        return Err(ReadError::TooLarge(format!("a PNG frame claims {columns} × {rows} pixels")));
    }
    let mut decoder =
        png::Decoder::new_with_limits(Cursor::new(file), png::Limits { bytes: MAX_FRAME_FILE_BYTES as usize });
    decoder.set_transformations(transformations);
    let mut reader = decoder.read_info().map_err(|error| damaged(&error))?;
    if reader.info().is_animated() {
        return Err(ReadError::Unsupported("a PNG file is animated; supply one file for each frame".into()));
    }
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let info = reader.next_frame(&mut bytes).map_err(|error| damaged(&error))?;
    Ok((bytes, info))
}

/// Takes three bytes for each pixel.
pub fn encode(rgb: &[u8], size: [usize; 2]) -> Result<Vec<u8>, RenderError> {
    let mut file = Vec::new();
    let mut writer = encoder(&mut file, size).write_header()?;
    writer.write_image_data(rgb)?;
    writer.finish()?;
    Ok(file)
}

/// An animated PNG that loops, written frame by frame.
pub struct Animation<'a>(png::Writer<&'a mut Vec<u8>>);

impl<'a> Animation<'a> {
    pub fn new(file: &'a mut Vec<u8>, size: [usize; 2], frames: usize, per_second: f64) -> Result<Self, RenderError> {
        let mut encoder = encoder(file, size);
        encoder.set_animated(frames as u32, 0)?;
        encoder.set_frame_delay((1000.0 / per_second).round() as u16, 1000)?;
        Ok(Self(encoder.write_header()?))
    }

    pub fn add(&mut self, rgb: &[u8]) -> Result<(), RenderError> {
        Ok(self.0.write_image_data(rgb)?)
    }

    pub fn finish(self) -> Result<(), RenderError> {
        Ok(self.0.finish()?)
    }
}

fn encoder(file: &mut Vec<u8>, [columns, rows]: [usize; 2]) -> png::Encoder<'static, &mut Vec<u8>> {
    let mut encoder = png::Encoder::new(file, columns as u32, rows as u32);
    encoder.set_color(ColorType::Rgb);
    encoder.set_compression(png::Compression::Fastest);
    encoder
}
