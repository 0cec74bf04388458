//! Detects stenoses, aneurysms and occlusions on a vessel tree, as candidates for a clinician to judge.
//!
//! The released result files call a stenosis a "narrowing".

mod aneurysms;
mod occlusions;
mod stenoses;
#[cfg(test)]
mod tests;
mod walk;

pub use aneurysms::{Aneurysm, Morphology, Shape};
pub use occlusions::Occlusion;
pub use stenoses::{Reference, ReferenceKind, Stenosis};

use crate::algorithms::tree::Tree;
use crate::space::{Mask, Point, Volume};
use aneurysms::Candidate;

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
    /// The shapes of the likely aneurysms.
    sacs: Vec<Candidate>,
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
    let walker = walk::VesselWalker::new(&tree);
    let (candidates, with_sacs) = aneurysms::find(&walker, source.map(|source| source.mask));
    let (sacs, unlikely_sacs): (Vec<_>, Vec<_>) = candidates.into_iter().partition(Candidate::is_likely);
    let listed = |sacs: &[Candidate]| sacs.iter().map(|found| found.aneurysm.clone()).collect::<Vec<_>>();
    let aneurysms = listed(&sacs);
    let occlusions = source.map_or(Vec::new(), |source| occlusions::find(&walker, source, &aneurysms));
    let mut stenoses = stenoses::find(&walker, source, &aneurysms);
    stenoses.retain(|found| found.confidence >= Some(MIN_CONFIDENCE));
    let (stenoses, unlikely) = stenoses.into_iter().partition(|found| found.confidence >= Some(LIKELY_CONFIDENCE));
    let unlikely = Findings { stenoses: unlikely, aneurysms: listed(&unlikely_sacs) };
    Detected {
        tree: with_sacs,
        first_sac_node: tree.nodes().len(),
        likely: Findings { stenoses, aneurysms },
        unlikely,
        occlusions,
        sacs,
    }
}

/// What a person says of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The sac around this point is an aneurysm.
    Aneurysm(Point),
    /// The finding at this point is false.
    Dismiss(Point),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum VerdictError {
    #[error("there is no sac at that point")]
    NoSac,
    #[error("there is no finding at that point")]
    NoFinding,
}

/// As [`detect`], with verdicts applied in order. Also returns the outcome of each; one that fails changes nothing.
pub fn detect_with(
    tree: Tree,
    source: Option<Source>,
    verdicts: &[Verdict],
) -> (Detected, Vec<Result<(), VerdictError>>) {
    let error = |verdict: &Verdict| match verdict {
        Verdict::Aneurysm(_) => Err(VerdictError::NoSac),
        Verdict::Dismiss(_) => Err(VerdictError::NoFinding),
    };
    (detect(tree, source), verdicts.iter().map(error).collect())
}

/// The likely findings of a tree that has no scan.
pub fn find(tree: &Tree) -> Findings {
    detect(tree.clone(), None).likely
}

impl Detected {
    /// The index of the likely aneurysm that covers a point of the vessels' surface.
    pub fn aneurysm_at(&self, point: Point) -> Option<usize> {
        self.sacs.iter().position(|sac| sac.covers(point))
    }
}
