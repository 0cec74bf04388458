//! Maps each read error to the error code that clients see.

use super::Failure;
use crate::formats::ReadError;

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let code = match error {
            ReadError::Cancelled(cancelled) => return cancelled.into(),
            ReadError::Unreadable(ref cause) if error.is_transient() => {
                return Self::Internal(format!("the machine failed to read the input: {cause}"));
            }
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

#[cfg(all(test, unix))]
mod tests {
    use std::io;

    use super::*;

    #[test]
    fn a_failing_machine_is_not_blamed_on_the_input() {
        let (no_such_file, disk_fault, too_many_open_files) = (2, 5, 24);
        let code = |number| Failure::from(ReadError::from(io::Error::from_raw_os_error(number))).code();
        assert_eq!(
            [no_such_file, disk_fault, too_many_open_files].map(code),
            ["unreadable_input", "internal", "internal"]
        );
    }
}
