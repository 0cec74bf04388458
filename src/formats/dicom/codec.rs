//! Decompresses one monochrome frame.

use std::borrow::Cow;

use dicom_dictionary_std::uids;
use jpeg2k::{DecodeParameters, DumpImage};

use super::jpeg;
use super::pixels::PixelLayout;
use crate::formats::ReadError;
use crate::formats::allocate::check_memory;
use crate::formats::error::excerpt;

const END_OF_IMAGE: &[u8] = b"\xFF\xD9";
/// A decoder's samples, and the words that are made of them.
const WORKING_BYTES_PER_PIXEL: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Codec {
    Native,
    Rle,
    Jpeg,
    JpegLs,
    Jpeg2000,
    /// With its transfer syntax.
    Unknown(String),
}

/// A frame's little-endian words, and which of their bits count.
type Decoded = (Vec<u8>, PixelLayout);

impl Codec {
    pub fn of(transfer_syntax: &str) -> Self {
        match transfer_syntax.strip_prefix("1.2.840.10008.1.2.4.") {
            Some("50" | "51" | "57" | "70") => Self::Jpeg,
            Some("80" | "81") => Self::JpegLs,
            Some("90" | "91" | "201" | "202" | "203") => Self::Jpeg2000,
            Some(_) => Self::Unknown(excerpt(transfer_syntax)),
            None if transfer_syntax == uids::RLE_LOSSLESS => Self::Rle,
            None => Self::Native,
        }
    }

    /// No frame of this size, however blank, is coded in fewer bytes.
    pub fn min_bytes(&self, layout: PixelLayout, in_fragments: bool) -> u64 {
        let pixels = layout.frame_pixels() as u64;
        match self {
            Self::Native if !in_fragments => pixels * layout.word_bytes() as u64,
            // Two bytes for a run of 128.
            Self::Rle => pixels * layout.word_bytes() as u64 / 64,
            // Two bits for a block of 64.
            Self::Jpeg => pixels / 256,
            // The item header of a fragment.
            _ => 8,
        }
    }

    pub fn decode(&self, bytes: &[u8], layout: PixelLayout) -> Result<Decoded, ReadError> {
        check_memory(WORKING_BYTES_PER_PIXEL * layout.frame_pixels())?;
        let (name, decoded) = match self {
            Self::Rle => ("RLE", rle(bytes, layout).ok_or_else(|| "a segment is truncated or missing".into())),
            Self::Jpeg => ("JPEG", jpeg(bytes, layout)),
            Self::JpegLs => ("JPEG-LS", jpeg_ls(bytes, layout)),
            Self::Jpeg2000 => ("JPEG 2000", jpeg_2000(bytes, layout)),
            Self::Native => return Err(unsupported("that its file does not name")),
            Self::Unknown(transfer_syntax) => return Err(unsupported(transfer_syntax)),
        };
        decoded.map_err(|cause| ReadError::Damaged(format!("a DICOM frame cannot be decoded as {name}: {cause}")))
    }
}

fn unsupported(transfer_syntax: &str) -> ReadError {
    ReadError::Unsupported(format!(
        "a DICOM image is compressed in an unsupported transfer syntax {transfer_syntax}; export it uncompressed"
    ))
}

/// One PackBits segment for each byte of a word, the most significant first (PS3.5 annex G).
fn rle(bytes: &[u8], layout: PixelLayout) -> Option<Decoded> {
    let header: Vec<_> = bytes.get(..64)?.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word) as usize).collect();
    let (width, pixels) = (layout.word_bytes(), layout.frame_pixels());
    if header[0] != width {
        return None;
    }
    let mut words = vec![0; pixels * width];
    let mut plane = Vec::new();
    for segment in 1..=width {
        let end = if segment < width { header[segment + 1] } else { bytes.len() };
        let mut rest = bytes.get(header[segment]..end)?;
        plane.clear();
        while plane.len() < pixels {
            match usize::from(*rest.split_off_first()?) {
                count @ ..128 => plane.extend(rest.split_off(..=count)?),
                128 => {}
                count => plane.resize(plane.len() + 257 - count, *rest.split_off_first()?),
            }
        }
        words.chunks_exact_mut(width).zip(&plane).for_each(|(word, &byte)| word[width - segment] = byte);
    }
    Some((words, layout))
}

fn jpeg(bytes: &[u8], layout: PixelLayout) -> Result<Decoded, String> {
    let (samples, precision) = jpeg::decode(bytes, layout.columns, layout.rows)?;
    Ok(from_unsigned(&samples, precision, layout))
}

fn jpeg_ls(bytes: &[u8], layout: PixelLayout) -> Result<Decoded, String> {
    let precision = jpeg::precision(bytes)?;
    let bytes = without_fill_at_end(bytes);
    let (samples, ..) =
        jpegls::decode(&bytes, layout.columns as u32, layout.rows as u32).map_err(|error| error.to_string())?;
    Ok(from_unsigned(&samples, precision, layout))
}

/// Any marker may follow fill bytes, and dcmtk makes a stream's length even with one. The decoder expects none.
fn without_fill_at_end(bytes: &[u8]) -> Cow<'_, [u8]> {
    let Some(marker) = bytes.windows(2).rposition(|pair| pair == END_OF_IMAGE) else { return bytes.into() };
    let end = bytes[..marker].iter().rposition(|&byte| byte != 0xFF).map_or(0, |last| last + 1);
    if end == marker { bytes.into() } else { [&bytes[..end], END_OF_IMAGE].concat().into() }
}

/// These codecs are unsigned. The sign is the top bit of their own precision, which may be below Bits Stored.
fn from_unsigned(samples: &[u16], precision: u32, layout: PixelLayout) -> Decoded {
    let words = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    (words, PixelLayout { bits_allocated: 16, bits: layout.bits.min(precision), lowest_bit: 0, ..layout })
}

fn jpeg_2000(bytes: &[u8], layout: PixelLayout) -> Result<Decoded, String> {
    // The decoder is not strict, and would fill in what is missing of a stream that was cut short.
    if !bytes.windows(2).rev().any(|marker| marker == END_OF_IMAGE) {
        return Err("it is truncated".into());
    }
    let parameters = DecodeParameters::new().ignore_pclr_cmap_cdef();
    let image = DumpImage::from_bytes_with(bytes, parameters).map_err(|error| error.to_string())?;
    let size = |component: &jpeg2k::ImageComponent| (component.width() as usize, component.height() as usize);
    if !matches!(image.img.components(), [component] if size(component) == (layout.columns, layout.rows)) {
        return Err("it is not a grey image of the size that its header states".into());
    }
    image.decode().map_err(|error| error.to_string())?;
    let component = &image.img.components()[0];
    let bits = if component.is_signed() == layout.signed {
        layout.bits_allocated
    } else {
        layout.bits.min(component.precision())
    };
    let words = component.data().iter().flat_map(|sample| sample.to_le_bytes()).collect();
    Ok((words, PixelLayout { bits_allocated: 32, bits: bits.max(1), lowest_bit: 0, ..layout }))
}
