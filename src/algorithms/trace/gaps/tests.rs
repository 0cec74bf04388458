//! Arteries of a CT that are hidden for a stretch, or fade.

use crate::algorithms::segment::SegmentParams;
use crate::algorithms::trace::fixtures::*;
use crate::algorithms::trace::review::PlaceKind;
use crate::space::{Bounds, Point};

const ENDS: [[f64; 3]; 2] = [[0.0, 0.0, 5.0], [0.0, 0.0, 55.0]];

#[test]
fn a_stretch_that_calcium_hides_is_bridged_and_listed() {
    let traced = Anatomy::neck().with(between(28.0, 32.0, upright(0.0, 0.0, 3.0)), 900.0).traced();
    assert!(ENDS.iter().all(|&end| traced.reaches(end)) && traced.tree.length() < 63.0);
    let place = traced.listed(PlaceKind::Gap, [0.0, 0.0, 26.0]).unwrap();
    assert!(place.points.iter().any(|at| at.z < 28.0) && place.points.iter().any(|at| at.z > 32.0), "{place:?}");
}

#[test]
fn an_occlusion_is_not_bridged_although_calcium_lies_beside_it() {
    let anatomy = Anatomy::neck()
        .with(between(25.0, 35.0, upright(0.0, 0.0, 4.0)), MUSCLE)
        .with(ball([3.0, 0.0, 24.0], 1.3), BONE)
        .with(ball([3.0, 0.0, 36.0], 1.3), BONE);
    let traced = anatomy.traced();
    assert!(ENDS.iter().all(|&end| gap(&traced.tree, end) < 1.0) && way(&traced.tree, ENDS[0], ENDS[1]).is_none());
    assert!([24.0, 36.0].iter().any(|&z| traced.listed(PlaceKind::Gap, [0.0, 0.0, z]).is_some()));
}

#[test]
fn two_arteries_are_not_joined_through_a_thick_bone() {
    let traced = Anatomy::neck().with(block([-12.0, -10.0, 19.0], [12.0, 10.0, 41.0]), BONE).traced();
    assert!(ENDS.iter().all(|&end| gap(&traced.tree, end) < 1.0) && way(&traced.tree, ENDS[0], ENDS[1]).is_none());
    assert!([17.0, 43.0].iter().all(|&z| traced.listed(PlaceKind::Gap, [0.0, 0.0, z]).is_some()));
}

/// An aorta that the scanner outran: its contrast falls to a third, and it ends at 130 mm.
fn outrun() -> Anatomy {
    let fading = |at: Point| (BLOOD - 4.0 * (at.z as f32 - 50.0)).clamp(150.0, BLOOD);
    Anatomy::ct([40.0, 40.0, 150.0], 1.0).shaded(between(-9.0, 130.0, upright(0.0, 0.0, 7.0)), fading)
}

#[test]
fn a_wide_artery_is_followed_below_the_threshold_and_no_further_than_it_goes() {
    let traced = outrun().traced();
    assert!(traced.reaches([0.0, 0.0, 10.0]) && traced.reaches([0.0, 0.0, 120.0]));
    assert!(holds(&traced.mask, [4.0, 0.0, 120.0]) && !holds(&traced.mask, [10.0, 0.0, 120.0]));
    assert!(traced.tree.nodes().iter().all(|node| node.position.z < 132.0));
    assert!((traced.tree.nodes()[nearest(&traced.tree, [0.0, 0.0, 115.0])].radius - 7.0).abs() < 0.5);
}

#[test]
fn a_fading_artery_is_not_followed_out_of_the_box() {
    let bounds = Bounds::new(Point::splat(-30.0), Point::new(30.0, 30.0, 105.0));
    let traced = traced_with(&outrun().scan(), &SegmentParams { bounds: Some(bounds), ..SegmentParams::default() });
    assert!(traced.reaches([0.0, 0.0, 100.0]) && traced.tree.nodes().iter().all(|node| node.position.z < 106.0));
    assert!(traced.mask.voxels().all(|voxel| bounds.contains(traced.mask.grid().to_patient(voxel))));
}
