//! Correcting a map job, which makes a new one.

use axum::Extension;
use axum::extract::{Path, Request, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde::Deserialize;
use serde_json::Value;

use super::job_view::Job;
use super::submit::{accept, idempotency_key};
use super::{Problem, Service, body};
use crate::formats::trees::edits_json::EditJson;
use crate::service::access::Caller;
use crate::service::jobs::Submission;
use crate::service::store::Status;

#[derive(Deserialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `edits`")]
struct EditRequest {
    /// Applied in order, after those that the job already has.
    // Each is parsed alone, so that an error can give its number.
    #[schema(value_type = Vec<EditJson>, min_items = 1, max_items = 500)]
    edits: Vec<Value>,
}

/// Edit a map
///
/// Starts a new job with this one's inputs, options and urgency, and leaves this one as it is. The new job's results
/// are sent to no remote. If an edit does not fit the scan, the new job fails with the code `edit_refused`.
#[utoipa::path(
    post, path = "/v1/jobs/{id}/edits", tag = "jobs", request_body = EditRequest,
    params(("id" = String, Path), (
        "Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
        description = "A request that repeats this key and its content gets the first request's job."
    )),
    responses(
        (status = 202, description = "The new job.", body = Job, headers(("Location" = String, description = "Its URL."))),
        (status = 400, description = "The body or a header cannot be read."),
        (status = 404, description = "There is no such job."),
        (status = 409, description = "The job is no map job or has not succeeded, or its scan has been deleted."),
        (status = 413, description = "The body is too large."),
        (status = 415, description = "The body is not declared as JSON."),
        (status = 422, description = "The edits are none, too many or invalid, or the key came with other content.")
    )
)]
pub async fn edit_job(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
    request: Request,
) -> Result<impl IntoResponse, Problem> {
    let idempotency_key = idempotency_key(request.headers())?;
    if body::media_type(request.headers()) != "application/json" {
        return Err(Problem::unsupported_media_type("application/json"));
    }
    let edits = parse(&body::json_bytes(request, jobs.settings.config.limits).await?)?;
    let parent = jobs.store.job(&id).await?.ok_or_else(Problem::job_not_found)?;
    if parent.kind != "map" {
        let detail = format!("this is a `{}` job; only a `map` job can be edited", parent.kind);
        return Err(Problem::new(StatusCode::CONFLICT, "not_a_map", detail));
    }
    if parent.status != Status::Succeeded {
        let detail =
            format!("the job's status is `{}`; only one that has succeeded can be edited", parent.status.name());
        return Err(Problem::new(StatusCode::CONFLICT, "job_not_succeeded", detail));
    }
    accept(jobs, caller, Submission { idempotency_key, ..Submission::edit(parent, &edits)? }).await
}

fn parse(text: &[u8]) -> Result<Vec<EditJson>, Problem> {
    const CODE: &str = "invalid_edits";
    let EditRequest { edits } = body::parse(text, "the body", (CODE, "edits"))?;
    if edits.is_empty() {
        return Err(Problem::unprocessable(CODE, "the list `edits` is empty; give one edit or more"));
    }
    let parse = |(edit, number): (&Value, usize)| {
        EditJson::deserialize(edit).map_err(|error| Problem::unprocessable(CODE, format!("edit {number}: {error}")))
    };
    edits.iter().zip(1..).map(parse).collect()
}
