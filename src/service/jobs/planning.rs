//! Caches the map, the scan and the lumen of a finished job for planning queries, and limits how many queries run at once.

use std::sync::Arc;

use tokio::sync::Semaphore;

use super::cache::Cache;
use super::compute::{Priority, compute};
use super::{Jobs, ServiceError};
use crate::algorithms::segment::threshold;
use crate::pipeline::Failure;
use crate::pipeline::plan::{self, MapResults};
use crate::service::store::{JobRecord, StoreError};
use crate::space::{Mask, Volume};

const MAP_BYTES: usize = 64 << 20;
const LUMEN_BYTES: usize = 256 << 20;
const VOLUME_BYTES: usize = 1 << 30;
/// Further queries wait, which bounds their threads and memory.
const MAX_CONCURRENT_QUERIES: usize = 8;

pub struct Planning {
    /// By the job's id.
    maps: Cache<MapResults>,
    /// By the job's id.
    lumens: Cache<Mask>,
    /// By the dataset's id.
    volumes: Cache<Volume>,
    permits: Arc<Semaphore>,
}

impl Default for Planning {
    fn default() -> Self {
        Self {
            maps: Cache::new(MAP_BYTES, MapResults::bytes),
            lumens: Cache::new(LUMEN_BYTES, |lumen| size_of_val(lumen.words())),
            volumes: Cache::new(VOLUME_BYTES, Volume::bytes),
            permits: Arc::new(Semaphore::new(MAX_CONCURRENT_QUERIES)),
        }
    }
}

impl Planning {
    /// Computes off the runtime's threads.
    pub async fn run_query<T: Send + 'static>(
        &self,
        query: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let permit = self.permits.clone().acquire_owned().await;
        compute(Priority::Interactive, move || {
            let _permit = permit;
            query()
        })
        .await
    }
}

impl Jobs {
    /// The results of a map job that succeeded.
    pub async fn mapped(&self, job: &JobRecord) -> Result<Arc<MapResults>, ServiceError> {
        let load = async {
            let mut files = MapResults::FILES.map(|_| None);
            for (file, name) in files.iter_mut().zip(MapResults::FILES) {
                *file = self.store.result_bytes(job, name).await?;
            }
            Ok(self.planning.run_query(move || MapResults::read(files)).await?)
        };
        self.planning.maps.get(&job.id, load).await
    }

    /// The mask of a job that mapped a scan.
    pub async fn lumen(&self, job: &JobRecord) -> Result<Arc<Mask>, ServiceError> {
        const NAME: &str = "mask.nii.gz";
        let load = async {
            let bytes = self.store.result_bytes(job, NAME).await?;
            let bytes = bytes.ok_or_else(|| Failure::refused("no_volume", "the job has no mask; map a scan"))?;
            let scratch = self.store.scratch_folder()?;
            tokio::fs::write(scratch.path().join(NAME), bytes).await.map_err(StoreError::from)?;
            let read = move || Ok(threshold::above(&plan::read_volume(&scratch.path().join(NAME), None, "mask")?, 0.5));
            Ok(self.planning.run_query(read).await?)
        };
        self.planning.lumens.get(&job.id, load).await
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
            let input = self.stage_inputs(&[(role.to_owned(), dataset.to_owned())].into()).await?;
            let read = move || {
                let path =
                    input.paths.get(role).ok_or_else(|| Failure::refused("no_volume", "the dataset was deleted"))?;
                plan::read_volume(path, series.as_deref(), role)
                    .map_err(|failure| failure.map_detail(|detail| input.strip_scratch_paths(detail)))
            };
            Ok(self.planning.run_query(read).await?)
        };
        self.planning.volumes.get(&key, load).await
    }

    /// Evicts the jobs and datasets that any process has deleted.
    pub(super) async fn evict_deleted(&self) -> Result<(), StoreError> {
        for job in self.planning.maps.ids().into_iter().chain(self.planning.lumens.ids()) {
            if self.store.job_owner(&job).await?.is_none() {
                self.planning.maps.evict(&job);
                self.planning.lumens.evict(&job);
            }
        }
        for dataset in self.planning.volumes.ids() {
            if self.store.dataset_owner(&dataset).await?.is_none() {
                self.planning.volumes.evict(&dataset);
            }
        }
        Ok(())
    }
}
