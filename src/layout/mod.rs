//! Lays a vessel tree flat, with every edge at its true length and no crossing.

mod boxes;
mod fan;
mod flatten;
mod lattice;
mod map;
mod order;
mod pack;
mod part;
mod quality;
mod view;

pub use flatten::{LayoutError, LayoutParams, Method, lay_out};
pub use map::{FlatMap, Quality};
pub use view::{Letters, View};
