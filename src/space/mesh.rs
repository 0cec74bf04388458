//! A triangle mesh in patient coordinates.

use glam::{DVec3, Vec3};

/// Triangles run anticlockwise seen from outside, and each vertex has an outward unit normal.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// In square millimetres.
    pub fn area(&self) -> f64 {
        self.corners().map(|[a, b, c]| (b - a).cross(c - a).length()).sum::<f64>() / 2.0
    }

    /// The volume of a closed mesh, in cubic millimetres. Negative when the triangles face inwards.
    pub fn volume(&self) -> f64 {
        self.corners().map(|[a, b, c]| a.dot((b - a).cross(c - a))).sum::<f64>() / 6.0
    }

    fn corners(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|vertex| self.positions[vertex as usize].as_dvec3()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubes_corner_far_from_the_origin_has_its_area_and_volume() {
        let positions = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z].map(|corner| corner * 6.0 + 1500.0).to_vec();
        let mesh = Mesh { positions, triangles: vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]], normals: Vec::new() };
        assert!((mesh.area() - (54.0 + 18.0 * 3_f64.sqrt())).abs() < 1e-9);
        assert_eq!(mesh.volume(), 36.0);
    }
}
