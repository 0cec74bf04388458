//! Reading and changing job records. Each change names the state it starts from, so racing changes have one winner.

use std::collections::HashMap;

use sqlx::query::Query;
use sqlx::sqlite::SqliteArguments;
use sqlx::{QueryBuilder, Sqlite};

use super::lists::require;
use super::{
    JobRecord, Report, Status, Store, StoreError, SubjectFilter, Transaction, Window, deliveries, now, to_json,
};
use crate::formats::Subject;

#[derive(Clone, Copy, Debug)]
pub struct JobFilter<'a> {
    pub status: Option<Status>,
    pub kind: Option<&'a str>,
    pub dataset: Option<&'a str>,
    pub subject: &'a SubjectFilter,
}

impl JobRecord {
    /// Adds the job, unless its idempotency key is taken: then the job that has the key is returned.
    pub async fn insert(&self, transaction: &mut Transaction) -> Result<Option<Self>, StoreError> {
        let insert = "INSERT INTO job_records (id, kind, inputs, options, idempotency_key, fingerprint, status, stage,
                                               progress, attempts, report, created_at, pulls)
                      VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
                      ON CONFLICT (idempotency_key) DO NOTHING";
        let inserted = sqlx::query(insert)
            .bind(&self.id)
            .bind(&self.kind)
            .bind(to_json(&self.inputs)?)
            .bind(to_json(&self.options)?)
            .bind(&self.idempotency_key)
            .bind(&self.fingerprint)
            .bind(self.status.name())
            .bind(&self.stage)
            .bind(self.progress)
            .bind(self.attempts)
            .bind(to_json(&self.report)?)
            .bind(self.created_at)
            .bind(to_json(&self.pulls)?);
        if inserted.execute(&mut **transaction).await?.rows_affected() == 1 {
            return Ok(None);
        }
        Ok(Some(sqlx::query_as(WITH_KEY).bind(&self.idempotency_key).fetch_one(&mut **transaction).await?))
    }

    /// Notes that the job uses a dataset, and says whether that dataset exists.
    pub async fn use_dataset(&self, transaction: &mut Transaction, dataset: &str) -> Result<bool, StoreError> {
        let note = "INSERT INTO dataset_uses (job_id, dataset_id) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        sqlx::query(note).bind(&self.id).bind(dataset).execute(&mut **transaction).await?;
        let found = sqlx::query("SELECT id FROM dataset_records WHERE id = $1").bind(dataset);
        Ok(found.fetch_optional(&mut **transaction).await?.is_some())
    }

    /// Makes a job findable by the series that it works on, unless it is gone.
    pub async fn note_subjects(
        transaction: &mut Transaction,
        id: &str,
        subjects: &[Subject],
    ) -> Result<(), StoreError> {
        let show = sqlx::query("UPDATE job_records SET subjects = $2 WHERE id = $1").bind(id).bind(to_json(&subjects)?);
        if show.execute(&mut **transaction).await?.rows_affected() == 0 {
            return Ok(());
        }
        for Subject { study, series, accession } in subjects {
            let index =
                sqlx::query("INSERT INTO job_subjects (job_id, study, series, accession) VALUES ($1, $2, $3, $4)");
            index.bind(id).bind(study).bind(series).bind(accession).execute(&mut **transaction).await?;
        }
        Ok(())
    }

    /// Deletes the records of a job and of the attached datasets that no other uses, and returns those datasets' ids.
    /// Returns nothing if there is no such job.
    pub async fn delete(transaction: &mut Transaction, id: &str) -> Result<Option<Vec<String>>, StoreError> {
        let unused = "DELETE FROM dataset_records
                      WHERE attached AND id IN (SELECT dataset_id FROM dataset_uses WHERE job_id = $1)
                        AND NOT EXISTS (SELECT 1 FROM dataset_uses WHERE dataset_id = id AND job_id <> $1)
                      RETURNING id";
        let unused = sqlx::query_scalar(unused).bind(id).fetch_all(&mut **transaction).await?;
        let deleted = sqlx::query("DELETE FROM job_records WHERE id = $1").bind(id).execute(&mut **transaction).await?;
        Ok((deleted.rows_affected() == 1).then_some(unused))
    }
}

const WITH_KEY: &str = "SELECT * FROM job_records WHERE idempotency_key = $1";

impl Store {
    pub async fn job(&self, id: &str) -> Result<Option<JobRecord>, StoreError> {
        let found = sqlx::query_as("SELECT * FROM job_records WHERE id = $1").bind(id).fetch_all(&self.readers).await?;
        Ok(self.with_deliveries(found).await?.pop())
    }

    pub async fn job_with_key(&self, idempotency_key: &str) -> Result<Option<JobRecord>, StoreError> {
        Ok(sqlx::query_as(WITH_KEY).bind(idempotency_key).fetch_optional(&self.readers).await?)
    }

    pub async fn jobs(&self, filter: JobFilter<'_>, window: Window<'_>) -> Result<Vec<JobRecord>, StoreError> {
        let mut query = QueryBuilder::new("SELECT * FROM job_records WHERE TRUE");
        require(&mut query, [("status = ", filter.status.map(Status::name)), ("kind = ", filter.kind)]);
        if let Some(dataset) = filter.dataset {
            query.push(" AND id IN (SELECT job_id FROM dataset_uses WHERE dataset_id = ").push_bind(dataset).push(")");
        }
        filter.subject.restrict(&mut query, "SELECT job_id FROM job_subjects");
        window.restrict(&mut query);
        self.with_deliveries(query.build_query_as().fetch_all(&self.readers).await?).await
    }

    /// How many jobs have each status, by its name.
    pub async fn count_jobs(&self) -> Result<HashMap<String, i64>, StoreError> {
        let counts = sqlx::query_as("SELECT status, COUNT(*) FROM job_records GROUP BY status");
        Ok(counts.fetch_all(&self.readers).await?.into_iter().collect())
    }

    /// Counts an attempt and marks the job as running, unless it has ended or is gone.
    pub async fn start_job(&self, id: &str) -> Result<Option<JobRecord>, StoreError> {
        let start = "UPDATE job_records
                     SET status = 'running', stage = 'starting', progress = 0, attempts = attempts + 1, started_at = $2
                     WHERE id = $1 AND status IN ('queued', 'running') RETURNING *";
        Ok(sqlx::query_as(start).bind(id).bind(now()).fetch_all(&self.writer).await?.pop())
    }

    pub async fn record_progress(&self, id: &str, stage: &str, progress: f64) -> Result<(), StoreError> {
        let update = "UPDATE job_records SET stage = $2, progress = $3 WHERE id = $1 AND status = 'running'";
        sqlx::query(update).bind(id).bind(stage).bind(progress).execute(&self.writer).await?;
        Ok(())
    }

    /// Publishes a job's results or its failure. Returns false if it was cancelled or deleted first.
    pub async fn finish_job(&self, id: &str, report: &Report) -> Result<bool, StoreError> {
        let finish = "UPDATE job_records SET status = $2, report = $3, finished_at = $4,
                          stage = CASE WHEN $2 = 'succeeded' THEN 'done' ELSE stage END,
                          progress = CASE WHEN $2 = 'succeeded' THEN 1 ELSE progress END
                      WHERE id = $1 AND status IN ('queued', 'running')";
        let finish = sqlx::query(finish).bind(id).bind(report.status().name()).bind(to_json(report)?).bind(now());
        self.end_job(id, finish).await
    }

    /// Does nothing to a job that has ended.
    pub async fn cancel_job(&self, id: &str) -> Result<(), StoreError> {
        let cancel = "UPDATE job_records SET status = 'cancelled', finished_at = $2
                      WHERE id = $1 AND status IN ('queued', 'running')";
        self.end_job(id, sqlx::query(cancel).bind(id).bind(now())).await.map(drop)
    }

    /// A job's deliveries become due together with the change that ends it, so that a crash loses none.
    async fn end_job(&self, id: &str, change: Query<'_, Sqlite, SqliteArguments>) -> Result<bool, StoreError> {
        let mut transaction = self.begin().await?;
        let ended = change.execute(&mut *transaction).await?.rows_affected() == 1;
        deliveries::release(&mut transaction, id).await?;
        transaction.commit().await?;
        Ok(ended)
    }

    /// For when no worker is alive: whatever is marked as running is in truth waiting again.
    pub async fn requeue_running_jobs(&self) -> Result<(), StoreError> {
        let requeue = "UPDATE job_records SET status = 'queued', stage = 'queued', progress = 0, started_at = NULL
                       WHERE status = 'running'";
        sqlx::query(requeue).execute(&self.writer).await?;
        Ok(())
    }

    /// Removes a job, its results, and the attached datasets that no other job uses. Returns false if there is none.
    pub async fn remove_job(&self, id: &str) -> Result<bool, StoreError> {
        let mut transaction = self.writer.begin().await?;
        let Some(unused) = JobRecord::delete(&mut transaction, id).await? else { return Ok(false) };
        transaction.commit().await?;
        self.remove_results(id).await?;
        self.remove_dataset_files(&unused).await?;
        Ok(true)
    }
}
