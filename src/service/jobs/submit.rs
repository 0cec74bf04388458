//! Accepting a job: its record, its uploads and its place in the queue are committed together or not at all.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{Jobs, ServiceError};
use crate::pipeline::{Failure, Kind};
use crate::service::access::Caller;
use crate::service::store::{DeliveryRecord, JobRecord, Pull, Scope, Transaction, Upload};
use crate::util::digest::sha256;

pub struct Submission {
    pub kind: Kind,
    pub inputs: BTreeMap<String, Input>,
    /// The remotes that get its DICOM results.
    pub send_to: Vec<String>,
    pub urgent: bool,
    pub idempotency_key: Option<String>,
    /// The job that this is an edit of.
    pub parent: Option<Box<JobRecord>>,
}

impl Submission {
    pub fn new(kind: Kind, inputs: BTreeMap<String, Input>) -> Self {
        Self { kind, inputs, send_to: Vec::new(), urgent: false, idempotency_key: None, parent: None }
    }

    /// Whether it takes from a remote or gives to one.
    pub fn uses_remotes(&self) -> bool {
        !self.send_to.is_empty() || self.inputs.values().any(|input| matches!(input, Input::Pull(_)))
    }
}

pub enum Input {
    Dataset(String),
    Upload(Box<Upload>),
    Pull(Pull),
}

pub(super) enum Enqueued {
    New(JobRecord),
    /// The job of an earlier request with the same key and content.
    Repeat(JobRecord),
}

impl Jobs {
    /// Queues a job. A request that repeats an earlier one's key and content gets that earlier job instead.
    pub async fn submit(&self, caller: &Caller, mut submission: Submission) -> Result<JobRecord, ServiceError> {
        for input in submission.inputs.values_mut() {
            if let Input::Upload(upload) = input {
                upload.sync().await?;
            }
        }
        let mut transaction = self.store.begin().await?;
        let waiting = transaction.queue_depth(submission.urgent).await?;
        let job = match self.record_and_enqueue(&mut transaction, &submission, &caller.name, &caller.scope()).await? {
            Enqueued::New(job) => job,
            Enqueued::Repeat(earlier) => {
                drop(transaction);
                return Ok(self.store.job(&earlier.id).await?.unwrap_or(earlier));
            }
        };
        if waiting >= self.settings.config.limits.queued_jobs.get().into() {
            return Err(ServiceError::QueueFull(waiting));
        }
        for input in submission.inputs.values() {
            if let Input::Upload(upload) = input {
                upload.keep();
            }
        }
        transaction.commit().await?;
        tracing::info!(job = job.id, kind = job.kind, "job accepted");
        Ok(job)
    }

    /// Records and queues a job whose uploads are on disk. It is accepted when the transaction is committed.
    pub(super) async fn record_and_enqueue(
        &self,
        transaction: &mut Transaction,
        submission: &Submission,
        owner: &str,
        scope: &Scope,
    ) -> Result<Enqueued, ServiceError> {
        let Submission { kind, inputs, send_to, urgent, idempotency_key, parent } = submission;
        kind.check_inputs(inputs)?;
        let main_input = kind.main_input();
        let (kind, options) = kind.parts();
        let send_to = send_to.iter().map(String::as_str).collect();
        let parent_id = parent.as_ref().map(|parent| parent.id.clone());
        let fingerprint = fingerprint(&kind, &options, inputs, &send_to, parent_id.as_deref());
        let idempotency_key = idempotency_key.as_deref().map(|key| scoped_key(owner, key));
        let mut job = JobRecord {
            urgent: *urgent,
            parent: parent_id,
            idempotency_key,
            fingerprint,
            ..JobRecord::queued(owner, kind, options)
        };
        for (name, input) in inputs {
            match input {
                Input::Dataset(id) => job.inputs.extend([(name.clone(), id.clone())]),
                Input::Upload(upload) => job.inputs.extend([(name.clone(), upload.record().id.clone())]),
                Input::Pull(pull) => {
                    self.source(pull)?;
                    job.pulls.insert(name.clone(), pull.clone());
                }
            }
        }
        job.deliveries =
            self.recipients(&send_to)?.into_iter().map(|to| DeliveryRecord::waiting(&job.id, to)).collect();
        if let Some(earlier) = job.insert(transaction).await? {
            if earlier.fingerprint != job.fingerprint || earlier.urgent != job.urgent {
                let detail = "this Idempotency-Key came with other inputs or options before; give each job its own key";
                return Err(Failure::refused("idempotency_key_reused", detail).into());
            }
            return Ok(Enqueued::Repeat(earlier));
        }
        for input in inputs.values() {
            match input {
                Input::Dataset(_) => {}
                Input::Upload(upload) => upload.record().insert(transaction, true).await?,
                Input::Pull(pull) => pull.index(transaction, &job.id).await?,
            }
        }
        for (name, dataset) in &job.inputs {
            if !job.use_dataset(transaction, dataset).await?.is_some_and(|owner| scope.covers(&owner)) {
                if parent.is_some() {
                    return Err(ServiceError::ScanDeleted(name.clone()));
                }
                let detail = format!("input `{name}`: there is no dataset `{dataset}`; upload it first");
                return Err(Failure::refused("unknown_dataset", detail).into());
            }
        }
        // The worker adds what only the headers can tell.
        if let Some(parent) = parent {
            (job.scan, job.series_ids) = (parent.scan.clone(), parent.series_ids.clone());
            JobRecord::record_series_ids(transaction, &job.id, &job.series_ids).await?;
        } else if let Some(dataset) = job.inputs.get(main_input) {
            job.scan = transaction.dataset(dataset).await?.map(|dataset| dataset.identity());
        }
        JobRecord::record_scan(transaction, &job.id, job.scan.get_or_insert_default()).await?;
        for delivery in &job.deliveries {
            delivery.insert(transaction).await?;
        }
        transaction.enqueue(&job).await?;
        Ok(Enqueued::New(job))
    }
}

/// Scopes an idempotency key to its owner. A header cannot contain the separator.
fn scoped_key(owner: &str, key: &str) -> String {
    if owner.is_empty() { key.to_owned() } else { format!("{owner}\n{key}") }
}

fn fingerprint(
    kind: &str,
    options: &Value,
    inputs: &BTreeMap<String, Input>,
    send_to: &BTreeSet<&str>,
    parent: Option<&str>,
) -> String {
    let content = |input: &Input| match input {
        Input::Dataset(id) => json!(id),
        Input::Upload(upload) => json!(upload.record().files),
        Input::Pull(pull) => json!(pull),
    };
    let inputs: BTreeMap<_, _> = inputs.iter().map(|(name, input)| (name, content(input))).collect();
    let request =
        [json!(kind), options.clone(), json!(inputs)].into_iter().chain(send_to.iter().map(|name| json!(name)));
    sha256(Value::from_iter(request.chain(parent.map(|id| json!({ "parent": id })))).to_string())
}
