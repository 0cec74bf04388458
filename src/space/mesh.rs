//! A triangle surface in the patient.

use glam::Vec3;

/// Triangles run anticlockwise seen from outside, and each vertex has an outward unit normal.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}
