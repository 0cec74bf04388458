//! Adds a vessel that was left out: grows it in the image, traces it, and joins its ends to the tree.

use super::contrast::Contrast;
use super::draft::Draft;
use super::path::{self, Path, Search};
use super::region::{self, HALO_VOXELS, Region};
use super::{Change, EditedLumen, Refusal, nearest};
use crate::algorithms::trace::{self, TraceError};
use crate::algorithms::tree::{Node, Tree, lie_apart};
use crate::space::{Point, Voxel};
use crate::util::progress::Progress;
use crate::util::statistics::least;

/// A vessel's centreline is at least so many of its diameters long, and `MIN_LENGTH_VOXELS`.
const MIN_LENGTH_DIAMETERS: f64 = 1.0;
const MIN_LENGTH_VOXELS: f64 = 5.0;
/// How far beyond its own wall and the tree's blur an end may lie from the tree, and how much of that may be dark.
const MAX_GAP_MM: f64 = 6.0;
const MAX_DARK_MM: f64 = 3.0;
/// An end's direction is taken over so many of its radii, plus `HEADING_MM`.
const HEADING_RADII: f64 = 3.0;
const HEADING_MM: f64 = 1.0;
/// Any further end is joined only if the way is at least this bright.
const MIN_SECOND_BRIGHTNESS: f64 = 0.4;

const ALREADY_THERE: &str = "the point is in a vessel that is already mapped, so nothing was added";
const NOT_JOINED: &str = "the image shows no way from the added vessel to the tree, so it is a tree of its own";
const LEAKED: &str = "the added vessel runs into something wider, and was followed only that far";

pub fn apply(tree: &Tree, lumen: &mut EditedLumen, at: Point, progress: &Progress) -> Result<Change, Refusal> {
    if lumen.holds(at) {
        return Ok(Change { tree: tree.clone(), warning: Some(ALREADY_THERE) });
    }
    let is_beside = lumen.grid().voxel_at(at).is_some_and(|voxel| region::is_in_halo(lumen, voxel));
    let contrast = Contrast::at(lumen, at, |voxel| !region::is_in_halo(lumen, voxel))
        .map_err(|refusal| if is_beside { Refusal::BesideVessel } else { refusal })?;
    let region = region::grow(lumen, &contrast, progress)?;
    let vessel = centrelines(lumen, &region, progress)?;

    let mut joins: Vec<(usize, usize, Path)> = Vec::new();
    for end in ends(&vessel, tree) {
        let is_tip = nearest::is_tip(&vessel, end);
        let Some(path) = way_to_tree(tree, lumen, &contrast, vessel.nodes()[end], progress)? else { continue };
        let Some(target) = path.points.last().and_then(|&entry| nearest::foot(tree, entry)) else { continue };
        let target = junction(tree, &vessel, end, target.node());
        // Two ends that reach one place are the corners of one opening.
        let is_new = |(_, other, _): &(usize, usize, Path)| {
            let [a, b] = [*other, target].map(|id| tree.nodes()[id]);
            a.position.distance(b.position) > a.radius + b.radius + region.diameter_mm
        };
        if joins.is_empty() || (is_tip && path.dimmest >= MIN_SECOND_BRIGHTNESS && joins.iter().all(is_new)) {
            joins.push((end, target, path));
        }
    }
    let mut draft = Draft::of(tree);
    let offset = draft.append(&vessel);
    for (end, target, path) in &joins {
        let between = path::lay(lumen, &contrast, [vessel.nodes()[*end], tree.nodes()[*target]], &path.points);
        draft.join([end + offset, *target], &between);
    }
    region.voxels.iter().for_each(|(&voxel, &wall)| lumen.insert(voxel, contrast.intensity_of(wall)));
    let warning = if joins.is_empty() { Some(NOT_JOINED) } else { region.has_leaked.then_some(LEAKED) };
    Ok(Change { tree: draft.finish()?, warning })
}

/// Puts the sac at a point into the mask, if the tracer left it out. A dark point may be in a flow void, so the findings
/// decide whether there is a sac.
pub fn sac(lumen: &mut EditedLumen, at: Point, progress: &Progress) -> Result<(), Refusal> {
    match grow_sac(lumen, at, progress) {
        Err(Refusal::NotBright | Refusal::NotTubular) => Ok(()),
        grown => grown,
    }
}

fn grow_sac(lumen: &mut EditedLumen, at: Point, progress: &Progress) -> Result<(), Refusal> {
    // Beside the mask, the point has only just missed it.
    if region::is_in_halo(lumen, lumen.grid().voxel_at(at).ok_or(Refusal::OutsideScan)?) {
        return Ok(());
    }
    let contrast = Contrast::at(lumen, at, |voxel| !region::is_in_halo(lumen, voxel))?;
    let Region { voxels, diameter_mm, .. } = region::grow(lumen, &contrast, progress)?;
    let grid = lumen.grid();
    let mut layer: Vec<Voxel> =
        voxels.into_keys().filter(|&voxel| grid.to_patient(voxel).distance(at) < 2.0 * diameter_mm).collect();
    // The further layers cross the blur between the sac and its parent.
    for _ in 0..=HALO_VOXELS + 1 {
        layer.iter().for_each(|&voxel| lumen.insert(voxel, contrast.intensity_of(0.5)));
        layer = layer.iter().flat_map(|&voxel| region::around(grid, voxel)).collect();
        layer.sort_unstable();
        layer.dedup();
        layer.retain(|&voxel| {
            !lumen.mask.contains(voxel) && contrast.brightness(voxel) > 0.5 && !contrast.touches_hyperdense(voxel)
        });
    }
    Ok(())
}

fn centrelines(lumen: &EditedLumen, region: &Region, progress: &Progress) -> Result<Tree, Refusal> {
    let voxels: Vec<Voxel> = region.voxels.keys().copied().collect();
    let vessel = trace::in_region(lumen.volume, &lumen.imaging, &voxels, progress).map_err(|error| match error {
        TraceError::Cancelled(cancelled) => cancelled.into(),
        TraceError::Tangled => Refusal::NotTubular,
        TraceError::NoVessels | TraceError::SeedOffVessel(_) => Refusal::TooShort,
    })?;
    let min_length = (MIN_LENGTH_DIAMETERS * region.diameter_mm).max(MIN_LENGTH_VOXELS * lumen.grid().voxel_mm());
    if vessel.length() < min_length { Err(Refusal::TooShort) } else { Ok(vessel) }
}

/// The nodes at which a vessel may join the tree, likeliest first: its tips, and then its nearest node.
fn ends(vessel: &Tree, tree: &Tree) -> Vec<usize> {
    let nodes = vessel.nodes();
    let mut tips: Vec<(f64, usize)> = (0..nodes.len())
        .filter(|&id| nearest::is_tip(vessel, id))
        .map(|id| (nearest::wall_distance(tree, nodes[id].position).max(0.0), id))
        .collect();
    // Blood enters by a wide end that is close to the tree.
    let cost = |&(gap, id): &(f64, usize)| (gap + MAX_DARK_MM) / nodes[id].radius;
    tips.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    let some = (0..nodes.len()).step_by(nodes.len() / 200 + 1);
    let closest = least(some, |&id| nearest::wall_distance(tree, nodes[id].position));
    tips.into_iter().map(|(_, id)| id).chain(closest).collect()
}

/// The node that a vessel's end points at, among those around the one where it enters the tree's lumen. A branch leaves
/// its parent at an angle, so its axis meets the parent's further up than the nearest node.
fn junction(tree: &Tree, vessel: &Tree, end: usize, entered: usize) -> usize {
    let (tip, parent) = (vessel.nodes()[end], tree.nodes()[entered]);
    let is_behind = |node: &&Node| node.position.distance(tip.position) < HEADING_RADII * tip.radius + HEADING_MM;
    let behind: Vec<Point> = vessel.nodes().iter().filter(is_behind).map(|node| node.position).collect();
    let heading = (tip.position - behind.iter().sum::<Point>() / behind.len() as f64).normalize_or_zero();
    let off_axis = |&id: &usize| (tree.nodes()[id].position - tip.position).reject_from_normalized(heading).length();
    let is_around = |&id: &usize| {
        tree.nodes()[id].position.distance(parent.position) <= parent.radius
            && !lie_apart(tree.nodes(), [id, entered], 2.0 * parent.radius)
    };
    let is_aimed = nearest::is_tip(vessel, end) && !nearest::is_tip(tree, entered);
    least((0..tree.nodes().len()).filter(|_| is_aimed).filter(is_around), off_axis).unwrap_or(entered)
}

fn way_to_tree(
    tree: &Tree,
    lumen: &EditedLumen,
    contrast: &Contrast,
    end: Node,
    progress: &Progress,
) -> Result<Option<Path>, Refusal> {
    let grid = lumen.grid();
    let reach = end.radius + HALO_VOXELS as f64 * grid.voxel_mm() + MAX_GAP_MM;
    let start = grid.voxel_at(end.position).filter(|_| nearest::wall_distance(tree, end.position) < reach);
    let Some(start) = start else { return Ok(None) };
    let search = Search {
        max_dark_mm: MAX_DARK_MM,
        may_enter: &|point| point.distance(end.position) < reach,
        remaining_mm: &|voxel| if lumen.mask.contains(voxel) { 0.0 } else { f64::MIN_POSITIVE },
    };
    Ok(path::find(lumen, contrast, start, &search, progress)?)
}
