//! Lays a vessel tree flat, with every edge at its true length and no crossing.

mod map;

pub use map::{FlatMap, Quality};
