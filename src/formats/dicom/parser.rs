//! Parses a data set up to its pixels (PS3.5 section 7).
//!
//! dicom-rs's own parser allocates whatever length an element declares and nests without limit, so this one builds
//! its objects instead. Private elements and bulk data are skipped.

use std::io::{BufRead, Read};

use dicom_core::value::{DataSetSequence, PrimitiveValue};
use dicom_core::{DataDictionary, DataElement, Length, Tag, VR};
use dicom_dictionary_std::{StandardDataDictionary, tags};
use dicom_object::InMemDicomObject;

use super::charset::Charset;
use crate::formats::ReadError;
use crate::formats::files::source::Stream;
use crate::formats::limits::{
    MAX_DICOM_DEPTH, MAX_DICOM_ELEMENTS, MAX_DICOM_ELEMENTS_PER_BYTE, MAX_DICOM_HEADER_BYTES, MAX_DICOM_VALUE_BYTES,
    excessive_compression,
};

pub const PALETTES: [Tag; 3] = [
    tags::RED_PALETTE_COLOR_LOOKUP_TABLE_DATA,
    tags::GREEN_PALETTE_COLOR_LOOKUP_TABLE_DATA,
    tags::BLUE_PALETTE_COLOR_LOOKUP_TABLE_DATA,
];
pub const ITEM: Tag = Tag(0xFFFE, 0xE000);
const ITEM_DELIMITER: Tag = Tag(0xFFFE, 0xE00D);
const SEQUENCE_DELIMITER: Tag = Tag(0xFFFE, 0xE0DD);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Encoding {
    pub explicit: bool,
    pub big_endian: bool,
}

impl Encoding {
    pub const EXPLICIT: Self = Self { explicit: true, big_endian: false };
    const IMPLICIT: Self = Self { explicit: false, big_endian: false };
}

/// Where the value of Pixel Data lies in its data set.
#[derive(Clone, Copy, Debug)]
pub struct PixelData {
    pub start: u64,
    /// Absent if the frames are compressed into fragments.
    pub length: Option<u32>,
    pub vr: VR,
}

pub struct Parser {
    stream: Stream,
    encoding: Encoding,
    position: u64,
    elements: usize,
    charset: Charset,
    verbatim: bool,
    pixel_data: Option<PixelData>,
}

impl Parser {
    pub fn new(stream: Stream, encoding: Encoding) -> Self {
        Self {
            stream,
            encoding,
            position: 0,
            elements: 0,
            charset: Charset::default(),
            verbatim: false,
            pixel_data: None,
        }
    }

    /// Leaves text as its bytes, less the padding at the end.
    pub fn verbatim(self) -> Self {
        Self { verbatim: true, ..self }
    }

    /// The File Meta Information (group 2), and its length in bytes.
    pub fn file_meta(mut self) -> Result<(InMemDicomObject, u64), ReadError> {
        let mut meta = InMemDicomObject::new_empty();
        loop {
            let (length, tag) = (self.position, self.tag()?);
            if tag.group() != 2 {
                return Ok((meta, length));
            }
            self.element(tag, &mut meta, 1)?;
        }
    }

    pub fn header(mut self) -> Result<(InMemDicomObject, Option<PixelData>), ReadError> {
        let mut header = InMemDicomObject::new_empty();
        while self.pixel_data.is_none() && !self.stream.fill_buf()?.is_empty() {
            let tag = self.tag()?;
            self.element(tag, &mut header, 0)?;
        }
        Ok((header, self.pixel_data))
    }

    fn element(&mut self, tag: Tag, into: &mut InMemDicomObject, depth: usize) -> Result<(), ReadError> {
        let (stated, length) = self.vr_and_length(tag)?;
        let public = tag.group().is_multiple_of(2);
        let known = || StandardDataDictionary.by_tag(tag).map_or(VR::UN, |entry| entry.vr.relaxed());
        let vr = if stated == VR::UN && public { known() } else { stated };
        let outer = self.encoding;
        if stated == VR::UN {
            self.encoding = Encoding::IMPLICIT;
        }
        match length {
            _ if tag == tags::PIXEL_DATA && depth == 0 => {
                self.pixel_data = Some(PixelData { start: self.position, length, vr });
            }
            None if tag == tags::PIXEL_DATA => {
                while let Some(length) = self.item_length()? {
                    self.skip(tag, length.unwrap_or(u32::MAX))?;
                }
            }
            Some(length) if !public || vr != VR::SQ && is_skipped(tag, vr, length) => {
                self.skip(tag, length)?;
            }
            Some(length) if vr != VR::SQ => {
                into.put(DataElement::new(tag, vr, self.value(tag, vr, length)?));
            }
            _ => {
                let items = DataSetSequence::new(self.items(length, depth + 1)?, Length::UNDEFINED);
                if public {
                    into.put(DataElement::new(tag, VR::SQ, items));
                }
            }
        }
        self.encoding = outer;
        Ok(())
    }

    fn items(&mut self, length: Option<u32>, depth: usize) -> Result<Vec<InMemDicomObject>, ReadError> {
        if depth > MAX_DICOM_DEPTH {
            return Err(ReadError::Damaged(format!("DICOM sequences are nested more than {MAX_DICOM_DEPTH} deep")));
        }
        let end = self.end_of(length);
        let mut items = Vec::new();
        while self.position < end
            && let Some(length) = self.item_length()?
        {
            let end = self.end_of(length);
            // An item may have a character set of its own.
            let (mut item, outer) = (InMemDicomObject::new_empty(), self.charset);
            while self.position < end {
                let tag = self.tag()?;
                if tag == ITEM_DELIMITER {
                    self.length()?;
                    break;
                }
                self.element(tag, &mut item, depth)?;
            }
            self.charset = outer;
            items.push(item);
        }
        Ok(items)
    }

    fn end_of(&self, length: Option<u32>) -> u64 {
        length.map_or(u64::MAX, |length| self.position + u64::from(length))
    }

    /// The next item's length, which may be undefined, or `None` at the end of the sequence.
    fn item_length(&mut self) -> Result<Option<Option<u32>>, ReadError> {
        match (self.tag()?, self.length()?) {
            (ITEM, length) => Ok(Some(length)),
            (SEQUENCE_DELIMITER, _) => Ok(None),
            (tag, _) => Err(ReadError::Damaged(format!("a DICOM sequence holds {tag} where an item should be"))),
        }
    }

    fn vr_and_length(&mut self, tag: Tag) -> Result<(VR, Option<u32>), ReadError> {
        if !self.encoding.explicit {
            return Ok((VR::UN, self.length()?));
        }
        let vr = VR::from_binary(self.bytes()?)
            .ok_or_else(|| ReadError::Damaged(format!("the DICOM element {tag} has no valid type")))?;
        let short = self.word()?;
        Ok((vr, if has_long_length(vr) { self.length()? } else { Some(short.into()) }))
    }

    fn value(&mut self, tag: Tag, vr: VR, length: u32) -> Result<PrimitiveValue, ReadError> {
        self.reserve(tag, length)?;
        let mut bytes = vec![0; length as usize];
        self.stream.read_exact(&mut bytes)?;
        let big_endian = self.encoding.big_endian;
        Ok(match vr {
            _ if bytes.is_empty() => PrimitiveValue::Empty,
            VR::US | VR::OW => PrimitiveValue::U16(numbers(&bytes, big_endian, u16::from_le_bytes).collect()),
            VR::SS => PrimitiveValue::I16(numbers(&bytes, big_endian, i16::from_le_bytes).collect()),
            VR::UL => PrimitiveValue::U32(numbers(&bytes, big_endian, u32::from_le_bytes).collect()),
            VR::SL => PrimitiveValue::I32(numbers(&bytes, big_endian, i32::from_le_bytes).collect()),
            VR::UV => PrimitiveValue::U64(numbers(&bytes, big_endian, u64::from_le_bytes).collect()),
            VR::SV => PrimitiveValue::I64(numbers(&bytes, big_endian, i64::from_le_bytes).collect()),
            VR::FL => PrimitiveValue::F32(numbers(&bytes, big_endian, f32::from_le_bytes).collect()),
            VR::FD => PrimitiveValue::F64(numbers(&bytes, big_endian, f64::from_le_bytes).collect()),
            VR::AT => {
                let words: Vec<u16> = numbers(&bytes, big_endian, u16::from_le_bytes).collect();
                PrimitiveValue::Tags(words.as_chunks().0.iter().map(|&[group, element]| Tag(group, element)).collect())
            }
            _ if self.verbatim => {
                let end = bytes.iter().rposition(|byte| !b" \0".contains(byte)).map_or(0, |last| last + 1);
                PrimitiveValue::U8(bytes[..end].into())
            }
            _ => self.text(tag, vr, &bytes)?,
        })
    }

    fn text(&mut self, tag: Tag, vr: VR, bytes: &[u8]) -> Result<PrimitiveValue, ReadError> {
        let text = self.charset.decode(bytes, vr == VR::PN);
        let values = text.split('\\').map(|value| value.trim_matches([' ', '\0']));
        self.count(values.clone().count() - 1)?;
        if tag == tags::SPECIFIC_CHARACTER_SET {
            self.charset = Charset::named(values.clone());
        }
        Ok(PrimitiveValue::Strs(values.map(str::to_owned).collect()))
    }

    fn skip(&mut self, tag: Tag, length: u32) -> Result<(), ReadError> {
        self.reserve(tag, length)?;
        Ok(self.stream.skip(length.into())?)
    }

    /// Checks the length that an element declares, and counts it as read.
    fn reserve(&mut self, tag: Tag, length: u32) -> Result<(), ReadError> {
        if u64::from(length) > self.stream.max_remaining() {
            return Err(ReadError::Truncated(format!("the DICOM element {tag} is longer than the rest of its file")));
        }
        self.position += u64::from(length);
        if self.position > MAX_DICOM_HEADER_BYTES {
            return Err(ReadError::TooLarge(format!("a DICOM header exceeds {} MiB", MAX_DICOM_HEADER_BYTES >> 20)));
        }
        if self.position > self.stream.max_text_bytes() {
            return Err(excessive_compression("a DICOM header"));
        }
        Ok(())
    }

    fn count(&mut self, elements: usize) -> Result<(), ReadError> {
        self.elements += elements;
        if self.elements > MAX_DICOM_ELEMENTS {
            return Err(ReadError::TooLarge(format!("a DICOM header has more than {MAX_DICOM_ELEMENTS} values")));
        }
        if self.elements as u64 > MAX_DICOM_ELEMENTS_PER_BYTE * self.stream.packed_size() {
            return Err(excessive_compression("a DICOM header"));
        }
        Ok(())
    }

    fn tag(&mut self) -> Result<Tag, ReadError> {
        self.count(1)?;
        Ok(Tag(self.word()?, self.word()?))
    }

    fn word(&mut self) -> Result<u16, ReadError> {
        let bytes = self.bytes()?;
        Ok(if self.encoding.big_endian { u16::from_be_bytes(bytes) } else { u16::from_le_bytes(bytes) })
    }

    fn length(&mut self) -> Result<Option<u32>, ReadError> {
        let bytes = self.bytes()?;
        let length = if self.encoding.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) };
        Ok((length != u32::MAX).then_some(length))
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], ReadError> {
        let mut bytes = [0; N];
        self.stream.read_exact(&mut bytes)?;
        self.position += N as u64;
        Ok(bytes)
    }
}

/// Whether this VR has a four-byte length in Explicit VR, and not a two-byte one.
pub fn has_long_length(vr: VR) -> bool {
    is_bulk(vr) || matches!(vr, VR::SQ | VR::SV | VR::UC | VR::UR | VR::UT | VR::UV)
}

fn is_skipped(tag: Tag, vr: VR, length: u32) -> bool {
    let is_palette = vr == VR::OW && PALETTES.contains(&tag);
    is_bulk(vr) && !is_palette || length > MAX_DICOM_VALUE_BYTES
}

fn is_bulk(vr: VR) -> bool {
    matches!(vr, VR::OB | VR::OD | VR::OF | VR::OL | VR::OV | VR::OW | VR::UN)
}

fn numbers<T, const N: usize>(
    bytes: &[u8],
    big_endian: bool,
    from_le_bytes: fn([u8; N]) -> T,
) -> impl Iterator<Item = T> {
    bytes.as_chunks::<N>().0.iter().copied().map(move |mut bytes| {
        if big_endian {
            bytes.reverse();
        }
        from_le_bytes(bytes)
    })
}
