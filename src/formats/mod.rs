//! Files in and files out. Whatever is read arrives in patient coordinates (LPS) and millimetres.

pub mod branch_csv;
mod decimal;
mod error;
pub mod glb;
mod gzip;
mod input;
mod limits;
mod listing;
pub mod nifti;
mod samples;
mod source;
pub mod swc;
mod text;
pub mod tree_json;

pub use error::ReadError;
pub use input::{Input, read_input};
