//! A DICOM instance that is being received. It is spooled to a temporary file, which is deleted unless it is stored.

use std::path::Path;

use sha2::{Digest, Sha256};
use tempfile::TempPath;
use tokio::fs::File;
use tokio::io::{AsyncWriteExt, BufWriter};

use super::sql::{json, sql};
use super::{Store, StoreError, blobs, new_id, now};
use crate::formats::InstanceInfo;
use crate::util::digest::hex;

pub const AREA: &str = "arrivals";

const WRITE_BYTES: usize = 256 << 10;

pub struct IncomingInstance {
    file: BufWriter<File>,
    path: TempPath,
    size: u64,
    digest: Sha256,
}

impl IncomingInstance {
    pub async fn write(&mut self, bytes: &[u8]) -> Result<(), StoreError> {
        self.size += bytes.len() as u64;
        self.digest.update(bytes);
        Ok(self.file.write_all(bytes).await?)
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Flushes the buffer and returns the path of the temporary file.
    pub async fn flushed(&mut self) -> Result<&Path, StoreError> {
        self.file.flush().await?;
        Ok(&self.path)
    }
}

impl Store {
    pub async fn start_instance(&self) -> Result<IncomingInstance, StoreError> {
        let path = self.folder.scratch_path()?;
        let (file, path) = (File::create_new(&path).await?, TempPath::try_from_path(path)?);
        Ok(IncomingInstance { file: BufWriter::with_capacity(WRITE_BYTES, file), path, size: 0, digest: Sha256::new() })
    }

    /// Returns when the instance and its record are both on disk.
    pub async fn store_instance(
        &self,
        mut instance: IncomingInstance,
        instance_info: &InstanceInfo,
    ) -> Result<(), StoreError> {
        let id = new_id();
        let key = blobs::single_key(AREA, &id);
        self.blobs.import_file(instance.flushed().await?, &key).await?;
        let insert = "INSERT INTO arrivals (id, study, series, received_at, size, sha256, envelope)
                      VALUES ($1, $2, $3, $4, $5, $6, $7)";
        let insert = sql(insert)
            .bind(&id)
            .bind(&instance_info.ids.study)
            .bind(&instance_info.ids.series)
            .bind(now())
            .bind(instance.size as i64)
            .bind(hex(&instance.digest.finalize()))
            .bind(json(instance_info));
        self.database.run(insert).await.map(drop)
    }
}
