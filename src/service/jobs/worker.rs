//! The worker loop: takes jobs from the queue while it has capacity, and sends heartbeats.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::task::JoinSet;
use tokio::time::sleep;
use tracing::Instrument;

use super::{Jobs, POLL_INTERVAL};
use crate::service::store::{Event, StoreError, Worker};

pub(super) const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(2);

/// The jobs that this process runs.
#[derive(Default)]
struct WorkerState {
    worker: Worker,
    tasks: JoinSet<()>,
    running: HashMap<tokio::task::Id, String>,
    last_heartbeat: Option<Instant>,
}

impl Jobs {
    /// Runs up to `workers` jobs at a time. Returns once draining has begun and the last running job has ended.
    pub async fn work(self: Arc<Self>, workers: usize) {
        let mut state = WorkerState::default();
        while !(self.draining.is_cancelled() && state.tasks.is_empty()) {
            let queued = self.store.next_event(Event::Queued);
            if let Err(error) = self.fill(&mut state, workers).await {
                tracing::error!(%error, "the queue cannot be reached");
                state.last_heartbeat = None;
                sleep(POLL_INTERVAL).await;
            }
            tokio::select! {
                Some(task) = state.tasks.join_next_with_id() => {
                    state.running.remove(&task.map_or_else(|panic| panic.id(), |(id, ())| id));
                }
                () = queued => {}
                () = sleep(POLL_INTERVAL) => {}
                () = self.draining.cancelled(), if !self.draining.is_cancelled() => {}
            }
        }
        // Requeue abandoned jobs now, without waiting for the heartbeat timeout.
        self.store.heartbeat(&state.worker, &[]).await.ok();
    }

    async fn fill(self: &Arc<Self>, state: &mut WorkerState, workers: usize) -> Result<(), StoreError> {
        if state.last_heartbeat.is_none_or(|last| last.elapsed() >= HEARTBEAT_INTERVAL) {
            self.store.heartbeat(&state.worker, &state.running.values().cloned().collect::<Vec<_>>()).await?;
            state.last_heartbeat = Some(Instant::now());
        }
        while state.tasks.len() < workers
            && !self.draining.is_cancelled()
            && let Some(id) = self.store.take_job(&state.worker).await?
        {
            let task = self.clone().attempt(id.clone()).instrument(tracing::info_span!("job", id));
            state.running.insert(state.tasks.spawn(task).id(), id);
        }
        Ok(())
    }
}
