//! One ultrasound frame as a PNG, JPEG or BMP file.

use std::fmt::Display;

use zune_bmp::BmpDecoder;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::echo_intensity;
use crate::formats::ReadError;
use crate::formats::pictures::png::frames;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Png,
    Jpeg,
    Bmp,
}

impl Format {
    pub fn of(start: &[u8]) -> Option<Self> {
        if frames::size(start).is_some() {
            Some(Self::Png)
        } else if start.starts_with(b"\xFF\xD8\xFF") {
            Some(Self::Jpeg)
        } else {
            zune_bmp::probe_bmp(start).then_some(Self::Bmp)
        }
    }

    /// Columns and rows, unless the header is damaged or longer than `start`.
    pub fn size(self, start: &[u8]) -> Option<[usize; 2]> {
        let size = match self {
            Self::Png => frames::size(start),
            Self::Jpeg => {
                let mut decoder = JpegDecoder::new(ZCursor::new(start));
                decoder.decode_headers().ok().and_then(|()| decoder.dimensions()).map(Into::into)
            }
            Self::Bmp => {
                let mut decoder = BmpDecoder::new(ZCursor::new(start));
                decoder.decode_headers().ok().and_then(|()| decoder.dimensions()).map(Into::into)
            }
        };
        size.filter(|size| !size.contains(&0))
    }

    /// The echoes of a picture that is known to have this size.
    pub fn decode(self, file: &[u8], size: [usize; 2]) -> Result<Vec<u8>, ReadError> {
        match self {
            Self::Png => frames::decode_bytes(file).and_then(|(bytes, samples)| to_echoes(bytes, samples, size)),
            Self::Jpeg => decode_jpeg(file, size, false),
            Self::Bmp => {
                let mut decoder = BmpDecoder::new(ZCursor::new(file));
                let bytes = decoder.decode().map_err(|error| damaged("BMP", &format!("{error:?}")))?;
                if file[2..].first_chunk().is_some_and(|&stated| u32::from_le_bytes(stated) as usize > file.len()) {
                    return Err(damaged("BMP", &"it is truncated"));
                }
                to_echoes(bytes, decoder.colorspace().map_or(1, |space| space.num_components()), size)
            }
        }
    }
}

/// `plain_rgb` says that the components are red, green and blue, although the stream does not.
pub fn decode_jpeg(file: &[u8], size: [usize; 2], plain_rgb: bool) -> Result<Vec<u8>, ReadError> {
    // The decoder would fill in what is missing.
    if !file.windows(2).rev().any(|marker| marker == b"\xFF\xD9") {
        return Err(damaged("JPEG", &"it is truncated"));
    }
    let options = DecoderOptions::default().set_strict_mode(true);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().map_err(|error| damaged("JPEG", &error))?;
    if decoder.dimensions() != Some(size.into()) {
        return Err(damaged("JPEG", &"its size is not the one that its header states"));
    }
    let space = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => ColorSpace::Luma,
        // Asking for what the decoder takes the components to be leaves them as they are.
        Some(ColorSpace::YCbCr) if plain_rgb => ColorSpace::YCbCr,
        _ => ColorSpace::RGB,
    };
    decoder.set_options(options.jpeg_set_out_colorspace(space));
    to_echoes(decoder.decode().map_err(|error| damaged("JPEG", &error))?, space.num_components(), size)
}

/// Transparency is ignored.
fn to_echoes(bytes: Vec<u8>, samples: usize, size: [usize; 2]) -> Result<Vec<u8>, ReadError> {
    if bytes.len() != size[0] * size[1] * samples {
        return Err(ReadError::Damaged("a frame does not have the size that its header states".into()));
    }
    Ok(match samples {
        1 => bytes,
        2 => bytes.into_iter().step_by(2).collect(),
        3 => echo_intensity::of_frame(bytes.as_chunks().0, size),
        _ => {
            let pixels: Vec<_> = bytes.chunks_exact(samples).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
            echo_intensity::of_frame(&pixels, size)
        }
    })
}

fn damaged(format: &str, cause: &dyn Display) -> ReadError {
    ReadError::Damaged(format!("a {format} frame cannot be decoded: {}", cause.to_string().trim()))
}
