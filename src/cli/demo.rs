//! `angiomap serve --demo`: a synthetic angiogram goes through the service as any upload would.

use std::sync::Arc;
use std::time::Duration;

use futures_util::stream;

use super::serve::announce;
use super::{Error, terminal};
use crate::jobs::{Input, Jobs, Submission, result_url};
use crate::pipeline::{Kind, phantom};
use crate::progress::Progress;
use crate::store::{JobRecord, Status, StoreError};
use crate::viewer;

/// The idempotency key by which a restart finds the job again.
const KEY: &str = concat!("angiomap-demo-", env!("CARGO_PKG_VERSION"));

pub async fn run(jobs: Arc<Jobs>, origin: String) {
    if let Err(error) = show(&jobs, &origin).await
        && !jobs.draining.is_cancelled()
    {
        terminal::say(&format!("error: the demo failed: {error}"));
    }
}

async fn show(jobs: &Jobs, origin: &str) -> Result<(), Error> {
    let mut job = match jobs.store.job_with_key(KEY).await? {
        Some(job) if matches!(job.status, Status::Failed | Status::Cancelled) => {
            jobs.delete(&job.id).await?;
            submit(jobs).await?
        }
        Some(job) => job,
        None => submit(jobs).await?,
    };
    while !job.status.has_ended() && !jobs.closing.is_cancelled() {
        job = jobs.wait(&job.id, Duration::from_secs(60)).await?.ok_or("its job was deleted")?;
    }
    if job.status != Status::Succeeded {
        return Err(job.report.failure.map_or("its job was stopped".to_owned(), |failure| failure.detail).into());
    }
    job.report.summary.iter().for_each(|line| announce(line));
    announce(&format!("The demo's job: {origin}/v1/jobs/{}", job.id));
    announce(&format!("The demo's map: {origin}{}", result_url(&job.id, "map.svg")));
    announce(&format!("Open the viewer: {origin}{}", viewer::job_link(&job.id)));
    Ok(())
}

async fn submit(jobs: &Jobs) -> Result<JobRecord, Error> {
    announce("Growing a synthetic angiogram for the demo");
    let grow = || phantom::run(phantom::DEMO_SEED, false, &Progress::default());
    let scan = tokio::task::spawn_blocking(grow).await??.files.swap_remove(0);
    let mut upload = jobs.store.start_upload();
    upload.add_file(&scan.name, stream::iter([Ok::<_, StoreError>(scan.bytes.into())])).await?;
    let inputs = [("input".to_owned(), Input::Upload(Box::new(upload)))].into();
    let kind = Kind::new("map", &serde_json::json!({"view": "side"}))?;
    Ok(jobs.submit(Submission { kind, inputs, send_to: Vec::new(), idempotency_key: Some(KEY.to_owned()) }).await?)
}
