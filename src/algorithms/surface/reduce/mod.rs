//! Fewer triangles, large where the surface is flat and small where it bends.
//!
//! Each round picks cheap edges that share no triangle, plans and checks their collapses in parallel against the mesh as
//! it stands, and then makes those that passed. So the result does not depend on the number of threads.

mod collapse;
mod crossing;
mod draft;
mod section;
#[cfg(test)]
mod tests;
mod tolerance;

use glam::Vec3;
use rayon::prelude::*;

use self::collapse::Collapse;
use self::crossing::Verdict;
use self::draft::{Draft, Edge};
use self::tolerance::Tolerance;
use super::box_tree::BoxTree;
use crate::space::Mesh;
use crate::util::progress::{Cancelled, Progress};

/// Reduction stops at whichever limit it meets first. Without either, the mesh stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limit {
    /// How far the result may lie from the input, and the input from the result.
    pub error_mm: Option<f64>,
    /// The most triangles wanted. More are left if the error or a sound mesh needs them.
    pub triangles: Option<usize>,
}

/// Without a budget to meet, a round that removes less than this share of the triangles is the last.
const LEAST_GAIN: f64 = 0.01;

/// Reduces a closed mesh. It keeps its pieces, its handles and its volume, and gains no fold, sliver or crossing.
pub fn reduce(mesh: &Mesh, limit: Limit, progress: &Progress) -> Result<Mesh, Cancelled> {
    let budget = limit.triangles.unwrap_or(0);
    if limit == Limit::default() || mesh.triangles.len() <= budget {
        return Ok(mesh.clone());
    }
    let input = BoxTree::new(&mesh.positions, &mesh.triangles);
    let mut draft = Draft::new(mesh);
    let mut tolerance = limit.error_mm.map(|error| Tolerance::new(draft.clone(), &input, error as f32));
    while draft.triangles.len() > budget {
        let before = draft.triangles.len();
        let edges = draft.cheap_edges((before - budget).div_ceil(2));
        collapse_all(&mut draft, &edges, tolerance.as_mut(), progress)?;
        let gain = 1.0 - draft.triangles.len() as f64 / before as f64;
        if edges.is_empty() || (limit.triangles.is_none() && gain < LEAST_GAIN) {
            break;
        }
    }
    let vertices = (0..draft.positions.len() as u32).into_par_iter();
    let normals = vertices.map(|vertex| normal(&draft, vertex, mesh, &input)).collect();
    Ok(Mesh { positions: draft.positions, normals, triangles: draft.triangles })
}

fn collapse_all(
    draft: &mut Draft,
    edges: &[Edge],
    mut tolerance: Option<&mut Tolerance>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    progress.check()?;
    let plan = |&edge: &Edge| {
        let collapse = Collapse::plan(draft, edge).ok_or(edge)?;
        let moves = tolerance.as_ref().map_or(Some(Vec::new()), |tolerance| tolerance.check(draft, &collapse));
        Ok((collapse, moves.ok_or(edge)?))
    };
    let ((collapses, moves), mut refused): ((Vec<_>, Vec<_>), Vec<Edge>) =
        edges.par_iter().map(plan).partition_map(|planned: Result<_, Edge>| {
            planned.map_or_else(rayon::iter::Either::Right, rayon::iter::Either::Left)
        });
    progress.check()?;
    let verdicts = crossing::judge(draft, &collapses);
    let mut passed = Vec::with_capacity(collapses.len());
    for ((collapse, moves), verdict) in collapses.into_iter().zip(moves).zip(verdicts) {
        match verdict {
            Verdict::Clear => {
                if let Some(tolerance) = &mut tolerance {
                    tolerance.apply(draft, &collapse, &moves);
                }
                passed.push(collapse);
            }
            Verdict::Wait => {}
            Verdict::Crosses => refused.push(collapse.edge),
        }
    }
    draft.apply(&passed, &refused);
    Ok(())
}

/// The input's normal at the nearest place, which shades large triangles as the small ones were. Where that place is
/// on another wall, the vertex's own triangles decide.
fn normal(draft: &Draft, vertex: u32, mesh: &Mesh, input: &BoxTree) -> Vec3 {
    let position = draft.positions[vertex as usize];
    let weighted = |corner: u32| {
        mesh.normals[corner as usize] / (mesh.positions[corner as usize].distance(position) + f32::EPSILON)
    };
    let corners = mesh.triangles[input.nearest(position, 0, 0.0).triangle];
    let inherited = corners.map(weighted).iter().sum::<Vec3>().normalize_or_zero();
    let own = draft.area_vector(vertex).normalize_or(Vec3::Z);
    if inherited.dot(own) > 0.7 { inherited } else { own }
}
