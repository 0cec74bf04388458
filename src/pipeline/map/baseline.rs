//! A map job's result before any edit. Edits start from it, so whoever keeps it need not trace the scan again.

use std::path::Path;
use std::sync::OnceLock;

use super::results::{Mapped, Voxels};
use super::{MapOptions, OpenedInput, scan};
use crate::algorithms::edit::{self, EditError, Edited};
use crate::algorithms::findings::{self, Detected};
use crate::algorithms::layout::{self, FlatMap};
use crate::algorithms::tree::{Edit, Node, Tree};
use crate::formats::Input;
use crate::formats::dicom::Origin;
use crate::pipeline::{Failure, Outcome};
use crate::space::Point;
use crate::util::progress::Progress;
use crate::util::statistics::least;

/// A root farther than this from any vessel was probably given in other coordinates.
const FAR_ROOT_MM: f64 = 10.0;

pub struct Baseline {
    scan: Option<scan::Scan>,
    origin: Option<Origin>,
    detected: Detected,
    /// The warnings and the summary so far.
    outcome: Outcome,
    /// Laid out beside the first results' mesh.
    map: OnceLock<FlatMap>,
}

impl Baseline {
    /// Takes no notice of the options' edits. The options have been checked.
    pub fn trace(
        opened: OpenedInput,
        mask: Option<&Path>,
        options: &MapOptions,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let OpenedInput { input, origin, warnings } = opened;
        let mut outcome = Outcome { warnings, ..Outcome::default() };
        let (tree, scan) = match input {
            Input::Volume(volume) => {
                let kind = origin.as_ref().and_then(Origin::scan_kind);
                let (tree, scan) = scan::find_vessels(volume, kind, mask, options, progress, &mut outcome)?;
                (tree, Some(scan))
            }
            Input::Tree(tree) => {
                if mask.is_some() || options.has_scan_options() {
                    let warning = "the input is a tree, so the mask and the options for scans were not used";
                    outcome.warnings.push(warning.into());
                }
                (tree, None)
            }
        };
        let tree = match options.root {
            Some(root) => rerooted(&tree, root.into(), &mut outcome.warnings),
            None => tree,
        };
        let detected = findings::detect(tree, scan.as_ref().map(scan::Scan::source));
        Ok(Self { scan, origin, detected, outcome, map: OnceLock::new() })
    }

    /// Applies the options' edits, and writes every result. All other options must be those that it was traced with.
    pub fn results(&self, options: &MapOptions, progress: &Progress) -> Result<Outcome, Failure> {
        let edits: Vec<Edit> = options.edit_list().iter().map(|&edit| edit.into()).collect();
        if !edits.is_empty() {
            return self.edited_results(&edits, options, progress);
        }
        let voxels =
            self.scan.as_ref().map(|scan| Voxels { scan, mask: &scan.mask, added: None, places: &scan.review.places });
        let mapped = Mapped { detected: &self.detected, voxels, origin: self.origin.as_ref() };
        mapped.write(self.outcome.clone(), || self.map(options, progress).cloned(), options, progress)
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        4 * size_of::<Node>() * self.detected.tree.nodes().len() + self.scan.as_ref().map_or(0, scan::Scan::bytes)
    }

    fn edited_results(&self, edits: &[Edit], options: &MapOptions, progress: &Progress) -> Result<Outcome, Failure> {
        progress.enter("edits", 0.52)?;
        let Edited { detected, lumen, review, warnings } =
            edit::apply(&self.detected, self.scan.as_ref().map(scan::Scan::to_edit), edits, progress)?;
        let mut outcome = self.outcome.clone();
        if let Some(scan) = &self.scan {
            let outdated = scan::tree_warnings(&self.detected.tree, &scan.review);
            outcome.warnings.retain(|warning| !outdated.contains(warning));
            outcome.warnings.extend(scan::tree_warnings(&detected.tree, &review));
        }
        outcome.warnings.extend(warnings);
        outcome.summary.push(format!("edits by a person: {}", edits.len()));

        let voxels = self.scan.as_ref().zip(lumen.as_ref()).map(|(scan, lumen)| Voxels {
            scan,
            mask: &lumen.mask,
            added: Some(&lumen.added),
            places: &review.places,
        });
        let lay_out = || {
            let earlier = (&self.detected.tree, self.map(options, progress)?);
            Ok(layout::lay_out_like(&detected.tree, earlier, &options.layout_params(), progress)?)
        };
        Mapped { detected: &detected, voxels, origin: self.origin.as_ref() }.write(outcome, lay_out, options, progress)
    }

    fn map(&self, options: &MapOptions, progress: &Progress) -> Result<&FlatMap, Failure> {
        if let Some(map) = self.map.get() {
            return Ok(map);
        }
        let map = layout::lay_out(&self.detected.tree, &options.layout_params(), progress)?;
        Ok(self.map.get_or_init(|| map))
    }
}

fn rerooted(tree: &Tree, root: Point, warnings: &mut Vec<String>) -> Tree {
    let gap = |node: &usize| tree.nodes()[*node].position.distance(root);
    let nearest = least(0..tree.nodes().len(), gap).unwrap_or(0);
    if gap(&nearest) > FAR_ROOT_MM + tree.nodes()[nearest].radius {
        let gap = gap(&nearest);
        warnings.push(format!(
            "the root is {gap:.0} mm from the nearest vessel; check that it is given in LPS millimetres"
        ));
    }
    tree.rerooted(nearest)
}

impl From<EditError> for Failure {
    fn from(error: EditError) -> Self {
        match error {
            EditError::Cancelled(cancelled) => cancelled.into(),
            EditError::Refused { .. } => Self::refused("edit_refused", error),
        }
    }
}
