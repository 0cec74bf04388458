//! Calls to the systems that the configuration names.

pub mod command;
pub mod cstore;
pub mod link;
pub mod part10;

/// Why a call failed. The text is shown and logged, so it holds no patient data, UIDs, credentials or addresses.
#[derive(Debug, thiserror::Error)]
pub enum RemoteError {
    /// The same call may succeed later.
    #[error("{0}")]
    Passing(String),
    /// The same call would fail again.
    #[error("{0}")]
    Lasting(String),
}
