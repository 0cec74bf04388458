//! The kind, the blood and the candidates of synthetic scans.

use super::*;
use crate::algorithms::trace::fixtures::*;

const ON_ARTERY: [f64; 3] = [0.0, 0.0, 30.0];

fn of(volume: &Volume) -> Segmentation {
    segmented(volume, &SegmentParams::default()).unwrap()
}

fn is_candidate(found: &Segmentation, point: [f64; 3]) -> bool {
    holds(found.lumen.set.mask(), point)
}

fn are_connected(found: &Segmentation, points: [[f64; 3]; 2]) -> bool {
    let (mask, components) = (found.lumen.set.mask(), Components::of(found.lumen.set.mask()));
    assert!(points.iter().all(|&point| holds(mask, point)));
    let [one, other] = points.map(|point| components.component_at(mask.grid().voxel_at(point.into()).unwrap()));
    one == other
}

/// A curved plate like the skull's, 3.5 mm thick. It crosses the x axis at 11.5 mm.
fn plate() -> impl Shape {
    |at: Point| upright(-48.5, 0.0, 60.0)(at).abs() - 1.75
}

fn subtracted() -> Anatomy {
    Anatomy::new([40.0, 30.0, 60.0], 0.5, 0.0).with(upright(0.0, 0.0, 2.5), 2000.0)
}

fn cone_beam() -> Anatomy {
    Anatomy::ct([40.0, 30.0, 60.0], 0.5).with(upright(0.0, 0.0, 2.5), 3000.0).with(plate(), 1000.0)
}

#[test]
fn each_kind_of_scan_is_known_from_its_image() {
    let background_removed = changed(&Anatomy::neck().scan(), |_, value| if value > 150.0 { value } else { 0.0 });
    for (volume, kind) in [
        (Anatomy::neck().scan(), ScanKind::Ct),
        (Anatomy::mra().scan(), ScanKind::Mra),
        (subtracted().scan(), ScanKind::Subtracted),
        (background_removed, ScanKind::Subtracted),
        (cone_beam().scan(), ScanKind::ConeBeam),
    ] {
        let found = of(&volume);
        assert_eq!((found.kind, found.ct.is_some()), (kind, kind == ScanKind::Ct));
        assert!(is_candidate(&found, ON_ARTERY) && !is_candidate(&found, [-8.0, 0.0, 30.0]), "{kind:?}");
    }
}

#[test]
fn a_ct_without_air_is_known_by_its_bone() {
    let anatomy = Anatomy::new([40.0, 30.0, 60.0], 0.5, MUSCLE).with(upright(0.0, 0.0, 2.5), BLOOD);
    assert_eq!(of(&anatomy.with(plate(), BONE).scan()).kind, ScanKind::Ct);
}

#[test]
fn a_mask_is_taken_as_it_is() {
    let volume = Anatomy::neck().with(plate(), BONE).scan();
    let mask = threshold::above(&volume, 200.0);
    let found = segmented(&volume, &SegmentParams { mask: Some(mask.clone()), ..SegmentParams::default() }).unwrap();
    assert_eq!((found.kind, found.thresholds, found.lumen.set.len()), (ScanKind::Mask, None, mask.count()));
}

#[test]
fn the_header_outranks_the_image_and_the_user_outranks_both() {
    use ScanKind::*;
    let volume = Anatomy::neck().scan();
    for (header_kind, kind, expected) in [(Mra, None, Mra), (Mra, Some(Ct), Ct), (Ct, Some(ConeBeam), ConeBeam)] {
        let params = SegmentParams { header_kind: Some(header_kind), kind, ..SegmentParams::default() };
        let found = segmented(&volume, &params).unwrap();
        assert_eq!((found.kind, found.ct.is_some()), (expected, expected == Ct));
    }
}

#[test]
fn a_header_that_says_ct_on_other_units_means_cone_beam() {
    let volume = changed(&cone_beam().scan(), |_, value| 3.0 * value + 5000.0);
    let params = SegmentParams { header_kind: Some(ScanKind::Ct), ..SegmentParams::default() };
    assert_eq!(segmented(&volume, &params).unwrap().kind, ScanKind::ConeBeam);
}

#[test]
fn a_ct_stored_without_its_intercept_gives_the_same_candidates() {
    let volume = Anatomy::neck().with(plate(), BONE).scan();
    let (signed, unsigned) = (of(&volume), of(&changed(&volume, |_, value| value + 1024.0)));
    assert_eq!(unsigned.kind, ScanKind::Ct);
    assert!((unsigned.ct.unwrap().blood - signed.ct.unwrap().blood - 1024.0).abs() < 2.0);
    assert!(unsigned.lumen.set.len().abs_diff(signed.lumen.set.len()) * 100 < signed.lumen.set.len());
}

#[test]
fn a_plate_is_bone_on_cone_beam_ct_and_not_in_a_subtracted_scan() {
    for (kind, is_bone) in [(ScanKind::ConeBeam, true), (ScanKind::Subtracted, false)] {
        let params = SegmentParams { kind: Some(kind), ..SegmentParams::default() };
        let found = segmented(&cone_beam().scan(), &params).unwrap();
        assert_eq!((found.bone_mm3 > 0.0, is_candidate(&found, [11.5, 0.0, 30.0])), (is_bone, !is_bone), "{kind:?}");
    }
}

#[test]
fn blood_is_learnt_from_the_artery_and_not_from_bone_or_veins() {
    for blood in [250.0, 350.0, 600.0] {
        let anatomy = Anatomy::ct([50.0, 36.0, 60.0], 0.6)
            .with(upright(0.0, 0.0, 3.5), blood)
            .with(block([4.5, -12.0, 0.0], [9.0, 14.0, 60.0]), BONE)
            .with(upright(17.0, 0.0, 4.0), 2000.0)
            .with(upright(-14.0, 0.0, 6.0), MUSCLE + 0.55 * (blood - MUSCLE));
        let levels = of(&anatomy.scan()).ct.unwrap();
        assert_eq!(levels.contrast, Contrast::Intravenous);
        assert!((levels.blood - blood).abs() < 20.0 && (levels.tissue - MUSCLE).abs() < 5.0, "{blood}: {levels:?}");
        assert!((levels.noise - 15.0).abs() < 3.0 && (blood + 45.0..BONE).contains(&levels.hyperdense), "{levels:?}");
    }
}

#[test]
fn a_plain_ct_has_no_contrast() {
    let anatomy = Anatomy::ct([40.0, 30.0, 60.0], 0.5).with(plate(), BONE).with(ball([-8.0, 0.0, 30.0], 5.0), 300.0);
    assert_eq!(of(&anatomy.scan()).ct.unwrap().contrast, Contrast::Absent);
}

#[test]
fn bone_and_its_blur_are_no_candidates_and_the_artery_against_it_is() {
    let found = of(&Anatomy::neck().with(block([3.0, -10.0, 15.0], [9.0, 10.0, 45.0]), BONE).scan());
    assert!((0..60).all(|z| is_candidate(&found, [0.0, 0.0, z.into()])));
    assert!((5..22).all(|x| !is_candidate(&found, [0.5 * f64::from(x), 6.0, 30.0])));
}

#[test]
fn a_thin_dim_artery_is_a_candidate_and_an_organ_as_dim_is_not() {
    let anatomy = Anatomy::neck().with(upright(-8.0, 0.0, 0.8), 180.0).with(ball([12.0, 0.0, 30.0], 7.0), 180.0);
    let found = of(&anatomy.scan());
    assert!(are_connected(&found, [[-8.0, 0.0, 3.0], [-8.0, 0.0, 57.0]]));
    assert!(!is_candidate(&found, [12.0, 0.0, 30.0]));
}

#[test]
fn two_vessels_with_a_valley_between_them_come_apart() {
    let found = of(&Anatomy::neck().with(upright(5.6, 0.0, 2.5), BLOOD).scan());
    assert!(!are_connected(&found, [ON_ARTERY, [5.6, 0.0, 30.0]]));
}

#[test]
fn a_seed_makes_a_candidate_of_a_vessel_that_is_denser_than_blood() {
    let (volume, seed) = (Anatomy::neck().with(upright(10.0, 0.0, 2.5), 1500.0).scan(), [10.0, 0.0, 30.0]);
    let params = SegmentParams { seeds: vec![seed.into()], ..SegmentParams::default() };
    assert!(!is_candidate(&of(&volume), seed) && is_candidate(&segmented(&volume, &params).unwrap(), seed));
}

#[test]
fn a_slab_is_smoothed_as_single_voxels_are_and_thick_slices_are_not_mixed() {
    let params = params::CtParams::default();
    for (slice_mm, spike) in [(0.5, 8.0), (3.0, 16.0)] {
        let grid = crate::space::Grid::aligned([5, 5, 7], Point::ZERO, [0.5, 0.5, slice_mm].into()).unwrap();
        let middle = grid.to_patient([2, 2, 3]);
        let volume = Volume::from_fn(grid, |at| if at == middle { 64.0 } else { 0.0 });
        let slab = smoothed::Slab::new(&volume, 2..5, f32::MIN, &params);
        assert_eq!(slab.row(2, 3)[2], spike);
        for [x, y, z] in (0..75).map(|at| [at % 5, at / 5 % 5, 2 + at / 25]) {
            assert_eq!(slab.row(y, z)[x], smoothed::smoothed_at(&volume, [x, y, z], &params));
        }
    }
}
