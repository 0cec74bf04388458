//! What a server needs around the pipelines: jobs, storage, access control and calls to other systems.

pub mod access;
pub mod config;
pub mod jobs;
pub mod multipart;
pub mod net;
pub mod remote;
pub mod store;
