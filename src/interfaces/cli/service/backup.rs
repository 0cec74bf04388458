//! `angiomap backup` and `angiomap restore`

use std::path::PathBuf;

use super::block_on;
use super::storage::Storage;
use crate::interfaces::cli::{Error, terminal};
use crate::service::store;

#[derive(clap::Args)]
pub struct BackupArgs {
    /// The backup's folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    storage: Storage,
}

impl BackupArgs {
    pub fn back_up(self) -> Result<(), Error> {
        block_on(async {
            let (from, to) = (self.storage.describe(), self.folder.display());
            let copied = store::back_up(&self.storage.location(), &self.folder).await;
            let copied = copied.map_err(|error| format!("cannot back up {from} to {to}: {error}"))?;
            terminal::print_stderr(&format!(
                "Backed up {} jobs and {} files from {from} to {to}",
                copied.jobs, copied.files
            ));
            Ok(())
        })
    }

    pub fn restore(self) -> Result<(), Error> {
        block_on(async {
            let (from, to) = (self.folder.display(), self.storage.describe());
            let copied = store::restore(&self.folder, &self.storage.location()).await;
            let copied = copied.map_err(|error| format!("cannot restore {from} to {to}: {error}"))?;
            terminal::print_stderr(&format!(
                "Restored {} jobs and {} files from {from} to {to}",
                copied.jobs, copied.files
            ));
            Ok(())
        })
    }
}
