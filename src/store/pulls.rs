//! Inputs that a job is to fetch from a remote.

use serde::{Deserialize, Serialize};

use super::{JobRecord, Store, StoreError, Transaction, Upload, to_json};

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
    /// Makes a job findable by what it asks for, even if that never comes.
    pub async fn index(&self, transaction: &mut Transaction, job: &str) -> Result<(), StoreError> {
        let index = sqlx::query("INSERT INTO job_subjects (job_id, study, series, accession) VALUES ($1, $2, $3, '')");
        let series = self.series.as_deref().unwrap_or_default();
        index.bind(job).bind(&self.study).bind(series).execute(&mut **transaction).await?;
        Ok(())
    }
}

impl Store {
    /// Records a job's inputs, of which this upload is the latest. Returns false if the job is no longer running.
    pub async fn attach_input(&self, job: &JobRecord, mut upload: Upload) -> Result<bool, StoreError> {
        upload.sync().await?;
        let mut transaction = self.begin().await?;
        let update = sqlx::query("UPDATE job_records SET inputs = $2 WHERE id = $1 AND status = 'running'");
        if update.bind(&job.id).bind(to_json(&job.inputs)?).execute(&mut *transaction).await?.rows_affected() == 0 {
            return Ok(false);
        }
        upload.record().insert(&mut transaction, true).await?;
        job.use_dataset(&mut transaction, &upload.record().id).await?;
        transaction.commit().await?;
        upload.keep();
        Ok(true)
    }
}
