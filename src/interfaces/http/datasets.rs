//! Datasets: inputs that are uploaded once and used by many jobs.

use axum::extract::{Path, Query, Request, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use serde::Serialize;
use utoipa::{IntoParams, ToSchema};

use super::form::{self, Form};
use super::paging::Paging;
use super::{Problem, Service, body, run_to_completion};
use crate::formats::SeriesIds;
use crate::service::access::Caller;
use crate::service::jobs::Jobs;
use crate::service::store::{DatasetRecord, DatasetRemoval, DicomFilter, Received, Upload, timestamp};

/// The bytes of a file.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
pub struct FileContent(());

#[derive(ToSchema)]
struct DatasetForm {
    /// One file, a zip, or many files whose names may include folders.
    #[schema(rename = "file", min_items = 1)]
    _file: Vec<FileContent>,
}

#[derive(Serialize, ToSchema)]
pub struct Dataset {
    #[schema(format = "uuid")]
    id: String,
    /// As a job's.
    #[schema(required)]
    owner: Option<String>,
    /// The name of its only file, or of the first. Empty if the service hides identities.
    name: String,
    file_count: usize,
    /// Of all its files, in bytes.
    size: u64,
    #[schema(format = DateTime)]
    created_at: String,
    /// Set if a PACS sent it.
    #[schema(required)]
    received: Option<ReceivedSeries>,
}

#[derive(Serialize, ToSchema)]
struct ReceivedSeries {
    #[serde(flatten)]
    ids: SeriesIds,
    modality: String,
    /// Empty if the service hides identities.
    description: String,
    /// The frames that could be slices of a volume.
    slices: u64,
}

impl From<Received> for ReceivedSeries {
    fn from(series: Received) -> Self {
        let slices = series.slice_count();
        Self { ids: series.ids, modality: series.modality, description: series.description, slices }
    }
}

#[derive(Serialize, ToSchema)]
pub struct DatasetPage {
    items: Vec<Dataset>,
    /// The URL of the next page, or null on the last.
    #[schema(required)]
    next: Option<String>,
}

impl Dataset {
    fn new(dataset: DatasetRecord, jobs: &Jobs) -> Self {
        let shown = |text: String| if jobs.settings.hide_identity { String::new() } else { text };
        let received = dataset.received.map(ReceivedSeries::from);
        Self {
            id: dataset.id,
            owner: Some(dataset.owner).filter(|owner| !owner.is_empty()),
            name: shown(dataset.files.first().map(|file| file.name.clone()).unwrap_or_default()),
            file_count: dataset.files.len(),
            size: dataset.files.iter().map(|file| file.size).sum(),
            created_at: timestamp(dataset.created_at),
            received: received.map(|series| ReceivedSeries { description: shown(series.description), ..series }),
        }
    }
}

/// Upload a dataset
///
/// It stays until it is deleted. Its content is first read by a job.
#[utoipa::path(
    post, path = "/v1/datasets", tag = "datasets",
    request_body(content = DatasetForm, content_type = "multipart/form-data"),
    responses(
        (status = 201, description = "The dataset.", body = Dataset,
         headers(("Location" = String, description = "Its URL."))),
        (status = 400, description = "The form cannot be read."),
        (status = 413, description = "The body is too large."),
        (status = 415, description = "The body is not a multipart form."),
        (status = 422, description = "The form has no file, or an unknown part.")
    )
)]
pub async fn create_dataset(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    request: Request,
) -> Result<impl IntoResponse, Problem> {
    if body::media_type(request.headers()) != "multipart/form-data" {
        return Err(Problem::unsupported_media_type("multipart/form-data with `file` parts"));
    }
    let mut form = form::open(request, jobs.settings.config.limits)?;
    let upload = match read_form(&mut form, jobs.store.start_upload(&caller.name)).await {
        Ok(upload) => upload,
        Err(problem) => return Err(form.refuse(problem).await),
    };
    let dataset =
        run_to_completion(
            async move { jobs.store.add_dataset(upload).await.map(|dataset| Dataset::new(dataset, &jobs)) },
        )
        .await?;
    Ok((StatusCode::CREATED, [(header::LOCATION, format!("/v1/datasets/{}", dataset.id))], Json(dataset)))
}

async fn read_form(form: &mut Form, mut upload: Upload) -> Result<Upload, Problem> {
    while let Some(part) = form.next_part().await? {
        match part.name() {
            "file" => part.save(&mut upload).await?,
            _ => return Err(part.unexpected("only `file` parts")),
        }
    }
    if upload.record().files.is_empty() { Err(form::missing_file()) } else { Ok(upload) }
}

/// List datasets, newest first
///
/// Files that were uploaded with a job are a dataset too, and so is each series that a PACS sent.
#[utoipa::path(
    get, path = "/v1/datasets", tag = "datasets", params(DicomFilter, Paging),
    responses(
        (status = 200, description = "One page of datasets.", body = DatasetPage),
        (status = 400, description = "A parameter is wrong or unknown.")
    )
)]
pub async fn list_datasets(
    State(jobs): Service,
    Extension(caller): Extension<Caller>,
    uri: Uri,
) -> Result<Json<DatasetPage>, Problem> {
    let paging = Paging::read(&uri, &DicomFilter::into_params(|| None))?;
    let Query(filter) = Query::try_from_uri(&uri)?;
    let found = jobs.store.datasets(&caller.scope(), &filter, paging.page_range()).await?;
    let (records, next) = paging.paginate::<_, DatasetRecord>(found, &uri, |dataset| &dataset.id);
    let items = records.into_iter().map(|dataset| Dataset::new(dataset, &jobs)).collect();
    Ok(Json(DatasetPage { items, next }))
}

/// Get a dataset
#[utoipa::path(
    get, path = "/v1/datasets/{id}", tag = "datasets", params(("id" = String, Path)),
    responses(
        (status = 200, description = "The dataset.", body = Dataset),
        (status = 404, description = "There is no such dataset.")
    )
)]
pub async fn get_dataset(State(jobs): Service, Path(id): Path<String>) -> Result<Json<Dataset>, Problem> {
    Ok(Json(Dataset::new(jobs.store.dataset(&id).await?.ok_or_else(Problem::dataset_not_found)?, &jobs)))
}

/// Delete a dataset
///
/// Jobs that have ended keep their results.
#[utoipa::path(
    delete, path = "/v1/datasets/{id}", tag = "datasets", params(("id" = String, Path)),
    responses(
        (status = 204, description = "The dataset is gone."),
        (status = 404, description = "There is no such dataset."),
        (status = 409, description = "A queued or running job needs it.")
    )
)]
pub async fn delete_dataset(State(jobs): Service, Path(id): Path<String>) -> Result<StatusCode, Problem> {
    match run_to_completion(async move { jobs.store.remove_dataset(&id).await }).await? {
        DatasetRemoval::Removed => Ok(StatusCode::NO_CONTENT),
        DatasetRemoval::Unknown => Err(Problem::dataset_not_found()),
        DatasetRemoval::NeededBy { job } => {
            let detail = format!("job {job} needs this dataset; wait for it to end, or cancel it");
            Err(Problem::new(StatusCode::CONFLICT, "dataset_in_use", detail))
        }
    }
}
