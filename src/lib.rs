//! angiomap turns a 3D angiogram into a vessel tree, a flat map with true lengths and bends, and a surface mesh.

mod access;
mod checklist;
mod cli;
mod config;
mod digest;
mod dimse;
mod disjoint_sets;
mod findings;
mod formats;
mod http;
mod ivus;
mod jobs;
mod layout;
mod motion;
mod multipart;
mod net;
mod phantom;
mod pipeline;
mod plan;
mod progress;
mod register;
mod remote;
mod render;
mod segment;
mod space;
mod statistics;
mod store;
mod surface;
mod trace;
mod tree;
mod viewer;

pub use cli::run;
