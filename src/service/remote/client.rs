//! The HTTP client. It calls the address that it is given and no other: no redirect is followed, and no proxy is used.

use std::error::Error;
use std::io;
use std::sync::LazyLock;
use std::time::Duration;

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt, stream};
use reqwest::{Client, Method, RequestBuilder, Response, StatusCode, Url, header, redirect};
use tokio::time::timeout;

use super::RemoteError::{self, Permanent, Transient};
use crate::service::config::{Credentials, DicomWeb};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// Long, because an archive may have to fetch a series from slow storage before it responds.
pub const READ_TIMEOUT: Duration = Duration::from_secs(120);
const MAX_REPLY_BYTES: usize = 64 << 20;

/// Made at the first call, since it reads the system's certificates.
static CLIENT: LazyLock<reqwest::Result<Client>> = LazyLock::new(|| {
    let builder = || {
        Client::builder()
            .user_agent(concat!("angiomap/", env!("CARGO_PKG_VERSION")))
            .redirect(redirect::Policy::none())
            .no_proxy()
            .connect_timeout(CONNECT_TIMEOUT)
            // Calls are rare, and a connection that the other side has closed meanwhile would cost an attempt.
            .pool_max_idle_per_host(0)
    };
    builder().build().or_else(|_| {
        tracing::warn!("the system has no CA certificates, so only http addresses can be called");
        builder().tls_certs_only([]).build()
    })
});

pub fn request(method: Method, url: Url) -> Result<RequestBuilder, RemoteError> {
    let client = CLIENT.as_ref().map_err(|error| Permanent(format!("the HTTP client cannot start: {error}")))?;
    Ok(client.request(method, url))
}

/// A request, with credentials, for a path below a DICOMweb server's root.
pub fn dicom_web(
    remote: &DicomWeb,
    method: Method,
    path: &[&str],
    query: &[(&str, &str)],
) -> Result<RequestBuilder, RemoteError> {
    let mut url = remote.url.clone();
    url.path_segments_mut()
        .map_err(|()| Permanent("the remote's `url` has no path".into()))?
        .pop_if_empty()
        .extend(path);
    for (name, value) in query {
        url.query_pairs_mut().append_pair(name, value);
    }
    let request = request(method, url)?;
    Ok(match &remote.credentials {
        None => request,
        Some(Credentials::Basic { username, password }) => request.basic_auth(username, Some(&password.0)),
        Some(Credentials::Bearer(token)) => request.bearer_auth(&token.0),
    })
}

/// Sends a request, and waits up to `max_wait` for the response headers.
pub async fn send(request: RequestBuilder, max_wait: Duration) -> Result<Response, RemoteError> {
    timeout(max_wait, request.send()).await.map_err(|_| timed_out(max_wait))?.map_err(transport_error)
}

/// The reply's body, ending in an error if it breaks off or stalls.
pub fn chunks(reply: Response) -> impl Stream<Item = Result<Bytes, RemoteError>> + Send + 'static {
    stream::try_unfold(reply, |mut reply| async move {
        let chunk = timeout(READ_TIMEOUT, reply.chunk())
            .await
            .map_err(|_| timed_out(READ_TIMEOUT))?
            .map_err(transport_error)?;
        Ok(chunk.map(|chunk| (chunk, reply)))
    })
}

pub async fn read_body(reply: Response) -> Result<Vec<u8>, RemoteError> {
    let append = |mut body: Vec<u8>, chunk: Bytes| async move {
        if body.len() + chunk.len() > MAX_REPLY_BYTES {
            return Err(Permanent(format!("the answer is longer than {} MiB", MAX_REPLY_BYTES >> 20)));
        }
        body.extend_from_slice(&chunk);
        Ok(body)
    };
    chunks(reply).try_fold(Vec::new(), append).await
}

pub fn content_type(reply: &Response) -> &str {
    reply.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

/// Classifies an unexpected status. The response body is left out, since it may name the patient.
pub fn status_error(status: StatusCode) -> RemoteError {
    let answer = format!("the answer was HTTP {status}");
    match status.as_u16() {
        300..=399 => Permanent(format!("{answer}; redirects are not followed, so configure the final `url`")),
        401 | 403 => Permanent(format!("{answer}; check the credentials")),
        404 | 405 | 501 => Permanent(format!("{answer}; check the `url`")),
        408 | 425 | 429 | 500.. => Transient(answer),
        _ => Permanent(answer),
    }
}

pub fn not_dicom_web() -> RemoteError {
    Permanent("the answer is not that of a DICOMweb server; check the `url`".into())
}

fn timed_out(max_wait: Duration) -> RemoteError {
    Transient(format!("no response for {} seconds", max_wait.as_secs()))
}

/// Writes its own message, because those of reqwest quote the URL.
fn transport_error(error: reqwest::Error) -> RemoteError {
    if error.is_builder() {
        return Permanent("the credentials hold characters that HTTP does not allow".into());
    }
    let causes = || std::iter::successors(Some(&error as &(dyn Error + 'static)), |&error| cause_of(error));
    Transient(match causes().find_map(|cause| cause.downcast_ref()) {
        Some(rustls::Error::InvalidCertificate(_)) => "the TLS certificate is expired, for another name, or from an \
                                                       unknown authority, which SSL_CERT_FILE can name"
            .into(),
        Some(_) => "the TLS handshake failed; check whether the `url` should start with http://".into(),
        None if error.is_dns() => "the host's name cannot be resolved".into(),
        None if error.is_timeout() => format!("could not connect in {} seconds", CONNECT_TIMEOUT.as_secs()),
        None if error.is_connect() => match causes().find_map(|cause| cause.downcast_ref::<io::Error>()) {
            Some(cause) => format!("could not connect: {}", cause.kind()),
            None => "could not connect".into(),
        },
        None => "the connection broke off".into(),
    })
}

/// `io::Error::source` skips the error that it wraps.
fn cause_of<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a (dyn Error + 'static)> {
    match error.downcast_ref::<io::Error>() {
        Some(wrapper) => wrapper.get_ref().map(|inner| inner as _),
        None => error.source(),
    }
}
