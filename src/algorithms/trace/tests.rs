//! Whole tracings of shapes with known answers.

mod odd_scans;

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec3};

use super::fixtures::*;
use super::*;
use crate::algorithms::phantom::{ScanParams, grow, scan, scan_on};
use crate::algorithms::segment::{SegmentError, labels};
use crate::space::{Bounds, Grid};
use crate::util::statistics::median;

#[test]
fn the_demo_scan_gives_its_tree_by_either_method() {
    let truth = grow(1);
    let volume = scan(&truth, &ScanParams::default());
    for (method, recall) in [(Method::Ridges, 0.98), (Method::Paper, 0.93)] {
        let tree = traced_with(&volume, &SegmentParams { method, ..SegmentParams::default() }).tree;
        assert!(found(&truth, &tree) > recall, "{method:?} finds {}", found(&truth, &tree));
        assert!(found(&tree, &truth) > 0.97, "{method:?} is {} true", found(&tree, &truth));
        assert!(tree.nodes()[0].position.distance(truth.nodes()[0].position) < 3.0, "{method:?}");
    }
}

#[test]
fn a_helix_keeps_its_length_centre_and_radius_on_uneven_oblique_voxels() {
    let helix = |fraction: f64| {
        (
            Point::new(6.0 * (2.0 * TAU * fraction).cos(), 6.0 * (2.0 * TAU * fraction).sin(), 20.0 * fraction - 10.0),
            1.1,
        )
    };
    let truth = lines(&[&helix]);
    let axes = DMat3::from_axis_angle(DVec3::ONE.normalize(), 0.5) * DMat3::from_diagonal(DVec3::new(0.35, 0.45, -0.7));
    let grid = Grid::new([90, 70, 46], -(axes * DVec3::new(45.0, 35.0, 23.0)), axes).unwrap();
    let Traced { tree, mask, .. } = traced_with(&scan_on(grid, &truth, &steady()), &SegmentParams::default());
    assert_eq!(tree.branches().len(), 1);
    let [from, to] = [0.1, 0.9].map(|fraction| helix(fraction).0);
    let ends = gap(&tree, from) + gap(&tree, to);
    assert!((way(&tree, from.into(), to.into()).unwrap() - 0.8 * truth.length()).abs() < 0.005 * truth.length() + ends);
    assert!(median(tree.nodes().iter().map(|node| (node.position.truncate().length() - 6.0).abs())).unwrap() < 0.04);
    assert!(median(tree.nodes().iter().map(|node| (node.radius - 1.1).abs())).unwrap() < 0.04);
    assert!(tree.nodes().iter().all(|node| mask.contains(mask.grid().voxel_at(node.position).unwrap())));
    let volume_ratio = mask.count() as f64 * mask.grid().voxel_volume() / (PI * 1.21 * truth.length());
    assert!((0.9..1.2).contains(&volume_ratio), "{volume_ratio}");
}

#[test]
fn vessels_of_every_width_survive_together_with_their_radii() {
    let radii = [0.3, 0.6, 1.5, 4.0, 9.0];
    let tubes = [0, 1, 2, 3, 4].map(|at| {
        straight([[0.0, 4.0, 10.0, 20.0, 38.0][at], 0.1, 0.0], [[0.0, 4.0, 10.0, 20.0, 38.0][at], 1.3, 50.0], radii[at])
    });
    let volume = scan(&lines(&tubes.each_ref().map(|tube| tube as &dyn Fn(f64) -> _)), &steady());
    for method in [Method::Ridges, Method::Paper] {
        let tree = traced_with(&volume, &SegmentParams { method, ..SegmentParams::default() }).tree;
        for (tube, radius) in tubes.iter().zip(radii) {
            assert!(gap(&tree, tube(0.5).0) < 0.35, "{method:?} lost {radius}");
            let measured = tree.nodes()[nearest(&tree, tube(0.5).0)].radius;
            assert!((measured - radius).abs() < 0.08, "{method:?}: {measured} for {radius}");
        }
    }
}

#[test]
fn an_oval_lumen_has_its_area_and_both_diameters() {
    let round =
        scan(&lines(&[&straight([0.0, 0.0, 0.0], [0.0, 0.0, 30.0], 3.0)]), &ScanParams { noise: 0.0, ..steady() });
    let tree = traced(&Volume::from_fn(round.grid().clone(), |point| round.sample(point * DVec3::new(1.0, 1.6, 1.0))));
    let section = tree.nodes()[nearest(&tree, [0.0, 0.0, 15.0])].section.unwrap();
    assert!((section.max_diameter - 6.0).abs() < 0.15 && (section.min_diameter - 3.75).abs() < 0.15, "{section:?}");
    assert!((section.area / (PI * 9.0 / 1.6) - 1.0).abs() < 0.04, "{section:?}");
}

#[test]
fn a_vessel_reaches_the_border_and_does_not_run_along_it() {
    let grid = Grid::aligned([60, 60, 100], Point::new(-12.0, -12.0, 0.0), DVec3::splat(0.4)).unwrap();
    let tapering =
        |fraction: f64| (Point::new(4.0 * fraction - 2.0, 0.0, 60.0 * fraction - 10.0), 4.0 - 1.5 * fraction);
    let tree = traced(&scan_on(grid, &lines(&[&tapering]), &ScanParams::default()));
    assert_eq!(tree.branches().len(), 1);
    let heights = [0, tree.nodes().len() - 1].map(|node| tree.nodes()[node].position.z);
    assert!(heights[0] < 0.6 && heights[1] > 39.0 && tree.length() < 40.5, "{heights:?}");
}

#[test]
fn cropping_or_padding_a_scan_leaves_its_tree() {
    let truth =
        lines(&[&straight([0.0; 3], [0.0, 3.0, 30.0], 1.5), &straight([0.0, 1.5, 15.0], [12.0, 0.0, 26.0], 0.6)]);
    let volume = scan(&truth, &ScanParams { margin: 7.0, ..steady() });
    let (grid, tree) = (volume.grid(), traced(&volume));
    for (voxels, padding) in [(-8, 0.0), (25, 0.0), (25, -1024.0), (25, -3024.0)] {
        let size = grid.size().map(|count| count.wrapping_add_signed(2 * voxels));
        let resized = Grid::new(size, grid.origin() - grid.spacing() * voxels as f64, grid.axes()).unwrap();
        let other = traced(&Volume::from_fn(resized, |point| {
            grid.voxel_at(point).map_or(padding, |voxel| volume.intensity(voxel))
        }));
        assert_eq!(other.branches().len(), 3, "{voxels} of {padding}");
        assert!((other.length() - tree.length()).abs() < 0.5 && found(&tree, &other) == 1.0, "{voxels} of {padding}");
    }
}

#[test]
fn a_loop_is_cut_at_its_thin_side_and_loses_nothing() {
    let ring = |fraction: f64| {
        (
            Point::new(8.0 * (TAU * fraction).sin(), 0.0, 8.0 - 8.0 * (TAU * fraction).cos()),
            0.9 + 0.4 * (TAU * fraction).cos(),
        )
    };
    let truth = lines(&[&straight([0.0, 0.0, -20.0], [0.0; 3], 1.6), &ring]);
    let tree = traced(&scan(&truth, &steady()));
    let [cut] = tree.loops() else { panic!("{:?}", tree.loops()) };
    assert!(cut.nodes.iter().all(|&node| tree.nodes()[node].position.z > 13.0));
    assert!(found(&truth, &tree) > 0.96);
}

#[test]
fn vessels_that_touch_or_cross_each_run_on() {
    for height in [0.0, 0.8, 1.5] {
        let arm = |side: f64| {
            move |fraction: f64| {
                (
                    Point::new(
                        side * 9.0 * (1.5 * PI * fraction).sin(),
                        side * 0.5 * height * (1.5 * fraction).min(1.0),
                        45.0 * fraction,
                    ),
                    0.8,
                )
            }
        };
        let (left, right) = (arm(1.0), arm(-1.0));
        let truth = lines(&[&straight([0.0, 0.0, -15.0], [0.0; 3], 1.2), &left, &right]);
        let tree = traced(&scan(&truth, &steady()));
        assert_eq!((tree.branches().len(), tree.loops().len()), (3, 1), "{height} mm apart");
        let across = way(&tree, left(0.4).0.into(), right(0.95).0.into()).unwrap();
        assert!(across > 60.0, "{height} mm apart, a short cut of {across} mm");
        assert!(way(&tree, left(0.4).0.into(), left(0.95).0.into()).unwrap() < 36.0, "{height} mm apart");
    }
}

#[test]
fn close_junctions_leave_no_branch_without_length() {
    for apart in [0.0, 0.3, 0.7, 1.5] {
        let trunk = straight([0.0, 0.0, -15.0], [0.0, 0.0, 15.0], 1.2);
        let truth = lines(&[
            &trunk,
            &straight([0.0; 3], [10.0, 0.0, 8.0], 0.6),
            &straight([0.0, 0.0, apart], [-9.0, 4.0, 9.0], 0.6),
        ]);
        let tree = traced(&scan(&truth, &steady()));
        assert_eq!((0..tree.nodes().len()).filter(|&node| tree.children(node).is_empty()).count(), 3);
        assert_eq!(tree.roots().count(), 1);
        assert!((1..tree.nodes().len()).all(|node| tree.edge_length(node) > 0.05));
    }
}

#[test]
fn a_sharp_branch_leaves_where_its_axis_meets_the_trunk() {
    let truth =
        lines(&[&straight([0.0, 0.0, -15.0], [0.0, 0.0, 20.0], 1.3), &straight([0.0; 3], [11.0, 0.0, 19.0], 0.9)]);
    let tree = traced(&scan(&truth, &steady()));
    let junction = (0..tree.nodes().len()).find(|&node| tree.children(node).len() == 2).unwrap();
    assert!(tree.nodes()[junction].position.length() < 1.2, "{}", tree.nodes()[junction].position);
}

#[test]
fn a_faint_stretch_is_followed_and_a_break_is_not_guessed() {
    let bent = |fraction: f64| (Point::new(4.0 * (TAU * fraction).cos(), 0.0, 50.0 * fraction), 0.7);
    let clear = scan(&lines(&[&bent]), &ScanParams { noise: 0.0, background: 0.0, ..steady() });
    let noise = scan_on(clear.grid().clone(), &lines(&[&bent]), &ScanParams { contrast: 0.0, ..steady() });
    let dimmed = |fraction: f32| {
        traced(&changed(&clear, |point, intensity| {
            noise.sample(point) + intensity * if (point.z - 25.0).abs() < 4.0 { fraction } else { 1.0 }
        }))
    };
    let followed = dimmed(0.07);
    assert_eq!(followed.roots().count(), 1);
    assert!(gap(&followed, bent(0.5).0) < 0.5);
    let broken = dimmed(0.0);
    assert_eq!(broken.roots().count(), 2);
    assert!(gap(&broken, bent(0.5).0) > 3.0);
}

#[test]
fn a_sac_is_one_branch_and_not_the_root() {
    let lobe = |offset: [f64; 3], radius: f64| straight(offset, [offset[0] + 0.1, offset[1], offset[2]], radius);
    let artery = |fraction: f64| (Point::new(0.0, 0.0, 50.0 * fraction - 25.0), 1.8 - 0.5 * fraction);
    let truth =
        lines(&[&artery, &lobe([5.0, 0.0, 0.0], 4.0), &lobe([7.0, 2.0, 0.0], 2.2), &lobe([6.0, -2.0, 1.5], 2.2)]);
    let tree = traced(&scan(&truth, &steady()));
    assert_eq!(tree.branches().len(), 3);
    assert!(tree.nodes()[0].position.z < -23.0);
    assert!(tree.nodes()[nearest(&tree, [5.0, 0.0, 0.0])].radius > 3.4);
}

#[test]
fn bone_is_left_out_whether_or_not_a_vessel_touches_it() {
    for clearance in [3.0, 0.3] {
        let artery = move |fraction: f64| {
            (Point::new(clearance + 1.0 + 30.0 * (fraction - 0.5).powi(2), 0.0, 50.0 * fraction - 25.0), 1.0)
        };
        let grid = Grid::aligned([70, 130, 150], Point::new(-12.0, -26.0, -30.0), DVec3::splat(0.4)).unwrap();
        let volume = changed(&scan_on(grid, &lines(&[&artery]), &steady()), |point, intensity| {
            let plate = (2.0 - (point.x + 2.0).abs()).min(22.0 - point.y.hypot(point.z));
            intensity + 1100.0 * (0.5 + plate as f32).clamp(0.0, 1.0)
        });
        let Traced { tree, mask, .. } = traced_with(&volume, &SegmentParams::default());
        assert!(found(&lines(&[&artery]), &tree) > 0.95 && tree.length() < 60.0, "{clearance}: {}", tree.length());
        let kept = mask.count() as f64 * mask.grid().voxel_volume();
        assert!(kept < 400.0, "{clearance}: {kept} kept");
    }
}

#[test]
fn a_dim_skull_on_a_bright_artery_is_not_taken_for_blood() {
    let artery = straight([-8.0, 0.0, -20.0], [12.0, 0.0, 20.0], 1.5);
    let grid = Grid::aligned([70, 110, 110], Point::new(-12.0, -22.0, -22.0), DVec3::splat(0.4)).unwrap();
    let in_plate = |point: Point| (2.5 - point.x.abs() as f32).clamp(0.0, 1.0);
    let volume =
        changed(&scan_on(grid, &lines(&[&artery]), &steady()), |point, intensity| intensity + 400.0 * in_plate(point));
    let Traced { tree, mask, .. } = traced_with(&volume, &SegmentParams::default());
    let (kept, lumen) = (mask.count() as f64 * mask.grid().voxel_volume(), PI * 1.5 * 1.5 * 46.0);
    assert!(found(&lines(&[&artery]), &tree) > 0.95);
    assert!((kept / lumen - 1.0).abs() < 0.15, "{kept} mm³ for {lumen}");
}

#[test]
fn a_seed_a_box_or_a_label_picks_one_vessel() {
    let volume = scan(
        &lines(&[&straight([0.0; 3], [0.0, 0.0, 30.0], 2.0), &straight([9.0, 0.0, 0.0], [9.0, 0.0, 30.0], 1.0)]),
        &steady(),
    );
    let coarse = Grid::aligned([40, 20, 70], Point::new(-5.0, -5.0, -2.0), DVec3::splat(0.5)).unwrap();
    let marks = Volume::from_fn(coarse, |point| {
        if volume.sample(point) < 900.0 {
            0.0
        } else if point.x < 5.0 {
            1.0
        } else {
            7.0
        }
    });
    assert!(labels::is_label_map(&marks) && !labels::is_label_map(&volume));
    let none = SegmentParams::default;
    for params in [
        SegmentParams { seeds: vec![Point::new(9.0, 0.3, 12.0)], ..none() },
        SegmentParams { bounds: Some(Bounds::new(Point::new(5.0, -9.0, -9.0), Point::splat(40.0))), ..none() },
        SegmentParams { mask: Some(labels::marked(&marks, &[7], volume.grid())), ..none() },
    ] {
        let tree = traced_with(&volume, &params).tree;
        assert!(tree.nodes().iter().all(|node| (node.position.x - 9.0).abs() < 0.3) && tree.length() > 28.0);
        assert!((tree.nodes()[tree.nodes().len() / 2].radius - 1.0).abs() < 0.05);
    }
}

#[test]
fn a_bar_four_voxels_wide_in_a_mask_keeps_a_centreline() {
    let grid = Grid::aligned([12, 12, 60], Point::ZERO, DVec3::ONE).unwrap();
    let bar = Volume::from_fn(grid, |point| {
        f32::from((point - DVec3::new(5.5, 5.5, 29.5)).abs().cmplt(DVec3::new(2.0, 2.0, 25.0)).all())
    });
    let tree = traced(&bar);
    assert!(tree.branches().len() == 1 && tree.length() > 43.0 && gap(&tree, [5.5, 5.5, 30.0]) < 0.55);
}

#[test]
fn a_scan_without_vessels_says_so() {
    let noise = scan(&lines(&[&straight([0.0; 3], [20.0; 3], 1.0)]), &ScanParams { contrast: 0.0, ..steady() });
    for volume in [changed(&noise, |_, _| 7.0), noise] {
        let refused = segmented(&volume, &SegmentParams::default()).err();
        assert!(matches!(refused, Some(SegmentError::NothingBright(_))), "{refused:?}");
    }
}

#[test]
fn a_short_trunk_is_the_root_although_a_twig_leaves_the_scan() {
    let arm = |side: f64| {
        move |fraction: f64| (Point::new(side * 50.0 * fraction, 0.0, 25.0 * fraction), 6.0 - 4.8 * fraction)
    };
    let truth = lines(&[&straight([0.0, 0.0, -12.0], [0.0; 3], 7.0), &arm(1.0), &arm(-1.0)]);
    let grid = Grid::aligned([150, 40, 90], Point::new(-58.0, -14.0, -26.0), DVec3::splat(0.7)).unwrap();
    let tree = traced(&scan_on(grid, &truth, &steady()));
    assert!(tree.nodes()[0].position.z < -8.0, "{}", tree.nodes()[0].position);
}

#[test]
fn a_vessel_that_leaves_the_scan_at_a_slant_does_not_swell() {
    let grid = Grid::aligned([130, 30, 50], Point::new(0.0, -6.0, 0.0), DVec3::splat(0.4)).unwrap();
    let tree = traced(&scan_on(grid, &lines(&[&straight([5.0, 0.0, 12.0], [55.0, 0.0, -10.0], 2.0)]), &steady()));
    let widest = tree.nodes().iter().map(|node| node.radius).fold(0.0, f64::max);
    assert!(widest < 2.1 && tree.nodes().iter().any(|node| node.position.z < 1.0), "{widest}");
}
