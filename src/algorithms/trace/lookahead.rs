//! Samples the scan beyond a centreline's tip, to tell an occlusion from a vessel that the tracer lost.

use glam::DVec3;

use crate::space::{Point, Volume, fibonacci_directions};

/// A centreline ends about a radius short of the wall, so this many radii reach beyond the wall.
const REACH_RADII: f64 = 2.5;
/// Voxels over which the wall's blur dies away.
const CLEAR_VOXELS: f64 = 2.0;
/// The cosine of the sharpest turn that the lumen may take.
const MIN_COSINE: f64 = 0.3;
/// Fraction of the blood's contrast. It is below a half, since a straight ray soon nears the wall of a bend.
const MIN_CONTRAST_FRACTION: f64 = 0.35;
const DIRECTIONS: usize = 400;
/// Up to this many bright rays may be due to a minor branch.
const TWIG_DIRECTIONS: usize = 2;
const STEPS: u32 = 12;

/// Whether straight rays from a vessel's tip stay in contrast over their whole length.
pub fn is_bright_ahead(
    volume: &Volume,
    tip: Point,
    heading: DVec3,
    radius: f64,
    [background, blood]: [f64; 2],
) -> bool {
    let wall = background + MIN_CONTRAST_FRACTION * (blood - background);
    let step = (REACH_RADII * radius + CLEAR_VOXELS * volume.grid().voxel_mm()) / f64::from(STEPS);
    let is_bright = |&direction: &DVec3| {
        (1..=STEPS).all(|count| f64::from(volume.sample(tip + direction * step * f64::from(count))) > wall)
    };
    fibonacci_directions(DIRECTIONS).filter(|direction| direction.dot(heading) > MIN_COSINE).filter(is_bright).count()
        > TWIG_DIRECTIONS
}
