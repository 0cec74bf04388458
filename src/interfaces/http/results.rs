//! Downloading a job's files.

use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::{Problem, Service};
use crate::interfaces::etag::is_cached;
use crate::service::store::{JobRecord, Status};

/// An SVG opened by itself is a document of this origin. It may style itself, and can run and load nothing.
pub const CONTENT_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox";

/// Results are patient data: no shared cache may keep them, and a browser must ask whether they still exist.
pub const CACHE_POLICY: &str = "private, no-cache";

/// Download a result
///
/// The job's `results` lists the names. A result never changes.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/results/{name}", tag = "jobs",
    params(
        ("id" = String, Path),
        ("name" = String, Path, example = "map.svg"),
        ("If-None-Match" = Option<String>, Header, nullable = false, description = "The ETag of a copy that you hold.")
    ),
    responses(
        (status = 200, description = "The file, with its own media type.", content(("*/*")),
         headers(("ETag" = String, description = "The file's SHA-256, in quotes."))),
        (status = 304, description = "Your copy is the same."),
        (status = 404, description = "There is no such job, or it has no such result.")
    )
)]
pub async fn get_result(
    State(jobs): Service,
    Path((id, name)): Path<(String, String)>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let job = jobs.store.job(&id).await?.ok_or_else(Problem::job_not_found)?;
    let result = job.report.results.iter().find(|result| result.name == name).ok_or_else(|| not_found(&job))?;
    let tag = format!("\"{}\"", result.sha256);
    let cached = is_cached(&headers, &tag);
    let caching = [(header::ETAG, tag), (header::CACHE_CONTROL, CACHE_POLICY.to_owned())];
    if cached {
        return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
    }
    let chunks = match jobs.store.read_result(&job, result).await {
        Err(_) if jobs.store.job(&id).await?.is_none() => return Err(Problem::job_not_found()),
        chunks => chunks?,
    };
    let description = [
        (header::CONTENT_TYPE, result.media_type.clone()),
        (header::CONTENT_LENGTH, result.size.to_string()),
        (header::CONTENT_DISPOSITION, format!("inline; filename=\"{}\"", result.name)),
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY.to_owned()),
    ];
    Ok((caching, description, Body::from_stream(chunks)).into_response())
}

fn not_found(job: &JobRecord) -> Problem {
    let detail = match job.status {
        Status::Succeeded => {
            let names: Vec<_> = job.report.results.iter().map(|result| result.name.as_str()).collect();
            format!("the job has no result of this name; it has {}", names.join(", "))
        }
        Status::Queued | Status::Running => "the job has no results yet; wait for it with ?wait=SECONDS".to_owned(),
        Status::Failed => "the job failed and has no results; its `error` says why".to_owned(),
        Status::Cancelled => "the job was cancelled and has no results".to_owned(),
    };
    Problem::new(StatusCode::NOT_FOUND, "result_not_found", detail)
}
