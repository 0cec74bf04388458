//! Turns instances received by C-STORE or STOW-RS into jobs. [`Jobs::receive`] stores each instance, and
//! [`Jobs::watch_received_series`] queues a job for each complete series that matches a rule.
//!
//! No attribute marks a series as complete, so it counts as complete once no instance has arrived for the quiet time.
//! If more instances come later, a new job on the whole series replaces the old one.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::sleep;

use super::submit::Enqueued;
use super::{Input, Jobs, POLL_INTERVAL, ServiceError, Submission};
use crate::formats::{InstanceInfo, ReadError, RejectedInstance};
use crate::service::access::group_owner;
use crate::service::config::Rule;
use crate::service::store::{IncomingInstance, JobRecord, PendingSeries, Scope, Status, StoreError};
use crate::util::digest::sha256;

/// Limits the polling rate when the quiet time is very short.
const MIN_POLL_INTERVAL: Duration = Duration::from_millis(50);

/// The lease that keeps other processes from finalising the same series.
const FINALISE_LEASE: Duration = Duration::from_secs(15);

/// Why an instance was not stored. It holds no patient data but the UIDs, which are empty if unknown.
#[derive(Clone, Debug)]
pub struct StoreFailure {
    /// As in a C-STORE response (PS3.4 section B.2.3, PS3.7 annex C).
    pub status: u16,
    pub comment: &'static str,
    pub sop_class: String,
    pub sop_instance: String,
}

impl StoreFailure {
    pub const OUT_OF_RESOURCES: u16 = 0xA700;
    pub const CANNOT_UNDERSTAND: u16 = 0xC000;
    const PROCESSING_FAILURE: u16 = 0x0110;
    const DOES_NOT_MATCH_SOP_CLASS: u16 = 0xA900;

    pub fn new(status: u16, comment: &'static str) -> Self {
        Self { status, comment, sop_class: String::new(), sop_instance: String::new() }
    }

    fn of(self, instance_info: &InstanceInfo) -> Self {
        Self { sop_class: instance_info.sop_class.clone(), sop_instance: instance_info.sop_instance.clone(), ..self }
    }
}

impl From<StoreError> for StoreFailure {
    fn from(error: StoreError) -> Self {
        tracing::error!(%error, "an instance could not be stored");
        Self::new(Self::OUT_OF_RESOURCES, "the storage failed; send it again later")
    }
}

impl From<RejectedInstance> for StoreFailure {
    fn from(RejectedInstance { sop_class, sop_instance, cause }: RejectedInstance) -> Self {
        let failure = match cause {
            ReadError::Unreadable(error) => StoreError::from(error).into(),
            ReadError::Incomplete(_) => {
                Self::new(Self::DOES_NOT_MATCH_SOP_CLASS, "a UID that it must have is missing or invalid")
            }
            ReadError::Truncated(_) => Self::new(Self::CANNOT_UNDERSTAND, "it is cut short"),
            ReadError::Unrecognised => Self::new(Self::CANNOT_UNDERSTAND, "it is not DICOM"),
            _ => Self::new(Self::CANNOT_UNDERSTAND, "it is damaged, or beyond the limits for a header"),
        };
        Self { sop_class, sop_instance, ..failure }
    }
}

impl Jobs {
    /// Returns once the instance is safely on disk. With `study`, an instance of any other is refused.
    pub async fn receive(&self, instance: IncomingInstance, study: Option<&str>) -> Result<InstanceInfo, StoreFailure> {
        let received = self.validate_and_store(instance, study).await;
        self.metrics.count_instance(received.is_ok());
        received.inspect_err(|failure| tracing::warn!(cause = failure.comment, "an instance was refused"))
    }

    async fn validate_and_store(
        &self,
        mut instance: IncomingInstance,
        study: Option<&str>,
    ) -> Result<InstanceInfo, StoreFailure> {
        let path = instance.flushed().await?.to_owned();
        let instance_info = tokio::task::spawn_blocking(move || InstanceInfo::read(&path)).await;
        let instance_info = instance_info
            .map_err(|_| StoreFailure::new(StoreFailure::PROCESSING_FAILURE, "angiomap has a fault"))??;
        if study.is_some_and(|study| study != instance_info.ids.study) {
            return Err(
                StoreFailure::new(StoreFailure::PROCESSING_FAILURE, "it belongs to another study").of(&instance_info)
            );
        }
        // A PACS forwards our results with the rest of their study. They are kept with their job, or were deleted.
        if !instance_info.is_our_result {
            self.store
                .store_instance(instance, &instance_info)
                .await
                .map_err(|error| StoreFailure::from(error).of(&instance_info))?;
        }
        Ok(instance_info)
    }

    /// Finalises each series whose quiet time has passed, until the service starts draining.
    pub async fn watch_received_series(self: Arc<Self>) {
        // A sender that was interrupted by a restart gets the full quiet time to resume.
        let mut pause = self.settings.series_quiet_time;
        while self.draining.run_until_cancelled(sleep(pause.max(MIN_POLL_INTERVAL))).await.is_some() {
            pause = self.finalise_quiet_series().await.unwrap_or_else(|error| {
                tracing::error!(%error, "a received series could not be finalised, and will be retried");
                POLL_INTERVAL
            });
        }
    }

    /// Returns the time until the next check. An error in one series does not block the others.
    async fn finalise_quiet_series(&self) -> Result<Duration, ServiceError> {
        let (due, next) = self.store.quiet_series(self.settings.series_quiet_time).await?;
        let mut outcome = Ok(next);
        for (study, series) in due {
            let lease = sha256(format!("{study}/{series}"));
            let mut pause = Ok(POLL_INTERVAL);
            if self.store.lease(&lease, FINALISE_LEASE).await? {
                pause = self.finalise_series(&study, &series).await.map(|()| Duration::ZERO);
                self.store.end_lease(&lease).await?;
            }
            outcome = pause.and_then(|pause| Ok(pause.min(outcome?)));
        }
        outcome
    }

    async fn finalise_series(&self, study: &str, series: &str) -> Result<(), ServiceError> {
        let Some(pending) = self.store.pending_series(study, series).await? else { return Ok(()) };
        let series = &pending.received;
        let rules = &self.settings.config.rules;
        let rule = rules.iter().find(|rule| rule.matches(&series.modality, &series.description, series.slice_count()));
        // Resending a series is the only way for a PACS to retry a failed job.
        let is_usable = |job: &JobRecord| !matches!(job.status, Status::Failed | Status::Cancelled);
        if pending.is_repeat() && pending.previous_job.as_ref().map_or(rule.is_none(), is_usable) {
            self.discard_duplicate(&pending).await
        } else {
            self.create_dataset_and_job(&pending, rule).await
        }
    }

    async fn discard_duplicate(&self, pending: &PendingSeries) -> Result<(), ServiceError> {
        let mut transaction = self.store.begin().await?;
        if pending.claim(&mut transaction).await? {
            transaction.commit().await?;
            self.store.remove_discarded().await?;
            tracing::info!("a series came again with nothing new");
        }
        Ok(())
    }

    async fn create_dataset_and_job(&self, pending: &PendingSeries, rule: Option<&Rule>) -> Result<(), ServiceError> {
        let owner = group_owner(&self.settings.config.access.pacs_group);
        let upload = self.store.copy_series(pending, &owner).await?;
        let dataset = upload.record().id.clone();
        let mut transaction = self.store.begin().await?;
        if !pending.claim(&mut transaction).await? {
            return Ok(());
        }
        upload.record().insert(&mut transaction, rule.is_some()).await?;
        let mut job = None;
        if let Some(rule) = rule {
            let inputs = [("input".to_owned(), Input::Dataset(dataset.clone()))].into();
            let submission = Submission {
                send_to: rule.send_to.clone(),
                urgent: rule.urgent,
                ..Submission::new(rule.kind()?, inputs)
            };
            let (Enqueued::New(new) | Enqueued::Repeat(new)) =
                self.record_and_enqueue(&mut transaction, &submission, &owner, &Scope::All).await?;
            JobRecord::record_series_ids(&mut transaction, &new.id, std::slice::from_ref(&pending.received.ids))
                .await?;
            job = Some(new.id);
        }
        pending.replace(&mut transaction, &dataset, job.as_deref()).await?;
        upload.keep();
        transaction.commit().await?;
        let replaces = pending.previous_job.as_ref();
        let said = if job.is_some() { "a received series started a job" } else { "a received series matches no rule" };
        tracing::info!(dataset, job, replaces = replaces.map(|job| job.id.as_str()), "{said}");
        Ok(self.store.remove_discarded().await?)
    }
}
