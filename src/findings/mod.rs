//! Places that may be diseased, as candidates for a person to judge.

mod aneurysms;
mod narrowings;
mod sac;
#[cfg(test)]
mod tests;
mod walk;

pub use aneurysms::{Aneurysm, Shape};
pub use narrowings::Narrowing;

use crate::space::Mask;
use crate::tree::Tree;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// Worst first.
    pub narrowings: Vec<Narrowing>,
    /// Largest first.
    pub aneurysms: Vec<Aneurysm>,
}

/// Without a mask, the lumen is taken to be the balls around the tree's nodes.
pub fn find(tree: &Tree, mask: Option<&Mask>) -> Findings {
    let walks = walk::Walks::new(tree);
    let voxel_mm = mask.map_or(0.0, |mask| mask.grid().voxel_mm());
    let aneurysms = aneurysms::find(&walks, mask, voxel_mm);
    Findings { narrowings: narrowings::find(&walks, voxel_mm, &aneurysms), aneurysms }
}
