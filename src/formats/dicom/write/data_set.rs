//! Encodes a data set in Explicit VR Little Endian (PS3.5 section 7.1.2).
//!
//! dicom-rs encodes text anew as it writes. This keeps bytes, so that a copied name is unchanged.

use std::collections::BTreeMap;

use dicom_core::{DataDictionary, Tag, VR};
use dicom_dictionary_std::StandardDataDictionary;
use dicom_object::InMemDicomObject;
use dicom_object::mem::InMemElement;

use crate::formats::dicom::parser::{ITEM, has_long_length};

/// The most characters in a decimal string.
const DECIMAL_WIDTH: usize = 16;

/// Each element takes its VR from the standard's dictionary.
#[derive(Clone, Debug, Default)]
pub struct DataSet(BTreeMap<Tag, (VR, Vec<u8>)>);

impl DataSet {
    pub fn new() -> Self {
        Self::default()
    }

    /// Only ASCII, which every character set holds. Backslashes separate the values.
    pub fn text(self, tag: Tag, text: impl ToString) -> Self {
        self.bytes(tag, text.to_string().into_bytes())
    }

    pub fn decimals(self, tag: Tag, numbers: &[f64]) -> Self {
        self.text(tag, numbers.iter().map(|&number| decimal(number)).collect::<Vec<_>>().join("\\"))
    }

    pub fn short(self, tag: Tag, number: u16) -> Self {
        self.bytes(tag, number.to_le_bytes().into())
    }

    pub fn tag(self, tag: Tag, value: Tag) -> Self {
        self.bytes(tag, tag_bytes(value))
    }

    pub fn bytes(self, tag: Tag, bytes: Vec<u8>) -> Self {
        let vr = StandardDataDictionary.by_tag(tag).and_then(|entry| entry.vr.exact());
        self.typed(tag, vr.unwrap_or(VR::OB), bytes)
    }

    pub fn item(self, tag: Tag, item: Self) -> Self {
        self.items(tag, [item])
    }

    pub fn items(self, tag: Tag, items: impl IntoIterator<Item = Self>) -> Self {
        let mut bytes = Vec::new();
        for item in items.into_iter().map(|item| item.encoded()) {
            bytes.extend(tag_bytes(ITEM));
            bytes.extend((item.len() as u32).to_le_bytes());
            bytes.extend(item);
        }
        self.typed(tag, VR::SQ, bytes)
    }

    /// Adds those of the elements that a verbatim header has.
    pub fn copy(self, header: &InMemDicomObject, tags: &[Tag]) -> Self {
        tags.iter().filter_map(|&tag| header.get(tag)).fold(self, Self::element)
    }

    /// Merges two data sets. The elements of `other` take precedence.
    pub fn with(mut self, other: impl Into<Option<Self>>) -> Self {
        self.0.extend(other.into().unwrap_or_default().0);
        self
    }

    pub fn encoded(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.encode(|bytes| out.extend_from_slice(bytes));
        out
    }

    pub fn encode(&self, mut out: impl FnMut(&[u8])) {
        for (&tag, (vr, value)) in &self.0 {
            out(&tag_bytes(tag));
            match u16::try_from(value.len()) {
                Ok(length) if !has_long_length(*vr) => out([vr.to_bytes(), length.to_le_bytes()].as_flattened()),
                _ => {
                    // The standard encodes a value that is too long for its VR as UN.
                    let vr = if has_long_length(*vr) { *vr } else { VR::UN };
                    out([vr.to_bytes(), [0; 2]].as_flattened());
                    out(&(value.len() as u32).to_le_bytes());
                }
            }
            out(value);
        }
    }

    fn element(self, element: &InMemElement) -> Self {
        let tag = element.header().tag;
        match element.items() {
            Some(items) => self.items(tag, items.iter().map(|item| item.iter().fold(Self::new(), Self::element))),
            None => self.typed(tag, element.vr(), element.to_bytes().unwrap_or_default().into_owned()),
        }
    }

    fn typed(mut self, tag: Tag, vr: VR, mut bytes: Vec<u8>) -> Self {
        if bytes.len() % 2 == 1 {
            bytes.push(if matches!(vr, VR::UI | VR::OB) { 0 } else { b' ' });
        }
        self.0.insert(tag, (vr, bytes));
        self
    }
}

fn tag_bytes(tag: Tag) -> Vec<u8> {
    [tag.group(), tag.element()].map(u16::to_le_bytes).concat()
}

/// With as many decimals as fit, up to ten.
fn decimal(number: f64) -> String {
    let written = (1..=10).rev().map(|decimals| format!("{number:.decimals$}"));
    let mut trimmed = written.map(|text| text.trim_end_matches('0').trim_end_matches('.').to_owned());
    match trimmed.find(|text| text.len() <= DECIMAL_WIDTH) {
        Some(text) if text == "-0" => "0".into(),
        Some(text) => text,
        None => format!("{number:.8e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_string_has_at_most_sixteen_characters() {
        let written = [0.1 + 0.2, 100.0, -1e-12, -123456.0 - 1.0 / 3.0, -1.5e30].map(decimal);
        assert_eq!(written, ["0.3", "100", "0", "-123456.33333333", "-1.50000000e30"]);
    }
}
