//! X-ray runs, and the C-arm that took them.

pub mod calibration_csv;
pub mod clip;
pub mod header;
