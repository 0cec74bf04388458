//! Snaps a drawing to the lattice edge by edge, for when rounding all nodes at once would make edges intersect.
//!
//! Edges are placed from right to left, so the left of each new edge is still empty. An edge that intersects an earlier
//! one is rotated to the left until it is free.

use std::f64::consts::PI;

use glam::{DMat2, DVec2};

use super::fan;
use super::lattice::{self, LatticePoint, STEPS_PER_MM};
use super::rect_bvh::{Rect, RectBvh};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

const STEP_MM: f64 = 1.0 / STEPS_PER_MM;
/// The shortest edges are drawn this much longer, within the tolerance, to have more directions to choose from.
const STRETCH_MM: f64 = 0.0006;
const SHORT_EDGE_MM: f64 = 0.01;
const SIBLING_GAP_MM: f64 = 2.0 * STEP_MM;
const MAX_LEAN: f64 = 0.8;

/// Lattice points near the given headings after `alignment`, or `None` if an edge cannot be placed.
pub fn snap_edges(
    tree: &Tree,
    headings: &[f64],
    alignment: DMat2,
    progress: &Progress,
) -> Result<Option<Vec<LatticePoint>>, Cancelled> {
    let parent = |node: usize| tree.nodes()[node].parent.unwrap_or(node);
    let mut laid = RectBvh::new(headings.iter().map(|_| Rect::EMPTY));
    let (mut positions, mut sites) = (vec![DVec2::ZERO; headings.len()], vec![LatticePoint::ZERO; headings.len()]);
    let mut last_child_heading = vec![f64::NEG_INFINITY; headings.len()];
    let leans = leans(tree);
    for node in 1..headings.len() {
        progress.check()?;
        let from = parent(node);
        let length = tree.edge_length(node);
        let length = if length < SHORT_EDGE_MM { length + STRETCH_MM } else { length };
        let first = (headings[node] - (leans[node] / length).min(MAX_LEAN)).max(last_child_heading[from]);
        let deflections =
            std::iter::successors(Some(0.0), |deflection| Some(deflection * 1.1 + 0.5 * STEP_MM / length));
        let reach = |heading: f64| positions[from] + alignment * DVec2::from_angle(heading) * length;
        let is_free = |&heading: &f64| {
            let edge = [sites[from], lattice::snap(reach(heading))];
            !laid.any_near(Rect::around(edge[0].as_dvec2(), edge[1].as_dvec2(), 0.0), |other| {
                let earlier = [sites[parent(other)], sites[other]];
                if other == from || parent(other) == from {
                    // A neighbour may share the node, but lying along it would leave no room for what follows.
                    let far = if other == from { earlier[0] } else { earlier[1] };
                    let goes_on = !tree.children(node).is_empty();
                    goes_on && (lattice::segments_meet([far; 2], edge) || lattice::segments_meet([edge[1]; 2], earlier))
                } else {
                    lattice::segments_meet(edge, earlier)
                }
            })
        };
        let Some(heading) = deflections
            .take_while(|&deflection| deflection < 2.0 * PI)
            .map(|deflection| first + deflection)
            .find(is_free)
        else {
            return Ok(None);
        };
        positions[node] = reach(heading);
        sites[node] = lattice::snap(positions[node]);
        last_child_heading[from] = heading;
        laid.insert(node, Rect::around(sites[from].as_dvec2(), sites[node].as_dvec2(), 0.0));
    }
    Ok(Some(sites))
}

/// How far each edge is offset to the right, in millimetres, to make room for its later siblings. Otherwise a long edge
/// would be deflected around a short one, and use up the angle that its neighbours need.
fn leans(tree: &Tree) -> Vec<f64> {
    let fractions = fan::fractions(tree);
    let mut leans = vec![0.0; fractions.len()];
    // How far each subtree sticks out to the right of its sector of the fan.
    let mut overhang = vec![0.0_f64; fractions.len()];
    for node in (0..fractions.len()).rev() {
        let mut needed = 0.0;
        for &child in tree.children(node).iter().rev() {
            let widening = tree.edge_length(child) * fractions[child] / 2.0;
            leans[child] = needed;
            needed = (needed + overhang[child] - widening).max(0.0);
            overhang[node] = needed;
            needed += SIBLING_GAP_MM;
        }
    }
    leans
}
