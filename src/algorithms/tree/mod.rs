//! Vessel centrelines: the tree type, and the steps that make one from a skeleton.

mod model;
pub mod polyline;
mod supplied;

pub use model::{Branch, Loop, MIN_EDGE_MM, Node, Section, Tree, lie_apart};
pub use supplied::{MainTree, SuppliedNode, SuppliedTreeError};
