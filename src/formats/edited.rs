//! How results say that a person edited them. Unedited results say nothing, and so keep the bytes of earlier releases.

use crate::algorithms::tree::Tree;

/// For the formats that have room for words.
pub const NOTE: &str = "Edited by a person";

/// The note with the number of edits; nothing for a tree that was not edited.
pub fn counted_note(tree: &Tree) -> Option<String> {
    match tree.edits().len() {
        0 => None,
        1 => Some(format!("{NOTE} (1 edit)")),
        count => Some(format!("{NOTE} ({count} edits)")),
    }
}

pub fn is_edited(tree: &Tree) -> bool {
    !tree.edits().is_empty()
}

/// For JSON that is written by hand, to follow another member.
pub fn json_member(tree: &Tree) -> &'static str {
    if is_edited(tree) { r#","edited":true"# } else { "" }
}
