//! Asks a DICOMweb server what it holds: QIDO-RS (PS3.18 section 10.6).

use std::collections::HashSet;

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use reqwest::{Method, StatusCode, header};

use super::attributes::{Attributes, key};
use super::{RemoteError, client};
use crate::formats::is_uid;
use crate::service::config::DicomWeb;

/// Ends the paging of a server that never runs out of matches.
const MAX_MATCHES: usize = 100_000;

pub struct Series {
    pub uid: String,
    pub number: Option<u64>,
    pub modality: String,
    pub description: String,
    /// Not every server says.
    pub instances: Option<u64>,
}

/// The series of a study; none if the server does not know it.
pub async fn series(remote: &DicomWeb, study: &str) -> Result<Vec<Series>, RemoteError> {
    let wanted = [tags::SERIES_DESCRIPTION, tags::NUMBER_OF_SERIES_RELATED_INSTANCES];
    let matches = search(remote, &["studies", study, "series"], tags::SERIES_INSTANCE_UID, &wanted).await?;
    let read = |found: &Attributes| Series {
        uid: found.text(tags::SERIES_INSTANCE_UID).to_owned(),
        number: found.number(tags::SERIES_NUMBER),
        modality: found.text(tags::MODALITY).to_owned(),
        description: found.text(tags::SERIES_DESCRIPTION).to_owned(),
        instances: found.number(tags::NUMBER_OF_SERIES_RELATED_INSTANCES),
    };
    // These UIDs go into URLs, like those of a request.
    Ok(matches.iter().map(read).filter(|series| is_uid(&series.uid)).collect())
}

/// The number of frames in each instance of a series.
pub async fn frames(remote: &DicomWeb, study: &str, series: &str) -> Result<Vec<u64>, RemoteError> {
    let path = ["studies", study, "series", series, "instances"];
    let matches = search(remote, &path, tags::SOP_INSTANCE_UID, &[tags::NUMBER_OF_FRAMES]).await?;
    Ok(matches.iter().map(|found| found.number(tags::NUMBER_OF_FRAMES).unwrap_or(1)).collect())
}

/// Servers cut a list short without always saying so, so pages are asked for until one brings no new `identity`.
async fn search(
    remote: &DicomWeb,
    path: &[&str],
    identity: Tag,
    wanted: &[Tag],
) -> Result<Vec<Attributes>, RemoteError> {
    let (mut matches, mut seen, mut offset) = (Vec::new(), HashSet::new(), 0);
    while matches.len() <= MAX_MATCHES {
        let page = page(remote, path, wanted, offset).await?;
        offset += page.len();
        let known = matches.len();
        matches.extend(page.into_iter().filter(|found| seen.insert(found.text(identity).to_owned())));
        if matches.len() == known {
            return Ok(matches);
        }
    }
    Err(RemoteError::Permanent(format!("the server lists more than {MAX_MATCHES} matches")))
}

async fn page(remote: &DicomWeb, path: &[&str], wanted: &[Tag], offset: usize) -> Result<Vec<Attributes>, RemoteError> {
    let mut query: Vec<_> = wanted.iter().map(|&tag| ("includefield", key(tag))).collect();
    query.extend((offset > 0).then(|| ("offset", offset.to_string())));
    let query: Vec<_> = query.iter().map(|(name, value)| (*name, value.as_str())).collect();
    let request = client::dicom_web(remote, Method::GET, path, &query)?;
    let reply = client::send(request.header(header::ACCEPT, "application/dicom+json"), client::READ_TIMEOUT).await?;
    match reply.status() {
        StatusCode::OK => {}
        StatusCode::NO_CONTENT | StatusCode::NOT_FOUND => return Ok(Vec::new()),
        status => return Err(client::status_error(status)),
    }
    // Lossy, for servers that leave a description in its own character set.
    match String::from_utf8_lossy(&client::read_body(reply).await?).trim() {
        "" => Ok(Vec::new()),
        text => serde_json::from_str(text).map_err(|_| client::not_dicom_web()),
    }
}
