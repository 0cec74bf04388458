//! Periodic maintenance: requeueing orphaned jobs, retention and blob removal. Every process runs it, so there is no
//! leader.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::time::sleep;

use super::Jobs;
use super::worker::HEARTBEAT_INTERVAL;
use crate::service::config::{Days, Retention};
use crate::service::store::{ORPHAN_AGE, StoreError};

/// A worker without a heartbeat for this long is presumed dead.
const HEARTBEAT_TIMEOUT: Duration = Duration::from_secs(10);
const SWEEP_INTERVAL: Duration = Duration::from_secs(3600);

impl Jobs {
    /// Returns when the service is closing.
    pub async fn run_maintenance(self: Arc<Self>) {
        let recover = async {
            let mut reachable_since = Instant::now();
            loop {
                sleep(HEARTBEAT_INTERVAL).await;
                // After a database outage every worker looks dead, until it has had time to send a heartbeat.
                let timeout =
                    if reachable_since.elapsed() < HEARTBEAT_TIMEOUT { SWEEP_INTERVAL } else { HEARTBEAT_TIMEOUT };
                if self.store.requeue_orphans(timeout).await.is_err() {
                    reachable_since = Instant::now();
                }
            }
        };
        let clean_up = async {
            let mut swept = Instant::now();
            loop {
                sleep(HEARTBEAT_INTERVAL).await;
                if let Err(error) = self.clean_up(&mut swept).await {
                    tracing::error!(%error, "clean-up failed, and will be retried");
                }
            }
        };
        let upgrade = async {
            if let Err(error) = self.name_earlier_jobs().await {
                tracing::error!(%error, "jobs of earlier releases could not be named; the next start tries again");
            }
        };
        self.closing.run_until_cancelled(async { tokio::join!(recover, clean_up, upgrade) }).await;
    }

    async fn clean_up(&self, swept: &mut Instant) -> Result<(), StoreError> {
        self.trim_baselines();
        let Retention { study_days, audit_days } = self.settings.config.retention;
        while let Some(Days(age)) = study_days
            && let count @ 1.. = self.store.expire_studies(age).await?
        {
            tracing::info!(count, "jobs and datasets were deleted by the retention policy");
        }
        if let Some(Days(age)) = audit_days {
            self.store.expire_audit(age).await?;
        }
        self.evict_deleted().await?;
        self.discard_deleted_baselines().await?;
        self.store.remove_discarded().await?;
        if swept.elapsed() >= SWEEP_INTERVAL / 10 {
            *swept = Instant::now();
            self.store.clear_scratch()?;
            if self.store.lease("sweep", SWEEP_INTERVAL).await? {
                self.store.sweep(ORPHAN_AGE).await?;
            }
        }
        Ok(())
    }
}
