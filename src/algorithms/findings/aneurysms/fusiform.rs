//! Finds stretches where a vessel itself swells.

use std::f64::consts::PI;

use super::confidence::{Threshold, of_place};
use super::lumen::Lumen;
use super::tube::{Tube, Tubes};
use super::{Aneurysm, Candidate, Morphology, Shape};
use crate::algorithms::findings::walk::{Step, Walks};
use crate::space::Grid;
use crate::util::statistics::median;

/// The usual definition of an aneurysm: half as wide again as the vessel on both sides.
const SWELLING: Threshold = Threshold(1.5, 1.06);
/// What the radius gains, in millimetres.
const GAIN: Threshold = Threshold(0.9, 1.15);
/// The narrower side over the wider. With less, this is a vessel's end with a twig on it.
const ONWARD: Threshold = Threshold(0.3, 1.15);
const MIN_RADIUS_MM: f64 = 1.5;
/// The normal vessel is sought between so many of the swelling's radii from its middle.
const NORMAL_RADII: [f64; 2] = [2.5, 8.0];
/// The swelling ends where the vessel is back to this share of its radius.
const SHOULDER: f64 = 1.1;

/// Widest first, and several for one swelling.
pub fn find(walks: &Walks, lumen: &Lumen) -> Vec<Candidate> {
    let is_widest =
        |&id: &usize| walks.radius(id) >= MIN_RADIUS_MM && walks.beside(id).all(|radius| radius <= walks.radius(id));
    let mut domes: Vec<usize> = (0..walks.tree.nodes().len()).filter(is_widest).collect();
    domes.sort_by(|&a, &b| walks.radius(b).total_cmp(&walks.radius(a)));
    domes.into_iter().filter_map(|dome| swelling(walks, dome, lumen)).collect()
}

fn swelling(walks: &Walks, dome: usize, lumen: &Lumen) -> Option<Candidate> {
    let (nodes, radius) = (walks.tree.nodes(), walks.radius(dome));
    let sides = walks.around(dome, NORMAL_RADII[1] * radius);
    let beyond = |side: &[Step]| {
        median(side.iter().filter(|step| step.1 > NORMAL_RADII[0] * radius).map(|step| walks.radius(step.0)))
    };
    let (before, after) = (beyond(&sides[0])?, beyond(&sides[1])?);
    let normal = before.max(after);
    if radius < SHOULDER * normal {
        return None;
    }
    // Vessels that touch make a wide section, but no wide ball fits in them.
    let narrowest = lumen.inscribed_radius(nodes[dome].position, 0.5 * nodes[dome].min_diameter());
    let confidence = SWELLING.exceeded_by(narrowest / normal)
        * GAIN.exceeded_by(narrowest - normal)
        * ONWARD.exceeded_by(before.min(after) / normal);
    let to_border = |grid: &Grid| grid.distance_to_border(nodes[dome].position) - radius;
    let confidence = confidence * of_place(nodes[dome].position, to_border, walks.tree, lumen.grid());
    let [up, down] = sides
        .each_ref()
        .map(|side| &side[..side.iter().take_while(|step| walks.radius(step.0) > SHOULDER * normal).count()]);
    let (first, last) = (*up.last()?, *down.last()?);
    let stretch = || up.iter().chain(&down[1..]).map(|step| step.0);
    let (neck_diameter, height) = (2.0 * walks.radius(first.0), first.1 + last.1);
    let widest_chord = |id: usize| nodes[id].section.map_or(2.0 * walks.radius(id), |section| section.max_diameter);
    let aneurysm = Aneurysm {
        shape: Shape::Fusiform,
        node: first.0,
        neck_centre: nodes[first.0].position,
        neck_normal: (nodes[dome].position - nodes[first.0].position).try_normalize()?,
        neck_diameter,
        dome_node: dome,
        dome_centre: nodes[dome].position,
        dome_diameter: 2.0 * radius,
        height,
        volume: stretch().map(|id| PI * walks.radius(id).powi(2) * walks.tree.edge_length(id)).sum(),
        confidence: Some(confidence),
        morphology: Some(Morphology {
            neck_width: widest_chord(first.0),
            max_diameter: widest_chord(dome),
            aspect_ratio: height / neck_diameter,
            dome_to_neck_ratio: 2.0 * radius / neck_diameter,
            size_ratio: 2.0 * radius / (before + after),
            parent_diameter_before: 2.0 * before,
            parent_diameter_after: Some(2.0 * after),
        }),
    };
    let wall = Tubes::new(stretch().map(|id| Tube::ball(nodes[id].position, 0.55 * widest_chord(id))));
    Some(Candidate { aneurysm, wall, axis: Vec::new(), is_run_through: false })
}
