//! One file for each kind of job: input files in, named results out. Every door runs these.

pub mod convert;
pub mod fuse;
pub mod ivus;
mod kind;
pub mod map;
mod memory;
mod outcome;
pub mod output;
pub mod phantom;
pub mod plan;
mod read_failure;
pub mod register;
pub mod roadmap;
pub mod surface;

pub use kind::Kind;
pub use outcome::{Failure, Outcome, ResultFile};
