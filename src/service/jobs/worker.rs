//! Takes jobs from the queue while there is room for them, and tells the queue that this process lives.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::task::JoinSet;
use tokio::time::sleep;
use tracing::Instrument;

use super::{Jobs, POLL};
use crate::service::store::{Event, StoreError, Worker};

pub(super) const HEARTBEAT: Duration = Duration::from_secs(2);

/// The jobs that this process runs.
#[derive(Default)]
struct Shift {
    worker: Worker,
    tasks: JoinSet<()>,
    running: HashMap<tokio::task::Id, String>,
    last_heartbeat: Option<Instant>,
}

impl Jobs {
    /// Runs queued jobs, so many at a time. Returns when draining has begun and the last running job has ended.
    pub async fn work(self: Arc<Self>, workers: usize) {
        let mut shift = Shift::default();
        while !(self.draining.is_cancelled() && shift.tasks.is_empty()) {
            let queued = self.store.next(Event::Queued);
            if let Err(error) = self.fill(&mut shift, workers).await {
                tracing::error!(%error, "the queue cannot be reached");
                shift.last_heartbeat = None;
                sleep(POLL).await;
            }
            tokio::select! {
                Some(task) = shift.tasks.join_next_with_id() => {
                    shift.running.remove(&task.map_or_else(|panic| panic.id(), |(id, ())| id));
                }
                () = queued => {}
                () = sleep(POLL) => {}
                () = self.draining.cancelled(), if !self.draining.is_cancelled() => {}
            }
        }
        // What was given up goes back now, and not when the heartbeat has lapsed.
        self.store.heartbeat(&shift.worker, &[]).await.ok();
    }

    async fn fill(self: &Arc<Self>, shift: &mut Shift, workers: usize) -> Result<(), StoreError> {
        if shift.last_heartbeat.is_none_or(|last| last.elapsed() >= HEARTBEAT) {
            self.store.heartbeat(&shift.worker, &shift.running.values().cloned().collect::<Vec<_>>()).await?;
            shift.last_heartbeat = Some(Instant::now());
        }
        while shift.tasks.len() < workers
            && !self.draining.is_cancelled()
            && let Some(id) = self.store.take_job(&shift.worker).await?
        {
            let task = self.clone().attempt(id.clone()).instrument(tracing::info_span!("job", id));
            shift.running.insert(shift.tasks.spawn(task).id(), id);
        }
        Ok(())
    }
}
