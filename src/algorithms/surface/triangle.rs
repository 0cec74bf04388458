//! The geometry of single triangles.

use glam::{Vec3, Vec3A};

pub type Corners = [Vec3; 3];

#[inline]
pub fn corners(positions: &[Vec3], [a, b, c]: [u32; 3]) -> Corners {
    [positions[a as usize], positions[b as usize], positions[c as usize]]
}

/// The lowest and the highest corner of the box around some points.
#[inline]
pub fn bounds(points: &[Vec3]) -> (Vec3A, Vec3A) {
    let empty = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
    points.iter().fold(empty, |(low, high), &point| (low.min(point.into()), high.max(point.into())))
}

/// From a point to the nearest point of a triangle, which may have no area.
#[inline]
pub fn distance_squared(point: Vec3, [a, b, c]: Corners) -> f32 {
    let a = a.as_dvec3();
    let (u, v, p) = (b.as_dvec3() - a, c.as_dvec3() - a, point.as_dvec3() - a);
    let (uu, uv, vv, pu, pv) = (u.dot(u), u.dot(v), v.dot(v), p.dot(u), p.dot(v));
    let (s, t, whole) = (vv * pu - uv * pv, uu * pv - uv * pu, uu * vv - uv * uv);
    if (s > 0.0) & (t > 0.0) & (s + t < whole) & (whole > 1e-12 * uu * vv) {
        return (p - (u * s + v * t) / whole).length_squared() as f32;
    }
    // By how much the nearest point of a side is nearer than its start.
    let gain = |along: f64, length_squared: f64| {
        let fraction = (along / (length_squared + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        fraction * (2.0 * along - fraction * length_squared)
    };
    let opposite = 2.0 * pu - uu + gain(pv - pu - uv + uu, (v - u).length_squared());
    (p.dot(p) - gain(pu, uu).max(gain(pv, vv)).max(opposite)).max(0.0) as f32
}

/// Whether two triangles of a mesh pass through each other. Meeting at shared corners does not count.
pub fn cross(positions: &[Vec3], first: [u32; 3], second: [u32; 3]) -> bool {
    let pierces = |piercing: [u32; 3], pierced: [u32; 3]| {
        let [a, b, c] = corners(positions, pierced).map(Vec3::as_dvec3);
        let ends = corners(positions, piercing).map(Vec3::as_dvec3);
        let normal = (b - a).cross(c - a);
        let height = |end: usize| if pierced.contains(&piercing[end]) { 0.0 } else { normal.dot(ends[end] - a) };
        let heights = [height(0), height(1), height(2)];
        [(0, 1), (1, 2), (2, 0)].into_iter().any(|(from, to)| {
            heights[from] * heights[to] < 0.0 && {
                let hit = ends[from].lerp(ends[to], heights[from] / (heights[from] - heights[to]));
                [(a, b), (b, c), (c, a)].into_iter().all(|(p, q)| (q - p).cross(hit - p).dot(normal) >= 0.0)
            }
        })
    };
    pierces(first, second) || pierces(second, first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_to_the_face_the_sides_and_the_corners() {
        let triangle = [Vec3::ZERO, Vec3::X * 4.0, Vec3::Y * 4.0];
        let face = [([1.0, 1.0, -3.0], 9.0)];
        let sides = [([2.0, -1.0, 1.0], 2.0), ([-2.0, 3.0, 0.0], 4.0), ([3.0, 3.0, 1.0], 3.0)];
        let corners = [([-1.0, -2.0, 0.0], 5.0), ([6.0, 1.0, 0.0], 5.0), ([0.0, 7.0, 1.0], 10.0)];
        for (point, expected) in [&face[..], &sides, &corners].concat() {
            assert_eq!(distance_squared(point.into(), triangle), expected, "{point:?}");
        }
    }

    #[test]
    fn triangles_cross_only_where_one_passes_through_the_other() {
        let floor = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
        let others = [[1.0, 1.0, -1.0], [1.0, 1.0, 1.0], [9.0, 9.0, 1.0], [9.0, 9.0, -1.0]];
        let positions: Vec<Vec3> = floor.into_iter().chain(others).map(Vec3::from).collect();
        let crossing = [[3, 4, 5], [0, 3, 4], [0, 5, 6]];
        for other in crossing.into_iter().chain([[1, 5, 6], [0, 4, 5], [0, 1, 4]]) {
            assert_eq!(cross(&positions, [0, 1, 2], other), crossing.contains(&other), "{other:?}");
        }
    }

    #[test]
    fn a_triangle_without_area_is_a_line_or_a_point() {
        assert_eq!(distance_squared(Vec3::X * 5.0, [Vec3::ZERO, Vec3::X, Vec3::X * 2.0]), 9.0);
        assert_eq!(distance_squared(Vec3::ONE, [Vec3::ZERO; 3]), 3.0);
    }
}
