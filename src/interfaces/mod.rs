//! The interfaces: the library's API, the command line, HTTP, DICOM networking and the browser viewer.

#[cfg(feature = "server")]
pub mod cli;
#[cfg(feature = "server")]
pub mod dimse;
#[cfg(feature = "server")]
mod etag;
#[cfg(feature = "server")]
pub mod http;
pub mod library;
#[cfg(feature = "server")]
pub mod viewer;
