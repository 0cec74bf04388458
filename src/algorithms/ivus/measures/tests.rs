use glam::DVec3;

use super::*;
use crate::algorithms::ivus::Plane;

fn ellipse(centre: DVec2, radii: DVec2) -> Contour {
    (0..360).map(|degree| centre + radii * DVec2::from_angle(f64::from(degree).to_radians())).collect()
}

fn measure(contours: &[Contour], pixel_mm: DVec2, reference: Option<f64>) -> Measures {
    let pullback = Pullback { size: [1, 1], pixel_mm, frames: vec![vec![0]; contours.len()] };
    Measures::new(&pullback, &Catheter { centre: DVec2::ZERO, radius_mm: 0.5, depth_mm: 5.0 }, contours, reference)
}

fn tube(radii: impl Iterator<Item = f64>, reference: Option<f64>) -> Measures {
    measure(&radii.map(|radius| ellipse(DVec2::X, DVec2::splat(radius))).collect::<Vec<_>>(), DVec2::ONE, reference)
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance), "{found:?} for {expected:?}");
}

#[test]
fn shapes_have_their_areas_and_diameters_whatever_the_pixels_and_the_direction() {
    let circle = ellipse(DVec2::new(30.0, -10.0), DVec2::splat(100.0));
    let backwards = circle.iter().rev().copied().collect();
    let square = [[0.0, 0.0], [100.0, 0.0], [100.0, 200.0], [0.0, 200.0]].map(DVec2::from).to_vec();
    let sections = measure(&[circle, backwards, square], DVec2::new(0.02, 0.01), None).sections;
    let figures = |at: &CrossSection| [at.area, at.min_diameter, at.max_diameter, at.eccentricity()];
    assert_near(figures(&sections[0]), [2.0 * PI, 2.0, 4.0, 0.5], 0.001);
    assert_near(figures(&sections[1]), figures(&sections[0]), 1e-9);
    assert_near(figures(&sections[2]), [4.0, 2.0, 2.81, 0.29], 0.03);
    assert_near(sections[0].centroid.to_array(), [0.6, -0.1], 1e-9);
}

#[test]
fn a_stenosis_in_a_tube_has_its_degree_its_length_and_its_volume() {
    let distances: Vec<f64> = (0..=400).map(|frame| 0.1 * f64::from(frame)).collect();
    let radii = || distances.iter().map(|at| if (9.95..15.95).contains(at) { 1.0 } else { 2.0 });
    let measures = tube(radii(), None);
    let stenosis = measures.stenosis;
    assert_eq!((measures.smallest.clamp(100, 159), stenosis.ends), (measures.smallest, [100, 159]));
    assert_near(
        [stenosis.reference_area, stenosis.area_percent, stenosis.diameter_percent],
        [4.0 * PI, 75.0, 50.0],
        0.01,
    );
    assert_near([stenosis.length(&distances), measures.volume(&distances)], [6.0, PI * (34.0 * 4.0 + 6.0)], 0.05);

    let against = |area| tube(radii(), Some(area)).stenosis;
    assert_near([against(16.0 * PI).diameter_percent, against(16.0 * PI).length(&distances)], [75.0, 40.0], 0.01);
    assert_near([against(1.0).area_percent, against(1.0).length(&distances)], [0.0; 2], 0.0);
}

#[test]
fn a_stenosis_at_the_end_is_measured_against_the_other_side() {
    let stenosis = tube([2.0, 2.0, 2.0, 2.0, 1.0, 1.01].into_iter(), None).stenosis;
    assert_near([stenosis.diameter_percent], [50.0], 0.01);
    assert_near([tube([2.0].into_iter(), None).stenosis.area_percent], [0.0], 0.0);
}

#[test]
fn the_centreline_runs_through_the_lumen_and_keeps_its_narrowest_frame() {
    let plane = |distance| Plane { position: DVec3::Z * distance, right: DVec3::X, up: DVec3::Y, distance };
    let planes: Vec<_> = (0..=500).map(|frame| plane(0.02 * f64::from(frame))).collect();
    let tree = centreline(&planes, &tube((0..=500).map(|frame| if frame == 203 { 1.5 } else { 2.0 }), None).sections);
    let narrowest = tree.nodes().iter().map(|node| node.min_diameter()).fold(f64::MAX, f64::min);
    assert_near([tree.length(), narrowest, tree.nodes()[7].position.x], [10.0, 3.0, 1.0], 0.001);
    assert!(tree.nodes().len() < 45);
}
