//! Stages a job's datasets as local files.

use std::collections::BTreeMap;
use std::path::{MAIN_SEPARATOR, PathBuf};

use tempfile::TempDir;

use super::Jobs;
use crate::service::store::StoreError;

/// The files are deleted on drop.
pub struct StagedInputs {
    /// A file or a folder for each input whose dataset exists.
    pub paths: BTreeMap<String, PathBuf>,
    pub scratch: TempDir,
}

/// The folders that inputs were staged in.
pub struct ScratchPaths(Vec<String>);

impl Jobs {
    /// Takes a dataset's id for each input's name.
    pub(super) async fn stage_inputs(&self, inputs: &BTreeMap<String, String>) -> Result<StagedInputs, StoreError> {
        let mut staged = StagedInputs { paths: BTreeMap::new(), scratch: self.store.scratch_folder()? };
        for (name, id) in inputs {
            if let Some(dataset) = self.store.dataset(id).await? {
                let path = self.store.stage_dataset(&dataset, &staged.scratch.path().join(name)).await?;
                staged.paths.insert(name.clone(), path);
            }
        }
        Ok(staged)
    }
}

impl StagedInputs {
    pub fn scratch_paths(&self) -> ScratchPaths {
        let folders = self.paths.keys().map(|name| self.scratch.path().join(name)).chain([self.scratch.path().into()]);
        ScratchPaths(folders.map(|folder| format!("{}{MAIN_SEPARATOR}", folder.display())).collect())
    }

    pub fn strip_scratch_paths(&self, message: String) -> String {
        self.scratch_paths().strip(message)
    }
}

impl ScratchPaths {
    /// Removes the scratch folder from the paths in a message, leaving the names that the caller gave.
    pub fn strip(&self, message: String) -> String {
        self.0.iter().fold(message, |message, folder| message.replace(folder, ""))
    }
}
