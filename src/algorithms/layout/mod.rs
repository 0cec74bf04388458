//! The flat map: lays a vessel tree out in the plane, with every edge at its true length and no crossing.
//!
//! `untangling` implements Houry, Boeken, Allassonnière and Feydy, "Untangling Vascular Trees for Surgery and
//! Interventional Radiology". `shape_true` is the default method, which keeps angles better. [`lay_out`] runs either.
//! `incremental` adapts a map to an edited tree, for [`lay_out_like`].

mod chain;
mod contacts;
mod draw;
mod fan;
mod flatten;
mod forces;
mod incremental;
mod lattice;
mod linkage;
mod map;
mod order;
mod pack;
mod quality;
#[cfg(any(test, feature = "internals"))]
pub mod random_trees;
mod rect_bvh;
mod shape_true;
mod sides;
mod snap_edges;
mod springs;
mod subtree;
mod targets;
#[cfg(test)]
mod tests;
mod untangling;
mod view;

pub use flatten::{LayoutError, LayoutParams, Method, lay_out, lay_out_like};
pub use map::{FlatMap, Quality};
pub use quality::{ARM_MM, KEPT_DEGREES, remeasure};
pub use view::{OrientationLetters, View};
