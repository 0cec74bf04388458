//! A job as clients see it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Problem, result_url, timestamp};
use crate::formats::Subject;
use crate::store::{JobRecord, Status};

#[derive(Serialize, utoipa::ToSchema)]
pub struct Job {
    #[schema(format = "uuid")]
    id: String,
    #[schema(example = "map")]
    kind: String,
    status: Status,
    /// What is being done, or was when the job stopped, for a person. The names may change.
    stage: String,
    /// The share of the work that is done.
    #[schema(minimum = 0, maximum = 1)]
    progress: f64,
    /// The dataset's id for each input. Send them with other options to run the job again.
    inputs: BTreeMap<String, String>,
    /// The options, with the defaults filled in.
    #[schema(value_type = BTreeMap<String, serde_json::Value>)]
    options: serde_json::Value,
    /// The DICOM series among the inputs: known from the start if a PACS sent them, and otherwise once they are read.
    dicom: Vec<Subject>,
    /// The URL of each result file, once the job has succeeded.
    results: BTreeMap<String, String>,
    /// A few lines for a person on what was found.
    summary: Vec<String>,
    /// What to know before trusting the results.
    warnings: Vec<String>,
    /// Why the job failed.
    #[schema(required)]
    error: Option<Problem>,
    /// How often the job was started; more than once if a worker died.
    #[schema(minimum = 0)]
    attempts: i64,
    #[schema(format = DateTime)]
    created_at: String,
    #[schema(format = DateTime, required)]
    started_at: Option<String>,
    #[schema(format = DateTime, required)]
    finished_at: Option<String>,
}

pub fn job_url(id: &str) -> String {
    format!("/v1/jobs/{id}")
}

impl From<JobRecord> for Job {
    fn from(job: JobRecord) -> Self {
        let results = job.report.results.iter().map(|file| (file.name.clone(), result_url(&job.id, &file.name)));
        Self {
            results: results.collect(),
            id: job.id,
            kind: job.kind,
            status: job.status,
            stage: job.stage,
            progress: job.progress,
            inputs: job.inputs,
            options: job.options,
            dicom: job.subjects,
            summary: job.report.summary,
            warnings: job.report.warnings,
            error: job.report.failure.map(Problem::from),
            attempts: job.attempts,
            created_at: timestamp(job.created_at),
            started_at: job.started_at.map(timestamp),
            finished_at: job.finished_at.map(timestamp),
        }
    }
}
