//! The lumen's closed surface through the contours' own points, and where it folds on a tight bend.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::path::is_right_handed;
use super::{Catheter, Contour, Plane, Pullback};
use crate::algorithms::surface::smooth_normals;
use crate::space::Mesh;
use crate::util::statistics::least;

/// Points nearer each other than this are one.
const EPSILON_MM: f64 = 0.005;
/// Long sides are divided, so that a contour of few points joins its neighbours smoothly.
const MIN_SIDES: f64 = 32.0;

/// There is a plane and a contour for each frame. The mesh is empty unless two contours enclose something.
pub fn lumen_mesh(planes: &[Plane], pullback: &Pullback, catheter: &Catheter, contours: &[Contour]) -> Mesh {
    let (mut positions, mut rings) = (Vec::new(), Vec::<Ring>::new());
    for (plane, contour) in planes.iter().zip(contours) {
        if let Some(ring) = Ring::new(offsets(contour, pullback, catheter), rings.last(), *plane, positions.len()) {
            positions.extend(ring.points.iter().map(|&point| plane.point(point).as_vec3()));
            rings.push(ring);
        }
    }
    let [first, .., last] = &rings[..] else { return Mesh::default() };
    let mut triangles: Vec<[u32; 3]> = rings.windows(2).flat_map(|two| band(&two[0], &two[1])).collect();
    triangles.extend(first.cap(&mut positions));
    triangles.extend(last.cap(&mut positions).into_iter().map(|[a, b, c]| [a, c, b]));
    if !is_right_handed(planes) {
        triangles.iter_mut().for_each(|triangle| triangle.reverse());
    }
    Mesh { normals: smooth_normals(&positions, &triangles), positions, triangles }
}

/// The runs of frames, as indices into `planes`, that cut through their neighbours inside the lumen.
pub fn crossing_frames(
    planes: &[Plane],
    pullback: &Pullback,
    catheter: &Catheter,
    contours: &[Contour],
) -> Vec<RangeInclusive<usize>> {
    let reaches_past = |frame: usize, other: usize| {
        let normal = planes[other].right.cross(planes[other].up);
        let height = |offset| (planes[frame].point(offset) - planes[other].position).dot(normal);
        let side = height(DVec2::ZERO);
        offsets(&contours[frame], pullback, catheter).into_iter().any(|offset| height(offset) * side < 0.0)
    };
    let mut runs: Vec<RangeInclusive<usize>> = Vec::new();
    for frame in (1..planes.len()).filter(|&frame| reaches_past(frame, frame - 1) || reaches_past(frame - 1, frame)) {
        let start = runs.pop_if(|run| *run.end() + 2 >= frame).map_or(frame - 1, |run| *run.start());
        runs.push(start..=frame);
    }
    runs
}

/// In millimetres from the transducer, to the right and down.
pub(super) fn offsets(contour: &Contour, pullback: &Pullback, catheter: &Catheter) -> Vec<DVec2> {
    contour.iter().map(|&pixel| (pixel - catheter.centre) * pullback.pixel_mm).collect()
}

pub(super) fn sides(points: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}

/// A contour's vertices, clockwise on the screen.
struct Ring {
    points: Vec<DVec2>,
    plane: Plane,
    first_vertex: usize,
}

impl Ring {
    /// It starts beside the start of the ring before.
    fn new(mut corners: Vec<DVec2>, before: Option<&Self>, plane: Plane, first_vertex: usize) -> Option<Self> {
        corners.dedup_by(|a, b| a.distance(*b) < EPSILON_MM);
        let first = *corners.first()?;
        while corners.pop_if(|last| last.distance(first) < EPSILON_MM).is_some() {}
        let twice_area: f64 = sides(&corners).map(|(a, b)| a.perp_dot(b)).sum();
        if twice_area.abs() < EPSILON_MM * EPSILON_MM {
            return None;
        } else if twice_area < 0.0 {
            corners.reverse();
        }
        let longest = sides(&corners).map(|(a, b)| a.distance(b)).sum::<f64>() / MIN_SIDES;
        let divided = |(a, b): (DVec2, DVec2)| {
            let parts = (a.distance(b) / longest).ceil();
            (0..parts as usize).map(move |part| a.lerp(b, part as f64 / parts))
        };
        let mut points: Vec<DVec2> = sides(&corners).flat_map(divided).collect();
        let (aim, centre) = (before.map_or(DVec2::X, |ring| ring.points[0] - middle(&ring.points)), middle(&points));
        let start = least(0..points.len(), |&at| aim.angle_to(points[at] - centre).abs())?;
        points.rotate_left(start);
        Some(Self { points, plane, first_vertex })
    }

    fn vertex(&self, at: usize) -> u32 {
        (self.first_vertex + at % self.points.len()) as u32
    }

    /// How far round the ring the middle of each side lies, from 0 to 1.
    fn fractions(&self) -> Vec<f64> {
        let (length, mut walked) = (sides(&self.points).map(|(a, b)| a.distance(b)).sum::<f64>(), 0.0);
        let fraction = |(a, b): (DVec2, DVec2)| {
            walked += a.distance(b);
            (walked - a.distance(b) / 2.0) / length
        };
        sides(&self.points).map(fraction).collect()
    }

    /// Triangulates an end: as a fan if the ring is star-shaped about its centre, and otherwise by ear clipping.
    fn cap(&self, positions: &mut Vec<glam::Vec3>) -> Vec<[u32; 3]> {
        let (centre, count) = (middle(&self.points), self.points.len());
        if sides(&self.points).all(|(a, b)| turn(centre, a, b) > 0.0) {
            positions.push(self.plane.point(centre).as_vec3());
            return (0..count).map(|at| [positions.len() as u32 - 1, self.vertex(at), self.vertex(at + 1)]).collect();
        }
        let (mut left, mut triangles, mut from) = ((0..count).collect::<Vec<_>>(), Vec::new(), 0);
        let mut is_simple = true;
        while left.len() > 2 {
            let corner = |at: usize| [at, at + 1, at + 2].map(|at| left[at % left.len()]);
            let is_ear = |&at: &usize| {
                let [a, b, c] = corner(at).map(|at| self.points[at]);
                let holds = |point| [(a, b), (b, c), (c, a)].iter().all(|&(p, q)| turn(p, q, point) > -1e-9);
                let mut others = (at + 3..at + left.len()).map(|at| self.points[left[at % left.len()]]);
                turn(a, b, c) > 1e-9 && !others.any(holds)
            };
            // A contour that crosses itself runs out of ears, and is closed anyhow.
            let ear = if is_simple { (from..from + left.len()).find(is_ear) } else { None };
            is_simple = ear.is_some();
            triangles.push(corner(ear.unwrap_or(0)).map(|at| self.vertex(at)));
            from = (ear.unwrap_or(0) + 1) % left.len();
            left.remove(from);
        }
        triangles
    }
}

/// The middle of an outline, however its points are spread along it.
pub(super) fn middle(points: &[DVec2]) -> DVec2 {
    let weighted = sides(points).map(|(a, b)| a.midpoint(b).extend(1.0) * a.distance(b)).sum::<glam::DVec3>();
    if weighted.z > 0.0 { weighted.truncate() / weighted.z } else { DVec2::ZERO }
}

fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    (b - a).perp_dot(c - a)
}

/// Stitches two rings with triangles, always advancing along the one that is behind.
fn band(near: &Ring, far: &Ring) -> Vec<[u32; 3]> {
    let (near_shares, far_shares, mut a, mut b) = (near.fractions(), far.fractions(), 0, 0);
    let triangle = |_| {
        let (from, to) = (near.vertex(a), far.vertex(b));
        if near_shares.get(a).unwrap_or(&2.0) <= far_shares.get(b).unwrap_or(&2.0) {
            a += 1;
            [from, to, near.vertex(a)]
        } else {
            b += 1;
            [from, to, far.vertex(b)]
        }
    };
    (0..near_shares.len() + far_shares.len()).map(triangle).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use glam::DVec3;

    use super::*;
    use crate::algorithms::surface::checks::{assert_valid, euler_characteristic};

    const CATHETER: Catheter = Catheter { centre: DVec2::ZERO, radius_mm: 0.5, depth_mm: 5.0 };
    const PULLBACK: Pullback = Pullback { size: [1, 1], pixel_mm: DVec2::ONE, frames: Vec::new() };

    fn circle(radius: f64, count: usize) -> Contour {
        (0..count).map(|at| DVec2::from_angle(count as f64 + TAU * at as f64 / count as f64) * radius).collect()
    }

    fn straight(right: DVec3) -> [Plane; 3] {
        [0.0, 1.0, 2.0].map(|distance| Plane { position: DVec3::Z * distance, right, up: DVec3::Y, distance })
    }

    #[test]
    fn contours_of_any_count_and_direction_close_into_a_tube_through_their_points() {
        let mut contours = [circle(2.0, 40), circle(2.0, 333), circle(2.0, 64)];
        contours[1].reverse();
        contours[2].push(contours[2][0]);
        for planes in [DVec3::X, DVec3::NEG_X].map(straight) {
            let mesh = lumen_mesh(&planes, &PULLBACK, &CATHETER, &contours);
            assert_valid(&mesh);
            assert_eq!(euler_characteristic(&mesh), 2);
            assert!((mesh.volume() / (8.0 * PI) - 1.0).abs() < 0.005, "{}", mesh.volume());
            let is_vertex = |point| mesh.positions.contains(&planes[1].point(point).as_vec3());
            assert!(contours[1].iter().copied().all(is_vertex));
        }
    }

    #[test]
    fn a_horseshoe_is_capped_without_overlap() {
        let corners = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)];
        let contour: Contour = corners.map(|(x, y)| DVec2::new(x.into(), y.into())).to_vec();
        let mesh = lumen_mesh(&straight(DVec3::X), &PULLBACK, &CATHETER, &vec![contour; 3]);
        assert_valid(&mesh);
        assert!((mesh.volume() - 14.0).abs() < 1e-4 && (mesh.area() - 46.0).abs() < 1e-4, "{}", mesh.area());
    }

    #[test]
    fn frames_cross_where_the_lumen_is_wider_than_the_bend() {
        let bent = |frame: i32| {
            let right = DVec2::from_angle(f64::from(frame) * 0.1).extend(0.0);
            Plane { position: right * 3.0, right, up: DVec3::Z, distance: f64::from(frame) * 0.3 }
        };
        let planes: Vec<Plane> = (0..8).map(bent).collect();
        let contours = [2.9, 2.9, 2.9, 3.1, 3.1, 2.9, 2.9, 2.9].map(|radius| circle(radius, 64));
        assert_eq!(crossing_frames(&planes, &PULLBACK, &CATHETER, &contours), [2..=5]);
    }
}
