//! Axial, coronal and sagittal slices in the patient's axes, and their thick-slab maximum intensity projections (MIP).

use glam::DVec3;
use rayon::prelude::*;

use crate::space::{Grid, GridPoint, Mask, Point, Volume, with_voxels};

/// A scan counts as aligned with the patient if its tilt moves no voxel by more than this share of a step.
const MAX_DRIFT: f64 = 0.05;
/// Bounds the size of a slice through a long and oblique scan.
const MAX_OBLIQUE_SIDE: f64 = 2048.0;

/// Each is hung as radiologists hang it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plane {
    /// Seen from the feet: anterior is at the top, and the patient's right on the left.
    Axial,
    /// Seen from the front.
    Coronal,
    /// Seen from the patient's left, so the face points left.
    Sagittal,
}

impl Plane {
    /// The patient's axes along a row, along a column and through the plane.
    fn axes(self) -> [usize; 3] {
        match self {
            Self::Axial => [0, 1, 2],
            Self::Coronal => [0, 2, 1],
            Self::Sagittal => [1, 2, 0],
        }
    }
}

/// The grid on which slices are sampled. It follows the patient's axes and covers the scan.
#[derive(Clone, Debug, PartialEq)]
pub struct SliceGrid {
    /// The point with the lowest coordinates.
    pub origin: Point,
    pub spacing: DVec3,
    pub size: [usize; 3],
    /// If false, the points are the scan's own voxels, and nothing is interpolated.
    pub is_oblique: bool,
}

/// Why a slice cannot be made.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SliceError {
    #[error("the slice misses the scan, which reaches from {low:.2} to {high:.2} mm in this direction")]
    OutsideScan { low: f64, high: f64 },
    #[error("a slab of this scan is from 0 to {max:.1} mm thick in this direction")]
    Thickness { max: f64 },
}

/// Pixels are in rows from the top left.
pub struct Slice {
    pub columns: usize,
    pub rows: usize,
    /// NaN outside the scan.
    pub intensities: Vec<f32>,
    /// Whether the point that each pixel shows is in the lumen.
    pub in_lumen: Vec<bool>,
    /// How many steps along the patient's axis that point lies from the middle of the slab.
    pub depths: Vec<i8>,
    pub is_slab: bool,
}

impl SliceGrid {
    pub fn covering(scan: &Grid) -> Self {
        let last = GridPoint::from(scan.size()).0 - 1.0;
        let spans = [0, 1, 2].map(|axis| scan.axes().col(axis).abs() * last[axis]);
        let extent = spans[0] + spans[1] + spans[2];
        // Along each of the patient's axes, the distance that crosses one voxel.
        let to_voxels = scan.axes().inverse();
        let mut spacing = DVec3::from_array([0, 1, 2].map(|axis| to_voxels.col(axis).length().recip()));
        let is_oblique = (0..3).any(|axis| {
            let mut drift = scan.axes().col(axis).abs() * (last[axis] + 1.0) / spacing;
            drift[scan.axes().col(axis).abs().max_position()] = 0.0;
            drift.max_element() > MAX_DRIFT
        });
        let steps = if is_oblique {
            spacing = spacing.max(extent / (MAX_OBLIQUE_SIDE - 1.0));
            (extent / spacing).ceil().min(DVec3::splat(MAX_OBLIQUE_SIDE - 1.0))
        } else {
            (extent / spacing).round()
        };
        let size = steps.to_array().map(|steps| steps as usize + 1);
        Self { origin: scan.centre() - steps * spacing / 2.0, spacing, size, is_oblique }
    }

    /// The slice at a coordinate, or the nearest of the scan's own if it is not oblique. Each pixel is the brightest
    /// of the points within half the `thickness` on either side.
    pub fn slice(
        &self,
        scan: &Volume,
        lumen: &Mask,
        plane: Plane,
        at: f64,
        thickness: f64,
    ) -> Result<Slice, SliceError> {
        let [across, down, normal] = plane.axes();
        let (columns, rows) = (self.size[across], self.size[down]);
        let [column_step, row_step, depth_step] = plane.axes().map(|axis| DVec3::AXES[axis] * self.spacing[axis]);
        let reach = self.reach(normal, thickness)?;
        let mut corner = self.origin;
        corner[normal] = self.position(normal, at)?;

        let pixels = columns * rows;
        let (mut intensities, mut in_lumen, mut depths) = (vec![0.0; pixels], vec![false; pixels], vec![0; pixels]);
        let lines =
            (intensities.par_chunks_mut(columns), in_lumen.par_chunks_mut(columns), depths.par_chunks_mut(columns));
        lines.into_par_iter().enumerate().for_each(|(row, (intensities, in_lumen, depths))| {
            // The head is at the top, so rows run against the patient's z.
            let start = corner + row_step * (if down == 2 { rows - 1 - row } else { row }) as f64;
            project(intensities, depths, reach, |depth, line| {
                let start = start + depth_step * f64::from(depth);
                if self.is_oblique {
                    interpolate_line(scan, start, column_step, line);
                } else {
                    copy_line(scan, start, column_step, line);
                }
            });
            for (column, (inside, &depth)) in in_lumen.iter_mut().zip(&*depths).enumerate() {
                let point = start + column_step * column as f64 + depth_step * f64::from(depth);
                *inside = lumen.grid().voxel_at(point).is_some_and(|voxel| lumen.contains(voxel));
            }
        });
        Ok(Slice { columns, rows, intensities, in_lumen, depths, is_slab: reach > 0 })
    }

    fn position(&self, axis: usize, at: f64) -> Result<f64, SliceError> {
        let (first, step, last) = (self.origin[axis], self.spacing[axis], (self.size[axis] - 1) as f64);
        let (low, high) = (first - step / 2.0, first + (last + 0.5) * step);
        if !(low..=high).contains(&at) {
            return Err(SliceError::OutsideScan { low, high });
        }
        Ok(if self.is_oblique { at } else { first + ((at - first) / step).round().clamp(0.0, last) * step })
    }

    /// The number of slices on each side of a slab's middle.
    fn reach(&self, axis: usize, thickness: f64) -> Result<i8, SliceError> {
        let max = self.spacing[axis] * f64::from(u8::MAX);
        let reach = (thickness / self.spacing[axis] / 2.0).floor();
        (0.0..=f64::from(i8::MAX)).contains(&reach).then_some(reach as i8).ok_or(SliceError::Thickness { max })
    }
}

/// The maximum of the lines that `read` gives for each depth, and where it lies.
fn project(brightest: &mut [f32], depths: &mut [i8], reach: i8, read: impl Fn(i8, &mut [f32])) {
    if reach == 0 {
        return read(0, brightest);
    }
    let count = brightest.len();
    // Where the maximum starts and ends: in a lumen of one intensity, its middle is taken and not its wall.
    let (mut line, mut firsts, mut lasts) = (vec![0.0; count], vec![0; count], vec![0; count]);
    brightest.fill(f32::NEG_INFINITY);
    for depth in -reach..=reach {
        read(depth, &mut line);
        let depth = i32::from(depth);
        for (((&value, best), first), last) in line.iter().zip(&mut *brightest).zip(&mut firsts).zip(&mut lasts) {
            let (is_brighter, goes_on) = (value > *best, (value == *best) & (*last == depth - 1));
            *first = if is_brighter { depth } else { *first };
            *last = if is_brighter | goes_on { depth } else { *last };
            *best = if is_brighter { value } else { *best };
        }
    }
    for (column, best) in brightest.iter_mut().enumerate() {
        depths[column] = i32::midpoint(firsts[column], lasts[column]) as i8;
        if *best == f32::NEG_INFINITY {
            *best = f32::NAN;
        }
    }
}

fn interpolate_line(scan: &Volume, start: Point, step: DVec3, line: &mut [f32]) {
    let grid = scan.grid();
    let (first, end) = (grid.to_grid(start).0 + 0.5, GridPoint::from(grid.size()).0);
    let voxel_step = grid.to_grid(start + step).0 + 0.5 - first;
    for (column, value) in line.iter_mut().enumerate() {
        let at = first + voxel_step * column as f64;
        let is_inside = at.cmpge(DVec3::ZERO).all() && at.cmplt(end).all();
        *value = if is_inside { scan.sample(start + step * column as f64) } else { f32::NAN };
    }
}

/// For a line that runs through the scan from side to side, along one of its axes.
fn copy_line(scan: &Volume, start: Point, step: DVec3, line: &mut [f32]) {
    let grid = scan.grid();
    let Some([x, y, z]) = grid.voxel_at(start) else { return line.fill(f32::NAN) };
    let [columns, rows, _] = grid.size();
    let strides = DVec3::new(1.0, columns as f64, (columns * rows) as f64);
    let stride = (grid.to_grid(start + step).0 - grid.to_grid(start).0).round().dot(strides) as isize;
    let (first, (slope, intercept)) = ((z * rows + y) * columns + x, scan.rescale());
    with_voxels!(scan.voxels(), values => {
        for (column, value) in line.iter_mut().enumerate() {
            *value = f64::from(values[first.wrapping_add_signed(stride * column as isize)]) as f32 * slope + intercept;
        }
    });
}

#[cfg(test)]
mod tests;
