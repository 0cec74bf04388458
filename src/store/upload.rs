//! A dataset on its way in. Unless it is kept, nothing of it remains.

use std::pin::pin;

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use object_store::path::Path as Key;
use sha2::{Digest, Sha256};
use tokio::io::AsyncWriteExt;
use tokio::task::JoinSet;

use super::blobs::Blobs;
use super::datasets::{AREA, DatasetFile, DatasetRecord, Received, file_key};
use super::names::Names;
use super::{Store, StoreError, hex, new_id, now};

/// Waiting for the disk after each of a series' slices in turn would take longer than mapping it.
const FILES_SYNCING: usize = 8;

pub struct Upload {
    blobs: Blobs,
    record: DatasetRecord,
    names: Names,
    syncing: JoinSet<Result<(), StoreError>>,
    kept: bool,
}

impl Store {
    pub fn start_upload(&self) -> Upload {
        let record = DatasetRecord { id: new_id(), created_at: now(), files: Vec::new(), received: None };
        Upload { blobs: self.blobs.clone(), record, names: Names::default(), syncing: JoinSet::new(), kept: false }
    }
}

impl Upload {
    pub async fn add_file<E: From<StoreError>>(
        &mut self,
        name: &str,
        chunks: impl Stream<Item = Result<Bytes, E>>,
    ) -> Result<(), E> {
        let mut writer = self.blobs.writer(file_key(&self.record.id, self.record.files.len()));
        let (mut size, mut digest) = (0, Sha256::new());
        let mut chunks = pin!(chunks);
        while let Some(chunk) = chunks.try_next().await? {
            size += chunk.len() as u64;
            digest.update(&chunk);
            writer.put(chunk).await.map_err(StoreError::from)?;
        }
        self.record.files.push(DatasetFile { name: self.names.claim(name), size, sha256: hex(&digest.finalize()) });
        self.syncing.spawn(async move { Ok(writer.shutdown().await?) });
        Ok(self.sync_until(FILES_SYNCING).await?)
    }

    /// Adds a file that is already a blob, under a name that is safe and distinct.
    pub(super) async fn add_copy(&mut self, file: DatasetFile, source: Key) -> Result<(), StoreError> {
        let (blobs, target) = (self.blobs.clone(), file_key(&self.record.id, self.record.files.len()));
        self.record.files.push(file);
        self.syncing.spawn(async move { blobs.copy(&source, &target).await });
        self.sync_until(FILES_SYNCING).await
    }

    pub(super) fn describe(&mut self, received: Received) {
        self.record.received = Some(received);
    }

    pub fn record(&self) -> &DatasetRecord {
        &self.record
    }

    /// Returns when every file is safely on disk.
    pub async fn sync(&mut self) -> Result<(), StoreError> {
        self.sync_until(0).await
    }

    /// To be called once the record is committed.
    pub fn keep(mut self) {
        self.kept = true;
    }

    async fn sync_until(&mut self, unfinished: usize) -> Result<(), StoreError> {
        while self.syncing.len() > unfinished
            && let Some(written) = self.syncing.join_next().await
        {
            written.map_err(std::io::Error::from)??;
        }
        Ok(())
    }
}

impl Drop for Upload {
    fn drop(&mut self) {
        if self.kept {
            return;
        }
        let (blobs, id, mut syncing) = (self.blobs.clone(), self.record.id.clone(), std::mem::take(&mut self.syncing));
        tokio::spawn(async move {
            while syncing.join_next().await.is_some() {}
            if let Err(error) = blobs.remove(AREA, &id).await {
                tracing::warn!(%error, "an abandoned upload stays until the next start");
            }
        });
    }
}
