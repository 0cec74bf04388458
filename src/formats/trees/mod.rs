//! Vessel trees, their measures and their flat maps.

pub mod branch_csv;
pub mod edits_json;
pub mod map_json;
pub mod measures_json;
pub mod swc;
pub mod tree_json;
pub mod vtp;
