//! Small tools that every layer may use.

pub mod digest;
pub mod disjoint_sets;
pub mod progress;
pub mod statistics;
