//! What a reader is told about synthetic scans.

use super::*;
use crate::algorithms::segment::SegmentParams;
use crate::algorithms::trace::Traced;
use crate::algorithms::trace::fixtures::*;

fn alerts(traced: &Traced, words: &str) -> bool {
    traced.review.alerts.iter().any(|alert| alert.contains(words))
}

#[test]
fn a_clear_angiogram_leaves_nothing_to_check() {
    for (anatomy, blood) in [(Anatomy::neck(), BLOOD), (Anatomy::mra(), 900.0)] {
        let traced = anatomy.with(tube([0.0, 0.0, 20.0], [14.0, 0.0, 45.0], 1.2), blood).traced();
        assert_eq!((traced.tree.branches().len(), traced.review), (3, Review::default()));
    }
}

#[test]
fn a_component_that_touches_the_tree_and_is_left_out_has_its_points_and_a_warning() {
    let anatomy =
        Anatomy::neck().with(tube([0.0, 0.0, 20.0], [15.0, 0.0, 45.0], 1.8), 200.0).with(upright(0.0, 0.0, 2.5), BLOOD);
    let traced = anatomy.traced();
    assert!(gap(&traced.tree, [12.0, 0.0, 40.0]) > 5.0);
    let place = traced.listed(PlaceKind::LeftOut, [12.0, 0.0, 40.0]).unwrap();
    assert!(place.reason.contains("touches the tree and is dimmer"), "{place:?}");
    assert!(place.position.x < 6.0 && place.points.len() > 20, "{place:?}");
    let Some(warning) = traced.review.warning(&Default::default()) else { panic!("{:?}", traced.review) };
    let Point { x, y, z } = place.position;
    assert!(warning.contains(&format!("{x:.1},{y:.1},{z:.1}")), "{warning}");
}

#[test]
fn a_component_that_lies_apart_is_listed_without_a_warning() {
    let traced = Anatomy::neck().with(tube([12.0, 0.0, 10.0], [12.0, 0.0, 50.0], 1.8), 200.0).traced();
    assert!(traced.listed(PlaceKind::LeftOut, [12.0, 0.0, 30.0]).unwrap().reason.contains("lies apart"));
    assert!(traced.review.warning(&Default::default()).is_none());
}

#[test]
fn a_branch_whose_origin_is_occluded_is_listed_where_it_comes_nearest() {
    let traced = Anatomy::neck().with(tube([7.0, 0.0, 20.0], [16.0, 0.0, 50.0], 1.3), BLOOD).traced();
    assert!(traced.listed(PlaceKind::Gap, [7.0, 0.0, 20.0]).unwrap().reason.contains("separate tree"));
}

#[test]
fn a_wide_end_is_listed_only_if_the_scan_is_bright_ahead() {
    let stump = Anatomy::ct([40.0, 30.0, 70.0], 0.6).with(tube([0.0, 0.0, -9.0], [0.0, 0.0, 40.0], 4.0), BLOOD);
    assert_eq!(stump.traced().review.places, []);
    let traced = stump.with(block([-15.0, -10.0, 40.0], [15.0, 10.0, 60.0]), BONE).traced();
    assert!(traced.review.places.iter().any(|place| place.reason.contains("bright ahead")), "{:?}", traced.review);
}

#[test]
fn a_long_list_keeps_its_most_important_places_in_order() {
    // Thirty separate vessels round a wide one, of which the last is the widest.
    let centre = |at: u32| glam::DVec2::from_angle(f64::from(at) * std::f64::consts::TAU / 30.0) * 24.0;
    let mut anatomy = Anatomy::new([56.0, 56.0, 30.0], 0.7, 0.0).with(upright(0.0, 0.0, 4.0), 2000.0);
    for at in 0..30 {
        anatomy = anatomy.with(upright(centre(at).x, centre(at).y, if at == 29 { 1.6 } else { 0.9 }), 2000.0);
    }
    let Traced { tree, review: Review { places, .. }, .. } = anatomy.traced();
    assert_eq!((tree.roots().count(), places.len()), (31, ReviewParams::default().max_places));
    assert!(places.is_sorted_by(|a, b| a.importance >= b.importance));
    assert!(places[0].position.truncate().distance(centre(29)) < 1.0, "{:?}", places[0]);
}

#[test]
fn a_plain_ct_is_doubted() {
    let calcified_artery = tube([0.0, 0.0, 10.0], [3.0, 0.0, 50.0], 0.6);
    let traced = Anatomy::ct([40.0, 30.0, 60.0], 0.5).with(calcified_artery, 300.0).traced();
    assert!(alerts(&traced, "no artery with contrast"), "{:?}", traced.review);
}

#[test]
fn solid_tissue_is_refused_or_doubted() {
    // The fluid of a T2: a flat ventricle, and the aqueduct that leaves it.
    let volume = Anatomy::new([40.0, 30.0, 80.0], 0.6, 200.0)
        .with(ellipsoid([0.0, 0.0, 50.0], [15.0, 3.0, 27.0]), 900.0)
        .with(tube([0.0, 0.0, 5.0], [0.0, 0.0, 30.0], 1.0), 900.0)
        .scan();
    let params = SegmentParams::default();
    let unaided = traced_from(&volume, &segmented(&volume, &params).unwrap(), &params, None);
    assert!(unaided.ok().is_none_or(|traced| alerts(&traced, "may be no angiogram")));
    let traced = traced_with(&volume, &SegmentParams { seeds: vec![Point::new(0.0, 0.0, 50.0)], ..params });
    assert!(alerts(&traced, "may be no angiogram"), "{:?}", traced.review);
}

#[test]
fn a_tangle_is_doubted() {
    let lattice = |at: Point| {
        let Point { x, y, z } = at.map(|along| along.rem_euclid(6.0) - 3.0);
        x.hypot(y).min(y.hypot(z)).min(z.hypot(x)) - 0.7
    };
    let traced = Anatomy::new([24.0; 3], 0.5, 0.0).with(lattice, 2000.0).traced();
    assert!(alerts(&traced, "tangle"), "{:?}", traced.review.alerts);
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let anatomy = Anatomy::neck()
        .with(between(28.0, 32.0, upright(0.0, 0.0, 3.0)), 900.0)
        .with(tube([3.0, 0.0, 10.0], [15.0, 0.0, 45.0], 1.8), 200.0);
    let on =
        |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| anatomy.traced());
    let (one, three) = (on(1), on(3));
    assert!(!one.review.places.is_empty() && one.review == three.review && one.tree.nodes() == three.tree.nodes());
}
