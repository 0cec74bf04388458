//! What every process does now and then, so that none is needed for it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::time::sleep;

use super::Jobs;
use super::worker::HEARTBEAT;
use crate::service::config::{Days, Retention};
use crate::service::store::{LEFTOVER_AGE, StoreError};

/// A worker that has been silent for this long is taken for dead.
const LAPSE: Duration = Duration::from_secs(10);
const SWEEP: Duration = Duration::from_secs(3600);

impl Jobs {
    /// Returns when the service is closing.
    pub async fn keep_up(self: Arc<Self>) {
        let recover = async {
            let mut reachable_since = Instant::now();
            loop {
                sleep(HEARTBEAT).await;
                // After the database's outage every worker seems dead, until each has had the time to speak.
                let silence = if reachable_since.elapsed() < LAPSE { SWEEP } else { LAPSE };
                if self.store.requeue_orphans(silence).await.is_err() {
                    reachable_since = Instant::now();
                }
            }
        };
        let tidy = async {
            let mut swept = Instant::now();
            loop {
                sleep(HEARTBEAT).await;
                if let Err(error) = self.tidy(&mut swept).await {
                    tracing::error!(%error, "what is deleted or too old could not be removed, and will be later");
                }
            }
        };
        self.closing.run_until_cancelled(async { tokio::join!(recover, tidy) }).await;
    }

    async fn tidy(&self, swept: &mut Instant) -> Result<(), StoreError> {
        let Retention { study_days, audit_days } = self.settings.config.retention;
        while let Some(Days(age)) = study_days
            && let count @ 1.. = self.store.expire_studies(age).await?
        {
            tracing::info!(count, "jobs and datasets were deleted for their age");
        }
        if let Some(Days(age)) = audit_days {
            self.store.expire_audit(age).await?;
        }
        self.forget_deleted().await?;
        self.store.remove_discarded().await?;
        if swept.elapsed() >= SWEEP / 10 {
            *swept = Instant::now();
            self.store.clear_scratch()?;
            if self.store.lease("sweep", SWEEP).await? {
                self.store.sweep(LEFTOVER_AGE).await?;
            }
        }
        Ok(())
    }
}
