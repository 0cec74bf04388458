//! Turns the implicit function into triangles, by draping the mask's own surface over it.
//!
//! The paper tracks the function's surface with a cube, which steps over twigs and never finds a second piece.
//! Marching cubes on the mask has every twig, piece and gap, and moving its vertices changes none of that.

use glam::Vec3;

use super::field::Field;
use super::flips::flip_edges;
use super::guards::Guards;
use super::levels::levels;
use super::repair::repair;
use super::rings::Rings;
use crate::algorithms::surface::normals::smooth_normals;
use crate::space::{Mask, Mesh};
use crate::util::progress::{Cancelled, Progress};

const ROUNDS: usize = 3;
/// How far a vertex may go from the mask's wall, and how far in one round, in voxel diagonals.
const LEASH: f32 = 0.47;
const LONGEST_STEP: f32 = 0.25;
/// A gradient whose cosine with the surface's normal is less belongs to some other wall.
const AGREEMENT: f32 = 0.3;

/// `mesh` is the mask's marching-cubes surface.
pub fn drape(mut mesh: Mesh, field: &Field, mask: &Mask, progress: &Progress) -> Result<Mesh, Cancelled> {
    let diagonal = mask.grid().spacing().length() as f32;
    let (wall, rings) = (mesh.positions.clone(), Rings::new(mesh.positions.len(), &mesh.triangles));
    let guards = rings.map(|vertex| Guards::of(wall[vertex], mask));
    let levels = levels(&wall, &guards, &rings, field, diagonal);
    let tether = |vertex: usize, to: Vec3| wall[vertex] + (to - wall[vertex]).clamp_length_max(LEASH * diagonal);

    for _ in 0..ROUNDS {
        progress.check()?;
        let moved = rings.map(|vertex| {
            let (position, normal) = (mesh.positions[vertex], mesh.normals[vertex]);
            let pull = rings.mean(vertex, &mesh.positions) - position;
            // Sliding towards the neighbours evens the triangles out; Newton's step then finds the level.
            let slid = position + 0.5 * pull.reject_from_normalized(normal);
            match field.at(slid).filter(|(_, gradient)| gradient.dot(normal) > AGREEMENT * gradient.length()) {
                Some((value, gradient)) => {
                    let step = gradient * (levels[vertex] - value) / gradient.length_squared();
                    (tether(vertex, slid + step.clamp_length_max(LONGEST_STEP * diagonal)), gradient.normalize())
                }
                None => (tether(vertex, position + 0.3 * pull), normal),
            }
        });
        (mesh.positions, mesh.normals) = moved.into_iter().unzip();
    }

    // Flat triangles with their corners on a curved wall lie inside it, by a quarter of each corner's bulge on average.
    let bulge =
        |vertex: usize| (mesh.positions[vertex] - rings.mean(vertex, &mesh.positions)).dot(mesh.normals[vertex]);
    let bulges = rings.smooth(rings.map(bulge), 4);
    mesh.positions = rings.map(|at| tether(at, mesh.positions[at] + 0.25 * bulges[at] * mesh.normals[at]));

    progress.check()?;
    let retreated = repair(&mut mesh.positions, &mesh.triangles, &wall, &guards, &rings, diagonal);
    mesh.normals = rings.normals(&mesh.positions);
    // Beside a narrow gap, a flip could cut through the wall opposite.
    flip_edges(&mut mesh, &rings, &rings.map(|vertex| retreated[vertex] || guards[vertex].outside.is_some()));
    mesh.normals = smooth_normals(&mesh.positions, &mesh.triangles);
    Ok(mesh)
}
