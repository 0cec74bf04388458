//! Blobs in an object store, at `AREA/ID/NAME` or `AREA/ID`. Writes are atomic, and durable when they return.

use std::fs::File;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;

use bytes::Bytes;
use futures_util::stream::BoxStream;
use futures_util::{StreamExt, TryStreamExt};
use object_store::buffered::BufWriter;
use object_store::local::LocalFileSystem;
use object_store::path::Path as Key;
use object_store::{GetResultPayload, ObjectStore, ObjectStoreExt};
use tokio::io::{AsyncWriteExt, BufReader};
use tokio_util::io::{ReaderStream, StreamReader};

use super::StoreError;

/// The smallest part that S3 accepts.
const WRITE_BYTES: usize = 5 << 20;
const READ_BYTES: usize = 256 << 10;

pub type Chunks = BoxStream<'static, std::io::Result<Bytes>>;

pub fn key(area: &str, id: &str, name: &str) -> Key {
    Key::from_iter([area, id, name])
}

/// For a blob that is the only one of its id.
pub fn single_key(area: &str, id: &str) -> Key {
    Key::from_iter([area, id])
}

#[derive(Clone)]
pub struct Blobs {
    store: Arc<dyn ObjectStore>,
    /// Set for a local file store, whose files can be hard-linked instead of copied.
    folder: Option<PathBuf>,
}

impl Blobs {
    pub fn in_folder(folder: PathBuf) -> Result<Self, StoreError> {
        std::fs::create_dir_all(&folder)?;
        let store = Arc::new(LocalFileSystem::new_with_prefix(&folder)?.with_fsync(true));
        Ok(Self { store, folder: Some(folder) })
    }

    pub fn remote(store: impl ObjectStore) -> Self {
        Self { store: Arc::new(store), folder: None }
    }

    pub async fn put(&self, key: &Key, bytes: Bytes) -> Result<(), StoreError> {
        self.store.put(key, bytes.into()).await?;
        Ok(())
    }

    /// Writes a blob of any size in bounded memory. It appears when the writer is shut down.
    pub fn writer(&self, key: Key) -> BufWriter {
        BufWriter::with_capacity(self.store.clone(), key, WRITE_BYTES).with_max_concurrency(2)
    }

    /// Makes a local file a blob, without copying it where a link will do. The file must not change afterwards.
    pub async fn import_file(&self, file: &std::path::Path, key: &Key) -> Result<(), StoreError> {
        if let Some(folder) = &self.folder {
            let (source, target) = (file.to_owned(), folder.join(key.as_ref()));
            let linked = tokio::task::spawn_blocking(move || link_durably(&source, &target));
            if linked.await.map_err(std::io::Error::from)?.is_ok() {
                return Ok(());
            }
        }
        let mut writer = self.writer(key.clone());
        let file = tokio::fs::File::open(file).await?;
        tokio::io::copy_buf(&mut BufReader::with_capacity(READ_BYTES, file), &mut writer).await?;
        Ok(writer.shutdown().await?)
    }

    pub async fn copy(&self, from: &Key, to: &Key) -> Result<(), StoreError> {
        match &self.folder {
            Some(folder) => self.import_file(&folder.join(from.as_ref()), to).await,
            None => Ok(self.store.copy(from, to).await?),
        }
    }

    pub async fn delete(&self, key: &Key) -> Result<(), StoreError> {
        match self.store.delete(key).await {
            Ok(()) | Err(object_store::Error::NotFound { .. }) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    pub async fn read(&self, key: &Key) -> Result<Chunks, StoreError> {
        Ok(chunks(self.store.get(key).await?.payload))
    }

    pub async fn read_all(&self, key: &Key) -> Result<Vec<u8>, StoreError> {
        Ok(self.store.get(key).await?.bytes().await?.into())
    }

    /// Makes a blob appear as a local file, without copying it where a link will do.
    pub async fn fetch(&self, key: &Key, target: &std::path::Path) -> Result<(), StoreError> {
        let payload = self.store.get(key).await?.payload;
        if let GetResultPayload::File(_, source) = &payload
            && tokio::fs::hard_link(source, target).await.is_ok()
        {
            return Ok(());
        }
        let mut file = tokio::fs::File::create_new(target).await?;
        tokio::io::copy_buf(&mut StreamReader::new(chunks(payload)), &mut file).await?;
        Ok(())
    }

    /// Removes every blob of one dataset or run.
    pub async fn remove(&self, area: &str, id: &str) -> Result<(), StoreError> {
        let Some(folder) = &self.folder else {
            let keys = self.store.list(Some(&single_key(area, id))).map_ok(|blob| blob.location).boxed();
            return Ok(self.store.delete_stream(keys).try_for_each(async |_| Ok(())).await?);
        };
        // The store's own listing hides half-written files and its deletion leaves folders, so it is bypassed.
        match tokio::fs::remove_dir_all(folder.join(area).join(id)).await {
            // If the root folder is missing too, it may be unmounted and the blobs may still exist.
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(tokio::fs::metadata(folder).await.map(drop)?),
            removed => Ok(removed?),
        }
    }

    /// The ids that have blobs in an area.
    pub async fn ids(&self, area: &str) -> Result<Vec<String>, StoreError> {
        let listing = self.store.list_with_delimiter(Some(&Key::from(area))).await?;
        let keys = listing.common_prefixes.iter().chain(listing.objects.iter().map(|blob| &blob.location));
        Ok(keys.filter_map(Key::filename).map(str::to_owned).collect())
    }

    /// Whether nothing was ever stored in an area.
    pub async fn is_empty(&self) -> Result<bool, StoreError> {
        Ok(self.store.list_with_delimiter(None).await?.common_prefixes.is_empty())
    }
}

fn link_durably(source: &std::path::Path, target: &std::path::Path) -> std::io::Result<()> {
    let folder = target.parent().unwrap_or(target);
    File::open(source)?.sync_all()?;
    std::fs::create_dir_all(folder)?;
    std::fs::hard_link(source, target)?;
    // The folder may be new, and so may its area.
    folder.ancestors().take(3).try_for_each(|folder| File::open(folder)?.sync_all())
}

fn chunks(payload: GetResultPayload) -> Chunks {
    match payload {
        // The store would read a file 8 kB at a time, changing threads for each piece.
        GetResultPayload::File(file, _) => ReaderStream::with_capacity(tokio::fs::File::from(file), READ_BYTES).boxed(),
        GetResultPayload::Stream(stream) => stream.map_err(Into::into).boxed(),
    }
}
