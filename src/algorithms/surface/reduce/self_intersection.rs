//! Rejects the collapses that would make the surface intersect itself.
//!
//! New triangles are tried against the old ones and against each other, so any choice among the clear collapses is
//! safe.

use glam::{Mat4, Vec3, Vec4};
use rayon::prelude::*;

use super::collapse::Collapse;
use super::working_mesh::WorkingMesh;
use crate::algorithms::surface::triangle::{self, Corners, bounds, corners};
use crate::algorithms::surface::triangle_bvh::TriangleBvh;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Clear,
    /// It clashes with an earlier collapse of this round, and may be tried again.
    Wait,
    Crosses,
}

pub fn check_collapses(working: &WorkingMesh, collapses: &[Collapse]) -> Vec<Outcome> {
    let (mut positions, mut triangles) = (working.positions.clone(), working.triangles.clone());
    let mut fans = Vec::with_capacity(collapses.len());
    for collapse in collapses {
        fans.push(triangles.len()..triangles.len() + collapse.fan.len());
        triangles.extend(collapse.fan.iter().map(|wedge| [positions.len() as u32, wedge.from, wedge.to]));
        positions.push(collapse.position);
    }
    let tree = TriangleBvh::new(&positions, &triangles);
    let outcome = |(collapse, fan): (&Collapse, std::ops::Range<usize>)| {
        let own = &triangles[fan.clone()];
        let local = |triangle: [u32; 3]| corners(&positions, triangle).map(|corner| corner - collapse.position);
        let prisms: Vec<Prism> = own.iter().map(|&new| Prism::under(local(new))).collect();
        let rim = collapse.fan.iter().map(|wedge| working.position(wedge.from));
        let around = bounds(&rim.chain([collapse.position]).collect::<Vec<_>>());
        let mut outcome = Outcome::Clear;
        tree.overlapping(around, &mut |index| {
            let other = triangles[index];
            if index >= fan.end || collapse.edge.iter().any(|end| other.contains(end)) {
                return;
            }
            let is_concurrent = (working.triangles.len()..fan.start).contains(&index);
            let other_corners = local(other);
            let clashes = |(&new, prism): (&[u32; 3], &Prism)| {
                // Concurrent collapses that share a side were each planned against the triangle that the other
                // replaces.
                if is_concurrent && other.contains(&new[1]) && other.contains(&new[2]) {
                    return normal(local(new)).dot(normal(other_corners)) < collapse.crease_limit;
                }
                !prism.excludes(other_corners) && triangle::cross(&positions, new, other)
            };
            if own.iter().zip(&prisms).any(clashes) {
                outcome = outcome.max(if is_concurrent { Outcome::Wait } else { Outcome::Crosses });
            }
        });
        outcome
    };
    collapses.par_iter().zip(fans).map(outcome).collect()
}

/// A triangle's plane and the three upright planes through its sides, which rule out nearly all neighbours at once.
struct Prism(Mat4);

/// A smaller penetration into a prism is rounding error.
const EPSILON_MM: f32 = 1e-5;

impl Prism {
    fn under([a, b, c]: Corners) -> Self {
        let up = normal([a, b, c]);
        let plane = |outward: Vec3, through: Vec3| outward.extend(EPSILON_MM - outward.dot(through));
        let wall = |from: Vec3, to: Vec3| plane((to - from).cross(up).normalize_or_zero(), from);
        Self(Mat4::from_cols(plane(up, a), wall(a, b), wall(b, c), wall(c, a)).transpose())
    }

    #[inline]
    fn excludes(&self, [a, b, c]: Corners) -> bool {
        let heights = |corner: Vec3| self.0 * corner.extend(1.0);
        heights(a).min(heights(b)).min(heights(c)).cmpgt(Vec4::ZERO).any()
    }
}

fn normal([a, b, c]: Corners) -> Vec3 {
    (b - a).cross(c - a).normalize_or_zero()
}
