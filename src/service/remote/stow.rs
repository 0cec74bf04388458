//! Stores instances on a DICOMweb server: STOW-RS (PS3.18 section 10.5).

use std::convert::Infallible;
use std::time::Duration;

use bytes::Bytes;
use dicom_dictionary_std::tags;
use futures_util::stream;
use reqwest::{Body, Method, StatusCode, header};

use super::RemoteError::{self, Permanent, Transient};
use super::attributes::Attributes;
use super::client;
use crate::service::config::DicomWeb;

/// A link slower than this is taken to be dead.
const MIN_BYTES_PER_SECOND: usize = 50_000;

/// Succeeds only if the server has taken every file.
pub async fn store(remote: &DicomWeb, files: &[Bytes]) -> Result<(), RemoteError> {
    let boundary = format!("{:032x}", fastrand::u128(..));
    let head = Bytes::from(format!("--{boundary}\r\nContent-Type: application/dicom\r\n\r\n"));
    let mut pieces: Vec<_> = files.iter().flat_map(|file| [head.clone(), file.clone(), "\r\n".into()]).collect();
    pieces.push(format!("--{boundary}--\r\n").into());
    let length: usize = pieces.iter().map(Bytes::len).sum();
    let request = client::dicom_web(remote, Method::POST, &["studies"], &[])?
        .header(header::CONTENT_TYPE, format!("multipart/related; type=\"application/dicom\"; boundary={boundary}"))
        .header(header::CONTENT_LENGTH, length)
        .header(header::ACCEPT, "application/dicom+json")
        .body(Body::wrap_stream(stream::iter(pieces.into_iter().map(Ok::<_, Infallible>))));
    let max_wait = client::READ_TIMEOUT + Duration::from_secs((length / MIN_BYTES_PER_SECOND) as u64);
    let reply = client::send(request, max_wait).await?;
    let status = reply.status();
    if !matches!(status, StatusCode::OK | StatusCode::ACCEPTED | StatusCode::CONFLICT) {
        return Err(client::status_error(status));
    }
    let is_xml = client::content_type(&reply).starts_with("application/dicom+xml");
    let body = client::read_body(reply).await?;
    // Rely on the status alone if the response has no body, or is XML although we asked for JSON.
    let receipt = if is_xml || body.trim_ascii().is_empty() { Attributes::default() } else { receipt(&body)? };
    check_response(status, &receipt, files.len())
}

/// Some servers put the one data set in a list.
fn receipt(body: &[u8]) -> Result<Attributes, RemoteError> {
    let listed = |_| serde_json::from_slice(body).map(|[only]: [Attributes; 1]| only);
    serde_json::from_slice(body).or_else(listed).map_err(|_| client::not_dicom_web())
}

fn check_response(status: StatusCode, receipt: &Attributes, sent: usize) -> Result<(), RemoteError> {
    let failures = [tags::FAILED_SOP_SEQUENCE, tags::OTHER_FAILURES_SEQUENCE].map(|tag| receipt.items(tag));
    let reasons: Vec<_> = failures.iter().flatten().flatten().map(|item| item.number(tags::FAILURE_REASON)).collect();
    if !reasons.is_empty() {
        let codes = reasons.iter().take(sent).map(|code| code.map_or("none".into(), |code| format!("{code:04X}")));
        let codes = codes.collect::<Vec<_>>().join(", ");
        let text = format!("{} of {sent} instances were refused; failure reasons: {codes}", reasons.len());
        // A processing failure, or a lack of resources.
        let is_transient = reasons.iter().any(|reason| matches!(reason, Some(0x0110 | 0xA700..=0xA7FF)));
        return Err(if is_transient { Transient(text) } else { Permanent(text) });
    }
    match (status, receipt.items(tags::REFERENCED_SOP_SEQUENCE).map(|stored| stored.len())) {
        (_, Some(stored)) if stored < sent => {
            Err(Transient(format!("only {stored} of {sent} instances were confirmed")))
        }
        // 202 with every instance listed means warnings, such as that the archive corrected the patient's name.
        (StatusCode::OK, _) | (StatusCode::ACCEPTED, Some(_)) => Ok(()),
        _ => {
            Err(Permanent(format!("the answer was HTTP {status}, and does not confirm that every instance was stored")))
        }
    }
}
