//! The outbox: sends due deliveries and retries failed ones. Each recipient has its own task, so a slow or unreachable
//! one does not block the others.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::task::{Id, JoinSet};
use tokio::time::sleep;

use super::{Jobs, POLL_INTERVAL};
use crate::service::remote::RemoteError;
use crate::service::store::{DeliveryRecord, DeliveryStatus, Event, Recipient, StoreError};

/// A running attempt renews its lease, so this is how long a crashed process blocks a delivery.
const LEASE: Duration = Duration::from_secs(10);
const LEASE_RENEWAL_INTERVAL: Duration = Duration::from_secs(2);

impl Jobs {
    /// Returns when the service is closing and the attempts under way have ended.
    pub async fn run_outbox(self: Arc<Self>) {
        let (mut tasks, mut busy) = (JoinSet::new(), HashMap::<Id, Recipient>::new());
        while !self.closing.is_cancelled() {
            let ended = self.store.next_event(Event::Ended);
            let mut pause = POLL_INTERVAL;
            for (recipient, until_due) in self.store.pending_recipients().await.inspect_err(log).unwrap_or_default() {
                if busy.values().any(|served| *served == recipient) {
                    continue;
                }
                if until_due.is_zero() {
                    busy.insert(tasks.spawn(self.clone().serve(recipient.clone())).id(), recipient);
                } else {
                    pause = pause.min(until_due);
                }
            }
            tokio::select! {
                Some(task) = tasks.join_next_with_id() => {
                    busy.remove(&task.map_or_else(|panic| panic.id(), |(id, ())| id));
                }
                () = ended => {}
                () = sleep(pause) => {}
                () = self.closing.cancelled() => {}
            }
        }
        while tasks.join_next().await.is_some() {}
    }

    async fn serve(self: Arc<Self>, recipient: Recipient) {
        if self.attempt_next(&recipient).await.inspect_err(log).is_err() {
            sleep(POLL_INTERVAL).await;
        }
    }

    async fn attempt_next(&self, recipient: &Recipient) -> Result<(), StoreError> {
        let Some(due) = self.store.due_delivery(recipient).await? else { return Ok(()) };
        if due.status == DeliveryStatus::Sending && due.attempts >= self.settings.config.retries.attempts {
            let interrupted = RemoteError::Permanent("the service stopped during the last attempt".into());
            return self.record_outcome(&due, Err(interrupted)).await;
        }
        let Some(delivery) = self.store.lease_delivery(&due, LEASE).await? else { return Ok(()) };
        tokio::select! {
            outcome = self.transmit(&delivery) => self.record_outcome(&delivery, outcome).await,
            () = self.hold_lease(&delivery) => Ok(()),
        }
    }

    /// Returns only if the delivery is no longer ours, as when its job was deleted.
    async fn hold_lease(&self, delivery: &DeliveryRecord) {
        loop {
            sleep(LEASE_RENEWAL_INTERVAL).await;
            let error = delivery.last_error.as_deref();
            if let Ok(false) = self.store.update_delivery(delivery, DeliveryStatus::Sending, Some(LEASE), error).await {
                return;
            }
        }
    }

    async fn record_outcome(
        &self,
        delivery: &DeliveryRecord,
        outcome: Result<(), RemoteError>,
    ) -> Result<(), StoreError> {
        let (status, delay) = match (&outcome, self.settings.config.retries.delay_after(delivery.attempts)) {
            (Ok(()), _) => (DeliveryStatus::Sent, None),
            (Err(RemoteError::Transient(_)), Some(delay)) => (DeliveryStatus::Pending, Some(delay)),
            (Err(_), _) => (DeliveryStatus::Failed, None),
        };
        let error = outcome.err().map(|error| error.to_string());
        self.store.update_delivery(delivery, status, delay, error.as_deref()).await?;
        let (sort, remote) = match &delivery.recipient {
            Recipient::Remote(name) => ("delivery", Some(name)),
            Recipient::Webhook(_) => ("webhook", None),
        };
        let (job, attempts, status) = (&delivery.job, delivery.attempts, status.name());
        match error {
            None => tracing::info!(job, remote, attempts, "{sort} {status}"),
            Some(error) => tracing::warn!(job, remote, attempts, error, "{sort} {status}"),
        }
        Ok(())
    }
}

fn log(error: &StoreError) {
    tracing::error!(%error, "the delivery records could not be read or updated");
}
