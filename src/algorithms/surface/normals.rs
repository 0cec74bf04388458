//! Smooth vertex normals from the triangles alone, so that caps and walls against bone are shaded correctly too.

use glam::Vec3;
use rayon::prelude::*;

/// Area-weighted normals, averaged once with their neighbours: marching cubes' slivers would show as facets otherwise.
pub fn smooth_normals(positions: &[Vec3], triangles: &[[u32; 3]]) -> Vec<Vec3> {
    let rough = gather(positions, triangles, |[a, b, c]| (b - a).cross(c - a));
    gather(&rough, triangles, |[a, b, c]| a + b + c)
}

/// For each vertex, the direction of the sum of a vector over its triangles.
fn gather(values: &[Vec3], triangles: &[[u32; 3]], of_triangle: impl Fn([Vec3; 3]) -> Vec3) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; values.len()];
    for &[a, b, c] in triangles {
        let (a, b, c) = (a as usize, b as usize, c as usize);
        let vector = of_triangle([values[a], values[b], values[c]]);
        sums[a] += vector;
        sums[b] += vector;
        sums[c] += vector;
    }
    sums.par_iter_mut().with_min_len(4096).for_each(|sum| *sum = sum.normalize_or(Vec3::Z));
    sums
}
