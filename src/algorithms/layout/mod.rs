//! Lays a vessel tree flat, with every edge at its true length and no crossing.

mod boxes;
mod chain;
mod comb;
mod contacts;
mod draw;
mod fan;
mod flatten;
mod forces;
mod goals;
mod lattice;
mod linkage;
mod map;
mod order;
mod pack;
mod paper;
mod part;
mod quality;
#[cfg(any(test, feature = "internals"))]
pub mod samples;
mod shape_true;
mod sides;
mod springs;
#[cfg(test)]
mod tests;
mod view;

pub use flatten::{LayoutError, LayoutParams, Method, lay_out};
pub use map::{FlatMap, Quality};
pub use quality::{ARM_MM, KEPT_DEGREES, remeasure};
pub use view::{Letters, View};
