//! Multipart forms, whose files stream into the store in constant memory.

use std::future::{poll_fn, ready};
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::task::Poll;

use axum::body::Body;
use axum::extract::multipart::{Field, MultipartError};
use axum::extract::{FromRequest, Multipart, Request};
use bytes::Bytes;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};

use super::{Problem, body};
use crate::store::Upload;

const MAX_PARTS: usize = 100_000;
/// The parser holds everything before the first boundary, and a part's headers, in memory.
const MAX_UNPARSED_BYTES: usize = 2 << 20;

pub struct Form {
    multipart: Multipart,
    parts: usize,
    valve: Arc<Valve>,
}

pub struct Part<'a> {
    field: Field<'a>,
    valve: &'a Valve,
}

impl Form {
    pub async fn open(request: Request) -> Result<Self, Problem> {
        let (head, body) = request.into_parts();
        let valve = Arc::new(Valve::default());
        let chunks = valve.clone().fit(body::limited(&head.headers, body)?);
        let request = Request::from_parts(head, Body::from_stream(chunks));
        let multipart = Multipart::from_request(request, &()).await.map_err(|error| malformed(&error.body_text()))?;
        Ok(Self { multipart, parts: 0, valve })
    }

    pub async fn next_part(&mut self) -> Result<Option<Part<'_>>, Problem> {
        let mut next = pin!(self.multipart.next_field());
        let Some(field) = poll_fn(|context| self.valve.feed(|| next.as_mut().poll(context))).await? else {
            return Ok(None);
        };
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return Err(Problem::too_large(format!("a form may have {MAX_PARTS} parts; send the files as one zip")));
        }
        Ok(Some(Part { field, valve: &self.valve }))
    }

    /// Reads the rest of the form before refusing it: many clients miss an answer that comes while they are sending.
    pub async fn refuse(mut self, problem: Problem) -> Problem {
        while let Ok(Some(part)) = self.next_part().await {
            part.chunks().try_for_each(async |_| Ok(())).await.ok();
        }
        problem
    }
}

impl<'a> Part<'a> {
    pub fn name(&self) -> &str {
        self.field.name().unwrap_or_default()
    }

    pub fn unexpected(&self, expected: &str) -> Problem {
        Problem::unprocessable("unknown_part", format!("the form has a part `{}`; it takes {expected}", self.name()))
    }

    /// Adds the part to an upload as a file, unless it is what a browser sends for a file chooser left empty.
    pub async fn save(self, upload: &mut Upload) -> Result<(), Problem> {
        let name = self.field.file_name().unwrap_or_default().to_owned();
        let mut chunks = pin!(self.chunks().try_filter(|chunk| ready(!chunk.is_empty())).peekable());
        if name.is_empty() && chunks.as_mut().peek().await.is_none() {
            return Ok(());
        }
        upload.add_file(&name, chunks).await
    }

    pub async fn json_bytes(self) -> Result<Vec<u8>, Problem> {
        body::collect_json(self.chunks()).await
    }

    fn chunks(self) -> impl Stream<Item = Result<Bytes, Problem>> + 'a {
        let Self { mut field, valve } = self;
        stream::poll_fn(move |context| valve.feed(|| field.poll_next_unpin(context))).map_err(Problem::from)
    }
}

/// Gives the parser a chunk only when it has run out. By itself it takes all that has arrived whenever it is asked
/// for anything, and so piles up a series of small files that come faster than the disk takes them.
#[derive(Default)]
struct Valve {
    open: AtomicBool,
    /// Bytes let through since the parser last gave something back.
    unparsed: AtomicUsize,
}

impl Valve {
    fn fit(
        self: Arc<Self>,
        chunks: impl Stream<Item = Result<Bytes, Problem>>,
    ) -> impl Stream<Item = Result<Bytes, Problem>> {
        let mut chunks = Box::pin(chunks.fuse());
        stream::poll_fn(move |context| {
            if !self.open.load(Relaxed) {
                return Poll::Pending;
            }
            if self.unparsed.load(Relaxed) > MAX_UNPARSED_BYTES {
                return Poll::Ready(Some(Err(malformed("no part begins where one should; check the boundary"))));
            }
            chunks.poll_next_unpin(context).map_ok(|chunk| {
                self.open.store(false, Relaxed);
                self.unparsed.fetch_add(chunk.len(), Relaxed);
                chunk
            })
        })
    }

    /// Polls the parser, opening the valve until it answers or the client has sent no more.
    fn feed<T>(&self, mut parse: impl FnMut() -> Poll<T>) -> Poll<T> {
        loop {
            if let Poll::Ready(parsed) = parse() {
                self.open.store(false, Relaxed);
                self.unparsed.store(0, Relaxed);
                return Poll::Ready(parsed);
            }
            if self.open.swap(true, Relaxed) {
                return Poll::Pending;
            }
        }
    }
}

pub fn missing_file() -> Problem {
    Problem::unprocessable("missing_input", "the form has no file; send one or more parts named `file`")
}

fn malformed(cause: &str) -> Problem {
    Problem::bad_request("invalid_multipart", format!("the multipart form cannot be read: {cause}"))
}

impl From<MultipartError> for Problem {
    fn from(error: MultipartError) -> Self {
        let mut cause: &dyn std::error::Error = &error;
        while let Some(source) = cause.source() {
            cause = source;
        }
        cause.downcast_ref::<Self>().cloned().unwrap_or_else(|| malformed(&cause.to_string()))
    }
}
