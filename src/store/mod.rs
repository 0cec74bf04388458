//! What the service keeps: records in a database, and files in a blob store.
//!
//! A blob is written before the record that names it and removed after it, so a record never points at a partial
//! file. A crash can only leave blobs without a record, and those are swept at the next start.

mod arrival;
mod assembly;
mod blobs;
mod datasets;
mod deliveries;
mod job_record;
mod jobs;
mod lists;
mod names;
mod pulls;
mod results;
mod upload;

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Row as _, Sqlite};

pub use arrival::Arrival;
pub use assembly::Assembly;
use blobs::Blobs;
pub use datasets::{DatasetRecord, DatasetRemoval, Received};
pub use deliveries::{DeliveryRecord, DeliveryStatus, Recipient};
pub use job_record::{JobFailure, JobRecord, Report, Status, StoredResult};
pub use jobs::JobFilter;
pub use lists::{SubjectFilter, Window};
pub use pulls::Pull;
pub use upload::Upload;

pub type Pool = sqlx::Pool<Sqlite>;
pub type Transaction = sqlx::Transaction<'static, Sqlite>;
type Row = sqlx::sqlite::SqliteRow;

/// Blobs are named by ids and numbers alone, so these messages are safe to log.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("the database failed: {0}")]
    Database(#[from] sqlx::Error),
    #[error("the database could not be brought up to date: {0}")]
    Migration(#[from] sqlx::migrate::MigrateError),
    #[error("the queue failed: {0}")]
    Queue(#[from] apalis_sqlite::Error),
    #[error("the file store failed: {0}")]
    Blobs(#[from] object_store::Error),
    #[error(transparent)]
    Disk(#[from] io::Error),
    #[error("another angiomap process is using it")]
    Locked,
}

pub struct Store {
    /// One connection. SQLite has one writer at a time, and a pool's queue is fair where SQLite's retries are not.
    writer: Pool,
    readers: Pool,
    blobs: Blobs,
    scratch: PathBuf,
    /// Held until the process ends. Being alone in the folder is what makes sweeping safe.
    _lock: File,
}

impl Store {
    /// Opens or creates the store in a folder, and clears what an interrupted run left there.
    pub async fn open(folder: &Path) -> Result<Self, StoreError> {
        create_private_folder(folder)?;
        let folder = folder.canonicalize()?;
        let lock = File::create(folder.join("lock"))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => StoreError::Locked,
            TryLockError::Error(error) => error.into(),
        })?;
        let (writer, readers) = open_database(&folder.join("records.sqlite")).await?;
        let blobs = Blobs::in_folder(folder.join("blobs"))?;
        let store = Self { writer, readers, blobs, scratch: folder.join("scratch"), _lock: lock };
        store.sweep().await?;
        Ok(store)
    }

    /// The queue shares the database, so that a job and its place in the queue are one transaction.
    pub fn writer(&self) -> &Pool {
        &self.writer
    }

    pub async fn begin(&self) -> Result<Transaction, StoreError> {
        Ok(self.writer.begin().await?)
    }

    /// Closing the last connection folds the write-ahead log into the database.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }

    /// An empty folder for one job's inputs, removed when it is dropped.
    pub fn scratch_folder(&self) -> Result<tempfile::TempDir, StoreError> {
        fs::create_dir_all(&self.scratch)?;
        Ok(tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(&self.scratch)?)
    }

    /// Whether the database and the blob store both answer.
    pub async fn check(&self) -> Result<(), StoreError> {
        sqlx::query("SELECT id FROM job_records LIMIT 1").fetch_optional(&self.readers).await?;
        self.blobs.check().await
    }

    async fn sweep(&self) -> Result<(), StoreError> {
        // The data folder may have been the user's before it was ours, so only what we named is removed.
        for entry in fs::read_dir(&self.scratch).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(SCRATCH_PREFIX) {
                if entry.file_type()?.is_dir() {
                    fs::remove_dir_all(entry.path())?
                } else {
                    fs::remove_file(entry.path())?
                }
            }
        }
        let recorded = [
            (arrival::AREA, "SELECT id FROM arrivals"),
            (datasets::AREA, "SELECT id FROM dataset_records"),
            (results::AREA, "SELECT id FROM job_records WHERE status = 'succeeded'"),
        ];
        for (area, query) in recorded {
            let ids: Vec<String> = sqlx::query_scalar(query).fetch_all(&self.readers).await?;
            self.blobs.retain(area, &ids.into_iter().collect()).await?;
        }
        Ok(())
    }
}

const SCRATCH_PREFIX: &str = "angiomap-job-";

async fn open_database(file: &Path) -> Result<(Pool, Pool), StoreError> {
    let options = SqliteConnectOptions::new()
        .filename(file)
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        // A job that was accepted must outlast a power cut.
        .synchronous(SqliteSynchronous::Full)
        // Records hold file names, which may name a patient.
        .pragma("secure_delete", "ON")
        .busy_timeout(Duration::from_secs(30));
    let writer = SqlitePoolOptions::new().max_connections(1).connect_with(options.clone()).await?;
    let mut migrations = sqlx::migrate!("src/store/migrations");
    // The queue's migrations are listed under the default name.
    migrations.dangerous_set_table_name("record_migrations");
    migrations.run(&writer).await?;
    Ok((writer, SqlitePoolOptions::new().connect_lazy_with(options.pragma("query_only", "ON"))))
}

fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}

/// Milliseconds since 1970, as every record keeps its times.
fn now() -> i64 {
    chrono::Utc::now().timestamp_millis()
}

/// RFC 3339, from a record's milliseconds.
pub fn timestamp(milliseconds: i64) -> String {
    let time = chrono::DateTime::from_timestamp_millis(milliseconds).unwrap_or_default();
    time.to_rfc3339_opts(chrono::SecondsFormat::Millis, true)
}

pub fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn to_json(value: &impl Serialize) -> Result<String, sqlx::Error> {
    serde_json::to_string(value).map_err(|error| sqlx::Error::Encode(error.into()))
}

fn from_json<T: DeserializeOwned>(row: &Row, column: &str) -> Result<T, sqlx::Error> {
    serde_json::from_str(row.try_get(column)?).map_err(sqlx::Error::decode)
}
