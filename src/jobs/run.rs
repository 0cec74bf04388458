//! One attempt at one job: fetch its inputs, compute, and publish the results.

use std::collections::BTreeMap;
use std::path::MAIN_SEPARATOR;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tracing::Instrument;

use super::Jobs;
use crate::formats::Subject;
use crate::pipeline::{Failure, Kind};
use crate::progress::{Cancelled, Progress};
use crate::store::{JobFailure, JobRecord, Report, Status, StoreError};

/// A job that was running this often when its process died is taken to be the cause.
const MAX_ATTEMPTS: i64 = 5;

/// How often a running job's record is given its progress and checked for cancellation.
pub(super) const WATCH: Duration = Duration::from_millis(50);

/// What a main thread has, so that a pipeline has as much room here as in a command.
const STACK_BYTES: usize = 8 << 20;

impl Jobs {
    /// Does nothing for a job that has ended or is gone, so a repeated delivery is harmless.
    pub(super) async fn run(&self, id: &str) -> Result<(), StoreError> {
        let Some(job) = self.store.job(id).await?.filter(|job| !job.status.has_ended()) else { return Ok(()) };
        if job.attempts >= MAX_ATTEMPTS {
            return self.publish(id, &Report::failed(interrupted(job.attempts))).await;
        }
        // A job that was interrupted runs alone: if it kills the process again, it takes no other job with it.
        let _turn = match job.attempts {
            0 => (Some(self.turn.read().await), None),
            _ => (None, Some(self.turn.write().await)),
        };
        if self.draining.is_cancelled() {
            return Ok(());
        }
        let Some(job) = self.store.start_job(id).await? else { return Ok(()) };
        let started = Instant::now();
        let report = match self.produce(&job).instrument(tracing::info_span!("job", id)).await {
            Ok(report) => report,
            Err(Failure::Cancelled(_)) => return Ok(()),
            Err(failure) => Report::failed(failure.into()),
        };
        self.durations.observe(&job, started.elapsed());
        self.publish(id, &report).await
    }

    async fn produce(&self, job: &JobRecord) -> Result<Report, Failure> {
        let kind = Kind::new(&job.kind, &job.options)?;
        let job = &self.pull_inputs(job.clone()).await?;
        let scratch = self.store.scratch_folder().map_err(storage_failure)?;
        let (mut inputs, mut folders) = (BTreeMap::new(), Vec::new());
        for (name, id) in &job.inputs {
            let dataset = self.store.dataset(id).await.map_err(storage_failure)?;
            let dataset = dataset.ok_or_else(|| Failure::Internal(format!("the dataset of `{name}` is gone")))?;
            let folder = scratch.path().join(name);
            inputs.insert(name.clone(), self.store.lay_out(&dataset, &folder).await.map_err(storage_failure)?);
            folders.push(format!("{}{MAIN_SEPARATOR}", folder.display()));
        }
        folders.push(format!("{}{MAIN_SEPARATOR}", scratch.path().display()));
        // Messages should call files what the caller called them.
        let tidy = |message: String| folders.iter().fold(message, |message, folder| message.replace(folder, ""));

        let progress = Arc::new(Progress::default());
        let (reporter, is_indexed) = (progress.clone(), !job.subjects.is_empty());
        let computation = compute(move || {
            let _removed_afterwards = scratch;
            let subjects = || if is_indexed { Vec::new() } else { kind.subjects(&inputs) };
            Ok(rayon::join(|| kind.run(&inputs, &reporter), subjects))
        });
        let (outcome, subjects) = self.watch(&job.id, &progress, computation).await?;
        self.index(&job.id, &subjects).await.map_err(storage_failure)?;
        let outcome = outcome.map_err(|failure| failure.reworded(tidy))?;
        Ok(Report {
            results: self.store.write_results(&job.id, outcome.files).await.map_err(storage_failure)?,
            warnings: outcome.warnings.into_iter().map(tidy).collect(),
            summary: outcome.summary,
            failure: None,
        })
    }

    async fn index(&self, id: &str, subjects: &[Subject]) -> Result<(), StoreError> {
        if !subjects.is_empty() {
            let mut transaction = self.store.begin().await?;
            JobRecord::note_subjects(&mut transaction, id, subjects).await?;
            transaction.commit().await?;
        }
        Ok(())
    }

    /// Awaits a computation, meanwhile copying its progress to the record and a cancellation from it.
    async fn watch<T>(
        &self,
        id: &str,
        progress: &Progress,
        computation: impl Future<Output = Result<T, Failure>>,
    ) -> Result<T, Failure> {
        let mut computation = std::pin::pin!(computation);
        let mut recorded = progress.current();
        loop {
            if let Ok(outcome) = tokio::time::timeout(WATCH, &mut computation).await {
                return if progress.check().is_ok() { outcome } else { Err(Cancelled.into()) };
            }
            // A database that fails for a moment is no reason to throw the work away.
            let (stage, done) = progress.current();
            let rounded = (f64::from(done) * 1000.0).round() / 1000.0;
            if (stage, done) != recorded && self.store.record_progress(id, stage, rounded).await.is_ok() {
                recorded = (stage, done);
            }
            if self.has_stopped(id).await {
                progress.cancel();
            }
        }
    }

    pub(super) async fn has_stopped(&self, id: &str) -> bool {
        self.store.job(id).await.is_ok_and(|job| job.is_none_or(|job| job.status != Status::Running))
    }

    async fn publish(&self, id: &str, report: &Report) -> Result<(), StoreError> {
        let published = self.store.finish_job(id, report).await?;
        self.ended.notify_waiters();
        if published {
            let code = report.failure.as_ref().map(|failure| failure.code.as_str());
            tracing::info!(job = id, code, "job {}", report.status().name());
        }
        if !published || report.failure.is_some() {
            self.store.remove_results(id).await?;
        }
        Ok(())
    }
}

/// Runs a pipeline on a rayon pool of its own: in a shared one, a short job would wait for the threads that a long
/// one holds. A panic fails this job alone.
pub(super) async fn compute<T: Send + 'static>(
    pipeline: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    let span = tracing::Span::current();
    let on_pool = move || {
        let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| Failure::Internal(format!("the job's threads could not start: {error}")))?;
        pool.install(|| span.in_scope(pipeline))
    };
    tokio::task::spawn_blocking(on_pool)
        .await
        .unwrap_or_else(|panic| Err(Failure::Internal(format!("angiomap has a fault, please report it: {panic}"))))
}

pub(super) fn storage_failure(error: StoreError) -> Failure {
    tracing::error!(%error, "a job's files could not be read or written");
    Failure::Internal("the service could not read or write the job's files; its log says why".to_owned())
}

fn interrupted(attempts: i64) -> JobFailure {
    let detail = format!(
        "the worker died each of the {attempts} times that it ran this job, most likely for lack of memory; \
         give the service more, or crop the scan"
    );
    JobFailure { code: "worker_lost".to_owned(), detail, refused: false }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::Outcome;

    #[tokio::test]
    async fn a_panic_on_the_pool_fails_one_computation_and_not_the_next() {
        let broken = compute(|| rayon::join(|| Ok(Outcome::default()), || panic!("out of range")).0).await;
        assert!(matches!(broken, Err(Failure::Internal(detail)) if detail.contains("out of range")));
        assert_eq!(compute(|| rayon::join(|| Ok(Outcome::default()), || ()).0).await, Ok(Outcome::default()));
    }
}
