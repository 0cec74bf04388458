//! Short straight pieces of vessel, and the search for those near a point.

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::space::Point;

/// A piece of vessel between two nodes, with round ends.
#[derive(Clone, Copy, Debug)]
pub struct Tube {
    pub ends: [Point; 2],
    pub radius: f64,
}

impl Tube {
    pub fn ball(centre: Point, radius: f64) -> Self {
        Self { ends: [centre; 2], radius }
    }

    /// From the nearest point of the axis to `point`.
    pub fn offset(&self, point: Point) -> DVec3 {
        let (offset, axis) = (point - self.ends[0], self.ends[1] - self.ends[0]);
        offset - axis * (offset.dot(axis) / axis.length_squared().max(1e-12)).clamp(0.0, 1.0)
    }

    /// How far a point lies outside the wall; negative inside.
    pub fn wall_distance(&self, point: Point) -> f64 {
        self.offset(point).length() - self.radius
    }
}

#[derive(Clone)]
pub struct Tubes(RTree<GeomWithData<Rectangle<[f64; 3]>, Tube>>);

impl Tubes {
    pub fn new(tubes: impl IntoIterator<Item = Tube>) -> Self {
        let boxed = |tube: Tube| {
            let [a, b] = tube.ends;
            let [low, high] = [a.min(b) - tube.radius, a.max(b) + tube.radius].map(|corner| corner.to_array());
            GeomWithData::new(Rectangle::from_corners(low, high), tube)
        };
        Self(RTree::bulk_load(tubes.into_iter().map(boxed).collect()))
    }

    /// The tubes whose wall is less than `reach` from a point, or that hold it.
    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = &Tube> {
        let around = AABB::from_corners((point - reach).to_array(), (point + reach).to_array());
        let tubes = self.0.locate_in_envelope_intersecting(around).map(|boxed| &boxed.data);
        tubes.filter(move |tube| tube.wall_distance(point) < reach)
    }
}
