//! The flags that say where the store is.

use std::path::PathBuf;

use crate::interfaces::cli::Error;
use crate::service::store::{Location, StoreError};

#[derive(clap::Args)]
pub struct Storage {
    /// A TOML file of settings, keys, limits, remotes, rules and webhooks
    #[arg(long, env = "ANGIOMAP_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
    /// The folder for scratch files, and for records and files unless the URLs below are given; made if it is missing
    #[arg(long, env = "ANGIOMAP_DATA_DIR", value_name = "DIR", default_value = "angiomap-data")]
    data_dir: PathBuf,
    /// Keep the records and the queue in PostgreSQL: postgres://USER:PASSWORD@HOST/DATABASE
    #[arg(long, env = "ANGIOMAP_DATABASE_URL", value_name = "URL", hide_env_values = true)]
    database_url: Option<String>,
    /// Keep uploads and results in S3, reached with the AWS_* variables: s3://BUCKET[/PREFIX]
    #[arg(long, env = "ANGIOMAP_S3_URL", value_name = "URL")]
    s3_url: Option<String>,
}

impl Storage {
    pub fn location(&self) -> Location {
        let given = |url: &Option<String>| url.clone().filter(|url| !url.is_empty());
        Location { folder: self.data_dir.clone(), database_url: given(&self.database_url), s3_url: given(&self.s3_url) }
    }

    /// A database's URL may hold its password, and is left out.
    pub fn describe(&self) -> String {
        let Location { folder, database_url, s3_url } = self.location();
        let places = [database_url.map(|_| "PostgreSQL".to_owned()), s3_url];
        let mut places = places.map(|place| place.unwrap_or(folder.display().to_string())).to_vec();
        places.dedup();
        places.join(" and ")
    }

    pub fn explain(&self, error: StoreError) -> Error {
        let advice = if matches!(error, StoreError::Disk(_)) { "; choose another folder with --data-dir" } else { "" };
        format!("cannot keep data in {}: {error}{advice}", self.describe()).into()
    }
}
