//! Merges the newly received instances of a series with its previous dataset, if any, into a new dataset.

use std::collections::BTreeMap;
use std::time::Duration;

use object_store::path::Path as Key;

use super::datasets::{DatasetFile, DatasetRecord, Received, file_key};
use super::sql::{FromRow, Row, Sql, sql};
use super::{JobRecord, Store, StoreError, Transaction, Upload, blobs, instances, now};
use crate::formats::InstanceInfo;

/// A snapshot of a series. [`PendingSeries::claim`] fails if the series has changed since it was taken.
pub struct PendingSeries {
    pub received: Received,
    /// The dataset and the job from the last time that the series was finalised.
    previous_dataset: Option<DatasetRecord>,
    pub previous_job: Option<JobRecord>,
    arrivals: Vec<String>,
    /// Keyed by file name, so that a resent instance replaces its first copy.
    files: BTreeMap<String, (DatasetFile, Key)>,
}

struct InstanceRecord {
    id: String,
    file: DatasetFile,
    instance_info: InstanceInfo,
}

impl FromRow for InstanceRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        let instance_info: InstanceInfo = row.json("envelope")?;
        let (size, sha256) = (row.get("size")?, row.get("sha256")?);
        let file = DatasetFile { name: format!("{}.dcm", instance_info.sop_instance), size, sha256 };
        Ok(Self { id: row.get("id")?, file, instance_info })
    }
}

fn earlier(study: &str, series: &str) -> Sql {
    sql("SELECT dataset_id, job_id FROM received_series WHERE study = $1 AND series = $2").bind(study).bind(series)
}

impl Store {
    /// The (study, series) UIDs that have received no instance for `quiet`, and the time until the next may be due.
    pub async fn quiet_series(&self, quiet: Duration) -> Result<(Vec<(String, String)>, Duration), StoreError> {
        let query = "SELECT study, series, MAX(received_at) AS last FROM arrivals GROUP BY study, series ORDER BY last";
        let (mut due, mut next) = (Vec::new(), quiet);
        for row in self.database.read::<Row>(sql(query)).await? {
            // An absolute difference, so that setting the clock back does not delay a series.
            match quiet.checked_sub(Duration::from_millis(now().abs_diff(row.get("last")?))) {
                Some(left) if !left.is_zero() => next = next.min(left),
                _ => due.push((row.get("study")?, row.get("series")?)),
            }
        }
        Ok((due, next))
    }

    /// `None` if the series has no pending instance.
    pub async fn pending_series(&self, study: &str, series: &str) -> Result<Option<PendingSeries>, StoreError> {
        let query = sql("SELECT * FROM arrivals WHERE study = $1 AND series = $2 ORDER BY id");
        let arrivals: Vec<InstanceRecord> = self.database.read(query.bind(study).bind(series)).await?;
        let (mut previous_dataset, mut previous_job) = (None, None);
        if let Some(row) = self.database.find::<Row>(earlier(study, series)).await? {
            previous_dataset = self.dataset(&row.get::<String>("dataset_id")?).await?;
            previous_job = self.job(&row.get::<Option<String>>("job_id")?.unwrap_or_default()).await?;
        }

        let mut received = previous_dataset.as_ref().and_then(|dataset| dataset.received.clone()).unwrap_or_default();
        let mut files = BTreeMap::new();
        if let Some(dataset) = &previous_dataset {
            let kept = dataset.files.iter().enumerate();
            files.extend(kept.map(|(index, file)| (file.name.clone(), (file.clone(), file_key(&dataset.id, index)))));
        }
        let mut ids = Vec::new();
        for InstanceRecord { id, file, instance_info } in arrivals {
            received.add(instance_info);
            files.insert(file.name.clone(), (file, blobs::single_key(instances::AREA, &id)));
            ids.push(id);
        }
        Ok((!ids.is_empty()).then_some(PendingSeries {
            received,
            previous_dataset,
            previous_job,
            arrivals: ids,
            files,
        }))
    }

    /// The whole series as a new dataset, on disk and not yet recorded.
    pub async fn copy_series(&self, pending: &PendingSeries, owner: &str) -> Result<Upload, StoreError> {
        let mut upload = self.start_upload(owner);
        upload.describe(pending.received.clone());
        for (file, source) in pending.files.values() {
            upload.add_copy(file.clone(), source.clone()).await?;
        }
        upload.sync().await?;
        Ok(upload)
    }
}

impl PendingSeries {
    /// Whether the new instances are all byte-for-byte duplicates of stored ones.
    pub fn is_repeat(&self) -> bool {
        self.previous_dataset
            .as_ref()
            .is_some_and(|earlier| earlier.files.iter().eq(self.files.values().map(|(file, _)| file)))
    }

    /// Removes the instances from the pending table. Returns false if the series has changed since the snapshot; the
    /// transaction must then be rolled back.
    pub async fn claim(&self, transaction: &mut Transaction) -> Result<bool, StoreError> {
        let ids = &self.received.ids;
        let take = sql("DELETE FROM arrivals WHERE study = $1 AND series = $2 RETURNING id");
        let mut taken = transaction.discard(instances::AREA, take.bind(&ids.study).bind(&ids.series)).await?;
        taken.sort();
        let earlier = transaction.find::<Row>(earlier(&ids.study, &ids.series)).await?;
        let earlier: Option<String> = earlier.map(|row| row.get("dataset_id")).transpose()?;
        Ok(taken == self.arrivals && earlier.as_ref() == self.previous_dataset.as_ref().map(|dataset| &dataset.id))
    }

    /// Records the series' new dataset and job, and deletes the previous ones.
    pub async fn replace(
        &self,
        transaction: &mut Transaction,
        dataset: &str,
        job: Option<&str>,
    ) -> Result<(), StoreError> {
        let ids = &self.received.ids;
        let upsert =
            "INSERT INTO received_series (study, series, accession, dataset_id, job_id) VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (study, series) DO UPDATE SET accession = $3, dataset_id = $4, job_id = $5";
        let upsert = sql(upsert).bind(&ids.study).bind(&ids.series).bind(&ids.accession);
        transaction.run(upsert.bind(dataset).bind(job)).await?;
        if let Some(job) = &self.previous_job {
            JobRecord::delete(transaction, &job.id).await?;
            transaction.audit_deletion("newer-series", "jobs", &job.id).await?;
        }
        match &self.previous_dataset {
            Some(earlier) => earlier.release(transaction).await,
            None => Ok(()),
        }
    }
}
