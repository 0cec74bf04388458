//! Orthographic and perspective cameras.
//!
//! A point's *height* is in millimetres towards the viewer. An X-ray is shown as seen from the detector, so there the
//! height is the distance from the source.

use glam::{DMat3, DVec2, DVec3};

use crate::space::{CArmAxes, Point, Projection};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// Columns and rows; neither is zero.
    pub size: [usize; 2],
    origin: Point,
    /// Takes an offset from the origin to the column and row, times the height in perspective, and the height.
    matrix: DMat3,
    inverse: DMat3,
    in_perspective: bool,
}

impl Camera {
    /// With `centre` in the middle of the image.
    pub fn orthographic(centre: Point, axes: CArmAxes, pixel_mm: f64, size: [usize; 2]) -> Self {
        let inverse = DMat3::from_cols(axes.right * pixel_mm, -axes.up * pixel_mm, axes.towards_detector);
        let middle = DVec2::from_array(size.map(|count| (count - 1) as f64 / 2.0));
        Self {
            size,
            origin: centre - inverse * middle.extend(0.0),
            matrix: inverse.inverse(),
            inverse,
            in_perspective: false,
        }
    }

    pub fn perspective(Projection { matrix, source }: Projection, size: [usize; 2]) -> Self {
        Self { size, origin: source, matrix, inverse: matrix.inverse(), in_perspective: true }
    }

    /// Column, row and height. Not a number for a point behind the source.
    #[inline]
    pub fn project(&self, point: Point) -> DVec3 {
        let seen = self.matrix * (point - self.origin);
        match self.in_perspective {
            false => seen,
            true if seen.z > 0.0 => (seen.truncate() / seen.z).extend(seen.z),
            true => DVec3::NAN,
        }
    }

    /// What a pixel sees at the height 0, and the step for each millimetre of height.
    #[inline]
    pub(super) fn ray(&self, column: usize, row: usize) -> (Point, DVec3) {
        let across = self.inverse.x_axis * column as f64 + self.inverse.y_axis * row as f64;
        match self.in_perspective {
            true => (self.origin, across + self.inverse.z_axis),
            false => (self.origin + across, self.inverse.z_axis),
        }
    }

    pub(super) fn lowest_height(&self) -> f64 {
        if self.in_perspective { 0.0 } else { f64::MIN }
    }

    /// A pixel's width at the height of a point.
    pub(super) fn pixel_mm(&self, at: Point) -> f64 {
        self.inverse.x_axis.length()
            * if self.in_perspective { (self.matrix * (at - self.origin)).z.abs() } else { 1.0 }
    }

    /// The direction to the light, which is above and to the left of the viewer.
    pub(super) fn light_direction(&self) -> DVec3 {
        let (right, down) = (self.inverse.x_axis.normalize(), self.inverse.y_axis.normalize());
        (self.matrix.row(2).normalize() - 0.3 * right - 0.4 * down).normalize()
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.matrix.determinant() > 0.0
    }

    /// The same view at twice the resolution.
    pub(super) fn supersampled(&self) -> Self {
        let (size, mut matrix) = (self.size.map(|count| 2 * count), DMat3::from_diagonal(DVec3::new(2.0, 2.0, 1.0)));
        let mut origin = self.origin;
        if self.in_perspective {
            matrix.z_axis = DVec3::new(0.5, 0.5, 1.0);
        } else {
            origin -= self.inverse * DVec3::new(0.25, 0.25, 0.0);
        }
        matrix *= self.matrix;
        Self { size, origin, matrix, inverse: matrix.inverse(), ..*self }
    }
}
