//! Surface distances between two meshes.

use rayon::prelude::*;

use super::triangle_bvh::TriangleBvh;
use crate::space::Mesh;

/// Distances from vertices to the nearest point of the other surface, in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deviation {
    /// Over the mesh's vertices.
    pub median: f64,
    /// Over the mesh's vertices.
    pub mean: f64,
    /// The symmetric Hausdorff distance over the vertices, so that a lost branch counts like a spurious one.
    pub max: f64,
}

const VERTICES_PER_TASK: usize = 8192;

/// All zero if either mesh is empty.
pub fn deviation(mesh: &Mesh, reference: &Mesh) -> Deviation {
    if mesh.triangles.is_empty() || reference.triangles.is_empty() {
        return Deviation::default();
    }
    let (mut outward, inward) = rayon::join(|| distances(mesh, reference), || farthest(reference, mesh));
    let count = outward.len();
    let mean = outward.iter().copied().map(f64::from).sum::<f64>() / count as f64;
    let max = outward.iter().copied().fold(inward, f32::max);
    let mut ranked = |rank: usize| f64::from(*outward.select_nth_unstable_by(rank, f32::total_cmp).1);
    Deviation { median: ranked((count - 1) / 2).midpoint(ranked(count / 2)), mean, max: max.into() }
}

fn distances(from: &Mesh, to: &Mesh) -> Vec<f32> {
    let tree = &TriangleBvh::new(&to.positions, &to.triangles);
    let tasks = from.positions.par_chunks(VERTICES_PER_TASK).flat_map_iter(|points| {
        points.iter().scan(0, move |hint, &point| {
            let nearest = tree.nearest(point, *hint, 0.0);
            *hint = nearest.triangle;
            Some(nearest.distance_squared.sqrt())
        })
    });
    tasks.collect()
}

/// The search for a vertex ends as soon as it cannot be the farthest.
fn farthest(from: &Mesh, to: &Mesh) -> f32 {
    let tree = TriangleBvh::new(&to.positions, &to.triangles);
    let tasks = from.positions.par_chunks(VERTICES_PER_TASK).map(|points| {
        let (mut hint, mut worst) = (0, 0.0_f32);
        for &point in points {
            let nearest = tree.nearest(point, hint, worst);
            (hint, worst) = (nearest.triangle, worst.max(nearest.distance_squared));
        }
        worst
    });
    tasks.reduce(|| 0.0, f32::max).sqrt()
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::algorithms::surface::triangle::{corners, distance_squared};

    fn loose_triangles(positions: Vec<Vec3>) -> Mesh {
        let triangles = (0..positions.len() as u32 / 3).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
        Mesh { positions, triangles, normals: Vec::new() }
    }

    #[test]
    fn the_maximum_looks_both_ways_and_the_median_and_mean_one_way() {
        let floor = loose_triangles(vec![Vec3::ZERO, Vec3::X * 12.0, Vec3::Y * 12.0]);
        let above = loose_triangles([1.0, 1.0, 2.0, 3.0, 5.0, 6.0].map(|height| Vec3::Z * height).to_vec());
        let found = deviation(&above, &floor);
        assert_eq!(found, Deviation { median: 2.5, mean: 3.0, max: 145_f32.sqrt().into() });
        assert_eq!(deviation(&floor, &floor), Deviation::default());
        assert_eq!(deviation(&floor, &Mesh::default()), Deviation::default());
    }

    #[test]
    fn scattered_triangles_of_all_sizes_give_what_trying_every_pair_gives() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut point = |size: f32| (Vec3::new(rng.f32(), rng.f32(), rng.f32()) - 0.5) * size;
        let mut scatter = |count: usize| {
            let triangles = (0..count).flat_map(|at| {
                let centre = point([0.0, 10.0, 10.0, 1e4][at % 4]);
                [(); 3].map(|()| centre + point([0.0, 0.01, 1.0, 1.0, 300.0][at % 5]))
            });
            loose_triangles(triangles.collect())
        };
        for count in [1, 4, 5, 300] {
            let (from, to) = (scatter(100), scatter(count));
            let nearest = |&point: &Vec3| {
                let all =
                    to.triangles.iter().map(|&triangle| distance_squared(point, corners(&to.positions, triangle)));
                all.fold(f32::INFINITY, f32::min).sqrt()
            };
            let expected: Vec<f32> = from.positions.iter().map(nearest).collect();
            let agree = |a: f32, b: f32| (a - b).abs() <= 1e-6 * b.max(1.0);
            assert!(distances(&from, &to).iter().zip(&expected).all(|(&a, &b)| agree(a, b)));
            assert!(agree(farthest(&from, &to), expected.into_iter().fold(0.0, f32::max)));
        }
    }
}
