//! Follows an artery of a CT through a stretch that bone, metal or calcium kept out of the candidates.
//!
//! From each free end, the cheapest path is sought through voxels that are like the blood at that end. Dense voxels
//! cost a little, since a strut or a plaque may hide the lumen; dark ones cost much, since they show that there is none.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use rayon::prelude::*;

use super::Bridge;
use super::params::ObscuredParams;
use crate::space::{Point, Voxel};
use crate::trace::arm::Arm;
use crate::trace::graph::{Graph, Locator};
use crate::trace::section::Probe;

/// The bridges from all free ends, cheapest first. `blood` is the arteries' contrast.
pub fn find(probe: &Probe, graph: &Graph, blood: f64, params: &ObscuredParams) -> Vec<Bridge> {
    let tips: Vec<usize> = graph.living().filter(|&spot| graph.degree(spot) == 1).collect();
    let search = Search { probe, graph, spots: graph.locator(), params };
    let from = |&tip: &usize| {
        let arm = graph.arm_at_tip(tip);
        let is_hidden =
            || probe.is_near_dense(graph.spots[tip].position, arm.radius + params.dense_voxels * graph.voxel_mm);
        (arm.brightness > params.min_blood_share * blood && is_hidden()).then(|| search.run(tip, &arm))?
    };
    let mut found: Vec<(f64, Bridge)> = tips.par_iter().filter_map(from).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, bridge)| bridge).collect()
}

struct Search<'a> {
    probe: &'a Probe<'a>,
    graph: &'a Graph,
    spots: Locator,
    params: &'a ObscuredParams,
}

impl Search<'_> {
    fn run(&self, tip: usize, arm: &Arm) -> Option<(f64, Bridge)> {
        let (grid, params) = (self.probe.volume.grid(), self.params);
        let start = self.graph.spots[tip].position;
        let first = grid.voxel_at(start)?;
        let budget = params.budget_mm + params.budget_radii * arm.radius;
        let steps = (0..27).filter(|&at| at != 13).map(|at| [at % 3 - 1, at / 3 % 3 - 1, at / 9 - 1]);
        let mut reached: HashMap<Voxel, (f64, Voxel)> = HashMap::from([(first, (0.0, first))]);
        // Non-negative floats order as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0u64, first))]);
        while let Some(Reverse((cost, voxel))) = queue.pop().filter(|_| reached.len() < params.max_voxels) {
            let (cost, here) = (f64::from_bits(cost), grid.to_patient(voxel));
            if cost > reached[&voxel].0 {
                continue;
            }
            let near = self.spots.nearest_neighbor(here.to_array())?.data;
            if near != tip && here.distance(self.graph.spots[near].position) < self.graph.spots[near].depth {
                if let Some(end) = self.landing(tip, arm, near) {
                    let back = std::iter::successors(Some(voxel), |voxel| Some(reached[voxel].1));
                    let mut path: Vec<Point> =
                        back.take_while(|&at| at != first).map(|at| grid.to_patient(at)).collect();
                    path.reverse();
                    return Some((cost, Bridge { tip, path, end }));
                }
                continue;
            }
            for next in steps.clone().filter_map(|step| grid.step(voxel, step)) {
                let cost = cost + here.distance(grid.to_patient(next)) * self.cost(next, arm.brightness);
                if cost < budget && reached.get(&next).is_none_or(|(before, _)| cost < *before) {
                    reached.insert(next, (cost, voxel));
                    queue.push(Reverse((cost.to_bits(), next)));
                }
            }
        }
        None
    }

    /// For each millimetre.
    fn cost(&self, voxel: Voxel, contrast: f64) -> f64 {
        let excess = f64::from(self.probe.volume.grey(voxel)) - self.probe.background - contrast;
        let unlike = (excess / (self.params.tolerance * contrast)).powi(2);
        self.params.length_cost
            + if excess > 0.0 { unlike.min(self.params.dense_cost) } else { unlike * unlike.max(1.0) }
    }

    /// The spot to join, if the vessel at `near` can be the same one as the tip's, or its parent.
    fn landing(&self, tip: usize, arm: &Arm, near: usize) -> Option<usize> {
        let (graph, params) = (self.graph, self.params);
        let (from, other) = (graph.spots[tip].position, graph.spots[near]);
        let gap = from.distance(other.position);
        let heads_for = |arm: &Arm, way: Point| (-arm.direction).angle_between(way).to_degrees() < params.max_turn;
        let is_joined = || graph.explore(tip, params.min_detour * gap, |_, _| false).any(|spot| spot == near);
        if !heads_for(arm, other.position - from) || is_joined() {
            return None;
        }
        let is_ostium = other.depth > arm.radius && gap - other.depth < params.max_ostium_mm;
        let faces = |&end: &usize| {
            let other = graph.arm_at_tip(end);
            (other.radius / arm.radius).ln().abs() < params.max_calibre_ratio.ln()
                && heads_for(&other, from - graph.spots[end].position)
        };
        let reach = 2.0 * (other.depth + graph.voxel_mm);
        let mut ends = graph.explore(near, reach, |_, _| false).filter(|&spot| graph.degree(spot) == 1);
        ends.find(faces).or(is_ostium.then_some(near))
    }
}
