//! The HTTP door. Each handler sits beside its schema and documentation, from which the OpenAPI file is made.
//!
//! Never logged: paths and queries as sent, headers, bodies, file names, and the detail of an error.

mod body;
mod datasets;
mod form;
mod job_view;
mod jobs;
mod live;
mod paging;
mod planning;
mod probes;
mod problem;
mod remotes;
mod results;
mod stow;
mod submit;

use std::sync::Arc;

use axum::Router;
use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderValue, header};
use axum::middleware::map_response;
use axum::response::IntoResponse;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::TraceLayer;
use utoipa::OpenApi;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;
use utoipa_swagger_ui::{Config, SwaggerUi};

use crate::jobs::Jobs;
use problem::Problem;
pub use results::holds;

type Service = axum::extract::State<Arc<Jobs>>;

#[derive(OpenApi)]
#[openapi(
    info(
        title = "angiomap",
        description = "A 3D angiogram in; a vessel tree, a flat map with true lengths and bends, and a mesh out. \
                       Positions are DICOM patient coordinates (LPS) in millimetres."
    ),
    components(schemas(Problem)),
    tags(
        (name = "jobs", description = "Start work, follow it, and fetch its results."),
        (name = "planning", description = "Routes, territories, working angles and reformats of a finished map."),
        (name = "datasets", description = "Inputs that are uploaded once and used by many jobs."),
        (name = "dicom", description = "Series sent by a PACS."),
        (name = "remotes", description = "Archives that results are sent to and series are pulled from."),
        (name = "operations", description = "Probes and metrics.")
    )
)]
struct Specification;

pub fn router(service: Arc<Jobs>) -> Router {
    let (api, mut specification) = OpenApiRouter::with_openapi(Specification::openapi())
        .routes(routes!(submit::create_job, jobs::list_jobs))
        .routes(routes!(jobs::get_job, jobs::delete_job))
        .routes(routes!(jobs::cancel_job))
        .routes(routes!(results::get_result))
        .merge(planning::routes())
        .routes(routes!(live::open_live))
        .routes(routes!(datasets::create_dataset, datasets::list_datasets))
        .routes(routes!(datasets::get_dataset, datasets::delete_dataset))
        .routes(routes!(stow::store_instances))
        .routes(routes!(stow::store_study))
        .routes(routes!(remotes::list_remotes))
        .routes(routes!(remotes::send_results))
        .routes(routes!(probes::health))
        .routes(routes!(probes::readiness))
        .routes(routes!(probes::metrics))
        .split_for_parts();
    problem::document(&mut specification);
    // The browser would otherwise send the specification's address to an online validator.
    let browser = Config::default().validator_url("none");
    let trace = TraceLayer::new_for_http().on_failure(()).make_span_with(|request: &Request| {
        let route = request.extensions().get::<MatchedPath>().map(MatchedPath::as_str);
        tracing::info_span!("request", method = %request.method(), route)
    });
    let routes = api
        .merge(SwaggerUi::new("/docs").url("/openapi.json", specification).config(browser))
        .merge(crate::viewer::router())
        .layer(CatchPanicLayer::custom(|_| Problem::internal().into_response()))
        .layer(trace)
        .with_state(service);
    // Wrapped whole, because a layer on the routes would see a 405 before its Allow header is set.
    Router::new()
        .fallback_service(routes)
        .layer(map_response(problem::from_bare_status))
        .layer(SetResponseHeaderLayer::overriding(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")))
}

/// Finishes a change even if its client hangs up, which drops the handler halfway between records and blobs.
async fn to_the_end<T, E>(change: impl Future<Output = Result<T, E>> + Send + 'static) -> Result<T, Problem>
where
    T: Send + 'static,
    E: Into<Problem> + Send + 'static,
{
    tokio::spawn(change).await.map_err(|_| Problem::internal())?.map_err(Into::into)
}
