//! Fetches a series from a DICOMweb server: WADO-RS (PS3.18 section 10.4).

use std::future::ready;

use futures_util::TryStreamExt;
use reqwest::{Method, Response, StatusCode, header};

use super::RemoteError::{self, Permanent, Transient};
use super::client;
use crate::service::config::DicomWeb;
use crate::service::multipart::{MultipartError, Parts};

/// As much as an upload may take.
const MAX_BYTES: u64 = 32 << 30;
const INSTANCES: &str = "multipart/related; type=\"application/dicom\"";

/// The instances, one in each part, as they come over the connection. The server may leave some out without saying so.
pub async fn retrieve(remote: &DicomWeb, study: &str, series: &str) -> Result<Parts<RemoteError>, RemoteError> {
    let path = ["studies", study, "series", series];
    // As they are stored, which spares the server the decoding. One that cannot do that gives its default.
    let mut reply = get(remote, &path, &format!("{INSTANCES}; transfer-syntax=*")).await?;
    if reply.status() == StatusCode::NOT_ACCEPTABLE {
        reply = get(remote, &path, INSTANCES).await?;
    }
    if !matches!(reply.status(), StatusCode::OK | StatusCode::PARTIAL_CONTENT) {
        return Err(client::status_error(reply.status()));
    }
    let content_type = client::content_type(&reply).to_owned();
    if !content_type.to_ascii_lowercase().starts_with("multipart/related") {
        return Err(client::not_dicom_web());
    }
    let mut length = 0;
    let chunks = client::chunks(reply).and_then(move |chunk| {
        length += chunk.len() as u64;
        ready(if length <= MAX_BYTES {
            Ok(chunk)
        } else {
            Err(Permanent(format!("the series is over {} GiB", MAX_BYTES >> 30)))
        })
    });
    Parts::new(chunks, &content_type)
}

async fn get(remote: &DicomWeb, path: &[&str], accept: &str) -> Result<Response, RemoteError> {
    let request = client::dicom_web(remote, Method::GET, path, &[])?.header(header::ACCEPT, accept);
    client::send(request, client::READ_TIMEOUT).await
}

impl From<MultipartError> for RemoteError {
    fn from(error: MultipartError) -> Self {
        match error {
            // The parser's message may quote a part's headers, which may hold UIDs.
            MultipartError::Malformed(_) => Transient("the multipart answer is cut short or malformed".into()),
            MultipartError::TooManyParts => Permanent(error.to_string()),
        }
    }
}
