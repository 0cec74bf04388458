//! What questions about a finished job need: its map and its scan, read once and kept for the next question.

use std::path::MAIN_SEPARATOR;
use std::sync::Arc;

use futures_util::TryStreamExt;
use tokio::sync::Semaphore;

use super::Jobs;
use super::cache::Cache;
use super::run::{compute, storage_failure};
use crate::pipeline::Failure;
use crate::pipeline::plan::{self, Mapped};
use crate::space::Volume;
use crate::store::{DatasetRecord, JobRecord, StoreError};

const MAP_BYTES: usize = 64 << 20;
const VOLUME_BYTES: usize = 1 << 30;
/// More questions than this wait their turn, which bounds their threads and memory.
const QUESTIONS_AT_ONCE: usize = 8;

pub struct Planning {
    /// By the job's id.
    maps: Cache<Mapped>,
    /// By the dataset's id.
    volumes: Cache<Volume>,
    turns: Arc<Semaphore>,
}

impl Default for Planning {
    fn default() -> Self {
        Self {
            maps: Cache::new(MAP_BYTES, Mapped::bytes),
            volumes: Cache::new(VOLUME_BYTES, Volume::bytes),
            turns: Arc::new(Semaphore::new(QUESTIONS_AT_ONCE)),
        }
    }
}

impl Planning {
    pub fn forget_job(&self, job: &JobRecord) {
        self.maps.forget(&job.id);
        job.inputs.values().for_each(|dataset| self.forget_dataset(dataset));
    }

    pub fn forget_dataset(&self, id: &str) {
        self.volumes.forget(id);
    }

    /// Computes off the runtime's threads.
    pub async fn answer<T: Send + 'static>(
        &self,
        question: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let turn = self.turns.clone().acquire_owned().await;
        compute(move || {
            let _held_to_the_end = turn;
            question()
        })
        .await
    }
}

impl Jobs {
    /// The results of a map job that succeeded.
    pub async fn mapped(&self, job: &JobRecord) -> Result<Arc<Mapped>, Failure> {
        let load = async {
            let mut files = [None, None, None];
            for (file, name) in files.iter_mut().zip(Mapped::FILES) {
                *file = self.whole_result(job, name).await.map_err(storage_failure)?;
            }
            self.planning.answer(move || Mapped::read(files)).await
        };
        self.planning.maps.get(&job.id, load).await
    }

    /// The volume in a dataset. `role` is what messages call it.
    pub async fn volume(
        &self,
        dataset: &DatasetRecord,
        series: Option<String>,
        role: &'static str,
    ) -> Result<Arc<Volume>, Failure> {
        let key = format!("{}/{series:?}", dataset.id);
        let load = async {
            let scratch = self.store.scratch_folder().map_err(storage_failure)?;
            let path = self.store.lay_out(dataset, scratch.path()).await.map_err(storage_failure)?;
            let read = move || {
                let folder = format!("{}{MAIN_SEPARATOR}", scratch.path().display());
                plan::read_volume(&path, series.as_deref(), role)
                    .map_err(|failure| failure.reworded(|detail| detail.replace(&folder, "")))
            };
            self.planning.answer(read).await
        };
        self.planning.volumes.get(&key, load).await
    }

    pub(super) async fn whole_result(&self, job: &JobRecord, name: &str) -> Result<Option<Vec<u8>>, StoreError> {
        let Some(result) = job.report.results.iter().find(|result| result.name == name) else { return Ok(None) };
        let chunks: Vec<_> = self.store.read_result(&job.id, result).await?.try_collect().await?;
        Ok(Some(chunks.concat()))
    }
}
