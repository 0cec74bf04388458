//! The data directory: scratch files, and also the records and blobs unless PostgreSQL or S3 holds them.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{StoreError, new_id};

const SCRATCH_PREFIX: &str = "angiomap-job-";
/// Left free, so that a database on a disk that has filled up can still record a deletion.
#[cfg(target_os = "linux")]
const RESERVE_BYTES: u64 = 32 << 20;

#[derive(Clone)]
pub struct Folder(PathBuf);

/// A file lock that each process holds on the data directory until it exits.
pub struct FolderLock {
    lock: File,
    /// No other process uses the directory, and none can until [`Self::downgrade_to_shared`].
    pub is_exclusive: bool,
}

impl Folder {
    pub fn open(path: &Path) -> io::Result<(Self, FolderLock)> {
        create_private_folder(path)?;
        let folder = Self(path.canonicalize()?);
        let lock = File::create(folder.join("lock"))?;
        let is_exclusive = match lock.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => lock.lock_shared().map(|()| false)?,
            Err(TryLockError::Error(error)) => return Err(error),
        };
        Ok((folder, FolderLock { lock, is_exclusive }))
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// An unused path for a scratch file or folder.
    pub fn scratch_path(&self) -> Result<PathBuf, StoreError> {
        self.check_free_space()?;
        fs::create_dir_all(self.join("scratch"))?;
        Ok(self.join("scratch").join(format!("{SCRATCH_PREFIX}{}", new_id())))
    }

    /// An empty folder, removed when it is dropped.
    pub fn scratch_folder(&self) -> Result<tempfile::TempDir, StoreError> {
        fs::create_dir_all(self.join("scratch"))?;
        Ok(tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(self.join("scratch"))?)
    }

    /// Removes the scratch files that have not been modified for `age`.
    pub fn clear_scratch(&self, age: Duration) -> io::Result<()> {
        for entry in fs::read_dir(self.join("scratch")).into_iter().flatten().flatten() {
            let Ok(found) = entry.metadata() else { continue };
            // The directory may hold the user's own files, so only those with our prefix are removed.
            let is_ours = entry.file_name().to_string_lossy().starts_with(SCRATCH_PREFIX);
            if is_ours && found.modified()?.elapsed().unwrap_or_default() >= age {
                if found.is_dir() { fs::remove_dir_all(entry.path())? } else { fs::remove_file(entry.path())? }
            }
        }
        Ok(())
    }

    pub fn check_free_space(&self) -> Result<(), StoreError> {
        #[cfg(target_os = "linux")]
        {
            let disk = rustix::fs::statvfs(&self.0).map_err(io::Error::from)?;
            // Some network file systems state no size at all.
            if disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < RESERVE_BYTES {
                return Err(StoreError::Full);
            }
        }
        Ok(())
    }
}

impl FolderLock {
    pub fn downgrade_to_shared(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.is_exclusive) {
            self.lock.unlock()?;
            self.lock.lock_shared()?;
        }
        Ok(())
    }
}

pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}
