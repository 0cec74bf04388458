//! Conditional requests (RFC 9110 section 13), for job results and viewer assets.

use axum::http::{HeaderMap, header};

/// Whether `If-None-Match` lists this ETag, so that the response can be 304.
pub fn is_cached(headers: &HeaderMap, tag: &str) -> bool {
    let lists = headers.get_all(header::IF_NONE_MATCH).iter().filter_map(|list| list.to_str().ok());
    lists
        .flat_map(|list| list.split(','))
        .map(str::trim)
        .any(|cached| cached == "*" || cached.trim_start_matches("W/") == tag)
}
