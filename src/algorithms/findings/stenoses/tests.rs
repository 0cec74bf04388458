//! Stenoses of known size, and what only looks like one, through the scanner and the tracing.

use std::f64::consts::PI;

use glam::DVec3;

use super::*;
use crate::algorithms::findings::{LIKELY_CONFIDENCE, MIN_CONFIDENCE, Shape};
use crate::algorithms::phantom::shapes::chain;
use crate::algorithms::phantom::{ScanParams, scan};
use crate::algorithms::segment::SegmentParams;
use crate::algorithms::trace::fixtures::{
    Anatomy, BLOOD, BONE, MUSCLE, ball, changed, lines, steady, straight, traced_with, upright,
};
use crate::algorithms::tree::{Node, Tree};
use crate::space::Volume;

const AXIS: DVec3 = DVec3::new(0.0, 0.28, 0.96);

/// Those that are listed or reviewed.
fn in_volume(volume: &Volume, background: f32) -> Vec<Stenosis> {
    let traced = traced_with(volume, &SegmentParams::default());
    let found = find(&VesselWalker::new(&traced.tree), Some(Source { volume, mask: &traced.mask, background }), &[]);
    found.into_iter().filter(|found| found.confidence >= Some(MIN_CONFIDENCE)).collect()
}

fn scanned(truth: &Tree, voxel_mm: f64) -> Vec<Stenosis> {
    let params = ScanParams { spacing: DVec3::splat(voxel_mm), fade: 0.2, ..ScanParams::default() };
    in_volume(&scan(truth, &params), params.background)
}

fn in_tree(tree: &Tree) -> Vec<Stenosis> {
    find(&VesselWalker::new(tree), None, &[])
        .into_iter()
        .filter(|found| found.confidence >= Some(MIN_CONFIDENCE))
        .collect()
}

/// An oblique tube through the origin, with a diameter for each distance from there. Its wider start is the root.
fn tube(length: f64, diameter: impl Fn(f64) -> f64) -> Tree {
    let along = (-300..=300).map(|step| f64::from(step) / 600.0 * length);
    chain(along.map(|distance| (AXIS * distance, 0.5 * diameter(distance))))
}

/// 1 at the origin, and 0 from `reach` on.
fn bell(distance: f64, reach: f64) -> f64 {
    (0.5 * PI * (distance / reach).clamp(-1.0, 1.0)).cos().powi(2)
}

/// A side branch along x, with a diameter for each distance from the junction.
fn with_branch(trunk: &Tree, junction: usize, length: f64, diameter: impl Fn(f64) -> f64) -> Tree {
    let mut nodes = trunk.nodes().to_vec();
    for step in 1..=200 {
        let (parent, distance) = (if step == 1 { junction } else { nodes.len() - 1 }, f64::from(step) / 200.0 * length);
        nodes.push(Node::new(Some(parent), nodes[junction].position + DVec3::X * distance, 0.5 * diameter(distance)));
    }
    Tree::new(nodes, Vec::new())
}

#[track_caller]
fn assert_listed(found: &[Stenosis], percent: f64) -> &Stenosis {
    let [narrowing] = found else { panic!("{percent} %: {found:?}") };
    let is_graded = (narrowing.diameter_percent - percent).abs() < 5.0;
    assert!(is_graded && narrowing.confidence >= Some(LIKELY_CONFIDENCE), "{percent} %: {narrowing:?}");
    narrowing
}

fn kind(narrowing: &Stenosis) -> ReferenceKind {
    narrowing.reference.unwrap().kind
}

#[test]
fn a_focal_stenosis_has_its_grade_area_place_and_length() {
    for (voxel_mm, percent) in
        [0.3, 0.5].into_iter().flat_map(|voxel| [40.0, 55.0, 70.0].map(|percent| (voxel, percent)))
    {
        let found = scanned(&tube(60.0, |distance| 4.0 * (1.0 - percent / 100.0 * bell(distance, 6.0))), voxel_mm);
        let narrowing = assert_listed(&found, percent);
        let area_percent = 100.0 - (100.0 - percent).powi(2) / 100.0;
        let length = 12.0 * (10.0 / percent).sqrt().acos() * 2.0 / PI;
        assert!((narrowing.area_percent - area_percent).abs() < 5.0, "{percent} at {voxel_mm}: {narrowing:?}");
        assert!(narrowing.position.length() < 1.0 && (narrowing.length - length).abs() < 1.2, "{narrowing:?}");
        assert_eq!(kind(narrowing), ReferenceKind::Proximal);
    }
}

#[test]
fn a_mild_stenosis_is_graded_but_only_reviewed() {
    let found = scanned(&tube(60.0, |distance| 4.0 - 1.2 * bell(distance, 6.0)), 0.4);
    let [mild] = &found[..] else { panic!("{found:?}") };
    assert!((mild.diameter_percent - 30.0).abs() < 5.0 && mild.confidence < Some(LIKELY_CONFIDENCE), "{mild:?}");
}

#[test]
fn long_and_tight_stenoses_are_listed_in_vessels_of_any_size() {
    // Diameter, percent, length of the narrowest part and of each shoulder, and voxel size.
    let cases = [
        (2.2, 55.0, 1.0, 3.0, 0.3),
        (3.2, 60.0, 13.0, 3.0, 0.4),
        (6.0, 60.0, 40.0, 5.0, 0.6),
        (6.0, 85.0, 2.0, 5.0, 0.4),
        (8.0, 90.0, 2.0, 6.0, 0.4),
        (24.0, 60.0, 4.0, 15.0, 1.2),
    ];
    for (diameter, percent, narrowest, shoulder, voxel_mm) in cases {
        let plaque = |distance: f64| bell((distance.abs() - 0.5 * narrowest).max(0.0), shoulder);
        let truth =
            tube(30.0 + narrowest + 8.0 * diameter, |distance| diameter * (1.0 - percent / 100.0 * plaque(distance)));
        assert_listed(&in_tree(&truth), percent);
        assert_listed(&scanned(&truth, voxel_mm), percent);
    }
}

#[test]
fn a_stenosis_may_be_shorter_than_the_vessel_is_wide() {
    let lumen = |at: Point| upright(0.0, 0.0, 2.5 - 1.5 * bell(((at.z - 30.0).abs() - 0.75).max(0.0), 1.5))(at);
    assert_listed(&in_volume(&Anatomy::ct([30.0, 30.0, 60.0], 0.4).with(lumen, BLOOD).scan(), MUSCLE), 60.0);
}

#[test]
fn an_eccentric_plaque_is_graded_by_the_smallest_diameter() {
    for density in [MUSCLE, BONE] {
        // It reaches 3.6 mm into a lumen of 6 mm.
        let plaque = |at: Point| (3.0 - 3.6 * bell(at.z - 30.0, 8.0) - at.x).max(upright(0.0, 0.0, 3.3)(at));
        let lumen = Anatomy::ct([30.0, 30.0, 60.0], 0.4).with(upright(0.0, 0.0, 3.0), BLOOD);
        let volume = lumen.with(|at: Point| plaque(at).max((at.z - 30.0).abs() - 7.0), density).scan();
        assert_listed(&in_volume(&volume, MUSCLE), 60.0);
    }
}

#[test]
fn a_stenosis_at_an_origin_is_graded_against_the_vessel_past_its_dilatation() {
    let renal = |distance: f64| 6.0 - 3.6 * bell((distance - 11.0).max(0.0), 5.0) + 1.8 * bell(distance - 21.0, 6.0);
    let truth = with_branch(&tube(110.0, |_| 18.0), 300, 55.0, renal);
    for found in [in_tree(&truth), scanned(&truth, 0.6)] {
        let narrowing = assert_listed(&found, 60.0);
        assert!(
            kind(narrowing) == ReferenceKind::Distal && (8.0..13.0).contains(&narrowing.position.x),
            "{narrowing:?}"
        );
    }
}

#[test]
fn a_short_stenosis_in_an_ostium_is_measured_in_the_scan() {
    let radius = |x: f64| 3.0 - 1.65 * bell(((x + 19.2).abs() - 0.75).max(0.0), 1.5);
    let branch = |at: Point| (at.y.hypot(at.z - 35.0) - radius(at.x)).max(-28.0 - at.x);
    let anatomy = Anatomy::ct([90.0, 34.0, 70.0], 0.6).with(upright(-28.0, 0.0, 7.8), BLOOD).with(branch, BLOOD);
    assert_listed(&in_volume(&anatomy.scan(), MUSCLE), 55.0);
}

#[test]
fn a_stenosis_in_the_carotid_bulb_is_graded_against_the_distal_artery() {
    let open = |distance: f64| 5.0 + 2.5 * bell((distance - 10.0).max(0.0), 14.0);
    let carotid = tube(110.0, |distance| open(distance) + (1.5 - open(distance)) * bell(distance - 10.0, 7.0));
    let truth = with_branch(&carotid, 300, 30.0, |_| 4.5);
    for found in [in_tree(&truth), scanned(&truth, 0.5)] {
        assert_eq!(kind(assert_listed(&found, 70.0)), ReferenceKind::Distal);
    }
}

#[test]
fn a_stenosis_before_a_bifurcation_is_graded_against_the_proximal_artery() {
    let trunk = tube(70.0, |distance| if distance < 0.0 { 4.0 - 2.4 * bell(distance + 4.0, 4.0) } else { 3.0 });
    let found = in_tree(&with_branch(&trunk, 300, 25.0, |_| 3.0));
    let narrowing = assert_listed(&found, 60.0);
    assert!(kind(narrowing) == ReferenceKind::Proximal && narrowing.reference.unwrap().node < narrowing.nodes[0]);
}

#[test]
fn tandem_stenoses_are_two() {
    let found =
        scanned(&tube(70.0, |distance| 4.0 - 2.8 * bell(distance + 6.0, 4.0) - 2.0 * bell(distance - 6.0, 4.0)), 0.4);
    assert_listed(&found[..1], 70.0);
    assert_listed(&found[1..], 50.0);
}

#[test]
fn the_step_down_at_a_bifurcation_is_no_stenosis() {
    let truth = with_branch(&tube(70.0, |distance| if distance < 0.0 { 5.0 } else { 2.8 }), 300, 30.0, |_| 2.2);
    assert_eq!((in_tree(&truth), scanned(&truth, 0.4)), (vec![], vec![]));
}

#[test]
fn a_communicating_artery_is_no_stenosis() {
    let truth = lines(&[
        &straight([0.0, 0.0, -25.0], [0.0, 0.0, 25.0], 2.0),
        &straight([0.0, 0.0, 0.0], [13.0, 0.0, 0.0], 0.55),
        &straight([13.0, -20.0, 0.0], [13.0, 20.0, 0.0], 1.2),
    ]);
    assert_eq!(scanned(&truth, 0.4), []);
}

#[test]
fn a_contact_between_two_vessels_is_no_stenosis() {
    let truth = lines(&[
        &straight([0.0, 0.0, -25.0], [0.0, 0.0, 25.0], 1.5),
        &straight([2.6, -20.0, 0.0], [2.6, 20.0, 0.0], 1.2),
    ]);
    assert_eq!(scanned(&truth, 0.4), []);
}

#[test]
fn the_vessel_between_two_contacts_is_no_stenosis() {
    let beside = |fraction: f64| (Point::new(2.2 + 5.0 * bell(fraction - 0.5, 0.15), 0.0, 60.0 * fraction - 30.0), 1.3);
    assert_eq!(scanned(&lines(&[&straight([0.0, 0.0, -30.0], [0.0, 0.0, 30.0], 1.4), &beside]), 0.4), []);
}

#[test]
fn the_neck_of_a_sac_is_no_stenosis() {
    let volume = Anatomy::neck().with(ball([8.0, 0.0, 30.0], 4.0), BLOOD);
    let neck = crate::algorithms::trace::fixtures::tube([0.0, 0.0, 30.0], [8.0, 0.0, 30.0], 1.2);
    assert_eq!(in_volume(&volume.with(neck, BLOOD).scan(), MUSCLE), []);
}

#[test]
fn a_sac_is_not_the_normal_vessel() {
    let tree = tube(70.0, |distance| 3.0 + 5.0 * (bell(distance + 9.0, 7.0) + bell(distance - 9.0, 7.0)));
    let sac = |distance: f64| Aneurysm {
        shape: Shape::Fusiform,
        node: 0,
        neck_centre: AXIS * (distance - 6.0),
        neck_normal: AXIS,
        neck_diameter: 3.0,
        dome_node: 0,
        dome_centre: AXIS * distance,
        dome_diameter: 8.0,
        height: 12.0,
        volume: 300.0,
        confidence: None,
        morphology: None,
        is_confirmed: false,
    };
    assert_eq!(find(&VesselWalker::new(&tree), None, &[sac(-9.0), sac(9.0)]), []);
}

#[test]
fn a_flattened_stretch_is_no_stenosis() {
    let flattened = |at: Point| {
        let squeeze = 1.0 - 0.4 * bell(at.z - 30.0, 8.0);
        ((at.x / squeeze).hypot(at.y * squeeze) - 2.5) * squeeze
    };
    assert_eq!(in_volume(&Anatomy::ct([30.0, 30.0, 60.0], 0.4).with(flattened, BLOOD).scan(), MUSCLE), []);
}

#[test]
fn a_dip_or_a_gap_in_contrast_is_no_stenosis() {
    for (diameter, lost) in [(2.2, 0.6), (4.0, 0.7), (2.2, 1.0), (4.0, 1.0)] {
        let (volume, background) = (scan(&tube(60.0, |_| diameter), &steady()), steady().background);
        let dimmed = |at: Point, grey: f32| grey - (grey - background) * (lost * bell(at.dot(AXIS), 4.0)) as f32;
        assert_eq!(in_volume(&changed(&volume, dimmed), background), [], "{diameter} mm, {lost}");
    }
}

#[test]
fn a_supplied_tree_may_have_unknown_radii_and_any_spacing() {
    let diameter = |distance: f64| 4.0 - 2.4 * bell(distance, 5.0);
    let spaced = |step_mm: f64, count: i32| {
        let radius = move |step: i32| if step % 7 == 3 { 0.0 } else { 0.5 * diameter(f64::from(step) * step_mm) };
        chain((-count..=count).map(|step| (AXIS * f64::from(step) * step_mm, radius(step))))
    };
    assert_listed(&in_tree(&spaced(0.0002, 100_000)), 60.0);
    assert_listed(&in_tree(&spaced(2.5, 12)), 60.0);
    for odd in [tube(60.0, |_| 0.0), tube(0.0, diameter), tube(1e12, diameter), chain([(Point::ZERO, 1.0)])] {
        assert!(in_tree(&odd).iter().all(|found| found.diameter_percent.is_finite()));
    }
}
