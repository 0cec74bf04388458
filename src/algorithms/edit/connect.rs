//! Joins two places along the brightest way between them.

use super::contrast::Contrast;
use super::cut::Fallback;
use super::draft::Draft;
use super::path::{self, Path, Search};
use super::{Change, EditedLumen, Refusal, nearest};
use crate::algorithms::tree::polyline::arc_lengths;
use crate::algorithms::tree::{Node, Tree};
use crate::space::Point;
use crate::util::progress::Progress;
use crate::util::statistics::{greatest, least};

/// The way stays where the distances to its two ends add up to less than this many times theirs, plus `DETOUR_MM`.
const DETOUR_RATIO: f64 = 1.8;
const DETOUR_MM: f64 = 4.0;
/// So much of the way on from a vessel's tip may be dark, as in a tight stenosis; in a coarse scan, `MAX_DARK_VOXELS`.
const MAX_DARK_MM: f64 = 2.0;
const MAX_DARK_VOXELS: f64 = 2.0;
/// A way that turns from a vessel's direction by more than this many degrees leaves it sideways.
const MAX_ONWARD_DEGREES: f64 = 75.0;
/// Two nodes are already joined if the tree's way between them is no longer than this many times the image's, plus
/// their diameters.
const SAME_WAY_RATIO: f64 = 1.3;
/// The way may run through pieces of vessel that are trees of their own, and joins up to so many.
const MAX_PIECES: usize = 16;

const ALREADY_JOINED: &str = "the two points are already joined, so nothing was changed";
const CLOSES_LOOP: &str = "both points were in one tree, so the connection closes a loop; cut any false part of it";

/// The connection takes the place of any of the `fallbacks` that lies between its ends.
pub fn apply(
    tree: &Tree,
    lumen: &mut EditedLumen,
    ends: [Point; 2],
    fallbacks: &[Fallback],
    progress: &Progress,
) -> Result<Change, Refusal> {
    let mut draft = Draft::of(tree);
    let ((a, one), (b, other)) = (end(tree, lumen, ends[0], &mut draft)?, end(tree, lumen, ends[1], &mut draft)?);
    if a.min(b) >= tree.nodes().len() {
        return Err(Refusal::FarFromVessels(nearest::wall_distance(tree, ends[0])));
    }
    let contrast = least([one, other].into_iter().flatten(), Contrast::height).ok_or(Refusal::NotBright)?;
    let Path { points, dark_mm, .. } = way(lumen, &contrast, [a, b].map(|id| draft.nodes[id].position), progress)?;
    let length = arc_lengths(&points)[points.len() - 1];
    let reach = SAME_WAY_RATIO * length + 2.0 * (draft.nodes[a].radius + draft.nodes[b].radius);
    if distances(&draft, a, reach)[b].is_finite() {
        // A way round by the tree's own vessels is not the connection that was asked for.
        let is_direct = length < DETOUR_RATIO * ends[0].distance(ends[1]) + reach - SAME_WAY_RATIO * length;
        let unchanged = Change { tree: tree.clone(), warning: Some(ALREADY_JOINED) };
        return if is_direct { Ok(unchanged) } else { Err(Refusal::NoPath) };
    }
    fallbacks.iter().for_each(|fallback| fallback.reopen_between(&mut draft, [a, b]));
    let is_one_tree = draft.root_of(a) == draft.root_of(b);
    let (mut from, mut points) = (a, &points[..]);
    for _ in 0..MAX_PIECES {
        let Stretch { ends, first, last } = next_stretch(&draft, [from, b], points, reach, lumen.grid().voxel_mm());
        // Two vessels that pass each other closely have a short dark gap between them too.
        if dark_mm > 0.0 && from == a && !leads_on(tree, &draft, ends) && !leads_on(tree, &draft, [ends[1], ends[0]]) {
            return Err(Refusal::NoPath);
        }
        let is_last = draft.root_of(ends[1]) == draft.root_of(b);
        let between = path::lay(lumen, &contrast, ends.map(|id| draft.nodes[id]), &points[first.min(last)..=last]);
        draft.join(ends, &between);
        if is_last {
            return Ok(Change { tree: draft.finish()?, warning: is_one_tree.then_some(CLOSES_LOOP) });
        }
        (from, points) = (ends[1], &points[last..]);
    }
    Err(Refusal::NoPath)
}

/// The node that a point stands for, and the contrast there. A point in a vessel that is not mapped gets a new node.
fn end<'a>(
    tree: &Tree,
    lumen: &EditedLumen<'a>,
    point: Point,
    draft: &mut Draft,
) -> Result<(usize, Option<Contrast<'a>>), Refusal> {
    let (grid, voxel_mm) = (lumen.grid(), lumen.grid().voxel_mm());
    grid.voxel_at(point).ok_or(Refusal::OutsideScan)?;
    let is_off_tree = !lumen.holds(point) && nearest::wall_distance(tree, point) > 2.0 * voxel_mm;
    let unmapped = is_off_tree.then(|| Contrast::at(lumen, point, |voxel| !lumen.mask.contains(voxel)).ok()).flatten();
    if let Some(contrast) = unmapped {
        let radius = 0.5 * super::region::diameter(grid, &contrast)?;
        return Ok((draft.push(Node::new(None, grid.to_patient(contrast.peak_voxel), radius)), Some(contrast)));
    }
    let node = nearest::foot_in_vessel(tree, point)?.node();
    Ok((node, Contrast::at(lumen, tree.nodes()[node].position, |_| true).ok()))
}

fn way(lumen: &EditedLumen, contrast: &Contrast, [a, b]: [Point; 2], progress: &Progress) -> Result<Path, Refusal> {
    let grid = lumen.grid();
    let (start, goal) = grid.voxel_at(a).zip(grid.voxel_at(b)).ok_or(Refusal::OutsideScan)?;
    let limit = DETOUR_RATIO * a.distance(b) + DETOUR_MM + 2.0 * grid.spacing().length();
    let search = Search {
        max_dark_mm: MAX_DARK_MM.max(MAX_DARK_VOXELS * grid.voxel_mm()),
        may_enter: &|point| point.distance(a) + point.distance(b) < limit,
        remaining_mm: &|voxel| grid.to_patient(voxel).distance(grid.to_patient(goal)),
    };
    path::find(lumen, contrast, start, &search, progress)?.ok_or(Refusal::NoPath)
}

/// Whether a vessel ends at about the first node, and points towards the second.
fn leads_on(tree: &Tree, draft: &Draft, [from, to]: [usize; 2]) -> bool {
    let Some(&Node { position, radius, .. }) = tree.nodes().get(from) else { return true };
    let reach = 2.0 * radius + MAX_DARK_MM;
    let distances = distances(draft, from, reach);
    let is_tip = |&id: &usize| distances[id].is_finite() && nearest::is_tip(tree, id);
    (0..tree.nodes().len()).filter(is_tip).any(|tip| {
        let behind =
            (0..tree.nodes().len()).filter(|&id| distances[id].is_finite()).map(|id| tree.nodes()[id].position);
        let end = tree.nodes()[tip].position;
        let heading = end - greatest(behind, |point| point.distance(end)).unwrap_or(position);
        heading.angle_between(draft.nodes[to].position - position).to_degrees() < MAX_ONWARD_DEGREES
    })
}

/// A part of the way that has no centreline yet.
struct Stretch {
    ends: [usize; 2],
    /// The way's last point in the one vessel, and its first in the other.
    first: usize,
    last: usize,
}

/// From where the way leaves the vessel at `a` to where it enters the one at `b`, or a tree of its own before that.
fn next_stretch(draft: &Draft, [a, b]: [usize; 2], points: &[Point], reach: f64, voxel_mm: f64) -> Stretch {
    let (from_a, from_b) = (distances(draft, a, reach), distances(draft, b, reach));
    let roots = [a, b].map(|id| draft.root_of(id));
    let nearby = || (0..draft.nodes.len()).filter(|&id| draft.nodes[id].position.distance(points[0]) < reach);
    let behind: Vec<usize> = nearby().filter(|&id| from_a[id] < from_b[id]).collect();
    let ahead: Vec<usize> =
        nearby().filter(|&id| from_b[id] < from_a[id] || !roots.contains(&draft.root_of(id))).collect();
    let holder = |nodes: &[usize], at: usize| {
        let distance = |id: &usize| draft.nodes[*id].position.distance(points[at]);
        let holding = nodes.iter().copied().filter(|id| distance(id) < draft.nodes[*id].radius.max(voxel_mm));
        Some((at, least(holding, distance)?))
    };
    let (last, to) = (0..points.len()).find_map(|at| holder(&ahead, at)).unwrap_or((points.len() - 1, b));
    let (first, from) = (0..=last).rev().find_map(|at| holder(&behind, at)).unwrap_or((0, a));
    Stretch { ends: [from, to], first, last }
}

/// The distance of each node from `start` along the tree; infinite beyond `reach`.
fn distances(draft: &Draft, start: usize, reach: f64) -> Vec<f64> {
    let mut links = vec![Vec::new(); draft.nodes.len()];
    for (id, parent) in draft.nodes.iter().enumerate().filter_map(|(id, node)| Some((id, node.parent?))) {
        links[id].push(parent);
        links[parent].push(id);
    }
    let (mut distances, mut pending) = (vec![f64::INFINITY; links.len()], vec![(start, 0.0)]);
    while let Some((id, distance)) = pending.pop() {
        if distance <= reach && distances[id].is_infinite() {
            distances[id] = distance;
            let further = |next: usize| distance + draft.nodes[id].position.distance(draft.nodes[next].position);
            pending.extend(links[id].iter().map(|&next| (next, further(next))));
        }
    }
    distances
}
