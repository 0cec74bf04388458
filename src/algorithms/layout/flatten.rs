//! The entry point: lays out each connected component, packs them, and validates the map.

use rayon::prelude::*;

use super::draw::draw;
use super::lattice::LatticePoint;
use super::subtree::Subtree;
use super::{FlatMap, View, incremental, order, pack, quality};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

pub(super) const LENGTH_TOLERANCE_MM: f64 = 0.001;

/// How the vessels are flattened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Keeps junction angles, bends and the patient's orientation, with lumens clear of each other.
    #[default]
    ShapeTrue,
    /// Houry et al., "Untangling Vascular Trees for Surgery and Interventional Radiology".
    Paper,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LayoutParams {
    pub method: Method,
    /// `None` chooses the view in which the tree spreads most.
    pub view: Option<View>,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum LayoutError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(
        "the tree has too many branches in too little space to draw it to 0.0001 mm; check that it is in millimetres"
    )]
    Crowded,
}

/// Draws a tree in the plane. Every edge keeps its length to 0.001 mm, and edges that share no node do not meet.
pub fn lay_out(tree: &Tree, params: &LayoutParams, progress: &Progress) -> Result<FlatMap, LayoutError> {
    let view = params.view.unwrap_or_else(|| View::best_for(tree));
    let roots: Vec<_> = tree.roots().collect();
    let lay_out_part = |&root: &usize| draw_component(tree, root, params.method, view, progress);
    let drawings = roots.par_iter().map(lay_out_part).collect::<Result<Vec<_>, _>>()?;
    validated(tree, &pack::pack(&drawings, view), view)
}

/// The same for an edited tree. What it shares with the earlier tree stays where it was on that one's map, as far as
/// it can. The view is the earlier map's.
pub fn lay_out_like(
    tree: &Tree,
    (earlier, map): (&Tree, &FlatMap),
    params: &LayoutParams,
    progress: &Progress,
) -> Result<FlatMap, LayoutError> {
    let sites = incremental::adapt(tree, (earlier, map), params.method, progress)?;
    validated(tree, &sites, map.view)
        .or_else(|_| lay_out(tree, &LayoutParams { view: Some(map.view), ..*params }, progress))
}

/// Draws the tree below one root on its own.
pub(super) fn draw_component(
    tree: &Tree,
    root: usize,
    method: Method,
    view: View,
    progress: &Progress,
) -> Result<(Subtree, Vec<LatticePoint>), LayoutError> {
    progress.check()?;
    let connected = Subtree::below(tree, root, |node| tree.children(node));
    let mut part = order::arrange(&connected.tree, view);
    part.source.iter_mut().for_each(|id| *id = connected.source[*id]);
    let sites = draw(&part.tree, method, view, progress)?.ok_or(LayoutError::Crowded)?;
    Ok((part, sites))
}

fn validated(tree: &Tree, sites: &[LatticePoint], view: View) -> Result<FlatMap, LayoutError> {
    let map = quality::measure(tree, sites, view);
    let sound = map.quality.crossings == 0 && map.quality.length_error_mm <= LENGTH_TOLERANCE_MM;
    if sound { Ok(map) } else { Err(LayoutError::Crowded) }
}
