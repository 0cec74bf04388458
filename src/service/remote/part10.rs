//! A DICOM file is a header and a data set (PS3.10 section 7), and C-STORE carries only the data set.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;

use super::command::{padded, read_uid};
use crate::formats::dicom::IMPLEMENTATION_CLASS;

const PREAMBLE: [u8; 128] = [0; 128];
const MAGIC: &[u8] = b"DICM";
const ITEM: Tag = Tag(0xFFFE, 0xE000);
const UNDEFINED_LENGTH: u32 = u32::MAX;

/// The preamble and file meta information for a received data set. It omits the source AE title, so that an instance
/// has the same bytes from any sender.
pub fn header(sop_class: &str, sop_instance: &str, transfer_syntax: &str) -> Vec<u8> {
    let mut group = b"\x02\0\x01\0OB\0\0\x02\0\0\0\0\x01".to_vec();
    for (element, uid) in [(2, sop_class), (3, sop_instance), (0x10, transfer_syntax), (0x12, IMPLEMENTATION_CLASS)] {
        let uid = padded(uid, 0);
        group.extend([2, 0, element, 0, b'U', b'I', uid.len() as u8, 0]);
        group.extend(uid);
    }
    [&PREAMBLE, MAGIC, b"\x02\0\0\0UL\x04\0", &(group.len() as u32).to_le_bytes(), &group].concat()
}

/// One of our own files, which are in Explicit VR Little Endian.
pub struct File<'a> {
    pub sop_class: String,
    pub sop_instance: String,
    pub data_set: &'a [u8],
}

impl<'a> File<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let mut rest = bytes.get(PREAMBLE.len()..)?.strip_prefix(MAGIC)?;
        let (mut sop_class, mut sop_instance) = (None, None);
        while rest.starts_with(&[2, 0]) {
            let (tag, _, length) = read_element_header(&mut rest)?;
            let value = rest.split_off(..length as usize)?;
            match tag {
                tags::MEDIA_STORAGE_SOP_CLASS_UID => sop_class = read_uid(value),
                tags::MEDIA_STORAGE_SOP_INSTANCE_UID => sop_instance = read_uid(value),
                _ => {}
            }
        }
        Some(Self { sop_class: sop_class?, sop_instance: sop_instance?, data_set: rest })
    }

    /// The data set in Implicit VR Little Endian. No value is decoded, so names keep their bytes.
    pub fn implicit_data_set(&self) -> Option<Vec<u8>> {
        to_implicit_vr(self.data_set)
    }
}

fn to_implicit_vr(mut rest: &[u8]) -> Option<Vec<u8>> {
    let mut out = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let (tag, vr, length) = read_element_header(&mut rest)?;
        out.extend([tag.group(), tag.element()].map(u16::to_le_bytes).as_flattened());
        if length == UNDEFINED_LENGTH {
            // Its contents and its delimiter follow like any other elements.
            out.extend(UNDEFINED_LENGTH.to_le_bytes());
            continue;
        }
        let value = rest.split_off(..length as usize)?;
        let value = if tag == ITEM || vr == Some(VR::SQ) { &to_implicit_vr(value)? } else { value };
        out.extend((value.len() as u32).to_le_bytes());
        out.extend(value);
    }
    Some(out)
}

/// An element's tag, VR and length. Items and delimiters have no VR.
fn read_element_header(rest: &mut &[u8]) -> Option<(Tag, Option<VR>, u32)> {
    let mut word = || rest.split_off(..2)?.try_into().ok().map(u16::from_le_bytes);
    let (tag, first, second) = (Tag(word()?, word()?), word()?, word()?);
    let joined = |low: u16, high: u16| u32::from(high) << 16 | u32::from(low);
    if tag.group() == ITEM.group() {
        return Some((tag, None, joined(first, second)));
    }
    let vr = VR::from_binary(first.to_le_bytes())?;
    let long = matches!(&vr.to_bytes(), [b'O', _] | b"SQ" | b"SV" | b"UC" | b"UN" | b"UR" | b"UT" | b"UV");
    Some((tag, Some(vr), if long { joined(word()?, word()?) } else { second.into() }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_of_either_kind_of_length_lose_their_types() {
        let explicit: [&[u8]; 6] = [
            b"\x08\0\x15\x11SQ\0\0\x16\0\0\0\xfe\xff\0\xe0\x0e\0\0\0",
            b"\x40\0\x60\xa1UT\0\0\x02\0\0\0\xe4 ",
            b"\x08\0\x40\x11SQ\0\0\xff\xff\xff\xff\xfe\xff\0\xe0\xff\xff\xff\xff",
            b"\x20\0\x13\0IS\x02\x0012",
            b"\xfe\xff\x0d\xe0\0\0\0\0\xfe\xff\xdd\xe0\0\0\0\0",
            b"\xe0\x7f\x10\0OB\0\0\x02\0\0\0ab",
        ];
        let implicit: [&[u8]; 6] = [
            b"\x08\0\x15\x11\x12\0\0\0\xfe\xff\0\xe0\x0a\0\0\0",
            b"\x40\0\x60\xa1\x02\0\0\0\xe4 ",
            b"\x08\0\x40\x11\xff\xff\xff\xff\xfe\xff\0\xe0\xff\xff\xff\xff",
            b"\x20\0\x13\0\x02\0\0\x0012",
            explicit[4],
            b"\xe0\x7f\x10\0\x02\0\0\0ab",
        ];
        let bytes = [header("1.2.3", "1.2.34", "1.2.840.10008.1.2.1"), explicit.concat()].concat();
        let file = File::read(&bytes).unwrap();
        assert_eq!((&*file.sop_class, &*file.sop_instance), ("1.2.3", "1.2.34"));
        assert_eq!(file.implicit_data_set().unwrap(), implicit.concat());
    }
}
