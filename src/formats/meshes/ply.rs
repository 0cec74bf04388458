//! Writes a mesh as binary PLY.

use crate::algorithms::surface::Places;
use crate::space::Mesh;

/// The file is in LPS millimetres, which the comment tells 3D Slicer.
pub fn write(mesh: &Mesh, places: Option<&Places>) -> Vec<u8> {
    let (vertices, faces) = (mesh.positions.len(), mesh.triangles.len());
    let floats = ["x", "y", "z", "nx", "ny", "nz"].map(|name| format!("property float {name}\n")).concat();
    let on_tree = if places.is_some() { "property int branch\nproperty float along\n" } else { "" };
    let mut file = format!(
        "ply\nformat binary_little_endian 1.0\ncomment angiomap vessel surface in millimetres\ncomment SPACE=LPS\n\
         element vertex {vertices}\n{floats}{on_tree}\
         element face {faces}\nproperty list uchar int vertex_indices\nend_header\n"
    )
    .into_bytes();
    file.reserve(32 * vertices + 13 * faces);
    for vertex in 0..vertices {
        for vector in [mesh.positions[vertex], mesh.normals[vertex]] {
            file.extend_from_slice(vector.to_array().map(f32::to_le_bytes).as_flattened());
        }
        if let Some(places) = places {
            let (branch, along) = places[vertex].map_or((-1, 0.0), |place| (place.branch as i32, place.along));
            file.extend_from_slice([branch.to_le_bytes(), along.to_le_bytes()].as_flattened());
        }
    }
    for triangle in &mesh.triangles {
        file.push(3);
        file.extend_from_slice(triangle.map(u32::to_le_bytes).as_flattened());
    }
    file
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::algorithms::surface::Place;

    #[test]
    fn the_body_holds_what_the_header_declares() {
        let mesh = Mesh { positions: Vec3::AXES.to_vec(), normals: vec![Vec3::Z; 3], triangles: vec![[0, 2, 1]] };
        let places = vec![None, Some(Place { branch: 7, along: 1.5 }), None];
        for (places, words) in [(None, 6), (Some(&places), 8)] {
            let file = write(&mesh, places);
            let (header, body) = file.split_at(file.len() - 3 * 4 * words - 13);
            let header = str::from_utf8(header).unwrap();
            assert!(header.ends_with("end_header\n") && header.matches("property").count() == words + 1);
            let second = &body.as_chunks::<4>().0[words..2 * words];
            assert_eq!(second[..6], [0.0, 1.0, 0.0, 0.0, 0.0, 1.0].map(f32::to_le_bytes));
            assert_eq!(second[6..], [7_i32.to_le_bytes(), 1.5_f32.to_le_bytes()][..words - 6]);
            assert!(body.ends_with(&[3, 0, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0]));
        }
    }
}
