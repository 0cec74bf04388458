//! Live sessions: each draws on threads of its own, which hold the job's vessels until it ends.

use std::sync::Arc;

use bytes::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot};

use super::compute::{Priority, compute};
use super::{Jobs, POLL, ServiceError};
use crate::pipeline::roadmap::RoadmapInputs;
use crate::pipeline::roadmap::live::{Drawn, Live, Shot};
use crate::pipeline::{Failure, Kind};
use crate::service::store::{Event, JobRecord, StoreError};
use crate::space::Point;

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
    pub async fn painter(&self, job: &JobRecord, seat: OwnedSemaphorePermit) -> Result<Painter, ServiceError> {
        let load = self.gather(job).await?;
        let (orders, mut taken) = mpsc::channel::<Order>(1);
        let (announce, loaded) = oneshot::channel();
        let painting = tokio::spawn(compute(Priority::Interactive, move || {
            let _held_to_the_end = seat;
            let mut live = load()?;
            announce.send(live.isocentre).ok();
            while let Some((shot, reply)) = taken.blocking_recv() {
                reply.send(live.draw(&shot)).ok();
            }
            Ok(())
        }));
        match loaded.await {
            Ok(isocentre) => Ok(Painter { isocentre, orders }),
            Err(_) => Err(painting.await.ok().and_then(Result::err).unwrap_or_else(broken).into()),
        }
    }

    pub async fn until_deleted(&self, id: &str) {
        loop {
            let ended = self.store.next(Event::Ended);
            if let Ok(None) = self.store.job_owner(id).await {
                return;
            }
            tokio::time::timeout(POLL, ended).await.ok();
        }
    }

    /// Fetches what the vessels are read from. Its files go once they are read.
    async fn gather(&self, job: &JobRecord) -> Result<Load, ServiceError> {
        match Kind::new(&job.kind, &job.options)? {
            Kind::Roadmap { options } => {
                let inputs = self.lay_out(&job.inputs).await?;
                if let Some(name) = job.inputs.keys().find(|name| !inputs.paths.contains_key(*name)) {
                    let detail = format!("the dataset of `{name}` was deleted; upload it and run the job again");
                    return Err(Failure::refused("input_deleted", detail).into());
                }
                Ok(Box::new(move || {
                    let _removed_afterwards = inputs.scratch;
                    Live::of_roadmap(&RoadmapInputs::named(&inputs.paths), &options)
                }))
            }
            Kind::Map { .. } => {
                let result = |name| self.store.whole_result(job, name);
                let (tree, mesh, mask) = (result("tree.json").await?, result("mesh.glb").await?, result(MASK).await?);
                let scratch = self.store.scratch_folder()?;
                let has_mask = mask.is_some();
                if let Some(bytes) = mask {
                    tokio::fs::write(scratch.path().join(MASK), bytes).await.map_err(StoreError::from)?;
                }
                Ok(Box::new(move || {
                    let mask = has_mask.then(|| scratch.path().join(MASK));
                    Live::of_map(&tree.unwrap_or_default(), &mesh.unwrap_or_default(), mask.as_deref())
                }))
            }
            _ => Err(Failure::refused("wrong_kind", "a live session needs a `roadmap` or a `map` job").into()),
        }
    }
}

fn broken() -> Failure {
    Failure::Internal("angiomap has a fault, and its log says where; open a new session".into())
}
