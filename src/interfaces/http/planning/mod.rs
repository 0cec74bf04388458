//! Planning queries on a finished map job. They are read-only and deterministic.

mod anatomy;
mod images;
mod route;
mod slices;

use std::sync::Arc;

use axum::extract::{FromRequestParts, Path, Query};
use axum::http::request::Parts;
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use utoipa::IntoParams;
use utoipa::openapi::{RefOr, ResponseBuilder};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::results::{CACHE_POLICY, CONTENT_POLICY};
use super::{Problem, run_to_completion};
use crate::pipeline::plan::MapResults;
use crate::pipeline::{Failure, ResultFile};
use crate::service::access::Caller;
use crate::service::jobs::{Jobs, ServiceError};
use crate::service::store::{JobRecord, Scope, Status};
use crate::space::Volume;

pub fn routes() -> OpenApiRouter<Arc<Jobs>> {
    let mut router = OpenApiRouter::new()
        .routes(routes!(route::get_route))
        .routes(routes!(route::draw_map))
        .routes(routes!(route::draw_plan))
        .routes(routes!(route::render_plan))
        .routes(routes!(anatomy::get_territory))
        .routes(routes!(anatomy::get_feeders))
        .routes(routes!(anatomy::get_working_angle))
        .routes(routes!(slices::describe_slices))
        .routes(routes!(slices::get_slice))
        .routes(routes!(images::get_reformat))
        .routes(routes!(images::get_section));
    let errors = [
        ("400", "`invalid_query`: a parameter is missing, unknown or out of range."),
        ("404", "There is no such job."),
        ("409", "`job_not_succeeded`: the job has no map."),
        ("422", "The question has no answer on this map: `unknown_target`, `unreachable_target` and others."),
    ];
    for operation in router.get_openapi_mut().paths.paths.values_mut().filter_map(|item| item.get.as_mut()) {
        let described =
            |(status, text): (&str, &str)| (status.into(), RefOr::T(ResponseBuilder::new().description(text).build()));
        operation.responses.responses.extend(errors.map(described));
    }
    router
}

/// The job in the path, which has succeeded. Its record is read for every request, so a deleted job answers nothing.
pub struct SucceededJob {
    jobs: Arc<Jobs>,
    scope: Scope,
    pub job: JobRecord,
}

impl FromRequestParts<Arc<Jobs>> for SucceededJob {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, jobs: &Arc<Jobs>) -> Result<Self, Problem> {
        let Path(id) = Path::<String>::from_request_parts(parts, jobs).await.map_err(|_| Problem::job_not_found())?;
        let job = jobs.store.job(&id).await?.ok_or_else(Problem::job_not_found)?;
        let scope = parts.extensions.get().map(Caller::scope).ok_or_else(Problem::internal)?;
        let detail = match job.status {
            Status::Succeeded => return Ok(Self { jobs: jobs.clone(), scope, job }),
            Status::Queued | Status::Running => "the job has no map yet; wait for it with ?wait=SECONDS",
            Status::Failed => "the job failed and has no map; its `error` says why",
            Status::Cancelled => "the job was cancelled and has no map",
        };
        Err(Problem::new(StatusCode::CONFLICT, "job_not_succeeded", detail))
    }
}

impl SucceededJob {
    async fn answer<T: Send + 'static>(
        &self,
        compute: impl FnOnce(&MapResults) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Problem> {
        let answer = async {
            let mapped = self.jobs.mapped(&self.job).await?;
            Ok::<_, ServiceError>(self.jobs.planning.run_query(move || compute(&mapped)).await?)
        };
        let answer = answer.await;
        // The job may have been deleted while it was being read.
        if self.jobs.store.job_owner(&self.job.id).await?.is_none() {
            return Err(Problem::job_not_found());
        }
        Ok(answer?)
    }

    async fn reply(
        &self,
        compute: impl FnOnce(&MapResults) -> Result<ResultFile, Failure> + Send + 'static,
    ) -> Result<Response, Problem> {
        self.answer(compute).await.map(respond)
    }

    /// None if the caller has no such dataset. The load goes on if they hang up, since their next request will want it.
    async fn volume(
        &self,
        dataset: &str,
        series: Option<String>,
        role: &'static str,
    ) -> Result<Option<Arc<Volume>>, Problem> {
        let is_own = self.job.inputs.values().any(|input| input == dataset);
        if !self.jobs.store.dataset_owner(dataset).await?.is_some_and(|owner| is_own || self.scope.covers(&owner)) {
            return Ok(None);
        }
        let (jobs, dataset) = (self.jobs.clone(), dataset.to_owned());
        run_to_completion(async move {
            let volume = jobs.volume(&dataset, series, role).await;
            if jobs.store.dataset_owner(&dataset).await?.is_none() {
                return Ok(None);
            }
            Ok::<_, Problem>(Some(volume?))
        })
        .await
    }
}

fn respond(file: ResultFile) -> Response {
    let headers = [
        (header::CONTENT_TYPE, file.media_type),
        (header::CACHE_CONTROL, CACHE_POLICY),
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
    ];
    let name = [(header::CONTENT_DISPOSITION, format!("inline; filename=\"{}\"", file.name))];
    (headers, name, file.bytes).into_response()
}

/// Reads a query. Unknown parameters are refused: a misspelt limit must not pass for a device that fits.
fn query<T: DeserializeOwned + IntoParams>(uri: &Uri, also_known: &[&str]) -> Result<T, Problem> {
    let parameters = T::into_params(|| None);
    let known: Vec<&str> =
        parameters.iter().map(|known| known.name.as_str()).chain(also_known.iter().copied()).collect();
    let Query(given) = Query::<Vec<(String, String)>>::try_from_uri(uri)?;
    if let Some((name, _)) = given.iter().find(|(name, _)| !known.contains(&name.as_str())) {
        return Err(invalid(format!("there is no parameter `{name}`; this route takes `{}`", known.join("`, `"))));
    }
    Ok(Query::try_from_uri(uri)?.0)
}

fn invalid(detail: impl ToString) -> Problem {
    Problem::bad_request("invalid_query", detail)
}
