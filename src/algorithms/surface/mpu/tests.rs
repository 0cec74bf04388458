use std::f64::consts::PI;

use glam::{DMat3, DVec3};

use super::*;
use crate::algorithms::surface::checks::{assert_valid, euler_characteristic, mask_of};
use crate::algorithms::surface::{deviation, triangle};
use crate::space::{Grid, Point, Volume, Voxel};

fn cubes(size: [usize; 3], inside: impl FnMut(Voxel) -> bool) -> Mask {
    mask_of(&Grid::aligned(size, Point::ZERO, DVec3::ONE).unwrap(), inside)
}

/// The surface, checked against all its guarantees.
fn surface(mask: &Mask, edge: Option<Edge>) -> Mesh {
    let (mesh, rough) = (mpu(mask, edge, &Progress::default()), marching_cubes(mask, edge, &Progress::default()));
    let (mesh, rough) = (mesh.unwrap(), rough.unwrap());
    assert_valid(&mesh);
    assert_eq!(euler_characteristic(&mesh), euler_characteristic(&rough));
    assert!(deviation(&mesh, &rough).max < 0.5 * mask.grid().spacing().length());
    mesh
}

fn encloses(mesh: &Mesh, point: Point) -> bool {
    let solid_angles = mesh.triangles.iter().map(|&corners| {
        let [a, b, c] =
            triangle::corners(&mesh.positions, corners).map(|corner| (corner.as_dvec3() - point).normalize());
        2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    });
    solid_angles.sum::<f64>() > 2.0 * PI
}

fn cloud(mask: &Mask) -> Vec<point_cloud::Sample> {
    Blocks::around(mask).corners.iter().flat_map(|&corner| point_cloud::in_block(mask, None, corner)).collect()
}

#[test]
fn each_of_the_six_cases_places_its_points() {
    // The background voxel in the middle has thick walls at some of its faces.
    let points = |walls: &[[i32; 3]]| {
        let is_wall = |at: glam::IVec3| walls.iter().any(|&wall| at.dot(wall.into()) > 0);
        let mask = cubes([9; 3], |voxel| is_wall(glam::IVec3::from(voxel.map(|index| index as i32 - 4))));
        let own = cloud(&mask).into_iter().filter(|sample| (sample.at - 4.0).abs().max_element() <= 0.5);
        own.map(|sample| ((sample.at - 4.0).to_array(), sample.normal.signum() * sample.normal.abs().ceil()))
            .map(|(at, normal)| (at, normal.to_array()))
            .collect::<Vec<_>>()
    };
    let [right, left, back, front, top, bottom] = lattice::FACES.map(|face| face.to_array());
    let (on_right, on_left) = (([0.5, 0.0, 0.0], [-1.0, 0.0, 0.0]), ([-0.5, 0.0, 0.0], [1.0, 0.0, 0.0]));
    assert_eq!(points(&[right]), [on_right]);
    assert_eq!(points(&[right, left]), [on_right, on_left]);
    assert_eq!(points(&[right, left, back, front]).len(), 4);
    assert_eq!(points(&[right, back, front, top, bottom]), [on_right]);
    assert_eq!(points(&[right, left, back, front, top, bottom]), []);
    assert_eq!(points(&[right, back]), [([0.25, 0.25, 0.0], [-1.0, -1.0, 0.0])]);
}

#[test]
fn only_thin_structures_are_subdivided_and_their_steps_are_filled() {
    let is_fine = |sample: &point_cloud::Sample| sample.area < 0.5;
    assert!(!cloud(&cubes([20, 3, 3], |_| true)).iter().any(is_fine));
    let rod = cloud(&cubes([20, 1, 1], |_| true));
    assert!(rod.iter().all(is_fine) && rod.len() == 4 * (4 * 20 + 2));
    // Without added sub-voxels, the wall would pinch to nothing where two voxels meet at an edge.
    let slant = cloud(&cubes([20, 20, 1], |[x, y, _]| x == y));
    let flanks = slant.iter().filter(|sample| sample.normal.z.abs() < 0.5 && (2.0..17.0).contains(&sample.at.x));
    assert!(flanks.map(|sample| (sample.at.x - sample.at.y).abs()).reduce(f32::min) >= Some(0.75));
}

#[test]
fn a_vessel_one_voxel_wide_stays_one_tube_around_its_voxels() {
    let courses: [fn(Voxel) -> bool; 4] = [
        |[x, y, z]| x == y && y == z,
        |[x, y, z]| x == y && z == 9,
        |[x, y, z]| y == x / 2 && z == x / 3,
        |[_, y, z]| y == 15 && z == 16,
    ];
    for course in courses {
        let mask = cubes([20; 3], course);
        let mesh = surface(&mask, None);
        assert_eq!(euler_characteristic(&mesh), 2);
        assert!(mask.voxels().all(|voxel| encloses(&mesh, mask.grid().to_patient(voxel))));
        assert!(mesh.volume() > 0.45 * mask.count() as f64, "{}", mesh.volume());
    }
}

#[test]
fn two_vessels_one_voxel_apart_stay_apart() {
    for width in [1, 2, 5] {
        let mask = cubes([20, 2 * width + 1, width], |[_, y, _]| y != width);
        let mesh = surface(&mask, None);
        assert_eq!(euler_characteristic(&mesh), 4);
        let gap = mesh.positions.iter().map(|position| (position.y - width as f32).abs()).fold(f32::MAX, f32::min);
        assert!(gap > 0.1, "{gap} at a width of {width}");
    }
}

#[test]
fn a_lone_voxel_a_full_volume_and_nothing() {
    let mesh = surface(&cubes([70, 40, 3], |voxel| voxel == [0, 0, 0] || voxel == [64, 32, 2]), None);
    assert!(euler_characteristic(&mesh) == 4 && encloses(&mesh, Point::ZERO));
    let full = surface(&cubes([16, 17, 15], |_| true), None);
    assert!((full.volume() / (16.0 * 17.0 * 15.0) - 1.0).abs() < 0.02);
    assert_eq!(mpu(&cubes([3; 3], |_| false), None, &Progress::default()), Ok(Mesh::default()));
}

#[test]
fn noise_gives_a_sound_surface_that_never_crosses_itself() {
    let mut rng = fastrand::Rng::with_seed(6);
    for density in [0.1, 0.3, 0.5, 0.8] {
        let mesh = surface(&cubes([7, 6, 6], |_| rng.f32() < density), None);
        for (index, &first) in mesh.triangles.iter().enumerate() {
            assert!(!mesh.triangles[..index].iter().any(|&second| triangle::cross(&mesh.positions, first, second)));
        }
    }
}

/// A slanted tube of radius 2 mm on uneven, oblique voxels, with each point's distance from its wall.
fn tube(hand: f64) -> (Volume, Mask, impl Fn(Point) -> f64) {
    let axes = DMat3::from_rotation_y(0.5) * DMat3::from_diagonal(DVec3::new(0.4, 0.5, 0.9 * hand));
    let grid = Grid::new([30, 24, 22], axes * DVec3::new(-14.3, -11.6, -10.2), axes).unwrap();
    let height = |at: Point| at.reject_from(DVec3::new(0.8, 0.2, 1.0)).length() - 2.0;
    let volume = Volume::from_fn(grid.clone(), |at| -(0.8 * height(at)).tanh() as f32);
    let mask = mask_of(&grid, |voxel| volume.intensity(voxel) > 0.0);
    (volume, mask, height)
}

#[test]
fn a_tube_comes_back_round_from_its_mask_and_truer_still_from_its_intensities() {
    for hand in [1.0, -1.0] {
        let (volume, mask, height) = tube(hand);
        let error = |mesh: Mesh| {
            let middle = mesh.positions.iter().filter(|position| position.length() < 5.0);
            middle.map(|position| height(position.as_dvec3()).abs()).fold(0.0, f64::max)
        };
        let staircase = error(marching_cubes(&mask, None, &Progress::default()).unwrap());
        let (binary, intensity) =
            (surface(&mask, None), surface(&mask, Some(Edge { volume: &volume, level: &|_| 0.0 })));
        let (binary, intensity) = (error(binary), error(intensity));
        assert!(binary < 0.4 * staircase && intensity < 0.03, "{staircase} {binary} {intensity}");
    }
}

#[test]
fn a_short_stenosis_keeps_its_width() {
    let radius = |z: f64| 5.0 - 3.0 * (-(z / 3.0).powi(2)).exp();
    let grid = Grid::aligned([14, 14, 28], Point::new(-6.3, -6.6, -13.8), DVec3::ONE).unwrap();
    let mask = mask_of(&grid, |voxel| grid.to_patient(voxel).truncate().length() < radius(grid.to_patient(voxel).z));
    let mesh = surface(&mask, None);
    let throat: Vec<_> = mesh.positions.iter().map(|at| at.as_dvec3()).filter(|at| at.z.abs() < 1.0).collect();
    let excess = throat.iter().map(|at| at.truncate().length() - radius(at.z)).sum::<f64>() / throat.len() as f64;
    assert!(excess.abs() < 0.25, "{excess} voxels");
}

#[test]
fn the_result_depends_neither_on_the_threads_nor_on_where_blocks_fall() {
    let (_, mask, _) = tube(1.0);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| surface(&mask, None))
    };
    assert!(on(1) == on(3));
    let twigs = |shift: usize| {
        let is_twig = |[x, y, z]: Voxel| x < 9 && y == x / 2 && (z == x / 3 || z == 4);
        let mask = cubes([80, 24, 24], |voxel| {
            is_twig([voxel[0].wrapping_sub(4 * shift), voxel[1].wrapping_sub(shift), voxel[2].wrapping_sub(shift)])
        });
        let moved = |sample: &point_cloud::Sample| {
            ((sample.at - glam::Vec3::new(4.0, 1.0, 1.0) * shift as f32) * 12.0).round().as_ivec3().to_array()
        };
        cloud(&mask).iter().map(moved).collect::<std::collections::BTreeSet<_>>()
    };
    assert!(twigs(0) == twigs(15) && twigs(0) == twigs(3));
}

#[test]
fn a_cancelled_job_stops() {
    let progress = Progress::default();
    progress.cancel();
    assert_eq!(mpu(&cubes([2; 3], |_| true), None, &progress), Err(Cancelled));
}
