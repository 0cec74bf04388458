//! A route: its figures, its drawing on the map, and its printed plan.

use axum::extract::Query;
use axum::http::Uri;
use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa::openapi::Required;
use utoipa::openapi::path::{Parameter, ParameterIn};

use super::{SucceededJob, invalid, query};
use crate::formats::reports::plan_json::RouteJson;
use crate::interfaces::http::Problem;
use crate::interfaces::http::datasets::FileContent;
use crate::pipeline::map::Colouring;
use crate::pipeline::plan::RouteRequest;

/// Plan a route
///
/// The way through the tree to a target, with its figures, its junctions and its profiles. Given any limit of a
/// device, it also says whether the device gets there, or where it stops and why.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/route", tag = "planning", params(("id" = String, Path), RouteRequest),
    responses((status = 200, description = "The route.", body = RouteJson))
)]
pub async fn get_route(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let request = route_request(&uri, &[])?;
    job.reply(move |mapped| Ok(mapped.plan(&request)?.json())).await
}

/// Get a route's plan as SVG
///
/// One A4 page to print: the map with the route, its figures, junctions and profiles, and the findings on the way.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/plan.svg", tag = "planning", params(("id" = String, Path), RouteRequest, Printing),
    responses((status = 200, description = "The plan.", body = FileContent, content_type = "image/svg+xml"))
)]
pub async fn draw_plan(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let request = route_request(&uri, &["caption"])?;
    let caption = caption(&job, &uri)?;
    job.reply(move |mapped| Ok(mapped.plan(&request)?.svg(&caption))).await
}

/// Get a route's plan as PNG
#[utoipa::path(
    get, path = "/v1/jobs/{id}/plan.png", tag = "planning", params(("id" = String, Path), RouteRequest, Printing),
    responses((status = 200, description = "The plan.", body = FileContent, content_type = "image/png"))
)]
pub async fn render_plan(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let request = route_request(&uri, &["caption"])?;
    let caption = caption(&job, &uri)?;
    job.reply(move |mapped| mapped.plan(&request)?.png(&caption)).await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct MapStyle {
    /// What the colours show; without it, what they show in the job's own `map.svg`.
    colouring: Option<Colouring>,
}

/// Draw the map
///
/// The job's map in any colouring. With `to`, the route is drawn behind its vessels, in a group with the id `route`.
#[utoipa::path(
    get, path = "/v1/jobs/{id}/map.svg", tag = "planning",
    params(("id" = String, Path), MapStyle, OptionalRoute, Printing),
    responses((status = 200, description = "The map.", body = FileContent, content_type = "image/svg+xml"))
)]
pub async fn draw_map(job: SucceededJob, uri: Uri) -> Result<Response, Problem> {
    let Query(MapStyle { colouring }) = Query::try_from_uri(&uri)?;
    let style_only = query::<MapStyle>(&uri, &["caption"]).is_ok();
    let request = if style_only { None } else { Some(route_request(&uri, &["colouring", "caption"])?) };
    let of_job = || Colouring::deserialize(&job.job.options["colouring"]).unwrap_or_default();
    let colouring = colouring.unwrap_or_else(of_job);
    let caption = caption(&job, &uri)?;
    job.reply(move |mapped| mapped.draw(colouring, request.as_ref(), &caption)).await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Printing {
    /// Whether the page says whose scan it shows, as in the job's `scan`, and gives the job's id.
    #[param(default = false)]
    caption: Option<bool>,
}

/// The lines of the caption; none unless it was asked for.
fn caption(SucceededJob { jobs, job, .. }: &SucceededJob, uri: &Uri) -> Result<Vec<String>, Problem> {
    let Query(Printing { caption }) = Query::try_from_uri(uri)?;
    if caption != Some(true) {
        return Ok(Vec::new());
    }
    let identity = jobs.identity(job).map(|identity| identity.caption_lines());
    Ok(identity.into_iter().flatten().chain([format!("Job {}", job.id)]).collect())
}

/// A route's parameters, none of them required.
struct OptionalRoute;

impl IntoParams for OptionalRoute {
    fn into_params(place: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        let mut parameters = RouteRequest::into_params(place);
        parameters.iter_mut().for_each(|parameter| parameter.required = Required::False);
        parameters
    }
}

fn route_request(uri: &Uri, also_known: &[&str]) -> Result<RouteRequest, Problem> {
    let request: RouteRequest = query(uri, also_known)?;
    request.check().map_err(invalid)?;
    Ok(request)
}
