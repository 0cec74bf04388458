//! Named leases, which keep processes from duplicating work. A lease can expire, so correctness never depends on one.

use std::time::Duration;

use super::sql::sql;
use super::{Store, StoreError, after, now};

impl Store {
    /// Takes the lease for `time`. Returns false if another process holds it.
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
