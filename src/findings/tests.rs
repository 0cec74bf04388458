//! Lesions of known size, through the scanner and the tracing.

use std::f64::consts::PI;

use glam::DVec3;

use super::*;
use crate::phantom::shapes::chain;
use crate::phantom::{ScanParams, grow, scan};
use crate::progress::Progress;
use crate::segment::{SegmentParams, segment};
use crate::space::Point;
use crate::trace::trace;
use crate::tree::Node;

const VOXELS_MM: [f64; 2] = [0.3, 0.5];

fn scanned(truth: &Tree, voxel_mm: f64) -> Findings {
    let volume = scan(truth, &ScanParams { spacing: DVec3::splat(voxel_mm), fade: 0.2, ..ScanParams::default() });
    let (params, progress) = (SegmentParams::default(), Progress::default());
    let found = segment(&volume, &params, &Default::default(), &progress).unwrap();
    let traced = trace(&volume, &found, &params, None, &Default::default(), &progress).unwrap();
    detect(
        traced.tree,
        Some(Source { volume: &volume, mask: &traced.mask, background: ScanParams::default().background }),
    )
    .likely
}

/// An oblique tube 60 mm long through the origin, with a radius for each distance from there.
fn tube(radius: impl Fn(f64) -> f64) -> Tree {
    let along = (-300..=300).map(|step| f64::from(step) / 10.0);
    chain(along.map(|distance| (Point::new(0.0, 0.28, 0.96) * distance, radius(distance))))
}

/// 1 at the origin, and 0 from `reach` on.
fn bell(distance: f64, reach: f64) -> f64 {
    (0.5 * PI * (distance / reach).clamp(-1.0, 1.0)).cos().powi(2)
}

#[test]
fn narrowings_are_graded_within_five_points() {
    for (voxel_mm, percent) in
        VOXELS_MM.into_iter().flat_map(|voxel| [30.0, 50.0, 70.0].map(|percent| (voxel, percent)))
    {
        let found = scanned(&tube(|distance| 2.0 * (1.0 - percent / 100.0 * bell(distance, 6.0))), voxel_mm);
        let ([narrowing], []) = (found.narrowings.as_slice(), found.aneurysms.as_slice()) else { panic!("{found:?}") };
        let area_percent = 100.0 - (100.0 - percent).powi(2) / 100.0;
        let length = 12.0 * (10.0 / percent).sqrt().acos() * 2.0 / PI;
        assert!((narrowing.diameter_percent - percent).abs() < 5.0, "{percent} at {voxel_mm}: {narrowing:?}");
        assert!((narrowing.area_percent - area_percent).abs() < 5.0, "{percent} at {voxel_mm}: {narrowing:?}");
        assert!(narrowing.position.length() < 1.0 && (narrowing.length - length).abs() < 1.2, "{narrowing:?}");
    }
}

#[test]
fn a_sac_on_a_tube_has_its_neck_dome_and_volume() {
    // A ball whose centre is `offset` from the axis of a tube of radius 2.
    for (voxel_mm, (radius, offset)) in
        VOXELS_MM.into_iter().flat_map(|voxel| [(3.5, 4.8), (1.8, 3.2)].map(|ball| (voxel, ball)))
    {
        let mut nodes = tube(|_| 2.0).nodes().to_vec();
        nodes.push(Node::new(None, Point::X * offset, radius));
        nodes.push(Node::new(Some(nodes.len() - 1), Point::X * (offset + 0.01), radius));
        let found = scanned(&Tree::new(nodes, Vec::new()), voxel_mm);
        let ([], [sac]) = (found.narrowings.as_slice(), found.aneurysms.as_slice()) else { panic!("{found:?}") };
        assert_eq!(sac.shape, Shape::Saccular);
        assert!((sac.dome_diameter - 2.0 * radius).abs() < 0.25 * voxel_mm, "{sac:?}");
        assert!(sac.dome_centre.distance(Point::X * offset) < 0.6 && sac.neck_normal.x > 0.99, "{sac:?}");
        assert!(sac.neck_centre.distance(Point::X * 2.0) < 0.7, "{sac:?}");
        let neck = 2.0 * (radius * radius - (offset - 2.0).powi(2)).sqrt();
        assert!((sac.neck_diameter / neck - 1.0).abs() < 0.25, "{neck}: {sac:?}");
        assert!((sac.volume / (4.0 / 3.0 * PI * radius.powi(3)) - 1.0).abs() < 0.2, "{sac:?}");
    }
}

#[test]
fn a_swelling_is_fusiform_and_makes_no_narrowing_beside_it() {
    let truth = tube(|distance| 2.0 + 2.0 * bell(distance, 9.0));
    for found in [scanned(&truth, 0.4), find(&truth)] {
        let ([], [swelling]) = (found.narrowings.as_slice(), found.aneurysms.as_slice()) else { panic!("{found:?}") };
        assert!(swelling.shape == Shape::Fusiform && (swelling.dome_diameter - 8.0).abs() < 0.2, "{swelling:?}");
    }
}

#[test]
fn a_healthy_tapering_tree_gives_no_finding() {
    let mut nodes = vec![Node::new(None, Point::ZERO, 2.8)];
    let mut pending = vec![(0, DVec3::Z, 0)];
    while let Some((mut last, heading, generation)) = pending.pop() {
        let radius = 2.8 * 0.76_f64.powi(generation);
        for step in 0..40 {
            let position = nodes[last].position + heading * 0.5 * 0.85_f64.powi(generation);
            nodes.push(Node::new(Some(last), position, radius * (1.0 - 0.002 * f64::from(step))));
            last = nodes.len() - 1;
        }
        let aside = heading.cross([DVec3::X, DVec3::Y][generation as usize % 2]).normalize();
        let children = [0.5, -0.7].map(|turn| (last, (heading + aside * turn).normalize(), generation + 1));
        pending.extend(children.into_iter().filter(|_| generation < 3));
    }
    let truth = Tree::new(nodes, Vec::new());
    assert_eq!(find(&truth), Findings::default());
    VOXELS_MM.into_iter().for_each(|voxel_mm| assert_eq!(scanned(&truth, voxel_mm), Findings::default()));
}

#[test]
fn the_demo_has_one_of_each() {
    let truth = grow(1);
    for found in [scanned(&truth, 0.4), find(&truth)] {
        let ([narrowing], [sac]) = (found.narrowings.as_slice(), found.aneurysms.as_slice()) else {
            panic!("{found:?}")
        };
        assert!((narrowing.diameter_percent - 50.0).abs() < 5.0 && (sac.dome_diameter - 6.4).abs() < 0.5, "{found:?}");
    }
}
