//! Starting a job, from uploaded files or from datasets.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::datasets::FileContent;
use super::form::{self, Form};
use super::job_view::{Job, job_url};
use super::{Problem, Service, body, to_the_end};
use crate::jobs::{Input, Submission};
use crate::pipeline::Kind;
use crate::pipeline::map::MapOptions;
use crate::store::Store;

/// A `map` job together with its files.
#[derive(utoipa::ToSchema)]
struct JobForm {
    /// A scan, a mask or a tree: one file, a zip, or many files whose names may include folders.
    #[schema(rename = "file", min_items = 1)]
    _file: Vec<FileContent>,
    /// The vessels, if they are already segmented.
    #[schema(rename = "mask", nullable = false)]
    _mask: Option<FileContent>,
    #[schema(rename = "options", nullable = false)]
    _options: Option<MapOptions>,
}

/// A job of any kind, on datasets that are already uploaded.
#[derive(utoipa::ToSchema)]
#[schema(example = json!({"kind": "map", "inputs": {"input": "DATASET_ID"}, "options": {}}))]
struct JobRequest {
    #[serde(flatten)]
    _kind: Kind,
    /// A dataset's id for each of the kind's inputs.
    #[schema(rename = "inputs")]
    _inputs: BTreeMap<String, String>,
}

/// A [`JobRequest`] whose kind and options are still unread, so that each fault gets its own answer.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `kind`, `inputs` and `options`")]
struct UncheckedRequest {
    kind: String,
    #[serde(default)]
    inputs: BTreeMap<String, String>,
    #[serde(default)]
    options: Value,
}

type Work = (Kind, BTreeMap<String, Input>);

/// Start a job
///
/// When the answer comes, the job and its files are on disk, and the job will end even if the service is killed.
#[utoipa::path(
    post, path = "/v1/jobs", tag = "jobs",
    params((
        "Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
        description = "A request that repeats this key and its content gets the first request's job."
    )),
    request_body(content(
        (JobForm = "multipart/form-data", encoding(("options" = (content_type = "application/json")))),
        (JobRequest = "application/json")
    )),
    responses(
        (status = 202, description = "The job.", body = Job, headers(("Location" = String, description = "Its URL."))),
        (status = 400, description = "The body or a header cannot be read."),
        (status = 413, description = "The body is too large."),
        (status = 415, description = "The body is neither a multipart form nor JSON."),
        (status = 422, description = "The kind, inputs or options cannot be used, or the key came with other content.")
    )
)]
pub async fn create_job(State(jobs): Service, request: Request) -> Result<impl IntoResponse, Problem> {
    let idempotency_key = idempotency_key(request.headers())?;
    let (kind, inputs) = match body::media_type(request.headers()).as_str() {
        "multipart/form-data" => {
            let mut form = form::open(request)?;
            match read_form(&mut form, &jobs.store).await {
                Ok(work) => work,
                Err(problem) => return Err(form.refuse(problem).await),
            }
        }
        "application/json" => read_json(request).await?,
        _ => return Err(Problem::unsupported_media_type("multipart/form-data with `file` parts, or application/json")),
    };
    let job =
        to_the_end(async move { jobs.submit(Submission { kind, inputs, send_to: Vec::new(), idempotency_key }).await })
            .await?;
    Ok((StatusCode::ACCEPTED, [(header::LOCATION, job_url(&job.id))], Json(Job::from(job))))
}

async fn read_form(form: &mut Form, store: &Store) -> Result<Work, Problem> {
    let (mut input, mut mask, mut kind) = (store.start_upload(), store.start_upload(), None);
    while let Some(part) = form.next_part().await? {
        match part.name() {
            "file" => part.save(&mut input).await?,
            "mask" => part.save(&mut mask).await?,
            "options" if kind.is_none() => {
                let text = part.json_bytes().await?;
                let options = if text.trim_ascii().is_empty() { Value::Null } else { parse(&text, "`options`")? };
                kind = Some(Kind::new("map", &options)?);
            }
            _ => return Err(part.unexpected("`file` parts, `mask` and one `options`")),
        }
    }
    if input.record().files.is_empty() {
        return Err(form::missing_file());
    }
    let uploads =
        [("input", input), ("mask", mask)].into_iter().filter(|(_, upload)| !upload.record().files.is_empty());
    let inputs = uploads.map(|(name, upload)| (name.to_owned(), Input::Upload(Box::new(upload)))).collect();
    Ok((kind.map_or_else(|| Kind::new("map", &Value::Null), Ok)?, inputs))
}

async fn read_json(request: Request) -> Result<Work, Problem> {
    let request: UncheckedRequest = parse(&body::json_bytes(request).await?, "the body")?;
    let inputs = request.inputs.into_iter().map(|(name, id)| (name, Input::Dataset(id))).collect();
    Ok((Kind::new(&request.kind, &request.options)?, inputs))
}

fn parse<T: DeserializeOwned>(text: &[u8], what: &str) -> Result<T, Problem> {
    serde_json::from_slice(text).map_err(|error| {
        if error.is_data() {
            Problem::unprocessable("invalid_job", format!("{what} does not describe a job: {error}"))
        } else {
            Problem::bad_request("invalid_json", format!("{what} is not JSON: {error}"))
        }
    })
}

fn idempotency_key(headers: &HeaderMap) -> Result<Option<String>, Problem> {
    let Some(key) = headers.get("idempotency-key") else { return Ok(None) };
    match key.to_str() {
        Ok(key) if (1..=255).contains(&key.len()) => Ok(Some(key.to_owned())),
        _ => Err(Problem::bad_request("invalid_idempotency_key", "Idempotency-Key takes 1 to 255 ASCII characters")),
    }
}
