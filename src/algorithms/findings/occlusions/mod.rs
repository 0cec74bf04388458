//! Detects possible occlusions: wide vessels that end abruptly inside the scan.

#[cfg(test)]
mod tests;

use super::walk::{Step, VesselWalker};
use super::{Aneurysm, Source};
use crate::algorithms::trace::is_bright_ahead;
use crate::space::Point;
use crate::util::statistics::median;

#[derive(Clone, Debug, PartialEq)]
pub struct Occlusion {
    pub position: Point,
    /// Of the vessel just before its end.
    pub diameter: f64,
}

/// Thinner vessels often fade out of a scan without being occluded.
const MIN_DIAMETER_MM: f64 = 2.0;
const MIN_DIAMETER_VOXELS: f64 = 4.0;
/// No artery this wide has a natural end, so it is listed even if it fades.
const LARGE_DIAMETER_MM: f64 = 6.0;
/// Fraction of a vessel's width. A thinner branch does not count as its continuation.
const TWIG_FRACTION: f64 = 0.4;
/// An abrupt end goes from the full width to nothing within this many diameters.
const END_DIAMETERS: f64 = 1.5;
/// The diameters before that which show the vessel's normal width and contrast.
const NORMAL_DIAMETERS: f64 = 4.0;
/// Fraction of the normal width. A vessel with less just before its end tapers.
const MIN_WIDTH_FRACTION: f64 = 0.8;
/// A vessel that widens more ends in a sac.
const MAX_WIDENING: f64 = 1.4;
/// Fraction of the normal contrast. With less at its end, the vessel fades.
const MIN_CONTRAST_FRACTION: f64 = 0.8;
/// Fraction of the width. A vessel that is fed only through a thinner one is an inflow, which the tree reaches
/// backwards.
const MIN_FEEDER_FRACTION: f64 = 0.7;
/// Scans lose their signal this far from the border.
const BORDER_MM: f64 = 8.0;
const MAX_OCCLUSIONS: usize = 5;

/// Where a vessel ends, and the vessel just before that.
struct End {
    node: usize,
    /// The last node with the full width.
    stump: usize,
    /// Nodes from the stump upstream, clear of the parent vessel.
    before: Vec<usize>,
    radius: f64,
    /// The smallest diameter, which a second vessel alongside does not add to.
    diameter: f64,
}

/// Widest first.
pub fn find(walker: &VesselWalker, source: Source, aneurysms: &[Aneurysm]) -> Vec<Occlusion> {
    let nodes = walker.tree.nodes();
    let min_diameter = MIN_DIAMETER_MM.max(MIN_DIAMETER_VOXELS * source.mask.grid().voxel_mm());
    let widest_below = widest_below(walker);
    let is_in_sac = |end: &End| {
        let at = nodes[end.node].position;
        aneurysms.iter().any(|sac| at.distance(sac.dome_centre) < 0.5 * sac.dome_diameter.max(sac.height) + end.radius)
    };
    let mut found: Vec<Occlusion> = walker
        .vessels()
        .filter_map(|vessel| abrupt_end(walker, &vessel, &widest_below, min_diameter))
        .filter(|end| !is_in_sac(end) && !is_inflow(walker, end) && stops_in_scan(walker, end, source))
        .map(|end| Occlusion { position: nodes[end.node].position, diameter: end.diameter })
        .collect();
    found.sort_by(|a, b| b.diameter.total_cmp(&a.diameter));
    found.truncate(MAX_OCCLUSIONS);
    found
}

/// The greatest radius at or downstream of each node.
fn widest_below(walker: &VesselWalker) -> Vec<f64> {
    let mut widest = vec![0.0_f64; walker.tree.nodes().len()];
    for (id, node) in walker.tree.nodes().iter().enumerate().rev() {
        widest[id] = widest[id].max(node.radius);
        node.parent.into_iter().for_each(|parent| widest[parent] = widest[parent].max(widest[id]));
    }
    widest
}

fn abrupt_end(walker: &VesselWalker, vessel: &[usize], widest_below: &[f64], min_diameter: f64) -> Option<End> {
    let nodes = walker.tree.nodes();
    let mut wide = vessel.iter().copied().filter(|&node| 2.0 * walker.radius(node) >= min_diameter);
    let (stump, node) = wide.find_map(|stump| Some((stump, end_after(walker, stump, widest_below)?)))?;
    let is_own = |&(node, _): &Step| {
        let is_clear =
            |junction: usize| nodes[node].position.distance(nodes[junction].position) > walker.radius(junction);
        nodes[vessel[0]].parent.is_none_or(|junction| node > junction && is_clear(junction))
    };
    let [upstream, _] = walker.around(stump, NORMAL_DIAMETERS * 2.0 * walker.radius(stump));
    let before: Vec<Step> = upstream.into_iter().take_while(is_own).collect();
    let radius = median(before.iter().map(|step| walker.radius(step.0)))?;
    let diameter = median(before.iter().map(|step| nodes[step.0].min_diameter()))?;
    // A shorter stump cannot be told from a sac or an infundibulum.
    let is_vessel = before.last()?.1 >= radius && diameter >= min_diameter;
    let keeps_width = walker.radius(stump) > MIN_WIDTH_FRACTION * radius && widest_below[stump] < MAX_WIDENING * radius;
    (is_vessel && keeps_width).then(|| End {
        node,
        stump,
        before: before.into_iter().map(|step| step.0).collect(),
        radius,
        diameter,
    })
}

/// The node soon after `stump` from which at most twigs lead on.
fn end_after(walker: &VesselWalker, stump: usize, widest_below: &[f64]) -> Option<usize> {
    let radius = walker.radius(stump);
    let carries_on = |node: usize| widest_below[node] > TWIG_FRACTION * radius;
    let mut walked = -walker.tree.edge_length(stump);
    for node in walker.downstream(stump) {
        walked += walker.tree.edge_length(node);
        let rejoins = walker.joined(node).is_some_and(|other| walker.radius(other) > TWIG_FRACTION * radius);
        if walked > END_DIAMETERS * 2.0 * radius || rejoins || walker.side_branches(node).any(carries_on) {
            return None;
        }
        if !walker.tree.children(node).iter().copied().any(carries_on) {
            return Some(node);
        }
    }
    None
}

/// Judged by the width of each branch on the way to the root as a whole, so that a stenosis does not count.
fn is_inflow(walker: &VesselWalker, end: &End) -> bool {
    let path: Vec<usize> = std::iter::successors(Some(end.stump), |&node| walker.tree.nodes()[node].parent).collect();
    let branches = path.chunk_by(|_, &parent| walker.tree.children(parent).len() == 1);
    let mut radii = branches.filter_map(|branch| median(branch.iter().map(|&node| walker.radius(node))));
    radii.any(|radius| radius < MIN_FEEDER_FRACTION * end.radius)
}

/// Whether the contrast is full up to the end and gone after it, well inside the scan.
fn stops_in_scan(walker: &VesselWalker, end: &End, source: Source) -> bool {
    let (grid, position) = (source.volume.grid(), |node: usize| walker.tree.nodes()[node].position);
    let contrast = |at: Point| f64::from(source.volume.sample(at) - source.background);
    let (tip, stump) = (position(end.node), position(end.stump));
    let heading = (stump - position(end.before[end.before.len().div_ceil(4)])).normalize_or_zero();
    let is_inside = grid.distance_to_border(tip) > 2.0 * end.radius
        && grid.voxel_at(tip + heading * (end.radius + BORDER_MM)).is_some();
    let blood = median(end.before.iter().map(|&node| contrast(position(node)))).unwrap_or(0.0);
    let fades = end.diameter < LARGE_DIAMETER_MM && contrast(stump.midpoint(tip)) < MIN_CONTRAST_FRACTION * blood;
    let levels = [0.0, blood].map(|contrast| f64::from(source.background) + contrast);
    is_inside && !fades && !is_bright_ahead(source.volume, tip, heading, end.radius, levels)
}
