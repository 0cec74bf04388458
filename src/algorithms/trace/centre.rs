//! Moves a run of spots onto the middle of its vessel, to a fraction of a voxel.

use rayon::prelude::*;

use super::graph::Graph;
use super::params::CentreParams;
use super::section::{Measured, Probe};
use crate::algorithms::tree::polyline::{along, arc_lengths, smooth};
use crate::space::Point;
use crate::util::statistics::quantile;

/// A run's smooth centreline, and the section at each of its spots.
pub struct Centred {
    pub positions: Vec<Point>,
    pub sections: Vec<Option<Measured>>,
    /// Whether each section is that of this vessel alone.
    pub trusted: Vec<bool>,
}

pub fn centre(probe: &Probe, graph: &Graph, run: &[usize], passes: usize, params: &CentreParams) -> Centred {
    let (start, voxel) = (graph.positions(run), graph.voxel_mm);
    let arc = arc_lengths(&start);
    let near_junction = near_junction(graph, run, &arc, params);
    let radii: Vec<f64> = run.iter().map(|&spot| graph.spots[spot].radius).collect();
    let reach = |at: usize| params.smoothing.longer(radii[at], voxel);
    let mut centred = Centred { positions: smooth(&start, &arc, |_| 1.0, reach), sections: vec![], trusted: vec![] };
    for _ in 0..passes {
        let positions = &centred.positions;
        let measure = |at: usize| {
            let tangent = (positions[(at + 2).min(run.len() - 1)] - positions[at.saturating_sub(2)]).try_normalize()?;
            probe.measure(positions[at], tangent, radii[at])
        };
        centred.sections = (0..run.len()).into_par_iter().with_min_len(64).map(measure).collect();
        let trusted = |at: usize| {
            centred.sections[at].is_some_and(|section| {
                let stays =
                    section.whole && section.centre.distance(start[at]) < params.max_shift.sum(radii[at], voxel);
                let is_long = section.elongation() > params.max_round_elongation;
                stays
                    && !graph.spots[run[at]].shared
                    && !(near_junction[at] && (is_long || graph.spots[run[at]].engulfed))
            })
        };
        centred.trusted = (0..run.len()).map(trusted).collect();
        let target = |at: usize| match centred.sections[at].filter(|_| centred.trusted[at]) {
            Some(section) => (section.centre, weight(&section, params)),
            None => {
                (start[at], if graph.spots[run[at]].shared { params.shared_weight } else { params.skeleton_weight })
            }
        };
        let (mut targets, mut weights): (Vec<Point>, Vec<f64>) = (0..run.len()).map(target).unzip();
        let trusted: Vec<usize> = (0..run.len()).filter(|&at| centred.trusted[at]).collect();
        for gap in trusted.windows(2).filter(|gap| gap[1] > gap[0] + 1) {
            let bridge =
                bridge(&targets, &arc, gap[0], gap[1], params.tangent_share * reach(gap[0]).max(reach(gap[1])));
            let inner = gap[0] + 1..gap[1];
            let max_shift = |at: usize| params.max_interpolated_shift.longer(radii[at], voxel);
            if inner.clone().zip(&bridge).all(|(at, point)| point.distance(start[at]) < max_shift(at)) {
                targets[inner.clone()].copy_from_slice(&bridge);
                weights[inner].fill(params.interpolated_weight);
            }
        }
        centred.positions = smooth(&targets, &arc_lengths(positions), |at| weights[at], reach);
    }
    centred
}

fn weight(section: &Measured, params: &CentreParams) -> f64 {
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

/// Centres every chain and gives its spots their measured size and shape. Gives the probe with the scan's own blur.
pub fn measure_all<'a>(probe: &Probe<'a>, graph: &mut Graph, params: &CentreParams) -> Probe<'a> {
    let chains = graph.chains();
    let centred: Vec<Centred> = chains.par_iter().map(|chain| centre(probe, graph, chain, 1, params)).collect();
    let mut round = Vec::new();
    for (chain, centred) in chains.iter().zip(centred) {
        for (at, &id) in chain.iter().enumerate() {
            let is_junction = graph.degree(id) > 2;
            let spot = &mut graph.spots[id];
            spot.elongation = centred.sections[at].map_or(f64::INFINITY, |section| section.elongation());
            if is_junction {
                continue;
            }
            spot.position = centred.positions[at];
            if let Some(section) = centred.sections[at].filter(|_| centred.trusted[at]) {
                spot.radius = section.half_width * section.diameters[0].sqrt();
                spot.brightness = (probe.grey(section.centre) - probe.background).max(0.5 * spot.brightness);
                round.extend((section.elongation() < params.max_round_elongation).then_some(section));
            }
        }
    }
    Probe { blur_voxels: estimate_blur(probe, &round, params).unwrap_or(probe.blur_voxels), ..*probe }
}

/// Only wide vessels show a wall's full slope, and the sharpest walls are the least softened by anything else.
fn estimate_blur(probe: &Probe, sections: &[Measured], params: &CentreParams) -> Option<f64> {
    let in_voxels = |section: &Measured| section.half_width / section.blur_mm * probe.blur_voxels;
    let wide = quantile(sections.iter().map(in_voxels), params.wide_quantile)?;
    let walls = sections.iter().filter(|section| in_voxels(section) >= wide).map(|section| section.wall_blur_voxels);
    // Nothing can look thinner than a point does.
    let most = quantile(sections.iter().map(in_voxels), params.thin_quantile)? / super::blur::half_width(0.0);
    let [min_blur, max_blur] = params.blur_voxels;
    Some(quantile(walls, params.sharp_quantile)?.min(most).clamp(min_blur, max_blur))
}

fn near_junction(graph: &Graph, run: &[usize], arc: &[f64], params: &CentreParams) -> Vec<bool> {
    let mut near = vec![false; run.len()];
    for (at, &spot) in run.iter().enumerate().filter(|&(_, &spot)| graph.degree(spot) > 2) {
        let reach = params.junction.sum(graph.spots[spot].radius, graph.voxel_mm);
        let before = |limit: f64| arc.partition_point(|&distance| distance < limit);
        near[before(arc[at] - reach)..before(arc[at] + reach)].fill(true);
    }
    near
}
