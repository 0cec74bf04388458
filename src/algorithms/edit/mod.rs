//! Applies a person's edits to a traced result: its tree, its mask, its findings and its places to check.
//!
//! `remove` and `cut` work on the tree, and take the lumen that goes with it out of the mask. `add` and `connect`
//! follow the image: `contrast` measures the vessel's brightness, `region` grows it, and `path` finds minimal paths.

mod add;
mod connect;
mod contrast;
mod cut;
mod draft;
mod error;
mod lumen;
mod nearest;
mod path;
mod places;
mod region;
mod remove;
#[cfg(test)]
mod tests;

use foldhash::HashSet;

pub use error::{EditError, Refusal};
pub use lumen::EditedLumen;

use crate::algorithms::findings::{self, Detected, Source, Verdict};
use crate::algorithms::trace::Imaging;
use crate::algorithms::trace::review::Review;
use crate::algorithms::tree::{Edit, Tree};
use crate::space::{Mask, Volume};
use crate::util::progress::Progress;
use draft::{Draft, key};

/// The scan that a tree was traced in.
#[derive(Clone, Copy)]
pub struct TracedScan<'a> {
    pub volume: &'a Volume,
    pub imaging: Imaging,
    pub mask: &'a Mask,
    pub review: &'a Review,
}

pub struct Edited<'a> {
    pub detected: Detected,
    /// Absent without a scan.
    pub lumen: Option<EditedLumen<'a>>,
    pub review: Review,
    pub warnings: Vec<String>,
}

/// A tree after one edit, and what a person should know about that edit.
struct Change {
    tree: Tree,
    warning: Option<&'static str>,
}

impl From<Tree> for Change {
    fn from(tree: Tree) -> Self {
        Self { tree, warning: None }
    }
}

struct Editor<'a> {
    tree: Tree,
    lumen: Option<EditedLumen<'a>>,
    review: Review,
    /// The nodes that the findings added to the tree, as centrelines into sacs.
    in_sacs: HashSet<[u64; 3]>,
    fallbacks: Vec<cut::Fallback>,
    verdicts: Vec<Verdict>,
    /// The last verdicts have not been tried yet; these are the numbers of their edits.
    untried: Vec<usize>,
    warnings: Vec<String>,
}

/// Applies the edits in order, or refuses them all.
pub fn apply<'a>(
    start: &Detected,
    scan: Option<TracedScan<'a>>,
    edits: &[Edit],
    progress: &Progress,
) -> Result<Edited<'a>, EditError> {
    let mut editor = Editor {
        tree: start.tree.clone(),
        lumen: scan.map(EditedLumen::new),
        review: scan.map(|scan| scan.review.clone()).unwrap_or_default(),
        in_sacs: start.tree.nodes()[start.first_sac_node..].iter().map(|node| key(node.position)).collect(),
        fallbacks: Vec::new(),
        verdicts: Vec::new(),
        untried: Vec::new(),
        warnings: Vec::new(),
    };
    for (&edit, number) in edits.iter().zip(1..) {
        progress.check()?;
        // A verdict must hold for the tree as it was then, though a later edit may take its vessel away.
        if !editor.untried.is_empty() && !matches!(edit, Edit::Aneurysm(_) | Edit::Dismiss(_)) {
            editor.detect(edits)?;
        }
        editor.apply(edit, number, progress).map_err(|refusal| EditError::new(number, edit, refusal))?;
    }
    let mut detected = editor.detect(edits)?;
    detected.tree = detected.tree.with_edits([start.tree.edits(), edits].concat());
    let Editor { lumen, review, warnings, .. } = editor;
    Ok(Edited { detected, lumen, review, warnings })
}

impl Editor<'_> {
    fn apply(&mut self, edit: Edit, number: usize, progress: &Progress) -> Result<(), Refusal> {
        let (tree, lumen) = (&self.tree, self.lumen.as_mut());
        let Change { tree, warning } = match edit {
            Edit::Remove(at) => remove::apply(tree, lumen, at)?.into(),
            Edit::Cut(at) => cut::apply(tree, lumen, at, &mut self.fallbacks)?.into(),
            Edit::Add(at) => add::apply(tree, lumen.ok_or(Refusal::NoImage)?, at, progress)?,
            Edit::Connect(at, to) => {
                connect::apply(tree, lumen.ok_or(Refusal::NoImage)?, [at, to], &self.fallbacks, progress)?
            }
            Edit::Aneurysm(at) => {
                lumen.map(|lumen| add::sac(lumen, at, progress)).transpose()?;
                self.judge(Verdict::Aneurysm(at), number);
                return Ok(());
            }
            Edit::Dismiss(at) => {
                if !places::dismiss(&mut self.review, at) {
                    self.judge(Verdict::Dismiss(at), number);
                }
                return Ok(());
            }
        };
        places::update(&mut self.review, edit, [&self.tree, &tree]);
        self.warnings.extend(warning.map(|warning| format!("edit {number}: {warning}")));
        self.tree = tree;
        Ok(())
    }

    fn judge(&mut self, verdict: Verdict, number: usize) {
        self.verdicts.push(verdict);
        self.untried.push(number);
    }

    /// Looks for the findings anew, so that they follow the edited vessels.
    fn detect(&mut self, edits: &[Edit]) -> Result<Detected, EditError> {
        self.lumen.iter_mut().for_each(|lumen| lumen.tidy(self.tree.nodes()));
        let source = self.lumen.as_ref().map(|lumen| Source {
            volume: lumen.volume,
            mask: &lumen.mask,
            background: lumen.imaging.levels.background,
        });
        let (detected, outcomes) = findings::detect_with(self.without_sac_centrelines(), source, &self.verdicts);
        let first_untried = outcomes.len() - self.untried.len();
        for (outcome, number) in outcomes.into_iter().skip(first_untried).zip(self.untried.drain(..)) {
            outcome.map_err(|error| EditError::new(number, edits[number - 1], error.into()))?;
        }
        Ok(detected)
    }

    /// The findings add these again for the sacs that they still list.
    fn without_sac_centrelines(&self) -> Tree {
        let mut draft = Draft::of(&self.tree);
        for (id, node) in self.tree.nodes().iter().enumerate().rev() {
            let is_end = self.tree.children(id).iter().all(|&child| draft.is_removed(child));
            if is_end && self.in_sacs.contains(&key(node.position)) {
                draft.remove(id);
            }
        }
        draft.finish().unwrap_or_else(|_| self.tree.clone())
    }
}
