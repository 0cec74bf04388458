//! Turns the instances that have arrived of a series, and those that came before, into one dataset.

use std::collections::BTreeMap;
use std::time::Duration;

use futures_util::{StreamExt, TryStreamExt, stream};
use object_store::path::Path as Key;
use sqlx::{FromRow, Row as _};

use super::datasets::{DatasetFile, DatasetRecord, Received, file_key};
use super::{JobRecord, Row, Store, StoreError, Transaction, Upload, arrival, blobs, from_json, now};
use crate::formats::Envelope;

/// A series as it stood at one moment. It can be settled only if nothing has changed since.
pub struct Assembly {
    pub received: Received,
    /// What was made of the series when it last fell quiet.
    earlier_dataset: Option<DatasetRecord>,
    pub earlier_job: Option<JobRecord>,
    arrivals: Vec<String>,
    /// By name, so that an instance sent again takes the place of its first copy.
    files: BTreeMap<String, (DatasetFile, Key)>,
}

struct ArrivalRecord {
    id: String,
    file: DatasetFile,
    envelope: Envelope,
}

impl FromRow<'_, Row> for ArrivalRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        let envelope: Envelope = from_json(row, "envelope")?;
        let (size, sha256) = (row.try_get::<i64, _>("size")? as u64, row.try_get("sha256")?);
        let file = DatasetFile { name: format!("{}.dcm", envelope.sop_instance), size, sha256 };
        Ok(Self { id: row.try_get("id")?, file, envelope })
    }
}

const EARLIER: &str = "SELECT dataset_id, job_id FROM received_series WHERE study = $1 AND series = $2";

impl Store {
    /// The study and series of each that has had no instance for this long, and how soon the next may fall quiet.
    pub async fn quiet_series(&self, quiet: Duration) -> Result<(Vec<(String, String)>, Duration), StoreError> {
        let query = "SELECT study, series, MAX(received_at) AS last FROM arrivals GROUP BY study, series ORDER BY last";
        let series: Vec<(String, String, i64)> = sqlx::query_as(query).fetch_all(&self.readers).await?;
        let (mut due, mut next) = (Vec::new(), quiet);
        for (study, series, last) in series {
            // Absolute, so that a clock that was set back holds no series up.
            match quiet.checked_sub(Duration::from_millis(now().abs_diff(last))) {
                Some(left) if !left.is_zero() => next = next.min(left),
                _ => due.push((study, series)),
            }
        }
        Ok((due, next))
    }

    /// Nothing if no instance of the series is waiting.
    pub async fn assemble(&self, study: &str, series: &str) -> Result<Option<Assembly>, StoreError> {
        let query = sqlx::query_as("SELECT * FROM arrivals WHERE study = $1 AND series = $2 ORDER BY id");
        let arrivals: Vec<ArrivalRecord> = query.bind(study).bind(series).fetch_all(&self.readers).await?;
        let earlier: Option<(String, Option<String>)> =
            sqlx::query_as(EARLIER).bind(study).bind(series).fetch_optional(&self.readers).await?;
        let (mut earlier_dataset, mut earlier_job) = (None, None);
        if let Some((dataset, job)) = earlier {
            earlier_dataset = self.dataset(&dataset).await?;
            earlier_job = self.job(&job.unwrap_or_default()).await?;
        }

        let mut received = earlier_dataset.as_ref().and_then(|dataset| dataset.received.clone()).unwrap_or_default();
        let mut files = BTreeMap::new();
        if let Some(dataset) = &earlier_dataset {
            let kept = dataset.files.iter().enumerate();
            files.extend(kept.map(|(index, file)| (file.name.clone(), (file.clone(), file_key(&dataset.id, index)))));
        }
        let mut ids = Vec::new();
        for ArrivalRecord { id, file, envelope } in arrivals {
            received.add(envelope);
            files.insert(file.name.clone(), (file, blobs::lone_key(arrival::AREA, &id)));
            ids.push(id);
        }
        Ok((!ids.is_empty()).then_some(Assembly { received, earlier_dataset, earlier_job, arrivals: ids, files }))
    }

    /// The whole series as a new dataset, on disk and not yet recorded.
    pub async fn copy_series(&self, assembly: &Assembly) -> Result<Upload, StoreError> {
        let mut upload = self.start_upload();
        upload.describe(assembly.received.clone());
        for (file, source) in assembly.files.values() {
            upload.add_copy(file.clone(), source.clone()).await?;
        }
        upload.sync().await?;
        Ok(upload)
    }

    /// To be called once the series is settled and that is committed.
    pub async fn remove_arrivals(&self, assembly: &Assembly) -> Result<(), StoreError> {
        let keys: Vec<Key> = assembly.arrivals.iter().map(|id| blobs::lone_key(arrival::AREA, id)).collect();
        let removals = stream::iter(keys).map(|key| async move { self.blobs.remove_lone(&key).await });
        removals.buffer_unordered(8).try_collect().await
    }
}

impl Assembly {
    /// Whether all that has arrived was here already, byte for byte.
    pub fn is_repeat(&self) -> bool {
        self.earlier_dataset
            .as_ref()
            .is_some_and(|earlier| earlier.files.iter().eq(self.files.values().map(|(file, _)| file)))
    }

    /// Takes the instances off the waiting list. Returns false, and must then not be committed, if the series has
    /// changed since it was assembled.
    pub async fn claim(&self, transaction: &mut Transaction) -> Result<bool, StoreError> {
        let subject = &self.received.subject;
        let take = sqlx::query_scalar("DELETE FROM arrivals WHERE study = $1 AND series = $2 RETURNING id");
        let mut taken: Vec<String> =
            take.bind(&subject.study).bind(&subject.series).fetch_all(&mut **transaction).await?;
        taken.sort();
        let earlier: Option<String> = sqlx::query_scalar(EARLIER)
            .bind(&subject.study)
            .bind(&subject.series)
            .fetch_optional(&mut **transaction)
            .await?;
        Ok(taken == self.arrivals && earlier.as_ref() == self.earlier_dataset.as_ref().map(|dataset| &dataset.id))
    }

    /// Records what stands for the series from now on, and forgets what stood for it. Returns the datasets whose
    /// blobs are then to be removed.
    pub async fn replace(
        &self,
        transaction: &mut Transaction,
        dataset: &str,
        job: Option<&str>,
    ) -> Result<Vec<String>, StoreError> {
        let subject = &self.received.subject;
        let upsert =
            "INSERT INTO received_series (study, series, accession, dataset_id, job_id) VALUES ($1, $2, $3, $4, $5)
                      ON CONFLICT (study, series) DO UPDATE SET accession = $3, dataset_id = $4, job_id = $5";
        let upsert = sqlx::query(upsert).bind(&subject.study).bind(&subject.series).bind(&subject.accession);
        upsert.bind(dataset).bind(job).execute(&mut **transaction).await?;
        let mut unused = Vec::new();
        if let Some(job) = &self.earlier_job {
            unused = JobRecord::delete(transaction, &job.id).await?.unwrap_or_default();
        }
        if let Some(earlier) = &self.earlier_dataset
            && earlier.give_up(transaction).await?
        {
            unused.push(earlier.id.clone());
        }
        Ok(unused)
    }
}
