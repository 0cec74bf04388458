//! Datasets: uploaded files that jobs take as inputs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize};

use super::sql::{FromRow, Row, Sql, json, sql};
use super::{DicomFilter, PageRange, Scope, Store, StoreError, Transaction, Upload, blobs};
use crate::formats::{InstanceInfo, SeriesIds};

pub const AREA: &str = "datasets";

#[derive(Clone, Debug)]
pub struct DatasetRecord {
    pub id: String,
    /// Empty if it was made without access control.
    pub owner: String,
    pub created_at: i64,
    pub files: Vec<DatasetFile>,
    pub received: Option<Received>,
}

/// Metadata of a series that was received instance by instance.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Received {
    // The stored name.
    #[serde(rename = "subject")]
    pub ids: SeriesIds,
    pub modality: String,
    pub description: String,
    /// Slice counts by SOP Instance UID, so that a duplicate counts once.
    slices: BTreeMap<String, u64>,
}

impl Received {
    pub fn add(&mut self, instance_info: InstanceInfo) {
        // Prefer the metadata of an image to that of any other object in the series.
        if instance_info.slices > 0 || self.slices.values().all(|&count| count == 0) {
            (self.ids, self.modality, self.description) =
                (instance_info.ids, instance_info.modality, instance_info.description);
        }
        self.slices.insert(instance_info.sop_instance, instance_info.slices);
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

impl FromRow for DatasetRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            owner: row.get("owner")?,
            created_at: row.get("created_at")?,
            files: row.json("files")?,
            received: row.json("received")?,
        })
    }
}

pub fn owner(id: &str) -> Sql {
    sql("SELECT owner FROM dataset_records WHERE id = $1").bind(id)
}

fn with_id(id: &str) -> Sql {
    sql("SELECT * FROM dataset_records WHERE id = $1").bind(id)
}

impl Transaction {
    pub async fn dataset(&mut self, id: &str) -> Result<Option<DatasetRecord>, StoreError> {
        self.find(with_id(id)).await
    }
}

impl DatasetRecord {
    /// An attached dataset is deleted with the last job that uses it.
    pub async fn insert(&self, transaction: &mut Transaction, attached: bool) -> Result<(), StoreError> {
        let insert = "INSERT INTO dataset_records (id, owner, created_at, attached, files, received)
                      VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING";
        let insert = sql(insert).bind(&self.id).bind(&self.owner).bind(self.created_at).bind(attached);
        transaction.run(insert.bind(json(&self.files)).bind(json(&self.received))).await.map(drop)
    }

    /// Marks the dataset as attached, and deletes it now if no job uses it.
    pub(super) async fn release(&self, transaction: &mut Transaction) -> Result<(), StoreError> {
        transaction.run(sql("UPDATE dataset_records SET attached = TRUE WHERE id = $1").bind(&self.id)).await?;
        let delete = "DELETE FROM dataset_records
                      WHERE id = $1 AND NOT EXISTS (SELECT 1 FROM dataset_uses WHERE dataset_id = $1) RETURNING id";
        transaction.discard(AREA, sql(delete).bind(&self.id)).await.map(drop)
    }
}

impl Store {
    /// Records an upload as a dataset that stays until it is explicitly deleted.
    pub async fn add_dataset(&self, mut upload: Upload) -> Result<DatasetRecord, StoreError> {
        upload.sync().await?;
        let mut transaction = self.begin().await?;
        upload.record().insert(&mut transaction, false).await?;
        upload.keep();
        transaction.commit().await?;
        Ok(upload.record().clone())
    }

    pub async fn dataset(&self, id: &str) -> Result<Option<DatasetRecord>, StoreError> {
        self.database.find(with_id(id)).await
    }

    pub async fn dataset_owner(&self, id: &str) -> Result<Option<String>, StoreError> {
        self.database.find(owner(id)).await
    }

    pub async fn datasets(
        &self,
        scope: &Scope,
        filter: &DicomFilter,
        page_range: PageRange<'_>,
    ) -> Result<Vec<DatasetRecord>, StoreError> {
        let query = scope.restrict(sql("SELECT * FROM dataset_records WHERE TRUE"));
        self.database.read(page_range.restrict(filter.restrict(query, "SELECT dataset_id FROM received_series"))).await
    }

    /// Removes a dataset, unless a job that has not ended needs it.
    pub async fn remove_dataset(&self, id: &str) -> Result<DatasetRemoval, StoreError> {
        let mut transaction = self.begin().await?;
        let delete = sql("DELETE FROM dataset_records WHERE id = $1 RETURNING id").bind(id);
        if transaction.discard(AREA, delete).await?.is_empty() {
            return Ok(DatasetRemoval::Unknown);
        }
        let waiting = "SELECT id FROM job_records JOIN dataset_uses ON job_id = id
                       WHERE dataset_id = $1 AND status IN ('queued', 'running') LIMIT 1";
        if let Some(job) = transaction.find(sql(waiting).bind(id)).await? {
            return Ok(DatasetRemoval::NeededBy { job });
        }
        transaction.commit().await?;
        self.remove_discarded().await?;
        Ok(DatasetRemoval::Removed)
    }

    /// Fetches a dataset's files into a folder. Returns the file if there is only one, and otherwise the folder.
    pub async fn stage_dataset(&self, dataset: &DatasetRecord, folder: &Path) -> Result<PathBuf, StoreError> {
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
