//! The job lifecycle: submission, queueing, execution by a worker, and delivery of the results.
//!
//! The queue only delivers ids, at least once. Status, progress and cancellation are in the job's record, so they
//! work the same whichever process runs the job.

mod admission;
mod baselines;
mod cache;
mod compute;
mod describe;
mod edit;
mod execute;
mod ingest;
mod inputs;
mod live;
mod maintenance;
mod metrics;
mod outbox;
mod planning;
mod pull;
mod run;
mod select_series;
mod send;
mod submit;
mod urls;
mod worker;

use std::time::Duration;

use tokio::time::{Instant, timeout_at};
use tokio_util::sync::CancellationToken;

use crate::pipeline::Failure;
use crate::service::config::Config;
use crate::service::net::tls::Certificate;
use crate::service::store::{Event, JobRecord, Store, StoreError};
use admission::Admission;
use baselines::Baselines;
pub use ingest::StoreFailure;
use live::SessionSlots;
pub use live::{LiveRenderer, MAX_LIVE_SESSIONS};
use metrics::Metrics;
use planning::Planning;
pub use send::NO_DICOM_RESULTS;
pub use submit::{Input, Submission};
pub use urls::{job_url, result_url};

/// The fallback for a lost notification.
const POLL_INTERVAL: Duration = Duration::from_secs(1);

pub struct Settings {
    pub config: Config,
    /// This service's AE title.
    pub ae_title: String,
    /// How long a series must go without a new instance to count as complete.
    pub series_quiet_time: Duration,
    /// What the jobs of this process may take together.
    pub memory_bytes: u64,
    /// The TLS certificate of the listeners, also used as the client certificate for C-STORE.
    pub certificate: Option<Certificate>,
    /// Whether to keep from every caller whose scan a job is.
    pub hide_identity: bool,
}

/// Why a request was not carried out.
#[derive(Debug, thiserror::Error)]
pub enum ServiceError {
    #[error(transparent)]
    Failed(#[from] Failure),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("{0} jobs are waiting already; send this one again later")]
    QueueFull(u64),
    #[error(
        "the job's `{0}` has been deleted, and edits need it; upload it again, with the edits in the option `edits`"
    )]
    ScanDeleted(String),
}

pub struct Jobs {
    pub settings: Settings,
    pub store: Store,
    /// Once cancelled, workers finish their running jobs and start no more.
    pub draining: CancellationToken,
    /// Cancelled after draining. It ends long polls, listeners and background tasks.
    pub closing: CancellationToken,
    pub planning: Planning,
    pub live: SessionSlots,
    pub metrics: Metrics,
    admission: Admission,
    baselines: Baselines,
}

impl Jobs {
    pub fn new(store: Store, settings: Settings) -> Self {
        Self {
            admission: Admission::new(settings.memory_bytes),
            baselines: Baselines::new(),
            store,
            settings,
            draining: CancellationToken::new(),
            closing: CancellationToken::new(),
            planning: Planning::default(),
            live: SessionSlots::default(),
            metrics: Metrics::default(),
        }
    }

    /// Waits up to `max_wait` for the job to end, and returns its current record.
    pub async fn wait(&self, id: &str, max_wait: Duration) -> Result<Option<JobRecord>, StoreError> {
        let deadline = Instant::now() + max_wait;
        loop {
            let ended = self.store.next_event(Event::Ended);
            let job = self.store.job(id).await?;
            let settled = job.as_ref().is_none_or(|job| job.status.has_ended());
            if settled || Instant::now() >= deadline || self.closing.is_cancelled() {
                return Ok(job);
            }
            self.closing.run_until_cancelled(timeout_at(deadline.min(Instant::now() + POLL_INTERVAL), ended)).await;
        }
    }

    /// Cancels a job unless it has ended, and returns it as it then is.
    pub async fn cancel(&self, id: &str) -> Result<Option<JobRecord>, StoreError> {
        self.store.cancel_job(id).await?;
        self.store.job(id).await
    }
}
