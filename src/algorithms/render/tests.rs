use glam::DVec3;

use super::*;
use crate::algorithms::phantom::shapes::chain;
use crate::algorithms::tree::Tree;
use crate::space::{Grid, Point, Volume};

/// A cube of 32 mm about the origin, with uneven voxels.
fn scan(grey_at: impl Fn(Point) -> f64) -> Volume {
    let grid = Grid::aligned([81, 65, 41], Point::splat(-16.0), DVec3::new(0.4, 0.5, 0.8)).unwrap();
    Volume::from_fn(grid, |point| grey_at(point) as f32)
}

/// 100 outside and 500 inside, for a point this far outside a wall.
fn intensity(outside: f64) -> f64 {
    300.0 - 200.0 * (outside / 0.8).clamp(-1.0, 1.0)
}

fn whole(tree: &Tree) -> Course {
    Course::through(tree, &(0..tree.nodes().len()).collect::<Vec<_>>())
}

/// Half a circle of radius 10 mm in an axial plane, with a node every 15°.
fn arch() -> Tree {
    let angles = (0..=12).map(|step| (15.0 * f64::from(step)).to_radians());
    chain(angles.map(|angle| (Point::new(angle.cos(), angle.sin(), 0.0) * 10.0, 2.0)))
}

/// The middle and the extent of the bright pixels in a line, in millimetres from its start.
fn bright<'a>(image: &GreyImage, line: impl Iterator<Item = &'a u8>) -> (f64, f64) {
    let lit: Vec<f64> = line.enumerate().filter(|(_, shade)| **shade > 127).map(|(at, _)| at as f64 + 0.5).collect();
    (lit.iter().sum::<f64>() / lit.len() as f64 * image.pixel_mm, lit.len() as f64 * image.pixel_mm)
}

#[track_caller]
fn assert_near(found: (f64, f64), expected: (f64, f64)) {
    assert!((found.0 - expected.0).abs() < 0.12 && (found.1 - expected.1).abs() < 0.2, "{found:?} for {expected:?}");
}

#[test]
fn a_bent_tube_becomes_a_straight_band_of_its_length_and_width_at_any_rotation() {
    let volume = scan(|point| intensity((point.truncate().length() - 10.0).hypot(point.z) - 2.0));
    let course = whole(&arch());
    for rotation in [0.0, 37.0, 90.0, -200.0] {
        let image = reformat(&volume, &course, rotation, DisplayParams { width: Some(10.0), window: None });
        assert!((image.columns as f64 * image.pixel_mm - arch().length()).abs() < 1e-9);
        assert!((image.window.level - 300.0).abs() < 5.0, "{:?}", image.window);
        for column in 0..image.columns {
            assert_near(bright(&image, image.pixels[column..].iter().step_by(image.columns)), (5.0, 4.0));
        }
    }
}

#[test]
fn a_bead_beside_the_vessel_shows_at_its_distance_and_on_its_side() {
    let volume = scan(|point| intensity(point.distance(Point::new(4.0, 0.0, 4.0)) - 2.0));
    let tree = chain([-10.0, 0.0, 4.0, 10.0].map(|x| (Point::X * x, 1.0)));
    let display = DisplayParams { width: Some(16.0), window: Some(Window { level: 300.0, width: 400.0 }) };
    for (rotation, from_top) in [(0.0, 4.0), (180.0, 12.0)] {
        let image = reformat(&volume, &whole(&tree), rotation, display);
        let row = image.pixels.chunks(image.columns).nth((from_top / image.pixel_mm) as usize).unwrap();
        assert_near(bright(&image, row.iter()), (14.0, 4.0));
    }
    assert!(reformat(&volume, &whole(&tree), 90.0, display).pixels.iter().all(|&shade| shade == 0));

    // Looking towards the patient's left with the head up, the front is on the right.
    let volume = scan(|point| intensity(point.distance(Point::new(4.0, -3.0, 4.0)) - 2.0));
    let (course, distance) = Course::around(&tree, 2);
    let image = section(&volume, &course, distance, display);
    let row = image.pixels.chunks(image.columns).nth(image.columns / 4).unwrap();
    assert_near(bright(&image, row.iter()), (11.0, 4.0));
}

#[test]
fn a_frame_on_a_helix_falls_behind_the_normal_by_the_total_torsion() {
    let (radius, pitch) = (8.0_f64, 3.0);
    let angles = (0..=200).map(|step| 0.05 * f64::from(step));
    let course = whole(&chain(angles.map(|t| (Point::new(radius * t.cos(), radius * t.sin(), pitch * t), 1.0))));
    let frames = course.frames((0..=400).map(|step| 10.0 + 0.1 * f64::from(step)));
    let [first, last] = [frames[0], frames[400]].map(|frame| {
        let inwards = -frame.centre.with_z(0.0);
        inwards.dot(frame.right).atan2(inwards.dot(frame.up))
    });
    let torsion = pitch / (radius * radius + pitch * pitch);
    assert!(((last - first).rem_euclid(std::f64::consts::TAU) - 40.0 * torsion).abs() < 0.01);
}

#[test]
fn images_stay_bounded_and_what_lies_outside_the_scan_is_black() {
    let volume = scan(|_| 500.0);
    let long = whole(&chain([(Point::ZERO, 0.0), (Point::X * 1e5, 0.0)]));
    let image = reformat(&volume, &long, 0.0, DisplayParams::default());
    assert_eq!((image.columns, image.pixels.len()), (4096, 4096));
    assert!(image.pixels[0] > 0 && image.pixels[1..].iter().all(|&shade| shade == 0));
    let short = whole(&chain([(Point::ZERO, 1.0), (Point::X * 0.001, 1.0)]));
    assert_eq!(reformat(&volume, &short, 0.0, DisplayParams { width: Some(200.0), window: None }).pixels.len(), 1024);
    let (lone, distance) = Course::around(&chain([(Point::ZERO, 0.0)]), 0);
    assert!(section(&volume, &lone, distance, DisplayParams::default()).pixels.iter().all(|&shade| shade > 0));
}
