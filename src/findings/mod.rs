//! Places that may be diseased, as candidates for a person to judge.

mod aneurysms;
mod narrowings;
mod sac;
#[cfg(test)]
mod tests;
mod walk;

pub use aneurysms::{Aneurysm, Shape};
pub use narrowings::Narrowing;

use crate::space::{Mask, Volume};
use crate::tree::Tree;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// Worst first.
    pub narrowings: Vec<Narrowing>,
    /// Largest first.
    pub aneurysms: Vec<Aneurysm>,
}

/// The scan that a tree was traced in.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub volume: &'a Volume,
    pub mask: &'a Mask,
    pub background: f32,
}

/// Without a scan, the lumen is taken to be the balls around the tree's nodes.
pub fn find(tree: &Tree, source: Option<Source>) -> Findings {
    let walks = walk::Walks::new(tree);
    let voxel_mm = source.map_or(0.0, |source| source.mask.grid().voxel_mm());
    let aneurysms = aneurysms::find(&walks, source, voxel_mm);
    Findings { narrowings: narrowings::find(&walks, voxel_mm, &aneurysms), aneurysms }
}
