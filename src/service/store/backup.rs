//! Backup and restore. A backup has the same layout for every back end: `records/TABLE.jsonl`, `blobs/` and
//! `backup.json`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use futures_util::{StreamExt, TryStreamExt, stream};
use object_store::path::Path as Key;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tokio::io::AsyncWriteExt;

use super::blobs::{Blobs, single_key};
use super::database::latest_schema;
use super::folder::create_private_folder;
use super::sql::{FromRow, Row, Sql, sql};
use super::{DatasetRecord, JobRecord, Location, Store, StoreError, datasets, instances, results};
use crate::util::digest::hex;

/// Written last, so its presence marks a complete backup.
const MANIFEST: &str = "backup.json";
const FORMAT_VERSION: u32 = 1;
/// In foreign-key order. The queue is rebuilt from the jobs, and sessions are not backed up.
const TABLES: [&str; 8] = [
    "dataset_records",
    "job_records",
    "dataset_uses",
    "job_subjects",
    "received_series",
    "arrivals",
    "deliveries",
    "audit_events",
];
/// A blob may be deleted between reading the records and copying it. The backup then retries from the records.
const MAX_ATTEMPTS: usize = 20;

#[derive(Serialize, Deserialize)]
struct Manifest {
    format_version: u32,
    schema: i64,
    /// The rows of each table.
    rows: BTreeMap<String, u64>,
    /// The SHA-256 of each blob.
    blobs: BTreeMap<String, String>,
}

#[derive(Debug)]
pub struct BackupSummary {
    pub jobs: u64,
    pub files: usize,
}

/// Copies a store into an empty folder. The service may keep running.
pub async fn back_up(location: &Location, folder: &Path) -> Result<BackupSummary, StoreError> {
    if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(StoreError::Unusable("the backup's folder is not empty; name a new one"));
    }
    if location.database_url.is_none() && !location.folder.join("records.sqlite").exists() {
        return Err(StoreError::Unusable("there is no store here; give the service's --data-dir or --database-url"));
    }
    let mut store = Store::connect(location).await?;
    store.folder_lock.downgrade_to_shared()?;
    let schema = store.schema().await?;
    create_private_folder(&folder.join("records"))?;
    let (target, mut copied) = (Blobs::in_folder(folder.join("blobs"))?, BTreeMap::new());
    let mut round = 0;
    let manifest = loop {
        let manifest = store.write_records(folder, schema).await?;
        round += 1;
        match copy_all(&store.blobs, &target, &manifest.blobs, &mut copied).await {
            Err(error) if error.is_missing_blob() && round < MAX_ATTEMPTS => {}
            outcome => break outcome.map(|()| manifest)?,
        }
    };
    for deleted in copied.keys().filter(|key| !manifest.blobs.contains_key(*key)) {
        target.delete(&key_of(deleted)?).await?;
    }
    File::open(folder.join("records"))?.sync_all()?;
    Blobs::in_folder(folder.to_owned())?.put(&MANIFEST.into(), serde_json::json!(manifest).to_string().into()).await?;
    Ok(manifest.summary())
}

/// Restores a backup into an empty store that no process is using.
pub async fn restore(folder: &Path, location: &Location) -> Result<BackupSummary, StoreError> {
    let manifest = fs::read(folder.join(MANIFEST)).ok().and_then(|text| serde_json::from_slice(&text).ok());
    let manifest: Manifest = manifest.ok_or(StoreError::Unusable("the folder holds no finished backup"))?;
    if manifest.format_version > FORMAT_VERSION || manifest.schema > latest_schema() {
        return Err(StoreError::Newer);
    }
    let store = Store::connect(location).await?;
    store.database.migrate(manifest.schema).await?;
    let used = sql("SELECT id FROM job_records UNION ALL SELECT id FROM dataset_records LIMIT 1");
    let is_used = store.database.find::<String>(used).await?.is_some() || store.schema().await? != manifest.schema;
    if is_used || !store.folder_lock.is_exclusive {
        return Err(StoreError::Unusable("the store is or has been in use; restore into a new folder or database"));
    }
    store.verify_identity().await?;
    copy_all(&Blobs::in_folder(folder.join("blobs"))?, &store.blobs, &manifest.blobs, &mut BTreeMap::new()).await?;
    store.read_records(folder, &manifest).await?;
    store.database.migrate(latest_schema()).await?;
    let mut transaction = store.begin().await?;
    transaction.rebuild_queue().await?;
    transaction.commit().await?;
    store.close().await;
    Ok(manifest.summary())
}

impl Manifest {
    fn summary(&self) -> BackupSummary {
        BackupSummary { jobs: self.rows.get("job_records").copied().unwrap_or_default(), files: self.blobs.len() }
    }

    fn record_blobs(&mut self, table: &str, row: &Row) -> sqlx::Result<()> {
        let mut note = |key: Key, sha256: &str| self.blobs.insert(key.to_string(), sha256.to_owned());
        match table {
            "dataset_records" => {
                let dataset = DatasetRecord::from_row(row)?;
                for (index, file) in dataset.files.iter().enumerate() {
                    note(datasets::file_key(&dataset.id, index), &file.sha256);
                }
            }
            "job_records" => {
                let job = JobRecord::from_row(row)?;
                for result in &job.report.results {
                    note(results::result_key(&job, result), &result.sha256);
                }
            }
            "arrivals" => {
                drop(note(single_key(instances::AREA, &row.get::<String>("id")?), &row.get::<String>("sha256")?))
            }
            _ => {}
        }
        Ok(())
    }
}

impl Store {
    async fn schema(&self) -> Result<i64, StoreError> {
        let latest = self.database.find::<Row>(sql("SELECT MAX(version) AS version FROM record_migrations")).await?;
        match latest.map_or(Ok(0), |row| row.get("version"))? {
            version if version > latest_schema() => Err(StoreError::Newer),
            version => Ok(version),
        }
    }

    async fn write_records(&self, folder: &Path, schema: i64) -> Result<Manifest, StoreError> {
        let mut manifest = Manifest { format_version: FORMAT_VERSION, schema, rows: [].into(), blobs: [].into() };
        let (mut snapshot, mut files) = (self.database.snapshot().await?, Vec::new());
        for table in TABLES {
            let (mut file, mut count) = (BufWriter::new(File::create(folder.join(table_file(table)))?), 0);
            let mut write = |row: Row| {
                count += 1;
                manifest.record_blobs(table, &row)?;
                Ok(writeln!(file, "{}", serde_json::json!(row))?)
            };
            snapshot.connection().each(sql("SELECT * FROM ").then(table), &mut write).await?;
            manifest.rows.insert(table.to_owned(), count);
            files.push(file.into_inner().map_err(io::Error::from)?);
        }
        drop(snapshot);
        files.iter().try_for_each(File::sync_all)?;
        Ok(manifest)
    }

    async fn read_records(&self, folder: &Path, manifest: &Manifest) -> Result<(), StoreError> {
        let mut transaction = self.begin().await?;
        for (table, &expected) in TABLES.into_iter().filter_map(|table| Some((table, manifest.rows.get(table)?))) {
            let (mut count, damaged) = (0, || StoreError::Unusable("the backup's records are damaged"));
            for line in BufReader::new(File::open(folder.join(table_file(table)))?).lines() {
                let insert = serde_json::from_str(&line?).ok().and_then(|row| Sql::insert(table, row));
                count += transaction.run(insert.ok_or_else(damaged)?).await?;
            }
            if count != expected {
                return Err(damaged());
            }
        }
        transaction.commit().await
    }
}

fn table_file(table: &str) -> String {
    format!("records/{table}.jsonl")
}

fn key_of(text: &str) -> Result<Key, StoreError> {
    Ok(Key::parse(text).map_err(object_store::Error::from)?)
}

/// Copies those that are not in `copied` yet, and adds them to it.
async fn copy_all(
    from: &Blobs,
    to: &Blobs,
    wanted: &BTreeMap<String, String>,
    copied: &mut BTreeMap<String, String>,
) -> Result<(), StoreError> {
    let missing: Vec<_> = wanted.iter().filter(|(key, _)| !copied.contains_key(*key)).collect();
    let copies = stream::iter(missing)
        .map(async |(key, sha256)| copy(from, to, &key_of(key)?, sha256).await.map(|()| (key.clone(), sha256.clone())));
    // A missing blob does not stop the others, so that each attempt has less left to copy.
    let (mut copies, mut outcome) = (copies.buffer_unordered(4), Ok(()));
    while let Some(copy) = copies.next().await {
        match copy {
            Ok(blob) => copied.extend([blob]),
            Err(error) if error.is_missing_blob() => outcome = Err(error),
            Err(error) => return Err(error),
        }
    }
    outcome
}

async fn copy(from: &Blobs, to: &Blobs, key: &Key, sha256: &str) -> Result<(), StoreError> {
    let (mut chunks, mut writer, mut digest) = (from.read(key).await?, to.writer(key.clone()), Sha256::new());
    while let Some(chunk) = chunks.try_next().await? {
        digest.update(&chunk);
        writer.put(chunk).await?;
    }
    if hex(&digest.finalize()) != sha256 {
        writer.abort().await.ok();
        return Err(StoreError::Damaged(key.to_string()));
    }
    Ok(writer.shutdown().await?)
}
