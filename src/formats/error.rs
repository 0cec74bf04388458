//! Why an input cannot be read.

use std::io;

use crate::algorithms::tree::SuppliedTreeError;
use crate::space::GridError;
use crate::util::progress::Cancelled;

/// Each message names the cause and, where there is one, the remedy. Messages may quote the input.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("the input cannot be opened: {0}")]
    Unreadable(io::Error),
    #[error("the input is empty; supply a volume or a centreline tree")]
    Empty,
    #[error(
        "the input is not a volume or a centreline tree in a recognised format; \
         supply NIfTI, NRRD, MetaImage, DICOM, SWC or tree.json, as files or in a zip"
    )]
    Unrecognised,
    #[error("the input is truncated: {0}; copy or export it again")]
    Truncated(String),
    #[error("the input is damaged: {0}")]
    Damaged(String),
    #[error("{0}")]
    Unsupported(String),
    #[error("the input is not a 3D volume: {0}")]
    NotAVolume(String),
    #[error("{0}")]
    Geometry(String),
    #[error("{0}")]
    Incomplete(String),
    #[error("every voxel is NaN or infinite, so the volume holds no image")]
    NoValues,
    #[error("the input is too large: {0}")]
    TooLarge(String),
    #[error("{0}")]
    Ambiguous(String),
    #[error("{0}")]
    NoSuchSeries(String),
    #[error("the input names the path {0:?}, which lies outside its own folder; keep its files together")]
    UnsafePath(String),
    #[error(transparent)]
    Tree(#[from] SuppliedTreeError),
}

impl ReadError {
    /// Whether the error is transient: the disk or the system failed, and a retry may succeed.
    pub fn is_transient(&self) -> bool {
        use io::ErrorKind::{InvalidFilename, IsADirectory, NotADirectory, NotFound, PermissionDenied};
        let Self::Unreadable(error) = self else { return false };
        let of_path =
            [NotFound, PermissionDenied, NotADirectory, IsADirectory, InvalidFilename].contains(&error.kind());
        error.raw_os_error().is_some() && !of_path
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Truncated("a file ends before its data do".into()),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => Self::Damaged(error.to_string()),
            io::ErrorKind::OutOfMemory => Self::TooLarge("a file does not fit in this machine's memory".into()),
            _ => Self::Unreadable(error),
        }
    }
}

impl From<GridError> for ReadError {
    fn from(error: GridError) -> Self {
        Self::Geometry(error.to_string())
    }
}

/// The start of a text from the input, short enough to quote.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 64;
    let start: String = text.chars().take(LENGTH).collect();
    if start.len() < text.len() { start + "…" } else { start }
}
