//! The life of a job: submitted, queued, run by a worker, and waited for.
//!
//! The queue only delivers ids, at least once. Status, progress and cancellation are in the job's record, so they
//! work the same whichever process runs the job.

mod cache;
mod choose;
mod intake;
mod live;
mod metrics;
mod outbox;
mod planning;
mod pull;
mod queue;
mod run;
mod send;
mod submit;
mod urls;

use std::time::Duration;

use tokio::sync::{Notify, RwLock};
use tokio::time::{Instant, timeout_at};
use tokio_util::sync::CancellationToken;

use crate::config::Config;
use crate::store::{JobRecord, Store, StoreError};
pub use intake::Refusal;
use live::Seats;
pub use live::{MOST_LIVE_SESSIONS, Painter};
use metrics::{Durations, Instances};
use planning::Planning;
use queue::Queue;
pub use send::NO_DICOM_RESULTS;
pub use submit::{Input, Submission, SubmitError};
pub use urls::{job_url, result_url};

/// How soon a change is noticed when no signal announces it.
const POLL: Duration = Duration::from_secs(1);

pub struct Settings {
    pub config: Config,
    /// Ours, as a DICOM application entity.
    pub title: String,
    /// How long a series must go without a new instance to count as complete.
    pub series_quiet: Duration,
}

pub struct Jobs {
    pub settings: Settings,
    pub store: Store,
    /// Once cancelled, workers finish what they have and start nothing more.
    pub draining: CancellationToken,
    /// Once cancelled, nobody is kept waiting for a job.
    pub closing: CancellationToken,
    pub planning: Planning,
    pub live: Seats,
    queue: Queue,
    /// Tells waiters that some job has ended or gone.
    ended: Notify,
    /// Shared by first attempts; a job that was interrupted before holds it alone.
    turn: RwLock<()>,
    durations: Durations,
    instances: Instances,
}

impl Jobs {
    pub async fn new(store: Store, settings: Settings) -> Result<Self, StoreError> {
        Ok(Self {
            queue: Queue::open(store.writer()).await?,
            store,
            settings,
            draining: CancellationToken::new(),
            closing: CancellationToken::new(),
            planning: Planning::default(),
            live: Seats::default(),
            ended: Notify::new(),
            turn: RwLock::new(()),
            durations: Durations::default(),
            instances: Instances::default(),
        })
    }

    /// The job once it has ended, or as it stands when patience runs out.
    pub async fn wait(&self, id: &str, patience: Duration) -> Result<Option<JobRecord>, StoreError> {
        let deadline = Instant::now() + patience;
        loop {
            let ended = self.ended.notified();
            let job = self.store.job(id).await?;
            let settled = job.as_ref().is_none_or(|job| job.status.has_ended());
            if settled || Instant::now() >= deadline || self.closing.is_cancelled() {
                return Ok(job);
            }
            self.closing.run_until_cancelled(timeout_at(deadline.min(Instant::now() + POLL), ended)).await;
        }
    }

    /// Cancels a job unless it has ended, and returns it as it then is.
    pub async fn cancel(&self, id: &str) -> Result<Option<JobRecord>, StoreError> {
        self.store.cancel_job(id).await?;
        self.ended.notify_waiters();
        self.store.job(id).await
    }

    /// Removes a job in any state; its worker stops on finding the record gone. Returns false if there is none.
    pub async fn delete(&self, id: &str) -> Result<bool, StoreError> {
        let job = self.store.job(id).await?;
        let removed = self.store.remove_job(id).await?;
        job.inspect(|job| self.planning.forget_job(job));
        self.ended.notify_waiters();
        Ok(removed)
    }
}
