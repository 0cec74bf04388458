//! Blob deletion. The transaction that deletes a record also lists its blobs in `removals`, so that they are deleted
//! even after a crash or an outage.

use std::collections::HashSet;
use std::time::Duration;

use futures_util::{StreamExt, TryStreamExt, stream};

use super::blobs::single_key;
use super::sql::{FromRow, Row, Sql, sql};
use super::{Store, StoreError, Transaction, datasets, instances, now, results};

/// A blob without a record may be another process's unfinished work until it is this old.
pub const ORPHAN_AGE: Duration = Duration::from_secs(12 * 3600);

struct Removal {
    area: String,
    id: String,
}

impl FromRow for Removal {
    fn from_row(row: &Row) -> sqlx::Result<Self> {
        Ok(Self { area: row.get("area")?, id: row.get("id")? })
    }
}

impl Transaction {
    /// Runs a statement that returns ids, and lists their blobs for removal. Returns the ids.
    pub(super) async fn discard(&mut self, area: &str, ids: Sql) -> Result<Vec<String>, StoreError> {
        let ids: Vec<String> = self.read(ids).await?;
        for some in ids.chunks(500) {
            let start = sql("INSERT INTO removals (area, id) VALUES ($1, $2)").bind(area).bind(&some[0]);
            let rows = some[1..].iter().fold(start, |rows, id| rows.then(", ($1, ").value(id).then(")"));
            self.run(rows.then(" ON CONFLICT DO NOTHING")).await?;
        }
        Ok(ids)
    }
}

impl Store {
    /// Deletes every blob that is listed for removal.
    pub async fn remove_discarded(&self) -> Result<(), StoreError> {
        loop {
            let listed: Vec<Removal> = self.database.read(sql("SELECT * FROM removals LIMIT 500")).await?;
            if listed.is_empty() {
                return Ok(());
            }
            let removals = stream::iter(0..listed.len()).map(|at| self.remove(&listed[at].area, &listed[at].id));
            removals.buffer_unordered(8).try_collect::<()>().await?;
            let mut transaction = self.begin().await?;
            for Removal { area, id } in listed {
                transaction.run(sql("DELETE FROM removals WHERE area = $1 AND id = $2").bind(area).bind(id)).await?;
            }
            transaction.commit().await?;
            self.database.truncate_wal().await?;
        }
    }

    /// Deletes orphaned blobs of at least this age: those that a crash left without a record.
    pub async fn sweep(&self, age: Duration) -> Result<(), StoreError> {
        let latest = now() - age.as_millis() as i64;
        for (area, recorded) in [
            (instances::AREA, "SELECT id FROM arrivals"),
            (datasets::AREA, "SELECT id FROM dataset_records"),
            (results::AREA, "SELECT run FROM job_records WHERE run IS NOT NULL"),
        ] {
            let stored = self.blobs.ids(area).await?;
            let recorded: HashSet<String> = self.database.read(sql(recorded)).await?.into_iter().collect();
            for id in stored {
                if !recorded.contains(&id) && created_at_of(&id).is_some_and(|made| made <= latest) {
                    self.remove(area, &id).await?;
                }
            }
        }
        Ok(())
    }

    async fn remove(&self, area: &str, id: &str) -> Result<(), StoreError> {
        match area {
            instances::AREA => self.blobs.delete(&single_key(area, id)).await,
            _ => self.blobs.remove(area, id).await,
        }
    }
}

/// The timestamp in a UUIDv7, or `None` for any other name.
fn created_at_of(id: &str) -> Option<i64> {
    let (seconds, nanoseconds) = uuid::Uuid::try_parse(id).ok()?.get_timestamp()?.to_unix();
    Some(seconds as i64 * 1000 + i64::from(nanoseconds / 1_000_000))
}
