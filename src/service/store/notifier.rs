//! Wakes the tasks that wait for a change, across processes on PostgreSQL. Notifications can be lost, so waiters also
//! poll.

use std::sync::Arc;
use std::time::Duration;

use sqlx::PgPool;
use sqlx::postgres::PgListener;
use tokio::sync::Notify;
use tokio::sync::futures::Notified;

use super::Store;
use super::sql::{Sql, sql};

const CHANNEL: &str = "angiomap";

#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    /// A job waits for a worker.
    Queued,
    /// A job has ended, was deleted, or has a new delivery.
    Ended,
}

#[derive(Default)]
pub struct Notifier([Notify; 2]);

impl Event {
    fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Ended => "ended",
        }
    }

    pub(super) fn broadcast(self) -> Sql {
        sql("SELECT pg_notify($1, $2)").bind(CHANNEL).bind(self.name())
    }
}

impl Notifier {
    pub fn notify(&self, event: Event) {
        self.0[event as usize].notify_waiters();
    }

    /// Relays other processes' `NOTIFY` messages until the pool is closed.
    pub async fn relay(self: Arc<Self>, pool: PgPool) {
        while !pool.is_closed() {
            self.listen(&pool).await.ok();
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }

    async fn listen(&self, pool: &PgPool) -> sqlx::Result<()> {
        let mut listener = PgListener::connect_with(pool).await?;
        listener.listen(CHANNEL).await?;
        loop {
            let notification = listener.recv().await?;
            self.notify(if notification.payload() == Event::Queued.name() { Event::Queued } else { Event::Ended });
        }
    }
}

impl Store {
    /// Completes at the next such event. Call it before reading the records, so that no change is missed.
    pub fn next_event(&self, event: Event) -> Notified<'_> {
        self.database.notifier.0[event as usize].notified()
    }
}
