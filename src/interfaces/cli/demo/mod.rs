//! `angiomap serve --demo`: synthetic scans go through the service as any upload would.

mod jobs;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use futures_util::stream;

use self::jobs::{DEMOS, Demo};
use super::service::print_stdout;
use super::{Error, terminal};
use crate::interfaces::viewer;
use crate::service::access::Caller;
use crate::service::jobs::{Input, Jobs, Submission, result_url};
use crate::service::store::{JobRecord, Status, StoreError};

/// One job after another, so that the first has the machine to itself.
pub async fn run(jobs: Arc<Jobs>, origin: String) {
    for demo in DEMOS {
        let shown = show(demo, &jobs, &origin).await;
        if jobs.draining.is_cancelled() {
            return;
        }
        if let Err(error) = shown {
            terminal::print_stderr(&format!("error: the demo's {} failed: {error}", demo.name));
        }
    }
}

async fn show(demo: &Demo, jobs: &Jobs, origin: &str) -> Result<(), Error> {
    let mut job = match jobs.store.job_with_key(&key(demo)).await? {
        Some(job) if matches!(job.status, Status::Failed | Status::Cancelled) => {
            jobs.store.remove_job(&job.id).await?;
            submit(demo, jobs).await?
        }
        Some(job) => job,
        None => submit(demo, jobs).await?,
    };
    while !job.status.has_ended() && !jobs.closing.is_cancelled() {
        job = jobs.wait(&job.id, Duration::from_secs(60)).await?.ok_or("its job was deleted")?;
    }
    if job.status != Status::Succeeded {
        return Err(job.report.failure.map_or("its job was stopped".to_owned(), |failure| failure.detail).into());
    }
    job.report.summary.iter().for_each(|line| print_stdout(line));
    print_stdout(&format!("The demo's job: {origin}/v1/jobs/{}", job.id));
    print_stdout(&format!("The demo's {}: {origin}{}", demo.name, result_url(&job.id, demo.picture)));
    print_stdout(&format!("Open the viewer: {origin}{}", viewer::job_link(&job.id)));
    Ok(())
}

async fn submit(demo: &Demo, jobs: &Jobs) -> Result<JobRecord, Error> {
    print_stdout(&format!("Making synthetic scans for the demo's {}", demo.name));
    let (kind, files) = tokio::task::spawn_blocking(demo.prepare).await??;
    let (mut inputs, caller) = (BTreeMap::new(), Caller::anyone());
    for (input, file) in files {
        let mut upload = jobs.store.start_upload(&caller.name);
        upload.add_file(&file.name, stream::iter([Ok::<_, StoreError>(file.bytes.into())])).await?;
        inputs.insert(input.to_owned(), Input::Upload(Box::new(upload)));
    }
    Ok(jobs.submit(&caller, Submission { idempotency_key: Some(key(demo)), ..Submission::new(kind, inputs) }).await?)
}

/// The idempotency key by which a restart finds the job again.
fn key(demo: &Demo) -> String {
    format!("angiomap-demo-{}-{}", demo.name, env!("CARGO_PKG_VERSION"))
}
