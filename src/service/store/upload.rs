//! A dataset that is being uploaded. Its blobs are deleted on drop unless [`Upload::keep`] was called.

use std::io;
use std::pin::pin;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use object_store::buffered::BufWriter;
use object_store::path::Path as Key;
use sha2::{Digest, Sha256};
use tokio::io::AsyncWriteExt;
use tokio::task::JoinSet;

use super::blobs::Blobs;
use super::datasets::{AREA, DatasetFile, DatasetRecord, Received, file_key};
use super::file_names::FileNames;
use super::{Folder, ORPHAN_AGE, Store, StoreError, new_id, now};
use crate::util::digest::hex;

/// Syncing a series' files one at a time would take longer than mapping it.
const MAX_CONCURRENT_WRITES: usize = 8;

pub struct Upload {
    blobs: Blobs,
    folder: Folder,
    record: DatasetRecord,
    names: FileNames,
    syncing: JoinSet<Result<(), StoreError>>,
    /// The file being written. S3 keeps its parts until the upload is aborted. The mutex is never locked: it only makes
    /// `Upload` `Sync`.
    current_writer: Mutex<Option<BufWriter>>,
    kept: AtomicBool,
}

impl Store {
    pub fn start_upload(&self, owner: &str) -> Upload {
        let owner = owner.to_owned();
        Upload {
            blobs: self.blobs.clone(),
            folder: self.folder.clone(),
            record: DatasetRecord { id: new_id(), owner, created_at: now(), files: Vec::new(), received: None },
            names: FileNames::default(),
            syncing: JoinSet::new(),
            current_writer: Mutex::default(),
            kept: false.into(),
        }
    }
}

impl Upload {
    pub async fn add_file<E: From<StoreError>>(
        &mut self,
        name: &str,
        chunks: impl Stream<Item = Result<Bytes, E>>,
    ) -> Result<(), E> {
        self.folder.check_free_space()?;
        let writer = self.blobs.writer(file_key(&self.record.id, self.record.files.len()));
        let writer = self.current_writer().insert(writer);
        let (mut size, mut digest) = (0, Sha256::new());
        let mut chunks = pin!(chunks);
        while let Some(chunk) = chunks.try_next().await? {
            size += chunk.len() as u64;
            digest.update(&chunk);
            writer.put(chunk).await.map_err(StoreError::from)?;
        }
        self.record.files.push(DatasetFile { name: self.names.claim(name), size, sha256: hex(&digest.finalize()) });
        if let Some(mut writer) = self.current_writer().take() {
            self.syncing.spawn(async move { Ok(writer.shutdown().await?) });
        }
        Ok(self.sync_until(MAX_CONCURRENT_WRITES).await?)
    }

    /// Adds a file that is already a blob, under a name that is safe and distinct.
    pub(super) async fn add_copy(&mut self, file: DatasetFile, source: Key) -> Result<(), StoreError> {
        let (blobs, target) = (self.blobs.clone(), file_key(&self.record.id, self.record.files.len()));
        self.record.files.push(file);
        self.syncing.spawn(async move { blobs.copy(&source, &target).await });
        self.sync_until(MAX_CONCURRENT_WRITES).await
    }

    pub(super) fn describe(&mut self, received: Received) {
        self.record.received = Some(received);
    }

    pub fn record(&self) -> &DatasetRecord {
        &self.record
    }

    /// Returns when every file is safely on disk.
    pub async fn sync(&mut self) -> Result<(), StoreError> {
        self.sync_until(0).await?;
        // The sweep would soon delete these blobs as orphans.
        if now() - self.record.created_at > ORPHAN_AGE.as_millis() as i64 / 2 {
            return Err(io::Error::new(io::ErrorKind::TimedOut, "an upload took too many hours").into());
        }
        Ok(())
    }

    /// To be called before the record is committed, since a commit that seems to fail may have succeeded.
    pub fn keep(&self) {
        self.kept.store(true, Relaxed);
    }

    fn current_writer(&mut self) -> &mut Option<BufWriter> {
        self.current_writer.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    async fn sync_until(&mut self, unfinished: usize) -> Result<(), StoreError> {
        while self.syncing.len() > unfinished
            && let Some(written) = self.syncing.join_next().await
        {
            written.map_err(io::Error::from)??;
        }
        Ok(())
    }
}

impl Drop for Upload {
    fn drop(&mut self) {
        if self.kept.load(Relaxed) {
            return;
        }
        let (blobs, id, mut syncing) = (self.blobs.clone(), self.record.id.clone(), std::mem::take(&mut self.syncing));
        let current_writer = self.current_writer().take();
        tokio::spawn(async move {
            if let Some(mut writer) = current_writer {
                writer.abort().await.ok();
            }
            while syncing.join_next().await.is_some() {}
            if let Err(error) = blobs.remove(AREA, &id).await {
                tracing::warn!(%error, "an abandoned upload stays until it is swept");
            }
        });
    }
}
