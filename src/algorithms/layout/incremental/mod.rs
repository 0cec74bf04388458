//! Adapts a map to an edited tree, and moves as little of it as it can.
//!
//! `matching` finds the pieces that the two trees share. In each component the longest piece stays where it was, and
//! `attach` adds the rest to it, part by part. `separate` then shifts components that are in each other's way.

mod attach;
mod matching;
mod mobile;
mod neighbours;
mod part;
mod relax;
mod scene;
mod separate;
mod start;
#[cfg(test)]
mod tests;

use glam::DVec2;

use super::flatten::draw_component;
use super::lattice::{self, LatticePoint};
use super::subtree::Subtree;
use super::{FlatMap, LayoutError, Method};
use crate::algorithms::tree::Tree;
use crate::util::progress::Progress;
use crate::util::statistics::least;
use matching::Matching;
use scene::Scene;

/// The position of each node of `tree`.
pub fn adapt(
    tree: &Tree,
    (earlier, map): (&Tree, &FlatMap),
    method: Method,
    progress: &Progress,
) -> Result<Vec<LatticePoint>, LayoutError> {
    progress.check()?;
    let matching = Matching::new(tree, earlier, map);
    let mut sites: Vec<_> = matching.earlier.iter().map(|at| lattice::snap(at.unwrap_or_default())).collect();
    let mut afresh: Vec<_> = matching.components.iter().map(|component| component.fixed_piece.is_none()).collect();
    if matching.components.iter().any(|component| component.fixed_piece.is_some() && !component.is_one_piece) {
        let mut scene = Scene::new(tree, &matching, map.view);
        attach::attach_all(&mut scene, progress)?.into_iter().for_each(|failed| afresh[failed] = true);
        scene.drawn_nodes().for_each(|(node, position)| sites[node] = lattice::snap(position));
    }
    for (component, _) in matching.components.iter().zip(afresh).filter(|(_, afresh)| *afresh) {
        let (part, drawing) = draw_component(tree, component.nodes[0], method, map.view, progress)?;
        let placed = match component.fixed_piece {
            Some(_) => aligned(&part, &drawing, &matching),
            None => beside_nearest_vessel(&part, &drawing, (earlier, map)),
        };
        part.source.iter().zip(placed).for_each(|(&node, site)| sites[node] = site);
    }
    separate::separate(tree, &matching, &mut sites, progress)?;
    Ok(sites)
}

/// Turns and shifts a fresh drawing to where its nodes were (orthogonal Procrustes, without reflection).
fn aligned(part: &Subtree, drawing: &[LatticePoint], matching: &Matching) -> Vec<LatticePoint> {
    let pair = |(&node, &site): (&usize, &LatticePoint)| Some((lattice::millimetres(site), matching.earlier[node]?));
    let (now, before): (Vec<_>, Vec<_>) = part.source.iter().zip(drawing).filter_map(pair).unzip();
    let [from, to] = [&now, &before].map(|points| points.iter().sum::<DVec2>() / points.len() as f64);
    let products = now.iter().zip(&before).map(|(now, before)| {
        let (now, before) = (now - from, before - to);
        DVec2::new(now.dot(before), now.perp_dot(before))
    });
    let turn = products.sum::<DVec2>().normalize_or(DVec2::X);
    let turned: Vec<_> =
        drawing.iter().map(|&site| lattice::snap(to + turn.rotate(lattice::millimetres(site) - from))).collect();
    // Turning rounds the positions again, which a shift by whole steps does not.
    if lattice::count_crossings(&part.tree, &turned) == 0 {
        turned
    } else {
        drawing.iter().map(|site| site + lattice::snap(to - from)).collect()
    }
}

/// Shifts the drawing of a new tree so that its root lies as the view shows it from the nearest earlier node.
fn beside_nearest_vessel(
    part: &Subtree,
    drawing: &[LatticePoint],
    (earlier, map): (&Tree, &FlatMap),
) -> Vec<LatticePoint> {
    let offset = |node: usize| part.tree.nodes()[0].position - earlier.nodes()[node].position;
    let nearest = least(0..earlier.nodes().len(), |&node| offset(node).length_squared()).unwrap_or(0);
    let shift = lattice::snap(map.positions[nearest] + map.view.project(offset(nearest))) - drawing[0];
    drawing.iter().map(|site| site + shift).collect()
}
