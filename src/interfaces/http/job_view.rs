//! A job as clients see it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Problem;
use crate::formats::{ScanIdentity, SeriesIds};
use crate::service::access::Caller;
use crate::service::config::Right;
use crate::service::jobs::{Jobs, result_url};
use crate::service::store::{DeliveryRecord, DeliveryStatus, JobRecord, Pull, Recipient, Status, timestamp};

#[derive(Serialize, utoipa::ToSchema)]
pub struct Job {
    #[schema(format = "uuid")]
    id: String,
    #[schema(example = "map")]
    kind: String,
    /// `key:`, `user:` or `group:` and a name. Null if it was made without access control.
    #[schema(required)]
    owner: Option<String>,
    urgent: bool,
    status: Status,
    /// What is being done, or was when the job stopped, for a person. The names may change.
    stage: String,
    /// The share of the work that is done.
    #[schema(minimum = 0, maximum = 1)]
    progress: f64,
    /// The dataset's id for each input. Send them with other options to run the job again.
    inputs: BTreeMap<String, String>,
    /// The inputs that come from remotes. Each joins `inputs` once it is fetched.
    pulls: BTreeMap<String, Pull>,
    /// The options, with the defaults filled in.
    #[schema(value_type = BTreeMap<String, serde_json::Value>)]
    options: serde_json::Value,
    /// The DICOM series among the inputs: known from the start if a PACS sent them, and otherwise once they are read.
    dicom: Vec<SeriesIds>,
    /// Whose scan the main input is: its file's name from the start, and the rest once the job has started. Null if
    /// nothing is known, if the service hides identities, or if the caller lacks the right to read.
    #[schema(required)]
    scan: Option<ScanIdentity>,
    /// The job that this is an edit of, which may have been deleted since.
    #[schema(format = "uuid", required)]
    parent: Option<String>,
    /// The URL of each result file, once the job has succeeded.
    results: BTreeMap<String, String>,
    /// A few lines for a person on what was found.
    summary: Vec<String>,
    /// What to know before trusting the results.
    warnings: Vec<String>,
    /// Why the job failed.
    #[schema(required)]
    error: Option<Problem>,
    /// The sending of the DICOM results, for each remote.
    deliveries: Vec<Delivery>,
    /// The call to each configured webhook.
    webhooks: Vec<Delivery>,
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

#[derive(Serialize, utoipa::ToSchema)]
struct Delivery {
    /// A webhook gets this as `webhook-id`.
    #[schema(format = "uuid")]
    id: String,
    /// Left out for a webhook.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    remote: Option<String>,
    status: DeliveryStatus,
    /// How many were started.
    attempts: u32,
    /// Null unless the status is `pending`.
    #[schema(format = DateTime, required)]
    next_attempt_at: Option<String>,
    /// Why the last attempt failed.
    #[schema(required)]
    last_error: Option<String>,
}

impl Job {
    pub fn new(job: JobRecord, jobs: &Jobs, caller: &Caller) -> Self {
        // A caller who may only write gets the job too, in the answer to a change.
        let scan = jobs.identity(&job).filter(|_| caller.may(Right::Read));
        let results = job.report.results.iter().map(|file| (file.name.clone(), result_url(&job.id, &file.name)));
        let (deliveries, webhooks) =
            job.deliveries.into_iter().map(Delivery::from).partition(|delivery| delivery.remote.is_some());
        Self {
            results: results.collect(),
            id: job.id,
            kind: job.kind,
            owner: Some(job.owner).filter(|owner| !owner.is_empty()),
            urgent: job.urgent,
            status: job.status,
            stage: job.stage,
            progress: job.progress,
            inputs: job.inputs,
            pulls: job.pulls,
            options: job.options,
            dicom: job.series_ids,
            scan,
            parent: job.parent,
            summary: job.report.summary,
            warnings: job.report.warnings,
            error: job.report.failure.map(Problem::from),
            deliveries,
            webhooks,
            attempts: job.attempts,
            created_at: timestamp(job.created_at),
            started_at: job.started_at.map(timestamp),
            finished_at: job.finished_at.map(timestamp),
        }
    }
}

impl From<DeliveryRecord> for Delivery {
    fn from(DeliveryRecord { id, recipient, status, attempts, due_at, last_error, .. }: DeliveryRecord) -> Self {
        let remote = match recipient {
            Recipient::Remote(name) => Some(name),
            Recipient::Webhook(_) => None,
        };
        let next_attempt_at = due_at.filter(|_| status == DeliveryStatus::Pending).map(timestamp);
        Self { id, remote, status, attempts, next_attempt_at, last_error }
    }
}
