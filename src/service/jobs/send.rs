//! Sends a job's DICOM results to remotes, and its completion event to webhooks.

use std::collections::{BTreeMap, BTreeSet};

use bytes::Bytes;
use serde_json::json;

use super::{Jobs, Settings, job_url, result_url};
use crate::pipeline::Failure;
use crate::service::config::{Remote, Webhook};
use crate::service::remote::RemoteError::{self, Permanent, Transient};
use crate::service::remote::{cstore, stow, webhook};
use crate::service::store::{DeliveryRecord, JobRecord, Recipient, StoreError, timestamp};
use crate::util::digest::sha256;

pub const NO_DICOM_RESULTS: &str = "the job has no DICOM results; they are made only from DICOM input";

impl Jobs {
    /// Sends the results of a job that has succeeded, whatever became of earlier attempts.
    pub async fn send(&self, job: &str, remote: &str) -> Result<Option<JobRecord>, StoreError> {
        self.store.add_delivery(job, Recipient::Remote(remote.to_owned())).await?;
        self.store.job(job).await
    }

    /// For a new job: these remotes, and every webhook.
    pub(super) fn recipients(&self, send_to: &BTreeSet<&str>) -> Result<Vec<Recipient>, Failure> {
        let remotes = send_to.iter().map(|&name| self.remote(name).map(|_| Recipient::Remote(name.to_owned())));
        remotes.chain(self.settings.config.webhooks.iter().map(|hook| Ok(Recipient::Webhook(digest(hook))))).collect()
    }

    pub fn remote(&self, name: &str) -> Result<&Remote, Failure> {
        self.settings.config.remotes.get(name).ok_or_else(|| {
            let detail = format!("the configuration has no remote `{name}`; GET /v1/remotes lists those it has");
            Failure::refused("unknown_remote", detail)
        })
    }

    /// One attempt.
    pub(super) async fn transmit(&self, delivery: &DeliveryRecord) -> Result<(), RemoteError> {
        let job = self.store.job(&delivery.job).await?.ok_or_else(|| Permanent("the job was deleted".into()))?;
        let unlisted = || Permanent("the recipient is no longer in the configuration".into());
        let config = &self.settings.config;
        match &delivery.recipient {
            Recipient::Remote(name) => match config.remotes.get(name).ok_or_else(unlisted)? {
                Remote::DicomWeb(remote) => stow::store(remote, &self.dicom_results(&job).await?).await,
                Remote::Dimse(remote) => {
                    let Settings { ae_title, certificate, .. } = &self.settings;
                    cstore::store(remote, ae_title, certificate.as_ref(), &self.dicom_results(&job).await?).await
                }
            },
            Recipient::Webhook(wanted) => {
                let hook = config.webhooks.iter().find(|hook| digest(hook) == *wanted).ok_or_else(unlisted)?;
                webhook::post(hook, &delivery.id, event(&job)).await
            }
        }
    }

    async fn dicom_results(&self, job: &JobRecord) -> Result<Vec<Bytes>, RemoteError> {
        let mut files = Vec::new();
        for result in job.report.dicom_results() {
            files.extend(self.store.result_bytes(job, &result.name).await?.map(Bytes::from));
        }
        if files.is_empty() {
            return Err(Permanent(NO_DICOM_RESULTS.into()));
        }
        Ok(files)
    }
}

fn digest(webhook: &Webhook) -> String {
    sha256(webhook.url.as_str())
}

/// Warnings, summaries and an error's detail may quote the input, and so stay out.
fn event(job: &JobRecord) -> String {
    let names = job.report.results.iter().map(|file| &file.name);
    let results: BTreeMap<_, _> = names.map(|name| (name, result_url(&job.id, name))).collect();
    let error = job.report.failure.as_ref().map(|failure| json!({ "code": failure.code }));
    let data = json!({
        "id": job.id, "kind": job.kind, "status": job.status, "error": error,
        "url": job_url(&job.id), "results": results,
    });
    let name = format!("job.{}", job.status.name());
    json!({ "type": name, "timestamp": job.finished_at.map(timestamp), "data": data }).to_string()
}

impl From<StoreError> for RemoteError {
    fn from(error: StoreError) -> Self {
        tracing::error!(%error, "the store failed during a call to a remote");
        Transient("the service cannot use its own storage; its log says why".into())
    }
}
