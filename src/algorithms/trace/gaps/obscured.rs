//! Bridges a stretch of artery on a CT that bone, metal or calcium has obscured.
//!
//! From each tip, Dijkstra's algorithm finds the cheapest path through voxels like the blood at that tip. Hyperdense
//! voxels cost little, since a strut or a plaque may hide the lumen; dark ones cost much, since they rule it out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use glam::DVec3;
use rayon::prelude::*;

use super::Bridge;
use super::params::ObscuredParams;
use crate::algorithms::trace::arm::Arm;
use crate::algorithms::trace::graph::{Graph, SpatialIndex};
use crate::algorithms::trace::section::SectionSampler;
use crate::space::{Point, Voxel};
use crate::util::statistics::quantile;

/// The bridges from all free ends, cheapest first. `blood` is the arteries' contrast, and `score` tells how
/// much a node looks like a vessel.
pub fn find(
    sampler: &SectionSampler,
    graph: &Graph,
    blood: f64,
    score: &(dyn Fn(usize) -> f64 + Sync),
    params: &ObscuredParams,
) -> Vec<Bridge> {
    let tips: Vec<usize> = graph.active_nodes().filter(|&node| graph.degree(node) == 1).collect();
    let search = Search { sampler, graph, nodes: graph.spatial_index(), score, params };
    let from = |&tip: &usize| {
        let arm = graph.arm_at_tip(tip);
        let is_hidden = || {
            sampler
                .is_near_hyperdense(graph.nodes[tip].position, arm.radius + params.hyperdense_voxels * graph.voxel_mm)
        };
        (arm.brightness > params.min_blood_fraction * blood
            && is_hidden()
            && search.typical_score(tip) >= params.min_score)
            .then(|| search.run(tip, &arm))?
    };
    let mut found: Vec<(f64, Bridge)> = tips.par_iter().filter_map(from).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, bridge)| bridge).collect()
}

struct Search<'a> {
    sampler: &'a SectionSampler<'a>,
    graph: &'a Graph,
    nodes: SpatialIndex,
    score: &'a (dyn Fn(usize) -> f64 + Sync),
    params: &'a ObscuredParams,
}

#[derive(Clone, Copy)]
struct Reached {
    cost: f64,
    from: Voxel,
    /// A lower bound on the distance to the nearest lumen, which saves most nearest-neighbour queries.
    clearance: f64,
}

impl Search<'_> {
    /// How much the centrelines near a node look like a vessel's, and not like marrow.
    fn typical_score(&self, node: usize) -> f64 {
        let near = self.graph.nodes_within(node, self.params.scored_mm, |_, _| false);
        quantile(near.map(self.score), self.params.score_quantile).unwrap_or(0.0)
    }

    fn run(&self, tip: usize, arm: &Arm) -> Option<(f64, Bridge)> {
        let (grid, params) = (self.sampler.volume.grid(), self.params);
        let start = self.graph.nodes[tip].position;
        let first = grid.voxel_at(start)?;
        let budget = params.budget_mm + params.budget_radii * arm.radius;
        let steps = (0..27).filter(|&at| at != 13).map(|at| [at % 3 - 1, at / 3 % 3 - 1, at / 9 - 1]);
        let steps: Vec<([isize; 3], f64)> =
            steps.map(|step| (step, (grid.axes() * DVec3::from(step.map(|along| along as f64))).length())).collect();
        let mut reached = HashMap::default();
        reached.insert(first, Reached { cost: 0.0, from: first, clearance: 0.0 });
        // Non-negative floats order as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0u64, first))]);
        while let Some(Reverse((cost, voxel))) = queue.pop().filter(|_| reached.len() < params.max_voxels) {
            let (Reached { cost: best_cost, mut clearance, .. }, here) = (reached[&voxel], grid.to_patient(voxel));
            if f64::from_bits(cost) > best_cost || (here - start).dot(arm.direction) > params.max_ostium_mm {
                continue;
            }
            if clearance <= 0.0 {
                let near = self.nodes.nearest_neighbor(here.to_array())?.data;
                clearance = here.distance(self.graph.nodes[near].position) - self.graph.nodes[near].depth;
                if near != tip && clearance < 0.0 {
                    let Some(end) = self.join_target(tip, arm, near) else { continue };
                    let back = std::iter::successors(Some(voxel), |voxel| Some(reached[voxel].from));
                    let mut path: Vec<Point> =
                        back.take_while(|&at| at != first).map(|at| grid.to_patient(at)).collect();
                    path.reverse();
                    return Some((best_cost, Bridge { tip, path, end }));
                }
            }
            for (next, length) in steps.iter().filter_map(|&(step, length)| Some((grid.step(voxel, step)?, length))) {
                let cost = best_cost + length * self.cost(next, arm.brightness);
                if cost < budget && reached.get(&next).is_none_or(|before| cost < before.cost) {
                    reached.insert(next, Reached { cost, from: voxel, clearance: clearance - length });
                    queue.push(Reverse((cost.to_bits(), next)));
                }
            }
        }
        None
    }

    /// The cost per millimetre of passing through a voxel.
    fn cost(&self, voxel: Voxel, contrast: f64) -> f64 {
        let excess = f64::from(self.sampler.volume.intensity(voxel)) - self.sampler.background - contrast;
        let unlike = (excess / (self.params.tolerance * contrast)).powi(2);
        self.params.length_cost
            + if excess > 0.0 { unlike.min(self.params.hyperdense_cost) } else { unlike * unlike.max(1.0) }
    }

    /// The node to join, if the vessel at `near` can be the same one as the tip's, or its parent.
    fn join_target(&self, tip: usize, arm: &Arm, near: usize) -> Option<usize> {
        let (graph, params) = (self.graph, self.params);
        let (from, other) = (graph.nodes[tip].position, graph.nodes[near]);
        let gap = from.distance(other.position);
        let heads_for = |arm: &Arm, way: Point| (-arm.direction).angle_between(way).to_degrees() < params.max_turn;
        let is_joined = || graph.nodes_within(tip, params.min_detour * gap, |_, _| false).any(|node| node == near);
        if self.typical_score(near) < params.min_score || is_joined() {
            return None;
        }
        let is_ostium = other.depth > arm.radius
            && self.typical_score(tip) >= params.min_branch_score
            && gap - other.depth.max(other.radius) < params.max_ostium_mm;
        let faces = |&end: &usize| {
            let other = graph.arm_at_tip(end);
            (other.radius / arm.radius).ln().abs() < params.max_calibre_ratio.ln()
                && heads_for(arm, graph.nodes[end].position - from)
                && heads_for(&other, from - graph.nodes[end].position)
        };
        let reach = 2.0 * (other.depth + graph.voxel_mm);
        let mut ends = graph.nodes_within(near, reach, |_, _| false).filter(|&node| graph.degree(node) == 1);
        ends.find(faces).or(is_ostium.then_some(near))
    }
}
