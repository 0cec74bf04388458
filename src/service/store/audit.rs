//! The audit log's table. An event holds ids and no patient data.

use super::sql::{FromRow, Row, Sql, sql};
use super::{PageRange, Store, StoreError, Transaction, new_id, now};

#[derive(Clone, Debug)]
pub struct AuditEvent {
    pub id: String,
    pub happened_at: i64,
    pub caller: String,
    /// A method and a route, or `sign in`.
    pub action: String,
    /// The id of a job or a dataset.
    pub object: Option<String>,
    pub allowed: bool,
    pub address: Option<String>,
    pub request_id: Option<String>,
}

impl AuditEvent {
    pub fn new(caller: &str, action: String, object: Option<&str>) -> Self {
        let (id, caller, object) = (new_id(), caller.to_owned(), object.map(str::to_owned));
        Self { id, happened_at: now(), caller, action, object, allowed: true, address: None, request_id: None }
    }

    fn insertion(&self) -> Sql {
        sql("INSERT INTO audit_events (id, happened_at, caller, action, object, allowed, address, request_id)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8)")
        .bind(&self.id)
        .bind(self.happened_at)
        .bind(&self.caller)
        .bind(&self.action)
        .bind(self.object.as_deref())
        .bind(self.allowed)
        .bind(self.address.as_deref())
        .bind(self.request_id.as_deref())
    }
}

impl FromRow for AuditEvent {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            happened_at: row.get("happened_at")?,
            caller: row.get("caller")?,
            action: row.get("action")?,
            object: row.get("object")?,
            allowed: row.get("allowed")?,
            address: row.get("address")?,
            request_id: row.get("request_id")?,
        })
    }
}

impl Transaction {
    /// Records a deletion that the service made on its own. `from` is `jobs` or `datasets`.
    pub(super) async fn audit_deletion(&mut self, cause: &str, from: &str, id: &str) -> Result<(), StoreError> {
        self.run(AuditEvent::new(cause, format!("DELETE /v1/{from}/{{id}}"), Some(id)).insertion()).await.map(drop)
    }
}

impl Store {
    pub async fn audit(&self, event: &AuditEvent) -> Result<(), StoreError> {
        self.database.run(event.insertion()).await.map(drop)
    }

    pub async fn audit_events(
        &self,
        caller: Option<&str>,
        object: Option<&str>,
        page_range: PageRange<'_>,
    ) -> Result<Vec<AuditEvent>, StoreError> {
        let query = sql("SELECT * FROM audit_events WHERE TRUE").and("caller = ", caller).and("object = ", object);
        self.database.read(page_range.restrict(query)).await
    }
}
