//! The perspective projection of a C-arm.

use glam::{DMat3, DVec2, DVec3};

use super::Point;

/// The directions of a C-arm's image, as seen from the detector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CArmAxes {
    pub towards_detector: DVec3,
    pub right: DVec3,
    pub up: DVec3,
}

impl CArmAxes {
    /// In degrees. LAO and cranial are positive.
    pub fn at(primary: f64, secondary: f64) -> Self {
        let ((sin_a, cos_a), (sin_b, cos_b)) = (primary.to_radians().sin_cos(), secondary.to_radians().sin_cos());
        Self {
            towards_detector: DVec3::new(sin_a * cos_b, -cos_a * cos_b, sin_b),
            right: DVec3::new(cos_a, sin_a, 0.0),
            up: DVec3::new(-sin_a * sin_b, cos_a * sin_b, cos_b),
        }
    }
}

/// Takes a point to (column·w, row·w, w), where w is its distance from the source along the central ray.
/// Pixel centres are at whole numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    pub matrix: DMat3,
    pub source: Point,
}

impl Projection {
    /// `focal` is the distance from the source to the detector in pixels across and down, and `centre` is the pixel
    /// that the central ray meets.
    pub fn new(source: Point, axes: CArmAxes, focal: DVec2, centre: DVec2) -> Self {
        let along = axes.towards_detector;
        let (column, row) = (focal.x * axes.right + centre.x * along, centre.y * along - focal.y * axes.up);
        Self { matrix: DMat3::from_cols(column, row, along).transpose(), source }
    }

    pub fn pixel(&self, point: Point) -> DVec2 {
        let scaled = self.matrix * (point - self.source);
        scaled.truncate() / scaled.z
    }

    /// The 3×4 matrix that takes (x, y, z, 1).
    pub fn rows(&self) -> [[f64; 4]; 3] {
        [0, 1, 2].map(|row| self.matrix.row(row)).map(|row| row.extend(-row.dot(self.source)).to_array())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn from_the_front_the_left_is_on_the_right_and_what_is_nearer_the_source_is_larger() {
        let projection =
            Projection::new(DVec3::Y * 800.0, CArmAxes::at(0.0, 0.0), DVec2::splat(4000.0), DVec2::splat(255.5));
        assert_eq!(projection.pixel(Point::new(10.0, 0.0, 2.0)), DVec2::new(305.5, 245.5));
        assert_eq!(projection.pixel(Point::new(10.0, 400.0, 0.0)), DVec2::new(355.5, 255.5));
        assert_eq!(projection.rows()[2], [0.0, -1.0, 0.0, 800.0]);
    }
}
