//! Follows a wide vessel on from where its contrast fades below the thresholds, one section at a time.

use super::params::FadingParams;
use crate::space::Bounds;
use crate::trace::arm::Arm;
use crate::trace::graph::{Graph, Spot};
use crate::trace::mask::{Walls, paint};
use crate::trace::section::Probe;

/// Extends each wide tip while its section stays closed, round and about as wide. A tip at `fixed` is known to be an end.
pub fn follow(
    probe: &Probe,
    graph: &mut Graph,
    fixed: Option<usize>,
    bounds: Option<Bounds>,
    params: &FadingParams,
) -> Walls {
    let mut walls = Walls::new();
    let wide = |&spot: &usize| {
        graph.degree(spot) == 1
            && Some(spot) != fixed
            && graph.spots[spot].radius > params.min_radius_voxels * graph.voxel_mm
    };
    let tips: Vec<usize> = graph.living().filter(wide).collect();
    if tips.is_empty() {
        return walls;
    }
    let others = graph.locator();
    for tip in tips {
        let Arm { direction, mut radius, .. } = graph.arm_at_tip(tip);
        let (mut heading, mut last, mut sections) = (-direction, graph.spots[tip].position, Vec::new());
        while sections.len() < params.max_steps {
            let ahead = last + heading * graph.voxel_mm;
            let Some(section) = probe.measure(ahead, heading, radius) else { break };
            let same_vessel = section.elongation() < params.max_elongation
                && params.width_ratio.contains(&(section.half_width / radius));
            let taken = others.nearest_neighbor(section.centre.to_array()).is_some_and(|near| {
                near.data != tip && graph.spots[near.data].position.distance(section.centre) < radius
            });
            let looked_at = probe.volume.grid().distance_to_border(section.centre) >= 0.0
                && bounds.is_none_or(|bounds| bounds.contains(section.centre));
            if !same_vessel
                || taken
                || !looked_at
                || section.peak < params.min_peak_deviations * probe.noise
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
            let reach = section.half_width * section.diameters[1] + graph.voxel_mm;
            paint(probe.volume, section.centre, reach, [section.wall, probe.dense], bounds, &mut walls);
            let voxel = probe.volume.grid().voxel_at(section.centre).unwrap_or(graph.spots[end].voxel);
            let next =
                graph.add(Spot { position: section.centre, radius: section.half_width, voxel, ..graph.spots[tip] });
            graph.link(std::mem::replace(&mut end, next), next);
        }
    }
    walls
}
