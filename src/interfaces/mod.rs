//! The ways in: the command line, HTTP, DICOM networking and the browser viewer.

pub mod cli;
pub mod dimse;
pub mod http;
pub mod viewer;
