//! One solution for the network: the transition that feeds each segment, and the total cost. Changes can be rolled
//! back.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::costs::Costs;
use super::network::{End, Network, Role};

/// Loads are integer multiples of this, so that a rollback restores them exactly.
const LOAD_UNIT_MM: f64 = 0.01;

pub struct Flow<'a> {
    pub network: &'a Network,
    pub costs: &'a Costs,
    pub cost: f64,
    /// For each segment, the transition that feeds it.
    feeds: Vec<Option<usize>>,
    /// For each end, the transitions in use that start there.
    outflows: Vec<Vec<usize>>,
    /// For each segment, its length and that of all that it feeds.
    loads: Vec<i64>,
    /// The segments that were changed, each with the feed that it had.
    journal: Vec<(usize, Option<usize>)>,
    /// The number of segments visited so far, which bounds the search.
    pub steps: Cell<usize>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    changes: usize,
    pub cost: f64,
}

impl<'a> Flow<'a> {
    /// The initial solution, by Dijkstra's algorithm: feeds each segment by its cheapest path from an inflow, at a cost
    /// of `per_mm` for each millimetre.
    pub fn shortest_paths(network: &'a Network, costs: &'a Costs, per_mm: f64) -> Self {
        let count = network.chains.len();
        let (mut feeds, mut order) = (vec![None; count], Vec::new());
        let mut outflows = vec![Vec::new(); 2 * count];
        let mut loads: Vec<i64> = network.lengths.iter().map(|length| (length / LOAD_UNIT_MM) as i64).collect();
        // Non-negative floats order as their bits do.
        let onward = |outlet: End, cost: f64| {
            let total = move |id: usize| cost + costs.transitions[id].mean();
            network.leaving[outlet].clone().map(move |id| Reverse((total(id).to_bits(), id)))
        };
        let inflows = (0..count).filter(|&chain| network.roles[chain] == Role::Inflow);
        let mut queue: BinaryHeap<_> = inflows.flat_map(|inflow| onward(2 * inflow + 1, 0.0)).collect();
        while let Some(Reverse((cost, id))) = queue.pop() {
            let transition = &network.transitions[id];
            let segment = transition.to / 2;
            if feeds[segment].is_none() {
                feeds[segment] = Some(id);
                outflows[transition.from].push(id);
                order.push(transition);
                let length = transition.length + network.lengths[segment];
                queue.extend(onward(transition.to ^ 1, f64::from_bits(cost) + per_mm * length));
            }
        }
        order.iter().rev().for_each(|transition| loads[transition.from / 2] += loads[transition.to / 2]);
        Self { network, costs, cost: 0.0, feeds, outflows, loads, journal: Vec::new(), steps: Cell::new(0) }
    }

    pub fn feed(&self, segment: usize) -> Option<usize> {
        self.feeds[segment]
    }

    /// The length of a segment and of everything downstream, in millimetres.
    pub fn load(&self, segment: usize) -> f64 {
        self.loads[segment] as f64 * LOAD_UNIT_MM
    }

    /// The transitions in use that start at an end.
    pub fn fed_from(&self, end: End) -> impl Iterator<Item = usize> + '_ {
        self.outflows[end].iter().copied()
    }

    /// Whether blood arrives at an end through its own segment.
    pub fn is_outlet(&self, end: End) -> bool {
        self.network.roles[end / 2] == Role::Inflow
            || self.feeds[end / 2].is_some_and(|id| self.network.transitions[id].to == end ^ 1)
    }

    /// The transitions in use, each after the one that feeds its start.
    pub fn downstream_order(&self) -> Vec<usize> {
        let inflows = (0..self.feeds.len()).filter(|&chain| self.network.roles[chain] == Role::Inflow);
        let mut order: Vec<usize> = inflows.flat_map(|inflow| self.fed_from(2 * inflow + 1)).collect();
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            order.extend(self.fed_from(self.network.transitions[id].to ^ 1));
            next += 1;
        }
        order
    }

    /// Feeds a segment through the given transition. If that reverses the segment, those that it fed get their cheapest
    /// other feed. Returns false if a segment is left unfed; the caller must then roll back.
    pub fn reroute(&mut self, id: usize) -> bool {
        let (network, costs) = (self.network, self.costs);
        let transition = &network.transitions[id];
        let orphans: Vec<End> = self.fed_from(transition.to).map(|id| network.transitions[id].to).collect();
        orphans.iter().chain([&transition.to]).for_each(|end| self.change(end / 2, None));
        if !self.is_supplied(transition.from) {
            return false;
        }
        self.change(transition.to / 2, Some(id));
        orphans.into_iter().all(|end| {
            let cheapest = costs.ranked[end].iter().copied().find(|&id| self.is_supplied(network.transitions[id].from));
            self.change(end / 2, cheapest);
            cheapest.is_some()
        })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { changes: self.journal.len(), cost: self.cost }
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        while self.journal.len() > checkpoint.changes
            && let Some((segment, feed)) = self.journal.pop()
        {
            self.shift_load(segment, -1);
            self.set_feed(segment, feed);
            self.shift_load(segment, 1);
        }
        self.cost = checkpoint.cost;
    }

    fn parent(&self, segment: usize) -> Option<usize> {
        self.steps.set(self.steps.get() + 1);
        self.feeds[segment].map(|id| self.network.transitions[id].from / 2)
    }

    fn is_supplied(&self, end: End) -> bool {
        let top = || std::iter::successors(Some(end / 2), |&segment| self.parent(segment)).last();
        self.is_outlet(end) && top().is_some_and(|top| self.network.roles[top] == Role::Inflow)
    }

    /// Either takes a segment's feed away, or gives one to a segment that has none.
    fn change(&mut self, segment: usize, feed: Option<usize>) {
        let Some(id) = feed.or(self.feeds[segment]) else { return };
        let transition = &self.network.transitions[id];
        let sign = if feed.is_some() { 1 } else { -1 };
        self.journal.push((segment, self.feeds[segment]));
        self.cost -= self.outlet_cost(transition.from);
        self.feeds[segment] = Some(id);
        // A segment does not end where it is fed.
        self.cost += sign as f64 * (self.transport(segment) - self.costs.endings[transition.to]);
        let (load, mut above) = (sign * self.loads[segment], self.parent(segment));
        while let Some(upstream) = above {
            self.cost -= self.transport(upstream);
            self.loads[upstream] += load;
            self.cost += self.transport(upstream);
            above = self.parent(upstream);
        }
        self.set_feed(segment, feed);
        self.cost += self.outlet_cost(transition.from);
    }

    fn set_feed(&mut self, segment: usize, feed: Option<usize>) {
        if let Some(old) = std::mem::replace(&mut self.feeds[segment], feed) {
            self.outflows[self.network.transitions[old].from].retain(|&id| id != old);
        }
        if let Some(new) = feed {
            self.outflows[self.network.transitions[new].from].push(new);
        }
    }

    fn shift_load(&mut self, segment: usize, sign: i64) {
        let (load, mut above) = (sign * self.loads[segment], self.parent(segment));
        while let Some(upstream) = above {
            self.loads[upstream] += load;
            above = self.parent(upstream);
        }
    }

    /// A vessel ends, or runs on through one transition and has a branch in each of the others.
    fn outlet_cost(&self, end: End) -> f64 {
        let costs = self.fed_from(end).map(|id| self.costs.transitions[id]);
        let (branches, onward) = costs
            .fold((0.0, f64::MAX), |(sum, lowest), cost| (sum + cost.branch, lowest.min(cost.onward - cost.branch)));
        if onward == f64::MAX { self.costs.endings[end] } else { branches + onward }
    }

    fn transport(&self, segment: usize) -> f64 {
        let Some(id) = self.feeds[segment] else { return 0.0 };
        let length = self.network.lengths[segment];
        let load = (self.load(segment) - 0.5 * length).max(0.0);
        self.costs.transport * (length + self.network.transitions[id].length) * load.sqrt()
    }
}
