//! The surface of a tree that came without a scan: closed tubes with round ends, which overlap at junctions.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DQuat, DVec3};

use super::{Place, Places};
use crate::algorithms::tree::Tree;
use crate::algorithms::tree::polyline::arc_lengths;
use crate::space::{Mesh, Point};

/// The radius for a vessel that has none.
const MIN_RADIUS_MM: f64 = 0.05;
/// A tube would pinch at a sharper bend, so there two tubes meet in a ball joint.
const MAX_BEND_DEGREES: f64 = 40.0;

#[derive(Clone, Copy)]
struct Ball {
    centre: Point,
    radius: f64,
    place: Option<Place>,
}

/// A tube runs on through each junction into the widest child. A lone node becomes a ball.
pub fn tubes(tree: &Tree) -> (Mesh, Places) {
    let mut surface = (Mesh::default(), Places::new());
    for vessel in vessels(tree) {
        let balls = thinned(&vessel);
        let mut start = 0;
        for (index, three) in balls.windows(3).enumerate() {
            let turn = (three[1].centre - three[0].centre).angle_between(three[2].centre - three[1].centre);
            if turn.to_degrees() > MAX_BEND_DEGREES {
                add_tube(&mut surface, &balls[start..=index + 1]);
                start = index + 1;
            }
        }
        add_tube(&mut surface, &balls[start..]);
    }
    surface
}

fn vessels(tree: &Tree) -> impl Iterator<Item = Vec<Ball>> {
    let nodes = tree.nodes();
    let places = places_of_nodes(tree);
    let ball = move |id: usize| Ball {
        centre: nodes[id].position,
        radius: nodes[id].radius.max(MIN_RADIUS_MM),
        place: places[id],
    };
    let next =
        |id: usize| tree.children(id).iter().copied().max_by(|&a, &b| nodes[a].radius.total_cmp(&nodes[b].radius));
    let main_children: Vec<Option<usize>> = (0..nodes.len()).map(next).collect();
    (0..nodes.len()).filter_map(move |first| {
        let parent = nodes[first].parent;
        if parent.is_some_and(|parent| main_children[parent] == Some(first)) {
            return None;
        }
        // A side branch starts at its own width, sunk into the vessel that it leaves.
        let place = ball(first).place.map(|place| Place { along: 0.0, ..place });
        let ostium = parent.map(&ball).map(|at| Ball { radius: ball(first).radius.min(0.95 * at.radius), place, ..at });
        Some(ostium.into_iter().chain(std::iter::successors(Some(first), |&id| main_children[id]).map(&ball)).collect())
    })
}

/// A junction belongs to the branch that ends there.
fn places_of_nodes(tree: &Tree) -> Places {
    let mut places = vec![None; tree.nodes().len()];
    for (branch, id) in tree.branches().iter().zip(0..) {
        for (&node, along) in branch.nodes.iter().zip(arc_lengths(&tree.positions(&branch.nodes))) {
            places[node].get_or_insert(Place { branch: id, along: along as f32 });
        }
    }
    places
}

/// Leaves out nodes so close together that they would add only the jitter of their tracing.
fn thinned(balls: &[Ball]) -> Vec<Ball> {
    let apart = |a: &Ball, b: &Ball| a.centre.distance(b.centre) > 0.25 * a.radius.min(b.radius);
    let mut kept = balls.to_vec();
    kept.dedup_by(|ball, last| !apart(ball, last));
    if let ([.., before, end], Some(tip)) = (&mut kept[..], balls.last())
        && apart(before, tip)
    {
        *end = *tip;
    }
    kept
}

/// A circle of vertices on a ball, at a latitude that rises towards `tangent`.
struct Ring {
    ball: Ball,
    tangent: DVec3,
    latitude: f64,
}

fn add_tube((mesh, places): &mut (Mesh, Places), balls: &[Ball]) {
    let widest = balls.iter().map(|ball| ball.radius).fold(0.0, f64::max);
    let sides = (16.0 * widest.sqrt()).clamp(8.0, 32.0) as u32;
    let rings = rings(balls, TAU / f64::from(sides));
    let circle: Vec<(f64, f64)> = (0..sides).map(|side| (TAU * f64::from(side) / f64::from(sides)).sin_cos()).collect();
    let mut add_vertex = |ball: Ball, normal: DVec3| {
        mesh.positions.push((ball.centre + normal * ball.radius).as_vec3());
        mesh.normals.push(normal.as_vec3());
        places.push(ball.place);
        mesh.positions.len() as u32 - 1
    };
    let mut tangent = rings[0].tangent;
    let mut across = tangent.any_orthonormal_vector();
    let first_pole = add_vertex(rings[0].ball, -tangent);
    for ring in &rings {
        // Parallel transport keeps the tube from twisting.
        across = (DQuat::from_rotation_arc(tangent, ring.tangent) * across).reject_from(ring.tangent).normalize();
        tangent = ring.tangent;
        let (rise, spread) = ring.latitude.sin_cos();
        for &(sin, cos) in &circle {
            add_vertex(ring.ball, (across * cos + tangent.cross(across) * sin) * spread + tangent * rise);
        }
    }
    let last_pole = add_vertex(balls[balls.len() - 1], tangent);
    let at = |ring: u32, side: u32| first_pole + 1 + ring * sides + side % sides;
    let last = rings.len() as u32 - 1;
    mesh.triangles.extend((0..sides).map(|side| [first_pole, at(0, side + 1), at(0, side)]));
    for (ring, side) in (0..last).flat_map(|ring| (0..sides).map(move |side| (ring, side))) {
        let [a, b, c, d] = [at(ring, side), at(ring, side + 1), at(ring + 1, side + 1), at(ring + 1, side)];
        mesh.triangles.extend([[a, b, c], [a, c, d]]);
    }
    mesh.triangles.extend((0..sides).map(|side| [last_pole, at(last, side), at(last, side + 1)]));
}

/// The rings from pole to pole: where the wall touches each ball, and every `step` radians over the two ends.
fn rings(balls: &[Ball], step: f64) -> Vec<Ring> {
    let touching = |index: usize| {
        let (before, ball, after) =
            (balls[index.saturating_sub(1)], balls[index], balls[(index + 1).min(balls.len() - 1)]);
        let (arriving, leaving) = (ball.centre - before.centre, after.centre - ball.centre);
        let taper = (before.radius - after.radius) / (arriving.length() + leaving.length()).max(f64::MIN_POSITIVE);
        let tangent = (arriving.normalize_or_zero() + leaving.normalize_or_zero()).normalize_or(DVec3::Z);
        Ring { ball, tangent, latitude: taper.clamp(-0.9, 0.9).asin() }
    };
    let cap = |index: usize, pole: f64| {
        let rim = touching(index);
        let count = ((pole - rim.latitude).abs() / step).ceil() as u32;
        let latitude = move |ring: u32| rim.latitude + (pole - rim.latitude) * f64::from(ring) / f64::from(count);
        (1..count).map(move |ring| Ring { latitude: latitude(ring), ..rim })
    };
    cap(0, -FRAC_PI_2).rev().chain((0..balls.len()).map(touching)).chain(cap(balls.len() - 1, FRAC_PI_2)).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::algorithms::phantom::shapes::{bifurcation, chain};
    use crate::algorithms::surface::checks::{assert_valid, euler_characteristic};

    #[test]
    fn a_helix_is_one_tube_of_the_right_volume() {
        let angles = (0..120).map(|step| f64::from(step) / 10.0);
        let helix = chain(angles.map(|angle| (Point::new(6.0 * angle.cos(), 6.0 * angle.sin(), angle), 1.5)));
        let (mesh, _) = tubes(&helix);
        assert_valid(&mesh);
        assert_eq!(euler_characteristic(&mesh), 2);
        let ratio = mesh.volume() / (PI * 1.5 * 1.5 * (helix.length() + 2.0));
        assert!((0.97..1.0).contains(&ratio), "{ratio}");
    }

    #[test]
    fn a_lone_node_is_a_ball() {
        let (mesh, _) = tubes(&chain([(Point::ZERO, 2.0)]));
        assert_valid(&mesh);
        assert!(mesh.positions.iter().zip(&mesh.normals).all(|(at, normal)| at.abs_diff_eq(*normal * 2.0, 1e-6)));
        assert!((mesh.volume() / (32.0 / 3.0 * PI) - 1.0).abs() < 0.05);
    }

    #[test]
    fn awkward_trees_give_sound_meshes() {
        let there_and_back = chain([0.0, 5.0, 5.0, 0.0, 0.001].map(|x| (Point::X * x, 1.0)));
        let no_radius = chain([(Point::ZERO, 0.0), (Point::X, 0.0), (Point::ONE, 3.0)]);
        for tree in [there_and_back, no_radius, bifurcation(), crate::algorithms::phantom::grow(1)] {
            let (mesh, _) = tubes(&tree);
            assert_valid(&mesh);
            assert!(mesh.volume() > 0.0);
        }
    }
}
