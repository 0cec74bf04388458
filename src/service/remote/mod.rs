//! Clients for the configured remotes and webhooks, and the DICOM upper layer, which the listener also uses.

pub mod association;
pub mod attributes;
pub mod client;
pub mod command;
pub mod cstore;
pub mod part10;
pub mod qido;
pub mod stow;
pub mod wado;
pub mod webhook;

/// Why a call failed. The text is shown and logged, so it holds no patient data, UIDs, credentials or addresses.
#[derive(Debug, thiserror::Error)]
pub enum RemoteError {
    /// The same call may succeed later.
    #[error("{0}")]
    Transient(String),
    /// The same call would fail again.
    #[error("{0}")]
    Permanent(String),
}
