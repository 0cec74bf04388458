//! Inputs that a job fetches for itself from a DICOMweb server.

use std::collections::HashSet;
use std::time::Duration;

use tokio::time::sleep;

use super::{Jobs, select_series};
use crate::formats::is_uid;
use crate::pipeline::Failure;
use crate::service::config::{DicomWeb, Remote};
use crate::service::remote::{RemoteError, qido, wado};
use crate::service::store::{JobRecord, Pull, Run, Upload};
use crate::util::progress::Cancelled;

/// A pull occupies a worker, so it has far fewer retries than a delivery.
const MAX_ATTEMPTS: u32 = 4;
const MAX_DELAY: Duration = Duration::from_secs(10);

impl Jobs {
    /// Validates a pull, and returns its DICOMweb server.
    pub(super) fn source(&self, pull: &Pull) -> Result<&DicomWeb, Failure> {
        let Remote::DicomWeb(remote) = self.remote(&pull.remote)? else {
            let detail = format!("remote `{}` only takes C-STORE; pull from one that speaks DICOMweb", pull.remote);
            return Err(Failure::refused("cannot_pull", detail));
        };
        if !is_uid(&pull.study) || !pull.series.as_deref().is_none_or(is_uid) {
            return Err(Failure::refused("invalid_uid", "`study` and `series` are UIDs, such as 1.2.840.99.7"));
        }
        Ok(remote)
    }

    /// The job with a dataset for each input. What an earlier attempt has pulled is not pulled again.
    pub(super) async fn pull_inputs(&self, run: &Run, mut job: JobRecord) -> Result<JobRecord, Failure> {
        for (name, pull) in job.pulls.clone() {
            if job.inputs.contains_key(&name) {
                continue;
            }
            self.store.record_progress(run, "pulling", 0.0).await.ok();
            // The option is about the main input alone.
            let option = job.options["series"].as_str().filter(|_| name == "input");
            let upload = tokio::select! {
                upload = self.pull(run, &pull, option, &job.owner) => upload?,
                () = self.stopped(run) => return Err(Cancelled.into()),
            };
            job.inputs.insert(name, upload.record().id.clone());
            if !self.retry_storage(run, || self.store.attach_input(&job, &upload)).await? {
                return Err(Cancelled.into());
            }
        }
        Ok(job)
    }

    async fn pull(&self, run: &Run, pull: &Pull, option: Option<&str>, owner: &str) -> Result<Upload, Failure> {
        let remote = self.source(pull)?;
        let rules = &self.settings.config.rules;
        let listed = self.retry_remote(run, pull, || qido::series(remote, &pull.study)).await?;
        let series = match pull.series.as_deref().or(option) {
            Some(name) => select_series::by_name(&listed, name)?,
            None => select_series::only(
                &listed,
                &self.retry_remote(run, pull, || select_series::by_rules(remote, &pull.study, &listed, rules)).await?,
            )?,
        };
        self.retry_remote(run, pull, || self.download(remote, &pull.study, &series, owner)).await
    }

    async fn download(&self, remote: &DicomWeb, study: &str, series: &str, owner: &str) -> Result<Upload, RemoteError> {
        let (mut parts, mut upload) = (wado::retrieve(remote, study, series).await?, self.store.start_upload(owner));
        while let Some(part) = parts.next_part().await? {
            let name = format!("{series}/{}.dcm", upload.record().files.len() + 1);
            upload.add_file(&name, part.chunks()).await?;
        }
        upload.sync().await?;
        let files = upload.record().files.iter().filter(|file| file.size > 0);
        let received = files.map(|file| &file.sha256).collect::<HashSet<_>>().len() as u64;
        // Counted afterwards, so that a series which is still reaching the server shows up as incomplete too.
        let listed = qido::frames(remote, study, series).await?.len() as u64;
        let declared = qido::series(remote, study).await?.into_iter().find(|found| found.uid == series);
        match listed.max(declared.and_then(|found| found.instances).unwrap_or(0)) {
            0 => Err(RemoteError::Transient("the server counts no instances, so the series may not be whole".into())),
            held if received < held => {
                Err(RemoteError::Transient(format!("only {received} of the series' {held} instances came")))
            }
            _ => Ok(upload),
        }
    }

    /// Retries a call to a remote after a transient error.
    async fn retry_remote<T, Call>(&self, run: &Run, pull: &Pull, call: impl Fn() -> Call) -> Result<T, Failure>
    where
        Call: Future<Output = Result<T, RemoteError>>,
    {
        let mut attempts = 0;
        loop {
            let error = match call().await {
                Ok(answer) => return Ok(answer),
                Err(error) => error,
            };
            // An outage of our own storage is not the remote's fault.
            if self.store.check().await.is_err() {
                self.retry_storage(run, || self.store.check()).await?;
                continue;
            }
            attempts += 1;
            tracing::warn!(remote = pull.remote, attempts, %error, "a pull attempt failed");
            match (&error, self.settings.config.retries.delay_after(attempts)) {
                (RemoteError::Transient(_), Some(delay)) if attempts < MAX_ATTEMPTS => {
                    sleep(delay.min(MAX_DELAY)).await
                }
                _ => {
                    return Err(Failure::refused(
                        "pull_failed",
                        format!("pulling from `{}` failed: {error}", pull.remote),
                    ));
                }
            }
        }
    }
}
