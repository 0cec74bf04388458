//! The value of the implicit function at which each vertex is to lie.
//!
//! The paper takes one value, a little above zero, so as to lose fewer twigs, and every vessel swells by it. Here the
//! value drifts slowly over the surface. It follows the function's mean on the mask's own wall, which undoes what the
//! added sub-voxels put on, and gives way wherever a voxel must stay on its side.

use glam::Vec3;

use super::field::Field;
use super::guards::Guards;
use super::rings::Rings;

/// Each pass averages neighbouring vertices. These many spread over about two and a half voxels, and over one and a half.
const DRIFT_PASSES: usize = 16;
const YIELD_PASSES: usize = 6;
/// Between a guarded voxel's centre and the level, in voxel diagonals.
const CLEARANCE: f32 = 0.06;

/// `wall` has the vertices of the mask's marching-cubes surface.
pub fn levels(wall: &[Vec3], guards: &[Guards], rings: &Rings, field: &Field, diagonal: f32) -> Vec<f32> {
    let value = |point: Vec3| field.at(point).map(|(value, _)| value);
    let levels = rings.smooth(rings.map(|vertex| value(wall[vertex]).unwrap_or(0.0)), DRIFT_PASSES);
    let clearance = CLEARANCE * diagonal;
    let bounds = rings.map(|vertex| {
        let Guards { inside, outside } = guards[vertex];
        let least = inside.and_then(value).map_or(f32::MIN, |value| value + clearance - levels[vertex]);
        [least, outside.and_then(value).map_or(f32::MAX, |value| value - clearance - levels[vertex])]
    });
    let mut shifts = vec![0.0; levels.len()];
    for _ in 0..YIELD_PASSES {
        shifts = rings.map(|vertex| rings.mean(vertex, &shifts).min(bounds[vertex][1]).max(bounds[vertex][0]));
    }
    rings.map(|vertex| levels[vertex] + shifts[vertex])
}
