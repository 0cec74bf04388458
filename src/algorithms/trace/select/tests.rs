//! What stays in the main tree of a synthetic scan, and what does not.

use crate::algorithms::segment::{ScanKind, SegmentParams};
use crate::algorithms::trace::Traced;
use crate::algorithms::trace::fixtures::*;
use crate::space::Point;

/// The artery along the z axis is in the main tree from end to end, with one centreline down its middle.
#[track_caller]
fn assert_whole(traced: &Traced) {
    let lost: Vec<i32> = (3..58).filter(|&z| !traced.reaches([0.0, 0.0, z.into()])).collect();
    assert!(lost.is_empty(), "lost at {lost:?}; {:?}", traced.review);
    assert!(way(&traced.tree, [0.0, 0.0, 3.0], [0.0, 0.0, 57.0]).unwrap() < 57.0);
}

#[track_caller]
fn assert_alone(traced: &Traced) {
    assert_whole(traced);
    assert!(traced.tree.length() < 63.0, "{} mm", traced.tree.length());
}

#[test]
fn a_sac_stays_on_its_artery() {
    for (anatomy, blood) in [(Anatomy::neck(), BLOOD), (Anatomy::mra(), 900.0)] {
        for radius in [3.0, 8.0] {
            let traced = anatomy.clone().with(ball([radius + 1.5, 0.0, 30.0], radius), blood).traced();
            assert!(traced.reaches([0.0, 0.0, 5.0]) && traced.reaches([0.0, 0.0, 55.0]), "{radius} mm, {blood}");
            assert!([1.0, 1.7].iter().all(|out| holds(&traced.mask, [out * radius + 1.5, 0.0, 30.0])), "{radius} mm");
        }
    }
}

#[test]
fn a_flattened_stretch_keeps_one_centreline() {
    let flattened = |at: Point| {
        let squeeze = 1.0 + 0.7 * (2.0 - (at.z - 30.0).abs() / 8.0).clamp(0.0, 1.0);
        ((at.x / squeeze).hypot(at.y * squeeze) - 2.5) / squeeze
    };
    assert_alone(&Anatomy::ct([40.0, 30.0, 60.0], 0.5).with(flattened, BLOOD).traced());
}

#[test]
fn a_lumen_inside_a_stent_stays_and_the_struts_do_not() {
    let struts = |at: Point| (at.x.hypot(at.y) - 2.9).hypot(at.z.rem_euclid(2.5) - 1.25) - 0.3;
    let traced = Anatomy::neck().with(between(20.0, 40.0, struts), METAL).traced();
    assert_alone(&traced);
    assert!(!holds(&traced.mask, [3.0, 0.0, 31.25]));
}

#[test]
fn a_lumen_beside_calcium_stays_and_the_calcium_does_not() {
    let traced = Anatomy::neck().with(ellipsoid([2.6, 0.0, 30.0], [1.4, 2.2, 5.0]), 1100.0).traced();
    assert!(traced.reaches([0.0, 0.0, 5.0]) && traced.reaches([0.0, 0.0, 55.0]) && traced.tree.length() < 63.0);
    assert!(holds(&traced.mask, [-1.0, 0.0, 30.0]) && !holds(&traced.mask, [2.6, 0.0, 30.0]));
}

#[test]
fn an_artery_runs_on_through_a_bony_canal() {
    for wall_mm in [0.0, 0.7] {
        let anatomy = Anatomy::neck()
            .with(block([-12.0, -10.0, 20.0], [12.0, 10.0, 40.0]), BONE)
            .with(upright(0.0, 0.0, 2.5 + wall_mm), MUSCLE)
            .with(upright(0.0, 0.0, 2.5), BLOOD);
        assert_alone(&anatomy.traced());
    }
}

#[test]
fn marrow_as_bright_as_blood_stays_out() {
    let trabeculae = |at: Point| 330.0 + 110.0 * (1.9 * at).map(f64::sin).element_sum() as f32;
    let anatomy = Anatomy::neck()
        .with(block([3.0, -10.0, 12.0], [19.0, 10.0, 48.0]), BONE)
        .shaded(block([4.5, -8.5, 13.5], [17.5, 8.5, 46.5]), trabeculae);
    assert_alone(&anatomy.traced());
}

fn with_vein() -> Anatomy {
    Anatomy::neck().with(tube([5.0, -9.0, 8.0], [5.0, 11.0, 52.0], 3.0), 215.0).with(upright(0.0, 0.0, 2.5), BLOOD)
}

const IN_VEIN: [f64; 3] = [5.0, 8.5, 46.5];

#[test]
fn a_dimmer_vein_that_touches_the_artery_stays_out_of_its_tree() {
    let traced = with_vein().traced();
    assert!(traced.reaches([0.0, 0.0, 5.0]) && traced.reaches([0.0, 0.0, 55.0]));
    assert!(way(&traced.tree, [0.0, 0.0, 5.0], IN_VEIN).is_none() || gap(&traced.tree, IN_VEIN) > 5.0);
}

#[test]
fn a_seed_in_a_vein_wins() {
    let params = SegmentParams { seeds: vec![IN_VEIN.into()], ..SegmentParams::default() };
    let traced = traced_with(&with_vein().scan(), &params);
    assert!(traced.reaches(IN_VEIN) && traced.reaches([5.0, -6.5, 13.5]));
}

#[test]
fn a_given_root_wins_over_a_wider_artery() {
    let (volume, params) = (Anatomy::neck().with(upright(10.0, 0.0, 1.0), BLOOD).scan(), SegmentParams::default());
    let root = Point::new(10.0, 0.0, 58.0);
    let traced = traced_from(&volume, &segmented(&volume, &params).unwrap(), &params, Some(root)).unwrap();
    assert!(traced.tree.nodes()[0].position.distance(root) < 3.0 && gap(&traced.tree, [0.0, 0.0, 30.0]) < 1.0);
}

#[test]
fn a_seed_or_a_root_in_a_thin_branch_keeps_the_aorta() {
    let anatomy = Anatomy::ct([60.0, 30.0, 80.0], 0.7)
        .with(upright(-15.0, 0.0, 7.0), BLOOD)
        .with(tube([-15.0, 0.0, 30.0], [25.0, 0.0, 45.0], 1.5), BLOOD);
    let (volume, in_branch) = (anatomy.scan(), Point::new(17.0, 0.0, 42.0));
    for (seeds, root) in [(vec![in_branch], None), (vec![], Some(in_branch))] {
        let params = SegmentParams { seeds, ..SegmentParams::default() };
        let traced = traced_from(&volume, &segmented(&volume, &params).unwrap(), &params, root).unwrap();
        let wanted = [in_branch.into(), [-15.0, 0.0, 15.0], [-15.0, 0.0, 65.0]];
        assert!(wanted.iter().all(|&point| traced.reaches(point)), "{root:?}: {:?}", traced.review);
    }
}

#[test]
fn a_tight_stenosis_keeps_what_lies_beyond_it() {
    for (radius, length) in [(2.5, 4.0), (2.5, 15.0), (5.0, 4.0)] {
        let narrowed = move |at: Point| {
            at.x.hypot(at.y) - (0.6 + (at.z - 70.0).abs().max(0.5 * length) - 0.5 * length).min(radius)
        };
        let traced = Anatomy::ct([24.0, 24.0, 140.0], 0.6).with(narrowed, BLOOD).traced();
        let is_whole = [10.0, 70.0, 130.0].iter().all(|&z| traced.reaches([0.0, 0.0, z]));
        assert!(is_whole, "{length} mm long in a radius of {radius}: {:?}", traced.review);
    }
}

#[test]
fn an_artery_is_followed_as_its_contrast_fades() {
    let fading = |at: Point| 350.0 - 1.25 * at.z as f32;
    let traced = Anatomy::ct([24.0, 24.0, 120.0], 0.6).shaded(upright(0.0, 0.0, 2.5), fading).traced();
    assert!(traced.reaches([0.0, 0.0, 4.0]) && traced.reaches([0.0, 0.0, 116.0]));
}

#[test]
fn a_dimmer_carotid_on_the_other_side_is_drawn_or_listed() {
    for blood in [300.0, 260.0, 220.0, 180.0] {
        let (traced, at) = (Anatomy::neck().with(upright(12.0, 0.0, 2.5), blood).traced(), [12.0, 0.0, 30.0]);
        let is_listed = traced.listed(crate::algorithms::trace::review::PlaceKind::LeftOut, at).is_some();
        assert!(gap(&traced.tree, at) < 1.0 || is_listed, "{blood} HU: {:?}", traced.review);
    }
}

#[test]
fn a_long_fusiform_aneurysm_stays_with_the_artery_beyond_it() {
    let anatomy = Anatomy::ct([50.0, 50.0, 200.0], 1.0)
        .with(upright(0.0, 0.0, 6.0), BLOOD)
        .with(tube([0.0, 0.0, 95.0], [0.0, 0.0, 145.0], 18.0), BLOOD);
    let traced = anatomy.traced();
    assert!([10.0, 120.0, 190.0].iter().all(|&z| traced.reaches([0.0, 0.0, z])), "{:?}", traced.review);
}

#[test]
fn the_aorta_is_parted_from_the_heart_and_the_lung_and_is_rooted_at_its_valve() {
    let anatomy = Anatomy::ct([130.0, 70.0, 170.0], 1.3)
        .with(block([22.0, -30.0, 0.0], [70.0, 40.0, 170.0]), LUNG)
        .with(ellipsoid([-15.0, 0.0, 35.0], [44.0, 21.0, 30.0]), MUSCLE)
        .with(ellipsoid([-15.0, 0.0, 35.0], [38.0, 14.0, 26.0]), BLOOD)
        .with(|at: Point| tube([-30.0, 0.0, 50.0], [-30.0, 0.0, 180.0], 14.0 - 0.03 * at.z)(at), BLOOD)
        .with(tube([-30.0, 0.0, 120.0], [5.0, 0.0, 155.0], 3.0), BLOOD)
        .with(tube([10.0, 0.0, 40.0], [50.0, 0.0, 110.0], 3.0), BLOOD);
    let traced = anatomy.traced();
    assert!(traced.reaches([-30.0, 0.0, 90.0]) && traced.reaches([-5.0, 0.0, 145.0]));
    assert!(gap(&traced.tree, [42.0, 0.0, 96.0]) > 10.0, "the pulmonary vein is drawn");
    assert!(!holds(&traced.mask, [0.0, 0.0, 30.0]), "the chamber is in the mask");
    let root = traced.tree.nodes()[0].position;
    assert!(root.distance([-30.0, 0.0, 58.0].into()) < 20.0, "{root}");
}

#[test]
fn an_artery_with_lung_on_one_side_stays() {
    assert_alone(&Anatomy::neck().with(block([3.5, -20.0, -9.0], [30.0, 20.0, 70.0]), LUNG).traced());
}

#[test]
fn scalp_fat_stays_out_of_an_mra() {
    let fat = |at: Point| 520.0 + 60.0 * ((0.9 * at.y).sin() * (0.7 * at.z).sin()) as f32;
    let volume = Anatomy::mra().shaded(|at: Point| (upright(-25.0, 0.0, 40.0)(at)).abs() - 1.5, fat).scan();
    for header_kind in [None, Some(ScanKind::Mra)] {
        assert_alone(&traced_with(&volume, &SegmentParams { header_kind, ..SegmentParams::default() }));
    }
}

#[test]
fn a_separate_artery_is_drawn_and_a_crumb_is_not() {
    let anatomy = Anatomy::neck()
        .with(tube([10.0, 0.0, 10.0], [12.0, 0.0, 50.0], 1.2), BLOOD)
        .with(tube([-10.0, 0.0, 29.0], [-10.0, 0.0, 32.0], 1.2), BLOOD);
    let tree = anatomy.traced().tree;
    assert!(tree.roots().count() == 2 && gap(&tree, [11.0, 0.0, 30.0]) < 1.0 && gap(&tree, [-10.0, 0.0, 30.0]) > 5.0);
}

fn long_stenosis() -> Anatomy {
    let narrowed = |at: Point| at.x.hypot(at.y) - (0.6 + (at.z - 70.0).abs().max(7.5) - 7.5).min(5.0);
    Anatomy::ct([24.0, 24.0, 140.0], 0.6).with(narrowed, BLOOD)
}

#[test]
fn a_long_stenosis_keeps_the_wide_artery_beyond_it() {
    let traced = long_stenosis().traced();
    assert!(traced.reaches([0.0, 0.0, 10.0]) && traced.reaches([0.0, 0.0, 130.0]));
}

#[test]
fn a_branch_that_is_brighter_than_the_aorta_is_drawn() {
    let anatomy = Anatomy::ct([70.0, 40.0, 90.0], 0.8)
        .shaded(tube([-15.0, 0.0, 30.0], [28.0, 0.0, 80.0], 2.5), |at| {
            (280.0 + 8.0 * (at.x as f32 + 5.0)).clamp(280.0, 430.0)
        })
        .with(upright(-15.0, 0.0, 11.0), 280.0);
    assert!(anatomy.traced().reaches([23.7, 0.0, 75.0]));
}

#[test]
fn an_aorta_of_even_width_is_rooted_at_the_heart() {
    let anatomy = Anatomy::ct([130.0, 70.0, 170.0], 1.3)
        .with(block([22.0, -30.0, 0.0], [70.0, 40.0, 170.0]), LUNG)
        .with(ellipsoid([-15.0, 0.0, 35.0], [44.0, 21.0, 30.0]), MUSCLE)
        .with(ellipsoid([-15.0, 0.0, 35.0], [38.0, 14.0, 26.0]), BLOOD)
        .with(tube([-30.0, 0.0, 50.0], [-30.0, 0.0, 180.0], 10.0), BLOOD)
        .with(tube([-30.0, 0.0, 120.0], [5.0, 0.0, 155.0], 3.0), BLOOD)
        .with(tube([10.0, 0.0, 40.0], [50.0, 0.0, 110.0], 3.0), BLOOD);
    assert!(anatomy.traced().tree.nodes()[0].position.z < 80.0);
}

#[test]
fn a_vein_that_is_nearly_as_bright_is_parted_from_the_artery_that_it_touches() {
    let artery = |at: Point| (at.x + 0.02 * (at.z - 45.0).powi(2).min(100.0) + 3.2).hypot(at.y) - 3.5;
    let anatomy = Anatomy::ct([44.0, 26.0, 90.0], 0.6).with(upright(5.0, 0.0, 5.0), 0.82 * BLOOD).with(artery, BLOOD);
    let traced = anatomy.traced();
    assert!(traced.reaches([-5.2, 0.0, 10.0]) && traced.reaches([-5.2, 0.0, 80.0]));
    assert!(!traced.reaches([5.0, 0.0, 10.0]) && !traced.reaches([5.0, 0.0, 80.0]));
}

#[test]
fn the_branches_of_an_aorta_are_found_after_its_blood_has_faded_by_half() {
    let blood = |at: Point| 200.0 + 1.1 * at.z as f32;
    let anatomy = Anatomy::ct([70.0, 36.0, 200.0], 1.0)
        .shaded(upright(-15.0, 0.0, 9.0), blood)
        .shaded(tube([-15.0, 0.0, 35.0], [30.0, 0.0, 15.0], 2.0), blood);
    let traced = anatomy.traced();
    assert!(traced.reaches([-15.0, 0.0, 5.0]) && traced.reaches([21.0, 0.0, 19.0]));
}

#[test]
fn streaks_inside_a_stent_do_not_narrow_its_lumen() {
    let streaks = |at: Point| {
        let depth = if (20.0..50.0).contains(&at.z) { 75.0 } else { 0.0 };
        BLOOD + depth * ((2.3 * at.x + 0.9 * at.z).sin() * (1.9 * at.y).cos()) as f32
    };
    let anatomy = Anatomy::ct([40.0, 40.0, 120.0], 0.8)
        .with(between(20.0, 50.0, upright(0.0, 0.0, 9.5)), 1500.0)
        .shaded(upright(0.0, 0.0, 8.0), streaks);
    let tree = anatomy.traced().tree;
    let stented: Vec<_> = tree.nodes().iter().filter(|node| (25.0..45.0).contains(&node.position.z)).collect();
    let narrowest = stented.iter().map(|node| node.min_diameter()).fold(f64::MAX, f64::min);
    assert!(stented.len() > 15 && narrowest > 15.0, "{} nodes, {narrowest} mm", stented.len());
}
