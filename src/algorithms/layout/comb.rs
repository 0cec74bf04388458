//! Puts a drawing on the lattice edge by edge, where rounding all of it at once would make edges meet.
//!
//! Edges are laid from right to left, so the left of each new edge is still empty. One that meets an earlier edge
//! is turned that way until it is free.

use std::f64::consts::PI;

use glam::{DMat2, DVec2};

use super::boxes::{Boxes, Rect};
use super::fan;
use super::lattice::{self, STEPS_PER_MM, Site};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

const STEP_MM: f64 = 1.0 / STEPS_PER_MM;
/// The shortest edges are drawn this much longer, within the tolerance, to have more directions to choose from.
const STRETCH_MM: f64 = 0.0006;
const SHORT_EDGE_MM: f64 = 0.01;
const SIBLING_GAP_MM: f64 = 2.0 * STEP_MM;
const MAX_LEAN: f64 = 0.8;

/// Sites near the given headings as seen through `hanging`, or nothing if an edge finds no room.
pub fn comb(
    tree: &Tree,
    headings: &[f64],
    hanging: DMat2,
    progress: &Progress,
) -> Result<Option<Vec<Site>>, Cancelled> {
    let parent = |node: usize| tree.nodes()[node].parent.unwrap_or(node);
    let mut laid = Boxes::new(headings.iter().map(|_| Rect::EMPTY));
    let (mut positions, mut sites) = (vec![DVec2::ZERO; headings.len()], vec![Site::ZERO; headings.len()]);
    let mut last_child_heading = vec![f64::NEG_INFINITY; headings.len()];
    let leans = leans(tree);
    for node in 1..headings.len() {
        progress.check()?;
        let from = parent(node);
        let length = tree.edge_length(node);
        let length = if length < SHORT_EDGE_MM { length + STRETCH_MM } else { length };
        let first = (headings[node] - (leans[node] / length).min(MAX_LEAN)).max(last_child_heading[from]);
        let swerves = std::iter::successors(Some(0.0), |swerve| Some(swerve * 1.1 + 0.5 * STEP_MM / length));
        let reach = |heading: f64| positions[from] + hanging * DVec2::from_angle(heading) * length;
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
        let Some(heading) = swerves.take_while(|&swerve| swerve < 2.0 * PI).map(|swerve| first + swerve).find(is_free)
        else {
            return Ok(None);
        };
        positions[node] = reach(heading);
        sites[node] = lattice::snap(positions[node]);
        last_child_heading[from] = heading;
        laid.fill_in(node, Rect::around(sites[from].as_dvec2(), sites[node].as_dvec2(), 0.0));
    }
    Ok(Some(sites))
}

/// How far each edge leans to the right, in millimetres, to make room for its later siblings. A long edge that had
/// to swerve around a short one would use up an angle that all its neighbours then lack.
fn leans(tree: &Tree) -> Vec<f64> {
    let shares = fan::shares(tree);
    let mut leans = vec![0.0; shares.len()];
    // How far each subtree sticks out to the right of its sector of the fan.
    let mut overhang = vec![0.0_f64; shares.len()];
    for node in (0..shares.len()).rev() {
        let mut needed = 0.0;
        for &child in tree.children(node).iter().rev() {
            let widening = tree.edge_length(child) * shares[child] / 2.0;
            leans[child] = needed;
            needed = (needed + overhang[child] - widening).max(0.0);
            overhang[node] = needed;
            needed += SIBLING_GAP_MM;
        }
    }
    leans
}
