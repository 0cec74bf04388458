//! One file for each kind of job: input files in, named results out. Every door runs these.

pub mod map;
mod outcome;

pub use outcome::{Failure, Outcome, ResultFile};
