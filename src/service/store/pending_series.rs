//! Turns the instances that have arrived of a series, and those that came before, into one dataset.

use std::collections::BTreeMap;
use std::time::Duration;

use object_store::path::Path as Key;

use super::datasets::{DatasetFile, DatasetRecord, Received, file_key};
use super::sql::{FromRow, Row, Sql, sql};
use super::{JobRecord, Store, StoreError, Transaction, Upload, blobs, instances, now};
use crate::formats::Envelope;

/// A series as it stood at one moment. It can be settled only if nothing has changed since.
pub struct PendingSeries {
    pub received: Received,
    /// What was made of the series when it last fell quiet.
    previous_dataset: Option<DatasetRecord>,
    pub previous_job: Option<JobRecord>,
    arrivals: Vec<String>,
    /// By name, so that an instance sent again takes the place of its first copy.
    files: BTreeMap<String, (DatasetFile, Key)>,
}

struct InstanceRecord {
    id: String,
    file: DatasetFile,
    envelope: Envelope,
}

impl FromRow for InstanceRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        let envelope: Envelope = row.json("envelope")?;
        let (size, sha256) = (row.get("size")?, row.get("sha256")?);
        let file = DatasetFile { name: format!("{}.dcm", envelope.sop_instance), size, sha256 };
        Ok(Self { id: row.get("id")?, file, envelope })
    }
}

fn earlier(study: &str, series: &str) -> Sql {
    sql("SELECT dataset_id, job_id FROM received_series WHERE study = $1 AND series = $2").bind(study).bind(series)
}

impl Store {
    /// The study and series of each that has had no instance for this long, and how soon the next may fall quiet.
    pub async fn quiet_series(&self, quiet: Duration) -> Result<(Vec<(String, String)>, Duration), StoreError> {
        let query = "SELECT study, series, MAX(received_at) AS last FROM arrivals GROUP BY study, series ORDER BY last";
        let (mut due, mut next) = (Vec::new(), quiet);
        for row in self.database.read::<Row>(sql(query)).await? {
            // Absolute, so that a clock that was set back holds no series up.
            match quiet.checked_sub(Duration::from_millis(now().abs_diff(row.get("last")?))) {
                Some(left) if !left.is_zero() => next = next.min(left),
                _ => due.push((row.get("study")?, row.get("series")?)),
            }
        }
        Ok((due, next))
    }

    /// Nothing if no instance of the series is waiting.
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
        for InstanceRecord { id, file, envelope } in arrivals {
            received.add(envelope);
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
    /// Whether all that has arrived was here already, byte for byte.
    pub fn is_repeat(&self) -> bool {
        self.previous_dataset
            .as_ref()
            .is_some_and(|earlier| earlier.files.iter().eq(self.files.values().map(|(file, _)| file)))
    }

    /// Takes the instances off the waiting list. Returns false, and must then not be committed, if the series has
    /// changed since it was assembled.
    pub async fn claim(&self, transaction: &mut Transaction) -> Result<bool, StoreError> {
        let subject = &self.received.subject;
        let take = sql("DELETE FROM arrivals WHERE study = $1 AND series = $2 RETURNING id");
        let mut taken = transaction.discard(instances::AREA, take.bind(&subject.study).bind(&subject.series)).await?;
        taken.sort();
        let earlier = transaction.find::<Row>(earlier(&subject.study, &subject.series)).await?;
        let earlier: Option<String> = earlier.map(|row| row.get("dataset_id")).transpose()?;
        Ok(taken == self.arrivals && earlier.as_ref() == self.previous_dataset.as_ref().map(|dataset| &dataset.id))
    }

    /// Records what stands for the series from now on, and deletes what stood for it.
    pub async fn replace(
        &self,
        transaction: &mut Transaction,
        dataset: &str,
        job: Option<&str>,
    ) -> Result<(), StoreError> {
        let subject = &self.received.subject;
        let upsert =
            "INSERT INTO received_series (study, series, accession, dataset_id, job_id) VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (study, series) DO UPDATE SET accession = $3, dataset_id = $4, job_id = $5";
        let upsert = sql(upsert).bind(&subject.study).bind(&subject.series).bind(&subject.accession);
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
