//! The configured archives, and sending results to them.

use axum::extract::{Path, Request, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::job_view::Job;
use super::{Problem, Service, body};
use crate::service::access::Caller;
use crate::service::config;
use crate::service::jobs::NO_DICOM_RESULTS;
use crate::service::store::Status;

#[derive(Serialize, ToSchema)]
pub struct RemoteList {
    items: Vec<Remote>,
}

#[derive(Serialize, ToSchema)]
struct Remote {
    #[schema(example = "pacs")]
    name: String,
    protocol: Protocol,
}

/// Both take results. Only `dicomweb` can be pulled from.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Protocol {
    DicomWeb,
    Dimse,
}

/// List the remotes
///
/// The archives in the service's configuration, by name. Their addresses are not shown.
#[utoipa::path(
    get, path = "/v1/remotes", tag = "remotes",
    responses((status = 200, description = "All of them.", body = RemoteList))
)]
pub async fn list_remotes(State(jobs): Service) -> Json<RemoteList> {
    let items = jobs.settings.config.remotes.iter().map(|(name, remote)| Remote {
        name: name.clone(),
        protocol: match remote {
            config::Remote::DicomWeb(_) => Protocol::DicomWeb,
            config::Remote::Dimse(_) => Protocol::Dimse,
        },
    });
    Json(RemoteList { items: items.collect() })
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `remote`")]
struct SendRequest {
    /// A name from `GET /v1/remotes`.
    #[schema(example = "pacs")]
    remote: String,
}

/// Send a job's DICOM results to a remote
///
/// The delivery takes the place of any earlier one to that remote, and the job's `deliveries` show how it goes.
#[utoipa::path(
    post, path = "/v1/jobs/{id}/send", tag = "remotes", params(("id" = String, Path)), request_body = SendRequest,
    responses(
        (status = 202, description = "The job, with the new delivery.", body = Job),
        (status = 400, description = "The body is not JSON."),
        (status = 404, description = "There is no such job."),
        (status = 409, description = "The job has not succeeded, or has no DICOM results."),
        (status = 415, description = "The body is not declared as JSON."),
        (status = 422, description = "The body names no configured remote.")
    )
)]
pub async fn send_results(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
    request: Request,
) -> Result<(StatusCode, Json<Job>), Problem> {
    if body::media_type(request.headers()) != "application/json" {
        return Err(Problem::unsupported_media_type("application/json"));
    }
    let text = body::json_bytes(request, jobs.settings.config.limits).await?;
    let SendRequest { remote } = body::parse(&text, "the body", ("invalid_delivery", "a delivery"))?;
    jobs.remote(&remote)?;
    let job = jobs.store.job(&id).await?.ok_or_else(Problem::job_not_found)?;
    if job.status != Status::Succeeded {
        let detail = format!("the job's status is `{}`; only one that has succeeded has results", job.status.name());
        return Err(Problem::new(StatusCode::CONFLICT, "job_not_succeeded", detail));
    }
    if job.report.dicom_results().next().is_none() {
        return Err(Problem::new(StatusCode::CONFLICT, "no_dicom_results", NO_DICOM_RESULTS));
    }
    let job = jobs.send(&id, &remote).await?.ok_or_else(Problem::job_not_found)?;
    Ok((StatusCode::ACCEPTED, Json(Job::new(job, &jobs, &caller))))
}
