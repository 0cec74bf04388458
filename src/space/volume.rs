//! Intensities on a grid, kept in their stored type.

use ndarray::{Array3, Slice};

use super::{Grid, GridPoint, Point, Voxel};

/// Stored values, indexed `[slice, row, column]` in standard layout. Floats are finite.
#[derive(Clone, Debug, PartialEq)]
pub enum Voxels {
    U8(Array3<u8>),
    I16(Array3<i16>),
    U16(Array3<u16>),
    F32(Array3<f32>),
}

/// Evaluates an expression on the flat slice of stored values, whatever their type.
macro_rules! with_voxels {
    ($voxels:expr, $values:ident => $body:expr) => {
        match $voxels {
            $crate::space::Voxels::U8(array) => with_voxels!(@arm array, $values, $body),
            $crate::space::Voxels::I16(array) => with_voxels!(@arm array, $values, $body),
            $crate::space::Voxels::U16(array) => with_voxels!(@arm array, $values, $body),
            $crate::space::Voxels::F32(array) => with_voxels!(@arm array, $values, $body),
        }
    };
    (@arm $array:ident, $values:ident, $body:expr) => {{
        let $values = $array.as_slice().expect("volumes have standard layout");
        $body
    }};
}
pub(crate) use with_voxels;

/// A scan. Its intensity is `stored * slope + intercept`, and the slope is positive.
#[derive(Clone, Debug, PartialEq)]
pub struct Volume {
    grid: Grid,
    voxels: Voxels,
    slope: f32,
    intercept: f32,
}

impl Volume {
    /// Panics unless the array has the grid's size.
    pub fn new(grid: Grid, voxels: Voxels) -> Self {
        let [columns, rows, slices] = grid.size();
        let shape = match &voxels {
            Voxels::U8(array) => array.dim(),
            Voxels::I16(array) => array.dim(),
            Voxels::U16(array) => array.dim(),
            Voxels::F32(array) => array.dim(),
        };
        assert_eq!(shape, (slices, rows, columns), "voxels do not fit their grid");
        Self { grid, voxels, slope: 1.0, intercept: 0.0 }
    }

    /// Panics unless the slope is positive: thresholds compare stored values.
    pub fn with_rescale(self, slope: f32, intercept: f32) -> Self {
        assert!(slope > 0.0 && slope.is_finite() && intercept.is_finite());
        Self { slope, intercept, ..self }
    }

    /// Samples a function of position at every voxel centre.
    #[cfg(any(test, feature = "internals"))]
    pub fn from_fn(grid: Grid, intensity_at: impl Fn(Point) -> f32) -> Self {
        let [columns, rows, slices] = grid.size();
        let values =
            Array3::from_shape_fn((slices, rows, columns), |(z, y, x)| intensity_at(grid.to_patient([x, y, z])));
        Self::new(grid, Voxels::F32(values))
    }

    /// The voxels from `low` up to, but not including, `high`. Panics unless that is a box within the volume.
    pub fn cropped(&self, low: Voxel, high: Voxel) -> Self {
        let size = [0, 1, 2].map(|axis| high[axis] - low[axis]);
        let grid = Grid::new(size, self.grid.to_patient(low), self.grid.axes()).expect("the box holds a voxel");
        let part = [2, 1, 0].map(|axis| Slice::from(low[axis]..high[axis]));
        let voxels = match &self.voxels {
            Voxels::U8(array) => Voxels::U8(copy_of(array, part)),
            Voxels::I16(array) => Voxels::I16(copy_of(array, part)),
            Voxels::U16(array) => Voxels::U16(copy_of(array, part)),
            Voxels::F32(array) => Voxels::F32(copy_of(array, part)),
        };
        Self { grid, voxels, ..*self }
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    pub fn voxels(&self) -> &Voxels {
        &self.voxels
    }

    /// The memory that the voxels take.
    pub fn bytes(&self) -> usize {
        with_voxels!(&self.voxels, values => size_of_val(values))
    }

    /// Slope and intercept.
    pub fn rescale(&self) -> (f32, f32) {
        (self.slope, self.intercept)
    }

    #[inline]
    pub fn intensity(&self, voxel: Voxel) -> f32 {
        let index = self.index(voxel);
        with_voxels!(&self.voxels, values => widen(values[index])) * self.slope + self.intercept
    }

    /// Fills `out` with the intensities of a row, from `first` on.
    pub fn read_row(&self, first: Voxel, out: &mut [f32]) {
        let (start, count) = (self.index(first), out.len());
        with_voxels!(&self.voxels, values => {
            for (intensity, &stored) in out.iter_mut().zip(&values[start..start + count]) {
                *intensity = widen(stored) * self.slope + self.intercept;
            }
        });
    }

    /// The intensities on a regular 32×32×32 subsample, for statistics of the whole scan.
    pub fn probe(&self) -> Vec<f32> {
        const EACH_SIDE: usize = 32;
        let [columns, rows, slices] = self.grid.size().map(|count| -> [usize; EACH_SIDE] {
            std::array::from_fn(|step| (2 * step + 1) * count / (2 * EACH_SIDE))
        });
        let voxels = slices.into_iter().flat_map(|z| rows.into_iter().flat_map(move |y| columns.map(|x| [x, y, z])));
        voxels.map(|voxel| self.intensity(voxel)).collect()
    }

    /// The trilinearly interpolated intensity at a point. Points outside the scan are clamped to its border.
    #[inline]
    pub fn sample(&self, point: Point) -> f32 {
        let at = self.grid.to_grid(point);
        with_voxels!(&self.voxels, values => trilinear(values, self.grid.size(), at)) * self.slope + self.intercept
    }

    #[inline]
    fn index(&self, [x, y, z]: Voxel) -> usize {
        let [columns, rows, _] = self.grid.size();
        (z * rows + y) * columns + x
    }
}

fn copy_of<T: Copy>(array: &Array3<T>, part: [Slice; 3]) -> Array3<T> {
    array.slice_each_axis(|axis| part[axis.axis.index()]).as_standard_layout().into_owned()
}

#[inline]
fn widen(stored: impl Into<f32>) -> f32 {
    stored.into()
}

#[inline]
fn trilinear<T: Copy + Into<f32>>(values: &[T], size: [usize; 3], at: GridPoint) -> f32 {
    let locate = |position: f64, count: usize, stride: usize| {
        let clamped = position.clamp(0.0, (count - 1) as f64) as f32;
        let cell = (clamped as u32 as usize).min(count - 1);
        let step = if cell + 1 < count { stride } else { 0 };
        (cell * stride, step, clamped - cell as f32)
    };
    let (x, dx, tx) = locate(at.0.x, size[0], 1);
    let (y, dy, ty) = locate(at.0.y, size[1], size[0]);
    let (z, dz, tz) = locate(at.0.z, size[2], size[0] * size[1]);
    let mix = |a: f32, b: f32, t: f32| a + (b - a) * t;
    let row = |start: usize| mix(values[start].into(), values[start + dx].into(), tx);
    let plane = |start: usize| mix(row(start), row(start + dy), ty);
    mix(plane(x + y + z), plane(x + y + z + dz), tz)
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn sampling_is_exact_on_a_ramp_and_continues_the_border() {
        let grid = Grid::aligned([5, 6, 7], Point::ZERO, DVec3::new(0.5, 1.0, 2.0)).unwrap();
        let volume = Volume::from_fn(grid, |p| (p.x + 2.0 * p.y - p.z) as f32).with_rescale(2.0, 10.0);
        assert!((volume.sample(Point::new(1.3, 2.4, 3.1)) - 16.0).abs() < 1e-4);
        assert_eq!(volume.sample(Point::new(99.0, -5.0, 0.0)), volume.intensity([4, 0, 0]));
    }
}
