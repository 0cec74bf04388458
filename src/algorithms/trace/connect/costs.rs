//! The costs of transitions, blind ends and route length. They are negative log likelihoods: a cost of 1 makes a
//! solution e times less likely.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;
use rayon::prelude::*;

use super::ConnectParams;
use super::network::{End, Network, Role, Transition, width};
use crate::algorithms::trace::arm::Arm;
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::trace::section::SectionSampler;
use crate::util::statistics::median;

/// The cost of a transition in each of its two possible roles.
#[derive(Clone, Copy, Debug, Default)]
pub struct TransitionCost {
    /// The vessel runs on through it.
    pub onward: f64,
    /// A branch leaves through it, while the vessel runs on through another.
    pub branch: f64,
}

impl TransitionCost {
    /// An estimate for when the role is not yet known.
    pub fn mean(self) -> f64 {
        self.onward.midpoint(self.branch)
    }
}

pub struct Costs {
    pub transitions: Vec<TransitionCost>,
    /// For each end, the transitions into it, cheapest first.
    pub ranked: Vec<Vec<usize>>,
    /// For each end, the cost of its vessel ending there.
    pub endings: Vec<f64>,
    /// See [`ConnectParams::transport`].
    pub transport: f64,
}

impl Costs {
    pub fn new(sampler: &SectionSampler, graph: &Graph, network: &Network, params: &ConnectParams) -> Self {
        let is_vessel = |end: End| matches!(network.roles[end / 2], Role::Segment | Role::Shareable);
        let arm = |end: End| is_vessel(end).then(|| Arm::of(graph, network.nodes_from(end)));
        let arms: Vec<Option<Arm>> = (0..2 * network.chains.len()).into_par_iter().map(arm).collect();
        let typical = median(arms.iter().flatten().map(Arm::strength)).unwrap_or(1.0);
        let ending = |arm: &Arm| (params.ending + params.ending_strength * (arm.strength() / typical).ln()).max(0.0);
        let strength = |chain: &Vec<usize>| median(chain.iter().map(|&node| graph.nodes[node].strength()));
        let strengths: Vec<Option<f64>> = network.chains.iter().map(strength).collect();
        let cost =
            |transition: &Transition| match [transition.from, transition.to, transition.to ^ 1].map(|end| &arms[end]) {
                [Some(from), Some(to), Some(far)] => {
                    let along = transition.along.and_then(|segment| strengths[segment]);
                    transition_cost(sampler, graph, transition, [from, to, far], along, params)
                }
                _ => TransitionCost::default(),
            };
        let transitions: Vec<TransitionCost> = network.transitions.par_iter().map(cost).collect();
        let mut ranked = network.entering.clone();
        ranked.iter_mut().for_each(|ids| ids.sort_by(|&a, &b| transitions[a].mean().total_cmp(&transitions[b].mean())));
        Self {
            transitions,
            ranked,
            endings: arms.iter().map(|arm| arm.as_ref().map_or(0.0, ending)).collect(),
            transport: params.transport,
        }
    }
}

/// `far` is the other end of the segment that the transition enters, and `along` the strength of a segment that it runs
/// along.
fn transition_cost(
    sampler: &SectionSampler,
    graph: &Graph,
    transition: &Transition,
    [from, to, far]: [&Arm; 3],
    along: Option<f64>,
    params: &ConnectParams,
) -> TransitionCost {
    let right_angles = |a: DVec3, b: DVec3| a.dot(b).clamp(-1.0, 1.0).acos() / FRAC_PI_2;
    let chord = (to.position - from.position).normalize_or_zero();
    let turn = right_angles(-from.direction, to.direction);
    let sidestep = (right_angles(-from.direction, chord) + right_angles(chord, to.direction) - turn).max(0.0);
    let at_ends = from.brightness.min(to.brightness);
    let off_lumen = 1.0 - (dimmest_on_curve(sampler, from, to) / at_ends).clamp(0.0, 1.0);
    let geometry = params.turn * turn * turn + params.sidestep * sidestep + params.off_lumen * off_lumen;

    let changes = [to.radius / from.radius, to.brightness / from.brightness].map(f64::ln);
    let [rise, fall] = [1.0, -1.0].map(|sign| changes.iter().map(|change| (sign * change).max(0.0)).sum::<f64>());
    let excess = |value: f64, limit: f64| (value / limit).ln().max(0.0);
    let (radii, merged) = (from.radius + to.radius, params.merged_strength * from.strength().max(to.strength()));
    let common = params.valley * excess(at_ends, transition.bottleneck.brightness)
        + params.neck * excess(width(graph, from.depth.min(to.depth)), transition.bottleneck.width)
        + params.rise * rise
        + params.widening * excess(far.strength(), to.strength())
        + params.long_transition * (transition.length - params.link.sum_mm(radii, graph.voxel_mm)).max(0.0) / radii
        + along.map_or(0.0, |strength| params.sharing + params.crowding * excess(merged, strength));
    let radius_ratio = (to.radius / from.radius).min(1.0);
    TransitionCost {
        onward: common + geometry + params.fall * fall,
        branch: common + geometry * params.branch_fraction * radius_ratio + params.turning_back * (turn - 1.0).max(0.0),
    }
}

/// The lowest brightness on the cubic that leads smoothly from one arm into the other.
fn dimmest_on_curve(sampler: &SectionSampler, from: &Arm, to: &Arm) -> f64 {
    const STEPS: u32 = 8;
    let handle = |arm: &Arm| arm.position - arm.direction * from.position.distance(to.position) / 3.0;
    let controls = [from.position, handle(from), handle(to), to.position];
    let intensity = |step: u32| {
        let t = f64::from(step) / f64::from(STEPS);
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        sampler.intensity(controls.iter().zip(weights).map(|(control, weight)| *control * weight).sum())
    };
    (1..STEPS).map(intensity).fold(f64::MAX, f64::min) - sampler.background
}
