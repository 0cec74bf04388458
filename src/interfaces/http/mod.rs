//! The HTTP API. Each handler sits beside its schema and documentation, from which the OpenAPI file is generated.
//!
//! Never logged: paths and queries as sent, headers, bodies, file names, and the detail of an error.

mod audit;
mod body;
mod datasets;
mod edits;
mod form;
mod guard;
mod job_view;
mod jobs;
mod linger;
pub mod live;
mod observe;
mod paging;
mod planning;
mod probes;
mod problem;
mod remotes;
mod results;
mod server;
mod session;
mod sign_in_page;
mod stow;
mod submit;

use std::sync::Arc;

use axum::Router;
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::{from_fn, from_fn_with_state, map_request, map_response};
use axum::response::{IntoResponse, Response};
use tower_http::catch_panic::CatchPanicLayer;
use tracing::Instrument;
use utoipa::OpenApi;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;
use utoipa_swagger_ui::{Config, SwaggerUi};

use crate::service::jobs::Jobs;
use guard::Guard;
use problem::Problem;
pub use server::serve;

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
        (name = "operations", description = "Probes, metrics and the audit log.")
    )
)]
struct Specification;

pub fn router(service: Arc<Jobs>) -> Router {
    let (api, mut specification) = OpenApiRouter::with_openapi(Specification::openapi())
        .routes(routes!(submit::create_job, jobs::list_jobs))
        .routes(routes!(jobs::get_job, jobs::delete_job))
        .routes(routes!(jobs::cancel_job))
        .routes(routes!(edits::edit_job))
        .routes(routes!(results::get_result))
        .merge(planning::routes())
        .routes(routes!(live::open_live))
        .routes(routes!(datasets::create_dataset, datasets::list_datasets))
        .routes(routes!(datasets::get_dataset, datasets::delete_dataset))
        .routes(routes!(stow::store_instances))
        .routes(routes!(stow::store_study))
        .routes(routes!(remotes::list_remotes))
        .routes(routes!(remotes::send_results))
        .routes(routes!(audit::list_audit_events))
        .merge(probes::routes())
        .split_for_parts();
    guard::document(&mut specification);
    problem::document(&mut specification);
    // The browser would otherwise send the specification's address to an online validator.
    let browser = Config::default().validator_url("none");
    let guard = Arc::new(Guard::new(service));
    let routes = api
        .merge(SwaggerUi::new("/docs").url("/openapi.json", specification).config(browser))
        .merge(crate::interfaces::viewer::router())
        .merge(session::router(guard.clone()));
    guarded(routes, guard)
}

/// Only the probes and the metrics, for a worker.
pub fn probe_router(service: Arc<Jobs>) -> Router {
    guarded(probes::routes().into(), Arc::new(Guard::new(service)))
}

fn guarded(routes: Router<Arc<Jobs>>, guard: Arc<Guard>) -> Router {
    let service = guard.jobs.clone();
    let mut routes = routes
        .layer(from_fn_with_state(guard, guard::check))
        .layer(CatchPanicLayer::custom(|_| Problem::internal().into_response()));
    if let Some(cors) = guard::cors(&service.settings.config) {
        routes = routes.layer(cors);
    }
    let routes = routes.layer(from_fn_with_state(service.clone(), observe::observe)).with_state(service);
    // Wrapped whole, because a layer on the routes would see a 405 before its Allow header is set.
    Router::new()
        .fallback_service(routes)
        .layer(map_response(problem::from_bare_status))
        .layer(from_fn(sign_in_page::show_failure))
        .layer(map_response(add_security_headers))
        .layer(map_request(linger::linger))
}

/// Adds default security headers. The content security policy is as permissive as Swagger UI needs.
async fn add_security_headers(mut response: Response) -> Response {
    // These headers would replace those of the copy that the browser holds.
    if response.status() == StatusCode::NOT_MODIFIED {
        return response;
    }
    let policy = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";
    for (name, value) in [
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, policy),
        (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ] {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

/// Runs a change in its own task. A disconnect drops the handler, which could leave records and blobs half updated.
async fn run_to_completion<T, E>(change: impl Future<Output = Result<T, E>> + Send + 'static) -> Result<T, Problem>
where
    T: Send + 'static,
    E: Into<Problem> + Send + 'static,
{
    tokio::spawn(change.in_current_span()).await.map_err(|_| Problem::internal())?.map_err(Into::into)
}
