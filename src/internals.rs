//! The layers, for the benchmarks and the fuzzers. Nothing here is part of the compatibility promise.

pub use crate::algorithms::*;
pub use crate::interfaces::http::live::messages;
pub use crate::service::{multipart, remote};
pub use crate::space::*;
pub use crate::util::progress::Progress;

pub mod formats {
    pub use crate::formats::*;
}

pub mod pipeline {
    pub use crate::pipeline::*;
}
