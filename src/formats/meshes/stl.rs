//! Writes a mesh as binary STL.

use crate::space::Mesh;

/// 3D Slicer looks for the words `SPACE=LPS`. A header that began with "solid" would be mistaken for ASCII STL.
const HEADER: &str = "angiomap vessel surface. SPACE=LPS. Millimetres.";
const TRIANGLE_BYTES: usize = 50;

/// The file is in LPS millimetres.
pub fn write(mesh: &Mesh) -> Vec<u8> {
    let mut file = format!("{HEADER:80}").into_bytes();
    file.reserve(4 + TRIANGLE_BYTES * mesh.triangles.len());
    file.extend((mesh.triangles.len() as u32).to_le_bytes());
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|vertex| mesh.positions[vertex as usize]);
        for vector in [(b - a).cross(c - a).normalize_or_zero(), a, b, c] {
            file.extend_from_slice(vector.to_array().map(f32::to_le_bytes).as_flattened());
        }
        file.extend([0, 0]);
    }
    file
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn a_triangle_has_its_own_normal_and_its_corners_in_millimetres() {
        let positions = vec![Vec3::ZERO, Vec3::Y * 3.0, Vec3::X * 2.0];
        let file = write(&Mesh { positions, normals: vec![Vec3::X; 3], triangles: vec![[0, 2, 1]] });
        assert_eq!((file.len(), &file[80..84]), (134, &[1, 0, 0, 0][..]));
        let floats: Vec<f32> = file[84..].as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        assert_eq!(floats, [0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 3.0, 0.0]);
    }
}
