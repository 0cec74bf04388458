//! Trees that are given exactly.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::*;
use crate::algorithms::phantom::grow;
use crate::algorithms::phantom::shapes::{bifurcation, chain};
use crate::space::{Grid, Mask};

#[test]
fn a_route_goes_upstream_and_lists_its_choices() {
    let way = route(&bifurcation(), 2, 4).unwrap();
    assert_eq!((&way.nodes[..], &way.distances[..]), (&[2, 1, 3, 4][..], &[0.0, 10.0, 16.0, 24.0][..]));
    assert_eq!((way.length, way.tortuosity, way.min_diameter, way.min_diameter_node), (24.0, 2.0, 1.0, 4));
    assert_near(way.total_turning, 53.13 + 90.0, 0.1);
    let [Junction { node: 1, distance: 10.0, branch: 2, turn, ref choices }] = way.junctions[..] else { panic!() };
    assert_near(turn, 53.13, 0.01);
    let choices: Vec<_> = choices.iter().map(|way| (way.branch, way.turn.round(), way.diameter, way.taken)).collect();
    assert_eq!(choices, [(0, 37.0, 4.0, false), (2, 53.0, 2.0, true)]);
}

#[test]
fn a_route_of_one_node_is_straight_and_has_no_length() {
    let way = route(&bifurcation(), 3, 3).unwrap();
    assert_eq!((way.length, way.min_bend_radius, way.total_turning, way.tortuosity), (0.0, None, 0.0, 1.0));
}

#[test]
fn each_bad_place_has_an_error_of_its_own() {
    let apart = Tree::new([Point::ZERO, Point::X].map(|at| Node::new(None, at, 1.0)).into(), Vec::new());
    let resolve = |text: &str| text.parse::<Place>()?.resolve(&apart);
    assert_eq!(route(&apart, 0, 1), Err(PlanError::Unreachable { from: 0, to: 1 }));
    assert_eq!(route(&apart, 0, 2), Err(PlanError::UnknownNode { node: 2, last: 1 }));
    assert_eq!((resolve("1"), resolve("2.5, -1, 0")), (Ok(1), Ok(1)));
    assert_eq!(resolve("31,0,0"), Err(PlanError::FarFromVessels { gap: 30.0 }));
    for text in ["", "-1", "1.5", "1,2", "1,2,3,4", "nan,0,0"] {
        assert_eq!(resolve(text), Err(PlanError::NotAPlace));
    }
    let views = |subject| working_angles(&apart, subject, CArmLimits::default());
    assert_eq!(views(Subject::Junction(0)), Err(PlanError::NoJunction { node: 0 }));
    assert_eq!(views(Subject::Segment { from: 1, to: 1 }), Err(PlanError::EmptySegment));
}

#[test]
fn a_device_stops_at_its_first_obstacle() {
    let mut nodes = bifurcation().nodes().to_vec();
    nodes[1].section = Some(crate::algorithms::tree::Section { area: 4.0 * PI, min_diameter: 2.5, max_diameter: 6.4 });
    let way = route(&Tree::new(nodes, Vec::new()), 0, 4).unwrap();
    let stop = |diameter, working_length, bend_radius| {
        Device { diameter, working_length, bend_radius }.check(&way).stop.map(|stop| (stop.node, stop.reason))
    };
    assert_eq!(stop(Some(Device::french_to_mm(3.0)), Some(24.0), Some(1.0)), None);
    assert_eq!(stop(Some(3.0), Some(20.0), None), Some((1, StopReason::Narrow)));
    assert_eq!(stop(Some(1.5), Some(20.0), None), Some((3, StopReason::Short)));
    assert_eq!(stop(None, None, Some(1.5)), Some((1, StopReason::Tight)));
}

#[test]
fn a_bend_keeps_its_radius_whatever_the_spacing_and_jitter() {
    let mut rng = Rng::with_seed(1);
    for (radius, spacing) in [(3.0, 0.3), (10.0, 0.3), (10.0, 1.5), (20.0, 0.7)] {
        let angles = (0..(4.0 * radius / spacing) as u32).map(|step| f64::from(step) * spacing / radius);
        let mut jitter = || (Point::new(rng.f64(), rng.f64(), rng.f64()) - 0.5) * 0.06;
        let arc = chain(angles.map(|angle| (radius * Point::new(angle.cos(), 0.0, angle.sin()) + jitter(), 1.0)));
        let way = route(&arc, 0, arc.nodes().len() - 1).unwrap();
        assert_near(way.min_bend_radius.unwrap(), radius, 0.1 * radius);
    }
}

#[test]
fn a_short_tight_bend_between_straights_is_found_at_its_radius() {
    let elbow = vessel(1.0, |fraction| {
        let at = 40.0 * fraction - 18.0;
        let angle = (at / 3.0).clamp(0.0, PI / 2.0);
        Point::new(3.0 * angle.sin() + at.min(0.0), 3.0 * (1.0 - angle.cos()) + (at - 1.5 * PI).max(0.0), 0.0)
    });
    let way = route(&elbow, 0, 200).unwrap();
    assert_near(way.min_bend_radius.unwrap(), 3.0, 0.03);
    assert_near(way.total_turning, 90.0, 0.1);
}

#[test]
fn torsion_has_the_hand_of_its_helix_and_the_normal_points_inwards() {
    for hand in [1.0, -1.0] {
        let helix = vessel(1.0, |fraction| {
            Point::new(4.0 * (TAU * fraction).cos(), 4.0 * (TAU * fraction).sin(), hand * 2.0 * TAU * fraction)
        });
        let bend = measure(&helix).bends[100];
        assert_near(bend.curvature, 0.2, 0.004);
        assert_near(bend.torsion, hand * 0.1, 0.004);
        assert!(bend.normal.abs_diff_eq(DVec3::X, 0.01), "{bend:?}");
    }
}

#[test]
fn strahler_order_rises_only_where_equals_meet() {
    let parents = [None, Some(0), Some(1), Some(1), Some(2), Some(2), Some(4), Some(4), Some(3), Some(3)];
    let nodes = parents.iter().zip(0..).map(|(&parent, x)| Node::new(parent, Point::X * f64::from(x), 1.0));
    let branches = measure(&Tree::new(nodes.collect(), Vec::new())).branches;
    assert_eq!(branches.iter().map(|branch| branch.strahler_order).collect::<Vec<_>>(), [3, 2, 2, 2, 1, 1, 1, 1, 1]);
    assert_eq!(branches.iter().map(|branch| branch.generation).collect::<Vec<_>>(), [0, 1, 1, 2, 2, 3, 3, 2, 2]);
}

#[test]
fn routes_on_a_grown_tree_follow_its_edges_and_are_the_same_both_ways() {
    let (tree, mut rng) = (grow(2), Rng::with_seed(2));
    for _ in 0..30 {
        let [from, to] = [(); 2].map(|()| rng.usize(..tree.nodes().len()));
        let (there, back) = (route(&tree, from, to).unwrap(), route(&tree, to, from).unwrap());
        assert!(there.nodes.windows(2).all(|ids| tree.nodes()[ids[0].max(ids[1])].parent == Some(ids[0].min(ids[1]))));
        assert!(there.nodes.iter().eq(back.nodes.iter().rev()));
        assert!(there.curvatures.iter().zip(back.curvatures.iter().rev()).all(|(a, b)| (a - b).abs() < 1e-6));
        assert!(there.junctions.iter().zip(back.junctions.iter().rev()).all(|(a, b)| (a.turn - b.turn).abs() < 1e-6));
    }
}

#[test]
fn a_territory_is_all_that_lies_downstream() {
    let (tree, _) = y_junction();
    let Territory { branches, tips, length, volume, .. } = territory(&tree, 100);
    assert_eq!((branches, tips), (vec![0, 1, 2], 2));
    assert_near(length, 50.0, 1e-9);
    assert_near(volume, PI * (10.0 * 2.56 + 20.0 * 1.69 + 20.0), 1e-6);
    assert_eq!(territory(&tree, 200).branches, [1, 2]);
    assert_eq!(territory(&tree, 400), Territory { node: 400, branches: vec![], tips: 1, length: 0.0, volume: 0.0 });
}

#[test]
fn a_sphere_and_its_mask_have_the_same_feeders() {
    let (tree, ways) = y_junction();
    let (centre, radius) = ((ways[1] + ways[2]) * 10.0, 6.0);
    let grid = Grid::aligned([50; 3], centre - 7.35, DVec3::splat(0.3)).unwrap();
    let mut mask = Mask::empty(grid.clone());
    let voxels = (0..50 * 50 * 50).map(|at| [at % 50, at / 50 % 50, at / 2500]);
    voxels.filter(|&voxel| grid.to_patient(voxel).distance(centre) < radius).for_each(|voxel| mask.insert(voxel));
    for lesion in [Lesion::Sphere { centre, radius }, Lesion::Mask(&mask)] {
        assert_eq!(feeders(&tree, lesion, 0.0), Feeders { feeders: vec![], common_node: None });
        let Feeders { feeders, common_node } = feeders(&tree, lesion, 4.0);
        assert_eq!(feeders.iter().map(|feeder| feeder.branch).collect::<Vec<_>>(), [1, 2]);
        assert_eq!(common_node, Some(200));
        // The wider arm passes the centre 9.85 mm away after 11.74 mm, and is in reach within 11.3 mm of it.
        assert_near(feeders[0].distance, 20.0 + 11.74 - 5.54, 0.3);
        assert_near(feeders[0].length_inside, 11.08, 0.6);
        assert_near(feeders[0].length_outside, 2.72, 0.3);
    }
}

#[test]
fn a_lesion_between_two_distant_nodes_is_fed() {
    let found = feeders(&bifurcation(), Lesion::Sphere { centre: Point::new(6.0, 4.0, 0.0), radius: 1.0 }, 0.0);
    assert_eq!((found.feeders.len(), found.feeders[0].branch), (1, 2));
}

#[test]
fn the_best_view_faces_a_junction_unless_that_is_hidden_or_out_of_reach() {
    let (tree, ways) = y_junction();
    let views = working_angles(&tree, Subject::Junction(210), CArmLimits::default()).unwrap();
    assert_eq!((views.len(), views[0].label().as_str()), (4, "RAO 35° CRA 20°"));
    assert!(views[0].foreshortening < 1e-6 && views[0].overlap == 0.0 && views[1].foreshortening > 0.01);

    let limits = CArmLimits { max_primary: 21.0, max_secondary: 0.0 };
    let views = working_angles(&tree, Subject::Junction(200), limits).unwrap();
    assert!(views[0].primary == -21.0 && views.iter().all(|view| view.primary.abs() <= 21.0 && view.secondary == 0.0));

    let mut nodes = tree.nodes().to_vec();
    add(&mut nodes, None, 3.0, |fraction| beam(-35.0, 20.0) * 30.0 + ways[0] * (40.0 * fraction - 20.0));
    let best = working_angles(&Tree::new(nodes, Vec::new()), Subject::Junction(200), CArmLimits::default()).unwrap()[0];
    assert!(best.overlap < 0.02 && (best.primary + 35.0).abs() > 8.0 && best.foreshortening < 0.03, "{best:?}");
}

#[test]
fn a_sac_on_a_tube_is_seen_from_the_side_of_both() {
    let (right, up) = image_plane(55.0, -15.0);
    let mut nodes = Vec::new();
    add(&mut nodes, None, 2.0, |fraction| right * (40.0 * fraction - 20.0));
    add(&mut nodes, Some(100), 2.0, |fraction| up * 5.0 * fraction);
    let sac =
        Sac { neck_centre: up * 2.0, neck_normal: up, neck_diameter: 3.5, dome_centre: up * 4.5, dome_diameter: 6.0 };
    assert_best_view(&Tree::new(nodes, Vec::new()), Subject::Aneurysm(sac), 55.0, -15.0, 1.5);
}

#[test]
fn the_beam_points_to_the_detector() {
    let beams = [beam(0.0, 0.0), beam(90.0, 0.0), beam(0.0, 90.0)];
    assert!(beams.iter().zip([DVec3::NEG_Y, DVec3::X, DVec3::Z]).all(|(beam, way)| beam.abs_diff_eq(way, 1e-12)));
}
