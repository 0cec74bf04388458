//! Datasets: uploaded files that jobs take as inputs.

use std::path::{Path, PathBuf};

use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize};
use sqlx::{FromRow, Row as _};

use super::{Row, Store, StoreError, Transaction, Upload, Window, blobs, from_json, to_json};

pub const AREA: &str = "datasets";

#[derive(Clone, Debug)]
pub struct DatasetRecord {
    pub id: String,
    pub created_at: i64,
    pub files: Vec<DatasetFile>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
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
        Ok(Self { id: row.try_get("id")?, created_at: row.try_get("created_at")?, files: from_json(row, "files")? })
    }
}

impl DatasetRecord {
    /// An attached dataset goes when the last job that uses it does.
    pub async fn insert(&self, transaction: &mut Transaction, attached: bool) -> Result<(), StoreError> {
        sqlx::query("INSERT INTO dataset_records (id, created_at, attached, files) VALUES ($1, $2, $3, $4)")
            .bind(&self.id)
            .bind(self.created_at)
            .bind(attached)
            .bind(to_json(&self.files)?)
            .execute(&mut **transaction)
            .await?;
        Ok(())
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

    pub async fn datasets(&self, window: Window<'_>) -> Result<Vec<DatasetRecord>, StoreError> {
        let query = "SELECT * FROM dataset_records WHERE $1 IS NULL OR id < $1 ORDER BY id DESC LIMIT $2";
        Ok(sqlx::query_as(query).bind(window.before).bind(i64::from(window.limit)).fetch_all(&self.readers).await?)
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
