//! Detects stenoses, aneurysms and occlusions on a vessel tree, as candidates for a clinician to judge.
//!
//! The released result files call a stenosis a "narrowing".

mod aneurysms;
mod listing;
mod occlusions;
mod stenoses;
#[cfg(test)]
mod tests;
mod verdict;
mod walk;

pub use aneurysms::{Aneurysm, Morphology, Shape};
pub use occlusions::Occlusion;
pub use stenoses::{Reference, ReferenceKind, Stenosis};
pub use verdict::{Verdict, VerdictError};

use crate::algorithms::tree::Tree;
use crate::space::{Mask, Point, Volume};
use aneurysms::Cover;

/// Findings with at least this confidence are listed.
const LIKELY_CONFIDENCE: f64 = 0.5;
/// Findings with less are discarded. Those in between go to the review list.
const MIN_CONFIDENCE: f64 = 0.1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// Worst first.
    pub stenoses: Vec<Stenosis>,
    /// Largest first.
    pub aneurysms: Vec<Aneurysm>,
}

/// Everything that was found on a tree.
pub struct Detected {
    /// The tree that the findings' nodes belong to. A traced one has gained a centreline into each likely sac.
    pub tree: Tree,
    /// The nodes from this one on are those centrelines.
    pub first_sac_node: usize,
    pub likely: Findings,
    pub unlikely: Findings,
    pub occlusions: Vec<Occlusion>,
    /// One for each likely aneurysm.
    covers: Vec<Cover>,
}

/// The scan that a tree was traced in.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub volume: &'a Volume,
    pub mask: &'a Mask,
    pub background: f32,
}

/// Without a scan, the lumen is taken to be the tubes around the tree's centrelines.
pub fn detect(tree: Tree, source: Option<Source>) -> Detected {
    detect_with(tree, source, &[]).0
}

/// As [`detect`], with verdicts applied in order. Also returns the outcome of each; one that fails changes nothing.
pub fn detect_with(
    tree: Tree,
    source: Option<Source>,
    verdicts: &[Verdict],
) -> (Detected, Vec<Result<(), VerdictError>>) {
    let walker = walk::VesselWalker::new(&tree);
    let mut listing = listing::Listing::new(&walker, source);
    let outcomes = verdicts.iter().map(|&verdict| listing.apply(verdict)).collect();
    (listing.finish(), outcomes)
}

/// The likely findings of a tree that has no scan.
pub fn find(tree: &Tree) -> Findings {
    detect(tree.clone(), None).likely
}

impl Detected {
    /// The index of the likely aneurysm that covers a point of the vessels' surface.
    pub fn aneurysm_at(&self, point: Point) -> Option<usize> {
        self.covers.iter().position(|cover| cover.holds(point))
    }
}
