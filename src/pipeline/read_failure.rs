//! The code under which clients see each way in which an input cannot be read.

use super::Failure;
use crate::formats::ReadError;

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let code = match error {
            ReadError::Cancelled(cancelled) => return cancelled.into(),
            ReadError::Unreadable(_) => "unreadable_input",
            ReadError::Empty => "empty_input",
            ReadError::Unrecognised => "unrecognised_input",
            ReadError::Truncated(_) => "truncated_input",
            ReadError::Damaged(_) => "damaged_input",
            ReadError::Unsupported(_) => "unsupported_input",
            ReadError::NotAVolume(_) => "not_a_volume",
            ReadError::Geometry(_) => "invalid_geometry",
            ReadError::Incomplete(_) => "incomplete_input",
            ReadError::NoValues => "no_finite_values",
            ReadError::TooLarge(_) => "input_too_large",
            ReadError::Ambiguous(_) => "ambiguous_input",
            ReadError::NoSuchSeries(_) => "unknown_series",
            ReadError::UnsafePath(_) => "unsafe_path",
            ReadError::Tree(_) => "invalid_tree",
        };
        Self::refused(code, error)
    }
}
