//! The apalis queue. It holds the id of each job that has not ended, and changes in the same transactions as the job.
//!
//! Workers call apalis's queries directly, because its own worker takes a job before it has capacity for one, and exits
//! at the first database error.

use std::time::Duration;

use apalis_core::backend::WorkerFilter;
use apalis_core::task::builder::TaskBuilder;
use apalis_core::task::task_id::TaskId;
use apalis_core::worker::context::WorkerContext;
use apalis_postgres::queries as postgres;
use apalis_sqlite::queries as sqlite;

use super::notifier::Event;
use super::sql::{Connection, Sql, sql, with_timeout};
use super::{JobRecord, Store, StoreError, Transaction, new_id, now, results};

const NAME: &str = "jobs";
/// apalis delays a task until `run_at` by the database's clock, and ours may be ahead of that.
const BACKDATED_SECONDS: i64 = 3600;

/// One process, as the queue knows it.
pub struct Worker(WorkerContext);

impl Default for Worker {
    fn default() -> Self {
        Self(WorkerContext::new(&new_id()))
    }
}

impl Transaction {
    pub async fn enqueue(&mut self, job: &JobRecord) -> Result<(), StoreError> {
        // Within a second, the queue's order is that of these ids.
        let order = uuid::Uuid::try_parse(&job.id).map_err(sqlx::Error::decode)?.as_u128();
        let task = TaskBuilder::new(job.id.clone().into_bytes())
            .task_id(TaskId::from_ulid(ulid::Ulid(order)))
            .idempotency_key(&job.id)
            .run_at_timestamp((job.created_at / 1000 - BACKDATED_SECONDS).max(0) as u64)
            .priority(job.urgent.into())
            // The queue never gives up on a job: its record counts the attempts, and can say why it failed.
            .max_attempts(i32::MAX as usize)
            .build();
        match self.connection() {
            Connection::Sqlite(connection) => sqlite::push_tasks(connection, NAME, &[task]).await?,
            Connection::Postgres(connection) => {
                with_timeout(postgres::push_tasks(connection, NAME, vec![task])).await?
            }
        }
        self.notify_on_commit(Event::Queued);
        Ok(())
    }

    pub(super) async fn dequeue(&mut self, job: &str) -> Result<(), StoreError> {
        let tasks = self.tasks();
        self.notify_on_commit(Event::Ended);
        let delete = sql("DELETE FROM ").then(tasks).then(" WHERE job_type = $1 AND idempotency_key = $2");
        self.run(delete.bind(NAME).bind(job)).await.map(drop)
    }

    /// Rebuilds the queue from the unfinished jobs. Only safe when no worker is running.
    pub(super) async fn rebuild_queue(&mut self) -> Result<(), StoreError> {
        for table in [self.tasks(), self.workers()] {
            self.run(sql("DELETE FROM ").then(table)).await?;
        }
        let waiting = sql("SELECT * FROM job_records WHERE status IN ('queued', 'running') ORDER BY id");
        for job in self.read::<JobRecord>(waiting).await? {
            self.enqueue(&job).await?;
        }
        self.mark_requeued().await
    }

    /// Marks requeued jobs as `queued` in their records, and discards their interrupted runs.
    async fn mark_requeued(&mut self) -> Result<(), StoreError> {
        let tasks = self.tasks();
        let of_requeued = |start: Sql| {
            let ids = start.then(" WHERE status = 'running' AND id IN (SELECT idempotency_key FROM ").then(tasks);
            ids.then(" WHERE status = 'Pending')")
        };
        self.discard(results::AREA, of_requeued(sql("SELECT run FROM job_records")).then(" AND run IS NOT NULL"))
            .await?;
        let update = "UPDATE job_records SET status = 'queued', stage = 'queued', progress = 0, started_at = NULL,
                                             run = NULL";
        self.run(of_requeued(sql(update))).await?;
        self.notify_on_commit(Event::Queued);
        Ok(())
    }

    /// Requeues the jobs that a worker has taken, other than those in `except`.
    async fn release(&mut self, worker: &Worker, except: &[String]) -> Result<(), StoreError> {
        let start = sql("UPDATE ").then(self.tasks()).then(" SET status = 'Pending', lock_by = NULL, lock_at = NULL");
        let kept = start.then(" WHERE lock_by = $1 AND (idempotency_key IN ").bind(worker.0.name()).list(except);
        if self.run(kept.then(") IS NOT TRUE")).await? > 0 {
            self.mark_requeued().await?;
        }
        Ok(())
    }

    fn tasks(&mut self) -> &'static str {
        if matches!(self.connection(), Connection::Sqlite(_)) { "Jobs" } else { "apalis.jobs" }
    }

    fn workers(&mut self) -> &'static str {
        if matches!(self.connection(), Connection::Sqlite(_)) { "Workers" } else { "apalis.workers" }
    }
}

impl Store {
    /// Reports that a worker is alive and running these jobs. Any other job locked by it is requeued: the worker
    /// abandoned it, or the reply to its fetch was lost.
    pub async fn heartbeat(&self, worker: &Worker, running: &[String]) -> Result<(), StoreError> {
        let (mut transaction, context) = (self.begin().await?, &worker.0);
        match transaction.connection() {
            Connection::Sqlite(connection) => {
                let config = apalis_sqlite::Config::default().queue(NAME);
                if sqlite::keep_alive(&mut *connection, &config, context).await.is_err() {
                    sqlite::register_worker(connection, &config, context, "SqliteStorage").await?;
                }
            }
            Connection::Postgres(connection) => {
                match with_timeout(postgres::keep_alive(connection, NAME, context)).await {
                    Err(apalis_postgres::Error::WorkerOutOfSync) => {
                        with_timeout(postgres::register_worker(
                            connection,
                            NAME,
                            context,
                            &(now() / 1000).into(),
                            "PgStorage",
                        ))
                        .await?;
                    }
                    other => other?,
                }
            }
        }
        transaction.release(worker, running).await?;
        transaction.commit().await
    }

    /// The id of the next job, urgent ones first, for a worker that has sent a heartbeat.
    pub async fn take_job(&self, worker: &Worker) -> Result<Option<String>, StoreError> {
        let taken = match self.database.acquire(true).await?.connection() {
            Connection::Sqlite(connection) => {
                sqlite::fetch_next(connection, &apalis_sqlite::Config::default().queue(NAME).batch_size(1), &worker.0)
                    .await?
            }
            Connection::Postgres(connection) => {
                let config = apalis_postgres::Config::default().queue(NAME).batch_size(1);
                with_timeout(postgres::fetch_next(connection, &config, &worker.0)).await?
            }
        };
        Ok(taken.first().map(|task| String::from_utf8_lossy(&task.args).into_owned()))
    }

    /// Requeues the jobs of workers whose heartbeat has timed out, and later deletes those workers.
    pub async fn requeue_orphans(&self, heartbeat_timeout: Duration) -> Result<(), StoreError> {
        let (mut transaction, seconds) = (self.begin().await?, heartbeat_timeout.as_secs());
        let (orphans, forget) = match transaction.connection() {
            Connection::Sqlite(connection) => (
                sqlite::reenqueue_orphaned(connection, seconds as i64, NAME, &WorkerFilter::None).await?,
                "DELETE FROM Workers WHERE strftime('%s', 'now') - last_seen > $1
                 AND NOT EXISTS (SELECT 1 FROM Jobs WHERE lock_by = Workers.id)",
            ),
            Connection::Postgres(connection) => (
                with_timeout(postgres::reenqueue_orphaned(connection, NAME, seconds)).await?,
                "DELETE FROM apalis.workers WHERE now() - last_seen > $1 * INTERVAL '1 second'
                 AND NOT EXISTS (SELECT 1 FROM apalis.jobs WHERE lock_by = workers.id)",
            ),
        };
        if orphans > 0 {
            tracing::warn!(jobs = orphans, "a worker's heartbeat timed out, and its jobs are requeued");
            transaction.mark_requeued().await?;
        }
        transaction.run(sql(forget).bind(2 * seconds as i64)).await?;
        transaction.commit().await
    }
}
