//! Draws one connected tree on the lattice, free of crossings.

use glam::{DMat2, DVec2};

use super::chain::Chain;
use super::lattice::{self, LatticePoint};
use super::linkage::Linkage;
use super::snap_edges::snap_edges;
use super::subtree::Subtree;
use super::{Method, View, fan, shape_true, untangling};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

/// How often links whose curves intersect are straightened, before falling back to `snap_edges`.
const STRAIGHTENINGS: usize = 4;

/// `None` if even the fan layout cannot be placed on the lattice.
pub fn draw(
    tree: &Tree,
    method: Method,
    view: View,
    progress: &Progress,
) -> Result<Option<Vec<LatticePoint>>, Cancelled> {
    if tree.nodes().len() == 1 {
        return Ok(Some(vec![LatticePoint::ZERO]));
    }
    let chain = Chain::new(tree);
    let coarse = match method {
        Method::ShapeTrue => shape_true::headings(tree, &chain, view, progress)?,
        Method::Paper => untangling::headings(&chain.tree, view, progress)?,
    };
    let linkage = Linkage::new(tree);
    let aligned = |headings: &[f64]| {
        let positions = linkage.pose(DVec2::ZERO, headings.to_vec()).positions;
        (alignment(tree, &positions, view), positions)
    };
    let mut straight = vec![false; coarse.len()];
    for _ in 0..STRAIGHTENINGS {
        progress.check()?;
        let (alignment, positions) = aligned(&chain.restore(tree, &coarse, &straight));
        let sites: Vec<_> = positions.iter().map(|&position| lattice::snap(alignment * position)).collect();
        let mut crossed = false;
        lattice::for_each_crossing(tree, &sites, |a, b| {
            (straight[chain.link_of(a)], straight[chain.link_of(b)], crossed) = (true, true, true);
        });
        if !crossed {
            return Ok(Some(sites));
        }
    }
    let restored = chain.restore(tree, &coarse, &straight);
    match snap_edges(tree, &restored, aligned(&restored).0, progress)? {
        Some(sites) => Ok(Some(sites)),
        None => draw_fan(tree, view, progress),
    }
}

/// The fallback: a fan layout that ignores all angles. Children are sorted by length, so that `snap_edges` deflects the
/// short edges and leaves the long ones straight.
fn draw_fan(tree: &Tree, view: View, progress: &Progress) -> Result<Option<Vec<LatticePoint>>, Cancelled> {
    let mut children: Vec<_> = (0..tree.nodes().len()).map(|node| tree.children(node).to_vec()).collect();
    for siblings in &mut children {
        siblings.sort_by(|&a, &b| tree.edge_length(a).total_cmp(&tree.edge_length(b)));
    }
    let Subtree { tree, source } = Subtree::below(tree, 0, |node| &children[node]);
    // A narrower fan leaves more of the circle for edges that have to be deflected.
    for width in [1.0, 0.25] {
        let headings: Vec<_> = fan::headings(&tree).iter().map(|heading| heading * width).collect();
        let positions = Linkage::new(&tree).pose(DVec2::ZERO, headings.clone()).positions;
        if let Some(snapped) = snap_edges(&tree, &headings, alignment(&tree, &positions, view), progress)? {
            let mut sites = vec![LatticePoint::ZERO; snapped.len()];
            source.iter().zip(snapped).for_each(|(&node, site)| sites[node] = site);
            return Ok(Some(sites));
        }
    }
    Ok(None)
}

/// The rotation, with a reflection if needed, that best aligns a drawing with the tree's projection in the view
/// (orthogonal Procrustes).
fn alignment(tree: &Tree, positions: &[DVec2], view: View) -> DMat2 {
    let centre = positions.iter().sum::<DVec2>() / positions.len() as f64;
    let origin = tree.nodes()[0].position;
    let fit = |flip: DVec2| {
        let pairs = positions.iter().zip(tree.nodes()).map(|(&position, node)| {
            let (drawn, seen) = ((position - centre) * flip, view.project(node.position - origin));
            DVec2::new(drawn.dot(seen), drawn.perp_dot(seen))
        });
        (flip, pairs.sum::<DVec2>())
    };
    let (plain, flipped) = (fit(DVec2::ONE), fit(DVec2::new(1.0, -1.0)));
    let (flip, turn) = if flipped.1.length() > plain.1.length() { flipped } else { plain };
    DMat2::from_scale_angle(flip, turn.to_angle())
}
