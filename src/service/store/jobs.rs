//! Adding, finding and deleting job records.

use std::collections::HashMap;

use super::sql::{Row, Sql, json, sql};
use super::{
    DicomFilter, JobRecord, PageRange, Scope, Search, Status, Store, StoreError, Transaction, datasets, now, results,
};
use crate::formats::SeriesIds;

#[derive(Clone, Copy)]
pub struct JobFilter<'a> {
    pub scope: &'a Scope,
    pub status: Option<Status>,
    pub kind: Option<&'a str>,
    pub dataset: Option<&'a str>,
    pub parent: Option<&'a str>,
    pub search: Search<'a>,
    pub ids: &'a DicomFilter,
}

impl JobRecord {
    /// Adds the job, unless its idempotency key is taken: then the job that has the key is returned.
    pub async fn insert(&self, transaction: &mut Transaction) -> Result<Option<Self>, StoreError> {
        let insert = "INSERT INTO job_records (id, kind, inputs, options, idempotency_key, fingerprint, status, stage,
                                               progress, attempts, report, created_at, pulls, owner, urgent, parent)
                      VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)
                      ON CONFLICT (idempotency_key) DO NOTHING";
        let insert = sql(insert)
            .bind(&self.id)
            .bind(&self.kind)
            .bind(json(&self.inputs))
            .bind(json(&self.options))
            .bind(self.idempotency_key.as_deref())
            .bind(&self.fingerprint)
            .bind(self.status.name())
            .bind(&self.stage)
            .bind(self.progress)
            .bind(self.attempts)
            .bind(json(&self.report))
            .bind(self.created_at)
            .bind(json(&self.pulls))
            .bind(&self.owner)
            .bind(self.urgent)
            .bind(self.parent.as_deref());
        if transaction.run(insert).await? == 1 {
            return Ok(None);
        }
        transaction.find(with_key(self.idempotency_key.as_deref())).await
    }

    /// Notes that the job uses a dataset, and returns that dataset's owner if it exists.
    pub async fn use_dataset(&self, transaction: &mut Transaction, id: &str) -> Result<Option<String>, StoreError> {
        let owner = transaction.find(datasets::owner(id)).await?;
        if owner.is_some() {
            let note = sql("INSERT INTO dataset_uses (job_id, dataset_id) VALUES ($1, $2) ON CONFLICT DO NOTHING");
            transaction.run(note.bind(&self.id).bind(id)).await?;
        }
        Ok(owner)
    }

    /// Makes a job findable by the series that it works on, unless it is gone.
    pub async fn record_series_ids(
        transaction: &mut Transaction,
        id: &str,
        series_ids: &[SeriesIds],
    ) -> Result<(), StoreError> {
        let show = sql("UPDATE job_records SET subjects = $2 WHERE id = $1").bind(id).bind(json(&series_ids));
        if transaction.run(show).await? == 0 {
            return Ok(());
        }
        for SeriesIds { study, series, accession } in series_ids {
            let index = sql("INSERT INTO job_subjects (job_id, study, series, accession) VALUES ($1, $2, $3, $4)");
            transaction.run(index.bind(id).bind(study).bind(series).bind(accession)).await?;
        }
        Ok(())
    }

    /// Deletes a job with its results and the attached datasets that no other uses. Returns false if there is none.
    pub(super) async fn delete(transaction: &mut Transaction, id: &str) -> Result<bool, StoreError> {
        let unused = "DELETE FROM dataset_records
                      WHERE attached AND id IN (SELECT dataset_id FROM dataset_uses WHERE job_id = $1)
                        AND NOT EXISTS (SELECT 1 FROM dataset_uses WHERE dataset_id = id AND job_id <> $1)
                      RETURNING id";
        transaction.discard(datasets::AREA, sql(unused).bind(id)).await?;
        // A job without results is listed too, since its removal is what clears it from the database's log.
        let deleted = sql("DELETE FROM job_records WHERE id = $1 RETURNING COALESCE(run, id)").bind(id);
        let existed = !transaction.discard(results::AREA, deleted).await?.is_empty();
        transaction.dequeue(id).await?;
        Ok(existed)
    }
}

fn with_key(idempotency_key: Option<&str>) -> Sql {
    sql("SELECT * FROM job_records WHERE idempotency_key = $1").bind(idempotency_key)
}

impl Transaction {
    /// How many urgent jobs wait, or how many others.
    pub async fn queue_depth(&mut self, urgent: bool) -> Result<u64, StoreError> {
        let count = sql("SELECT COUNT(*) AS count FROM job_records WHERE status = 'queued' AND urgent = $1");
        Ok(self.find::<Row>(count.bind(urgent)).await?.map_or(Ok(0), |row| row.get("count"))?)
    }
}

impl Store {
    pub async fn job(&self, id: &str) -> Result<Option<JobRecord>, StoreError> {
        let found = self.database.read(sql("SELECT * FROM job_records WHERE id = $1").bind(id)).await?;
        Ok(self.with_deliveries(found).await?.pop())
    }

    pub async fn job_owner(&self, id: &str) -> Result<Option<String>, StoreError> {
        self.database.find(sql("SELECT owner FROM job_records WHERE id = $1").bind(id)).await
    }

    pub async fn job_with_key(&self, idempotency_key: &str) -> Result<Option<JobRecord>, StoreError> {
        self.database.find(with_key(Some(idempotency_key))).await
    }

    pub async fn jobs(&self, filter: JobFilter<'_>, page_range: PageRange<'_>) -> Result<Vec<JobRecord>, StoreError> {
        let query = filter.scope.restrict(sql("SELECT * FROM job_records WHERE TRUE"));
        let mut query = query.and("status = ", filter.status.map(Status::name)).and("kind = ", filter.kind);
        if let Some(dataset) = filter.dataset {
            query =
                query.then(" AND id IN (SELECT job_id FROM dataset_uses WHERE dataset_id = ").value(dataset).then(")");
        }
        let query = filter.search.restrict(query.and("parent = ", filter.parent));
        let query = filter.ids.restrict(query, "SELECT job_id FROM job_subjects");
        self.with_deliveries(self.database.read(page_range.restrict(query)).await?).await
    }

    /// How many jobs have each status, by its name.
    pub async fn count_jobs(&self) -> Result<HashMap<String, i64>, StoreError> {
        let rows = self.database.read(sql("SELECT status, COUNT(*) AS count FROM job_records GROUP BY status")).await?;
        rows.iter().map(|row: &Row| Ok((row.get("status")?, row.get("count")?))).collect()
    }

    /// How long the oldest queued job has waited, in seconds.
    pub async fn longest_wait(&self) -> Result<f64, StoreError> {
        let oldest = sql("SELECT created_at FROM job_records WHERE status = 'queued' ORDER BY id LIMIT 1");
        let created = self.database.find::<Row>(oldest).await?.map(|row| row.get::<i64>("created_at")).transpose()?;
        Ok(created.map_or(0, |created| now() - created).max(0) as f64 / 1000.0)
    }

    /// Removes a job in any state; its worker stops on finding the record gone. Returns false if there is none.
    pub async fn remove_job(&self, id: &str) -> Result<bool, StoreError> {
        let mut transaction = self.begin().await?;
        let existed = JobRecord::delete(&mut transaction, id).await?;
        transaction.commit().await?;
        self.remove_discarded().await?;
        Ok(existed)
    }
}
