//! Accepting a job: its record, its uploads and its place in the queue are committed together or not at all.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::Jobs;
use crate::pipeline::{Failure, Kind};
use crate::store::{JobRecord, StoreError, Transaction, Upload, hex};

pub struct Submission {
    pub kind: Kind,
    pub inputs: BTreeMap<String, Input>,
    /// The remotes that get its DICOM results.
    pub send_to: Vec<String>,
    pub idempotency_key: Option<String>,
}

pub enum Input {
    Dataset(String),
    Upload(Box<Upload>),
}

#[derive(Debug, thiserror::Error)]
pub enum SubmitError {
    #[error(transparent)]
    Refused(#[from] Failure),
    #[error(transparent)]
    Store(#[from] StoreError),
}

pub(super) enum Enlisted {
    New(JobRecord),
    /// The job of an earlier request with the same key and content.
    Repeat(JobRecord),
}

impl Jobs {
    /// Queues a job. A request that repeats an earlier one's key and content gets that earlier job instead.
    pub async fn submit(&self, mut submission: Submission) -> Result<JobRecord, SubmitError> {
        for input in submission.inputs.values_mut() {
            if let Input::Upload(upload) = input {
                upload.sync().await?;
            }
        }
        let mut transaction = self.store.begin().await?;
        let job = match self.enlist(&mut transaction, &submission).await? {
            Enlisted::New(job) => job,
            Enlisted::Repeat(earlier) => return Ok(earlier),
        };
        transaction.commit().await.map_err(StoreError::from)?;
        for input in submission.inputs.into_values() {
            if let Input::Upload(upload) = input {
                upload.keep();
            }
        }
        self.queue.wake();
        tracing::info!(job = job.id, kind = job.kind, "job accepted");
        Ok(job)
    }

    /// Records and queues a job whose uploads are on disk. It is accepted when the transaction is committed.
    pub(super) async fn enlist(
        &self,
        transaction: &mut Transaction,
        submission: &Submission,
    ) -> Result<Enlisted, SubmitError> {
        let Submission { kind, inputs, idempotency_key, .. } = submission;
        kind.check_inputs(inputs)?;
        let (kind, options) = kind.parts();
        let fingerprint = fingerprint(&kind, &options, inputs);
        let datasets = inputs.iter().map(|(name, input)| (name.clone(), input.dataset().to_owned())).collect();
        let job = JobRecord::queued(kind, datasets, options, idempotency_key.clone(), fingerprint);
        if let Some(earlier) = job.insert(transaction).await? {
            if earlier.fingerprint != job.fingerprint {
                let detail = "this Idempotency-Key came with other inputs or options before; give each job its own key";
                return Err(Failure::refused("idempotency_key_reused", detail).into());
            }
            return Ok(Enlisted::Repeat(earlier));
        }
        for (name, input) in inputs {
            if let Input::Upload(upload) = input {
                upload.record().insert(transaction, true).await?;
            }
            if !job.use_dataset(transaction, input.dataset()).await? {
                let detail = format!("input `{name}`: there is no dataset `{}`; upload it first", input.dataset());
                return Err(Failure::refused("unknown_dataset", detail).into());
            }
        }
        self.queue.push(transaction, &job.id).await?;
        Ok(Enlisted::New(job))
    }
}

impl Input {
    fn dataset(&self) -> &str {
        match self {
            Self::Dataset(id) => id,
            Self::Upload(upload) => &upload.record().id,
        }
    }
}

fn fingerprint(kind: &str, options: &Value, inputs: &BTreeMap<String, Input>) -> String {
    let content = |input: &Input| match input {
        Input::Dataset(id) => json!(id),
        Input::Upload(upload) => json!(upload.record().files),
    };
    let inputs: BTreeMap<_, _> = inputs.iter().map(|(name, input)| (name, content(input))).collect();
    hex(&Sha256::digest(json!([kind, options, inputs]).to_string()))
}
