//! Detects fusiform aneurysms: dilatations of the vessel itself.

use std::f64::consts::PI;

use super::confidence::{SoftThreshold, at_place};
use super::lumen::Lumen;
use super::tube::{Tube, Tubes};
use super::{Aneurysm, Candidate, Cover, Morphology, Shape};
use crate::algorithms::findings::walk::{Step, VesselWalker};
use crate::space::Grid;
use crate::util::statistics::{greatest, median};

/// The usual definition of an aneurysm: half as wide again as the vessel on both sides.
const DILATATION: SoftThreshold = SoftThreshold(1.5, 1.06);
/// What the radius gains, in millimetres.
const GAIN: SoftThreshold = SoftThreshold(0.9, 1.15);
/// The narrower side over the wider. With less, this is a vessel's end with a twig on it.
const CONTINUATION: SoftThreshold = SoftThreshold(0.3, 1.15);
/// Where a person points at a swelling, it counts as so many times as wide as it is.
const ALLOWANCE: f64 = 1.15;
const MIN_RADIUS_MM: f64 = 1.5;
/// The normal vessel is sought in this range of distances from the dilatation's centre, in its radii.
const NORMAL_RADII: [f64; 2] = [2.5, 8.0];
/// The dilatation ends where the radius is back to this multiple of the normal one.
const SHOULDER: f64 = 1.1;

/// Widest first, and several for one swelling.
pub fn find(walker: &VesselWalker, lumen: &Lumen) -> Vec<Candidate> {
    let is_widest = |&id: &usize| {
        walker.radius(id) >= MIN_RADIUS_MM && walker.neighbour_radii(id).all(|radius| radius <= walker.radius(id))
    };
    let mut domes: Vec<usize> = (0..walker.tree.nodes().len()).filter(is_widest).collect();
    domes.sort_by(|&a, &b| walker.radius(b).total_cmp(&walker.radius(a)));
    domes.into_iter().filter_map(|dome| dilatation(walker, dome, lumen, false)).collect()
}

/// The likeliest swelling whose widest section is at a ball in the lumen.
pub fn at(walker: &VesselWalker, lumen: &Lumen, ball: Tube) -> Option<Candidate> {
    let nodes = walker.tree.nodes();
    let is_widest = |&id: &usize| {
        ball.wall_distance(nodes[id].position) < ball.radius
            && walker.neighbour_radii(id).all(|radius| radius <= walker.radius(id))
    };
    let swellings = (0..nodes.len()).filter(is_widest).filter_map(|dome| dilatation(walker, dome, lumen, true));
    greatest(swellings.filter(|found| found.covers(ball.ends[0])), |found| found.aneurysm.confidence.unwrap_or(0.0))
}

fn dilatation(walker: &VesselWalker, dome: usize, lumen: &Lumen, is_confirmed: bool) -> Option<Candidate> {
    let (nodes, radius) = (walker.tree.nodes(), walker.radius(dome));
    let sides = walker.around(dome, NORMAL_RADII[1] * radius);
    let beyond = |side: &[Step]| {
        median(side.iter().filter(|step| step.1 > NORMAL_RADII[0] * radius).map(|step| walker.radius(step.0)))
    };
    let (before, after) = (beyond(&sides[0])?, beyond(&sides[1])?);
    let normal = before.max(after);
    if radius < SHOULDER * normal {
        return None;
    }
    // Vessels that touch make a wide section, but no wide ball fits in them.
    let narrowest = lumen.inscribed_radius(nodes[dome].position, 0.5 * nodes[dome].min_diameter());
    let narrowest = if is_confirmed { ALLOWANCE * narrowest } else { narrowest };
    let confidence = DILATATION.exceeded_by(narrowest / normal)
        * GAIN.exceeded_by(narrowest - normal)
        * CONTINUATION.exceeded_by(before.min(after) / normal);
    let to_border = |grid: &Grid| grid.distance_to_border(nodes[dome].position) - radius;
    let confidence = if is_confirmed {
        confidence
    } else {
        at_place(confidence, nodes[dome].position, to_border, walker.tree, lumen.grid())
    };
    let [up, down] = sides
        .each_ref()
        .map(|side| &side[..side.iter().take_while(|step| walker.radius(step.0) > SHOULDER * normal).count()]);
    let (first, last) = (*up.last()?, *down.last()?);
    let stretch = || up.iter().chain(&down[1..]).map(|step| step.0);
    let (neck_diameter, height) = (2.0 * walker.radius(first.0), first.1 + last.1);
    let widest_chord = |id: usize| nodes[id].section.map_or(2.0 * walker.radius(id), |section| section.max_diameter);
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
        volume: stretch().map(|id| PI * walker.radius(id).powi(2) * walker.tree.edge_length(id)).sum(),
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
        is_confirmed,
    };
    let cover = Tubes::new(stretch().map(|id| Tube::ball(nodes[id].position, 0.55 * widest_chord(id))));
    Some(Candidate { aneurysm, cover: Cover(cover), axis: Vec::new(), is_run_through: false })
}
