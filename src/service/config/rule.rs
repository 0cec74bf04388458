//! Which received series start a job.

use serde::Deserialize;
use serde_json::Value;

use crate::pipeline::{Failure, Kind};

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rule {
    /// Any of these; an empty list matches all.
    modalities: Vec<String>,
    /// A pattern for the whole of the series' description.
    description: String,
    min_slices: u64,
    /// The options of the map job.
    options: Value,
    /// The remotes that get the results.
    pub send_to: Vec<String>,
    pub urgent: bool,
}

impl Default for Rule {
    fn default() -> Self {
        Self {
            modalities: ["CT", "MR", "XA"].map(String::from).into(),
            description: "*".into(),
            min_slices: 10,
            options: Value::Null,
            send_to: Vec::new(),
            urgent: false,
        }
    }
}

impl Rule {
    pub fn matches(&self, modality: &str, description: &str, slices: u64) -> bool {
        let letters = |text: &str| text.trim().to_lowercase().chars().collect::<Vec<_>>();
        slices >= self.min_slices
            && (self.modalities.is_empty() || self.modalities.iter().any(|wanted| letters(wanted) == letters(modality)))
            && matches_wildcard(&letters(&self.description), &letters(description))
    }

    pub fn kind(&self) -> Result<Kind, Failure> {
        Kind::new("map", &self.options)
    }
}

/// As in DICOM's own queries, `*` stands for any run of characters and `?` for one.
fn matches_wildcard(pattern: &[char], text: &[char]) -> bool {
    // Whether the pattern so far fits the text's first 0, 1, 2… characters.
    let mut reached: Vec<bool> = (0..=text.len()).map(|length| length == 0).collect();
    for &wanted in pattern {
        if wanted == '*' {
            (1..reached.len()).for_each(|length| reached[length] |= reached[length - 1]);
        } else {
            let steps = reached.iter().zip(text).map(|(&before, &given)| before && (wanted == '?' || wanted == given));
            reached = std::iter::once(false).chain(steps).collect();
        }
    }
    reached[text.len()]
}
