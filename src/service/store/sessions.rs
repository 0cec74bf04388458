//! Browser sessions. Only a digest of each cookie is stored.

use std::time::Duration;

use super::sql::{Row, json, sql};
use super::{Store, StoreError, after, now};

/// The identity behind a credential. Its rights are looked up in the configuration on each request.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Identity {
    Key { sha256: String },
    User { name: String, roles: Vec<String> },
}

impl Store {
    pub async fn open_session(&self, digest: &str, identity: &Identity, time: Duration) -> Result<(), StoreError> {
        self.database.run(sql("DELETE FROM sessions WHERE ends_at <= $1").bind(now())).await?;
        let insert = sql("INSERT INTO sessions (digest, identity, ends_at) VALUES ($1, $2, $3)");
        self.database.run(insert.bind(digest).bind(json(identity)).bind(after(time))).await.map(drop)
    }

    pub async fn session(&self, digest: &str) -> Result<Option<Identity>, StoreError> {
        let query = sql("SELECT identity FROM sessions WHERE digest = $1 AND ends_at > $2").bind(digest).bind(now());
        Ok(self.database.find::<Row>(query).await?.map(|row| row.json("identity")).transpose()?)
    }

    pub async fn close_session(&self, digest: &str) -> Result<(), StoreError> {
        self.database.run(sql("DELETE FROM sessions WHERE digest = $1").bind(digest)).await.map(drop)
    }
}
