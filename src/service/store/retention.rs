//! Retention: deletes jobs, datasets and audit events that are older than the configured age.

use std::time::Duration;

use super::sql::sql;
use super::{JobRecord, Store, StoreError, datasets, now};

/// The caller in the audit log.
const CAUSE: &str = "retention";

impl Store {
    /// Deletes one batch of the jobs that ended at least `age` ago and have no outstanding delivery, and of the unused
    /// datasets of that age. Returns the number deleted.
    pub async fn expire_studies(&self, age: Duration) -> Result<usize, StoreError> {
        let (mut transaction, latest) = (self.begin().await?, now() - age.as_millis() as i64);
        let jobs = "SELECT id FROM job_records WHERE finished_at <= $1 AND NOT EXISTS
                        (SELECT 1 FROM deliveries WHERE job_id = job_records.id AND due_at IS NOT NULL) LIMIT 100";
        let jobs: Vec<String> = transaction.read(sql(jobs).bind(latest)).await?;
        for job in &jobs {
            JobRecord::delete(&mut transaction, job).await?;
            transaction.audit_deletion(CAUSE, "jobs", job).await?;
        }
        let unused = "DELETE FROM dataset_records WHERE id IN
                          (SELECT id FROM dataset_records WHERE created_at <= $1
                           AND NOT EXISTS (SELECT 1 FROM dataset_uses WHERE dataset_id = id) LIMIT 100)
                      RETURNING id";
        let unused = transaction.discard(datasets::AREA, sql(unused).bind(latest)).await?;
        for dataset in &unused {
            transaction.audit_deletion(CAUSE, "datasets", dataset).await?;
        }
        transaction.commit().await?;
        Ok(jobs.len() + unused.len())
    }

    pub async fn expire_audit(&self, age: Duration) -> Result<(), StoreError> {
        let delete = sql("DELETE FROM audit_events WHERE happened_at <= $1").bind(now() - age.as_millis() as i64);
        self.database.run(delete).await.map(drop)
    }
}
