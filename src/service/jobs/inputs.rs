//! A job's datasets as local files.

use std::collections::BTreeMap;
use std::path::{MAIN_SEPARATOR, PathBuf};

use tempfile::TempDir;

use super::Jobs;
use crate::service::store::StoreError;

/// The files go when it is dropped.
pub struct LaidOut {
    /// A file or a folder for each input whose dataset exists.
    pub paths: BTreeMap<String, PathBuf>,
    pub scratch: TempDir,
}

impl Jobs {
    /// Takes a dataset's id for each input's name.
    pub(super) async fn lay_out(&self, inputs: &BTreeMap<String, String>) -> Result<LaidOut, StoreError> {
        let mut laid_out = LaidOut { paths: BTreeMap::new(), scratch: self.store.scratch_folder()? };
        for (name, id) in inputs {
            if let Some(dataset) = self.store.dataset(id).await? {
                let path = self.store.lay_out(&dataset, &laid_out.scratch.path().join(name)).await?;
                laid_out.paths.insert(name.clone(), path);
            }
        }
        Ok(laid_out)
    }
}

impl LaidOut {
    /// Makes a message call files what the caller called them.
    pub fn tidy(&self, message: String) -> String {
        let folders = self.paths.keys().map(|name| self.scratch.path().join(name)).chain([self.scratch.path().into()]);
        folders.fold(message, |message, folder| message.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), ""))
    }
}
