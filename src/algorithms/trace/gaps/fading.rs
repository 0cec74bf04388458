//! Follows a wide vessel on from where its contrast fades below the thresholds, one section at a time.

use super::params::FadingParams;
use crate::algorithms::trace::arm::Arm;
use crate::algorithms::trace::graph::{Graph, SkeletonNode};
use crate::algorithms::trace::mask::{AddedVoxels, paint};
use crate::algorithms::trace::section::{CrossSection, SectionSampler};
use crate::space::{Bounds, Point};

/// Extends each wide vessel while its section stays closed, round and of similar width. The vessel at `fixed` is known
/// to end there. Returns the added lumen.
pub fn follow(
    sampler: &SectionSampler,
    graph: &mut Graph,
    fixed: Option<usize>,
    bounds: Option<Bounds>,
    params: &FadingParams,
) -> AddedVoxels {
    let mut walls = AddedVoxels::new();
    let tips =
        graph.active_nodes().filter(|&node| graph.degree(node) == 1).map(|tip| graph.chain(tip, graph.links(tip)[0]));
    let free = tips.filter(|twig| fixed.is_none_or(|fixed| !twig.contains(&fixed)));
    let ends: Vec<_> = free.filter_map(|twig| Some((last_full_calibre(graph, &twig, params)?, twig))).collect();
    if ends.is_empty() {
        return walls;
    }
    let others = graph.spatial_index();
    for (start, twig) in ends {
        if twig[..start].iter().chain([&twig[start]]).any(|&node| !(1..=2).contains(&graph.degree(node))) {
            continue;
        }
        let is_taken = |at: Point, radius: f64| {
            others.locate_within_distance(at.to_array(), radius * radius).any(|near| !twig.contains(&near.data))
        };
        let sections = sections_ahead(sampler, graph, &twig[start..], is_taken, bounds, params);
        if sections.len() as f64 * graph.voxel_mm <= graph.length(&twig[..=start]) {
            continue;
        }
        twig[..start].iter().for_each(|&node| graph.remove(node, Some(twig[start])));
        let (mut end, template) = (twig[start], graph.nodes[twig[start]]);
        for section in sections {
            let reach = section.half_width * section.diameters[1] + graph.voxel_mm;
            paint(sampler.volume, section.centre, reach, [section.wall, sampler.hyperdense], bounds, &mut walls);
            let voxel = sampler.volume.grid().voxel_at(section.centre).unwrap_or(graph.nodes[end].voxel);
            let next =
                graph.add(SkeletonNode { position: section.centre, radius: section.half_width, voxel, ..template });
            graph.link(std::mem::replace(&mut end, next), next);
        }
    }
    walls
}

/// The index of the node nearest the tip at which a wide vessel still has its full calibre. Beyond it the segmentation
/// is ragged and the centreline unreliable.
fn last_full_calibre(graph: &Graph, twig: &[usize], params: &FadingParams) -> Option<usize> {
    let (arc, node) = (graph.arc(twig), |at: usize| &graph.nodes[twig[at]]);
    let frayed = (0..twig.len() - 1).filter(|&at| arc[at] <= params.frayed_radii * node(at).depth);
    let deepest = frayed.clone().map(|at| node(at).depth).fold(0.0, f64::max);
    let start = frayed.into_iter().find(|&at| node(at).depth >= params.width_ratio.start * deepest)?;
    (node(start).radius > params.min_radius_voxels * graph.voxel_mm).then_some(start)
}

/// Tracks sections beyond the end of a vessel. `vessel` starts at that end and leads upstream.
fn sections_ahead(
    sampler: &SectionSampler,
    graph: &Graph,
    vessel: &[usize],
    is_taken: impl Fn(Point, f64) -> bool,
    bounds: Option<Bounds>,
    params: &FadingParams,
) -> Vec<CrossSection> {
    let Arm { direction, mut radius, .. } = Arm::of(graph, vessel.iter().copied());
    let (mut heading, mut last, mut sections) = (-direction, graph.nodes[vessel[0]].position, Vec::new());
    while sections.len() < params.max_steps {
        let Some(section) = sampler.measure(last + heading * graph.voxel_mm, heading, radius) else { break };
        let is_same_vessel = section.elongation() < params.max_elongation
            && params.width_ratio.contains(&(section.half_width / radius))
            && section.peak >= params.min_peak_sigmas * sampler.noise
            && section.wall >= sampler.background;
        let is_in_view = sampler.volume.grid().distance_to_border(section.centre) >= 0.0
            && bounds.is_none_or(|bounds| bounds.contains(section.centre));
        if !is_same_vessel || !is_in_view || is_taken(section.centre, radius) {
            break;
        }
        let memory = radius / graph.voxel_mm;
        heading = (heading * memory + (section.centre - last).normalize_or_zero()).normalize();
        radius += (section.half_width - radius) / (2.0 * memory);
        last = section.centre;
        sections.push(section);
    }
    sections
}
