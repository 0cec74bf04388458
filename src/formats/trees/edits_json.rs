//! Edits as JSON: in a file for `--edits`, in a job's options, and in `tree.json` and `review.json`.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::algorithms::tree::Edit;
use crate::formats::ReadError;
use crate::formats::files::source::Source;
use crate::formats::files::text;

/// Large enough for a `tree.json`, which holds the edits that made it.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A correction, applied at the nearest place that fits. Positions are patient coordinates (LPS) in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(tag = "action", rename_all = "lowercase", deny_unknown_fields)]
#[schema(as = Edit)]
pub enum EditJson {
    /// The branch at `at` goes, with all that hangs on it.
    Remove { at: [f64; 3] },
    /// The vessel at `at` is followed in the image and joined to the tree.
    Add { at: [f64; 3] },
    /// `at` and `to` are joined along the image.
    Connect { at: [f64; 3], to: [f64; 3] },
    /// The vessel is parted at `at`. What lay beyond stays, fed by another way or as a tree of its own.
    Cut { at: [f64; 3] },
    /// The sac around `at` is measured and listed.
    Aneurysm { at: [f64; 3] },
    /// The finding at `at`, or the place in `review.json`, is no longer listed.
    Dismiss { at: [f64; 3] },
}

impl EditJson {
    pub fn coordinates(&self) -> Vec<f64> {
        match *self {
            Self::Connect { at, to } => [at, to].concat(),
            Self::Remove { at }
            | Self::Add { at }
            | Self::Cut { at }
            | Self::Aneurysm { at }
            | Self::Dismiss { at } => at.into(),
        }
    }
}

impl From<EditJson> for Edit {
    fn from(edit: EditJson) -> Self {
        match edit {
            EditJson::Remove { at } => Self::Remove(at.into()),
            EditJson::Add { at } => Self::Add(at.into()),
            EditJson::Connect { at, to } => Self::Connect(at.into(), to.into()),
            EditJson::Cut { at } => Self::Cut(at.into()),
            EditJson::Aneurysm { at } => Self::Aneurysm(at.into()),
            EditJson::Dismiss { at } => Self::Dismiss(at.into()),
        }
    }
}

impl From<Edit> for EditJson {
    fn from(edit: Edit) -> Self {
        match edit {
            Edit::Remove(at) => Self::Remove { at: at.into() },
            Edit::Add(at) => Self::Add { at: at.into() },
            Edit::Connect(at, to) => Self::Connect { at: at.into(), to: to.into() },
            Edit::Cut(at) => Self::Cut { at: at.into() },
            Edit::Aneurysm(at) => Self::Aneurysm { at: at.into() },
            Edit::Dismiss(at) => Self::Dismiss { at: at.into() },
        }
    }
}

pub fn read_file(path: &Path) -> Result<Vec<EditJson>, ReadError> {
    read(&text::read(&Source::file(path)?, MAX_FILE_BYTES)?)
}

/// Takes an object with the list `edits`, or the list alone, in either letter case.
pub fn read(text: &str) -> Result<Vec<EditJson>, ReadError> {
    let damaged = ReadError::Damaged;
    let document: Value = serde_json::from_str(&text.to_ascii_lowercase())
        .map_err(|error| damaged(format!("the edits are not JSON ({error})")))?;
    let Some(edits) = document.get("edits").unwrap_or(&document).as_array() else {
        return Err(damaged(r#"there is no list of edits; write {"edits": [{"action": …, "at": [x, y, z]}]}"#.into()));
    };
    let parse =
        |(edit, number)| EditJson::deserialize(edit).map_err(|error| damaged(format!("edit {number}: {error}")));
    edits.iter().zip(1..).map(parse).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_read_with_or_without_its_object_and_in_any_case() {
        let expected = [EditJson::Connect { at: [1.0, 2.0, -30.0], to: [0.0; 3] }];
        let list = r#"[{"Action": "CONNECT", "at": [1, 2.0, -3E1], "to": [0, 0, 0]}]"#;
        assert_eq!(read(list).unwrap(), expected);
        assert_eq!(read(&format!(r#"{{"nodes": [], "Edits": {list}}}"#)).unwrap(), expected);
    }

    #[test]
    fn a_mistake_is_named_with_the_number_of_its_edit() {
        let error = |second: &str| read(&format!(r#"[{{"action": "cut", "at": [0, 0, 0]}}, {second}]"#)).unwrap_err();
        for (second, named) in [
            (r#"{"action": "connect", "at": [0, 0, 0]}"#, "`to`"),
            (r#"{"action": "paint", "at": [0, 0, 0]}"#, "`paint`"),
            (r#"{"action": "cut", "at": [0, 0]}"#, "length 3"),
        ] {
            let message = error(second).to_string();
            assert!(message.contains("edit 2") && message.contains(named), "{message}");
        }
        assert!(read(r#"{"edit": []}"#).unwrap_err().to_string().contains("no list of edits"));
    }
}
