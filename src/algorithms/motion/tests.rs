use glam::{DMat3, DVec3};

use super::*;
use crate::algorithms::tree::Node;
use crate::space::{CArmAxes, Point};

const SIZE: [usize; 2] = [160, 150];

fn tree(nodes: &[(Option<usize>, [f64; 3])]) -> Tree {
    Tree::new(nodes.iter().map(|&(parent, at)| Node::new(parent, at.into(), 1.2)).collect(), Vec::new())
}

fn branching() -> Tree {
    tree(&[
        (None, [0.0, 0.0, -30.0]),
        (Some(0), [4.0, 5.0, -8.0]),
        (Some(1), [-18.0, -12.0, 2.0]),
        (Some(2), [-24.0, -20.0, 24.0]),
        (Some(1), [14.0, 18.0, 10.0]),
        (Some(4), [30.0, 10.0, 8.0]),
        (Some(4), [4.0, 25.0, 28.0]),
    ])
}

/// 0.7 mm to the pixel at the origin.
fn header() -> Projection {
    let axes = CArmAxes::at(20.0, -10.0);
    Projection::new(-700.0 * axes.towards_detector, axes, DVec2::splat(1000.0), DVec2::new(79.5, 74.5))
}

/// With noise, a bright flank, and the dark frame of a collimator.
fn xray(tree: &Tree, motion: DAffine3, contrast: f64) -> Vec<f32> {
    let pixel = |node: usize| header().pixel(motion.transform_point3(tree.nodes()[node].position));
    let edges: Vec<_> =
        (1..tree.nodes().len()).map(|node| (pixel(node), pixel(tree.nodes()[node].parent.unwrap()))).collect();
    let mut rng = fastrand::Rng::with_seed(7);
    let intensity = |at: DVec2| {
        let gap = |&(a, b): &(DVec2, DVec2)| {
            at.distance(a.lerp(b, ((at - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
        };
        let depth = (1.0 - (edges.iter().map(gap).fold(f64::MAX, f64::min) / 2.0).powi(2)).max(0.0).sqrt();
        let open = if at.min_element() < 6.0 { 0.1 } else { 1.0 };
        (open * (150.0 + 0.3 * at.x - contrast * depth) + 20.0 * rng.f64()) as f32
    };
    (0..SIZE[0] * SIZE[1]).map(|at| DVec2::new((at % SIZE[0]) as f64, (at / SIZE[0]) as f64)).map(intensity).collect()
}

#[test]
fn a_shift_and_a_turn_are_found_even_if_contrast_is_in_one_frame() {
    let turn = DMat3::from_rotation_y(0.07) * DMat3::from_rotation_z(0.03);
    let (tree, motion) = (branching(), DAffine3::from_mat3_translation(turn, DVec3::new(11.0, 6.0, -9.0)));
    let (empty, darkest_mean) = (xray(&tree, motion, 0.0), xray(&tree, motion, 40.0));
    let found = correct(&tree, &[&empty, &darkest_mean, &empty], SIZE, &header()).unwrap();
    for Node { position, .. } in tree.nodes() {
        let seen = found.projection.pixel(*position);
        assert!(seen.distance(header().pixel(motion.transform_point3(*position))) < 1.0, "{position}");
        assert!(seen.distance(header().pixel(found.motion.transform_point3(*position))) < 1e-6);
    }
    assert!(found.shift_px > 15.0);
}

#[test]
fn a_picture_with_too_little_in_it_moves_nothing() {
    let outcome = |tree: &Tree, frame: Vec<f32>| correct(tree, &[&frame], SIZE, &header()).unwrap_err();
    let straight = tree(&[(None, [0.0, 0.0, -30.0]), (Some(0), [5.0, 0.0, 30.0])]);
    assert!(matches!(outcome(&branching(), xray(&straight, DAffine3::IDENTITY, 0.0)), MotionError::Unmatched(_)));
    assert_eq!(outcome(&branching(), vec![9.0; SIZE[0] * SIZE[1]]), MotionError::Unmatched(0.0));
    assert_eq!(outcome(&straight, xray(&straight, DAffine3::IDENTITY, 40.0)), MotionError::Ambiguous);
    // A catheter alone, which some branch or other always fits.
    assert_ne!(outcome(&branching(), xray(&straight, DAffine3::IDENTITY, 40.0)), MotionError::OutOfView);
    let far = tree(&[(None, (Point::Z * 400.0).into()), (Some(0), [0.0, 0.0, 490.0])]);
    assert_eq!(outcome(&far, xray(&straight, DAffine3::IDENTITY, 40.0)), MotionError::OutOfView);
}
