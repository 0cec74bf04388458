//! Multipart bodies, read part by part in constant memory: forms, and what DICOMweb sends in either direction.

use std::future::poll_fn;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::task::Poll;

use bytes::Bytes;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};

const MAX_PARTS: usize = 100_000;
/// The parser holds everything before the first boundary, and a part's headers, in memory.
const MAX_UNPARSED_BYTES: usize = 2 << 20;

#[derive(Debug, thiserror::Error)]
pub enum MultipartError {
    #[error("the multipart body cannot be read: {0}")]
    Malformed(String),
    #[error("a multipart body may have {MAX_PARTS} parts")]
    TooManyParts,
}

/// The error type of the underlying stream, which must also represent multipart errors.
pub trait StreamError: std::error::Error + From<MultipartError> + Send + Sync + 'static {}
impl<E: std::error::Error + From<MultipartError> + Send + Sync + 'static> StreamError for E {}

pub struct Parts<E> {
    parser: multer::Multipart<'static>,
    count: usize,
    backpressure: Arc<Backpressure>,
    stream_error: PhantomData<E>,
}

pub struct Part<'a, E> {
    field: multer::Field<'static>,
    backpressure: &'a Backpressure,
    stream_error: PhantomData<E>,
}

/// A parameter of a media type. Senders quote them or not, whatever characters they hold.
pub fn parameter<'a>(content_type: &'a str, name: &str) -> Option<&'a str> {
    let mut pairs = content_type.split(';').skip(1).filter_map(|pair| pair.split_once('='));
    pairs.find(|(given, _)| given.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim().trim_matches('"'))
}

impl<E: StreamError> Parts<E> {
    pub fn new(chunks: impl Stream<Item = Result<Bytes, E>> + Send + 'static, content_type: &str) -> Result<Self, E> {
        let boundary = parameter(content_type, "boundary").filter(|boundary| !boundary.is_empty());
        let boundary = boundary.ok_or_else(|| malformed::<E>("its Content-Type names no boundary"))?;
        let backpressure = Arc::new(Backpressure::default());
        let parser = multer::Multipart::new(backpressure.clone().wrap(chunks), boundary);
        Ok(Self { parser, count: 0, backpressure, stream_error: PhantomData })
    }

    /// Read each part to its end before asking for the next.
    pub async fn next_part(&mut self) -> Result<Option<Part<'_, E>>, E> {
        let next = poll_fn(|context| self.backpressure.poll_parser(|| self.parser.poll_next_field(context))).await;
        let Some(field) = next.map_err(stream_error::<E>)? else { return Ok(None) };
        self.count += 1;
        if self.count > MAX_PARTS {
            return Err(MultipartError::TooManyParts.into());
        }
        Ok(Some(Part { field, backpressure: &self.backpressure, stream_error: PhantomData }))
    }

    /// Discards the remaining parts. Many clients miss a response that arrives while they are still sending.
    pub async fn drain(mut self) {
        while let Ok(Some(part)) = self.next_part().await {
            part.chunks().try_for_each(async |_| Ok(())).await.ok();
        }
    }
}

impl<'a, E: StreamError> Part<'a, E> {
    pub fn name(&self) -> &str {
        self.field.name().unwrap_or_default()
    }

    pub fn file_name(&self) -> &str {
        self.field.file_name().unwrap_or_default()
    }

    pub fn chunks(self) -> impl Stream<Item = Result<Bytes, E>> + Unpin + 'a {
        let Self { mut field, backpressure, .. } = self;
        stream::poll_fn(move |context| backpressure.poll_parser(|| field.poll_next_unpin(context)))
            .map_err(stream_error)
    }
}

/// Gives the parser a chunk only when it needs one. multer otherwise reads all available input on each poll, and so
/// buffers small files without limit when they arrive faster than the disk writes them.
#[derive(Default)]
struct Backpressure {
    open: AtomicBool,
    /// Bytes passed to the parser since it last produced output.
    unparsed: AtomicUsize,
}

impl Backpressure {
    fn wrap<E: StreamError>(
        self: Arc<Self>,
        chunks: impl Stream<Item = Result<Bytes, E>>,
    ) -> impl Stream<Item = Result<Bytes, E>> {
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

    /// Polls the parser, passing it one chunk at a time until it is ready or the stream is pending.
    fn poll_parser<T>(&self, mut parse: impl FnMut() -> Poll<T>) -> Poll<T> {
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

fn malformed<E: StreamError>(cause: impl ToString) -> E {
    MultipartError::Malformed(cause.to_string()).into()
}

fn stream_error<E: StreamError>(error: multer::Error) -> E {
    match error {
        multer::Error::StreamReadFailed(cause) => cause.downcast().map_or_else(malformed, |own: Box<E>| *own),
        other => malformed(other),
    }
}
