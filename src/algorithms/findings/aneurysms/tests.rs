//! Aneurysms of known size, and their mimics, through the scanner and the tracer.

use std::f64::consts::PI;

use glam::DVec3;

use super::confidence::at_place;
use super::{Aneurysm, Shape};
use crate::algorithms::findings::tests::{VOXELS_MM, detected_in};
use crate::algorithms::findings::{Detected, detect, find};
use crate::algorithms::phantom::shapes::chain;
use crate::algorithms::phantom::{ScanParams, scan, scan_on};
use crate::algorithms::tree::{Loop, Node, Tree};
use crate::space::{Grid, Point};

pub const ALONG: DVec3 = DVec3::new(0.0, 0.28, 0.96);
pub const ACROSS: DVec3 = DVec3::new(0.0, 0.96, -0.28);
pub const PARENT_MM: f64 = 2.0;

/// Tubes and balls, which need not be joined: the scan shows their union.
#[derive(Clone, Default)]
pub struct Model(Vec<Node>);

impl Model {
    /// A straight artery through the origin.
    pub fn artery() -> Self {
        Self::default().tube(ALONG * -30.0, ALONG * 30.0, PARENT_MM)
    }

    pub fn curve(mut self, points: impl IntoIterator<Item = (Point, f64)>) -> Self {
        let first = self.0.len();
        for (at, (position, radius)) in points.into_iter().enumerate() {
            self.0.push(Node::new((at > 0).then(|| first + at - 1), position, radius));
        }
        self
    }

    pub fn tube(self, from: Point, to: Point, radius: f64) -> Self {
        self.curve((0..=60).map(|step| (from.lerp(to, f64::from(step) / 60.0), radius)))
    }

    pub fn ball(self, centre: Point, radius: f64) -> Self {
        self.curve([(centre, radius), (centre + Point::X * 0.01, radius)])
    }

    pub fn tree(&self) -> Tree {
        Tree::new(self.0.clone(), Vec::new())
    }

    fn scanned(&self, voxel_mm: f64) -> Detected {
        detected_in(&scan(
            &self.tree(),
            &ScanParams { spacing: DVec3::splat(voxel_mm), fade: 0.0, ..ScanParams::default() },
        ))
    }
}

pub fn only(found: &Detected) -> &Aneurysm {
    let ([], [sac]) = (found.likely.stenoses.as_slice(), found.likely.aneurysms.as_slice()) else {
        panic!("{:?}", found.likely)
    };
    sac
}

#[track_caller]
pub fn assert_within_a_tenth(measured: f64, truth: f64) {
    assert!((measured / truth - 1.0).abs() < 0.1, "{measured} is not {truth}");
}

/// The volume of a model outside the artery, counted on a fine lattice.
pub fn volume_outside_artery(model: &Model) -> f64 {
    let balls = &model.0[Model::artery().0.len()..];
    let reach = balls.iter().map(|ball| ball.position.length() + ball.radius).fold(0.0, f64::max);
    let steps = || (-50..50).map(|step| (f64::from(step) + 0.5) * reach / 50.0);
    let points = steps().flat_map(|x| steps().flat_map(move |y| steps().map(move |z| Point::new(x, y, z))));
    let in_ball = |point: Point| balls.iter().any(|ball| ball.position.distance_squared(point) < ball.radius.powi(2));
    let inside = points.filter(|&point| point.reject_from(ALONG).length() > PARENT_MM && in_ball(point));
    inside.count() as f64 * (reach / 50.0).powi(3)
}

/// A ball on the artery's wall with a round neck, and its centre.
pub fn side_wall_sac(radius: f64, neck_diameter: f64) -> (Model, Point) {
    // The dome stands off a little, or blur would join it to the wall far beyond its neck.
    let top = PARENT_MM + 0.1 * radius;
    let centre = Point::X * (top + (radius.powi(2) - (0.5 * neck_diameter).powi(2)).sqrt());
    let neck = (0..=8).map(|step| (Point::X * top * f64::from(step) / 8.0, 0.5 * neck_diameter));
    (Model::artery().curve(neck).ball(centre, radius), centre)
}

/// The route to the dome's node passes the neck, and ends inside the dome.
pub fn assert_has_centreline(found: &Detected) {
    let (sac, nodes) = (only(found), found.tree.nodes());
    assert!(nodes[sac.dome_node].position.distance(sac.dome_centre) < 0.4 * sac.dome_diameter, "{sac:?}");
    assert!(nodes[sac.node].position.distance(sac.neck_centre) < 0.5 * sac.neck_diameter, "{sac:?}");
    assert!(std::iter::successors(Some(sac.dome_node), |&id| nodes[id].parent).any(|id| id == sac.node));
}

#[test]
fn side_wall_sacs_are_measured_within_a_tenth() {
    // Small, usual, wide-necked and giant: the dome's radius and the neck's diameter.
    let sizes = [(1.8, 2.8), (3.5, 3.6), (2.3, 4.0), (13.0, 4.0)];
    for (voxel_mm, (radius, neck)) in VOXELS_MM.into_iter().flat_map(|voxel| sizes.map(|size| (voxel, size))) {
        let (model, centre) = side_wall_sac(radius, neck);
        let found = model.scanned(voxel_mm);
        let (sac, volume, offset) = (only(&found), volume_outside_artery(&model), centre.x);
        let measures = sac.morphology.unwrap();
        assert_eq!(sac.shape, Shape::Saccular);
        assert!(sac.neck_normal.x > 0.98 && sac.dome_centre.distance(centre) < 0.35 * radius, "{sac:?}");
        assert_within_a_tenth(sac.volume, volume);
        assert_within_a_tenth(sac.neck_diameter, neck);
        assert_within_a_tenth(sac.dome_diameter, 2.0 * radius);
        assert_within_a_tenth(sac.height, offset + radius - sac.neck_centre.x);
        assert_within_a_tenth(measures.max_diameter, radius + (offset - PARENT_MM).hypot(0.5 * neck));
        assert_within_a_tenth(measures.parent_diameter_before, 2.0 * PARENT_MM);
        assert_within_a_tenth(measures.parent_diameter_after.unwrap(), 2.0 * PARENT_MM);
        assert_within_a_tenth(measures.size_ratio, sac.height / (2.0 * PARENT_MM));
        assert_has_centreline(&found);
        assert_eq!(found.aneurysm_at(Point::X * (offset + radius)), Some(0));
        assert_eq!(
            found.aneurysm_at(Point::X * -PARENT_MM).or(found.aneurysm_at(Point::X * PARENT_MM + ALONG * 8.0)),
            None
        );
    }
}

#[test]
fn a_sac_on_a_stalk_has_its_neck_there() {
    let found = Model::artery().tube(Point::ZERO, Point::X * 6.0, 1.3).ball(Point::X * 7.5, 3.5).scanned(0.3);
    assert_within_a_tenth(only(&found).neck_diameter, 2.6);
    assert_within_a_tenth(only(&found).morphology.unwrap().dome_to_neck_ratio, 7.0 / 2.6);
    assert_has_centreline(&found);
}

#[test]
fn a_lobed_sac_is_one_aneurysm() {
    let balls = [(Point::X * 4.0, 2.8), (Point::X * 6.5 + ALONG * 2.2, 2.0), (Point::X * 5.5 - ACROSS * 2.5, 1.6)];
    let model = balls.iter().fold(Model::artery(), |model, &(centre, radius)| model.ball(centre, radius));
    assert_within_a_tenth(only(&model.scanned(0.4)).volume, volume_outside_artery(&model));
}

#[test]
fn a_branch_that_leaves_the_dome_is_no_part_of_it() {
    let (model, centre) = side_wall_sac(3.0, 3.8);
    let found = model.clone().tube(centre, centre + (ALONG + Point::X) * 18.0, 0.7).scanned(0.4);
    assert_within_a_tenth(only(&found).volume, volume_outside_artery(&model));
    assert_within_a_tenth(only(&found).neck_diameter, 3.8);
    assert_has_centreline(&found);
}

pub fn bifurcation() -> Model {
    let daughter = |model: Model, side: f64| model.tube(Point::ZERO, ACROSS * 25.0 * side + ALONG * 4.0, 1.2);
    [-1.0, 1.0].into_iter().fold(Model::default().tube(ALONG * -30.0, Point::ZERO, 1.7), daughter)
}

#[test]
fn a_sac_at_a_bifurcation_lies_between_the_trunk_and_its_daughters() {
    for voxel_mm in VOXELS_MM {
        let found = bifurcation().ball(ALONG * 3.8, 3.0).scanned(voxel_mm);
        let (sac, measures) = (only(&found), only(&found).morphology.unwrap());
        assert!(sac.shape == Shape::Saccular && sac.neck_normal.dot(ALONG) > 0.95, "{sac:?}");
        assert_within_a_tenth(sac.dome_diameter, 6.0);
        assert_within_a_tenth(measures.parent_diameter_before, 3.4);
        assert_within_a_tenth(measures.parent_diameter_after.unwrap(), 2.4);
        assert_has_centreline(&found);
    }
}

#[test]
fn a_swelling_is_fusiform_and_makes_no_narrowing_beside_it() {
    let radius = |distance: f64| PARENT_MM + 2.0 * (0.5 * PI * (distance / 9.0).clamp(-1.0, 1.0)).cos().powi(2);
    let model =
        Model::default().curve((-300..=300).map(|step| f64::from(step) / 10.0).map(|at| (ALONG * at, radius(at))));
    for found in [model.scanned(0.4), detect(model.tree(), None)] {
        assert_eq!(only(&found).shape, Shape::Fusiform);
        assert_within_a_tenth(only(&found).dome_diameter, 8.0);
        assert_eq!(found.aneurysm_at(Point::X * 4.0), Some(0));
    }
}

#[test]
fn bends_bifurcations_stumps_and_contacts_are_no_aneurysms() {
    let turn = (0..=30)
        .map(|step| f64::from(step) * PI / 30.0)
        .map(|angle| (ACROSS * angle.cos() + ALONG * angle.sin()) * 3.0);
    let limb = |side: f64| ACROSS * 3.0 * side - ALONG * 25.0;
    let siphon =
        Model::default().curve([limb(1.0)].into_iter().chain(turn).chain([limb(-1.0)]).map(|point| (point, PARENT_MM)));
    let stump = Model::artery().tube(Point::ZERO, Point::X * 8.0, 1.3);
    let crossing = Model::artery().tube(Point::X * 3.2 - ACROSS * 25.0, Point::X * 3.2 + ACROSS * 25.0, 1.5);
    for (name, model) in [("siphon", siphon), ("bifurcation", bifurcation()), ("stump", stump), ("crossing", crossing)]
    {
        assert_eq!(model.scanned(0.4).likely.aneurysms, [], "{name}");
    }
}

#[test]
fn a_sac_at_the_border_of_the_scan_is_left_to_a_person() {
    let grid = Grid::aligned([38, 70, 180], Point::new(-6.0, -14.0, -36.0), DVec3::splat(0.4)).unwrap();
    let found = detected_in(&scan_on(grid, &Model::artery().ball(Point::X * 4.8, 3.5).tree(), &ScanParams::default()));
    assert_eq!((found.likely.aneurysms.len(), found.unlikely.aneurysms.len()), (0, 1));
}

#[test]
fn many_loops_hide_a_doubtful_bulge_but_not_a_clear_sac() {
    let loops = (20..40).map(|id| Loop { nodes: [id, id + 2] }).collect();
    let tangle = Tree::new(Model::artery().0, loops);
    let confidence = |of_shape| at_place(of_shape, Point::ZERO, |_| f64::MAX, &tangle, None);
    assert!(confidence(0.97) > 0.5 && (0.1..0.5).contains(&confidence(0.8)) && confidence(0.5) < 0.1);
}

#[test]
fn a_supplied_tree_gains_no_node_whatever_its_sizes() {
    let mut nodes = Model::artery().0;
    nodes.push(Node::new(Some(30), Point::X * 4.8, 3.5));
    let tree = Tree::new(nodes, Vec::new());
    let found = detect(tree.clone(), None);
    assert!(found.tree == tree && only(&found).dome_node == 61);
    for (step, radius) in [(0.002, 3.0), (1.0, 0.0), (1e4, 1.0), (1e3, 5e3)] {
        assert_eq!(find(&chain((0..3000).map(|at| (Point::X * step * f64::from(at), radius)))).aneurysms, []);
    }
}
