//! Inputs that a job is to fetch from a remote.

use serde::{Deserialize, Serialize};

use super::sql::{json, sql};
use super::{JobRecord, Store, StoreError, Transaction, Upload};

/// A series on a DICOMweb remote.
#[derive(Clone, Debug, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Pull {
    /// A name from `GET /v1/remotes`.
    #[schema(example = "pacs")]
    pub remote: String,
    /// The Study Instance UID.
    pub study: String,
    /// The Series Instance UID. Without it, the option `series` or else the configuration's rules choose.
    pub series: Option<String>,
}

impl Pull {
    /// Indexes a job by the study and series that it requests, even if the pull later fails.
    pub async fn index(&self, transaction: &mut Transaction, job: &str) -> Result<(), StoreError> {
        let index = sql("INSERT INTO job_subjects (job_id, study, series, accession) VALUES ($1, $2, $3, '')");
        let series = self.series.as_deref().unwrap_or_default();
        transaction.run(index.bind(job).bind(&self.study).bind(series)).await.map(drop)
    }
}

impl Store {
    /// Records a job's inputs, of which this upload is the latest. It must be on disk. Returns false if the job's run
    /// is no longer current.
    pub async fn attach_input(&self, job: &JobRecord, upload: &Upload) -> Result<bool, StoreError> {
        let mut transaction = self.begin().await?;
        let update = sql("UPDATE job_records SET inputs = $3 WHERE id = $1 AND run = $2 AND status = 'running'");
        if transaction.run(update.bind(&job.id).bind(job.run.as_deref()).bind(json(&job.inputs))).await? == 0 {
            return Ok(false);
        }
        upload.record().insert(&mut transaction, true).await?;
        job.use_dataset(&mut transaction, &upload.record().id).await?;
        upload.keep();
        transaction.commit().await?;
        Ok(true)
    }
}
