//! Cuts each loop where a tree makes the most sense of the anatomy.
//!
//! Blood turns gently at a junction, into a branch no wider than its parent, and a false link is thin or dim. A spanning
//! tree of the strongest chains is the start; then each cut moves round its loop to where those costs are lowest.

use super::arm::{Arm, contact_valley};
use super::graph::{Chain, Graph, WEAKEST_DETOUR};
use crate::disjoint_sets::DisjointSets;
use crate::statistics::least;

/// Chain `n` has the ends `2n` and `2n + 1`, so `end ^ 1` is the other end.
type End = usize;

/// The weight of a link's strength against the turns at junctions, where a right angle costs 1.
const STRENGTH: f64 = 2.0;
/// The cost of cutting through a vessel that runs on unchanged.
const CONTINUITY: f64 = 1.5;
/// The weight of how dark the valley between two vessels is.
const VALLEY: f64 = 3.0;
const ROUNDS: usize = 4;

/// `roots` holds a tip or junction of each piece.
pub fn cut_by_anatomy(graph: &mut Graph, roots: &[usize]) {
    let mut network = Network::new(graph);
    network.span(graph);
    network.orient(roots);
    for _ in 0..ROUNDS {
        let open: Vec<usize> = (0..network.chains.len()).filter(|&chain| network.open[chain]).collect();
        if open.into_iter().filter(|&chain| network.move_cut(chain)).count() == 0 {
            break;
        }
    }
    for chain in (0..network.chains.len()).filter(|&chain| network.open[chain]) {
        let inflows = [2 * chain, 2 * chain + 1].map(|end| network.inflow[network.spot(end)]);
        let link = network.cheapest_cut(2 * chain, inflows).1;
        graph.cut(network.chains[chain][link], network.chains[chain][link + 1]);
    }
}

/// The paper's way: the spanning tree of the brightest links.
pub fn cut_dimmest(graph: &mut Graph) {
    let mut links: Vec<[usize; 2]> = graph.all_links().collect();
    let brightness = |[a, b]: [usize; 2]| graph.spots[a].brightness + graph.spots[b].brightness;
    links.sort_by(|&one, &other| brightness(other).total_cmp(&brightness(one)));
    let mut sets = DisjointSets::new(graph.spots.len());
    links.into_iter().filter(|&[a, b]| !sets.join(a, b)).for_each(|[a, b]| graph.cut(a, b));
}

struct Network {
    chains: Vec<Chain>,
    arms: Vec<Arm>,
    /// For each chain, the cost of cutting its weakest link, and that link's place.
    weakest: Vec<(f64, usize)>,
    /// For each chain that may be a mere contact, how dark its valley is.
    contact: Vec<Option<f64>>,
    ends_at: Vec<Vec<End>>,
    /// The chains that are cut.
    open: Vec<bool>,
    /// For each spot, the end by which blood arrives.
    inflow: Vec<Option<End>>,
}

fn strength(radius: f64, brightness: f64) -> f64 {
    STRENGTH * (radius * brightness).ln()
}

impl Network {
    fn new(graph: &Graph) -> Self {
        let chains = graph.chains();
        let mut ends_at = vec![Vec::new(); graph.spots.len()];
        let (mut arms, mut weakest, mut contact) = (Vec::new(), Vec::new(), Vec::new());
        for (id, chain) in chains.iter().enumerate() {
            ends_at[chain[0]].push(2 * id);
            ends_at[chain[chain.len() - 1]].push(2 * id + 1);
            arms.extend([Arm::of(graph, chain.iter().copied()), Arm::of(graph, chain.iter().rev().copied())]);
            let at = |spot: usize| strength(graph.spots[spot].radius, graph.spots[spot].brightness);
            let links = chain.windows(2).map(|pair| 0.5 * (at(pair[0]) + at(pair[1]))).zip(0..);
            weakest.extend(least(links, |link| link.0));
            contact.push(contact_valley(graph, chain));
        }
        Self {
            open: vec![false; chains.len()],
            inflow: vec![None; graph.spots.len()],
            chains,
            arms,
            weakest,
            contact,
            ends_at,
        }
    }

    fn spot(&self, end: End) -> usize {
        let chain = &self.chains[end / 2];
        chain[end % 2 * (chain.len() - 1)]
    }

    fn span(&mut self, graph: &Graph) {
        let mut strongest: Vec<usize> = (0..self.chains.len()).collect();
        strongest.sort_by(|&a, &b| self.weakest[b].0.total_cmp(&self.weakest[a].0));
        let mut sets = DisjointSets::new(graph.spots.len());
        for chain in strongest {
            self.open[chain] = !sets.join(self.spot(2 * chain), self.spot(2 * chain + 1));
        }
    }

    fn orient(&mut self, roots: &[usize]) {
        let mut pending = roots.to_vec();
        while let Some(spot) = pending.pop() {
            for &end in &self.ends_at[spot] {
                if !self.open[end / 2] && Some(end) != self.inflow[spot] {
                    let next = self.spot(end ^ 1);
                    self.inflow[next] = Some(end ^ 1);
                    pending.push(next);
                }
            }
        }
    }

    /// Moves a chain's cut to the cheapest place on its loop. False if it is there already.
    fn move_cut(&mut self, chain: usize) -> bool {
        let upstream = |end: End| {
            let above = |end: &End| self.inflow[self.spot(end ^ 1)];
            std::iter::successors(self.inflow[self.spot(end)], above).collect::<Vec<End>>()
        };
        let (mut left, mut right) = (upstream(2 * chain), upstream(2 * chain + 1));
        while !left.is_empty() && left.last() == right.last() {
            left.pop();
            right.pop();
        }
        // The end by which each chain of the loop is entered, going round from where blood enters the loop.
        let ring: Vec<End> = left.iter().rev().map(|end| end ^ 1).chain([2 * chain]).chain(right).collect();
        let entry = self.inflow[self.spot(ring[0])];
        let (mut junctions, mut costs) = (0.0, Vec::new());
        for (at, &end) in ring.iter().enumerate() {
            let from_behind = at.checked_sub(1).map(|before| ring[before] ^ 1);
            if from_behind.is_some() {
                junctions += self.junction_cost(from_behind) - self.junction_cost(Some(end));
            }
            costs.push(
                junctions + self.cheapest_cut(end, [from_behind.or(entry), ring.get(at + 1).copied().or(entry)]).0,
            );
        }
        let weakest = |at: usize| self.weakest[ring[at] / 2].0;
        let strongest = (0..ring.len()).map(weakest).fold(f64::MAX, f64::min) - STRENGTH * WEAKEST_DETOUR.ln();
        let cuttable = (0..ring.len()).filter(|&at| weakest(at) <= strongest);
        let Some(best) = least(cuttable, |&at| costs[at]).filter(|&at| costs[at] < costs[left.len()] - 1e-9) else {
            return false;
        };
        for at in 1..ring.len() {
            let spot = self.spot(ring[at]);
            self.inflow[spot] = Some(if at <= best { ring[at - 1] ^ 1 } else { ring[at] });
        }
        self.open[chain] = false;
        self.open[ring[best] / 2] = true;
        true
    }

    /// The cost of cutting a chain and the link to cut, given the inflows at `end` and at its other end.
    /// A chain that is cut off a junction is no branch of it, which saves that turn.
    fn cheapest_cut(&self, end: End, inflows: [Option<End>; 2]) -> (f64, usize) {
        let detach = |end: End, inflow: Option<End>| {
            let Arm { radius, brightness, .. } = self.arms[end];
            let link = end % 2 * (self.chains[end / 2].len() - 2);
            (
                strength(radius, brightness).max(self.weakest[end / 2].0) + self.continuity(end)
                    - self.branch_cost(inflow, end),
                link,
            )
        };
        let (mut weakest, link) = self.weakest[end / 2];
        weakest += match self.contact[end / 2] {
            // A mere contact is no branch at either end, and the darker its valley, the surer that is.
            Some(valley) => {
                VALLEY * valley.ln().min(0.0) + 0.5 * (self.continuity(end) + self.continuity(end ^ 1))
                    - self.branch_cost(inflows[0], end)
                    - self.branch_cost(inflows[1], end ^ 1)
            }
            None => CONTINUITY,
        };
        let choices = [(weakest, link), detach(end, inflows[0]), detach(end ^ 1, inflows[1])];
        least(choices, |choice| choice.0).unwrap_or(choices[0])
    }

    fn others(&self, end: End) -> impl Iterator<Item = &Arm> {
        self.ends_at[self.spot(end)].iter().filter(move |&&other| other != end).map(|&other| &self.arms[other])
    }

    /// The cost of parting an arm from one that it runs on into unchanged.
    fn continuity(&self, end: End) -> f64 {
        CONTINUITY * self.others(end).map(|other| (-self.arms[end].mismatch(other)).exp()).fold(0.0, f64::max)
    }

    fn junction_cost(&self, inflow: Option<End>) -> f64 {
        let ends = inflow.iter().flat_map(|&end| &self.ends_at[self.spot(end)]);
        ends.filter(|&&end| Some(end) != inflow).map(|&end| self.branch_cost(inflow, end)).sum()
    }

    fn branch_cost(&self, inflow: Option<End>, outflow: End) -> f64 {
        let (Some(parent), branch) = (inflow.map(|end| &self.arms[end]), &self.arms[outflow]) else { return 0.0 };
        let rise = |from: f64, to: f64| (to / from).ln().max(0.0);
        // A twig may leave a trunk at any angle.
        let likeness = (branch.radius / parent.radius).min(1.0);
        likeness * (parent.turn(branch) / 90.0).powi(2)
            + 2.0 * rise(parent.radius, branch.radius)
            + 2.0 * rise(parent.brightness, branch.brightness)
    }
}
