//! Storage errors.

use sqlx::migrate::MigrateError;

/// Blobs are named by ids and numbers alone, so these messages are safe to log.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("the database failed: {0}")]
    Database(#[from] sqlx::Error),
    #[error("the database could not be brought up to date: {0}")]
    Migration(MigrateError),
    #[error("the queue failed: {0}")]
    Queue(String),
    #[error("the file store failed: {0}")]
    Blobs(#[from] object_store::Error),
    #[error(transparent)]
    Disk(#[from] std::io::Error),
    #[error("the disk is full; delete some jobs, or enlarge it")]
    Full,
    #[error("a later release of angiomap has written it; use that release")]
    Newer,
    #[error("the file {0} does not have its recorded checksum")]
    Damaged(String),
    #[error("{0}")]
    Unusable(&'static str),
}

impl StoreError {
    pub fn is_missing_blob(&self) -> bool {
        matches!(self, Self::Blobs(object_store::Error::NotFound { .. }))
    }

    /// Whether the data is damaged, so that a retry cannot help, unlike in an outage.
    pub fn is_permanent(&self) -> bool {
        self.is_missing_blob() || matches!(self, Self::Database(sqlx::Error::Decode(_)))
    }
}

impl From<MigrateError> for StoreError {
    fn from(error: MigrateError) -> Self {
        if matches!(error, MigrateError::VersionMissing(_)) { Self::Newer } else { Self::Migration(error) }
    }
}

impl From<apalis_sqlite::Error> for StoreError {
    fn from(error: apalis_sqlite::Error) -> Self {
        Self::Queue(error.to_string())
    }
}

impl From<apalis_postgres::Error> for StoreError {
    fn from(error: apalis_postgres::Error) -> Self {
        Self::Queue(error.to_string())
    }
}
