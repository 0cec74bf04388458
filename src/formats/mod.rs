//! Files in and files out. Whatever is read arrives in patient coordinates (LPS) and millimetres.

mod allocate;
pub mod branch_csv;
pub mod calibration_csv;
pub mod checkerboard;
pub mod clip;
mod decimal;
pub mod dicom;
mod echoes;
mod error;
pub mod findings_json;
pub mod fusion_json;
pub mod glb;
mod gzip;
mod input;
mod limits;
mod listing;
pub mod map_json;
pub mod measures_json;
mod metaimage;
pub mod nifti;
mod nrrd;
mod picture;
mod placement;
pub mod plan_json;
pub mod ply;
pub mod png;
pub mod pullback;
pub mod roadmap_json;
pub mod route_words;
mod samples;
mod source;
pub mod stl;
pub mod surface_json;
pub mod svg;
pub mod swc;
#[cfg(test)]
mod tests;
pub mod text;
mod text_header;
pub mod transform;
pub mod tree_json;
pub mod vtp;
pub mod xray;

pub use dicom::envelope::{Envelope, Subject, Unfit, is_uid, subjects};
pub use error::ReadError;
pub use input::{Input, read_input, read_with_origin};
