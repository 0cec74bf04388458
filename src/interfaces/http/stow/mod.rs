//! STOW-RS: a PACS posts DICOM instances (PS3.18 section 10.5).

mod receipt;

use std::collections::VecDeque;
use std::sync::Arc;

use axum::extract::{Path, Request, State};
use axum::http::header;
use axum::response::Response;
use futures_util::TryStreamExt;
use tokio::task::JoinHandle;
use tracing::Instrument;

use super::datasets::FileContent;
use super::form::{self, Form, Part};
use super::{Problem, Service, body};
use crate::formats::InstanceInfo;
use crate::service::jobs::{Jobs, StoreFailure};
use crate::service::multipart;
use crate::service::store::{IncomingInstance, Store};
pub use receipt::MEDIA_TYPES;

/// Syncing a series' instances one at a time would take longer than mapping it.
const MAX_CONCURRENT_STORES: usize = 8;

type InstanceResult = Result<InstanceInfo, StoreFailure>;

/// Store DICOM instances (STOW-RS)
///
/// The body is `multipart/related; type="application/dicom"`, with one file in each part. An instance that is listed
/// as stored is on disk. A series that has been quiet for a while starts a job if it matches a rule.
#[utoipa::path(
    post, path = "/dicom-web/studies", tag = "dicom",
    request_body(content = FileContent, content_type = "multipart/related"),
    responses(receipt::Responses)
)]
pub async fn store_instances(State(jobs): Service, request: Request) -> Result<Response, Problem> {
    store(jobs, None, request).await
}

/// Store DICOM instances of one study (STOW-RS)
///
/// As without the study's UID, except that an instance of another study is refused.
#[utoipa::path(
    post, path = "/dicom-web/studies/{uid}", tag = "dicom",
    params(("uid" = String, Path, description = "The Study Instance UID.")),
    request_body(content = FileContent, content_type = "multipart/related"),
    responses(receipt::Responses)
)]
pub async fn store_study(State(jobs): Service, Path(uid): Path<String>, request: Request) -> Result<Response, Problem> {
    store(jobs, Some(uid), request).await
}

async fn store(jobs: Arc<Jobs>, study: Option<String>, request: Request) -> Result<Response, Problem> {
    let part_type = multipart::parameter(body::content_type(request.headers()), "type");
    if body::media_type(request.headers()) != "multipart/related"
        || part_type.is_some_and(|given| !given.eq_ignore_ascii_case("application/dicom"))
    {
        return Err(Problem::unsupported_media_type("multipart/related; type=\"application/dicom\""));
    }
    let format = receipt::Format::accepted(request.headers().get(header::ACCEPT));
    let mut form = form::open(request, jobs.settings.config.limits)?;
    let (mut syncing, mut results) = (VecDeque::new(), Vec::new());
    let ending = loop {
        match next_instance(&mut form, &jobs.store).await {
            Ok(Some(instance)) => {
                let (jobs, study) = (jobs.clone(), study.clone());
                syncing.push_back(tokio::spawn(
                    async move { jobs.receive(instance?, study.as_deref()).await }.in_current_span(),
                ));
                await_until(MAX_CONCURRENT_STORES, &mut syncing, &mut results).await?;
            }
            ending => break ending.map(drop),
        }
    };
    await_until(0, &mut syncing, &mut results).await?;
    match ending {
        Err(problem) if !results.iter().any(Result::is_ok) => return Err(problem),
        Err(_) => {
            results.push(Err(StoreFailure::new(StoreFailure::CANNOT_UNDERSTAND, "the rest of the body cannot be read")))
        }
        Ok(()) if results.is_empty() => {
            return Err(Problem::bad_request("invalid_multipart", "the body has no part; send one for each instance"));
        }
        Ok(()) => {}
    }
    Ok(receipt::answer(&results, format))
}

async fn next_instance(
    form: &mut Form,
    store: &Store,
) -> Result<Option<Result<IncomingInstance, StoreFailure>>, Problem> {
    match form.next_part().await? {
        Some(part) => spool(part, store).await.map(Some),
        None => Ok(None),
    }
}

/// Reads the part to its end even after a storage error, so that the sender gets a status for each instance.
async fn spool(part: Part<'_>, store: &Store) -> Result<Result<IncomingInstance, StoreFailure>, Problem> {
    let (mut chunks, mut instance) = (part.chunks(), store.start_instance().await);
    while let Some(chunk) = chunks.try_next().await? {
        if let Ok(open) = &mut instance
            && let Err(error) = open.write(&chunk).await
        {
            instance = Err(error);
        }
    }
    Ok(instance.map_err(StoreFailure::from))
}

async fn await_until(
    left: usize,
    syncing: &mut VecDeque<JoinHandle<InstanceResult>>,
    results: &mut Vec<InstanceResult>,
) -> Result<(), Problem> {
    for task in syncing.drain(..syncing.len().saturating_sub(left)) {
        results.push(task.await.map_err(|_| Problem::internal())?);
    }
    Ok(())
}
