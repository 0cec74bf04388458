//! The other back end. With TEST_POSTGRES and TEST_BUCKET set, each server gets a database and a prefix of its own.
//!
//! The first is a URL without a database's name, for `psql`. The second is a bucket that anyone may list, on the
//! loopback server that AWS_ENDPOINT_URL names.

use std::env::var;
use std::path::PathBuf;
use std::process::Command;

use reqwest::blocking::Client;

pub struct SharedStore {
    postgres: String,
    bucket: String,
    endpoint: String,
    name: String,
}

impl SharedStore {
    pub fn create() -> Option<Self> {
        let (postgres, name) = (var("TEST_POSTGRES").ok()?, format!("test_{}", uuid::Uuid::now_v7().simple()));
        let (bucket, endpoint) = (var("TEST_BUCKET").unwrap(), var("AWS_ENDPOINT_URL").unwrap());
        assert!(endpoint.starts_with("http://127.0.0.1:"));
        let create = [&format!("{postgres}/postgres"), "--quiet", "--command", &format!("CREATE DATABASE {name}")];
        assert!(Command::new("psql").args(create).status().unwrap().success());
        Some(Self { postgres, bucket, endpoint, name })
    }

    pub fn settings(&self) -> [(&'static str, String); 2] {
        [
            ("ANGIOMAP_DATABASE_URL", format!("{}/{}", self.postgres, self.name)),
            ("ANGIOMAP_S3_URL", format!("s3://{}/{}", self.bucket, self.name)),
        ]
    }

    pub fn keys(&self, client: &Client) -> Vec<PathBuf> {
        let url = format!("{}/{}?list-type=2&prefix={}/", self.endpoint, self.bucket, self.name);
        let listing = client.get(url).send().unwrap().error_for_status().unwrap().text().unwrap();
        listing.split("<Key>").skip(1).map(|rest| rest.split('<').next().unwrap().into()).collect()
    }
}
