//! Readers and writers. Whatever is read is converted to patient coordinates (LPS) and millimetres.

mod allocate;
mod decimal;
pub mod dicom;
pub mod edited;
mod error;
mod extent;
pub mod files;
mod identity;
mod input;
mod limits;
pub mod meshes;
pub mod pictures;
mod probe;
pub mod reports;
#[cfg(test)]
mod tests;
pub mod trees;
pub mod ultrasound;
pub mod volumes;
pub mod xray;

pub use dicom::instance_info::{InstanceInfo, RejectedInstance, SeriesIds, is_uid, series_ids};
pub use error::ReadError;
pub use extent::Extent;
pub use identity::ScanIdentity;
pub use input::{Input, read_input, read_with_kind, read_with_origin};
