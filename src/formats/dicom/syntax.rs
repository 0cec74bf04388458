//! Finds a DICOM file's transfer syntax and the start of its data set, with or without File Meta Information.

use dicom_core::VR;
use dicom_dictionary_std::{tags, uids};
use dicom_object::InMemDicomObject;
use flate2::bufread::DeflateDecoder;

use super::codec::Codec;
use super::parser::{Encoding, Parser};
use crate::formats::ReadError;
use crate::formats::files::source::{Source, Stream};

const MAGIC: &[u8] = b"DICM";
const PREAMBLE_BYTES: usize = 128;

/// A transfer syntax, and where in its file it begins to apply.
#[derive(Clone, Debug)]
pub struct TransferSyntax {
    pub encoding: Encoding,
    pub codec: Codec,
    deflated: bool,
    start: u64,
}

pub fn recognise(start: &[u8]) -> bool {
    after_magic(start).is_some() || starts_with_element(start)
}

fn after_magic(start: &[u8]) -> Option<usize> {
    let marked = |&at: &usize| start.get(at..at + MAGIC.len()) == Some(MAGIC);
    [PREAMBLE_BYTES, 0].into_iter().find(marked).map(|at| at + MAGIC.len())
}

/// Every data set opens with a short element early in group 2 or 8.
fn starts_with_element(start: &[u8]) -> bool {
    match *start {
        [2 | 8, 0, 0..=0x18, 0, length, 0, 0, 0, ..] => length % 2 == 0 && length > 0,
        [2 | 8, 0, 0..=0x18, 0, a, b, ..] | [0, 8, 0, 0..=0x18, a, b, ..] => VR::from_binary([a, b]).is_some(),
        _ => false,
    }
}

impl TransferSyntax {
    pub fn of(file: &Source) -> Result<Self, ReadError> {
        let (meta, start) = Self::file_meta(file)?;
        let uid = meta.get(tags::TRANSFER_SYNTAX_UID).and_then(|uid| uid.to_str().ok()).unwrap_or_default();
        let mut syntax = Self {
            encoding: Encoding::EXPLICIT,
            codec: Codec::of(&uid),
            deflated: uid == uids::DEFLATED_EXPLICIT_VR_LITTLE_ENDIAN,
            start,
        };
        // The Transfer Syntax UID is often wrong about the encoding, whereas the first element shows it.
        if let [low, high, _, _, a, b] = syntax.open(file)?.up_to(6)?[..] {
            let explicit = VR::from_binary([a, b]).is_some();
            syntax.encoding = Encoding { explicit, big_endian: explicit && low == 0 && high != 0 };
        }
        Ok(syntax)
    }

    /// The File Meta Information, which may be empty, and where it ends.
    pub fn file_meta(file: &Source) -> Result<(InMemDicomObject, u64), ReadError> {
        let start = after_magic(&file.open()?.up_to((PREAMBLE_BYTES + MAGIC.len()) as u64)?).unwrap_or(0) as u64;
        let mut stream = file.open()?;
        stream.skip(start)?;
        let (meta, length) = Parser::new(stream, Encoding::EXPLICIT).file_meta()?;
        Ok((meta, start + length))
    }

    /// The bytes of the data set.
    pub fn open(&self, file: &Source) -> Result<Stream, ReadError> {
        let mut stream = file.open()?;
        stream.skip(self.start)?;
        Ok(if self.deflated { stream.unpack(DeflateDecoder::new) } else { stream })
    }
}
