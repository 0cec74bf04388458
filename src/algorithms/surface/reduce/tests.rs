use std::f64::consts::PI;

use glam::{DVec3, Vec3};

use super::*;
use crate::algorithms::surface::checks::{assert_valid, euler_characteristic};
use crate::algorithms::surface::triangle::{corners, cross};
use crate::algorithms::surface::{Edge, deviation, marching_cubes};
use crate::space::{Grid, Mask, Point, Volume};

/// The surface of the points of positive depth, in a box of voxels of 1 mm around the origin.
fn shape(size: [usize; 3], depth: impl Fn(Point) -> f64 + Sync) -> Mesh {
    let corner = DVec3::from_array(size.map(|count| 0.43 - count as f64 / 2.0));
    let grid = Grid::aligned(size, corner, DVec3::ONE).unwrap();
    let volume = Volume::from_fn(grid.clone(), |at| depth(at) as f32);
    let mut mask = Mask::empty(grid.clone());
    let voxels = (0..grid.voxel_count()).map(|at| [at % size[0], at / size[0] % size[1], at / size[0] / size[1]]);
    voxels.filter(|&voxel| volume.intensity(voxel) > 0.0).for_each(|voxel| mask.insert(voxel));
    marching_cubes(&mask, Some(Edge { volume: &volume, level: &|_| 0.0 }), &Progress::default()).unwrap()
}

fn ball() -> Mesh {
    shape([20; 3], |at| 8.0 - at.length())
}

/// A thin ring, and apart from it a speck.
fn ring_and_speck() -> Mesh {
    shape([24, 24, 6], |at| (1.4 - (at.truncate().length() - 9.0).hypot(at.z)).max(1.0 - at.length()))
}

/// Checks the guarantees of every decimation.
fn reduced(mesh: &Mesh, error_mm: Option<f64>, triangles: Option<usize>) -> Mesh {
    let result = reduce(mesh, Limit { error_mm, triangles }, &Progress::default()).unwrap();
    assert_valid(&result);
    assert_eq!(euler_characteristic(&result), euler_characteristic(mesh));
    assert!((result.volume() / mesh.volume() - 1.0).abs() < 1e-4);
    result
}

/// The same surface with vertices all over its triangles, so that a deviation measures between the corners too.
fn peppered(mesh: &Mesh) -> Mesh {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut dense = mesh.clone();
    for &triangle in mesh.triangles.iter().cycle().take(10_000) {
        let [a, b, c] = corners(&mesh.positions, triangle);
        dense.positions.push(a.lerp(b, rng.f32()).lerp(c, rng.f32().powi(3)));
    }
    dense
}

fn crossings(mesh: &Mesh) -> usize {
    let pairs = mesh.triangles.iter().enumerate().flat_map(|(at, a)| mesh.triangles[..at].iter().map(move |b| (a, b)));
    pairs.filter(|&(&a, &b)| cross(&mesh.positions, a, b)).count()
}

#[test]
fn the_error_holds_both_ways_and_between_the_vertices() {
    for mesh in [ball(), ring_and_speck()] {
        let mut count = mesh.triangles.len();
        for error in [0.05, 0.15, 0.4] {
            let result = reduced(&mesh, Some(error), None);
            let found = deviation(&peppered(&result), &peppered(&mesh)).max;
            assert!(found <= error, "{found} mm is over {error} mm");
            assert!(result.triangles.len() < count, "{error} mm leaves {count} triangles");
            count = result.triangles.len();
        }
        assert!(count < mesh.triangles.len() / 3, "{count} of {}", mesh.triangles.len());
    }
}

#[test]
fn a_ball_on_a_budget_stays_round_with_even_triangles_and_true_normals() {
    let result = reduced(&ball(), None, Some(301));
    assert_eq!(result.triangles.len(), 300);
    assert!((result.area() / (4.0 * PI * 64.0) - 1.0).abs() < 0.01);
    for (position, normal) in result.positions.iter().zip(&result.normals) {
        assert!((position.length() - 8.0).abs() < 0.25);
        assert!(normal.angle_between(*position).to_degrees() < 5.0);
    }
    for [a, b, c] in result.triangles.iter().map(|&triangle| corners(&result.positions, triangle)) {
        let angles = [(a, b, c), (b, c, a), (c, a, b)].map(|(at, p, q)| (p - at).angle_between(q - at).to_degrees());
        assert!(Vec3::from(angles).min_element() > 20.0, "{angles:?}");
    }
}

#[test]
fn triangles_are_small_where_the_surface_bends() {
    let (large, small) = (Point::X * -4.0, Point::X * 10.0);
    let balls = shape([28, 20, 20], |at| (9.0 - at.distance(large)).max(3.0 - at.distance(small)));
    let result = reduced(&balls, None, Some(500));
    let on_small = result.positions.iter().filter(|at| at.x > 6.0).count();
    // The small ball has a ninth of the area.
    assert!(9 * on_small > 2 * (result.positions.len() - on_small), "{on_small}");
}

#[test]
fn the_error_wins_over_the_budget_and_the_budget_ends_the_work() {
    let mesh = ball();
    let strict = reduced(&mesh, Some(0.05), Some(20));
    assert!(strict.triangles.len() > 200 && deviation(&strict, &mesh).max <= 0.05);
    assert_eq!(reduced(&mesh, Some(1.0), Some(1000)).triangles.len(), 1000);
}

#[test]
fn an_impossible_budget_keeps_every_piece_and_handle_and_flattens_no_tube() {
    let mesh = ring_and_speck();
    let result = reduced(&mesh, None, Some(0));
    assert!(result.triangles.len() < mesh.triangles.len() / 3);
    assert!(result.positions.iter().any(|at| at.length() < 2.0));
    let tree = TriangleBvh::new(&result.positions, &result.triangles);
    for degrees in 0..360 {
        let centre = glam::Vec2::from_angle((degrees as f32).to_radians()).extend(0.0) * 9.0;
        assert!(tree.nearest(centre, 0, 0.0).distance_squared.sqrt() > 0.7);
    }
}

#[test]
fn walls_that_nearly_touch_do_not_cross() {
    let outer = shape([12; 3], |at| 4.5 - at.length());
    let mut mesh = outer.clone();
    let offset = outer.positions.len() as u32;
    let turn = glam::Quat::from_rotation_x(0.7);
    mesh.positions.extend(outer.positions.iter().map(|&at| turn * at * 0.96));
    mesh.normals.extend(outer.normals.iter().map(|&normal| turn * -normal));
    mesh.triangles.extend(outer.triangles.iter().map(|&[a, b, c]| [a, c, b].map(|corner| corner + offset)));
    assert_eq!(crossings(&mesh), 0);
    let result = reduced(&mesh, None, Some(0));
    assert!(result.triangles.len() < mesh.triangles.len() / 2);
    assert_eq!(crossings(&result), 0);
}

#[test]
fn the_thread_count_does_not_matter() {
    let mesh = ring_and_speck();
    let with_threads = |count: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| reduced(&mesh, Some(0.2), None))
    };
    assert_eq!(with_threads(1), with_threads(5));
}

#[test]
fn nothing_to_do_changes_nothing_and_a_cancelled_job_stops() {
    let (mesh, progress) = (ring_and_speck(), Progress::default());
    let limit = Limit { error_mm: Some(0.1), triangles: None };
    assert_eq!(reduced(&mesh, None, None), mesh);
    assert_eq!(reduced(&mesh, None, Some(mesh.triangles.len())), mesh);
    assert_eq!(reduce(&Mesh::default(), limit, &progress), Ok(Mesh::default()));
    progress.cancel();
    assert_eq!(reduce(&mesh, limit, &progress), Err(Cancelled));
}
