//! Accepting a job: its record, its uploads and its place in the queue are committed together or not at all.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::Jobs;
use crate::pipeline::{Failure, Kind};
use crate::store::{JobRecord, StoreError, Upload, hex};

pub struct Submission {
    pub kind: Kind,
    pub inputs: BTreeMap<String, Input>,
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

impl Jobs {
    /// Queues a job. A request that repeats an earlier one's key and content gets that earlier job instead.
    pub async fn submit(&self, submission: Submission) -> Result<JobRecord, SubmitError> {
        let Submission { kind, inputs, idempotency_key } = submission;
        kind.check_inputs(&inputs)?;
        let (kind, options) = kind.parts();
        let fingerprint = fingerprint(&kind, &options, &inputs);
        let (mut datasets, mut uploads) = (BTreeMap::new(), Vec::new());
        for (name, input) in inputs {
            match input {
                Input::Dataset(id) => datasets.insert(name, id),
                Input::Upload(mut upload) => {
                    upload.sync().await?;
                    let id = upload.record().id.clone();
                    uploads.push(*upload);
                    datasets.insert(name, id)
                }
            };
        }
        self.commit(JobRecord::queued(kind, datasets, options, idempotency_key, fingerprint), uploads).await
    }

    async fn commit(&self, job: JobRecord, uploads: Vec<Upload>) -> Result<JobRecord, SubmitError> {
        let mut transaction = self.store.writer().begin().await.map_err(StoreError::from)?;
        if let Some(earlier) = job.insert(&mut transaction).await? {
            if earlier.fingerprint != job.fingerprint {
                let detail = "this Idempotency-Key came with other inputs or options before; give each job its own key";
                return Err(Failure::refused("idempotency_key_reused", detail).into());
            }
            return Ok(earlier);
        }
        for upload in &uploads {
            upload.record().insert(&mut transaction, true).await?;
        }
        for (name, dataset) in &job.inputs {
            if !job.use_dataset(&mut transaction, dataset).await? {
                let detail = format!("input `{name}`: there is no dataset `{dataset}`; upload it first");
                return Err(Failure::refused("unknown_dataset", detail).into());
            }
        }
        self.queue.push(&mut transaction, &job.id).await?;
        transaction.commit().await.map_err(StoreError::from)?;
        uploads.into_iter().for_each(Upload::keep);
        self.queue.wake();
        tracing::info!(job = job.id, kind = job.kind, "job accepted");
        Ok(job)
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
