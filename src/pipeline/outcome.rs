//! The result and error types of a pipeline.

use crate::util::progress::Cancelled;

/// A finished file.
#[derive(Clone, Debug, PartialEq)]
pub struct ResultFile {
    pub name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl ResultFile {
    pub fn new(name: &str, media_type: &'static str, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), media_type, bytes }
    }
}

/// The output of a successful job.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    pub files: Vec<ResultFile>,
    pub warnings: Vec<String>,
    /// A few lines for a person, on what was found.
    pub summary: Vec<String>,
}

/// Why a job gave no result. Messages may quote the input, so they go to the caller and never into a log.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The input or the options cannot be used; trying again would not help.
    #[error("{detail}")]
    Refused { code: &'static str, detail: String },
    /// The machine or this program is at fault.
    #[error("{0}")]
    Internal(String),
}

impl Failure {
    pub fn refused(code: &'static str, cause: impl ToString) -> Self {
        Self::Refused { code, detail: cause.to_string() }
    }

    /// Rewrites the message of a refusal, and keeps its code.
    pub fn map_detail(self, reword: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Refused { code, detail } => Self::refused(code, reword(detail)),
            other => other,
        }
    }

    /// For a failure to read a file other than the main input: names that file by its role in the message.
    pub fn about(self, role: &str) -> Self {
        self.map_detail(|detail| match detail.strip_prefix("the input ") {
            Some(rest) => format!("the {role} {rest}"),
            None => format!("in the {role}: {detail}"),
        })
    }

    /// The stable name that clients see.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Cancelled(_) => "cancelled",
            Self::Refused { code, .. } => code,
            Self::Internal(_) => "internal",
        }
    }
}
