//! One reading of the network: the passage that feeds each stretch, and what all of it costs. Changes can be undone.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::evidence::Evidence;
use super::network::{End, Network, Role};

/// Loads are whole numbers of this, so that undoing a change restores them exactly.
const LOAD_UNIT_MM: f64 = 0.01;

pub struct Flow<'a> {
    pub network: &'a Network,
    pub evidence: &'a Evidence,
    pub cost: f64,
    /// For each stretch, the passage that feeds it.
    feeds: Vec<Option<usize>>,
    /// For each end, the passages in use that start there.
    outflows: Vec<Vec<usize>>,
    /// For each stretch, its length and that of all that it feeds.
    loads: Vec<i64>,
    /// The stretches that were changed, each with the feed that it had.
    journal: Vec<(usize, Option<usize>)>,
    /// How many stretches were walked over so far.
    pub steps: Cell<usize>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    changes: usize,
    pub cost: f64,
}

impl<'a> Flow<'a> {
    /// Feeds each stretch by its cheapest way from an inflow, at `per_mm` for each millimetre.
    pub fn cheapest_ways(network: &'a Network, evidence: &'a Evidence, per_mm: f64) -> Self {
        let count = network.chains.len();
        let (mut feeds, mut order) = (vec![None; count], Vec::new());
        let mut outflows = vec![Vec::new(); 2 * count];
        let mut loads: Vec<i64> = network.lengths.iter().map(|length| (length / LOAD_UNIT_MM) as i64).collect();
        // Non-negative floats order as their bits do.
        let onward = |outlet: End, cost: f64| {
            let total = move |id: usize| cost + evidence.passages[id].mean();
            network.leaving[outlet].clone().map(move |id| Reverse((total(id).to_bits(), id)))
        };
        let inflows = (0..count).filter(|&chain| network.roles[chain] == Role::Inflow);
        let mut queue: BinaryHeap<_> = inflows.flat_map(|inflow| onward(2 * inflow + 1, 0.0)).collect();
        while let Some(Reverse((cost, id))) = queue.pop() {
            let passage = &network.passages[id];
            let stretch = passage.to / 2;
            if feeds[stretch].is_none() {
                feeds[stretch] = Some(id);
                outflows[passage.from].push(id);
                order.push(passage);
                let length = passage.length + network.lengths[stretch];
                queue.extend(onward(passage.to ^ 1, f64::from_bits(cost) + per_mm * length));
            }
        }
        order.iter().rev().for_each(|passage| loads[passage.from / 2] += loads[passage.to / 2]);
        Self { network, evidence, cost: 0.0, feeds, outflows, loads, journal: Vec::new(), steps: Cell::new(0) }
    }

    pub fn feed(&self, stretch: usize) -> Option<usize> {
        self.feeds[stretch]
    }

    /// The millimetres of a stretch and of all that it feeds.
    pub fn load(&self, stretch: usize) -> f64 {
        self.loads[stretch] as f64 * LOAD_UNIT_MM
    }

    /// The passages in use that start at an end.
    pub fn fed_from(&self, end: End) -> impl Iterator<Item = usize> + '_ {
        self.outflows[end].iter().copied()
    }

    /// Whether blood arrives at an end through its own stretch.
    pub fn is_outlet(&self, end: End) -> bool {
        self.network.roles[end / 2] == Role::Inflow
            || self.feeds[end / 2].is_some_and(|id| self.network.passages[id].to == end ^ 1)
    }

    /// The passages in use, each after the one that feeds its start.
    pub fn downstream_order(&self) -> Vec<usize> {
        let inflows = (0..self.feeds.len()).filter(|&chain| self.network.roles[chain] == Role::Inflow);
        let mut order: Vec<usize> = inflows.flat_map(|inflow| self.fed_from(2 * inflow + 1)).collect();
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            order.extend(self.fed_from(self.network.passages[id].to ^ 1));
            next += 1;
        }
        order
    }

    /// Feeds a stretch through the given passage. If that turns it round, what it fed gets the cheapest other feed.
    /// False if that leaves something without blood; the caller must then go back.
    pub fn reroute(&mut self, id: usize) -> bool {
        let (network, evidence) = (self.network, self.evidence);
        let passage = &network.passages[id];
        let orphans: Vec<End> = self.fed_from(passage.to).map(|id| network.passages[id].to).collect();
        orphans.iter().chain([&passage.to]).for_each(|end| self.change(end / 2, None));
        if !self.is_supplied(passage.from) {
            return false;
        }
        self.change(passage.to / 2, Some(id));
        orphans.into_iter().all(|end| {
            let cheapest = evidence.ranked[end].iter().copied().find(|&id| self.is_supplied(network.passages[id].from));
            self.change(end / 2, cheapest);
            cheapest.is_some()
        })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { changes: self.journal.len(), cost: self.cost }
    }

    pub fn go_back(&mut self, checkpoint: Checkpoint) {
        while self.journal.len() > checkpoint.changes
            && let Some((stretch, feed)) = self.journal.pop()
        {
            self.shift_load(stretch, -1);
            self.set_feed(stretch, feed);
            self.shift_load(stretch, 1);
        }
        self.cost = checkpoint.cost;
    }

    fn parent(&self, stretch: usize) -> Option<usize> {
        self.steps.set(self.steps.get() + 1);
        self.feeds[stretch].map(|id| self.network.passages[id].from / 2)
    }

    fn is_supplied(&self, end: End) -> bool {
        let top = || std::iter::successors(Some(end / 2), |&stretch| self.parent(stretch)).last();
        self.is_outlet(end) && top().is_some_and(|top| self.network.roles[top] == Role::Inflow)
    }

    /// Either takes a stretch's feed away, or gives one to a stretch that has none.
    fn change(&mut self, stretch: usize, feed: Option<usize>) {
        let Some(id) = feed.or(self.feeds[stretch]) else { return };
        let passage = &self.network.passages[id];
        let sign = if feed.is_some() { 1 } else { -1 };
        self.journal.push((stretch, self.feeds[stretch]));
        self.cost -= self.outlet_cost(passage.from);
        self.feeds[stretch] = Some(id);
        // A stretch does not end where it is fed.
        self.cost += sign as f64 * (self.transport(stretch) - self.evidence.endings[passage.to]);
        let (load, mut above) = (sign * self.loads[stretch], self.parent(stretch));
        while let Some(upstream) = above {
            self.cost -= self.transport(upstream);
            self.loads[upstream] += load;
            self.cost += self.transport(upstream);
            above = self.parent(upstream);
        }
        self.set_feed(stretch, feed);
        self.cost += self.outlet_cost(passage.from);
    }

    fn set_feed(&mut self, stretch: usize, feed: Option<usize>) {
        if let Some(old) = std::mem::replace(&mut self.feeds[stretch], feed) {
            self.outflows[self.network.passages[old].from].retain(|&id| id != old);
        }
        if let Some(new) = feed {
            self.outflows[self.network.passages[new].from].push(new);
        }
    }

    fn shift_load(&mut self, stretch: usize, sign: i64) {
        let (load, mut above) = (sign * self.loads[stretch], self.parent(stretch));
        while let Some(upstream) = above {
            self.loads[upstream] += load;
            above = self.parent(upstream);
        }
    }

    /// A vessel ends, or runs on through one passage and has a branch in each of the others.
    fn outlet_cost(&self, end: End) -> f64 {
        let costs = self.fed_from(end).map(|id| self.evidence.passages[id]);
        let (branches, onward) =
            costs.fold((0.0, f64::MAX), |(sum, least), cost| (sum + cost.branch, least.min(cost.onward - cost.branch)));
        if onward == f64::MAX { self.evidence.endings[end] } else { branches + onward }
    }

    fn transport(&self, stretch: usize) -> f64 {
        let Some(id) = self.feeds[stretch] else { return 0.0 };
        let length = self.network.lengths[stretch];
        let load = (self.load(stretch) - 0.5 * length).max(0.0);
        self.evidence.transport * (length + self.network.passages[id].length) * load.sqrt()
    }
}
