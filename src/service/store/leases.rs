//! Spares processes from doing the same work at once. Nothing depends on it for being right, since a lease can run out.

use std::time::Duration;

use super::sql::sql;
use super::{Store, StoreError, after, now};

impl Store {
    /// Returns false if another holds it.
    pub async fn lease(&self, name: &str, time: Duration) -> Result<bool, StoreError> {
        let take = "INSERT INTO leases (name, ends_at) VALUES ($1, $2)
                    ON CONFLICT (name) DO UPDATE SET ends_at = $2 WHERE leases.ends_at <= $3";
        Ok(self.database.run(sql(take).bind(name).bind(after(time)).bind(now())).await? == 1)
    }

    pub async fn end_lease(&self, name: &str) -> Result<(), StoreError> {
        let delete = sql("DELETE FROM leases WHERE name = $1 OR ends_at <= $2");
        self.database.run(delete.bind(name).bind(now())).await.map(drop)
    }
}
