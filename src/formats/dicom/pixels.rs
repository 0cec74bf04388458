//! Reads the stored values of a DICOM image's frames.

use std::io::Read;

use dicom_core::VR;
use dicom_object::InMemDicomObject;
use rayon::prelude::*;

use super::codec::Codec;
use super::fragments;
use super::parser::{Parser, PixelData};
use super::syntax::TransferSyntax;
use crate::formats::ReadError;
use crate::formats::allocate::allocate;
use crate::formats::files::source::{Source, Stream};
use crate::util::progress::Progress;

/// The Image Pixel module: the size of an image, and which bits of each word hold a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelLayout {
    pub columns: usize,
    pub rows: usize,
    pub frames: usize,
    pub samples: usize,
    pub bits_allocated: u32,
    pub bits: u32,
    pub lowest_bit: u32,
    pub signed: bool,
}

impl PixelLayout {
    pub fn frame_pixels(&self) -> usize {
        self.columns * self.rows
    }

    pub fn word_bytes(&self) -> usize {
        self.bits_allocated as usize / 8
    }

    /// Drops the bits around each value in a run of little-endian words, and extends its sign.
    fn unpack<T>(&self, words: &[u8], out: &mut [T], convert: impl Fn(i64) -> T) {
        let (up, down) = (32 - self.bits - self.lowest_bit, 32 - self.bits);
        if self.signed {
            self.map_words(words, out, |word| convert(((word << up) as i32 >> down).into()));
        } else {
            self.map_words(words, out, |word| convert((word << up >> down).into()));
        }
    }

    fn map_words<T>(&self, words: &[u8], out: &mut [T], map: impl Fn(u32) -> T) {
        let out = out.iter_mut();
        match self.bits_allocated {
            8 => out.zip(words).for_each(|(out, &word)| *out = map(word.into())),
            16 => out.zip(words.as_chunks().0).for_each(|(out, &word)| *out = map(u16::from_le_bytes(word).into())),
            _ => out.zip(words.as_chunks().0).for_each(|(out, &word)| *out = map(u32::from_le_bytes(word))),
        }
    }
}

/// The pixels of one file, not read yet.
#[derive(Debug)]
pub struct Pixels {
    pub layout: PixelLayout,
    file: Source,
    syntax: TransferSyntax,
    data: PixelData,
}

impl Pixels {
    pub fn new(file: Source, syntax: TransferSyntax, data: PixelData, layout: PixelLayout) -> Result<Self, ReadError> {
        if layout.frame_pixels() == 0 {
            return Err(ReadError::Damaged("a DICOM image has no rows or no columns".into()));
        }
        Ok(Self { layout, file, syntax, data })
    }

    /// Reads the file's header again, and leaves its text as bytes.
    pub fn verbatim_header(&self) -> Result<InMemDicomObject, ReadError> {
        Ok(Parser::new(self.syntax.open(&self.file)?, self.syntax.encoding).verbatim().header()?.0)
    }

    /// Fills each frame that has a place in `out`, passing its number and each stored value through `convert`.
    pub fn read<T: Send, F: Fn(i64) -> T>(
        &self,
        out: &mut [Option<&mut [T]>],
        progress: &Progress,
        convert: impl Fn(usize) -> F + Sync,
    ) -> Result<(), ReadError> {
        let layout = self.layout;
        if layout.samples != 1 || ![8, 16, 32].contains(&layout.bits_allocated) {
            return Err(ReadError::Unsupported(format!(
                "DICOM pixels of {} × {} bits are not supported; export grey values of 8, 16 or 32 bits",
                layout.samples, layout.bits_allocated
            )));
        }
        let mut stream = self.syntax.open(&self.file)?;
        stream.skip(self.data.start)?;
        if let Some(length) = self.data.length {
            self.check_native(layout, length, &stream)?;
            let mut words = allocate(layout.frame_pixels() * layout.word_bytes())?;
            for (frame, out) in out.iter_mut().enumerate() {
                progress.check()?;
                stream.read_exact(&mut words)?;
                if let Some(out) = out {
                    self.make_little_endian(&mut words);
                    layout.unpack(&words, out, convert(frame));
                }
            }
        } else {
            let frames = fragments::read_frames(&mut stream, &layout)?;
            out.par_iter_mut().zip(frames).enumerate().try_for_each(|(frame, (out, bytes))| {
                progress.check()?;
                if let Some(out) = out {
                    let (words, layout) = self.syntax.codec.decode(&bytes, layout)?;
                    layout.unpack(&words, out, convert(frame));
                }
                Ok::<_, ReadError>(())
            })?;
        }
        Ok(stream.finish()?)
    }

    /// Refuses a file that is too short for its frames however they are coded, before memory is allocated for them.
    pub fn check_length(&self) -> Result<(), ReadError> {
        let (layout, held) =
            (self.layout, self.syntax.open(&self.file)?.max_remaining().saturating_sub(self.data.start));
        let least = layout.frames as u64 * self.syntax.codec.min_bytes(layout, self.data.length.is_none());
        if held < least {
            return Err(ReadError::Truncated(format!("a DICOM image needs {least} bytes of pixels and holds {held}")));
        }
        Ok(())
    }

    /// About the bytes of all frames if they are compressed, and otherwise none.
    pub fn compressed_bytes(&self) -> u64 {
        self.codec().map_or(0, |_| self.file.size)
    }

    /// The bytes of all frames, unless they are compressed.
    pub fn stored_bytes(&self) -> Option<usize> {
        self.data.length.map(|length| length as usize)
    }

    /// How the frames are compressed, if they are.
    pub fn codec(&self) -> Option<&Codec> {
        self.data.length.is_none().then_some(&self.syntax.codec)
    }

    /// Passes each frame of 8-bit samples through `convert` as it is stored, compressed or not.
    pub fn map_stored(
        &self,
        bytes_per_pixel: u32,
        progress: &Progress,
        convert: impl Fn(Vec<u8>) -> Result<Vec<u8>, ReadError> + Sync,
    ) -> Result<Vec<Vec<u8>>, ReadError> {
        /// Colour, plain or in RLE, is three times the size of what is kept, so only so much of it is held at once.
        const BATCH_BYTES: usize = 16 << 20;
        let layout = PixelLayout { bits_allocated: 8 * bytes_per_pixel, ..self.layout };
        let convert_all = |stored: Vec<Vec<u8>>| -> Vec<_> {
            stored.into_par_iter().map(|bytes| progress.check().map(|()| convert(bytes))?).collect()
        };
        let mut stream = self.syntax.open(&self.file)?;
        stream.skip(self.data.start)?;
        let frame_bytes = layout.frame_pixels() * layout.word_bytes();
        let in_batches = |next: &mut dyn FnMut() -> Result<Vec<u8>, ReadError>| {
            let mut frames = Vec::new();
            while frames.len() < layout.frames {
                progress.check()?;
                let count = BATCH_BYTES.div_ceil(frame_bytes).min(layout.frames - frames.len());
                frames.extend(convert_all((0..count).map(|_| next()).collect::<Result<_, _>>()?));
            }
            Ok::<_, ReadError>(frames)
        };
        let frames = if let Some(length) = self.data.length {
            self.check_native(layout, length, &stream)?;
            in_batches(&mut || {
                let mut bytes = vec![0; frame_bytes];
                stream.read_exact(&mut bytes)?;
                self.make_little_endian(&mut bytes);
                Ok(bytes)
            })?
        } else if self.syntax.codec == Codec::Rle {
            in_batches(&mut fragments::one_for_each_frame(&mut stream, &layout)?)?
        } else {
            convert_all(fragments::read_frames(&mut stream, &layout)?)
        };
        stream.finish()?;
        frames.into_iter().collect()
    }

    fn check_native(&self, layout: PixelLayout, length: u32, stream: &Stream) -> Result<(), ReadError> {
        let needed = (layout.frames * layout.frame_pixels() * layout.word_bytes()) as u64;
        let held = stream.max_remaining().min(length.into());
        if held < needed {
            return Err(match &self.syntax.codec {
                Codec::Native => {
                    ReadError::Truncated(format!("a DICOM image needs {needed} bytes of pixels and holds {held}"))
                }
                _ => ReadError::Damaged("a DICOM image's compressed pixels are not divided into fragments".into()),
            });
        }
        Ok(())
    }

    /// Big-endian files swap the bytes of 16-bit words, even where a word holds two 8-bit pixels.
    fn make_little_endian(&self, words: &mut [u8]) {
        if self.syntax.encoding.big_endian {
            let width = self.layout.word_bytes().max(if self.data.vr == VR::OW { 2 } else { 1 });
            words.chunks_exact_mut(width).for_each(<[u8]>::reverse);
        }
    }
}
