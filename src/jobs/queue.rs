//! The apalis queue of job ids, and the pool of workers that empties it.

use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use apalis::prelude::{BackendExt, BoxDynError, TaskBuilder, WorkerBuilder, WorkerBuilderExt};
use apalis_core::backend::WorkerFilter;
use apalis_sqlite::{Config, SqliteStorage, queries};
use futures_util::stream::{self, BoxStream, StreamExt};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tokio_util::task::TaskTracker;

use super::{Jobs, POLL};
use crate::store::{Pool, StoreError, Transaction};

const NAME: &str = "jobs";

/// A look at the queue that was under way when a job came may have missed it, so another follows this much later.
const SECOND_LOOK: Duration = Duration::from_millis(5);

pub struct Queue {
    pool: Pool,
    pushed: Arc<Notify>,
}

impl Queue {
    pub async fn open(pool: &Pool) -> Result<Self, StoreError> {
        // Not `SqliteStorage::setup`, which would also stop SQLite from syncing to disk.
        SqliteStorage::migrations().run(pool).await?;
        Ok(Self { pool: pool.clone(), pushed: Arc::default() })
    }

    pub async fn push(&self, transaction: &mut Transaction, job: &str) -> Result<(), StoreError> {
        // The queue never gives up on a job: its record counts the attempts, and can say why it failed.
        let task = TaskBuilder::new(serde_json::json!(job).to_string().into_bytes()).max_attempts(i32::MAX as usize);
        Ok(queries::push_tasks(&mut **transaction, NAME, &[task.build()]).await?)
    }

    /// Makes an idle worker look at the queue now.
    pub fn wake(&self) {
        self.pushed.notify_one();
    }

    /// Frees what dead workers held without waiting for their heartbeats to lapse, and forgets what is done.
    async fn recover(&self) -> Result<(), StoreError> {
        queries::reenqueue_orphaned(&self.pool, i64::MIN, NAME, &WorkerFilter::None).await?;
        sqlx::query("DELETE FROM Jobs WHERE status = 'Done'").execute(&self.pool).await?;
        Ok(())
    }

    /// apalis looks at the queue whenever this stream wakes it. After an item it may not poll the stream again, and
    /// would then sleep through the next job, so the stream never yields one.
    fn alarm(&self) -> BoxStream<'static, ()> {
        let pushed = self.pushed.clone();
        let ring = async move {
            loop {
                timeout(POLL, pushed.notified()).await.ok();
                sleep(SECOND_LOOK).await;
            }
        };
        stream::once(ring).boxed()
    }
}

impl Jobs {
    /// Runs queued jobs, so many at a time. Returns when draining has begun and the last running job has ended.
    pub async fn work(self: Arc<Self>, workers: usize) {
        while !self.draining.is_cancelled() {
            let running = TaskTracker::new();
            let drained = async {
                self.draining.cancelled().await;
                running.close();
                running.wait().await;
            };
            // apalis is polled to the end rather than stopped: it would leave a transaction open while jobs finish.
            tokio::select! {
                () = drained => {}
                Err(error) = self.deliver(workers, running.clone()) => {
                    tracing::error!(%error, "the queue stopped and will be started again");
                    running.close();
                    running.wait().await;
                    sleep(POLL).await;
                }
            }
        }
    }

    async fn deliver(self: &Arc<Self>, workers: usize, running: TaskTracker) -> Result<(), BoxDynError> {
        self.queue.recover().await?;
        self.store.requeue_running_jobs().await?;
        let config = Config::default().queue(NAME).batch_size(1).lock_tasks(false);
        let backend = SqliteStorage::<String>::new(&self.queue.pool).with_config(config);
        let jobs = self.clone();
        let worker = WorkerBuilder::new(uuid::Uuid::now_v7().to_string())
            .backend(backend.poll_with_stream(self.queue.alarm()))
            .concurrency(workers)
            .build(move |id: String| jobs.clone().take(id, running.clone()));
        worker.run().await?;
        Err("the worker ended unasked".into())
    }

    /// An error makes the queue deliver the job again.
    async fn take(self: Arc<Self>, id: String, running: TaskTracker) -> Result<(), BoxDynError> {
        let jobs = self.clone();
        let attempt = running.spawn(async move { jobs.run(&id).await }).await?;
        if self.draining.is_cancelled() {
            // The job may not have been started. Unacknowledged, it is delivered again after the restart.
            return pending().await;
        }
        if let Err(error) = &attempt {
            tracing::error!(%error, "a job's record could not be kept; the job will be tried again");
            sleep(POLL).await;
        }
        Ok(attempt?)
    }
}
