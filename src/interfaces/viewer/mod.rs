//! The viewer: static files, embedded in the binary, that use only the public API.

use axum::Router;
use axum::extract::Path;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use crate::interfaces::etag::is_cached;
use crate::util::digest::hex;

/// The page runs only our own scripts and styles, and reaches no other host.
pub const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; \
                              connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

#[derive(rust_embed::Embed)]
#[folder = "src/interfaces/viewer/assets"]
struct Assets;

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new()
        .route("/", get(async |headers: HeaderMap| file("index.html", &headers)))
        .route("/viewer/{*name}", get(async |Path(name): Path<String>, headers: HeaderMap| file(&name, &headers)))
}

/// The path and fragment at which the viewer shows a job.
pub fn job_link(job: &str) -> String {
    format!("/#/jobs/{job}")
}

fn file(name: &str, headers: &HeaderMap) -> Response {
    let Some(file) = Assets::get(name) else { return StatusCode::NOT_FOUND.into_response() };
    let tag = format!("\"{}\"", hex(&file.metadata.sha256_hash()));
    let cached = is_cached(headers, &tag);
    // The names stay the same from release to release, so a browser must ask each time.
    let caching = [(header::ETAG, tag), (header::CACHE_CONTROL, "no-cache".to_owned())];
    if cached {
        return (StatusCode::NOT_MODIFIED, caching).into_response();
    }
    let description = [(header::CONTENT_TYPE, media_type(name)), (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY)];
    (caching, description, file.data).into_response()
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    }
}
