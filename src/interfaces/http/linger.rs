//! Lingering close: drains the body of a request that was rejected unread. Closing at once would reset the connection,
//! and a client that is still sending would never see the response.

use std::time::Duration;

use axum::body::{Body, BodyDataStream, HttpBody};
use axum::extract::Request;
use axum::http::header;
use futures_util::{StreamExt, stream};

const DRAIN_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_BYTES: usize = 32 << 20;

struct Lingering(Option<BodyDataStream>);

pub async fn linger(request: Request) -> Request {
    // With `Expect: 100-continue`, the client sends no body until it is asked to.
    if request.body().is_end_stream() || request.headers().contains_key(header::EXPECT) {
        return request;
    }
    request
        .map(|body| Body::from_stream(stream::unfold(Lingering(Some(body.into_data_stream())), Lingering::next).fuse()))
}

impl Lingering {
    async fn next(mut self) -> Option<(Result<bytes::Bytes, axum::Error>, Self)> {
        let chunk = self.0.as_mut()?.next().await;
        if chunk.is_none() {
            self.0 = None;
        }
        Some((chunk?, self))
    }
}

impl Drop for Lingering {
    fn drop(&mut self) {
        if let Some(rest) = self.0.take() {
            tokio::spawn(tokio::time::timeout(DRAIN_TIMEOUT, drain(rest)));
        }
    }
}

async fn drain(mut rest: BodyDataStream) {
    let mut bytes = 0;
    while bytes < MAX_BYTES
        && let Some(Ok(chunk)) = rest.next().await
    {
        bytes += chunk.len();
    }
}
