//! Planning queries on the results of a map job. The CLI and the API both work from the result files, so they return
//! the same bytes.

mod anatomy;
mod reformat;
mod request;
mod route;
mod same_scan;

use glam::DVec2;
use serde::Serialize;

pub use anatomy::Focus;
pub use reformat::{Picture, read_volume};
pub use request::RouteRequest;

use super::{Failure, ResultFile};
use crate::algorithms::findings::Findings;
use crate::algorithms::layout::FlatMap;
use crate::algorithms::plan::PlanError;
use crate::algorithms::tree::{Node, Tree};
use crate::formats::edited;
use crate::formats::reports::findings_json;
use crate::formats::reports::review_json::{self, StoredReview};
use crate::formats::trees::{map_json, tree_json};

/// What a map job found.
pub struct MapResults {
    tree: Tree,
    map: FlatMap,
    findings: Findings,
    review: StoredReview,
}

impl MapResults {
    pub const FILES: [&str; 4] = ["tree.json", "map.json", "findings.json", "review.json"];

    /// Takes the contents of those of [`Self::FILES`] that exist. A missing `findings.json` is an error, and not an
    /// empty list.
    pub fn read(files: [Option<Vec<u8>>; 4]) -> Result<Self, Failure> {
        let text = |index: usize| {
            let missing = || format!("the results have no {}; map the input again", Self::FILES[index]);
            let bytes = files[index].as_deref().ok_or_else(|| Failure::refused("incomplete_results", missing()))?;
            Ok::<_, Failure>(String::from_utf8_lossy(bytes))
        };
        let tree = tree_json::read(&text(0)?, &mut Vec::new())?;
        let map = map_json::read(&text(1)?, &tree)?;
        let findings = findings_json::read(&text(2)?, tree.nodes().len())?;
        // A tree that was not traced has no review, nor has one from an earlier release.
        let review = if files[3].is_some() { review_json::read(&text(3)?)? } else { StoredReview::default() };
        Ok(Self { tree, map, findings, review })
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.tree.nodes().len() * size_of::<(Node, DVec2, f64, [usize; 3])>()
    }

    fn is_edited(&self) -> bool {
        edited::is_edited(&self.tree)
    }
}

fn json(name: &str, answer: &impl Serialize) -> ResultFile {
    let mut bytes = serde_json::to_vec(answer).expect("answers have only text keys");
    bytes.push(b'\n');
    ResultFile::new(name, "application/json", bytes)
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        let code = match error {
            PlanError::NotAPlace | PlanError::UnknownNode { .. } | PlanError::FarFromVessels { .. } => "unknown_target",
            PlanError::Unreachable { .. } => "unreachable_target",
            PlanError::NoJunction { .. } => "no_junction",
            PlanError::EmptySegment => "empty_route",
        };
        Self::refused(code, error)
    }
}
