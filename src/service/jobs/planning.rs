//! What questions about a finished job need: its map and its scan, read once and kept for the next question.

use std::sync::Arc;

use tokio::sync::Semaphore;

use super::cache::Cache;
use super::compute::{Priority, compute};
use super::{Jobs, ServiceError};
use crate::pipeline::Failure;
use crate::pipeline::plan::{self, Mapped};
use crate::service::store::{JobRecord, StoreError};
use crate::space::Volume;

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
    /// Computes off the runtime's threads.
    pub async fn answer<T: Send + 'static>(
        &self,
        question: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let turn = self.turns.clone().acquire_owned().await;
        compute(Priority::Interactive, move || {
            let _held_to_the_end = turn;
            question()
        })
        .await
    }
}

impl Jobs {
    /// The results of a map job that succeeded.
    pub async fn mapped(&self, job: &JobRecord) -> Result<Arc<Mapped>, ServiceError> {
        let load = async {
            let mut files = Mapped::FILES.map(|_| None);
            for (file, name) in files.iter_mut().zip(Mapped::FILES) {
                *file = self.store.whole_result(job, name).await?;
            }
            Ok(self.planning.answer(move || Mapped::read(files)).await?)
        };
        self.planning.maps.get(&job.id, load).await
    }

    /// The volume in a dataset. `role` is what messages call it.
    pub async fn volume(
        &self,
        dataset: &str,
        series: Option<String>,
        role: &'static str,
    ) -> Result<Arc<Volume>, ServiceError> {
        let key = format!("{dataset}/{series:?}");
        let load = async {
            let input = self.lay_out(&[(role.to_owned(), dataset.to_owned())].into()).await?;
            let read = move || {
                let path =
                    input.paths.get(role).ok_or_else(|| Failure::refused("no_volume", "the dataset was deleted"))?;
                plan::read_volume(path, series.as_deref(), role)
                    .map_err(|failure| failure.reworded(|detail| input.tidy(detail)))
            };
            Ok(self.planning.answer(read).await?)
        };
        self.planning.volumes.get(&key, load).await
    }

    /// Frees the memory that holds what any process has deleted.
    pub(super) async fn forget_deleted(&self) -> Result<(), StoreError> {
        for job in self.planning.maps.ids() {
            if self.store.job_owner(&job).await?.is_none() {
                self.planning.maps.forget(&job);
            }
        }
        for dataset in self.planning.volumes.ids() {
            if self.store.dataset_owner(&dataset).await?.is_none() {
                self.planning.volumes.forget(&dataset);
            }
        }
        Ok(())
    }
}
