//! The job record. It, and not the queue, is the source of truth for a job's state.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::sql::{FromRow, Row};
use super::{DeliveryRecord, Pull, new_id, now};
use crate::formats::{ScanIdentity, SeriesIds};
use crate::pipeline::Failure;

/// Where a job is in its life. The last three are final.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl Status {
    pub const ALL: [Self; 5] = [Self::Queued, Self::Running, Self::Succeeded, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }

    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

#[derive(Clone, Debug)]
pub struct JobRecord {
    pub id: String,
    /// Empty if it was made without access control.
    pub owner: String,
    pub urgent: bool,
    pub kind: String,
    /// The dataset's id for each named input.
    pub inputs: BTreeMap<String, String>,
    /// The inputs that come from remotes. Each joins `inputs` once it is fetched.
    pub pulls: BTreeMap<String, Pull>,
    pub options: serde_json::Value,
    /// The DICOM series among the inputs, once they are known.
    pub series_ids: Vec<SeriesIds>,
    /// Whose scan the main input is. Show it only through `Jobs::identity`, which honours the setting that hides it.
    pub scan: Option<ScanIdentity>,
    /// The id of the job that this is an edit of, which may have been deleted since.
    pub parent: Option<String>,
    pub idempotency_key: Option<String>,
    /// A digest of the request, to tell a repeat from another request with the same key.
    pub fingerprint: String,
    pub status: Status,
    pub stage: String,
    pub progress: f64,
    /// How often a worker has started it.
    pub attempts: i64,
    /// The id of the latest attempt, under which its results are stored.
    pub run: Option<String>,
    pub report: Report,
    pub deliveries: Vec<DeliveryRecord>,
    pub created_at: i64,
    pub started_at: Option<i64>,
    pub finished_at: Option<i64>,
}

/// How a job ended; empty until then.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Report {
    pub results: Vec<StoredResult>,
    pub warnings: Vec<String>,
    pub summary: Vec<String>,
    pub failure: Option<JobFailure>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredResult {
    pub name: String,
    pub media_type: String,
    pub size: u64,
    pub sha256: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct JobFailure {
    pub code: String,
    pub detail: String,
    /// The input or the options were at fault, not the service.
    pub refused: bool,
}

impl From<Failure> for JobFailure {
    fn from(failure: Failure) -> Self {
        let refused = matches!(failure, Failure::Refused { .. });
        Self { code: failure.code().to_owned(), detail: failure.to_string(), refused }
    }
}

impl Report {
    pub fn failed(failure: JobFailure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }

    pub fn dicom_results(&self) -> impl Iterator<Item = &StoredResult> {
        self.results.iter().filter(|result| result.media_type == "application/dicom")
    }

    pub fn status(&self) -> Status {
        if self.failure.is_some() { Status::Failed } else { Status::Succeeded }
    }
}

impl JobRecord {
    pub fn queued(owner: &str, kind: String, options: serde_json::Value) -> Self {
        Self {
            id: new_id(),
            owner: owner.to_owned(),
            urgent: false,
            kind,
            inputs: BTreeMap::new(),
            pulls: BTreeMap::new(),
            options,
            series_ids: Vec::new(),
            scan: None,
            parent: None,
            idempotency_key: None,
            fingerprint: String::new(),
            status: Status::Queued,
            stage: "queued".to_owned(),
            progress: 0.0,
            attempts: 0,
            run: None,
            report: Report::default(),
            deliveries: Vec::new(),
            created_at: now(),
            started_at: None,
            finished_at: None,
        }
    }
}

impl FromRow for JobRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            kind: row.get("kind")?,
            inputs: row.json("inputs")?,
            pulls: row.json("pulls")?,
            options: row.json("options")?,
            series_ids: row.json("subjects")?,
            // A store is backed up without being migrated, so it may lack these columns.
            scan: if row.has("scan") { row.json("scan")? } else { None },
            parent: if row.has("parent") { row.get("parent")? } else { None },
            idempotency_key: row.get("idempotency_key")?,
            fingerprint: row.get("fingerprint")?,
            status: row.get("status")?,
            owner: row.get("owner")?,
            urgent: row.get("urgent")?,
            run: row.get("run")?,
            stage: row.get("stage")?,
            progress: row.get("progress")?,
            attempts: row.get("attempts")?,
            report: row.json("report")?,
            deliveries: Vec::new(),
            created_at: row.get("created_at")?,
            started_at: row.get("started_at")?,
            finished_at: row.get("finished_at")?,
        })
    }
}
