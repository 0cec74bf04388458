//! Liveness and readiness probes, and Prometheus metrics.

use std::sync::Arc;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Problem, Service};
use crate::service::jobs::Jobs;

pub fn routes() -> OpenApiRouter<Arc<Jobs>> {
    OpenApiRouter::new().routes(routes!(health)).routes(routes!(readiness)).routes(routes!(metrics))
}

/// Is the process alive?
#[utoipa::path(get, path = "/healthz", tag = "operations", responses((status = 200, description = "It is.", body = str)))]
async fn health() -> &'static str {
    "ok\n"
}

/// Can the service take jobs?
#[utoipa::path(
    get, path = "/readyz", tag = "operations",
    responses(
        (status = 200, description = "It can.", body = str),
        (status = 503, description = "Its storage does not answer or is full, or it is shutting down.")
    )
)]
async fn readiness(State(jobs): Service) -> Result<&'static str, Problem> {
    if jobs.draining.is_cancelled() {
        let detail = "the service is shutting down; jobs sent now start when it is back";
        return Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "draining", detail));
    }
    jobs.store.check().await?;
    Ok("ok\n")
}

/// Metrics for Prometheus
#[utoipa::path(
    get, path = "/metrics", tag = "operations",
    responses((status = 200, description = "Prometheus's text format.", body = str))
)]
async fn metrics(State(jobs): Service) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], jobs.metrics_page().await)
}
