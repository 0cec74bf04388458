//! The outbox table: results and webhooks to send when a job ends. A sender leases a delivery, and each update names
//! its attempt, so processes can share the table and the lease of a crashed one expires.

use std::collections::HashMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::sql::{FromRow, Row, sql};
use super::{Event, JobRecord, Store, StoreError, Transaction, after, new_id, now};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Recipient {
    /// By its name in the configuration. It gets the DICOM results.
    Remote(String),
    /// Identified by the digest of its URL, which may hold a secret. It is notified of how the job ended.
    Webhook(String),
}

/// `waiting` for the job to end, `pending` until the next attempt, or `sending`. The last three are final.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum DeliveryStatus {
    Waiting,
    Pending,
    Sending,
    Sent,
    Failed,
    Cancelled,
}

#[derive(Clone, Debug)]
pub struct DeliveryRecord {
    pub id: String,
    pub job: String,
    pub recipient: Recipient,
    pub status: DeliveryStatus,
    /// How many were started.
    pub attempts: u32,
    pub due_at: Option<i64>,
    pub last_error: Option<String>,
}

impl Recipient {
    fn key(&self) -> String {
        match self {
            Self::Remote(name) => format!("remote:{name}"),
            Self::Webhook(digest) => format!("webhook:{digest}"),
        }
    }

    fn from_key(key: &str) -> Self {
        match key.split_once(':').unwrap_or_default() {
            ("remote", name) => Self::Remote(name.to_owned()),
            (_, digest) => Self::Webhook(digest.to_owned()),
        }
    }
}

impl DeliveryStatus {
    pub const ALL: [Self; 6] = [Self::Waiting, Self::Pending, Self::Sending, Self::Sent, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        match self {
            Self::Waiting => "waiting",
            Self::Pending => "pending",
            Self::Sending => "sending",
            Self::Sent => "sent",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }
}

impl FromRow for DeliveryRecord {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            job: row.get("job_id")?,
            recipient: Recipient::from_key(&row.get::<String>("recipient")?),
            status: row.get("status")?,
            attempts: row.get("attempts")?,
            due_at: row.get("due_at")?,
            last_error: row.get("last_error")?,
        })
    }
}

impl DeliveryRecord {
    pub fn waiting(job: &str, recipient: Recipient) -> Self {
        let status = DeliveryStatus::Waiting;
        Self { id: new_id(), job: job.to_owned(), recipient, status, attempts: 0, due_at: None, last_error: None }
    }

    /// Takes the place of the job's earlier delivery to this recipient. Does nothing if the job is gone.
    pub async fn insert(&self, transaction: &mut Transaction) -> Result<(), StoreError> {
        let insert = "INSERT INTO deliveries (id, job_id, recipient, status, attempts)
                      SELECT $1, id, $3, 'waiting', 0 FROM job_records WHERE id = $2
                      ON CONFLICT (job_id, recipient) DO UPDATE
                      SET id = $1, status = 'waiting', attempts = 0, due_at = NULL, last_error = NULL";
        transaction.run(sql(insert).bind(&self.id).bind(&self.job).bind(self.recipient.key())).await.map(drop)
    }
}

/// For the transaction that ends a job: makes its deliveries due, except those of results that it does not have.
pub async fn release(transaction: &mut Transaction, job: &str) -> Result<(), StoreError> {
    let cancel = "UPDATE deliveries SET status = 'cancelled'
                  WHERE job_id = $1 AND status = 'waiting' AND recipient LIKE 'remote:%'
                    AND (SELECT job_records.status FROM job_records WHERE job_records.id = $1) <> 'succeeded'";
    transaction.run(sql(cancel).bind(job)).await?;
    let release = "UPDATE deliveries SET status = 'pending', due_at = $2 WHERE job_id = $1 AND status = 'waiting'";
    transaction.notify_on_commit(Event::Ended);
    transaction.run(sql(release).bind(job).bind(now())).await.map(drop)
}

impl Store {
    /// Starts a delivery for a job that has ended.
    pub async fn add_delivery(&self, job: &str, recipient: Recipient) -> Result<(), StoreError> {
        let mut transaction = self.begin().await?;
        DeliveryRecord::waiting(job, recipient).insert(&mut transaction).await?;
        release(&mut transaction, job).await?;
        transaction.commit().await
    }

    pub(super) async fn with_deliveries(&self, mut jobs: Vec<JobRecord>) -> Result<Vec<JobRecord>, StoreError> {
        let query = sql("SELECT * FROM deliveries WHERE job_id IN ").list(jobs.iter().map(|job| &job.id));
        let found: Vec<DeliveryRecord> = self.database.read(query.then(" ORDER BY id")).await?;
        for job in &mut jobs {
            job.deliveries = found.iter().filter(|delivery| delivery.job == job.id).cloned().collect();
        }
        Ok(jobs)
    }

    /// How many deliveries there are of each sort, `remote` or `webhook`, and status.
    pub async fn count_deliveries(&self) -> Result<HashMap<(String, String), i64>, StoreError> {
        let count = "SELECT CASE WHEN recipient LIKE 'remote:%' THEN 'remote' ELSE 'webhook' END AS sort, status,
                            COUNT(*) AS count
                     FROM deliveries GROUP BY 1, 2";
        let rows: Vec<Row> = self.database.read(sql(count)).await?;
        rows.iter().map(|row| Ok(((row.get("sort")?, row.get("status")?), row.get("count")?))).collect()
    }

    /// Each recipient with an outstanding delivery, and the time until its first is due.
    pub async fn pending_recipients(&self) -> Result<Vec<(Recipient, Duration)>, StoreError> {
        let query = "SELECT recipient, MIN(due_at) AS due FROM deliveries WHERE due_at IS NOT NULL GROUP BY recipient";
        let rows: Vec<Row> = self.database.read(sql(query)).await?;
        let until = |due: i64| Duration::from_millis((due - now()).try_into().unwrap_or(0));
        rows.iter()
            .map(|row| Ok((Recipient::from_key(&row.get::<String>("recipient")?), until(row.get("due")?))))
            .collect()
    }

    /// The recipient's most overdue delivery.
    pub async fn due_delivery(&self, recipient: &Recipient) -> Result<Option<DeliveryRecord>, StoreError> {
        let query = "SELECT * FROM deliveries WHERE recipient = $1 AND due_at <= $2 ORDER BY due_at LIMIT 1";
        self.database.find(sql(query).bind(recipient.key()).bind(now())).await
    }

    /// Counts an attempt and leases the delivery. Returns `None` if another process leased it first.
    pub async fn lease_delivery(
        &self,
        due: &DeliveryRecord,
        lease: Duration,
    ) -> Result<Option<DeliveryRecord>, StoreError> {
        let claim = "UPDATE deliveries SET status = 'sending', attempts = attempts + 1, due_at = $3
                     WHERE id = $1 AND due_at = $2 RETURNING *";
        let claim = sql(claim).bind(&due.id).bind(due.due_at).bind(after(lease));
        Ok(self.database.acquire(true).await?.connection().read(claim).await?.pop())
    }

    /// Updates an attempt's status. Returns false if the delivery was removed, replaced or leased to another process.
    pub async fn update_delivery(
        &self,
        attempt: &DeliveryRecord,
        status: DeliveryStatus,
        due_in: Option<Duration>,
        last_error: Option<&str>,
    ) -> Result<bool, StoreError> {
        let update = "UPDATE deliveries SET status = $3, due_at = $4, last_error = $5
                      WHERE id = $1 AND attempts = $2 AND status <> 'sent'";
        let update = sql(update).bind(&attempt.id).bind(i64::from(attempt.attempts)).bind(status.name());
        Ok(self.database.run(update.bind(due_in.map(after)).bind(last_error)).await? == 1)
    }
}
