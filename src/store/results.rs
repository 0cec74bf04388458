//! The files that jobs make. They are reachable only through the record of a job that succeeded.

use bytes::Bytes;
use futures_util::future::join_all;
use sha2::{Digest, Sha256};

use super::blobs::{Chunks, key};
use super::{Store, StoreError, StoredResult, hex};
use crate::pipeline::ResultFile;

pub const AREA: &str = "results";

impl Store {
    pub async fn write_results(&self, job: &str, files: Vec<ResultFile>) -> Result<Vec<StoredResult>, StoreError> {
        // Every write is awaited even if one fails, so that none lands after the clean-up.
        join_all(files.into_iter().map(|file| self.write_result(job, file))).await.into_iter().collect()
    }

    pub async fn read_result(&self, job: &str, result: &StoredResult) -> Result<Chunks, StoreError> {
        self.blobs.read(&key(AREA, job, &result.name)).await
    }

    pub async fn remove_results(&self, job: &str) -> Result<(), StoreError> {
        self.blobs.remove(AREA, job).await
    }

    async fn write_result(&self, job: &str, file: ResultFile) -> Result<StoredResult, StoreError> {
        let bytes = Bytes::from(file.bytes);
        let (size, hashed) = (bytes.len() as u64, bytes.clone());
        let digest = tokio::task::spawn_blocking(move || hex(&Sha256::digest(hashed)));
        self.blobs.put(&key(AREA, job, &file.name), bytes).await?;
        let sha256 = digest.await.map_err(std::io::Error::from)?;
        Ok(StoredResult { name: file.name, media_type: file.media_type.to_owned(), size, sha256 })
    }
}
