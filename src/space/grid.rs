//! The geometry of a volume: size, origin, spacing and direction.

use glam::{DMat3, DVec3};

use super::Point;

/// A voxel's column, row and slice.
pub type Voxel = [usize; 3];

/// A continuous voxel index, with voxel centres at whole numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridPoint(pub DVec3);

impl From<Voxel> for GridPoint {
    fn from([x, y, z]: Voxel) -> Self {
        Self(DVec3::new(x as f64, y as f64, z as f64))
    }
}

/// Why a header's geometry cannot be used.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum GridError {
    #[error("the volume's size {0:?} has an empty side")]
    Empty([usize; 3]),
    #[error("the voxel spacing {0:?} mm is zero or not a number; correct it in the header")]
    Spacing([f64; 3]),
    #[error("the volume's origin is not a number")]
    Origin,
    #[error("the volume's axes lie in one plane; correct its orientation in the header")]
    FlatAxes,
}

/// A validated mapping between voxel indices and patient coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    size: [usize; 3],
    origin: Point,
    axes: DMat3,
    inverse: DMat3,
}

impl Grid {
    /// `origin` is the centre of the first voxel, and each column of `axes` is the step to the next one.
    pub fn new(size: [usize; 3], origin: Point, axes: DMat3) -> Result<Self, GridError> {
        let spacing = [0, 1, 2].map(|axis| axes.col(axis).length());
        if size.contains(&0) {
            return Err(GridError::Empty(size));
        }
        if !spacing.iter().all(|step| step.is_finite() && *step > 1e-6) {
            return Err(GridError::Spacing(spacing));
        }
        if !origin.is_finite() {
            return Err(GridError::Origin);
        }
        if axes.determinant().abs() < 0.05 * spacing.iter().product::<f64>() {
            return Err(GridError::FlatAxes);
        }
        Ok(Self { size, origin, axes, inverse: axes.inverse() })
    }

    /// An axis-aligned grid.
    pub fn aligned(size: [usize; 3], origin: Point, spacing: DVec3) -> Result<Self, GridError> {
        Self::new(size, origin, DMat3::from_diagonal(spacing))
    }

    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    pub fn voxel_count(&self) -> usize {
        self.size.iter().product()
    }

    pub fn origin(&self) -> Point {
        self.origin
    }

    pub fn centre(&self) -> Point {
        self.to_patient(GridPoint((GridPoint::from(self.size).0 - 1.0) / 2.0))
    }

    pub fn axes(&self) -> DMat3 {
        self.axes
    }

    pub fn spacing(&self) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|axis| self.axes.col(axis).length()))
    }

    pub fn voxel_volume(&self) -> f64 {
        self.axes.determinant().abs()
    }

    /// The side of a cube with a voxel's volume: the scan's resolution in one number.
    pub fn voxel_mm(&self) -> f64 {
        self.voxel_volume().cbrt()
    }

    /// The voxel that lies `step` away, if the scan has one there.
    #[inline]
    pub fn step(&self, voxel: Voxel, step: [isize; 3]) -> Option<Voxel> {
        let moved = [0, 1, 2].map(|axis| voxel[axis].wrapping_add_signed(step[axis]));
        (moved[0] < self.size[0] && moved[1] < self.size[1] && moved[2] < self.size[2]).then_some(moved)
    }

    /// Whether a voxel lies in an outermost plane.
    pub fn is_on_border(&self, voxel: Voxel) -> bool {
        (0..3).any(|axis| voxel[axis] == 0 || voxel[axis] + 1 == self.size[axis])
    }

    pub fn to_patient(&self, at: impl Into<GridPoint>) -> Point {
        self.origin + self.axes * at.into().0
    }

    pub fn to_grid(&self, point: Point) -> GridPoint {
        GridPoint(self.inverse * (point - self.origin))
    }

    /// How far a point is from the nearest outermost plane of voxel centres; negative beyond it.
    pub fn distance_to_border(&self, point: Point) -> f64 {
        let (at, last) = (self.to_grid(point).0, GridPoint::from(self.size).0 - 1.0);
        (at.min(last - at) * self.spacing()).min_element()
    }

    /// The voxels whose centres lie within `reach` of a point, in storage order.
    pub fn voxels_within(&self, point: Point, reach: f64) -> impl Iterator<Item = Voxel> + '_ {
        let (middle, steps) = (self.to_grid(point).0, reach / self.spacing());
        let [low, high] =
            [middle - steps, (middle + steps + 1.0).min(GridPoint::from(self.size).0)].map(|at| at.as_usizevec3());
        let rows = (low.z..high.z).flat_map(move |z| (low.y..high.y).map(move |y| (y, z)));
        let voxels = rows.flat_map(move |(y, z)| (low.x..high.x).map(move |x| [x, y, z]));
        voxels.filter(move |&voxel| self.to_patient(voxel).distance_squared(point) < reach * reach)
    }

    /// The voxel that holds a point, if the scan covers it.
    pub fn voxel_at(&self, point: Point) -> Option<Voxel> {
        let at = (self.to_grid(point).0 + 0.5).to_array();
        (0..3).all(|axis| at[axis] >= 0.0 && at[axis] < self.size[axis] as f64).then(|| at.map(|index| index as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_oblique_grid_maps_points_there_and_back() {
        let axes = DMat3::from_rotation_z(0.4) * DMat3::from_diagonal(DVec3::new(0.4, 0.5, -0.8));
        let grid = Grid::new([9, 8, 7], Point::new(-12.0, 30.0, -85.0), axes).unwrap();
        assert_eq!(grid.voxel_at(grid.to_patient([3, 4, 5])), Some([3, 4, 5]));
        assert_eq!(grid.voxel_at(grid.to_patient([9, 4, 5])), None);
        assert!(grid.spacing().abs_diff_eq(DVec3::new(0.4, 0.5, 0.8), 1e-12));
    }

    #[test]
    fn unusable_geometry_is_refused() {
        let zero = Grid::aligned([2; 3], Point::ZERO, DVec3::new(1.0, 0.0, 1.0));
        assert_eq!(zero, Err(GridError::Spacing([1.0, 0.0, 1.0])));
        let flat = DMat3::from_cols(DVec3::X, DVec3::Y, DVec3::X + DVec3::Y);
        assert_eq!(Grid::new([2; 3], Point::ZERO, flat), Err(GridError::FlatAxes));
    }
}
