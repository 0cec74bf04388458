//! Parts a vessel, and finds another way to feed what lay beyond.

use super::draft::{Draft, key};
use super::nearest::{self, Foot};
use super::{EditedLumen, Refusal};
use crate::algorithms::tree::polyline::{along, arc_lengths};
use crate::algorithms::tree::{Branch, Node, Tree};
use crate::space::Point;
use crate::util::statistics::{greatest, least, quantile};

/// Half the gap in a tree that has no scan.
const HALF_GAP_MM: f64 = 0.25;
/// A piece between the gap and a junction or tip goes too if it stands out by less than its diameter and this.
const STUB_MM: f64 = 1.0;
/// A tip can be a root if its branch is so many radii long, which a sac is not.
const MIN_INLET_RADII: f64 = 6.0;
/// The cut end stays the root unless another end is so much wider.
const CUT_END_PREFERENCE: f64 = 1.25;

/// A loop that a cut closed for want of anything better, as the positions of a node and its new parent.
pub struct Fallback([Point; 2]);

impl Fallback {
    /// Makes it a loop again, if the way from one node to the other leads through it.
    pub fn reopen_between(&self, draft: &mut Draft, ends: [usize; 2]) {
        let link_above = |id: usize| {
            let mut links = draft.upstream(id).filter_map(|id| Some([id, draft.nodes[id].parent?]));
            links.find(|link| link.map(|id| key(draft.nodes[id].position)) == self.0.map(key))
        };
        if let [Some(link), None] | [None, Some(link)] = ends.map(link_above)
            && draft.root_of(ends[0]) == draft.root_of(ends[1])
        {
            draft.nodes[link[0]].parent = None;
            draft.loops.push(link);
        }
    }
}

pub fn apply(
    tree: &Tree,
    lumen: Option<&mut EditedLumen>,
    at: Point,
    fallbacks: &mut Vec<Fallback>,
) -> Result<Tree, Refusal> {
    let (foot, nodes, mut draft) = (nearest::foot_in_vessel(tree, at)?, tree.nodes(), Draft::of(tree));
    let on_loop = least(draft.loops.iter().map(|&ends| Foot::between(nodes, ends, at)), |foot| foot.axis_distance);
    if let Some(Foot { ends, fraction, .. }) = on_loop.filter(|on_loop| on_loop.axis_distance < foot.axis_distance) {
        draft.loops.retain(|other| *other != ends);
        if let Some(lumen) = lumen {
            let [a, b] = ends.map(|id| nodes[id]);
            let (centre, direction) = (a.position.lerp(b.position, fraction), (b.position - a.position));
            lumen.part(centre, direction.normalize_or(Point::Z), a.radius.min(b.radius), nodes);
        }
        return draft.finish();
    }

    let branch = nearest::branch(tree, &foot);
    let half_gap = lumen.as_ref().map_or(HALF_GAP_MM, |lumen| lumen.half_gap());
    let gap = Gap::new(tree, branch, &foot, half_gap);
    let beyond = gap.open(tree, &mut draft);
    if let Some(lumen) = lumen {
        let (kept, removed) = draft.partition();
        lumen.erase(&removed, &kept);
        let others: Vec<Node> = (0..nodes.len()).filter(|id| !branch.contains(id)).map(|id| nodes[id]).collect();
        lumen.part(gap.node_at(gap.middle).position, gap.direction(), gap.node_at(gap.middle).radius, &others);
    }
    fallbacks.extend(beyond.and_then(|beyond| feed(tree, &mut draft, beyond, branch)));
    draft.finish()
}

/// The stretch of a branch that a cut takes out. Distances are along the branch.
struct Gap<'a> {
    branch: &'a [usize],
    positions: Vec<Point>,
    radii: Vec<f64>,
    arc: Vec<f64>,
    middle: f64,
    half: f64,
    /// How much of each end of the branch lies inside a junction.
    in_junctions: [f64; 2],
}

impl<'a> Gap<'a> {
    fn new(tree: &Tree, branch: &'a [usize], foot: &Foot, half: f64) -> Self {
        let positions = tree.positions(branch);
        let (arc, last) = (arc_lengths(&positions), branch.len() - 1);
        let radii: Vec<f64> = branch.iter().map(|&id| tree.nodes()[id].radius).collect();
        let in_junctions = [0, last].map(|at| if tree.children(branch[at]).len() > 1 { radii[at] } else { 0.0 });
        let edge = branch.iter().position(|&id| id == foot.ends[0]).unwrap_or(0);
        let wanted = arc[edge] + foot.fraction * (arc[edge + 1] - arc[edge]);
        // Inside a junction there is no wall to part.
        let (low, high) = (in_junctions[0] + half, arc[last] - in_junctions[1] - half);
        let middle = if low < high { wanted.clamp(low, high) } else { low.midpoint(high).clamp(0.0, arc[last]) };
        Self { branch, positions, radii, arc, middle, half, in_junctions }
    }

    fn node_at(&self, distance: f64) -> Node {
        Node::new(None, along(&self.positions, &self.arc, distance), along(&self.radii, &self.arc, distance))
    }

    fn direction(&self) -> Point {
        let [before, after] = [-self.half, self.half].map(|offset| self.node_at(self.middle + offset).position);
        (after - before).normalize_or(Point::Z)
    }

    /// Removes the nodes in the gap and any stubs beside it. Returns the root of what lay beyond, if any is left.
    fn open(&self, tree: &Tree, draft: &mut Draft) -> Option<usize> {
        let (branch, last) = (self.branch, self.branch.len() - 1);
        let (start, end) = (self.middle - self.half, self.middle + self.half);
        let min_length = 2.0 * self.node_at(self.middle).radius + STUB_MM;
        let is_root = tree.children(branch[0]).len() == 1;
        let keeps_start = start - self.in_junctions[0] > if is_root { 0.0 } else { min_length };
        let keeps_end = self.arc[last] - self.in_junctions[1] - end > min_length;
        let before = if keeps_start { self.arc.partition_point(|&distance| distance < start) - 1 } else { 0 };
        let after = if keeps_end { self.arc.partition_point(|&distance| distance <= end) } else { last };
        branch[before + 1..after].iter().for_each(|&id| draft.remove(id));

        // A supplied tree's edges may be much longer than the gap.
        let new_end = |at: usize, distance: f64| {
            ((self.arc[at] - distance).abs() > STUB_MM)
                .then(|| Node { section: tree.nodes()[branch[at]].section, ..self.node_at(distance) })
        };
        if let Some(node) = new_end(before, start).filter(|_| keeps_start) {
            draft.push(Node { parent: Some(branch[before]), ..node });
        }
        let beyond = new_end(after, end).filter(|_| keeps_end).map(|node| draft.push(node));
        draft.nodes[branch[after]].parent = beyond;
        if !keeps_end && tree.children(branch[last]).is_empty() {
            draft.remove(branch[last]);
            return None;
        }
        Some(beyond.unwrap_or(branch[after]))
    }
}

/// Hangs a parted tree on the widest loop that leads out of it, to the main tree if one does. Without any, it starts at
/// its widest end.
fn feed(tree: &Tree, draft: &mut Draft, root: usize, cut_branch: &[usize]) -> Option<Fallback> {
    let ways = draft.loops.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).filter(|&[own, other]| {
        !draft.is_removed(own) && !draft.is_removed(other) && draft.root_of(own) == root && draft.root_of(other) != root
    });
    let width = |way: &[usize; 2]| draft.nodes[way[0]].radius.min(draft.nodes[way[1]].radius);
    let ways: Vec<[usize; 2]> = ways.collect();
    let from_main = ways.iter().copied().filter(|way| draft.root_of(way[1]) == 0);
    if let Some([own, other]) = greatest(from_main, width).or_else(|| greatest(ways.iter().copied(), width)) {
        draft.loops.retain(|&ends| ends != [own, other] && ends != [other, own]);
        draft.reroot(own, Some(other));
        return Some(Fallback([own, other].map(|id| draft.nodes[id].position)));
    }

    let calibre = |nodes: &[usize]| quantile(nodes.iter().map(|&id| tree.nodes()[id].radius), 0.25).unwrap_or(0.0);
    let inlet = |Branch { nodes, .. }: &Branch| {
        let (tip, length) = (nodes[nodes.len() - 1], nodes[1..].iter().map(|&id| tree.edge_length(id)).sum::<f64>());
        let fits = tree.children(tip).is_empty() && length > MIN_INLET_RADII * calibre(nodes);
        (fits && draft.root_of(tip) == root).then(|| (tip, calibre(nodes)))
    };
    let is_junction = root < tree.nodes().len() && tree.children(root).len() > 1;
    let cut_end = (root, if is_junction { 0.0 } else { CUT_END_PREFERENCE * calibre(cut_branch) });
    let ends = std::iter::once(cut_end).chain(tree.branches().iter().filter_map(inlet));
    let (widest, _) = greatest(ends, |end| end.1).unwrap_or(cut_end);
    draft.reroot(widest, None);
    None
}
