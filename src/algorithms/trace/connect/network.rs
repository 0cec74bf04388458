//! The graph as segments of vessel, and the transitions by which blood could pass from one segment into another.
//!
//! Thinning turns one junction, or one contact of two vessels, into several nodes with short chains between them. Those
//! chains ([`Role::Link`]) are not segments: any number of vessels may pass along one, or none.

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
    Segment,
    /// A segment that is short enough for a second vessel to run along it unresolved.
    Shareable,
    /// Part of a junction or contact.
    Link,
    /// A single node where blood enters. It leaves by the odd end.
    Inflow,
}

/// The minimum brightness and width along a path.
#[derive(Clone, Copy, Debug)]
pub struct Bottleneck {
    pub brightness: f64,
    pub width: f64,
}

impl Bottleneck {
    pub fn of(graph: &Graph, nodes: &[usize]) -> Self {
        let at = |&node: &usize| Self {
            brightness: graph.nodes[node].brightness,
            width: width(graph, graph.nodes[node].depth),
        };
        nodes.iter().map(at).fold(Self { brightness: f64::MAX, width: f64::MAX }, Self::min)
    }

    fn min(self, other: Self) -> Self {
        Self { brightness: self.brightness.min(other.brightness), width: self.width.min(other.width) }
    }
}

/// Depth is only accurate to a voxel. Adding one keeps the ratio of two small depths close to 1.
pub fn width(graph: &Graph, depth: f64) -> f64 {
    depth + graph.voxel_mm
}

/// A path from the end of one segment into the end of another.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub from: End,
    pub to: End,
    pub length: f64,
    /// A third segment that it runs along.
    pub along: Option<usize>,
    pub bottleneck: Bottleneck,
}

pub struct Network {
    pub chains: Vec<Chain>,
    pub roles: Vec<Role>,
    pub lengths: Vec<f64>,
    pub transitions: Vec<Transition>,
    /// For each end, the transitions that start there.
    pub leaving: Vec<std::ops::Range<usize>>,
    /// For each end, the transitions that lead into it.
    pub entering: Vec<Vec<usize>>,
    bottleneck: Vec<Bottleneck>,
    ends_at: Vec<Vec<End>>,
}

/// A junction node that the search from an end has reached.
#[derive(Clone, Copy)]
struct Visit {
    node: usize,
    /// The visit before, and the end by which the chain from there was entered.
    before: Option<(usize, End)>,
    /// The shareable segment on the way.
    along: Option<usize>,
    length: f64,
    bottleneck: Bottleneck,
}

impl Network {
    pub fn new(graph: &Graph, inflows: &[usize], params: &ConnectParams) -> Self {
        let (mut chains, mut roles) = split(graph, inflows, params);
        chains.extend(inflows.iter().map(|&node| vec![node]));
        roles.resize(chains.len(), Role::Inflow);
        let mut network = Self {
            lengths: chains.iter().map(|chain| graph.length(chain)).collect(),
            bottleneck: chains.iter().map(|chain| Bottleneck::of(graph, chain)).collect(),
            transitions: Vec::new(),
            leaving: Vec::new(),
            entering: vec![Vec::new(); 2 * chains.len()],
            ends_at: vec![Vec::new(); graph.nodes.len()],
            chains,
            roles,
        };
        for end in (0..network.entering.len()).filter(|end| network.roles[end / 2] != Role::Inflow) {
            let node = network.node(end);
            network.ends_at[node].push(end);
        }
        let found: Vec<Vec<Transition>> =
            (0..network.entering.len()).into_par_iter().map(|end| network.transitions_from(graph, end)).collect();
        for transitions in found {
            network.leaving.push(network.transitions.len()..network.transitions.len() + transitions.len());
            network.transitions.extend(transitions);
        }
        network.transitions.iter().enumerate().for_each(|(id, transition)| network.entering[transition.to].push(id));
        network
    }

    pub fn node(&self, end: End) -> usize {
        let chain = &self.chains[end / 2];
        chain[end % 2 * (chain.len() - 1)]
    }

    /// The nodes of a chain, from one of its ends.
    pub fn nodes_from(&self, end: End) -> impl Iterator<Item = usize> + '_ {
        let chain = &self.chains[end / 2];
        (0..chain.len()).map(move |at| chain[if end.is_multiple_of(2) { at } else { chain.len() - 1 - at }])
    }

    /// The nodes of a transition, both ends included.
    pub fn path(&self, graph: &Graph, transition: &Transition) -> Vec<usize> {
        let visits = self.visits(graph, transition.from);
        let mut path = vec![self.node(transition.to)];
        let mut visit = visits.iter().find(|visit| visit.node == path[0]);
        while let Some((before, end)) = visit.and_then(|visit| visit.before) {
            path.extend(self.nodes_from(end ^ 1).skip(1));
            visit = Some(&visits[before]);
        }
        path.reverse();
        path
    }

    fn transitions_from(&self, graph: &Graph, from: End) -> Vec<Transition> {
        let role = self.roles[from / 2];
        if role == Role::Link || role == Role::Inflow && from.is_multiple_of(2) {
            return Vec::new();
        }
        let mut transitions = Vec::new();
        for Visit { node, along, length, bottleneck, .. } in self.visits(graph, from) {
            let other =
                |to: &&End| self.roles[*to / 2] != Role::Link && ![Some(from / 2), along].contains(&Some(*to / 2));
            let ends = self.ends_at[node].iter().filter(other);
            transitions.extend(ends.map(|&to| Transition { from, to, length, along, bottleneck }));
        }
        transitions
    }

    /// The junction nodes that an end reaches by links and at most one shareable segment, each by its brightest path.
    fn visits(&self, graph: &Graph, from: End) -> Vec<Visit> {
        let node = self.node(from);
        let start = Visit { node, before: None, along: None, length: 0.0, bottleneck: Bottleneck::of(graph, &[node]) };
        let (mut visits, mut pending) = (Vec::<Visit>::new(), vec![start]);
        let rank = |visit: &Visit| {
            (visit.along.is_some(), visit.length / (visit.bottleneck.brightness * visit.bottleneck.width).powi(2))
        };
        while let Some(here) = pending.iter().copied().reduce(|a, b| if rank(&b) < rank(&a) { b } else { a }) {
            pending.retain(|visit| visit.node != here.node);
            visits.push(here);
            for &end in &self.ends_at[here.node] {
                let (chain, node) = (end / 2, self.node(end ^ 1));
                let may_share = here.along.is_none() && chain != from / 2 && self.roles[from / 2] != Role::Inflow;
                let along = match self.roles[chain] {
                    Role::Link => here.along,
                    Role::Shareable if may_share => Some(chain),
                    _ => continue,
                };
                if visits.iter().all(|visit| visit.node != node) {
                    let (length, bottleneck) =
                        (here.length + self.lengths[chain], here.bottleneck.min(self.bottleneck[chain]));
                    pending.push(Visit { node, before: Some((visits.len() - 1, end)), along, length, bottleneck });
                }
            }
        }
        visits
    }
}

/// The graph's chains with their roles. A segment is split at an inflow, and at a waist, where two tips may have met.
fn split(graph: &Graph, inflows: &[usize], params: &ConnectParams) -> (Vec<Chain>, Vec<Role>) {
    let mut is_inflow = vec![false; graph.nodes.len()];
    inflows.iter().for_each(|&node| is_inflow[node] = true);
    let mut whole: Vec<(f64, Chain)> = graph.chains().into_iter().map(|chain| (graph.length(&chain), chain)).collect();
    whole.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut junctions, mut link_counts) = (DisjointSets::new(graph.nodes.len()), vec![0; graph.nodes.len()]);
    let (mut chains, mut roles) = (Vec::new(), Vec::new());
    for (length, chain) in whole {
        let [first, last] = [chain[0], chain[chain.len() - 1]];
        let walls = graph.nodes[first].radius + graph.nodes[last].radius;
        let inflow = (1..chain.len() - 1).find(|&at| is_inflow[chain[at]]);
        if inflow.is_none() && is_link(graph, &chain, params) {
            let [a, b] = [first, last].map(|node| junctions.find(node));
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
            roles.extend([Role::Segment; 2]);
        } else {
            let is_inner = graph.degree(first) > 2 && graph.degree(last) > 2;
            let is_short = is_inner && (walls..params.max_shared_radii * walls).contains(&length);
            chains.push(chain);
            roles.push(if is_short { Role::Shareable } else { Role::Segment });
        }
    }
    (chains, roles)
}

/// Whether a chain between two junctions is too short to count as a vessel of its own.
pub fn is_link(graph: &Graph, chain: &[usize], params: &ConnectParams) -> bool {
    let ends = [chain[0], chain[chain.len() - 1]];
    let walls = ends.iter().map(|&end| graph.nodes[end].radius).sum();
    ends.iter().all(|&end| graph.degree(end) > 2) && graph.length(chain) < params.link.sum_mm(walls, graph.voxel_mm)
}

/// The index of a chain's weakest node, if the vessel is clearly stronger on both sides of it.
fn waist(graph: &Graph, chain: &[usize], params: &ConnectParams) -> Option<usize> {
    if graph.degree(chain[0]) == 1 || graph.degree(chain[chain.len() - 1]) == 1 {
        return None;
    }
    let strength = |node: &usize| graph.nodes[*node].strength();
    let at = least(0..chain.len(), |&at| strength(&chain[at]))?;
    let sides = [&chain[..at], &chain[at + 1..]];
    let stronger = |side: &[usize]| {
        let typical = median(side.iter().map(strength)).unwrap_or(0.0);
        graph.length(side) > params.waist_side_voxels * graph.voxel_mm
            && strength(&chain[at]) < params.waist_fraction * typical
    };
    sides.into_iter().all(stronger).then_some(at)
}
