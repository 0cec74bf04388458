//! Middleware that gives each request an id, a log line and a count in the metrics.

use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::HeaderValue;
use axum::middleware::Next;
use axum::response::Response;
use tracing::Instrument;
use tracing::field::Empty;

use super::Service;
use crate::service::store::new_id;

const HEADER: &str = "x-request-id";

#[derive(Clone)]
pub struct RequestId(pub String);

pub async fn observe(State(jobs): Service, mut request: Request, next: Next) -> Response {
    // A proxy's id is kept if it is a UUID, which can say nothing of a patient.
    let given = request.headers().get(HEADER).and_then(|id| id.to_str().ok());
    let id = given.filter(|id| uuid::Uuid::try_parse(id).is_ok()).map_or_else(new_id, str::to_owned);
    let route = request.extensions().get::<MatchedPath>().map_or("", MatchedPath::as_str).to_owned();
    let (method, started) = (request.method().clone(), Instant::now());
    let span = tracing::error_span!("request", request_id = id, %method, route, caller = Empty);
    request.extensions_mut().insert(RequestId(id.clone()));

    let mut response = next.run(request).instrument(span.clone()).await;
    let (status, milliseconds) = (response.status().as_u16(), started.elapsed().as_millis() as u64);
    if method.is_safe() && status < 400 {
        tracing::debug!(parent: &span, status, milliseconds, "answered");
    } else {
        tracing::info!(parent: &span, status, milliseconds, "answered");
    }
    jobs.metrics.count_request(&route, response.status().as_str());
    response.headers_mut().insert(HEADER, HeaderValue::try_from(id).expect("a UUID is ASCII"));
    response
}
