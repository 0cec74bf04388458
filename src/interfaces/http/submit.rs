//! Starting a job, from uploaded files or from datasets.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::datasets::FileContent;
use super::form::{self, Form, Part};
use super::job_view::Job;
use super::{Problem, Service, body, run_to_completion};
use crate::pipeline::Kind;
use crate::pipeline::map::MapOptions;
use crate::service::access::Caller;
use crate::service::jobs::{Input, Jobs, Submission, job_url};
use crate::service::store::Pull;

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
    /// The remotes that get the DICOM results, one in each part.
    #[schema(rename = "send_to", nullable = false)]
    _send_to: Option<Vec<String>>,
    /// Starts before all that are not.
    #[schema(rename = "urgent", nullable = false, default = false)]
    _urgent: Option<bool>,
}

/// A job of any kind, on datasets that are already uploaded or on series that a remote holds.
#[derive(utoipa::ToSchema)]
#[schema(example = json!({"kind": "map", "inputs": {"input": "DATASET_ID"}, "options": {}}))]
struct JobRequest {
    #[serde(flatten)]
    _kind: Kind,
    /// One for each of the kind's inputs.
    #[schema(rename = "inputs")]
    _inputs: BTreeMap<String, JobInput>,
    /// The remotes that get the DICOM results.
    #[schema(rename = "send_to", nullable = false)]
    _send_to: Option<Vec<String>>,
    /// Starts before all that are not.
    #[schema(rename = "urgent", nullable = false, default = false)]
    _urgent: Option<bool>,
}

/// A dataset's id, or a series to pull.
#[derive(Deserialize, utoipa::ToSchema)]
#[serde(untagged, expecting = "an input is a dataset's id, or an object with `remote`, `study` and perhaps `series`")]
enum JobInput {
    Dataset(String),
    Pull(Pull),
}

/// A [`JobRequest`] with its kind and options unparsed, so that each mistake gets its own error code.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `kind`, `inputs` and `options`")]
struct UncheckedRequest {
    kind: String,
    #[serde(default)]
    inputs: BTreeMap<String, JobInput>,
    #[serde(default)]
    options: Value,
    #[serde(default)]
    send_to: Vec<String>,
    #[serde(default)]
    urgent: bool,
}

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
pub async fn create_job(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    request: Request,
) -> Result<impl IntoResponse, Problem> {
    let idempotency_key = idempotency_key(request.headers())?;
    let work = match body::media_type(request.headers()).as_str() {
        "multipart/form-data" => {
            let mut form = form::open(request, jobs.settings.config.limits)?;
            match read_form(&mut form, &jobs, &caller.name).await {
                Ok(work) => work,
                Err(problem) => return Err(form.refuse(problem).await),
            }
        }
        "application/json" => read_json(request, &jobs).await?,
        _ => return Err(Problem::unsupported_media_type("multipart/form-data with `file` parts, or application/json")),
    };
    if work.uses_remotes() && !caller.may_reach_pacs(&jobs.settings.config) {
        return Err(Problem::outside_pacs_group());
    }
    accept(jobs, caller, Submission { idempotency_key, ..work }).await
}

/// Queues a job, and answers with it.
pub async fn accept(jobs: Arc<Jobs>, caller: Caller, submission: Submission) -> Result<impl IntoResponse, Problem> {
    run_to_completion(async move {
        let job = jobs.submit(&caller, submission).await?;
        let location = [(header::LOCATION, job_url(&job.id))];
        Ok::<_, Problem>((StatusCode::ACCEPTED, location, Json(Job::new(job, &jobs, &caller))))
    })
    .await
}

async fn read_form(form: &mut Form, jobs: &Jobs, owner: &str) -> Result<Submission, Problem> {
    let (mut input, mut mask, mut kind) = (jobs.store.start_upload(owner), jobs.store.start_upload(owner), None);
    let (mut send_to, mut urgent) = (Vec::new(), false);
    while let Some(part) = form.next_part().await? {
        match part.name() {
            "file" => part.save(&mut input).await?,
            "mask" => part.save(&mut mask).await?,
            "send_to" => send_to.push(remote_name(part, jobs).await?),
            "urgent" => urgent = parse(&part.json_bytes().await?.to_ascii_lowercase(), "`urgent`")?,
            "options" if kind.is_none() => {
                let text = part.json_bytes().await?;
                let options = if text.trim_ascii().is_empty() { Value::Null } else { parse(&text, "`options`")? };
                kind = Some(Kind::new("map", &options)?);
            }
            _ => return Err(part.unexpected("`file` parts, `mask`, `send_to`, `urgent` and one `options`")),
        }
    }
    if input.record().files.is_empty() {
        return Err(form::missing_file());
    }
    let uploads =
        [("input", input), ("mask", mask)].into_iter().filter(|(_, upload)| !upload.record().files.is_empty());
    let inputs = uploads.map(|(name, upload)| (name.to_owned(), Input::Upload(Box::new(upload)))).collect();
    let kind = kind.map_or_else(|| Kind::new("map", &Value::Null), Ok)?;
    Ok(Submission { send_to, urgent, ..Submission::new(kind, inputs) })
}

/// Checked at once, so that a form cannot pile up text in memory.
async fn remote_name(part: Part<'_>, jobs: &Jobs) -> Result<String, Problem> {
    let name = String::from_utf8_lossy(&part.json_bytes().await?).trim().to_owned();
    jobs.remote(&name)?;
    Ok(name)
}

async fn read_json(request: Request, jobs: &Jobs) -> Result<Submission, Problem> {
    let text = body::json_bytes(request, jobs.settings.config.limits).await?;
    let request: UncheckedRequest = parse(&text, "the body")?;
    let inputs = request.inputs.into_iter().map(|(name, input)| match input {
        JobInput::Dataset(id) => (name, Input::Dataset(id)),
        JobInput::Pull(pull) => (name, Input::Pull(pull)),
    });
    let work = Submission::new(Kind::new(&request.kind, &request.options)?, inputs.collect());
    Ok(Submission { send_to: request.send_to, urgent: request.urgent, ..work })
}

fn parse<T: DeserializeOwned>(text: &[u8], what: &str) -> Result<T, Problem> {
    body::parse(text, what, ("invalid_job", "a job"))
}

pub fn idempotency_key(headers: &HeaderMap) -> Result<Option<String>, Problem> {
    let Some(key) = headers.get("idempotency-key") else { return Ok(None) };
    match key.to_str() {
        Ok(key) if (1..=255).contains(&key.len()) => Ok(Some(key.to_owned())),
        _ => Err(Problem::bad_request("invalid_idempotency_key", "Idempotency-Key takes 1 to 255 ASCII characters")),
    }
}
