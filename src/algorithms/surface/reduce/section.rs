//! Measures new edges against the input along their whole length, by cutting the input with a plane through each.
//!
//! The cut is straight within each input triangle, so its height over the edge is greatest where it passes between two.

use glam::{Mat3, Vec3};

use super::working_mesh::WorkingMesh;

/// A new vertex, and the input's triangle straight above or below it.
pub struct FootPoint<'a> {
    input: &'a WorkingMesh,
    position: Vec3,
    up: Vec3,
    limit: f32,
    height: f32,
    triangle: [u32; 3],
}

/// The most triangles that a walk visits, since it may cycle.
const STEPS_TO_FOOT: usize = 16;
const STEPS_ALONG_EDGE: usize = 1024;

impl<'a> FootPoint<'a> {
    /// Walks there from a triangle close by. `None` unless the input lies within `limit` along the unit vector `up`.
    pub fn find(input: &'a WorkingMesh, mut triangle: [u32; 3], position: Vec3, up: Vec3, limit: f32) -> Option<Self> {
        for _ in 0..STEPS_TO_FOOT {
            let [a, b, c] = triangle.map(|corner| input.position(corner) - position);
            let weights = Vec3::new(b.cross(c).dot(up), c.cross(a).dot(up), a.cross(b).dot(up));
            if weights.min_element() >= 0.0 {
                let height = up.dot(Mat3::from_cols(a, b, c) * weights) / weights.element_sum();
                return (height.abs() <= limit).then_some(Self { input, position, up, limit, height, triangle });
            }
            let behind = weights.min_position();
            let (from, to) = (triangle[(behind + 1) % 3], triangle[(behind + 2) % 3]);
            triangle = [to, from, input.wedge(to, from)?.to];
        }
        None
    }

    /// Whether the input stays within the limit all the way from here to `end`.
    pub fn follows(&self, end: Vec3) -> bool {
        self.cut_towards(end).is_some()
    }

    fn cut_towards(&self, end: Vec3) -> Option<()> {
        // x is the fraction of the way to the end, y leads to the left of the cut, and z is the height.
        let along = end - self.position;
        let leftward = self.up.cross(along).try_normalize()?;
        let frame = Mat3::from_cols(along / along.length_squared(), leftward, along.cross(leftward).normalize());
        let frame = frame.transpose();
        let place = |vertex: u32| (vertex, frame * (self.input.position(vertex) - self.position));
        let [a, b, c] = self.triangle.map(place);
        let sides = [(a, b), (b, c), (c, a)];
        let (mut right, mut left) = sides.into_iter().find(|(from, to)| from.1.y <= 0.0 && to.1.y > 0.0)?;
        let mut last = frame * self.up * self.height;
        for _ in 0..STEPS_ALONG_EDGE {
            let next = right.1.lerp(left.1, right.1.y / (right.1.y - left.1.y));
            if next.x >= 1.0 {
                return (last.lerp(next, (1.0 - last.x) / (next.x - last.x)).z.abs() <= self.limit).then_some(());
            }
            last = Some(next).filter(|next| next.z.abs() <= self.limit)?;
            let ahead = place(self.input.wedge(left.0, right.0)?.to);
            *(if ahead.1.y > 0.0 { &mut left } else { &mut right }) = ahead;
        }
        None
    }
}
