//! Live roadmap sessions. Each has its own thread pool, which holds the job's vessel model until the session ends.

use std::sync::Arc;

use bytes::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot};

use super::compute::{Priority, compute};
use super::{Jobs, POLL_INTERVAL, ServiceError};
use crate::pipeline::roadmap::RoadmapInputs;
use crate::pipeline::roadmap::live::{LiveOverlay, RenderedFrame, XrayFrame};
use crate::pipeline::{Failure, Kind};
use crate::service::store::{Event, JobRecord, StoreError};
use crate::space::Point;

/// Bounds their threads and memory.
pub const MAX_LIVE_SESSIONS: u32 = 8;
const MASK: &str = "mask.nii.gz";

pub struct SessionSlots(Arc<Semaphore>);

impl Default for SessionSlots {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(MAX_LIVE_SESSIONS as usize)))
    }
}

impl SessionSlots {
    pub fn try_acquire(&self) -> Option<OwnedSemaphorePermit> {
        self.0.clone().try_acquire_owned().ok()
    }

    /// The HTTP server does not wait for connections that have become WebSockets.
    pub async fn wait_until_idle(&self) {
        drop(self.0.acquire_many(MAX_LIVE_SESSIONS).await);
    }
}

/// Dropping it stops the session's threads, and then frees its slot.
pub struct LiveRenderer {
    pub isocentre: Point,
    requests: mpsc::Sender<RenderRequest>,
}

type RenderRequest = (XrayFrame<Bytes>, oneshot::Sender<Result<RenderedFrame, Failure>>);
type Load = Box<dyn FnOnce() -> Result<LiveOverlay, Failure> + Send>;

impl LiveRenderer {
    pub async fn draw(&self, xray_frame: XrayFrame<Bytes>) -> Result<RenderedFrame, Failure> {
        let (reply, rendered) = oneshot::channel();
        self.requests.send((xray_frame, reply)).await.map_err(|_| renderer_failed())?;
        rendered.await.map_err(|_| renderer_failed())?
    }
}

impl Jobs {
    /// For a job that has succeeded.
    pub async fn start_renderer(
        &self,
        job: &JobRecord,
        slot: OwnedSemaphorePermit,
    ) -> Result<LiveRenderer, ServiceError> {
        let load = self.prepare_load(job).await?;
        let (requests, mut receiver) = mpsc::channel::<RenderRequest>(1);
        let (ready, loaded) = oneshot::channel();
        let rendering = tokio::spawn(compute(Priority::Interactive, move || {
            let _permit = slot;
            let mut live = load()?;
            ready.send(live.isocentre).ok();
            while let Some((xray_frame, reply)) = receiver.blocking_recv() {
                reply.send(live.draw(&xray_frame)).ok();
            }
            Ok(())
        }));
        match loaded.await {
            Ok(isocentre) => Ok(LiveRenderer { isocentre, requests }),
            Err(_) => Err(rendering.await.ok().and_then(Result::err).unwrap_or_else(renderer_failed).into()),
        }
    }

    pub async fn wait_until_deleted(&self, id: &str) {
        loop {
            let ended = self.store.next_event(Event::Ended);
            if let Ok(None) = self.store.job_owner(id).await {
                return;
            }
            tokio::time::timeout(POLL_INTERVAL, ended).await.ok();
        }
    }

    /// Fetches the files of the vessel model, and returns a closure that reads them and then deletes them.
    async fn prepare_load(&self, job: &JobRecord) -> Result<Load, ServiceError> {
        match Kind::new(&job.kind, &job.options)? {
            Kind::Roadmap { options } => {
                let inputs = self.stage_inputs(&job.inputs).await?;
                if let Some(name) = job.inputs.keys().find(|name| !inputs.paths.contains_key(*name)) {
                    let detail = format!("the dataset of `{name}` was deleted; upload it and run the job again");
                    return Err(Failure::refused("input_deleted", detail).into());
                }
                Ok(Box::new(move || {
                    let _removed_afterwards = inputs.scratch;
                    LiveOverlay::of_roadmap(&RoadmapInputs::named(&inputs.paths), &options)
                }))
            }
            Kind::Map { .. } => {
                let result = |name| self.store.result_bytes(job, name);
                let (tree, mesh, mask) = (result("tree.json").await?, result("mesh.glb").await?, result(MASK).await?);
                let scratch = self.store.scratch_folder()?;
                let has_mask = mask.is_some();
                if let Some(bytes) = mask {
                    tokio::fs::write(scratch.path().join(MASK), bytes).await.map_err(StoreError::from)?;
                }
                Ok(Box::new(move || {
                    let mask = has_mask.then(|| scratch.path().join(MASK));
                    LiveOverlay::of_map(&tree.unwrap_or_default(), &mesh.unwrap_or_default(), mask.as_deref())
                }))
            }
            _ => Err(Failure::refused("wrong_kind", "a live session needs a `roadmap` or a `map` job").into()),
        }
    }
}

fn renderer_failed() -> Failure {
    Failure::Internal("angiomap has a fault, and its log says where; open a new session".into())
}
