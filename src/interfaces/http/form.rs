//! Multipart requests, whose files stream into the store in constant memory.

use std::future::ready;
use std::pin::pin;

use axum::extract::Request;
use futures_util::{StreamExt, TryStreamExt};

use super::{Problem, body};
use crate::service::config::Limits;
use crate::service::multipart::{self, MultipartError};
use crate::service::store::Upload;

pub type Form = multipart::Parts<Problem>;
pub type Part<'a> = multipart::Part<'a, Problem>;

pub fn open(request: Request, limits: Limits) -> Result<Form, Problem> {
    let content_type = body::content_type(request.headers()).to_owned();
    Form::new(body::limited(request, limits)?, &content_type)
}

impl Form {
    pub async fn refuse(self, problem: Problem) -> Problem {
        self.drain().await;
        problem
    }
}

impl Part<'_> {
    pub fn unexpected(&self, expected: &str) -> Problem {
        Problem::unprocessable("unknown_part", format!("the form has a part `{}`; it takes {expected}", self.name()))
    }

    /// Adds the part to an upload as a file, unless it is what a browser sends for a file chooser left empty.
    pub async fn save(self, upload: &mut Upload) -> Result<(), Problem> {
        let name = self.file_name().to_owned();
        let mut chunks = pin!(self.chunks().try_filter(|chunk| ready(!chunk.is_empty())).peekable());
        if name.is_empty() && chunks.as_mut().peek().await.is_none() {
            return Ok(());
        }
        upload.add_file(&name, chunks).await
    }

    pub async fn json_bytes(self) -> Result<Vec<u8>, Problem> {
        body::collect_json(self.chunks()).await
    }
}

pub fn missing_file() -> Problem {
    Problem::unprocessable("missing_input", "the form has no file; send one or more parts named `file`")
}

impl From<MultipartError> for Problem {
    fn from(error: MultipartError) -> Self {
        match error {
            MultipartError::Malformed(_) => Self::bad_request("invalid_multipart", error),
            MultipartError::TooManyParts => Self::too_large(format!("{error}; send a zip, or several requests")),
        }
    }
}
