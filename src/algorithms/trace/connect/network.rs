//! The graph as stretches of vessel, and the passages by which blood could get from one stretch into another.
//!
//! Thinning draws one junction, or one contact of two vessels, as several spots with short links between them. Those
//! links are not stretches: any number of vessels may pass along one, or none.

use rayon::prelude::*;

use super::ConnectParams;
use crate::algorithms::trace::graph::{Chain, Graph};
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::{least, median};

/// Chain `n` has the ends `2n` and `2n + 1`, so `end ^ 1` is the other end.
pub type End = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A vessel, which must be fed from one of its ends.
    Stretch,
    /// A stretch that is short enough for a second vessel to run along it unresolved.
    Shareable,
    /// Part of a junction or contact.
    Link,
    /// A single spot where blood enters. It leaves by the odd end.
    Inflow,
}

/// The least brightness and width on a way.
#[derive(Clone, Copy, Debug)]
pub struct Lowest {
    pub brightness: f64,
    pub width: f64,
}

impl Lowest {
    pub fn of(graph: &Graph, spots: &[usize]) -> Self {
        let at = |&spot: &usize| Self {
            brightness: graph.spots[spot].brightness,
            width: width(graph, graph.spots[spot].depth),
        };
        spots.iter().map(at).fold(Self { brightness: f64::MAX, width: f64::MAX }, Self::min)
    }

    fn min(self, other: Self) -> Self {
        Self { brightness: self.brightness.min(other.brightness), width: self.width.min(other.width) }
    }
}

/// A depth is only right to a voxel. With one added, the ratio of two says little unless they are larger.
pub fn width(graph: &Graph, depth: f64) -> f64 {
    depth + graph.voxel_mm
}

/// A way from the end of one stretch into the end of another.
#[derive(Clone, Copy, Debug)]
pub struct Passage {
    pub from: End,
    pub to: End,
    pub length: f64,
    /// A third stretch that it runs along.
    pub along: Option<usize>,
    pub lowest: Lowest,
}

pub struct Network {
    pub chains: Vec<Chain>,
    pub roles: Vec<Role>,
    pub lengths: Vec<f64>,
    pub passages: Vec<Passage>,
    /// For each end, the passages that start there.
    pub leaving: Vec<std::ops::Range<usize>>,
    /// For each end, the passages that lead into it.
    pub entering: Vec<Vec<usize>>,
    lowest: Vec<Lowest>,
    ends_at: Vec<Vec<End>>,
}

/// A junction spot on the way from an end.
#[derive(Clone, Copy)]
struct Visit {
    spot: usize,
    /// The visit before, and the end by which the chain from there was entered.
    before: Option<(usize, End)>,
    /// The shareable stretch on the way.
    along: Option<usize>,
    length: f64,
    lowest: Lowest,
}

impl Network {
    pub fn new(graph: &Graph, inflows: &[usize], params: &ConnectParams) -> Self {
        let (mut chains, mut roles) = split(graph, inflows, params);
        chains.extend(inflows.iter().map(|&spot| vec![spot]));
        roles.resize(chains.len(), Role::Inflow);
        let mut network = Self {
            lengths: chains.iter().map(|chain| graph.length(chain)).collect(),
            lowest: chains.iter().map(|chain| Lowest::of(graph, chain)).collect(),
            passages: Vec::new(),
            leaving: Vec::new(),
            entering: vec![Vec::new(); 2 * chains.len()],
            ends_at: vec![Vec::new(); graph.spots.len()],
            chains,
            roles,
        };
        for end in (0..network.entering.len()).filter(|end| network.roles[end / 2] != Role::Inflow) {
            let spot = network.spot(end);
            network.ends_at[spot].push(end);
        }
        let found: Vec<Vec<Passage>> =
            (0..network.entering.len()).into_par_iter().map(|end| network.passages_from(graph, end)).collect();
        for passages in found {
            network.leaving.push(network.passages.len()..network.passages.len() + passages.len());
            network.passages.extend(passages);
        }
        network.passages.iter().enumerate().for_each(|(id, passage)| network.entering[passage.to].push(id));
        network
    }

    pub fn spot(&self, end: End) -> usize {
        let chain = &self.chains[end / 2];
        chain[end % 2 * (chain.len() - 1)]
    }

    /// The spots of a chain, from one of its ends.
    pub fn spots_from(&self, end: End) -> impl Iterator<Item = usize> + '_ {
        let chain = &self.chains[end / 2];
        (0..chain.len()).map(move |at| chain[if end.is_multiple_of(2) { at } else { chain.len() - 1 - at }])
    }

    /// The spots of a passage, both ends included.
    pub fn path(&self, graph: &Graph, passage: &Passage) -> Vec<usize> {
        let visits = self.visits(graph, passage.from);
        let mut path = vec![self.spot(passage.to)];
        let mut visit = visits.iter().find(|visit| visit.spot == path[0]);
        while let Some((before, end)) = visit.and_then(|visit| visit.before) {
            path.extend(self.spots_from(end ^ 1).skip(1));
            visit = Some(&visits[before]);
        }
        path.reverse();
        path
    }

    fn passages_from(&self, graph: &Graph, from: End) -> Vec<Passage> {
        let role = self.roles[from / 2];
        if role == Role::Link || role == Role::Inflow && from.is_multiple_of(2) {
            return Vec::new();
        }
        let mut passages = Vec::new();
        for Visit { spot, along, length, lowest, .. } in self.visits(graph, from) {
            let other =
                |to: &&End| self.roles[*to / 2] != Role::Link && ![Some(from / 2), along].contains(&Some(*to / 2));
            let ends = self.ends_at[spot].iter().filter(other);
            passages.extend(ends.map(|&to| Passage { from, to, length, along, lowest }));
        }
        passages
    }

    /// The junction spots that an end reaches by links and at most one shareable stretch, each by its brightest way.
    fn visits(&self, graph: &Graph, from: End) -> Vec<Visit> {
        let spot = self.spot(from);
        let start = Visit { spot, before: None, along: None, length: 0.0, lowest: Lowest::of(graph, &[spot]) };
        let (mut visits, mut pending) = (Vec::<Visit>::new(), vec![start]);
        let rank = |visit: &Visit| {
            (visit.along.is_some(), visit.length / (visit.lowest.brightness * visit.lowest.width).powi(2))
        };
        while let Some(here) = pending.iter().copied().reduce(|a, b| if rank(&b) < rank(&a) { b } else { a }) {
            pending.retain(|visit| visit.spot != here.spot);
            visits.push(here);
            for &end in &self.ends_at[here.spot] {
                let (chain, spot) = (end / 2, self.spot(end ^ 1));
                let may_share = here.along.is_none() && chain != from / 2 && self.roles[from / 2] != Role::Inflow;
                let along = match self.roles[chain] {
                    Role::Link => here.along,
                    Role::Shareable if may_share => Some(chain),
                    _ => continue,
                };
                if visits.iter().all(|visit| visit.spot != spot) {
                    let (length, lowest) = (here.length + self.lengths[chain], here.lowest.min(self.lowest[chain]));
                    pending.push(Visit { spot, before: Some((visits.len() - 1, end)), along, length, lowest });
                }
            }
        }
        visits
    }
}

/// The graph's chains with their roles. A stretch is split at an inflow, and at a waist, where two tips may have met.
fn split(graph: &Graph, inflows: &[usize], params: &ConnectParams) -> (Vec<Chain>, Vec<Role>) {
    let mut is_inflow = vec![false; graph.spots.len()];
    inflows.iter().for_each(|&spot| is_inflow[spot] = true);
    let mut whole: Vec<(f64, Chain)> = graph.chains().into_iter().map(|chain| (graph.length(&chain), chain)).collect();
    whole.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut junctions, mut link_counts) = (DisjointSets::new(graph.spots.len()), vec![0; graph.spots.len()]);
    let (mut chains, mut roles) = (Vec::new(), Vec::new());
    for (length, chain) in whole {
        let [first, last] = [chain[0], chain[chain.len() - 1]];
        let walls = graph.spots[first].radius + graph.spots[last].radius;
        let inflow = (1..chain.len() - 1).find(|&at| is_inflow[chain[at]]);
        if inflow.is_none() && is_link(graph, &chain, params) {
            let [a, b] = [first, last].map(|spot| junctions.find(spot));
            let count = link_counts[a] + if a == b { 0 } else { link_counts[b] } + 1;
            if count <= params.max_links {
                junctions.join(a, b);
                link_counts[junctions.find(a)] = count;
                chains.push(chain);
                roles.push(Role::Link);
                continue;
            }
        }
        if let Some(at) = inflow.or_else(|| waist(graph, &chain, params)) {
            chains.extend([chain[..=at].to_vec(), chain[at..].to_vec()]);
            roles.extend([Role::Stretch; 2]);
        } else {
            let is_inner = graph.degree(first) > 2 && graph.degree(last) > 2;
            let is_short = is_inner && (walls..params.max_shared_radii * walls).contains(&length);
            chains.push(chain);
            roles.push(if is_short { Role::Shareable } else { Role::Stretch });
        }
    }
    (chains, roles)
}

/// Whether a chain between two junctions is too short to be known for a vessel of its own.
pub fn is_link(graph: &Graph, chain: &[usize], params: &ConnectParams) -> bool {
    let ends = [chain[0], chain[chain.len() - 1]];
    let walls = ends.iter().map(|&end| graph.spots[end].radius).sum();
    ends.iter().all(|&end| graph.degree(end) > 2) && graph.length(chain) < params.link.sum(walls, graph.voxel_mm)
}

/// The place of a chain's weakest spot, if the vessel is clearly stronger on both sides of it.
fn waist(graph: &Graph, chain: &[usize], params: &ConnectParams) -> Option<usize> {
    if graph.degree(chain[0]) == 1 || graph.degree(chain[chain.len() - 1]) == 1 {
        return None;
    }
    let strength = |spot: &usize| graph.spots[*spot].strength();
    let at = least(0..chain.len(), |&at| strength(&chain[at]))?;
    let sides = [&chain[..at], &chain[at + 1..]];
    let stronger = |side: &[usize]| {
        let typical = median(side.iter().map(strength)).unwrap_or(0.0);
        graph.length(side) > params.waist_side_voxels * graph.voxel_mm
            && strength(&chain[at]) < params.waist_share * typical
    };
    sides.into_iter().all(stronger).then_some(at)
}
