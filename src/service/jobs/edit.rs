//! An edit of a map job is a new job on the same datasets, with a longer list in the option `edits`.

use serde_json::json;

use super::{Input, Submission};
use crate::formats::trees::edits_json::EditJson;
use crate::pipeline::{Failure, Kind};
use crate::service::store::JobRecord;

impl Submission {
    /// It is as urgent as its parent, but goes to none of the parent's remotes: a person may edit many times before
    /// the result is fit to send.
    pub fn edit(parent: JobRecord, edits: &[EditJson]) -> Result<Self, Failure> {
        let mut options = parent.options.clone();
        let earlier = options["edits"].as_array().cloned().unwrap_or_default();
        options["edits"] = earlier.into_iter().chain(edits.iter().map(|edit| json!(edit))).collect();
        let inputs = parent.inputs.iter().map(|(name, id)| (name.clone(), Input::Dataset(id.clone()))).collect();
        let job = Self::new(Kind::new(&parent.kind, &options)?, inputs);
        Ok(Self { urgent: parent.urgent, parent: Some(Box::new(parent)), ..job })
    }
}
