//! Flips edges to run along the vessel. An edge that runs across it cuts a notch into the wall.

use std::iter::successors;

use glam::Vec3;
use rayon::prelude::*;

use super::adjacency::Adjacency;
use crate::space::Mesh;

const SWEEPS: usize = 3;
/// A triangle's quality runs from 1 if it is equilateral down to 0. Below this it is a sliver.
const MIN_QUALITY: f32 = 0.35;
/// The least cosine between a triangle's normal and those of its corners.
const MIN_NORMAL_COSINE: f32 = 0.15;

/// Flips each edge whose other diagonal lies nearer to the curved wall, as the normals tell, or removes a sliver. The
/// triangles at a `fixed` vertex stay.
pub fn flip_edges(mesh: &mut Mesh, adjacency: &Adjacency, fixed: &[bool]) {
    let Mesh { positions, normals, triangles } = mesh;
    let sag = |a: usize, b: usize| (normals[a] - normals[b]).dot(positions[a] - positions[b]).abs();
    let shape = |[a, b, c]: [usize; 3]| {
        let sides = [positions[b] - positions[a], positions[c] - positions[b], positions[a] - positions[c]];
        let face = sides[0].cross(sides[1]);
        let (area, squares) = (face.length(), sides.map(Vec3::length_squared).iter().sum::<f32>());
        let is_upright = [a, b, c].iter().all(|&corner| face.dot(normals[corner]) > MIN_NORMAL_COSINE * area);
        if is_upright { 12.0_f32.sqrt() * area / squares } else { 0.0 }
    };
    let mut shapes: Vec<f32> = triangles.par_iter().map(|corners| shape(corners.map(|at| at as usize))).collect();
    let mut edges = HalfEdges { twins: adjacency.twins(triangles), starts: triangles.as_flattened_mut() };
    // The last sweep in which each triangle must be examined.
    let mut due = vec![0; shapes.len()];
    for sweep in 0..SWEEPS {
        for edge in 0..edges.starts.len() {
            let twin = edges.twins[edge] as usize;
            if twin < edge || due[edge / 3].max(due[twin / 3]) < sweep {
                continue;
            }
            let [a, b, c, d] = [edge, twin, before(edge), before(twin)].map(|edge| edges.starts[edge] as usize);
            let old = shapes[edge / 3].min(shapes[twin / 3]);
            if (old >= MIN_QUALITY && sag(c, d) >= sag(a, b)) || [a, b, c, d].iter().any(|&corner| fixed[corner]) {
                continue;
            }
            let new = [shape([d, b, c]), shape([c, a, d])];
            if new[0].min(new[1]) > old.min(MIN_QUALITY) && !edges.leads_to(before(edge), d) {
                edges.flip(edge);
                [shapes[edge / 3], shapes[twin / 3]] = new;
                [due[edge / 3], due[twin / 3]] = [sweep + 1; 2];
            }
        }
    }
}

/// Half-edge `3t + i` leaves corner `i` of triangle `t`. Its twin runs the other way.
struct HalfEdges<'a> {
    starts: &'a mut [u32],
    twins: Vec<u32>,
}

impl HalfEdges<'_> {
    /// Whether some edge joins the start of this one to a vertex.
    fn leads_to(&self, first: usize, vertex: usize) -> bool {
        let turn = |&edge: &usize| Some(self.twins[before(edge)] as usize).filter(|&next| next != first);
        successors(Some(first), turn).any(|edge| self.starts[before(edge)] as usize == vertex)
    }

    /// The triangles abc and bad at the edge ab become dbc and cad.
    fn flip(&mut self, edge: usize) {
        let twin = self.twins[edge] as usize;
        (self.starts[edge], self.starts[twin]) = (self.starts[before(twin)], self.starts[before(edge)]);
        let [beyond_ca, beyond_db] = [edge, twin].map(|edge| self.twins[before(edge)] as usize);
        for (one, other) in [(edge, beyond_db), (twin, beyond_ca), (before(edge), before(twin))] {
            (self.twins[one], self.twins[other]) = (other as u32, one as u32);
        }
    }
}

/// The previous half-edge in the same triangle.
fn before(edge: usize) -> usize {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}
