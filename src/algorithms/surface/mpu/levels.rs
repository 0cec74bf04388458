//! The iso-value of the implicit function for each vertex.
//!
//! The paper uses one value slightly above zero to lose fewer thin branches, which inflates every vessel. Here the
//! value varies slowly over the surface. It follows the function's local mean on the mask's wall, which cancels the
//! added sub-voxels, and is clamped wherever a guarded voxel must stay on its side.

use glam::Vec3;

use super::adjacency::Adjacency;
use super::field::Field;
use super::guards::Guards;

/// Passes of neighbour averaging. They smooth over about 2.5 and 1.5 voxels.
const MEAN_PASSES: usize = 16;
const GUARD_PASSES: usize = 6;
/// Between a guarded voxel's centre and the level, in voxel diagonals.
const CLEARANCE: f32 = 0.06;

/// `wall` has the vertices of the mask's marching-cubes surface.
pub fn levels(wall: &[Vec3], guards: &[Guards], adjacency: &Adjacency, field: &Field, diagonal: f32) -> Vec<f32> {
    let value = |point: Vec3| field.at(point).map(|(value, _)| value);
    let levels = adjacency.smooth(adjacency.map(|vertex| value(wall[vertex]).unwrap_or(0.0)), MEAN_PASSES);
    let clearance = CLEARANCE * diagonal;
    let bounds = adjacency.map(|vertex| {
        let Guards { inside, outside } = guards[vertex];
        let least = inside.and_then(value).map_or(f32::MIN, |value| value + clearance - levels[vertex]);
        [least, outside.and_then(value).map_or(f32::MAX, |value| value - clearance - levels[vertex])]
    });
    let mut shifts = vec![0.0; levels.len()];
    for _ in 0..GUARD_PASSES {
        shifts = adjacency.map(|vertex| adjacency.mean(vertex, &shifts).min(bounds[vertex][1]).max(bounds[vertex][0]));
    }
    adjacency.map(|vertex| levels[vertex] + shifts[vertex])
}
