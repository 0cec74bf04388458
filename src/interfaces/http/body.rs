//! Request bodies, within limits of size and time.

use axum::extract::Request;
use axum::http::{HeaderMap, StatusCode, header};
use bytes::Bytes;
use futures_util::{Stream, TryStreamExt, stream};
use serde::de::DeserializeOwned;

use super::Problem;
use crate::service::config::Limits;

const MAX_JSON_BYTES: usize = 1 << 20;

pub fn content_type(headers: &HeaderMap) -> &str {
    headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

/// The request's media type without its parameters, in lower case.
pub fn media_type(headers: &HeaderMap) -> String {
    content_type(headers).split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

pub async fn json_bytes(request: Request, limits: Limits) -> Result<Vec<u8>, Problem> {
    collect_json(limited(request, limits)?).await
}

pub async fn collect_json(chunks: impl Stream<Item = Result<Bytes, Problem>>) -> Result<Vec<u8>, Problem> {
    let (mut chunks, mut bytes, mut length) = (std::pin::pin!(chunks), Vec::new(), 0);
    // Read to the end even when too long, so that the client receives the response.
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
pub fn limited(request: Request, limits: Limits) -> Result<impl Stream<Item = Result<Bytes, Problem>>, Problem> {
    let check = move |length: u64| {
        let too_large = || Problem::too_large(format!("a request may take {} MiB; send one series", limits.upload_mib));
        (length <= limits.upload_bytes()).then_some(length).ok_or_else(too_large)
    };
    let declared = request.headers().get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
    check(declared.unwrap_or(0))?;
    Ok(stream::try_unfold((request.into_body().into_data_stream(), 0), move |(mut chunks, length)| async move {
        let Ok(next) = tokio::time::timeout(limits.idle_timeout(), chunks.try_next()).await else {
            let detail =
                format!("nothing arrived for {} seconds; send the request again", limits.idle_timeout().as_secs());
            return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, "upload_stalled", detail));
        };
        let next = next.map_err(|_| Problem::bad_request("invalid_request", "the body broke off; send it again"))?;
        let Some(chunk) = next else { return Ok(None) };
        let length = check(length + chunk.len() as u64)?;
        Ok(Some((chunk, (chunks, length))))
    }))
}
