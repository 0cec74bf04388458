//! Vessels that end in synthetic scans.

use super::*;
use crate::algorithms::segment::SegmentParams;
use crate::algorithms::trace::fixtures::*;

fn occlusions(anatomy: Anatomy) -> Vec<Occlusion> {
    let volume = anatomy.scan();
    let traced = traced_with(&volume, &SegmentParams::default());
    find(&VesselWalker::new(&traced.tree), Source { volume: &volume, mask: &traced.mask, background: MUSCLE }, &[])
}

/// An artery of 5 mm that runs through the scan.
fn trunk() -> Anatomy {
    Anatomy::ct([70.0, 30.0, 60.0], 0.5).with(upright(-20.0, 0.0, 2.5), BLOOD)
}

/// A branch of it along x.
fn branch(end: f64, radius: f64) -> impl Shape {
    tube([-20.0, 0.0, 30.0], [end, 0.0, 30.0], radius)
}

#[test]
fn an_abrupt_end_has_its_place_and_diameter_even_if_a_twig_leads_on() {
    let stump = trunk().with(branch(0.0, 1.6), BLOOD);
    for anatomy in [stump.clone(), stump.with(tube([-1.0, 0.0, 30.0], [-1.0, 0.0, 55.0], 0.5), BLOOD)] {
        let found = occlusions(anatomy);
        let [occlusion] = &found[..] else { panic!("{found:?}") };
        assert!(occlusion.position.distance(Point::new(0.0, 0.0, 30.0)) < 2.5, "{occlusion:?}");
        assert!((occlusion.diameter - 3.2).abs() < 0.3, "{occlusion:?}");
    }
}

#[test]
fn the_only_vessel_may_be_occluded_but_not_at_its_root() {
    let found =
        occlusions(Anatomy::ct([40.0, 40.0, 110.0], 0.8).with(tube([0.0, 0.0, -9.0], [0.0, 0.0, 70.0], 7.0), BLOOD));
    assert!(matches!(&found[..], [occlusion] if occlusion.position.z > 60.0), "{found:?}");
}

#[test]
fn an_end_at_the_border_or_at_bone_is_no_occlusion() {
    assert_eq!(occlusions(trunk().with(branch(30.0, 1.6), BLOOD)), []);
    assert_eq!(
        occlusions(trunk().with(branch(0.0, 1.6), BLOOD).with(block([0.0, -8.0, 20.0], [15.0, 8.0, 40.0]), BONE)),
        []
    );
}

#[test]
fn a_vessel_that_is_thin_or_tapers_or_fades_is_not_occluded() {
    let cone = |at: Point| branch(15.0, 1.6 * ((15.0 - at.x) / 20.0).min(1.0))(at);
    let fading = |at: Point| MUSCLE + (BLOOD - MUSCLE) * ((15.0 - at.x) / 20.0).clamp(0.0, 1.0) as f32;
    assert_eq!(occlusions(trunk().with(branch(0.0, 0.8), BLOOD)), []);
    assert_eq!(occlusions(trunk().with(cone, BLOOD)), []);
    assert_eq!(occlusions(trunk().shaded(branch(15.0, 1.6), fading)), []);
}

#[test]
fn a_sac_is_no_occlusion() {
    assert_eq!(occlusions(trunk().with(ball([-15.0, 0.0, 30.0], 3.5), BLOOD)), []);
    assert_eq!(occlusions(trunk().with(branch(0.0, 1.4), BLOOD).with(ball([0.0, 0.0, 30.0], 4.0), BLOOD)), []);
}

#[test]
fn a_second_inflow_is_no_occlusion() {
    let other = tube([0.0, 0.0, 18.0], [0.0, 0.0, 70.0], 2.0);
    assert_eq!(occlusions(trunk().with(tube([-20.0, 0.0, 45.0], [0.0, 0.0, 45.0], 0.9), BLOOD).with(other, BLOOD)), []);
}
