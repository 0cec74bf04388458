//! Triangulates the implicit function, by projecting the mask's marching-cubes mesh onto it.
//!
//! The paper tracks the surface with a cube, which misses thin branches and every component but one. Marching cubes on
//! the mask has every branch, component and gap, and moving its vertices preserves that topology.

use glam::Vec3;

use super::adjacency::Adjacency;
use super::field::Field;
use super::flips::flip_edges;
use super::guards::Guards;
use super::levels::levels;
use super::repair::repair;
use crate::algorithms::surface::normals::smooth_normals;
use crate::space::{Mask, Mesh};
use crate::util::progress::{Cancelled, Progress};

const ROUNDS: usize = 3;
/// How far a vertex may go from the mask's wall, and how far in one round, in voxel diagonals.
const MAX_DISPLACEMENT: f32 = 0.47;
const MAX_STEP: f32 = 0.25;
/// A gradient whose cosine with the surface's normal is less belongs to some other wall.
const MIN_NORMAL_COSINE: f32 = 0.3;

/// `mesh` is the mask's marching-cubes surface.
pub fn project_mesh(mut mesh: Mesh, field: &Field, mask: &Mask, progress: &Progress) -> Result<Mesh, Cancelled> {
    let diagonal = mask.grid().spacing().length() as f32;
    let (wall, adjacency) = (mesh.positions.clone(), Adjacency::new(mesh.positions.len(), &mesh.triangles));
    let guards = adjacency.map(|vertex| Guards::of(wall[vertex], mask));
    let levels = levels(&wall, &guards, &adjacency, field, diagonal);
    let constrain =
        |vertex: usize, to: Vec3| wall[vertex] + (to - wall[vertex]).clamp_length_max(MAX_DISPLACEMENT * diagonal);

    for _ in 0..ROUNDS {
        progress.check()?;
        let moved = adjacency.map(|vertex| {
            let (position, normal) = (mesh.positions[vertex], mesh.normals[vertex]);
            let pull = adjacency.mean(vertex, &mesh.positions) - position;
            // Tangential smoothing evens the triangles out; a Newton step then reaches the iso-value.
            let slid = position + 0.5 * pull.reject_from_normalized(normal);
            match field.at(slid).filter(|(_, gradient)| gradient.dot(normal) > MIN_NORMAL_COSINE * gradient.length()) {
                Some((value, gradient)) => {
                    let step = gradient * (levels[vertex] - value) / gradient.length_squared();
                    (constrain(vertex, slid + step.clamp_length_max(MAX_STEP * diagonal)), gradient.normalize())
                }
                None => (constrain(vertex, position + 0.3 * pull), normal),
            }
        });
        (mesh.positions, mesh.normals) = moved.into_iter().unzip();
    }

    // Flat triangles with their corners on a curved wall lie inside it, by a quarter of each corner's bulge on average.
    let bulge =
        |vertex: usize| (mesh.positions[vertex] - adjacency.mean(vertex, &mesh.positions)).dot(mesh.normals[vertex]);
    let bulges = adjacency.smooth(adjacency.map(bulge), 4);
    mesh.positions = adjacency.map(|at| constrain(at, mesh.positions[at] + 0.25 * bulges[at] * mesh.normals[at]));

    progress.check()?;
    let moved_back = repair(&mut mesh.positions, &mesh.triangles, &wall, &guards, &adjacency, diagonal);
    mesh.normals = adjacency.normals(&mesh.positions);
    // Beside a narrow gap, a flip could cut through the wall opposite.
    flip_edges(&mut mesh, &adjacency, &adjacency.map(|vertex| moved_back[vertex] || guards[vertex].outside.is_some()));
    mesh.normals = smooth_normals(&mesh.positions, &mesh.triangles);
    Ok(mesh)
}
