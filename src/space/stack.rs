//! Parallel slices that may be tilted, sheared or unevenly spaced, and the orthogonal grid that replaces them.

use glam::{DMat3, DVec2, DVec3};
use ndarray::{Array3, ArrayView2, Axis};
use rayon::prelude::*;

use super::{Grid, GridError, Point, Voxels};

/// How far a voxel may lie from its grid position, as a fraction of the spacing. Headers round their positions.
const TOLERANCE: f64 = 0.1;

/// Where the pixels of two or more slices lie. The slices are in order, and no two are in one plane.
#[derive(Clone, Debug, PartialEq)]
pub struct Stack {
    pub columns: usize,
    pub rows: usize,
    /// The step to the next column.
    pub across: DVec3,
    /// The step to the next row.
    pub down: DVec3,
    /// The centre of each slice's first pixel.
    pub corners: Vec<Point>,
}

impl From<&Grid> for Stack {
    fn from(grid: &Grid) -> Self {
        let ([columns, rows, slices], axes) = (grid.size(), grid.axes());
        let corners = (0..slices).map(|z| grid.to_patient([0, 0, z])).collect();
        Self { columns, rows, across: axes.x_axis, down: axes.y_axis, corners }
    }
}

impl Stack {
    pub fn size(&self) -> [usize; 3] {
        [self.columns, self.rows, self.corners.len()]
    }

    /// The orthogonal, even grid of the same size that starts at the first slice and ends in the plane of the last.
    pub fn nearest_grid(&self) -> Result<Grid, GridError> {
        let normal = self.across.cross(self.down).normalize_or_zero();
        let last = self.corners.len() - 1;
        let step = normal * normal.dot(self.corners[last] - self.corners[0]) / last as f64;
        Grid::new(self.size(), self.corners[0], DMat3::from_cols(self.across, self.down.reject_from(self.across), step))
    }

    /// Whether the rows and slices are shifted sideways against the nearest grid, as by a tilted gantry.
    pub fn is_sheared(&self, nearest: &Grid) -> bool {
        let (low, high) = self.shifts(nearest);
        low.min_element() < -TOLERANCE || high.max_element() > TOLERANCE
    }

    pub fn is_uneven(&self, nearest: &Grid) -> bool {
        self.heights(nearest).iter().zip(0..).any(|(height, z)| (height - f64::from(z)).abs() > TOLERANCE)
    }

    /// The orthogonal, even grid that covers all slices and is as fine as the closest of them.
    pub fn covering_grid(&self, nearest: &Grid) -> Result<Grid, GridError> {
        let (low, high) = self.shifts(nearest);
        let (low, high) = ((low + TOLERANCE).floor(), (high - TOLERANCE).ceil());
        let closest = self.heights(nearest).windows(2).map(|pair| pair[1] - pair[0]).fold(1.0, f64::min);
        // One pair of slices that nearly coincide must not multiply the volume.
        let step = if self.is_uneven(nearest) { closest.max(0.25) } else { 1.0 };
        let slices = ((self.corners.len() - 1) as f64 / step + TOLERANCE).floor() + 1.0;
        let size = (DVec2::new(self.columns as f64, self.rows as f64) + high - low).extend(slices);
        let axes = nearest.axes() * DMat3::from_diagonal(DVec3::new(1.0, 1.0, step));
        Grid::new(size.to_array().map(|side| side as usize), nearest.origin() + nearest.axes() * low.extend(0.0), axes)
    }

    /// Interpolates linearly onto the covering grid. Voxels that no slice covers get the median of the slices' border
    /// pixels.
    pub fn resample(&self, voxels: &Voxels, covering: &Grid) -> Voxels {
        match voxels {
            Voxels::U8(array) => Voxels::U8(self.resample_array(array, covering, |value| (value + 0.5) as u8)),
            Voxels::I16(array) => Voxels::I16(self.resample_array(array, covering, |value| value.round() as i16)),
            Voxels::U16(array) => Voxels::U16(self.resample_array(array, covering, |value| (value + 0.5) as u16)),
            Voxels::F32(array) => Voxels::F32(self.resample_array(array, covering, |value| value)),
        }
    }

    fn resample_array<T>(&self, source: &Array3<T>, grid: &Grid, store: impl Fn(f32) -> T + Sync) -> Array3<T>
    where
        T: Copy + Default + Into<f32> + Send + Sync,
    {
        let ([columns, rows, slices], heights) = (grid.size(), self.heights(grid));
        let (skew, background) = (self.skew(), border_median(source));
        let mut values = vec![T::default(); grid.voxel_count()];
        values.par_chunks_mut(columns * rows).enumerate().for_each(|(z, plane)| {
            let above = heights.partition_point(|&height| height <= z as f64).clamp(1, heights.len() - 1);
            let fraction = ((z as f64 - heights[above - 1]) / (heights[above] - heights[above - 1])).clamp(0.0, 1.0);
            let mut sum = vec![0.0; columns];
            for (y, row) in plane.chunks_mut(columns).enumerate() {
                sum.fill(0.0);
                for (slice, weight) in [(above - 1, 1.0 - fraction), (above, fraction)] {
                    let corner = grid.to_grid(self.corners[slice]).0;
                    let source_row = y as f64 - corner.y;
                    let start = DVec2::new(-corner.x - skew * source_row, source_row);
                    if weight > 1e-9 {
                        add_row(source.index_axis(Axis(0), slice), start, weight as f32, background, &mut sum);
                    }
                }
                row.iter_mut().zip(&sum).for_each(|(value, &sum)| *value = store(sum));
            }
        });
        Array3::from_shape_vec((slices, rows, columns), values).expect("one value for each voxel")
    }

    /// The columns by which each row is shifted against the one before it.
    fn skew(&self) -> f64 {
        self.down.dot(self.across) / self.across.length_squared()
    }

    /// The least and the greatest sideways shift of any row, in columns and rows.
    fn shifts(&self, grid: &Grid) -> (DVec2, DVec2) {
        let last_row = DVec2::X * self.skew() * (self.rows - 1) as f64;
        let corners = self.corners.iter().map(|&corner| grid.to_grid(corner).0.truncate());
        let shifts = corners.flat_map(|shift| [shift, shift + last_row]);
        shifts.fold((DVec2::ZERO, DVec2::ZERO), |(low, high), shift| (low.min(shift), high.max(shift)))
    }

    fn heights(&self, grid: &Grid) -> Vec<f64> {
        self.corners.iter().map(|&corner| grid.to_grid(corner).0.z).collect()
    }
}

/// Adds the bilinear values at `start` and at each whole column after it.
fn add_row<T: Copy + Into<f32>>(slice: ArrayView2<T>, start: DVec2, weight: f32, background: f32, sum: &mut [f32]) {
    let (rows, columns) = slice.dim();
    // A pixel reaches half a step beyond its centre.
    let locate = |at: f64, count: usize| {
        let clamped = at.clamp(0.0, (count - 1) as f64);
        let cell = clamped as u32 as usize;
        ((at - clamped).abs() <= 0.5).then(|| (cell, (cell + 1).min(count - 1), (clamped - cell as f64) as f32))
    };
    let Some((top, bottom, down)) = locate(start.y, rows) else {
        return sum.iter_mut().for_each(|sum| *sum += weight * background);
    };
    let (top, bottom) = (slice.row(top), slice.row(bottom));
    let mix = |a: f32, b: f32, fraction: f32| a * (1.0 - fraction) + b * fraction;
    let column = |x: usize| mix(top[x].into(), bottom[x].into(), down);
    for (sum, x) in sum.iter_mut().zip(0..) {
        let place = locate(start.x + f64::from(x), columns);
        *sum += weight * place.map_or(background, |(left, right, fraction)| mix(column(left), column(right), fraction));
    }
}

fn border_median<T: Copy + Into<f32>>(source: &Array3<T>) -> f32 {
    let sides = [1, 2].into_iter().flat_map(|axis| [(axis, 0), (axis, source.len_of(Axis(axis)) - 1)]);
    let borders = sides.flat_map(|(axis, index)| source.index_axis(Axis(axis), index));
    let mut values: Vec<f32> = borders.map(|&value| value.into()).collect();
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f32::total_cmp).1
}
