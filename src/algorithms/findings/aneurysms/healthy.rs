//! Reconstructs the parent vessels as they would be without their aneurysms, after Ford et al. (2009).
//!
//! A stretch of uniform width is taken as it is. Between such stretches lie bifurcations and sacs. There only the
//! through paths are kept, each as wide as the vessels that it feeds, and straightened within the lumen.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::tube::Tube;
use crate::algorithms::tree::{Tree, lie_apart};
use crate::space::{Grid, Point};
use crate::util::statistics::greatest;

/// A normal vessel continues in both directions for this many radii plus `UNIFORM_MM`, with its radius within
/// `UNIFORM_RATIO`.
const UNIFORM_RADII: f64 = 3.0;
const UNIFORM_MM: f64 = 1.0;
const UNIFORM_RATIO: f64 = 1.4;
/// Its two ends then lie at least this many radii apart.
const APART_RADII: f64 = 4.0;
/// Bounds the work on a supplied tree whose nodes lie micrometres apart.
const MAX_STEPS: usize = 2_000;
/// An outlet with this fraction of the trunk's radius continues it, and the trunk tapers to it.
const MAIN_FRACTION: f64 = 0.5;
/// An unbranched end that neither widens nor winds by more than this ratio is not a sac.
const PLAIN_END_RATIO: f64 = 1.15;
/// A root with a larger radius is the heart or the aorta. A smaller one may have been put in a sac.
const AORTA_MM: f64 = 8.0;
/// A longer loop is a ring of vessels, such as the circle of Willis.
const MIN_RING_MM: f64 = 30.0;
/// A sac on one side moves a section's centre further than it adds to its radius.
const SHIFT_RATIO: f64 = 1.5;
const MIN_CLEARANCE_MM: f64 = 0.1;
const STRAIGHTENING_PASSES: usize = 60;

pub struct HealthyVessels {
    /// For each node, its neighbours in the tree and across loops.
    pub links: Vec<Vec<usize>>,
    pub is_normal: Vec<bool>,
    /// The healthy radius at each node; zero where no through path uses it.
    pub radii: Vec<f64>,
    pub tubes: Vec<Tube>,
}

/// What is known of one place beforehand.
#[derive(Clone, Copy)]
pub struct KnownSac {
    /// No node in this ball is normal, whatever its width.
    pub widened: Tube,
    /// No vessel passes through this ball.
    pub closed: Tube,
}

pub fn rebuild(tree: &Tree, grid: Option<&Grid>, known: Option<KnownSac>) -> HealthyVessels {
    let nodes = tree.nodes();
    let is_widened = |id: usize| known.is_some_and(|sac| sac.widened.wall_distance(nodes[id].position) < 0.0);
    let is_closed = |id: usize| known.is_some_and(|sac| sac.closed.wall_distance(nodes[id].position) < 0.0);
    let mut links: Vec<Vec<usize>> = (0..nodes.len()).map(|id| neighbours(tree, id).collect()).collect();
    let is_open_end = |id: usize| {
        let at_border =
            |grid: &Grid| grid.distance_to_border(nodes[id].position) < 0.5 * nodes[id].radius + 2.0 * grid.voxel_mm();
        (id == 0 && nodes[id].radius > AORTA_MM) || (links[id].len() == 1 && grid.is_some_and(at_border))
    };
    let normal: Vec<Option<f64>> = (0..nodes.len())
        .into_par_iter()
        .map(|id| if is_open_end(id) { Some(nodes[id].radius) } else { normal_radius(tree, id) })
        .enumerate()
        .map(|(id, radius)| radius.filter(|_| !is_widened(id)))
        .collect();
    let is_normal: Vec<bool> = normal.iter().map(Option::is_some).collect();
    // A small loop is a hole in one lumen, or a contact. It may be a path through a sac, but not an outlet from it.
    let is_path = |ends: &[usize; 2]| ends.iter().all(|&id| !is_normal[id]) || lie_apart(nodes, *ends, MIN_RING_MM);
    for [a, b] in tree.loops().iter().map(|cut| cut.nodes).filter(is_path) {
        links[a].push(b);
        links[b].push(a);
    }
    for id in (0..nodes.len()).filter(|&id| is_closed(id)) {
        for next in std::mem::take(&mut links[id]) {
            links[next].retain(|&other| other != id);
        }
    }
    let radii = normal.iter().map(|radius| radius.unwrap_or(0.0)).collect();
    let mut healthy = HealthyVessels { links, is_normal, radii, tubes: Vec::new() };

    let mut paths: Vec<[usize; 2]> = Vec::new();
    let mut seen = healthy.is_normal.clone();
    for id in 0..nodes.len() {
        if !seen[id] {
            let entries = healthy.entries(id, &mut seen);
            paths.extend(healthy.bridge(tree, &entries, is_widened));
        }
    }
    let is_normal = &healthy.is_normal;
    paths.extend((0..nodes.len()).filter(|&id| is_normal[id]).flat_map(|id| {
        healthy.links[id].iter().filter(move |&&next| next < id && is_normal[next]).map(move |&next| [id, next])
    }));
    let positions = healthy.straightened(tree, &paths);
    let tube = |nodes: [usize; 2]| Tube {
        ends: nodes.map(|id| positions[id]),
        radius: healthy.radii[nodes[0]].min(healthy.radii[nodes[1]]),
    };
    healthy.tubes = paths.into_iter().map(tube).collect();
    healthy
}

fn neighbours(tree: &Tree, id: usize) -> impl Iterator<Item = usize> {
    tree.children(id).iter().copied().chain(tree.nodes()[id].parent)
}

/// The radius of a vessel that keeps its width both ways from a node. A small sac widens a few sections only.
fn normal_radius(tree: &Tree, id: usize) -> Option<f64> {
    let radius = tree.nodes()[id].radius;
    let sides: Vec<(Point, f64)> = neighbours(tree, id).filter_map(|next| uniform_side(tree, id, next)).collect();
    // A centreline that winds about in a sac does not get far.
    let apart = |a: &&(Point, f64)| sides.iter().any(|b| a.0.distance(b.0) > APART_RADII * radius);
    sides.iter().filter(apart).map(|side| side.1.min(radius)).reduce(f64::max)
}

/// Follows the vessel from `start` through `first`. If its width stays uniform for long enough, returns the point
/// reached and the mean radius.
fn uniform_side(tree: &Tree, start: usize, first: usize) -> Option<(Point, f64)> {
    let (nodes, radius) = (tree.nodes(), tree.nodes()[start].radius);
    let mut pending = vec![(start, first, 0.0, 1.0)];
    for _ in 0..MAX_STEPS {
        let (from, id, sum, count) = pending.pop()?;
        if (radius / UNIFORM_RATIO..=radius * UNIFORM_RATIO).contains(&nodes[id].radius) {
            let sum = sum + nodes[id].radius;
            if nodes[id].position.distance(nodes[start].position) > UNIFORM_RADII * radius + UNIFORM_MM {
                return Some((nodes[id].position, sum / count));
            }
            pending.extend(neighbours(tree, id).filter(|&next| next != from).map(|next| (id, next, sum, count + 1.0)));
        }
    }
    None
}

impl HealthyVessels {
    /// The links `[normal, other]` that lead into the group of other nodes around `start`.
    fn entries(&self, start: usize, seen: &mut [bool]) -> Vec<[usize; 2]> {
        let (mut pending, mut entries) = (vec![start], Vec::new());
        seen[start] = true;
        while let Some(id) = pending.pop() {
            for &next in &self.links[id] {
                if self.is_normal[next] {
                    entries.push([next, id]);
                } else if !std::mem::replace(&mut seen[next], true) {
                    pending.push(next);
                }
            }
        }
        entries
    }

    /// Sets the radii on the shortest paths from the widest entry to the others, and returns their links.
    /// The plain end of a vessel is kept as it is.
    fn bridge(&mut self, tree: &Tree, entries: &[[usize; 2]], is_widened: impl Fn(usize) -> bool) -> Vec<[usize; 2]> {
        let nodes = tree.nodes();
        let Some(&widest) = greatest(entries, |entry| nodes[entry[0]].radius) else { return Vec::new() };
        let trunk = nodes[widest[0]].radius;
        let mut reached: foldhash::HashMap<usize, (usize, f64)> = Default::default();
        let mut queue = BinaryHeap::from([Reverse((0u64, widest[1], widest[0]))]);
        while let Some(Reverse((bits, id, from))) = queue.pop() {
            if !self.is_normal[id] && !reached.contains_key(&id) {
                let walked = f64::from_bits(bits);
                reached.insert(id, (from, walked));
                let further = |next: usize| walked + nodes[id].position.distance(nodes[next].position);
                queue.extend(self.links[id].iter().map(|&next| Reverse((further(next).to_bits(), next, id))));
            }
        }
        let is_plain =
            |id: &usize| self.links[*id].len() <= 2 && nodes[*id].radius <= PLAIN_END_RATIO * trunk && !is_widened(*id);
        let is_straight = |(&id, &(_, walked)): (&usize, &(usize, f64))| {
            walked <= PLAIN_END_RATIO * nodes[id].position.distance(nodes[widest[1]].position)
        };
        if entries.len() == 1 && is_plain(&widest[0]) && reached.keys().all(is_plain) && reached.iter().all(is_straight)
        {
            let mut links: Vec<[usize; 2]> = reached.iter().map(|(&id, &(from, _))| [id, from]).collect();
            links.sort_unstable();
            links.iter().for_each(|&[id, _]| self.radii[id] = nodes[id].radius);
            return links;
        }
        let path = |entry: [usize; 2]| {
            std::iter::successors(Some(entry[1]), |id| Some(reached[id].0).filter(|id| reached.contains_key(id)))
        };
        let outlets: Vec<[usize; 2]> = entries.iter().copied().filter(|&entry| entry != widest).collect();
        let (mut links, mut passed) = (outlets.clone(), Vec::new());
        for &outlet in &outlets {
            for id in path(outlet) {
                if self.radii[id] == 0.0 {
                    passed.push(id);
                }
                self.radii[id] = self.radii[id].hypot(nodes[outlet[0]].radius.max(1e-6));
            }
        }
        let main = greatest(&outlets, |entry| nodes[entry[0]].radius);
        if let Some(&main) = main.filter(|entry| nodes[entry[0]].radius > MAIN_FRACTION * trunk) {
            let length = reached[&main[1]].1.max(1e-9);
            for id in path(main) {
                let tapered = trunk + (nodes[main[0]].radius - trunk) * reached[&id].1 / length;
                self.radii[id] = self.radii[id].max(tapered);
            }
        }
        for id in passed {
            self.radii[id] = self.radii[id].min(trunk).min(nodes[id].radius);
            links.push([id, reached[&id].0]);
        }
        links
    }

    /// A sac pulls the centreline towards itself. This smooths each node back, as far as its healthy tube stays in the
    /// lumen.
    fn straightened(&self, tree: &Tree, paths: &[[usize; 2]]) -> Vec<Point> {
        let nodes = tree.nodes();
        let mut positions: Vec<Point> = nodes.iter().map(|node| node.position).collect();
        let clearance = |id: usize| nodes[id].radius - self.radii[id];
        let mut pulls: Vec<[usize; 2]> = paths
            .iter()
            .flat_map(|&[a, b]| [[a, b], [b, a]])
            .filter(|pull| clearance(pull[0]) > MIN_CLEARANCE_MM)
            .collect();
        pulls.sort_unstable();
        for _ in 0..STRAIGHTENING_PASSES {
            for pulls in pulls.chunk_by(|a, b| a[0] == b[0]) {
                let id = pulls[0][0];
                // By area, so that twigs do not hold a trunk in place.
                let weight = |pull: &[usize; 2]| self.radii[pull[1]].min(self.radii[id]).powi(2) + 1e-9;
                let mean = pulls.iter().map(|pull| positions[pull[1]] * weight(pull)).sum::<Point>()
                    / pulls.iter().map(weight).sum::<f64>();
                positions[id] = nodes[id].position.move_towards(mean, SHIFT_RATIO * clearance(id));
            }
        }
        positions
    }
}
