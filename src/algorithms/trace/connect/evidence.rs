//! What each passage, blind end and millimetre of detour costs. A cost of 1 makes a reading e times less likely.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;
use rayon::prelude::*;

use super::ConnectParams;
use super::network::{End, Network, Passage, Role, width};
use crate::algorithms::trace::arm::Arm;
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::trace::section::Probe;
use crate::util::statistics::median;

/// The cost of a passage in each of the two parts that it can play.
#[derive(Clone, Copy, Debug, Default)]
pub struct PassageCost {
    /// The vessel runs on through it.
    pub onward: f64,
    /// A branch leaves through it, while the vessel runs on through another.
    pub branch: f64,
}

impl PassageCost {
    /// A guide for when its part is not yet known.
    pub fn mean(self) -> f64 {
        self.onward.midpoint(self.branch)
    }
}

pub struct Evidence {
    pub passages: Vec<PassageCost>,
    /// For each end, the passages into it, cheapest first.
    pub ranked: Vec<Vec<usize>>,
    /// For each end, the cost of its vessel ending there.
    pub endings: Vec<f64>,
    /// See [`ConnectParams::transport`].
    pub transport: f64,
}

impl Evidence {
    pub fn new(probe: &Probe, graph: &Graph, network: &Network, params: &ConnectParams) -> Self {
        let is_vessel = |end: End| matches!(network.roles[end / 2], Role::Stretch | Role::Shareable);
        let arm = |end: End| is_vessel(end).then(|| Arm::of(graph, network.spots_from(end)));
        let arms: Vec<Option<Arm>> = (0..2 * network.chains.len()).into_par_iter().map(arm).collect();
        let typical = median(arms.iter().flatten().map(Arm::strength)).unwrap_or(1.0);
        let ending = |arm: &Arm| (params.ending + params.ending_strength * (arm.strength() / typical).ln()).max(0.0);
        let strength = |chain: &Vec<usize>| median(chain.iter().map(|&spot| graph.spots[spot].strength()));
        let strengths: Vec<Option<f64>> = network.chains.iter().map(strength).collect();
        let cost = |passage: &Passage| match [passage.from, passage.to, passage.to ^ 1].map(|end| &arms[end]) {
            [Some(from), Some(to), Some(far)] => {
                let along = passage.along.and_then(|stretch| strengths[stretch]);
                passage_cost(probe, graph, passage, [from, to, far], along, params)
            }
            _ => PassageCost::default(),
        };
        let passages: Vec<PassageCost> = network.passages.par_iter().map(cost).collect();
        let mut ranked = network.entering.clone();
        ranked.iter_mut().for_each(|ids| ids.sort_by(|&a, &b| passages[a].mean().total_cmp(&passages[b].mean())));
        Self {
            passages,
            ranked,
            endings: arms.iter().map(|arm| arm.as_ref().map_or(0.0, ending)).collect(),
            transport: params.transport,
        }
    }
}

/// `far` is the other end of the stretch that the passage leads into, and `along` the strength of one that it shares.
fn passage_cost(
    probe: &Probe,
    graph: &Graph,
    passage: &Passage,
    [from, to, far]: [&Arm; 3],
    along: Option<f64>,
    params: &ConnectParams,
) -> PassageCost {
    let right_angles = |a: DVec3, b: DVec3| a.dot(b).clamp(-1.0, 1.0).acos() / FRAC_PI_2;
    let chord = (to.position - from.position).normalize_or_zero();
    let turn = right_angles(-from.direction, to.direction);
    let sidestep = (right_angles(-from.direction, chord) + right_angles(chord, to.direction) - turn).max(0.0);
    let banks = from.brightness.min(to.brightness);
    let off_lumen = 1.0 - (dimmest_on_curve(probe, from, to) / banks).clamp(0.0, 1.0);
    let course = params.turn * turn * turn + params.sidestep * sidestep + params.off_lumen * off_lumen;

    let changes = [to.radius / from.radius, to.brightness / from.brightness].map(f64::ln);
    let [rise, fall] = [1.0, -1.0].map(|sign| changes.iter().map(|change| (sign * change).max(0.0)).sum::<f64>());
    let excess = |value: f64, limit: f64| (value / limit).ln().max(0.0);
    let (radii, merged) = (from.radius + to.radius, params.merged_strength * from.strength().max(to.strength()));
    let either = params.valley * excess(banks, passage.lowest.brightness)
        + params.neck * excess(width(graph, from.depth.min(to.depth)), passage.lowest.width)
        + params.rise * rise
        + params.swelling * excess(far.strength(), to.strength())
        + params.long_passage * (passage.length - params.link.sum(radii, graph.voxel_mm)).max(0.0) / radii
        + along.map_or(0.0, |strength| params.sharing + params.crowding * excess(merged, strength));
    let likeness = (to.radius / from.radius).min(1.0);
    PassageCost {
        onward: either + course + params.fall * fall,
        branch: either + course * params.branch_share * likeness + params.turning_back * (turn - 1.0).max(0.0),
    }
}

/// The lowest brightness on the cubic that leads smoothly from one arm into the other.
fn dimmest_on_curve(probe: &Probe, from: &Arm, to: &Arm) -> f64 {
    const STEPS: u32 = 8;
    let handle = |arm: &Arm| arm.position - arm.direction * from.position.distance(to.position) / 3.0;
    let controls = [from.position, handle(from), handle(to), to.position];
    let grey = |step: u32| {
        let t = f64::from(step) / f64::from(STEPS);
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        probe.grey(controls.iter().zip(weights).map(|(control, weight)| *control * weight).sum())
    };
    (1..STEPS).map(grey).fold(f64::MAX, f64::min) - probe.background
}
