//! Checks that the database and the blob store belong together. With the wrong database, every blob would be swept as
//! an orphan.

use object_store::path::Path as Key;
use serde::{Deserialize, Serialize};

use super::sql::sql;
use super::{Store, StoreError, new_id};

const MARKER_FILE: &str = "store.json";
/// The version of the blob key layout.
const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Marker {
    format_version: u32,
    id: String,
}

impl Store {
    pub(super) async fn verify_identity(&self) -> Result<(), StoreError> {
        let mut transaction = self.begin().await?;
        let recorded: Option<String> = transaction.find(sql("SELECT id FROM store_identity")).await?;
        let id = match (recorded, self.marker().await?) {
            (_, Some(marker)) if marker.format_version > FORMAT_VERSION => return Err(StoreError::Newer),
            (Some(id), Some(marker)) if id == marker.id => return Ok(()),
            // The first start was interrupted after writing the marker.
            (None, Some(marker)) if self.blobs.is_empty().await? => marker.id,
            (None, None) => {
                let marker = Marker { format_version: FORMAT_VERSION, id: new_id() };
                self.blobs.put(&Key::from(MARKER_FILE), serde_json::json!(marker).to_string().into()).await?;
                marker.id
            }
            _ => {
                return Err(StoreError::Unusable(
                    "the records and the files do not belong together; give every process the same database and the \
                     same bucket or folder, and use `backup` and `restore` to move",
                ));
            }
        };
        transaction.run(sql("INSERT INTO store_identity (id) VALUES ($1)").bind(id)).await?;
        transaction.commit().await
    }

    pub(super) async fn check_marker(&self) -> Result<(), StoreError> {
        self.blobs.read_all(&Key::from(MARKER_FILE)).await.map(drop)
    }

    async fn marker(&self) -> Result<Option<Marker>, StoreError> {
        let damaged = |_| StoreError::Unusable("`store.json` among the files is damaged");
        match self.blobs.read_all(&Key::from(MARKER_FILE)).await {
            Err(error) if error.is_missing_blob() => Ok(None),
            bytes => serde_json::from_slice(&bytes?).map(Some).map_err(damaged),
        }
    }
}
