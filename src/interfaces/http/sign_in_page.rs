//! Signing in with a provider happens in the browser's own window, so a failure there is shown as a page.

use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use serde_json::Value;

use super::session::{CALLBACK_PATH, LOGIN_PATH};
use crate::interfaces::viewer::CONTENT_POLICY;

const PAGE: &str = include_str!("sign_in_page.html");
const MAX_PROBLEM_BYTES: usize = 64 << 10;

/// Turns the problem document into a page if a browser asked, and keeps its status. It wraps the guard, whose
/// refusals a person must be able to read too.
pub async fn show_failure(request: Request, next: Next) -> Response {
    let is_navigation = [LOGIN_PATH, CALLBACK_PATH].contains(&request.uri().path()) && wants_html(request.headers());
    let response = next.run(request).await;
    if !is_navigation || response.status().as_u16() < 400 {
        return response;
    }
    let (mut head, body) = response.into_parts();
    let problem = to_bytes(body, MAX_PROBLEM_BYTES).await.unwrap_or_default();
    let problem: Value = serde_json::from_slice(&problem).unwrap_or_default();
    head.headers.remove(header::CONTENT_LENGTH);
    head.headers.insert(header::CONTENT_TYPE, HeaderValue::from_static("text/html; charset=utf-8"));
    head.headers.insert(header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(CONTENT_POLICY));
    Response::from_parts(head, Body::from(page(problem["detail"].as_str().unwrap_or("the cause is not known"))))
}

fn wants_html(headers: &HeaderMap) -> bool {
    let lines = headers.get_all(header::ACCEPT).iter().filter_map(|line| line.to_str().ok());
    let mut media_types = lines.flat_map(|line| line.split(',')).filter_map(|range| range.split(';').next());
    media_types.any(|media_type| media_type.trim().eq_ignore_ascii_case("text/html"))
}

fn page(detail: &str) -> String {
    let mut letters = detail.chars();
    let sentence: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    PAGE.replace("{detail}", &sentence.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
}
