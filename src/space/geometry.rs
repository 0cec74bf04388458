//! Small pieces of geometry that several algorithms share.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec3};

use super::Point;

/// An axis-aligned bounding box in patient coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    /// From any two opposite corners.
    pub fn new(a: Point, b: Point) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    pub fn contains(&self, point: Point) -> bool {
        point.cmpge(self.low).all() && point.cmple(self.high).all()
    }

    pub fn volume(&self) -> f64 {
        (self.high - self.low).element_product()
    }
}

/// Unit vectors spread evenly over the sphere, on a Fibonacci spiral.
pub fn fibonacci_directions(count: usize) -> impl Iterator<Item = DVec3> {
    (0..count).map(move |at| {
        let z = 1.0 - (2 * at + 1) as f64 / count as f64;
        let (sin, cos) = (at as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos();
        DVec3::new(cos, sin, 0.0) * (1.0 - z * z).sqrt() + DVec3::Z * z
    })
}

/// The eigenvalues of a symmetric matrix, largest first, from the roots of its characteristic cubic.
pub fn symmetric_eigenvalues(matrix: DMat3) -> [f64; 3] {
    let mean = (matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z) / 3.0;
    let centred = matrix - DMat3::IDENTITY * mean;
    let spread = (centred.to_cols_array().iter().map(|entry| entry * entry).sum::<f64>() / 6.0).sqrt();
    if spread < 1e-12 {
        return [mean; 3];
    }
    let angle = (0.5 * centred.determinant() / spread.powi(3)).clamp(-1.0, 1.0).acos() / 3.0;
    [0.0, -1.0, 1.0].map(|turn| mean + 2.0 * spread * (angle + turn * TAU / 3.0).cos())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eigenvalues_of_a_turned_diagonal_come_back_in_order() {
        let turn = DMat3::from_axis_angle(DVec3::new(1.0, 2.0, 2.0) / 3.0, 0.7);
        let values = symmetric_eigenvalues(turn * DMat3::from_diagonal(DVec3::new(-2.0, 5.0, 1.0)) * turn.transpose());
        assert!(DVec3::from(values).abs_diff_eq(DVec3::new(5.0, 1.0, -2.0), 1e-9));
    }
}
