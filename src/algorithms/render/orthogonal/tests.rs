use glam::{DMat3, EulerRot};

use super::*;
use crate::algorithms::render::Window;
use crate::algorithms::segment::threshold;

const PLANES: [Plane; 3] = [Plane::Axial, Plane::Coronal, Plane::Sagittal];
const CENTRE: Point = Point::new(-12.0, 30.0, -85.0);

/// Uneven voxels: in the patient's order, left-handed, stored sagittally, oblique, and from a tilted gantry.
fn grids() -> [Grid; 5] {
    let uneven = DMat3::from_diagonal(DVec3::new(0.5, 0.6, 0.9));
    let mirrored = DMat3::from_diagonal(DVec3::new(-1.0, 1.0, 1.0));
    let sagittal = DMat3::from_cols(DVec3::Y, DVec3::NEG_Z, DVec3::NEG_X);
    let oblique = DMat3::from_euler(EulerRot::XYZ, 0.5, -0.3, 0.8) * mirrored;
    let sheared = DMat3::from_cols(DVec3::X, DVec3::new(0.0, 0.96, 0.28), DVec3::Z);
    [DMat3::IDENTITY, mirrored, sagittal, oblique, sheared].map(|turn| {
        let axes = turn * uneven;
        Grid::new([41, 36, 25], CENTRE - axes * DVec3::new(20.0, 17.5, 12.0), axes).unwrap()
    })
}

/// The point that a pixel shows, from the hanging conventions alone.
fn shown(grid: &SliceGrid, plane: Plane, at: f64, slice: &Slice, pixel: usize) -> Point {
    let SliceGrid { origin, spacing, size, .. } = *grid;
    let (column, row) = ((pixel % slice.columns) as f64, (pixel / slice.columns) as f64);
    let (depth, top) = (f64::from(slice.depths[pixel]), origin.z + (size[2] - 1) as f64 * spacing.z);
    match plane {
        Plane::Axial => Point::new(origin.x + column * spacing.x, origin.y + row * spacing.y, at + depth * spacing.z),
        Plane::Coronal => Point::new(origin.x + column * spacing.x, at + depth * spacing.y, top - row * spacing.z),
        Plane::Sagittal => Point::new(at + depth * spacing.x, origin.y + column * spacing.y, top - row * spacing.z),
    }
}

fn nearest_slice(grid: &SliceGrid, plane: Plane, point: Point) -> f64 {
    (grid.origin + ((point - grid.origin) / grid.spacing).round() * grid.spacing)[plane.axes()[2]]
}

#[test]
fn each_pixel_holds_the_intensity_at_its_place_in_the_patient() {
    let ramp = |point: Point| (point - CENTRE).dot(DVec3::new(1.0, 10.0, 100.0)) as f32;
    for scan in grids().map(|grid| Volume::from_fn(grid, ramp).with_rescale(2.0, -7.0)) {
        let (grid, lumen) = (SliceGrid::covering(scan.grid()), Mask::empty(scan.grid().clone()));
        for plane in PLANES {
            let at = nearest_slice(&grid, plane, CENTRE + 2.0);
            let slice = grid.slice(&scan, &lumen, plane, at, 0.0).unwrap();
            assert!(slice.intensities.iter().filter(|value| value.is_finite()).count() > 500);
            for (pixel, &value) in slice.intensities.iter().enumerate() {
                let point = shown(&grid, plane, at, &slice, pixel);
                match scan.grid().distance_to_border(point) {
                    -1e-6.. => assert!((value - (2.0 * ramp(point) - 7.0)).abs() < 0.02, "{plane:?} at {point}"),
                    ..-0.5 => assert!(value.is_nan()),
                    _ => {}
                }
            }
        }
    }
}

#[test]
fn the_grid_covers_the_scan_and_is_its_own_unless_it_is_oblique() {
    let covering = grids().map(|grid| SliceGrid::covering(&grid));
    assert_eq!(covering.each_ref().map(|grid| grid.is_oblique), [false, false, false, true, true]);
    assert_eq!([0, 1, 2].map(|index| covering[index].size), [[41, 36, 25], [41, 36, 25], [25, 41, 36]]);
    assert!(covering[2].spacing.abs_diff_eq(DVec3::new(0.9, 0.5, 0.6), 1e-12));
    for (scan, grid) in grids().iter().zip(&covering) {
        for corner in 0..8 {
            let point = scan.to_patient([0, 1, 2].map(|axis| (corner >> axis & 1) * (scan.size()[axis] - 1)));
            let steps = (point - grid.origin) / grid.spacing;
            assert!((0..3).all(|axis| (-1e-6..grid.size[axis] as f64 - 0.999).contains(&steps[axis])));
        }
    }
    let long = SliceGrid::covering(&Grid::aligned([512, 512, 3000], CENTRE, DVec3::splat(0.6)).unwrap());
    assert_eq!(long.size, [512, 512, 3000]);
    let needle = Grid::new([30_000, 2, 2], CENTRE, DMat3::from_rotation_z(0.7)).unwrap();
    assert_eq!(SliceGrid::covering(&needle).size, [2048, 2048, 2]);
}

#[test]
fn a_slab_shows_a_ball_beside_its_middle_and_says_where_it_is() {
    let ball = CENTRE + DVec3::new(3.0, -3.5, 4.0);
    let peaked = |point: Point| (100.0 - 25.0 * point.distance(ball)).max(0.0) as f32;
    let flat = |point: Point| if point.distance(ball) < 2.0 { 100.0 } else { 0.0 };
    for scan in
        grids().into_iter().flat_map(|grid| [Volume::from_fn(grid.clone(), peaked), Volume::from_fn(grid, flat)])
    {
        let (grid, lumen) = (SliceGrid::covering(scan.grid()), threshold::above(&scan, 50.0));
        for plane in PLANES {
            let at = nearest_slice(&grid, plane, CENTRE);
            assert!(!grid.slice(&scan, &lumen, plane, at, 0.0).unwrap().in_lumen.contains(&true));
            // It also reaches beyond the scan.
            let slab = grid.slice(&scan, &lumen, plane, at, 40.0).unwrap();
            let inside: Vec<usize> = (0..slab.in_lumen.len()).filter(|&pixel| slab.in_lumen[pixel]).collect();
            let [across, down, _] = plane.axes();
            let area = inside.len() as f64 * grid.spacing[across] * grid.spacing[down];
            assert!((area / (4.0 * std::f64::consts::PI) - 1.0).abs() < 0.25, "{plane:?}: {area}");
            let points = inside.iter().map(|&pixel| shown(&grid, plane, at, &slab, pixel));
            assert!((points.sum::<Point>() / inside.len() as f64).distance(ball) < 0.5, "{plane:?}");
            assert!(inside.iter().any(|&pixel| slab.intensities[pixel] > 80.0));
        }
    }
}

#[test]
fn a_slab_is_the_maximum_of_its_slices() {
    let noise = |point: Point| (point.dot(DVec3::new(12.9, 78.2, 37.7)).sin() * 1000.0) as f32;
    for scan in grids().map(|grid| Volume::from_fn(grid, noise)) {
        let (grid, lumen) = (SliceGrid::covering(scan.grid()), Mask::empty(scan.grid().clone()));
        for plane in PLANES {
            let (at, step) = (nearest_slice(&grid, plane, CENTRE), grid.spacing[plane.axes()[2]]);
            let slice = |at, thickness| grid.slice(&scan, &lumen, plane, at, thickness).unwrap().intensities;
            let thin = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|depth| slice(at + depth * step, 0.0));
            for (pixel, value) in slice(at, 5.0 * step).into_iter().enumerate() {
                let expected = thin.iter().map(|slice| slice[pixel]).fold(f32::NAN, f32::max);
                assert!((value - expected).abs() < 0.1 || (value.is_nan() && expected.is_nan()));
            }
        }
    }
}

#[test]
fn a_slice_beyond_the_scan_or_too_thick_is_refused() {
    let scan = Volume::from_fn(Grid::aligned([2, 3, 1], Point::ZERO, DVec3::splat(2.0)).unwrap(), |_| 1.0);
    let (grid, lumen) = (SliceGrid::covering(scan.grid()), Mask::empty(scan.grid().clone()));
    let refusal = |at, thickness| grid.slice(&scan, &lumen, Plane::Coronal, at, thickness).err();
    assert_eq!([refusal(-1.0, 0.0), refusal(5.0, 510.0)], [None, None]);
    for at in [-1.1, 5.1, f64::NAN] {
        assert_eq!(refusal(at, 0.0), Some(SliceError::OutsideScan { low: -1.0, high: 5.0 }));
    }
    for thickness in [-1.0, 512.0, f64::NAN, f64::INFINITY] {
        assert_eq!(refusal(0.0, thickness), Some(SliceError::Thickness { max: 510.0 }));
    }
}

#[test]
fn the_automatic_window_spans_tissue_and_lumen_whatever_else_is_in_the_scan() {
    let ct = |point: Point| match (point - CENTRE).truncate().length() {
        ..2.0 => 440.0,
        2.0..8.0 => 40.0,
        8.0..10.0 => 1500.0,
        _ => -1000.0,
    };
    let scan = Volume::from_fn(grids()[0].clone(), ct);
    let mut lumen = threshold::above(&scan, 200.0);
    lumen.retain(|voxel| scan.intensity(voxel) < 1000.0);
    assert_eq!(Window::for_lumen(&scan, &lumen), Window { level: 240.0, width: 600.0 });
    assert!(Window::for_lumen(&scan, &Mask::empty(scan.grid().clone())).width > 0.0);
}
