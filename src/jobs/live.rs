//! Live sessions: each draws on threads of its own, which hold the job's vessels until it ends.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use axum::body::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot};

use super::run::{compute, storage_failure};
use super::{Jobs, POLL};
use crate::pipeline::roadmap::RoadmapInputs;
use crate::pipeline::roadmap::live::{Drawn, Live, Shot};
use crate::pipeline::{Failure, Kind};
use crate::space::Point;
use crate::store::JobRecord;

/// Bounds their threads and memory.
pub const MOST_LIVE_SESSIONS: u32 = 8;
const MASK: &str = "mask.nii.gz";

pub struct Seats(Arc<Semaphore>);

impl Default for Seats {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(MOST_LIVE_SESSIONS as usize)))
    }
}

impl Seats {
    pub fn seat(&self) -> Option<OwnedSemaphorePermit> {
        self.0.clone().try_acquire_owned().ok()
    }

    /// The HTTP server does not wait for connections that have become WebSockets.
    pub async fn emptied(&self) {
        drop(self.0.acquire_many(MOST_LIVE_SESSIONS).await);
    }
}

/// Dropping it ends the session's threads, and then frees its seat.
pub struct Painter {
    pub isocentre: Point,
    orders: mpsc::Sender<Order>,
}

type Order = (Shot<Bytes>, oneshot::Sender<Result<Drawn, Failure>>);
type Load = Box<dyn FnOnce() -> Result<Live, Failure> + Send>;

impl Painter {
    pub async fn draw(&self, shot: Shot<Bytes>) -> Result<Drawn, Failure> {
        let (reply, drawn) = oneshot::channel();
        self.orders.send((shot, reply)).await.map_err(|_| broken())?;
        drawn.await.map_err(|_| broken())?
    }
}

impl Jobs {
    /// For a job that has succeeded.
    pub async fn painter(&self, job: &JobRecord, seat: OwnedSemaphorePermit) -> Result<Painter, Failure> {
        let scratch = self.store.scratch_folder().map_err(storage_failure)?;
        let load = self.gather(job, scratch.path()).await?;
        let (orders, mut taken) = mpsc::channel::<Order>(1);
        let (announce, loaded) = oneshot::channel();
        let painting = tokio::spawn(compute(move || {
            let _held_to_the_end = seat;
            let mut live = load()?;
            drop(scratch);
            announce.send(live.isocentre).ok();
            while let Some((shot, reply)) = taken.blocking_recv() {
                reply.send(live.draw(&shot)).ok();
            }
            Ok(())
        }));
        match loaded.await {
            Ok(isocentre) => Ok(Painter { isocentre, orders }),
            Err(_) => Err(painting.await.ok().and_then(Result::err).unwrap_or_else(broken)),
        }
    }

    pub async fn until_deleted(&self, id: &str) {
        loop {
            let ended = self.ended.notified();
            if let Ok(None) = self.store.job(id).await {
                return;
            }
            tokio::time::timeout(POLL, ended).await.ok();
        }
    }

    /// Fetches what the vessels are read from.
    async fn gather(&self, job: &JobRecord, folder: &Path) -> Result<Load, Failure> {
        match Kind::new(&job.kind, &job.options)? {
            Kind::Roadmap { options } => {
                let inputs = self.gather_inputs(job, folder).await?;
                Ok(Box::new(move || Live::of_roadmap(&inputs, &options)))
            }
            Kind::Map { .. } => {
                let result = async |name| self.whole_result(job, name).await.map_err(storage_failure);
                let (tree, mesh) = (result("tree.json").await?, result("mesh.glb").await?);
                let mask = result(MASK).await?.map(|bytes| (folder.join(MASK), bytes));
                if let Some((path, bytes)) = &mask {
                    tokio::fs::write(path, bytes).await.map_err(|error| storage_failure(error.into()))?;
                }
                let (tree, mesh, mask) = (tree.unwrap_or_default(), mesh.unwrap_or_default(), mask.map(|mask| mask.0));
                Ok(Box::new(move || Live::of_map(&tree, &mesh, mask.as_deref())))
            }
            _ => Err(Failure::refused("wrong_kind", "a live session needs a `roadmap` or a `map` job")),
        }
    }

    async fn gather_inputs(&self, job: &JobRecord, folder: &Path) -> Result<RoadmapInputs, Failure> {
        let mut inputs = BTreeMap::new();
        for (name, id) in &job.inputs {
            let gone = || format!("the dataset of `{name}` was deleted; upload it and run the job again");
            let dataset = self.store.dataset(id).await.map_err(storage_failure)?;
            let dataset = dataset.ok_or_else(|| Failure::refused("input_deleted", gone()))?;
            let path = self.store.lay_out(&dataset, &folder.join(name)).await.map_err(storage_failure)?;
            inputs.insert(name.clone(), path);
        }
        Ok(RoadmapInputs::named(&inputs))
    }
}

fn broken() -> Failure {
    Failure::Internal("angiomap has a fault, and its log says where; open a new session".into())
}
