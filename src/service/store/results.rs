//! The files that jobs make. They are reachable only through the record of a job that succeeded.

use bytes::Bytes;
use futures_util::future::join_all;
use object_store::path::Path as Key;

use super::blobs::{Chunks, key};
use super::{JobRecord, Run, Store, StoreError, StoredResult};
use crate::pipeline::ResultFile;
use crate::util::digest::sha256;

pub const AREA: &str = "results";

/// A file that is yet to be stored.
pub struct NewResult {
    pub record: StoredResult,
    bytes: Bytes,
}

impl From<ResultFile> for NewResult {
    fn from(ResultFile { name, media_type, bytes }: ResultFile) -> Self {
        let (size, sha256) = (bytes.len() as u64, sha256(&bytes));
        Self { record: StoredResult { name, media_type: media_type.to_owned(), size, sha256 }, bytes: bytes.into() }
    }
}

pub fn result_key(job: &JobRecord, result: &StoredResult) -> Key {
    key(AREA, job.run.as_deref().unwrap_or_default(), &result.name)
}

impl Store {
    /// Writes all files. On an error, it tries to remove those that were written.
    pub async fn write_results(&self, run: &Run, files: &[NewResult]) -> Result<(), StoreError> {
        self.folder.check_free_space()?;
        let write =
            async |file: &NewResult| self.blobs.put(&key(AREA, &run.id, &file.record.name), file.bytes.clone()).await;
        // Every write is awaited even if one fails, so that none lands after the clean-up.
        let written: Result<(), _> = join_all(files.iter().map(write)).await.into_iter().collect();
        if written.is_err() {
            self.remove_results(run).await.ok();
        }
        written
    }

    /// Removes the results of a run that will not be published.
    pub async fn remove_results(&self, run: &Run) -> Result<(), StoreError> {
        self.blobs.remove(AREA, &run.id).await
    }

    pub async fn read_result(&self, job: &JobRecord, result: &StoredResult) -> Result<Chunks, StoreError> {
        self.blobs.read(&result_key(job, result)).await
    }

    /// Nothing if the job has no result of this name.
    pub async fn result_bytes(&self, job: &JobRecord, name: &str) -> Result<Option<Vec<u8>>, StoreError> {
        let Some(result) = job.report.results.iter().find(|result| result.name == name) else { return Ok(None) };
        self.blobs.read_all(&result_key(job, result)).await.map(Some)
    }
}
