//! Following, listing, cancelling and deleting jobs.

use std::time::Duration;

use axum::extract::rejection::QueryRejection;
use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, Uri};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::job_view::Job;
use super::paging::Paging;
use super::{Problem, Service, run_to_completion};
use crate::service::access::Caller;
use crate::service::store::{DicomFilter, JobFilter, JobRecord, Search, Status};

const MAX_WAIT_SECONDS: f64 = 300.0;
const MAX_SEARCH_CHARACTERS: usize = 256;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct WaitQuery {
    /// Holds the reply until the job ends or this many seconds pass. More than 300 counts as 300.
    #[param(minimum = 0)]
    wait: Option<f64>,
}

/// Get a job
#[utoipa::path(
    get, path = "/v1/jobs/{id}", tag = "jobs", params(("id" = String, Path), WaitQuery),
    responses(
        (status = 200, description = "The job as it stands.", body = Job),
        (status = 400, description = "`wait` is not a number of seconds."),
        (status = 404, description = "There is no such job.")
    )
)]
pub async fn get_job(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
    query: Result<Query<WaitQuery>, QueryRejection>,
) -> Result<Json<Job>, Problem> {
    let seconds = query?.wait.unwrap_or(0.0);
    if !(0.0..f64::INFINITY).contains(&seconds) {
        return Err(Problem::bad_request("invalid_query", "`wait` is a number of seconds, 0 or more"));
    }
    let job = jobs.wait(&id, Duration::from_secs_f64(seconds.min(MAX_WAIT_SECONDS))).await?;
    Ok(Json(Job::new(job.ok_or_else(Problem::job_not_found)?, &jobs, &caller)))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Filter {
    /// Only jobs with this status.
    status: Option<Status>,
    /// Only jobs of this kind.
    kind: Option<String>,
    /// Only jobs with this dataset among their inputs.
    dataset: Option<String>,
    /// Only the edits of the job with this id.
    parent: Option<String>,
    /// Words that must all occur in the job's `scan`, in either letter case. One of 8 characters or more may instead be
    /// part of the job's id.
    #[param(max_length = 256)]
    search: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct JobPage {
    items: Vec<Job>,
    /// The URL of the next page, or null on the last.
    #[schema(required)]
    next: Option<String>,
}

/// List jobs, newest first
#[utoipa::path(
    get, path = "/v1/jobs", tag = "jobs", params(Filter, DicomFilter, Paging),
    responses(
        (status = 200, description = "One page of jobs.", body = JobPage),
        (status = 400, description = "A parameter is wrong or unknown.")
    )
)]
pub async fn list_jobs(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    uri: Uri,
) -> Result<Json<JobPage>, Problem> {
    let paging = Paging::read(&uri, &[Filter::into_params(|| None), DicomFilter::into_params(|| None)].concat())?;
    let Query(Filter { status, kind, dataset, parent, search }) = Query::try_from_uri(&uri)?;
    let text = search.as_deref().unwrap_or_default();
    if text.chars().count() > MAX_SEARCH_CHARACTERS {
        return Err(Problem::bad_request(
            "invalid_query",
            format!("`search` takes up to {MAX_SEARCH_CHARACTERS} characters"),
        ));
    }
    let Query(ids) = Query::try_from_uri(&uri)?;
    let filter = JobFilter {
        scope: &caller.scope(),
        status,
        kind: kind.as_deref(),
        dataset: dataset.as_deref(),
        parent: parent.as_deref(),
        search: Search { text, in_identity: !jobs.settings.hide_identity },
        ids: &ids,
    };
    let found = jobs.store.jobs(filter, paging.page_range()).await?;
    let (records, next) = paging.paginate::<_, JobRecord>(found, &uri, |job| &job.id);
    let items = records.into_iter().map(|job| Job::new(job, &jobs, &caller)).collect();
    Ok(Json(JobPage { items, next }))
}

/// Cancel a job
///
/// A queued job never starts, and a running one is stopped. Cancelling twice does no harm.
#[utoipa::path(
    post, path = "/v1/jobs/{id}/cancel", tag = "jobs", params(("id" = String, Path)),
    responses(
        (status = 200, description = "The cancelled job.", body = Job),
        (status = 404, description = "There is no such job."),
        (status = 409, description = "The job has already succeeded or failed.")
    )
)]
pub async fn cancel_job(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
) -> Result<Json<Job>, Problem> {
    let job = jobs.cancel(&id).await?.ok_or_else(Problem::job_not_found)?;
    if job.status != Status::Cancelled {
        let detail = format!("the job has already {}; DELETE removes it", job.status.name());
        return Err(Problem::new(StatusCode::CONFLICT, "job_ended", detail));
    }
    Ok(Json(Job::new(job, &jobs, &caller)))
}

/// Delete a job
///
/// Stops the job, and removes it with its results and any files that were uploaded with a job and that no other uses.
#[utoipa::path(
    delete, path = "/v1/jobs/{id}", tag = "jobs", params(("id" = String, Path)),
    responses((status = 204, description = "The job is gone."), (status = 404, description = "There is no such job."))
)]
pub async fn delete_job(State(jobs): Service, Path(id): Path<String>) -> Result<StatusCode, Problem> {
    let existed = run_to_completion(async move { jobs.store.remove_job(&id).await }).await?;
    if existed { Ok(StatusCode::NO_CONTENT) } else { Err(Problem::job_not_found()) }
}
