//! One attempt at one job: start it, watch it, wait out storage outages, and publish how it ended.

use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::time::{sleep, timeout};

use super::{Jobs, POLL_INTERVAL};
use crate::pipeline::Failure;
use crate::service::store::{JobFailure, JobRecord, Report, Run, StoreError};
use crate::util::progress::{Cancelled, Progress};

/// A job whose worker has died this many times is presumed to be the cause.
const MAX_ATTEMPTS: i64 = 5;
/// How often a running job's progress is saved and its cancellation is checked.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);
/// The longest storage outage that a running job waits out.
const MAX_OUTAGE: Duration = Duration::from_secs(6 * 3600);

impl Jobs {
    /// Runs one attempt. If the job has not ended afterwards, the next heartbeat requeues it.
    pub(super) async fn attempt(self: Arc<Self>, id: String) {
        let run = Run::of(&id);
        let job = match self.start(&run).await {
            Ok(Some(job)) => job,
            Ok(None) => return,
            Err(error) => return tracing::error!(%error, "a job could not be started, and will be retried"),
        };
        let started = Instant::now();
        let report = match self.execute(&run, &job).await {
            Ok(report) => report,
            Err(Failure::Cancelled(_)) => return,
            Err(failure) => Report::failed(failure.into()),
        };
        self.metrics.observe_run(&job, started.elapsed());
        self.publish(&run, &job, &report).await;
        self.trim_baselines();
    }

    /// Nothing for a job that has ended or is gone.
    async fn start(&self, run: &Run) -> Result<Option<JobRecord>, StoreError> {
        let job = self.store.job(&run.job).await?;
        if let Some(job) = job.filter(|job| job.attempts >= MAX_ATTEMPTS && !job.status.has_ended()) {
            let report = Report::failed(interrupted(job.attempts));
            self.store.fail_job(&job.id, &report).await?;
            self.record_end(&job, &report);
        }
        self.store.start_run(run).await
    }

    /// Awaits a computation, meanwhile copying its progress to the record and a cancellation from it.
    pub(super) async fn watch<T>(
        &self,
        run: &Run,
        job: &JobRecord,
        progress: &Progress,
        computation: impl Future<Output = Result<T, Failure>>,
    ) -> Result<T, Failure> {
        let (mut computation, mut recorded) = (pin!(computation), progress.current());
        let (started, limit) = (Instant::now(), self.settings.config.limits.job_timeout());
        loop {
            if let Ok(outcome) = timeout(PROGRESS_INTERVAL, &mut computation).await {
                return if progress.check().is_ok() { outcome } else { Err(Cancelled.into()) };
            }
            // Ignore database errors here: a brief outage should not discard the work.
            let (stage, done) = progress.current();
            let rounded = (f64::from(done) * 1000.0).round() / 1000.0;
            if (stage, done) != recorded && self.store.record_progress(run, stage, rounded).await.is_ok() {
                recorded = (stage, done);
            }
            if self.has_stopped(run).await {
                progress.cancel();
            } else if started.elapsed() > limit && progress.check().is_ok() {
                // Publish the failure now, since the computation may be slow to stop.
                progress.cancel();
                self.publish(run, job, &Report::failed(timed_out(limit).into())).await;
            }
        }
    }

    /// Retries a storage operation through an outage. Stops if the job is cancelled or the process is draining.
    pub(super) async fn retry_storage<T, Step>(&self, run: &Run, step: impl Fn() -> Step) -> Result<T, Failure>
    where
        Step: Future<Output = Result<T, StoreError>>,
    {
        let started = Instant::now();
        loop {
            let error = match step().await {
                Ok(done) => return Ok(done),
                Err(error) => error,
            };
            let is_damage = error.is_permanent() && self.store.check().await.is_ok();
            if is_damage || started.elapsed() > MAX_OUTAGE {
                return Err(storage_failure(error));
            }
            tracing::warn!(%error, "a job waits for its storage");
            if self.draining.is_cancelled() || self.has_stopped(run).await {
                return Err(Cancelled.into());
            }
            sleep(POLL_INTERVAL).await;
        }
    }

    async fn has_stopped(&self, run: &Run) -> bool {
        matches!(self.store.is_current(run).await, Ok(false))
    }

    /// Returns once the job is cancelled, deleted or given to another worker.
    pub(super) async fn stopped(&self, run: &Run) {
        while !self.has_stopped(run).await {
            sleep(PROGRESS_INTERVAL).await;
        }
    }

    async fn publish(&self, run: &Run, job: &JobRecord, report: &Report) {
        match self.retry_storage(run, || self.store.finish_run(run, report)).await {
            Ok(true) => self.record_end(job, report),
            Ok(false) => drop(self.store.remove_results(run).await),
            // The commit may have succeeded. If not, the results are discarded when the job is requeued.
            Err(_) => {}
        }
    }

    fn record_end(&self, job: &JobRecord, report: &Report) {
        let code = report.failure.as_ref().map(|failure| failure.code.as_str());
        code.inspect(|code| self.metrics.count_failure(&job.kind, code));
        tracing::info!(job = job.id, code, "job {}", report.status().name());
    }
}

pub(super) fn storage_failure(error: StoreError) -> Failure {
    tracing::error!(%error, "a job's files could not be read or written");
    Failure::Internal("the service could not read or write the job's files; its log says why".to_owned())
}

fn timed_out(limit: Duration) -> Failure {
    let seconds = limit.as_secs();
    let detail =
        format!("the job was stopped after {seconds} s; crop the input, or raise `job_seconds` under [limits]");
    Failure::refused("time_limit", detail)
}

fn interrupted(attempts: i64) -> JobFailure {
    let detail = format!(
        "the worker died each of the {attempts} times that it ran this job, most likely for lack of memory; \
         give the service more, or crop the scan"
    );
    JobFailure { code: "worker_lost".to_owned(), detail, refused: false }
}
