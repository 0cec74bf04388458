//! Draws one connected tree on the lattice, free of crossings.

use glam::{DMat2, DVec2};

use super::chain::Chain;
use super::comb::comb;
use super::lattice::{self, Site};
use super::linkage::Linkage;
use super::part::Part;
use super::{Method, View, fan, paper, shape_true};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

/// How often links are straightened because their curves touch, before the drawing is combed instead.
const STRAIGHTENINGS: usize = 4;

/// Nothing, if even the fan finds no room on the lattice.
pub fn draw(tree: &Tree, method: Method, view: View, progress: &Progress) -> Result<Option<Vec<Site>>, Cancelled> {
    if tree.nodes().len() == 1 {
        return Ok(Some(vec![Site::ZERO]));
    }
    let chain = Chain::new(tree);
    let coarse = match method {
        Method::ShapeTrue => shape_true::headings(tree, &chain, view, progress)?,
        Method::Paper => paper::headings(&chain.tree, view, progress)?,
    };
    let linkage = Linkage::new(tree);
    let hung = |headings: &[f64]| {
        let positions = linkage.pose(DVec2::ZERO, headings.to_vec()).positions;
        (hanging(tree, &positions, view), positions)
    };
    let mut straight = vec![false; coarse.len()];
    for _ in 0..STRAIGHTENINGS {
        progress.check()?;
        let (hanging, positions) = hung(&chain.restore(tree, &coarse, &straight));
        let sites: Vec<_> = positions.iter().map(|&position| lattice::snap(hanging * position)).collect();
        let mut crossed = false;
        lattice::for_each_crossing(tree, &sites, |a, b| {
            (straight[chain.link_of(a)], straight[chain.link_of(b)], crossed) = (true, true, true);
        });
        if !crossed {
            return Ok(Some(sites));
        }
    }
    let restored = chain.restore(tree, &coarse, &straight);
    match comb(tree, &restored, hung(&restored).0, progress)? {
        Some(sites) => Ok(Some(sites)),
        None => draw_fan(tree, view, progress),
    }
}

/// The last resort gives up all angles, and orders children to suit the comb: short edges lean, long ones run straight.
fn draw_fan(tree: &Tree, view: View, progress: &Progress) -> Result<Option<Vec<Site>>, Cancelled> {
    let mut children: Vec<_> = (0..tree.nodes().len()).map(|node| tree.children(node).to_vec()).collect();
    for siblings in &mut children {
        siblings.sort_by(|&a, &b| tree.edge_length(a).total_cmp(&tree.edge_length(b)));
    }
    let Part { tree, source } = Part::below(tree, 0, |node| &children[node]);
    // A narrower fan leaves more of the circle for edges that have to swerve.
    for width in [1.0, 0.25] {
        let headings: Vec<_> = fan::headings(&tree).iter().map(|heading| heading * width).collect();
        let positions = Linkage::new(&tree).pose(DVec2::ZERO, headings.clone()).positions;
        if let Some(combed) = comb(&tree, &headings, hanging(&tree, &positions, view), progress)? {
            let mut sites = vec![Site::ZERO; combed.len()];
            source.iter().zip(combed).for_each(|(&node, site)| sites[node] = site);
            return Ok(Some(sites));
        }
    }
    Ok(None)
}

/// The turn, with a flip if need be, after which a drawing looks most like the tree does in the view.
fn hanging(tree: &Tree, positions: &[DVec2], view: View) -> DMat2 {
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
