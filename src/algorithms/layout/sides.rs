//! Chooses the side of every bend.
//!
//! A bend in space has a size but no side, so a vessel can be steered across the map without changing any angle. Along
//! each route, a Viterbi search finds the sides with which the vessel stays nearest to where it lies now. Each
//! hypothesis carries a Kalman estimate of its drift, which accounts for the small corrections that refinement will
//! make anyway, so that a bend is not flipped to gain a degree.

use super::contacts::Contact;
use super::linkage::{Linkage, Pose};
use super::targets::AngleTarget;
use crate::algorithms::tree::Tree;

/// How far a vessel may stray from where it lies: less where its neighbours are close.
const MIN_LEEWAY_MM: f64 = 3.0;
const MAX_LEEWAY_MM: f64 = 18.0;
const LEEWAY_PER_GAP: f64 = 1.5;
/// The variance, in square radians, of what refinement may add to the turn of a medium-sized vessel.
const TURN_VARIANCE: f64 = 0.03;
/// The cost of each radian by which a change of side spoils the angle across two joints.
const KINK_COST: f64 = 2.0;
/// Other things being equal, a bend takes the side that it has in the view.
const VIEW_BONUS: f64 = 0.1;

/// Hypotheses that head the same way to within a bin, and last turned to the same side, compete for one slot.
const BINS: usize = 24;
const BIN_RADIANS: f64 = 0.2;
const OFFSET_PER_RADIAN_MM: f64 = 10.0;
/// Hypotheses that cost this much more than the best are dropped.
const BEAM: f64 = 4.0;

/// Sets the sides of the bends in `targets`.
pub fn choose(tree: &Tree, linkage: &Linkage, pose: &Pose, contacts: &[Contact], targets: &mut [AngleTarget]) {
    choose_from(tree.children(0), |_| true, (tree, linkage), pose, contacts, targets);
}

/// The same from some links onwards, as far as links are `included`.
pub fn choose_from(
    starts: &[usize],
    included: impl Fn(usize) -> bool,
    (tree, linkage): (&Tree, &Linkage),
    pose: &Pose,
    contacts: &[Contact],
    targets: &mut [AngleTarget],
) {
    let mut leeway = vec![MAX_LEEWAY_MM; targets.len()];
    for contact in contacts.iter().filter(|contact| contact.gap < contact.max_clearance) {
        let room = MIN_LEEWAY_MM + LEEWAY_PER_GAP * (contact.gap - contact.radius_sum).max(0.0);
        leeway[contact.node] = leeway[contact.node].min(room);
    }
    let mut load: Vec<_> = linkage.links.iter().map(|link| link.length).collect();
    for id in (1..load.len()).rev() {
        load[linkage.links[id].parent] += load[id];
    }
    let search = Search { tree, linkage, pose, leeway, load };
    let mut starts = starts.to_vec();
    while let Some(start) = starts.pop() {
        let route: Vec<_> = std::iter::successors(Some(start), |&link| search.main_child(link))
            .take_while(|&link| included(link))
            .collect();
        search.steer(&route, targets);
        starts.extend(route.iter().flat_map(|&link| search.side_children(link)));
    }
}

/// One choice of sides so far, and how far it has drifted from the pose.
#[derive(Clone, Copy, Default)]
struct Hypothesis {
    cost: f64,
    offset: f64,
    heading: f64,
    last_turn: f64,
    /// The index of its predecessor among the survivors of the previous link.
    from: u8,
}

impl Hypothesis {
    fn slot(&self) -> usize {
        let bin = (self.heading + self.offset / OFFSET_PER_RADIAN_MM) / BIN_RADIANS + BINS as f64 / 2.0;
        2 * (bin as usize).min(BINS - 1) + usize::from(self.last_turn > 0.0)
    }
}

/// The covariance of offset and heading, which is the same for all hypotheses.
#[derive(Default)]
struct Covariance {
    offset: f64,
    shared: f64,
    heading: f64,
}

/// How a measurement with some variance corrects a hypothesis, and what it costs, per unit of mismatch.
struct KalmanGain {
    ahead: f64,
    offset: f64,
    heading: f64,
    cost: f64,
}

impl Covariance {
    fn advance(&mut self, turn_variance: f64, length: f64) {
        self.heading += turn_variance;
        self.offset += length * (2.0 * self.shared + length * self.heading);
        self.shared += length * self.heading;
    }

    /// The Kalman update for the observation that the point `ahead` millimetres further on has no offset.
    fn measure(&mut self, ahead: f64, variance: f64) -> KalmanGain {
        let (with_offset, with_heading) = (self.offset + ahead * self.shared, self.shared + ahead * self.heading);
        let cost = 1.0 / (with_offset + ahead * with_heading + variance);
        self.offset -= with_offset * with_offset * cost;
        self.shared -= with_offset * with_heading * cost;
        self.heading -= with_heading * with_heading * cost;
        KalmanGain { ahead, offset: with_offset * cost, heading: with_heading * cost, cost }
    }
}

struct Search<'a> {
    tree: &'a Tree,
    linkage: &'a Linkage,
    pose: &'a Pose,
    leeway: Vec<f64>,
    /// The total length downstream of each link.
    load: Vec<f64>,
}

impl Search<'_> {
    fn main_child(&self, link: usize) -> Option<usize> {
        self.tree.children(link).iter().copied().max_by(|&a, &b| self.load[a].total_cmp(&self.load[b]))
    }

    fn side_children(&self, link: usize) -> impl Iterator<Item = usize> {
        let main = self.main_child(link);
        self.tree.children(link).iter().copied().filter(move |&child| Some(child) != main)
    }

    fn steer(&self, route: &[usize], targets: &mut [AngleTarget]) {
        let mut covariance = Covariance::default();
        let mut survivors = vec![Hypothesis::default()];
        // For each link and survivor: its predecessor, and whether it turned left.
        let (mut trail, mut trail_starts) = (Vec::new(), Vec::new());
        for &link in route {
            let length = self.linkage.links[link].length;
            covariance.advance(TURN_VARIANCE / targets[link].weight, length);
            // Side branches swing with the vessel that they leave, so there its heading counts too.
            let lever = 2.0 * self.side_children(link).map(|child| self.load[child]).sum::<f64>().sqrt();
            let gain = covariance.measure(lever, 2.0 * self.leeway[link].powi(2) / length);
            self.extend(&mut survivors, link, &targets[link], &gain);
            trail_starts.push(trail.len());
            trail.extend(survivors.iter().map(|hypothesis| (hypothesis.from, hypothesis.last_turn > 0.0)));
        }
        let Some(mut best) = (0..survivors.len()).min_by(|&a, &b| survivors[a].cost.total_cmp(&survivors[b].cost))
        else {
            return;
        };
        for (&link, start) in route.iter().zip(trail_starts).rev() {
            let (from, left) = trail[start + best];
            targets[link].turn = targets[link].turn.copysign(if left { 1.0 } else { -1.0 });
            best = usize::from(from);
        }
    }

    /// Carries each hypothesis over one link, to both sides unless it leaves a junction, and keeps the best.
    fn extend(&self, survivors: &mut Vec<Hypothesis>, link: usize, target: &AngleTarget, gain: &KalmanGain) {
        let present = target.shown(self.pose, self.linkage.turn(self.pose, link));
        let (sides, kink_cost) = if target.side_is_fixed { (1, 0.0) } else { (2, KINK_COST * target.weight) };
        let mut slots = [Hypothesis { cost: f64::INFINITY, ..Hypothesis::default() }; 2 * BINS];
        let mut least = f64::INFINITY;
        for (before, from) in survivors.iter().zip(0..) {
            for &turn in &[target.turn, -target.turn][..sides] {
                let heading = before.heading + turn - present;
                let offset = before.offset + self.linkage.links[link].length * heading;
                let mismatch = offset + gain.ahead * heading;
                let kink = ((before.last_turn + turn).abs() - target.with_previous).abs();
                let cost =
                    gain.cost * mismatch * mismatch + kink_cost * kink - VIEW_BONUS * target.seen * turn.signum();
                let next = Hypothesis {
                    cost: before.cost + cost,
                    offset: offset - gain.offset * mismatch,
                    heading: heading - gain.heading * mismatch,
                    last_turn: turn,
                    from,
                };
                if next.cost < slots[next.slot()].cost {
                    slots[next.slot()] = next;
                    least = least.min(next.cost);
                }
            }
        }
        survivors.clear();
        survivors.extend(slots.iter().filter(|hypothesis| hypothesis.cost < least + BEAM));
    }
}
