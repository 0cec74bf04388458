//! Job state transitions. Each update names its run, which acts as a fencing token: a worker that was presumed dead and
//! comes back cannot change the job.

use super::sql::{json, sql};
use super::{JobRecord, Report, Store, StoreError, Transaction, deliveries, new_id, now, results};

/// One attempt at a job.
#[derive(Clone, Debug)]
pub struct Run {
    pub id: String,
    pub job: String,
}

impl Run {
    pub fn of(job: &str) -> Self {
        Self { id: new_id(), job: job.to_owned() }
    }
}

impl Store {
    /// Counts an attempt and marks the job as running, unless it has ended or is gone.
    pub async fn start_run(&self, run: &Run) -> Result<Option<JobRecord>, StoreError> {
        let start = "UPDATE job_records
                     SET status = 'running', stage = 'starting', progress = 0, attempts = attempts + 1, started_at = $3,
                         run = $2
                     WHERE id = $1 AND status IN ('queued', 'running') RETURNING *";
        let mut transaction = self.begin().await?;
        let job = transaction.find(sql(start).bind(&run.job).bind(&run.id).bind(now())).await?;
        if job.is_none() {
            transaction.dequeue(&run.job).await?;
        }
        transaction.commit().await?;
        Ok(job)
    }

    /// False once the job has ended, was deleted, or was given to another worker.
    pub async fn is_current(&self, run: &Run) -> Result<bool, StoreError> {
        let query = sql("SELECT id FROM job_records WHERE id = $1 AND run = $2 AND status = 'running'");
        Ok(self.database.find::<String>(query.bind(&run.job).bind(&run.id)).await?.is_some())
    }

    pub async fn record_progress(&self, run: &Run, stage: &str, progress: f64) -> Result<(), StoreError> {
        let update =
            "UPDATE job_records SET stage = $3, progress = $4 WHERE id = $1 AND run = $2 AND status = 'running'";
        self.database.run(sql(update).bind(&run.job).bind(&run.id).bind(stage).bind(progress)).await.map(drop)
    }

    /// Publishes a run's results or its failure, and may be repeated. Returns false if the run is no longer current.
    pub async fn finish_run(&self, run: &Run, report: &Report) -> Result<bool, StoreError> {
        let finish = "UPDATE job_records SET status = $3, report = $4, finished_at = $5,
                          stage = CASE WHEN $3 = 'succeeded' THEN 'done' ELSE stage END,
                          progress = CASE WHEN $3 = 'succeeded' THEN 1 ELSE progress END
                      WHERE id = $1 AND run = $2 AND status IN ('running', $3)";
        let finish = sql(finish).bind(&run.job).bind(&run.id).bind(report.status().name());
        let mut transaction = self.begin().await?;
        let published = transaction.run(finish.bind(json(report)).bind(now())).await? == 1;
        if published {
            end(&mut transaction, &run.job).await?;
        }
        transaction.commit().await?;
        Ok(published)
    }

    /// Fails a job that no worker has started.
    pub async fn fail_job(&self, id: &str, report: &Report) -> Result<(), StoreError> {
        self.stop(id, "failed", report).await
    }

    /// Does nothing to a job that has ended.
    pub async fn cancel_job(&self, id: &str) -> Result<(), StoreError> {
        self.stop(id, "cancelled", &Report::default()).await
    }

    async fn stop(&self, id: &str, status: &str, report: &Report) -> Result<(), StoreError> {
        let stop = "UPDATE job_records SET status = $2, report = $3, finished_at = $4
                    WHERE id = $1 AND status IN ('queued', 'running')";
        let mut transaction = self.begin().await?;
        if transaction.run(sql(stop).bind(id).bind(status).bind(json(report)).bind(now())).await? == 1 {
            end(&mut transaction, id).await?;
        }
        transaction.commit().await
    }
}

/// The side effects of a job's end are in the same transaction, so that a crash loses none.
async fn end(transaction: &mut Transaction, job: &str) -> Result<(), StoreError> {
    let unpublished = "SELECT run FROM job_records WHERE id = $1 AND status <> 'succeeded' AND run IS NOT NULL";
    transaction.discard(results::AREA, sql(unpublished).bind(job)).await?;
    deliveries::release(transaction, job).await?;
    transaction.dequeue(job).await
}
