//! A data set in DICOM's JSON (PS3.18 annex F).

use std::collections::HashMap;

use dicom_core::Tag;
use serde::Deserialize;
use serde_json::Value;

#[derive(Default, Deserialize)]
pub struct Attributes(HashMap<String, Value>);

impl Attributes {
    pub fn text(&self, tag: Tag) -> &str {
        self.first(tag).and_then(Value::as_str).unwrap_or_default().trim_matches([' ', '\0'])
    }

    /// Servers write whole numbers with quotes or without.
    pub fn number(&self, tag: Tag) -> Option<u64> {
        self.first(tag)?.as_u64().or_else(|| self.text(tag).parse().ok())
    }

    /// The items of a sequence, if it is there.
    pub fn items(&self, tag: Tag) -> Option<Vec<Self>> {
        let items = self.0.get(&key(tag))?["Value"].as_array().into_iter().flatten();
        Some(items.map(|item| Self::deserialize(item).unwrap_or_default()).collect())
    }

    fn first(&self, tag: Tag) -> Option<&Value> {
        self.0.get(&key(tag))?["Value"].get(0)
    }
}

pub fn key(Tag(group, element): Tag) -> String {
    format!("{group:04X}{element:04X}")
}
