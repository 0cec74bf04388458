//! Tests of the built program, through its command line and over HTTP. They are one binary, to link once.

mod command_line;
mod datasets;
mod dicom;
mod dimse;
mod durability;
mod jobs;
mod operations;
mod planning;
mod problems;
mod results;
mod server;
mod stow;
mod support;
mod uploads;
mod viewer;
