//! Mesh validity checks for tests.

use std::collections::HashSet;

use glam::DVec3;

use crate::space::{Grid, Mask, Mesh, Voxel};

/// Panics unless each edge is used once in each direction, triangles have an area, and normals have unit length.
pub fn assert_valid(mesh: &Mesh) {
    let mut edges = HashSet::new();
    for &[a, b, c] in &mesh.triangles {
        for edge in [(a, b), (b, c), (c, a)] {
            assert!(edges.insert(edge), "edge {edge:?} is run twice");
        }
        let [a, b, c] = corners(mesh, [a, b, c]);
        assert!((b - a).cross(c - a).length() > 1e-9, "a triangle at {a} has no area");
    }
    assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))), "the mesh is open");
    assert_eq!(edges.iter().map(|edge| edge.0).collect::<HashSet<_>>().len(), mesh.positions.len());
    assert_eq!(mesh.normals.len(), mesh.positions.len());
    assert!(mesh.normals.iter().all(|normal| normal.is_normalized()));
}

/// Two for each component, less two for each handle.
pub fn euler_characteristic(mesh: &Mesh) -> isize {
    mesh.positions.len() as isize - mesh.triangles.len() as isize / 2
}

fn corners(mesh: &Mesh, triangle: [u32; 3]) -> [DVec3; 3] {
    triangle.map(|vertex| mesh.positions[vertex as usize].as_dvec3())
}

pub fn mask_of(grid: &Grid, mut inside: impl FnMut(Voxel) -> bool) -> Mask {
    let [columns, rows, _] = grid.size();
    let mut mask = Mask::empty(grid.clone());
    let voxels = (0..grid.voxel_count()).map(|at| [at % columns, at / columns % rows, at / columns / rows]);
    voxels.filter(|&voxel| inside(voxel)).for_each(|voxel| mask.insert(voxel));
    mask
}
