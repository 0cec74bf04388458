//! Persistent state: records in a database, and files in a blob store. Any number of processes may share both.
//!
//! A blob is written before the record that names it and removed after it, so a record never points at a partial
//! file. A crash can only leave blobs without a record, and those are swept.

mod audit;
mod backup;
mod blobs;
mod database;
mod datasets;
mod deliveries;
mod error;
mod file_names;
mod filters;
mod folder;
mod identity;
mod instances;
mod job_record;
mod jobs;
mod leases;
mod notifier;
mod pending_series;
mod pulls;
mod queue;
mod removal;
mod results;
mod retention;
mod runs;
mod s3;
mod scans;
mod sessions;
mod sql;
mod upload;

use std::path::PathBuf;
use std::time::Duration;

pub use audit::AuditEvent;
pub use backup::{back_up, restore};
use blobs::Blobs;
use database::Database;
pub use database::Transaction;
pub use datasets::{DatasetRecord, DatasetRemoval, Received};
pub use deliveries::{DeliveryRecord, DeliveryStatus, Recipient};
pub use error::StoreError;
pub use filters::{DicomFilter, PageRange, Scope};
use folder::{Folder, FolderLock};
pub use instances::IncomingInstance;
pub use job_record::{JobFailure, JobRecord, Report, Status, StoredResult};
pub use jobs::JobFilter;
pub use notifier::Event;
pub use pending_series::PendingSeries;
pub use pulls::Pull;
pub use queue::Worker;
pub use removal::ORPHAN_AGE;
pub use results::NewResult;
pub use runs::Run;
pub use scans::Search;
pub use sessions::Identity;
use sql::sql;
pub use upload::Upload;

/// The store's location. The database and the blobs are in `folder` unless they have a URL.
pub struct Location {
    pub folder: PathBuf,
    pub database_url: Option<String>,
    pub s3_url: Option<String>,
}

pub struct Store {
    database: Database,
    blobs: Blobs,
    folder: Folder,
    folder_lock: FolderLock,
}

impl Store {
    /// Opens or creates the store, and clears what an interrupted run left there.
    pub async fn open(location: &Location) -> Result<Self, StoreError> {
        let mut store = Self::connect(location).await?;
        store.database.migrate(database::latest_schema()).await?;
        store.verify_identity().await?;
        if store.folder_lock.is_exclusive {
            store.folder.clear_scratch(Duration::ZERO)?;
            if store.database.is_local() {
                store.recover().await?;
            }
        }
        store.folder_lock.downgrade_to_shared()?;
        Ok(store)
    }

    async fn connect(location: &Location) -> Result<Self, StoreError> {
        let (folder, folder_lock) = Folder::open(&location.folder)?;
        let blobs = match &location.s3_url {
            Some(url) => Blobs::remote(s3::open(url)?),
            None => Blobs::in_folder(folder.join("blobs"))?,
        };
        let database = match &location.database_url {
            Some(url) if url.starts_with("postgres") => Database::postgres(url).await?,
            Some(_) => return Err(StoreError::Unusable("the database's URL starts with postgres://")),
            None => Database::sqlite(&folder.join("records.sqlite")).await?,
        };
        Ok(Self { database, blobs, folder, folder_lock })
    }

    /// Crash recovery for a sole process, which need not wait for leases or heartbeats to expire.
    async fn recover(&self) -> Result<(), StoreError> {
        self.sweep(Duration::ZERO).await?;
        let mut transaction = self.begin().await?;
        transaction.run(sql("DELETE FROM leases")).await?;
        transaction.rebuild_queue().await?;
        transaction.commit().await?;
        self.remove_discarded().await
    }

    pub async fn begin(&self) -> Result<Transaction, StoreError> {
        self.database.begin().await
    }

    pub async fn close(&self) {
        self.database.close().await;
    }

    /// An empty folder for one job's inputs, removed when it is dropped.
    pub fn scratch_folder(&self) -> Result<tempfile::TempDir, StoreError> {
        self.folder.scratch_folder()
    }

    /// Removes the scratch files of crashed processes that shared the data directory.
    pub fn clear_scratch(&self) -> Result<(), StoreError> {
        Ok(self.folder.clear_scratch(ORPHAN_AGE)?)
    }

    /// Whether the database and the blob store both answer, and the disk has room.
    pub async fn check(&self) -> Result<(), StoreError> {
        self.folder.check_free_space()?;
        self.database.read::<String>(sql("SELECT id FROM store_identity")).await?;
        self.check_marker().await
    }
}

pub fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}

/// Milliseconds since 1970, as every record keeps its times.
fn now() -> i64 {
    chrono::Utc::now().timestamp_millis()
}

fn after(delay: Duration) -> i64 {
    now() + delay.as_millis() as i64
}

/// RFC 3339, from a record's milliseconds.
pub fn timestamp(milliseconds: i64) -> String {
    let time = chrono::DateTime::from_timestamp_millis(milliseconds).unwrap_or_default();
    time.to_rfc3339_opts(chrono::SecondsFormat::Millis, true)
}
