//! Traces a part of a scan that an edit has picked out.

use std::f64::consts::PI;

use super::section::SectionSampler;
use super::{Imaging, TraceError, TraceParams, blur, trace};
use crate::algorithms::segment::{ScanKind, SegmentError, SegmentParams, segment};
use crate::algorithms::tree::polyline::{along, arc_lengths, smooth};
use crate::algorithms::tree::{Node, Section, Tree};
use crate::space::{Mask, Point, Volume, Voxel};
use crate::util::progress::Progress;
use crate::util::statistics::median;

/// A region is cropped with this many voxels around it, for the surroundings of its sections.
const MARGIN_VOXELS: usize = 12;

/// The centrelines of the given voxels, measured in the scan.
pub fn in_region(
    volume: &Volume,
    imaging: &Imaging,
    voxels: &[Voxel],
    progress: &Progress,
) -> Result<Tree, TraceError> {
    let indices = |axis: usize| voxels.iter().map(move |voxel| voxel[axis]);
    let low = [0, 1, 2].map(|axis| indices(axis).min().unwrap_or(0).saturating_sub(MARGIN_VOXELS));
    let high =
        [0, 1, 2].map(|axis| (indices(axis).max().unwrap_or(0) + MARGIN_VOXELS + 1).min(volume.grid().size()[axis]));
    let cropped = volume.cropped(low, high);
    let mut mask = Mask::empty(cropped.grid().clone());
    voxels.iter().for_each(|voxel| mask.insert([0, 1, 2].map(|axis| voxel[axis] - low[axis])));

    let options = SegmentParams { kind: Some(ScanKind::Mask), mask: Some(mask), ..SegmentParams::default() };
    let mut params = TraceParams::default();
    // One thin vessel does not show the scanner's blur.
    params.centre.blur_voxels = [imaging.blur_voxels; 2];
    let quiet = progress.without_stages();
    let mut found = segment(&cropped, &options, &params.candidates, &quiet).map_err(|error| match error {
        SegmentError::Cancelled(cancelled) => cancelled.into(),
        SegmentError::TooMuch(_) => TraceError::Tangled,
        _ => TraceError::NoVessels,
    })?;
    found.levels = imaging.levels;
    Ok(trace(&cropped, &found, &options, None, &params, &quiet)?.tree)
}

/// The nodes between two others, on a smooth centreline that follows `points`. They have no parents yet.
pub fn along_path(volume: &Volume, imaging: &Imaging, ends: [Node; 2], points: &[Point]) -> Vec<Node> {
    let (params, voxel_mm) = (TraceParams::default(), volume.grid().voxel_mm());
    let sampler = SectionSampler {
        volume,
        background: imaging.levels.background.into(),
        noise: imaging.levels.noise.into(),
        blur_voxels: imaging.blur_voxels,
        hyperdense: imaging.hyperdense.map_or(f64::MAX, f64::from),
        params: &params.section,
    };
    let mut guess = ends[0].radius.min(ends[1].radius).max(params.finish.min_radius_voxels * voxel_mm);
    let step = params.finish.step_mm(voxel_mm);
    let is_between = |point: &Point| ends.iter().all(|end| end.position.distance(*point) > step);
    let inner = points.iter().copied().filter(is_between);
    let mut line: Vec<Point> = [ends[0].position].into_iter().chain(inner).chain([ends[1].position]).collect();
    let mut radii = Vec::new();
    for pass in 0..=params.finish.centring_passes {
        line = resampled(&line, step, params.centre.smoothing.max_mm(guess, voxel_mm));
        radii = vec![None; line.len()];
        for at in 1..line.len() - 1 {
            let is_in_end = ends.iter().any(|end| end.position.distance(line[at]) < end.radius + voxel_mm);
            let tangent = (line[(at + 2).min(line.len() - 1)] - line[at.saturating_sub(2)]).normalize_or(Point::Z);
            let section = sampler.measure(line[at], tangent, guess).filter(|section| {
                let stays = section.centre.distance(line[at]) < params.centre.max_shift.sum_mm(guess, voxel_mm);
                stays && !is_in_end && section.elongation() < params.centre.max_round_elongation
            });
            if let Some(section) = section {
                radii[at] = Some(section.blur_mm * blur::resolve(section.half_width / section.blur_mm, None));
                line[at] = if pass < params.finish.centring_passes { section.centre } else { line[at] };
            }
        }
        guess = median(radii.iter().flatten().copied()).unwrap_or(guess);
    }
    let (arc, last) = (arc_lengths(&line), line.len() - 1);
    (radii[0], radii[last]) = (Some(guess), Some(guess));
    let (places, radii): (Vec<f64>, Vec<f64>) =
        arc.iter().zip(radii).filter_map(|(&at, radius)| Some((at, radius?))).unzip();
    let radii = smooth(&radii, &places, |_| 1.0, |_| params.finish.width_smoothing.max_mm(guess, voxel_mm));
    let node = |at: usize| {
        let radius = along(&radii, &places, arc[at]).max(params.finish.min_radius_voxels * voxel_mm);
        let section = Section { area: PI * radius * radius, min_diameter: 2.0 * radius, max_diameter: 2.0 * radius };
        Node { parent: None, position: line[at], radius, section: Some(section) }
    };
    (1..last).map(node).collect()
}

/// A line with the same ends, smoothed over `reach`, with points about `step` apart.
fn resampled(line: &[Point], step: f64, reach: f64) -> Vec<Point> {
    let even = |line: &[Point]| {
        let arc = arc_lengths(line);
        let count = (arc[arc.len() - 1] / step).round().max(1.0) as usize;
        (0..=count).map(|at| along(line, &arc, arc[arc.len() - 1] * at as f64 / count as f64)).collect::<Vec<_>>()
    };
    let line = even(line);
    let (mut smoothed, last) = (smooth(&line, &arc_lengths(&line), |_| 1.0, |_| reach), line.len() - 1);
    (smoothed[0], smoothed[last]) = (line[0], line[last]);
    even(&smoothed)
}
