//! Decimation by edge collapse, which leaves large triangles where the surface is flat and small ones where it bends.
//!
//! Each round picks cheap edges that share no triangle, plans and checks their collapses in parallel against the
//! current mesh, and then applies those that passed. So the result does not depend on the number of threads.

mod collapse;
mod section;
mod self_intersection;
#[cfg(test)]
mod tests;
mod tolerance;
mod working_mesh;

use glam::Vec3;
use rayon::prelude::*;

use self::collapse::Collapse;
use self::self_intersection::Outcome;
use self::tolerance::Tolerance;
use self::working_mesh::{Edge, WorkingMesh};
use super::triangle_bvh::TriangleBvh;
use crate::space::Mesh;
use crate::util::progress::{Cancelled, Progress};

/// Reduction stops at whichever limit it meets first. Without either, the mesh stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limit {
    /// How far the result may lie from the input, and the input from the result.
    pub error_mm: Option<f64>,
    /// The most triangles wanted. More are left if the error or a valid mesh needs them.
    pub triangles: Option<usize>,
}

/// Without a budget to meet, a round that removes less than this fraction of the triangles is the last.
const MIN_GAIN: f64 = 0.01;

/// Decimates a closed mesh. It keeps its topology and volume, and gains no fold, sliver or self-intersection.
pub fn reduce(mesh: &Mesh, limit: Limit, progress: &Progress) -> Result<Mesh, Cancelled> {
    let budget = limit.triangles.unwrap_or(0);
    if limit == Limit::default() || mesh.triangles.len() <= budget {
        return Ok(mesh.clone());
    }
    let input = TriangleBvh::new(&mesh.positions, &mesh.triangles);
    let mut working = WorkingMesh::new(mesh);
    let mut tolerance = limit.error_mm.map(|error| Tolerance::new(working.clone(), &input, error as f32));
    while working.triangles.len() > budget {
        let before = working.triangles.len();
        let edges = working.cheap_edges((before - budget).div_ceil(2));
        collapse_all(&mut working, &edges, tolerance.as_mut(), progress)?;
        let gain = 1.0 - working.triangles.len() as f64 / before as f64;
        if edges.is_empty() || (limit.triangles.is_none() && gain < MIN_GAIN) {
            break;
        }
    }
    let vertices = (0..working.positions.len() as u32).into_par_iter();
    let normals = vertices.map(|vertex| normal(&working, vertex, mesh, &input)).collect();
    Ok(Mesh { positions: working.positions, normals, triangles: working.triangles })
}

fn collapse_all(
    working: &mut WorkingMesh,
    edges: &[Edge],
    mut tolerance: Option<&mut Tolerance>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    progress.check()?;
    let plan = |&edge: &Edge| {
        let collapse = Collapse::plan(working, edge).ok_or(edge)?;
        let moves = tolerance.as_ref().map_or(Some(Vec::new()), |tolerance| tolerance.check(working, &collapse));
        Ok((collapse, moves.ok_or(edge)?))
    };
    let ((collapses, moves), mut refused): ((Vec<_>, Vec<_>), Vec<Edge>) =
        edges.par_iter().map(plan).partition_map(|planned: Result<_, Edge>| {
            planned.map_or_else(rayon::iter::Either::Right, rayon::iter::Either::Left)
        });
    progress.check()?;
    let outcomes = self_intersection::check_collapses(working, &collapses);
    let mut passed = Vec::with_capacity(collapses.len());
    for ((collapse, moves), outcome) in collapses.into_iter().zip(moves).zip(outcomes) {
        match outcome {
            Outcome::Clear => {
                if let Some(tolerance) = &mut tolerance {
                    tolerance.apply(working, &collapse, &moves);
                }
                passed.push(collapse);
            }
            Outcome::Wait => {}
            Outcome::Crosses => refused.push(collapse.edge),
        }
    }
    working.apply(&passed, &refused);
    Ok(())
}

/// The input's normal at the nearest place, which shades large triangles as the small ones were. Where that place is
/// on another wall, the vertex's own triangles decide.
fn normal(working: &WorkingMesh, vertex: u32, mesh: &Mesh, input: &TriangleBvh) -> Vec3 {
    let position = working.positions[vertex as usize];
    let weighted = |corner: u32| {
        mesh.normals[corner as usize] / (mesh.positions[corner as usize].distance(position) + f32::EPSILON)
    };
    let corners = mesh.triangles[input.nearest(position, 0, 0.0).triangle];
    let inherited = corners.map(weighted).iter().sum::<Vec3>().normalize_or_zero();
    let own = working.area_vector(vertex).normalize_or(Vec3::Z);
    if inherited.dot(own) > 0.7 { inherited } else { own }
}
