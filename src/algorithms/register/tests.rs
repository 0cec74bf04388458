//! Two kinds of scan of one synthetic head. They are small, so the bounds are a fraction of their large voxels.

use glam::{DQuat, DVec3};

use super::*;
use crate::space::{GridPoint, Point, fibonacci_directions};

/// From -1 to 1, with no symmetry and no repeat within a head. Each seed is another anatomy.
fn anatomy(seed: u64) -> impl Fn(Point) -> f32 {
    let mut random = fastrand::Rng::with_seed(seed);
    let waves: Vec<_> = fibonacci_directions(14)
        .map(|direction| (direction * (0.06 + 0.25 * random.f64()), 6.3 * random.f64()))
        .collect();
    move |point| (waves.iter().map(|(wave, phase)| (wave.dot(point) + phase).sin()).sum::<f64>() / 3.0).tanh() as f32
}

fn grid(size: [usize; 3], centre: Point, spacing: DVec3) -> Grid {
    let half = (GridPoint::from(size).0 - 1.0) / 2.0 * spacing;
    Grid::aligned(size, centre - half, spacing).unwrap()
}

/// A head of 100 mm in thick slices, whose intensities are no linear function of the other scan's, under a header that
/// `truth` corrects.
fn whole_head(seed: u64, truth: DAffine3) -> Volume {
    let (tissue, grid) = (anatomy(seed), grid([36, 36, 24], truth.inverse().translation, DVec3::new(3.0, 3.0, 4.5)));
    Volume::from_fn(grid, |point| {
        let point = truth.transform_point3(point);
        if point.length() < 52.0 { 300.0 + 200.0 * (tissue(point) - 0.5).powi(2) } else { 0.0 }
    })
}

/// A cylinder of 66 mm, off the head's centre, with padding in the corners.
fn cone_beam(seed: u64) -> Volume {
    let (tissue, centre) = (anatomy(seed), Point::new(9.0, -7.0, 5.0));
    Volume::from_fn(grid([33; 3], centre, DVec3::splat(2.0)), |point| match point {
        _ if (point - centre).truncate().length() > 32.0 => -3000.0,
        _ if point.length() < 52.0 => 400.0 * tissue(point),
        _ => -1000.0,
    })
}

fn motion(turn: DVec3) -> DAffine3 {
    DAffine3::from_rotation_translation(DQuat::from_scaled_axis(turn), DVec3::new(300.0, -350.0, 200.0))
}

/// The largest error 30 mm from the head's centre.
fn error(found: DAffine3, truth: DAffine3) -> f64 {
    let points = fibonacci_directions(20).map(|direction| 30.0 * direction);
    points.map(|point| (found * truth.inverse()).transform_point3(point).distance(point)).fold(0.0, f64::max)
}

#[test]
fn a_small_round_field_is_found_in_a_head_whose_header_lies_500_mm_away() {
    let truth = motion(DVec3::new(0.2, -0.15, 0.25));
    let found = register(&cone_beam(1), &whole_head(1, truth), None, &Progress::default()).unwrap();
    assert!(error(found.moving_to_fixed, truth) < 0.5 && found.fit.is_good(), "{found:?}");
}

#[test]
fn a_start_reaches_a_turn_beyond_the_search_with_the_small_field_moving() {
    let truth = motion(DVec3::new(0.0, 0.0, 3.0));
    let start = (DAffine3::from_translation(DVec3::new(3.0, -2.0, 2.0)) * truth).inverse();
    let found = register(&whole_head(1, truth), &cone_beam(1), Some(start), &Progress::default()).unwrap();
    assert!(error(found.moving_to_fixed.inverse(), truth) < 0.5 && found.fit.is_good(), "{found:?}");
}

#[test]
fn another_head_or_no_overlap_is_a_poor_fit() {
    let (fixed, moving) = (cone_beam(1), whole_head(2, DAffine3::IDENTITY));
    let fit = |start| register(&fixed, &moving, Some(start), &Progress::default()).unwrap().fit;
    let (other, apart) = (fit(DAffine3::IDENTITY), fit(motion(DVec3::ZERO)));
    assert!(other.overlap > 0.5 && !other.is_good(), "{other:?}");
    assert_eq!(apart, Fit { mutual_information: 0.0, overlap: 0.0, agreement: 0.0 });
}

#[test]
fn padding_is_told_from_a_removed_background() {
    let (round, head) = (cone_beam(1), whole_head(1, DAffine3::IDENTITY));
    let (field, corner) = (FieldOfView::of(&round), round.grid().origin());
    assert!(field.contains(round.grid().centre(), 3.0) && !field.contains(corner, 3.0));
    let oval = Volume::from_fn(head.grid().clone(), |point| head.sample(point * DVec3::new(1.2, 1.0, 1.1)));
    assert!(FieldOfView::of(&oval).contains(oval.grid().origin(), 3.0));
}

#[test]
fn constant_thin_and_cancelled_are_errors() {
    let (scan, progress) = (cone_beam(1), Progress::default());
    let constant = Volume::from_fn(scan.grid().clone(), |_| 7.0);
    let thin = Volume::from_fn(grid([9, 9, 2], Point::ZERO, DVec3::ONE), anatomy(1));
    assert_eq!(register(&scan, &constant, None, &progress), Err(RegisterError::Constant(Role::Moving)));
    assert_eq!(register(&thin, &scan, None, &progress), Err(RegisterError::TooThin(Role::Fixed)));
    progress.cancel();
    assert_eq!(register(&scan, &scan, None, &progress), Err(Cancelled.into()));
}

#[test]
fn resampling_and_the_checkerboard_follow_the_motion() {
    let (truth, ramp) = (motion(DVec3::new(0.2, 0.4, 0.1)), |point: Point| (point.x - point.z) as f32);
    let fixed = Volume::from_fn(grid([8; 3], Point::ZERO, DVec3::ONE), ramp);
    let around = grid([20; 3], truth.inverse().translation, DVec3::ONE);
    let moving = Volume::from_fn(around, |point| ramp(truth.transform_point3(point)));
    let resampled = resample(&moving, truth, fixed.grid(), &Progress::default()).unwrap();
    assert!(
        [[0; 3], [7, 2, 1]].iter().all(|&voxel| (resampled.intensity(voxel) - fixed.intensity(voxel)).abs() < 1e-3)
    );

    // Both grow brighter to the patient's left and feet: to the right and down in the coronal plane.
    let rgb = checkerboard(&fixed, &moving, truth).rgb;
    let coronal = |column: usize, row: usize| rgb.as_chunks::<3>().0[(3 * row + 1) * PANEL_PIXELS + column];
    let (intensity, amber) = ([coronal(100, 100), coronal(400, 400)], [coronal(160, 100), coronal(340, 400)]);
    assert!(intensity[0][0] < intensity[1][0] && intensity[1][0] == intensity[1][2], "{intensity:?}");
    assert!(amber[0][0] < amber[1][0] && amber[1][0] > amber[1][2], "{amber:?}");
}
