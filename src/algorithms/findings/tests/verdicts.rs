//! Confirming and dismissing, on sacs of known size that the search of all vessels misses.

use std::f64::consts::PI;

use glam::DVec3;

use crate::algorithms::findings::aneurysms::tests::{
    ACROSS, ALONG, Model, PARENT_MM, assert_has_centreline, assert_within_a_tenth, bifurcation, only, side_wall_sac,
    volume_outside_artery,
};
use crate::algorithms::findings::tests::{Traced, traced};
use crate::algorithms::findings::{Aneurysm, Detected, Findings, Shape, Verdict, VerdictError, detect, detect_with};
use crate::algorithms::phantom::{ScanParams, scan, scan_on};
use crate::space::{Grid, Point};

fn scanned(model: &Model) -> Traced {
    traced(scan(&model.tree(), &ScanParams { spacing: DVec3::splat(0.3), fade: 0.0, ..ScanParams::default() }))
}

#[track_caller]
fn accepted((found, outcomes): (Detected, Vec<Result<(), VerdictError>>)) -> Detected {
    assert!(outcomes.iter().all(Result::is_ok), "{outcomes:?}");
    found
}

/// The findings after a click on a sac that is not listed without it.
#[track_caller]
fn clicked(scan: &Traced, point: Point) -> Detected {
    assert_eq!(scan.judged(&[]).0.likely.aneurysms, []);
    let found = accepted(scan.judged(&[Verdict::Aneurysm(point)]));
    assert!(only(&found).is_confirmed && only(&found).confidence == Some(1.0));
    assert_eq!(found.unlikely.aneurysms, []);
    found
}

#[track_caller]
fn assert_within_a_fifth(measured: f64, truth: f64) {
    assert!((measured / truth - 1.0).abs() < 0.2, "{measured} is not {truth}");
}

/// An artery whose radius changes by `gain` over `length` around each place along it.
fn artery_with(changes: &[(f64, f64)], length: f64) -> Model {
    let change =
        |at: f64, &(place, gain): &(f64, f64)| gain * (PI * ((at - place) / length).clamp(-0.5, 0.5)).cos().powi(2);
    let radius = |at: f64| PARENT_MM + changes.iter().map(|each| change(at, each)).sum::<f64>();
    Model::default().curve((-300..=300).map(|step| f64::from(step) / 10.0).map(|at| (ALONG * at, radius(at))))
}

#[test]
fn small_and_flat_sacs_are_measured_from_their_middle_or_their_wall() {
    for (offset, radius) in [(2.7, 1.1), (1.9, 1.8)] {
        let model = Model::artery().ball(Point::X * offset, radius);
        let (scan, top) = (scanned(&model), Point::X * (offset + radius));
        for point in [Point::X * 2.8, top + Point::X * 0.3] {
            let found = clicked(&scan, point);
            assert_within_a_fifth(only(&found).volume, volume_outside_artery(&model));
            assert_within_a_fifth(only(&found).dome_diameter, 2.0 * radius);
            assert_has_centreline(&found);
            assert_eq!([top, Point::X * -PARENT_MM].map(|point| found.aneurysm_at(point)), [Some(0), None]);
        }
    }
}

#[test]
fn a_sac_is_measured_without_a_scan() {
    let tree = Model::artery().ball(Point::X * 2.7, 1.1).tree();
    assert_eq!(detect(tree.clone(), None).likely.aneurysms, []);
    let found = accepted(detect_with(tree.clone(), None, &[Verdict::Aneurysm(Point::X * 2.8)]));
    assert_within_a_fifth(only(&found).dome_diameter, 2.2);
    assert!(found.tree == tree);
}

#[test]
fn a_sac_that_the_border_cuts_is_measured_as_far_as_it_shows() {
    let grid = Grid::aligned([33, 70, 180], Point::new(-6.0, -14.0, -36.0), DVec3::splat(0.4)).unwrap();
    let scan = traced(scan_on(grid, &Model::artery().ball(Point::X * 4.8, 3.5).tree(), &ScanParams::default()));
    assert_within_a_tenth(only(&clicked(&scan, Point::X * 4.8)).dome_diameter, 7.0);
}

#[test]
fn a_sac_between_two_arteries_is_no_way_from_one_to_the_other() {
    let (model, centre) = side_wall_sac(2.5, 3.6);
    let beyond = centre + Point::X * 3.4;
    let scan = scanned(&model.clone().tube(beyond - ACROSS * 25.0, beyond + ACROSS * 25.0, 1.6));
    let found = accepted(scan.judged(&[Verdict::Aneurysm(centre)]));
    assert_within_a_fifth(only(&found).volume, volume_outside_artery(&model));
    assert!(only(&found).neck_normal.x > 0.9, "{:?}", only(&found));
}

#[test]
fn a_sac_near_the_end_of_its_parent_is_cut_off_at_its_waist() {
    let parent = Model::default().tube(ALONG * -30.0, ALONG * 7.0, 2.4);
    let found = accepted(scanned(&parent.ball(Point::X * 4.2, 2.4)).judged(&[Verdict::Aneurysm(Point::X * 4.2)]));
    assert_within_a_tenth(only(&found).dome_diameter, 4.8);
    assert_within_a_fifth(only(&found).volume, 55.0);
}

#[test]
fn a_slight_swelling_is_fusiform() {
    let found = clicked(&scanned(&artery_with(&[(0.0, 0.85)], 14.0)), Point::X);
    assert_eq!(only(&found).shape, Shape::Fusiform);
    assert_within_a_tenth(only(&found).dome_diameter, 5.7);
}

#[test]
fn a_healthy_vessel_and_empty_space_are_refused() {
    let scan = scanned(&bifurcation());
    let in_vessels =
        [ALONG * -15.0, ALONG * -15.0 + Point::X * 1.6, ALONG * -29.0, Point::ZERO, ACROSS * 12.5 + ALONG * 2.0];
    let verdicts: Vec<Verdict> =
        in_vessels.into_iter().chain([Point::X * 8.0, Point::X * 1e300, Point::NAN]).map(Verdict::Aneurysm).collect();
    for (found, outcomes) in [scan.judged(&verdicts), detect_with(scan.tree.clone(), None, &verdicts)] {
        assert_eq!(outcomes, [vec![Err(VerdictError::NoSac); 5], vec![Err(VerdictError::OutsideLumen); 3]].concat());
        assert!(found.likely == Findings::default() && found.tree == scan.tree);
    }
}

#[test]
fn verdicts_on_a_listed_sac_apply_in_order() {
    let (model, centre) = side_wall_sac(3.0, 3.8);
    let scan = scanned(&model);
    let before = scan.judged(&[]).0;
    let confirmed = Aneurysm { confidence: Some(1.0), is_confirmed: true, ..only(&before).clone() };
    let (confirm, again, dismiss) =
        (Verdict::Aneurysm(centre), Verdict::Aneurysm(centre + ALONG * 3.5), Verdict::Dismiss(centre + Point::X * 4.0));
    for verdicts in [[confirm, again], [dismiss, confirm]] {
        let found = accepted(scan.judged(&verdicts));
        assert!(only(&found) == &confirmed && found.tree == before.tree);
    }
    for verdicts in [&[dismiss][..], &[confirm, dismiss]] {
        let found = accepted(scan.judged(verdicts));
        assert!(
            found.likely == Findings::default()
                && found.unlikely == before.unlikely
                && found.occlusions == before.occlusions
        );
        assert!(found.tree == scan.tree && found.aneurysm_at(centre).is_none());
    }
    assert_eq!(scan.judged(&[dismiss, dismiss]).1, [Ok(()), Err(VerdictError::NoFinding)]);
}

#[test]
fn only_the_nearest_stenosis_is_dismissed_and_it_stays_so() {
    let tree = artery_with(&[(-15.0, -1.2), (15.0, -1.0)], 8.0).ball(Point::X * 2.7, 1.1).tree();
    let stenoses = detect(tree.clone(), None).likely.stenoses;
    assert_eq!(stenoses.len(), 2);
    let verdicts = [Verdict::Dismiss(stenoses[0].position + Point::X * 3.0), Verdict::Aneurysm(Point::X * 2.8)];
    let found = accepted(detect_with(tree.clone(), None, &verdicts));
    assert!(found.likely.stenoses == stenoses[1..] && found.unlikely.stenoses.is_empty());
    let far = [ALONG * 28.0, Point::NAN].map(Verdict::Dismiss);
    assert_eq!(detect_with(tree, None, &far).1, vec![Err(VerdictError::NoFinding); 2]);
}

#[test]
fn an_occlusion_is_dismissed() {
    let grid = Grid::aligned([60, 90, 150], Point::new(-12.0, -18.0, -28.0), DVec3::splat(0.4)).unwrap();
    let model = Model::default().tube(ALONG * -30.0, ALONG * 10.0, PARENT_MM);
    let scan = traced(scan_on(grid, &model.tree(), &ScanParams { fade: 0.0, ..ScanParams::default() }));
    let end = scan.judged(&[]).0.occlusions[0].position;
    assert_eq!(accepted(scan.judged(&[Verdict::Dismiss(end)])).occlusions, []);
}
