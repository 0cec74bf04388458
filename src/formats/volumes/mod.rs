//! Volume formats other than DICOM, and the steps from stored samples to a `Volume` that all readers share.

pub mod fingerprint;
pub mod metaimage;
pub mod nifti;
pub mod nrrd;
pub mod placement;
pub mod samples;
pub mod text_header;
pub mod voxel_data;
