//! Datasets: uploaded files that jobs take as inputs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize};
use sqlx::{FromRow, QueryBuilder, Row as _};

use super::{Row, Store, StoreError, SubjectFilter, Transaction, Upload, Window, blobs, from_json, to_json};
use crate::formats::{Envelope, Subject};

pub const AREA: &str = "datasets";

#[derive(Clone, Debug)]
pub struct DatasetRecord {
    pub id: String,
    pub created_at: i64,
    pub files: Vec<DatasetFile>,
    pub received: Option<Received>,
}

/// What is known of a series that was sent instance by instance.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Received {
    pub subject: Subject,
    pub modality: String,
    pub description: String,
    /// By the UID of their instance, so that one that comes twice counts once.
    slices: BTreeMap<String, u64>,
}

impl Received {
    pub fn add(&mut self, envelope: Envelope) {
        // A series is known by its images rather than by what else it holds.
        if envelope.slices > 0 || self.slices.values().all(|&count| count == 0) {
            (self.subject, self.modality, self.description) =
                (envelope.subject, envelope.modality, envelope.description);
        }
        self.slices.insert(envelope.sop_instance, envelope.slices);
    }

    pub fn slice_count(&self) -> u64 {
        self.slices.values().sum()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DatasetFile {
    /// A safe relative path, distinct within its dataset.
    pub name: String,
    pub size: u64,
    pub sha256: String,
}

pub enum DatasetRemoval {
    Removed,
    Unknown,
    NeededBy { job: String },
}

pub fn file_key(dataset: &str, index: usize) -> object_store::path::Path {
    blobs::key(AREA, dataset, &index.to_string())
}

impl FromRow<'_, Row> for DatasetRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.try_get("id")?,
            created_at: row.try_get("created_at")?,
            files: from_json(row, "files")?,
            received: from_json(row, "received")?,
        })
    }
}

impl DatasetRecord {
    /// An attached dataset goes when the last job that uses it does.
    pub async fn insert(&self, transaction: &mut Transaction, attached: bool) -> Result<(), StoreError> {
        sqlx::query(
            "INSERT INTO dataset_records (id, created_at, attached, files, received) VALUES ($1, $2, $3, $4, $5)",
        )
        .bind(&self.id)
        .bind(self.created_at)
        .bind(attached)
        .bind(to_json(&self.files)?)
        .bind(to_json(&self.received)?)
        .execute(&mut **transaction)
        .await?;
        Ok(())
    }

    /// Lets the dataset go with the last job that uses it. Returns true if none does, and its record is gone.
    pub async fn give_up(&self, transaction: &mut Transaction) -> Result<bool, StoreError> {
        let attach = sqlx::query("UPDATE dataset_records SET attached = TRUE WHERE id = $1").bind(&self.id);
        attach.execute(&mut **transaction).await?;
        let delete = "DELETE FROM dataset_records
                      WHERE id = $1 AND NOT EXISTS (SELECT 1 FROM dataset_uses WHERE dataset_id = $1)";
        Ok(sqlx::query(delete).bind(&self.id).execute(&mut **transaction).await?.rows_affected() == 1)
    }
}

impl Store {
    /// Keeps an upload until it is deleted by name.
    pub async fn add_dataset(&self, mut upload: Upload) -> Result<DatasetRecord, StoreError> {
        upload.sync().await?;
        let record = upload.record().clone();
        let mut transaction = self.writer.begin().await?;
        record.insert(&mut transaction, false).await?;
        transaction.commit().await?;
        upload.keep();
        Ok(record)
    }

    pub async fn dataset(&self, id: &str) -> Result<Option<DatasetRecord>, StoreError> {
        Ok(sqlx::query_as("SELECT * FROM dataset_records WHERE id = $1").bind(id).fetch_optional(&self.readers).await?)
    }

    pub async fn datasets(&self, filter: &SubjectFilter, window: Window<'_>) -> Result<Vec<DatasetRecord>, StoreError> {
        let mut query = QueryBuilder::new("SELECT * FROM dataset_records WHERE TRUE");
        filter.restrict(&mut query, "SELECT dataset_id FROM received_series");
        window.restrict(&mut query);
        Ok(query.build_query_as().fetch_all(&self.readers).await?)
    }

    /// To be called once their records are gone.
    pub async fn remove_dataset_files(&self, ids: &[String]) -> Result<(), StoreError> {
        for id in ids {
            self.blobs.remove(AREA, id).await?;
        }
        Ok(())
    }

    /// Removes a dataset, unless a job that has not ended needs it.
    pub async fn remove_dataset(&self, id: &str) -> Result<DatasetRemoval, StoreError> {
        let mut transaction = self.writer.begin().await?;
        let deleted = sqlx::query("DELETE FROM dataset_records WHERE id = $1").bind(id);
        if deleted.execute(&mut *transaction).await?.rows_affected() == 0 {
            return Ok(DatasetRemoval::Unknown);
        }
        let waiting = "SELECT id FROM job_records JOIN dataset_uses ON job_id = id
                       WHERE dataset_id = $1 AND status IN ('queued', 'running') LIMIT 1";
        if let Some(job) = sqlx::query_scalar(waiting).bind(id).fetch_optional(&mut *transaction).await? {
            return Ok(DatasetRemoval::NeededBy { job });
        }
        transaction.commit().await?;
        self.blobs.remove(AREA, id).await?;
        Ok(DatasetRemoval::Removed)
    }

    /// Lays a dataset's files out in a folder, under their names. Returns the file if there is just one, else the folder.
    pub async fn lay_out(&self, dataset: &DatasetRecord, folder: &Path) -> Result<PathBuf, StoreError> {
        let fetches = stream::iter(0..dataset.files.len()).map(|index| async move {
            let target = folder.join(&dataset.files[index].name);
            tokio::fs::create_dir_all(target.parent().unwrap_or(folder)).await?;
            self.blobs.fetch(&file_key(&dataset.id, index), &target).await
        });
        fetches.buffer_unordered(8).try_collect::<()>().await?;
        Ok(match dataset.files.as_slice() {
            [only] => folder.join(&only.name),
            _ => folder.to_owned(),
        })
    }
}
