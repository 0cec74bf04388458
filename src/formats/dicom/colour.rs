//! The frames of an ultrasound image, grey or in colour, as one byte of echo for each pixel (PS3.3 C.7.6.3).

use dicom_dictionary_std::tags;

use super::codec::Codec;
use super::parser::PALETTES;
use super::pixels::PixelLayout;
use super::{Cine, jpeg};
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::pictures::echo_intensity::{self, Rgb};
use crate::formats::pictures::ultrasound_frame;
use crate::util::progress::Progress;

impl Cine {
    /// Every frame; none for intensities of other than 8 bits, which need a window.
    pub fn echoes(&self, progress: &Progress) -> Result<Option<Vec<Vec<u8>>>, ReadError> {
        let (layout, photometric) = (self.pixels.layout, self.text(0, None, tags::PHOTOMETRIC_INTERPRETATION));
        let frames = if layout.samples != 1 {
            self.colour(&photometric, progress)
        } else if photometric.starts_with("PALETTE") {
            self.palette(progress)
        } else if (layout.bits_allocated, layout.bits, layout.signed) == (8, 8, false) {
            self.monochrome(photometric == "MONOCHROME1", progress)
        } else {
            return Ok(None);
        };
        frames.map(Some)
    }

    fn monochrome(&self, inverted: bool, progress: &Progress) -> Result<Vec<Vec<u8>>, ReadError> {
        self.pixels.map_stored(1, progress, |stored| {
            let mut frame = match self.pixels.codec() {
                None => stored,
                Some(Codec::Jpeg) if jpeg::is_baseline(&stored) => {
                    ultrasound_frame::decode_jpeg(&stored, self.size(), false)?
                }
                Some(codec) => {
                    let (words, layout) = codec.decode(&stored, self.pixels.layout)?;
                    words.chunks_exact(layout.word_bytes()).map(|word| word[0]).collect()
                }
            };
            if inverted {
                frame.iter_mut().for_each(|value| *value = !*value);
            }
            Ok(frame)
        })
    }

    fn colour(&self, photometric: &str, progress: &Progress) -> Result<Vec<Vec<u8>>, ReadError> {
        let (layout, codec) = (self.pixels.layout, self.pixels.codec());
        let unsupported = || {
            ReadError::Unsupported(format!(
                "this kind of DICOM colour ({:?}, {} × {} bits) or its compression is not supported; export it in grey, \
                 or as 8-bit RGB that is uncompressed, RLE or baseline JPEG",
                excerpt(photometric),
                layout.samples,
                layout.bits_allocated
            ))
        };
        let known = matches!(photometric, "RGB" | "YBR_FULL" | "YBR_FULL_422");
        if !known || (layout.samples, layout.bits_allocated) != (3, 8) {
            return Err(unsupported());
        }
        // Tools that decompress often leave the label of subsampling on pixels that are whole again.
        let whole = self.pixels.stored_bytes().is_none_or(|bytes| bytes >= 3 * layout.frames * layout.frame_pixels());
        let paired = photometric == "YBR_FULL_422" && !whole && layout.columns % 2 == 0;
        let planar = self.numbers(0, None, tags::PLANAR_CONFIGURATION) == [1.0];
        self.pixels.map_stored(if paired { 2 } else { 3 }, progress, |stored| {
            let mut samples = match codec {
                None if paired => from_pairs(&stored),
                None if planar => from_planes(&stored),
                None => stored,
                Some(Codec::Jpeg) if jpeg::is_baseline(&stored) => {
                    let plain_rgb = photometric == "RGB" && !jpeg::states_colours(&stored);
                    return ultrasound_frame::decode_jpeg(&stored, self.size(), plain_rgb);
                }
                Some(Codec::Rle) => {
                    // Three samples are packed like the bytes of one word, the most significant first.
                    let (mut words, _) = Codec::Rle.decode(&stored, PixelLayout { bits_allocated: 24, ..layout })?;
                    words.as_chunks_mut::<3>().0.iter_mut().for_each(|word| word.swap(0, 2));
                    words
                }
                Some(_) => return Err(unsupported()),
            };
            let pixels = samples.as_chunks_mut().0;
            if photometric != "RGB" {
                pixels.iter_mut().for_each(|pixel| *pixel = echo_intensity::from_ybr(*pixel));
            }
            Ok(echo_intensity::of_frame(pixels, self.size()))
        })
    }

    fn palette(&self, progress: &Progress) -> Result<Vec<Vec<u8>>, ReadError> {
        let (first, entries) = self.palette_entries().ok_or_else(|| {
            ReadError::Unsupported("the DICOM image's palette is missing or segmented; export it in grey or RGB".into())
        })?;
        let shades = &echo_intensity::of_palette(&entries);
        let mut frames: Vec<_> = (0..self.frame_count()).map(|_| vec![0; self.pixels.layout.frame_pixels()]).collect();
        let mut places: Vec<_> = frames.iter_mut().map(|frame| Some(frame.as_mut_slice())).collect();
        let last = shades.len() as i64 - 1;
        self.pixels.read(&mut places, progress, |_| move |index| shades[(index - first).clamp(0, last) as usize])?;
        Ok(frames)
    }

    /// The stored value of the first entry, and at least one entry.
    fn palette_entries(&self) -> Option<(i64, Vec<Rgb>)> {
        let [count, first, _] = self.numbers(0, None, tags::RED_PALETTE_COLOR_LOOKUP_TABLE_DESCRIPTOR)[..] else {
            return None;
        };
        let count = if count >= 1.0 { count as usize } else { 1 << 16 };
        let tables = PALETTES.map(|tag| self.header.get(tag).and_then(|table| table.uint16_slice().ok()));
        // Entries of 8 bits come two to a word or one, whatever the descriptor says.
        let deep = tables.iter().flatten().any(|words| words.iter().any(|&word| word > 255));
        let [red, green, blue] = tables.map(|words| match words? {
            words if words.len() >= count => {
                Some(words.iter().map(|word| word.to_le_bytes()[usize::from(deep)]).collect())
            }
            words if words.len() == count.div_ceil(2) => {
                Some(words.iter().flat_map(|word| word.to_le_bytes()).collect())
            }
            _ => None::<Vec<u8>>,
        });
        let (red, green, blue) = (red?, green?, blue?);
        Some((first as i64, (0..count).map(|index| [red[index], green[index], blue[index]]).collect()))
    }
}

/// Two luminances, then the chrominance that they share.
fn from_pairs(stored: &[u8]) -> Vec<u8> {
    let pairs = stored.as_chunks().0.iter().map(|&[left, right, blue, red]| [left, blue, red, right, blue, red]);
    pairs.collect::<Vec<_>>().into_flattened()
}

fn from_planes(stored: &[u8]) -> Vec<u8> {
    let (first, rest) = stored.split_at(stored.len() / 3);
    let (second, third) = rest.split_at(first.len());
    first.iter().zip(second).zip(third).map(|((&a, &b), &c)| [a, b, c]).collect::<Vec<_>>().into_flattened()
}
