//! Request bodies, within limits of size and time.

use std::time::Duration;

use axum::body::Body;
use axum::extract::Request;
use axum::http::{HeaderMap, StatusCode, header};
use bytes::Bytes;
use futures_util::{Stream, TryStreamExt, stream};
use serde::de::DeserializeOwned;

use super::Problem;

const MAX_BODY_BYTES: u64 = 32 << 30;
const MAX_JSON_BYTES: usize = 1 << 20;
const MAX_SILENCE: Duration = Duration::from_secs(120);

pub fn content_type(headers: &HeaderMap) -> &str {
    headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

/// The request's media type without its parameters, in lower case.
pub fn media_type(headers: &HeaderMap) -> String {
    content_type(headers).split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

pub async fn json_bytes(request: Request) -> Result<Vec<u8>, Problem> {
    let (head, body) = request.into_parts();
    collect_json(limited(&head.headers, body)?).await
}

pub async fn collect_json(chunks: impl Stream<Item = Result<Bytes, Problem>>) -> Result<Vec<u8>, Problem> {
    let (mut chunks, mut bytes, mut length) = (std::pin::pin!(chunks), Vec::new(), 0);
    // Read to the end even when too long, so that the client hears the answer.
    while let Some(chunk) = chunks.try_next().await? {
        length += chunk.len();
        if length <= MAX_JSON_BYTES {
            bytes.extend_from_slice(&chunk);
        }
    }
    if length > MAX_JSON_BYTES {
        return Err(Problem::too_large(format!("JSON may take {MAX_JSON_BYTES} bytes; send scans as `file` parts")));
    }
    Ok(bytes)
}

/// Reads `what` as JSON. If that has the wrong shape, the problem has this code and says what was wanted.
pub fn parse<T: DeserializeOwned>(text: &[u8], what: &str, (code, wanted): (&str, &str)) -> Result<T, Problem> {
    serde_json::from_slice(text).map_err(|error| {
        if error.is_data() {
            Problem::unprocessable(code, format!("{what} does not describe {wanted}: {error}"))
        } else {
            Problem::bad_request("invalid_json", format!("{what} is not JSON: {error}"))
        }
    })
}

/// The body's chunks, ending in an error if it is too long, breaks off or stalls.
pub fn limited(headers: &HeaderMap, body: Body) -> Result<impl Stream<Item = Result<Bytes, Problem>> + use<>, Problem> {
    let check = |length: u64| match length {
        ..=MAX_BODY_BYTES => Ok(length),
        _ => Err(Problem::too_large(format!("a request may take {} GiB; send one series", MAX_BODY_BYTES >> 30))),
    };
    check(headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok()).unwrap_or(0))?;
    Ok(stream::try_unfold((body.into_data_stream(), 0), move |(mut chunks, length)| async move {
        let Ok(next) = tokio::time::timeout(MAX_SILENCE, chunks.try_next()).await else {
            let detail = format!("nothing arrived for {} seconds; send the request again", MAX_SILENCE.as_secs());
            return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, "upload_stalled", detail));
        };
        let next = next.map_err(|_| Problem::bad_request("invalid_request", "the body broke off; send it again"))?;
        let Some(chunk) = next else { return Ok(None) };
        let length = check(length + chunk.len() as u64)?;
        Ok(Some((chunk, (chunks, length))))
    }))
}
