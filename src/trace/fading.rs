//! Follows a wide vessel on from where its contrast fades below the thresholds, one section at a time.

use std::collections::BTreeMap;

use super::arm::Arm;
use super::graph::{Graph, Spot};
use super::section::{Measured, Probe};
use crate::space::{Bounds, GridPoint, Point, Voxel};

/// Voxels of lumen, each with the grey value of its wall.
pub type Walls = BTreeMap<Voxel, f32>;

/// In a thinner vessel, a section has too few voxels to be told from noise.
const WIDE_VOXELS: f64 = 2.5;
const MOST_STEPS: usize = 2_000;

/// Extends each wide tip while its section stays closed, round and about as wide.
pub fn follow(probe: &Probe, graph: &mut Graph, bounds: Option<Bounds>) -> Walls {
    let mut walls = Walls::new();
    let wide = |&spot: &usize| graph.degree(spot) == 1 && graph.spots[spot].radius > WIDE_VOXELS * graph.voxel_mm;
    let tips: Vec<usize> = graph.living().filter(wide).collect();
    if tips.is_empty() {
        return walls;
    }
    let others = graph.locator();
    for tip in tips {
        let Arm { direction, mut radius, .. } = Arm::of(graph, graph.chain(tip, graph.links(tip)[0]));
        let (mut heading, mut last, mut sections) = (-direction, graph.spots[tip].position, Vec::new());
        while sections.len() < MOST_STEPS {
            let ahead = last + heading * graph.voxel_mm;
            let Some(section) = probe.measure(ahead, heading, radius) else { break };
            let same_vessel = section.elongation() < 1.6 && (0.85..1.2).contains(&(section.half_width / radius));
            let taken = others.nearest_neighbor(section.centre.to_array()).is_some_and(|near| {
                near.data != tip && graph.spots[near.data].position.distance(section.centre) < radius
            });
            let looked_at = probe.volume.grid().distance_to_border(section.centre) >= 0.0
                && bounds.is_none_or(|bounds| bounds.contains(section.centre));
            if !same_vessel
                || taken
                || !looked_at
                || section.peak < 4.0 * probe.noise
                || section.wall < probe.background
            {
                break;
            }
            let memory = radius / graph.voxel_mm;
            heading = (heading * memory + (section.centre - last).normalize_or_zero()).normalize();
            radius += (section.half_width - radius) / (2.0 * memory);
            last = section.centre;
            sections.push(section);
        }
        let mut end = tip;
        for section in sections {
            paint(probe, &section, bounds, &mut walls);
            let voxel = probe.volume.grid().voxel_at(section.centre).unwrap_or(graph.spots[end].voxel);
            let next =
                graph.add(Spot { position: section.centre, radius: section.half_width, voxel, ..graph.spots[tip] });
            graph.link(std::mem::replace(&mut end, next), next);
        }
    }
    walls
}

/// Adds the voxels around a section that are brighter than its wall.
fn paint(probe: &Probe, section: &Measured, bounds: Option<Bounds>, walls: &mut Walls) {
    let grid = probe.volume.grid();
    let reach = section.half_width * section.diameters[1] + grid.voxel_mm();
    let (centre, steps) = (grid.to_grid(section.centre).0, reach / grid.spacing());
    let [low, high] =
        [centre - steps, (centre + steps + 1.0).min(GridPoint::from(grid.size()).0)].map(|at| at.as_usizevec3());
    let within =
        |point: Point| point.distance(section.centre) < reach && bounds.is_none_or(|bounds| bounds.contains(point));
    for z in low.z..high.z {
        for voxel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| [x, y, z])) {
            if f64::from(probe.volume.grey(voxel)) > section.wall && within(grid.to_patient(voxel)) {
                walls.insert(voxel, section.wall as f32);
            }
        }
    }
}
