//! The vessel tree: rooted centrelines with a radius at each node. It is traced from a scan or supplied by the user,
//! and is the input of the findings, the layout and the planning.

mod edit;
mod model;
pub mod polyline;
mod supplied;

pub use edit::Edit;
pub use model::{Branch, Loop, MIN_EDGE_MM, Node, Section, Tree, lie_apart};
pub use supplied::{MainTree, SuppliedNode, SuppliedTreeError};
