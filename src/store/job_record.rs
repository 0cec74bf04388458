//! What is known about a job. The record, not the queue, says what state a job is in.

use std::collections::BTreeMap;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};
use sqlx::{FromRow, Row as _};

use super::{DeliveryRecord, Pull, Row, from_json, new_id, now};
use crate::formats::Subject;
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
    pub kind: String,
    /// The dataset's id for each named input.
    pub inputs: BTreeMap<String, String>,
    /// The inputs that come from remotes. Each joins `inputs` once it is fetched.
    pub pulls: BTreeMap<String, Pull>,
    pub options: serde_json::Value,
    /// The DICOM series among the inputs, once they are known.
    pub subjects: Vec<Subject>,
    pub idempotency_key: Option<String>,
    /// A digest of the request, to tell a repeat from another request with the same key.
    pub fingerprint: String,
    pub status: Status,
    pub stage: String,
    pub progress: f64,
    /// How often a worker has started it.
    pub attempts: i64,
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
    pub fn queued(
        kind: String,
        inputs: BTreeMap<String, String>,
        options: serde_json::Value,
        idempotency_key: Option<String>,
        fingerprint: String,
    ) -> Self {
        Self {
            id: new_id(),
            kind,
            inputs,
            pulls: BTreeMap::new(),
            options,
            subjects: Vec::new(),
            idempotency_key,
            fingerprint,
            status: Status::Queued,
            stage: "queued".to_owned(),
            progress: 0.0,
            attempts: 0,
            report: Report::default(),
            deliveries: Vec::new(),
            created_at: now(),
            started_at: None,
            finished_at: None,
        }
    }
}

impl FromRow<'_, Row> for JobRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        let status: &str = row.try_get("status")?;
        let status: Result<_, serde::de::value::Error> = Status::deserialize(status.into_deserializer());
        Ok(Self {
            id: row.try_get("id")?,
            kind: row.try_get("kind")?,
            inputs: from_json(row, "inputs")?,
            pulls: from_json(row, "pulls")?,
            options: from_json(row, "options")?,
            subjects: from_json(row, "subjects")?,
            idempotency_key: row.try_get("idempotency_key")?,
            fingerprint: row.try_get("fingerprint")?,
            status: status.map_err(sqlx::Error::decode)?,
            stage: row.try_get("stage")?,
            progress: row.try_get("progress")?,
            attempts: row.try_get("attempts")?,
            report: from_json(row, "report")?,
            deliveries: Vec::new(),
            created_at: row.try_get("created_at")?,
            started_at: row.try_get("started_at")?,
            finished_at: row.try_get("finished_at")?,
        })
    }
}
