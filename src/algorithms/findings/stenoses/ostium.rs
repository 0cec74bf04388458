//! Measures a branch's first millimetres in the scan. The tracer does not trust sections so near a junction, and gives
//! them the width of the vessel further on, which hides an ostial stenosis.

use std::f64::consts::TAU;

use super::params::StenosisParams;
use super::profile::{Sample, Width};
use crate::algorithms::findings::Source;
use crate::space::Point;

const RAYS: u32 = 16;

/// `samples` start at the ostium.
pub fn measure(samples: &mut [Sample], arc: &[f64], source: Source, params: &StenosisParams) {
    let Some(traced) = samples.first().map(|sample| sample.width.diameter) else { return };
    let voxel_mm = source.volume.grid().voxel_mm();
    let count = arc.partition_point(|&distance| distance - arc[0] < params.ostium_diameters * traced);
    let Some(open) = samples.get(count).filter(|_| traced >= params.min_ostium_voxels * voxel_mm) else { return };
    let wall = source.volume.sample(open.position).midpoint(source.background);
    for at in 0..count {
        let tangent = samples[at + 1].position - samples[at.saturating_sub(1)].position;
        let Sample { position, width, .. } = &mut samples[at];
        // By area, which does not shrink if the centreline is off the middle or askew.
        let measured = radius_by_area(source, *position, tangent, wall, 2.0 * width.radius);
        if let Some(radius) =
            measured.filter(|&radius| radius > voxel_mm && 2.0 * radius < params.shoulder * width.diameter)
        {
            *width = Width { diameter: 2.0 * radius, radius };
        }
    }
}

/// None unless the intensity falls below `wall` all round within `reach`.
fn radius_by_area(source: Source, centre: Point, tangent: Point, wall: f32, reach: f64) -> Option<f64> {
    let (u, v) = tangent.try_normalize()?.any_orthonormal_pair();
    let step = 0.5 * source.volume.grid().voxel_mm();
    let squared_distance = |ray: u32| {
        let (sin, cos) = (TAU * f64::from(ray) / f64::from(RAYS)).sin_cos();
        let excess = |distance: f64| f64::from(source.volume.sample(centre + (u * cos + v * sin) * distance) - wall);
        let mut distances = (0..).map(|count| f64::from(count) * step).take_while(|&distance| distance < reach);
        let outside = distances.find(|&distance| excess(distance) <= 0.0).filter(|&distance| distance > 0.0)?;
        let (before, after) = (excess(outside - step), excess(outside));
        Some((outside + step * after / (before - after)).powi(2))
    };
    Some(((0..RAYS).map(squared_distance).sum::<Option<f64>>()? / f64::from(RAYS)).sqrt())
}
