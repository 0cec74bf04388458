//! Moves a path of skeleton nodes onto the centres of the vessel's cross-sections, with sub-voxel accuracy.

use rayon::prelude::*;

use super::graph::Graph;
use super::params::CentreParams;
use super::section::{CrossSection, SectionSampler};
use crate::algorithms::tree::polyline::{along, arc_lengths, smooth};
use crate::space::Point;
use crate::util::statistics::quantile;

/// A run's smooth centreline, and the section at each of its nodes.
pub struct Centred {
    pub positions: Vec<Point>,
    pub sections: Vec<Option<CrossSection>>,
    /// Whether each section is that of this vessel alone.
    pub trusted: Vec<bool>,
}

pub fn centre(sampler: &SectionSampler, graph: &Graph, run: &[usize], passes: usize, params: &CentreParams) -> Centred {
    let (start, voxel) = (graph.positions(run), graph.voxel_mm);
    let arc = arc_lengths(&start);
    let near_junction = near_junction(graph, run, &arc, params);
    let radii: Vec<f64> = run.iter().map(|&node| graph.nodes[node].radius).collect();
    let reach = |at: usize| params.smoothing.max_mm(radii[at], voxel);
    let mut centred = Centred { positions: smooth(&start, &arc, |_| 1.0, reach), sections: vec![], trusted: vec![] };
    for _ in 0..passes {
        let positions = &centred.positions;
        let measure = |at: usize| {
            let tangent = (positions[(at + 2).min(run.len() - 1)] - positions[at.saturating_sub(2)]).try_normalize()?;
            sampler.measure(positions[at], tangent, radii[at])
        };
        centred.sections = (0..run.len()).into_par_iter().with_min_len(64).map(measure).collect();
        let trusted = |at: usize| {
            centred.sections[at].is_some_and(|section| {
                let stays = section.is_inside_scan
                    && section.centre.distance(start[at]) < params.max_shift.sum_mm(radii[at], voxel);
                let is_long = section.elongation() > params.max_round_elongation;
                stays
                    && !graph.nodes[run[at]].shared
                    && !(near_junction[at] && (is_long || graph.nodes[run[at]].inside_parent))
            })
        };
        centred.trusted = (0..run.len()).map(trusted).collect();
        let target = |at: usize| match centred.sections[at].filter(|_| centred.trusted[at]) {
            Some(section) => (section.centre, weight(&section, params)),
            None => {
                (start[at], if graph.nodes[run[at]].shared { params.shared_weight } else { params.skeleton_weight })
            }
        };
        let (mut targets, mut weights): (Vec<Point>, Vec<f64>) = (0..run.len()).map(target).unzip();
        let trusted: Vec<usize> = (0..run.len()).filter(|&at| centred.trusted[at]).collect();
        for gap in trusted.windows(2).filter(|gap| gap[1] > gap[0] + 1) {
            let bridge =
                bridge(&targets, &arc, gap[0], gap[1], params.tangent_fraction * reach(gap[0]).max(reach(gap[1])));
            let inner = gap[0] + 1..gap[1];
            let max_shift = |at: usize| params.max_interpolated_shift.max_mm(radii[at], voxel);
            if inner.clone().zip(&bridge).all(|(at, point)| point.distance(start[at]) < max_shift(at)) {
                targets[inner.clone()].copy_from_slice(&bridge);
                weights[inner].fill(params.interpolated_weight);
            }
        }
        centred.positions = smooth(&targets, &arc_lengths(positions), |at| weights[at], reach);
    }
    centred
}

fn weight(section: &CrossSection, params: &CentreParams) -> f64 {
    let excess = (section.elongation() - 1.0) / params.half_weight_elongation;
    (1.0 / (1.0 + excess.powi(4))).max(params.min_section_weight)
}

/// The points between two, on the cubic that joins them in the directions that the line has beyond each.
fn bridge(points: &[Point], arc: &[f64], first: usize, last: usize, reach: f64) -> Vec<Point> {
    let (from, to) = (points[first], points[last]);
    let handle =
        |end: Point, beyond: f64| (end - along(points, arc, beyond)).normalize_or_zero() * from.distance(to) / 3.0;
    let controls = [from, from + handle(from, arc[first] - reach), to + handle(to, arc[last] + reach), to];
    let bezier = |at: usize| {
        let t = (at - first) as f64 / (last - first) as f64;
        let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        controls.iter().zip(weights).map(|(control, weight)| *control * weight).sum()
    };
    (first + 1..last).map(bezier).collect()
}

/// Centres every chain and stores the measured radius and elongation in its nodes. Returns the sampler with the PSF
/// width that was estimated from the sections.
pub fn measure_all<'a>(sampler: &SectionSampler<'a>, graph: &mut Graph, params: &CentreParams) -> SectionSampler<'a> {
    let chains = graph.chains();
    let centred: Vec<Centred> = chains.par_iter().map(|chain| centre(sampler, graph, chain, 1, params)).collect();
    let mut round = Vec::new();
    for (chain, centred) in chains.iter().zip(centred) {
        for (at, &id) in chain.iter().enumerate() {
            let is_junction = graph.degree(id) > 2;
            let node = &mut graph.nodes[id];
            node.elongation = centred.sections[at].map_or(f64::INFINITY, |section| section.elongation());
            if is_junction {
                continue;
            }
            node.position = centred.positions[at];
            if let Some(section) = centred.sections[at].filter(|_| centred.trusted[at]) {
                node.radius = section.half_width * section.diameters[0].sqrt();
                node.brightness = (sampler.intensity(section.centre) - sampler.background).max(0.5 * node.brightness);
                round.extend((section.elongation() < params.max_round_elongation).then_some(section));
            }
        }
    }
    SectionSampler { blur_voxels: estimate_blur(sampler, &round, params).unwrap_or(sampler.blur_voxels), ..*sampler }
}

/// Estimates the PSF's width from the sharpest walls of the widest vessels. Only wide vessels show a wall's full slope.
fn estimate_blur(sampler: &SectionSampler, sections: &[CrossSection], params: &CentreParams) -> Option<f64> {
    let in_voxels = |section: &CrossSection| section.half_width / section.blur_mm * sampler.blur_voxels;
    let wide = quantile(sections.iter().map(in_voxels), params.wide_quantile)?;
    let walls = sections.iter().filter(|section| in_voxels(section) >= wide).map(|section| section.wall_blur_voxels);
    // The PSF cannot be wider than the thinnest vessel appears.
    let upper = quantile(sections.iter().map(in_voxels), params.thin_quantile)? / super::blur::half_width(0.0);
    let [min_blur, max_blur] = params.blur_voxels;
    Some(quantile(walls, params.sharp_quantile)?.min(upper).clamp(min_blur, max_blur))
}

fn near_junction(graph: &Graph, run: &[usize], arc: &[f64], params: &CentreParams) -> Vec<bool> {
    let mut near = vec![false; run.len()];
    for (at, &node) in run.iter().enumerate().filter(|&(_, &node)| graph.degree(node) > 2) {
        let reach = params.junction.sum_mm(graph.nodes[node].radius, graph.voxel_mm);
        let before = |limit: f64| arc.partition_point(|&distance| distance < limit);
        near[before(arc[at] - reach)..before(arc[at] + reach)].fill(true);
    }
    near
}
