//! Finds where a vessel is narrower than it is both before and after, which tapering and branching never make it.

use super::walk::{Step, Walks};
use super::{Aneurysm, Source};
use crate::space::Point;
use crate::statistics::{median, quantile};
use crate::tree::Node;

#[derive(Clone, Debug, PartialEq)]
pub struct Narrowing {
    /// The narrowest node.
    pub node: usize,
    /// Its first and last node.
    pub nodes: [usize; 2],
    pub position: Point,
    /// The smallest diameter at `node`.
    pub diameter: f64,
    /// The diameter that the vessel would have there.
    pub reference_diameter: f64,
    pub diameter_percent: f64,
    pub area_percent: f64,
    pub length: f64,
    /// From 0 to 1. Results of the first release have neither this nor `reference`.
    pub confidence: Option<f64>,
    pub reference: Option<Reference>,
}

/// Where the reference diameter was measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference {
    pub kind: ReferenceKind,
    pub node: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReferenceKind {
    /// The normal vessel upstream, as WASID prefers.
    Proximal,
    /// The normal vessel downstream, as in NASCET, and in WASID for a stenosis at a vessel's origin.
    Distal,
}

/// Milder narrowings are within a healthy vessel's own variation.
const LEAST_SHARE: f64 = 0.25;
/// In thinner vessels, a dip in contrast cannot be told from one in width.
const LEAST_DIAMETER_MM: f64 = 1.5;
const LEAST_DIAMETER_VOXELS: f64 = 4.0;
/// A narrowing ends where the vessel is back to this share of its diameter.
const SHOULDER: f64 = 0.9;

pub fn find(walks: &Walks, source: Option<Source>, aneurysms: &[Aneurysm]) -> Vec<Narrowing> {
    let voxel_mm = source.map_or(0.0, |source| source.mask.grid().voxel_mm());
    let nodes = walks.tree.nodes();
    let by_a_sac =
        |node: &Node| aneurysms.iter().any(|sac| node.position.distance(sac.dome_centre) < sac.dome_diameter);
    let waists = (0..nodes.len()).filter(|&id| walks.beside(id).all(|radius| radius >= nodes[id].radius));
    let mut found: Vec<(Narrowing, Vec<usize>)> =
        waists.filter_map(|waist| measure(walks, waist, voxel_mm, by_a_sac)).collect();
    found.sort_by(|a, b| b.0.diameter_percent.total_cmp(&a.0.diameter_percent));
    let mut taken = vec![false; nodes.len()];
    let mut narrowings = Vec::new();
    for (narrowing, stretch) in found {
        if !stretch.iter().any(|&node| taken[node]) {
            stretch.into_iter().for_each(|node| taken[node] = true);
            narrowings.push(narrowing);
        }
    }
    narrowings
}

/// The narrowing at a node, if there is one, and the nodes that it spans.
fn measure(
    walks: &Walks,
    waist: usize,
    voxel_mm: f64,
    by_a_sac: impl Fn(&Node) -> bool,
) -> Option<(Narrowing, Vec<usize>)> {
    let nodes = walks.tree.nodes();
    let node = &nodes[waist];
    let least_radius = 0.5 * LEAST_DIAMETER_MM.max(LEAST_DIAMETER_VOXELS * voxel_mm);
    let near = walks.around(waist, 15.0 + 8.0 * node.radius);
    let widest = near.iter().flatten().map(|step| walks.radius(step.0)).fold(0.0, f64::max);
    if widest < least_radius || node.radius == 0.0 || by_a_sac(node) {
        return None;
    }
    let sides = walks.around(waist, 10.0 + 10.0 * widest.min(4.0 * node.radius));
    let healthy = |side: &[Step]| {
        let side: Vec<Step> = side.iter().copied().filter(|step| !by_a_sac(&nodes[step.0])).collect();
        let wide = quantile(side.iter().map(|step| walks.radius(step.0)), 0.8)?;
        let open: Vec<Step> = side.into_iter().filter(|step| walks.radius(step.0) >= SHOULDER * wide).collect();
        let typical = |value: &dyn Fn(&Step) -> f64| median(open.iter().map(value));
        Some(Healthy {
            radius: typical(&|step| walks.radius(step.0))?,
            diameter: typical(&|step| nodes[step.0].min_diameter())?,
            distance: typical(&|step| step.1)?,
        })
    };
    let (before, after) = (healthy(&sides[0])?, healthy(&sides[1])?);
    let (diameter, thinner) = (node.min_diameter(), before.radius.min(after.radius));
    let narrow = diameter < (1.0 - LEAST_SHARE) * before.diameter.min(after.diameter) && node.radius < 0.85 * thinner;
    if !narrow || thinner < least_radius {
        return None;
    }
    // A side that is much wider is a trunk, and says nothing of this branch.
    let share_after = match before.radius.max(after.radius) > 1.3 * thinner {
        true => f64::from(after.radius < before.radius),
        false => before.distance / (before.distance + after.distance),
    };
    let between = |before: f64, after: f64| before + (after - before) * share_after;
    let (reference_diameter, reference_radius) =
        (between(before.diameter, after.diameter), between(before.radius, after.radius));
    let narrowed = |step: &Step| walks.radius(step.0) < SHOULDER * reference_radius.min(thinner / 0.95);
    let [up, down] = sides.each_ref().map(|side| &side[..side.iter().take_while(|step| narrowed(step)).count().max(1)]);
    let (first, last) = (up[up.len() - 1], down[down.len() - 1]);
    let narrowing = Narrowing {
        node: waist,
        nodes: [first.0, last.0],
        position: node.position,
        diameter,
        reference_diameter,
        diameter_percent: 100.0 * (1.0 - diameter / reference_diameter),
        area_percent: 100.0 * (1.0 - (node.radius / reference_radius).powi(2)),
        // The shoulders lie about half an edge beyond the last nodes.
        length: first.1 + last.1 + walks.tree.edge_length(last.0),
        confidence: Some(1.0),
        reference: None,
    };
    Some((narrowing, up.iter().chain(down).map(|step| step.0).collect()))
}

/// The open vessel on one side of a waist, and how far away that lies.
struct Healthy {
    radius: f64,
    diameter: f64,
    distance: f64,
}
