//! Tests of the built program, through its command line and over HTTP. They are one binary, to link once.

mod access;
mod command_line;
mod datasets;
mod dicom;
mod dimse;
mod durability;
mod edit_jobs;
mod fusion;
#[cfg(unix)]
mod hostile;
mod identity;
mod ivus;
mod jobs;
mod limits;
mod live;
mod marked_results;
mod mock_server;
mod operations;
mod planning;
mod problems;
mod pulling;
mod registration;
mod results;
mod retention;
mod review;
mod roadmaps;
mod sending;
mod server;
mod shared_store;
mod stow;
mod support;
mod surfaces;
mod uploads;
mod viewer;
mod webhooks;
mod whose_scan;
