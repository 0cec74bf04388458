//! Tells a scan from others, whatever file it came in and in whichever order its voxels are stored.
//!
//! It guards against a mix-up, and not against forgery. To stay cheap it reads only a lattice of voxels.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::formats::decimal::rounded;
use crate::space::{Grid, Point, Volume};

/// Along each axis. A smaller volume is read whole.
const MAX_SAMPLES: usize = 48;
/// Far more than a header's rounding, and far less than a voxel.
const SAME_PLACE_MM: f64 = 0.02;
/// Axes are ordered and turned by their component along this. No usual scan, upright or tilted, has a tie in it.
const REFERENCE: DVec3 = DVec3::new(0.9137, 0.3779, 0.1493);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fingerprint {
    size: [usize; 3],
    /// The centre of a corner's voxel, and those of the three corners next to it.
    corners: [[f64; 3]; 4],
    /// A hash of the intensities on the lattice.
    intensities: String,
}

/// The first way in which two scans differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Difference {
    Size,
    Position,
    Intensities,
}

impl Fingerprint {
    pub fn of(volume: &Volume) -> Self {
        let grid = volume.grid();
        let along = [0, 1, 2].map(|axis| grid.axes().col(axis).normalize().dot(REFERENCE));
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| along[b].abs().total_cmp(&along[a].abs()));
        let is_reversed = along.map(|component| component < 0.0);

        // Each sample is hashed with its place on the lattice, so the sum can be taken in the order of storage.
        let mut lattice: [Vec<(usize, u64)>; 3] = Default::default();
        for (rank, axis) in order.into_iter().enumerate() {
            let indices = sampled_indices(grid.size()[axis], is_reversed[axis]);
            lattice[axis] = indices.zip(0_u64..).map(|(index, step)| (index, step << (32 + 8 * rank))).collect();
        }
        let mut sum = 0_u64;
        for &(z, slice) in &lattice[2] {
            for &(y, row) in &lattice[1] {
                for &(x, column) in &lattice[0] {
                    // Adding zero makes −0 and 0 alike.
                    let intensity = (volume.intensity([x, y, z]) + 0.0).to_bits();
                    sum = sum.wrapping_add(mix(slice | row | column | u64::from(intensity)));
                }
            }
        }
        let size = order.map(|axis| grid.size()[axis]);
        Self { size, corners: corners(grid, order, is_reversed), intensities: format!("{sum:016x}") }
    }

    /// Nothing if both are of the same scan.
    pub fn difference(&self, other: &Self) -> Option<Difference> {
        let is_near = |(&a, &b)| Point::from_array(a).distance(Point::from_array(b)) < SAME_PLACE_MM;
        if self.size != other.size {
            Some(Difference::Size)
        } else if !self.corners.iter().zip(&other.corners).all(is_near) {
            Some(Difference::Position)
        } else {
            (self.intensities != other.intensities).then_some(Difference::Intensities)
        }
    }
}

fn sampled_indices(length: usize, is_reversed: bool) -> impl Iterator<Item = usize> {
    let count = length.min(MAX_SAMPLES);
    let indices = (0..count).map(move |step| (2 * step + 1) * length / (2 * count));
    indices.map(move |index| if is_reversed { length - 1 - index } else { index })
}

fn corners(grid: &Grid, order: [usize; 3], is_reversed: [bool; 3]) -> [[f64; 3]; 4] {
    [None, Some(order[0]), Some(order[1]), Some(order[2])].map(|far_axis| {
        let index = |axis: usize| if is_reversed[axis] == (far_axis == Some(axis)) { 0 } else { grid.size()[axis] - 1 };
        grid.to_patient([0, 1, 2].map(index)).to_array().map(rounded)
    })
}

/// The finaliser of SplitMix64. Stored results hold its values, so it must never change.
fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

#[cfg(test)]
mod tests {
    use glam::DMat3;
    use ndarray::Array3;

    use super::*;
    use crate::space::Voxels;

    const SIZE: [usize; 3] = [70, 9, 5];

    fn ramp(at: Point) -> f32 {
        (at.x + 100.0 * at.y + 1000.0 * at.z).round() as f32
    }

    fn fingerprint(size: [usize; 3], origin: Point, axes: DMat3, intensity: impl Fn(Point) -> f32) -> Fingerprint {
        Fingerprint::of(&Volume::from_fn(Grid::new(size, origin, axes).unwrap(), intensity))
    }

    fn upright() -> Fingerprint {
        fingerprint(SIZE, Point::ZERO, DMat3::IDENTITY, ramp)
    }

    #[test]
    fn the_order_and_type_of_the_stored_voxels_do_not_matter() {
        let turned = DMat3::from_cols(DVec3::Z, DVec3::NEG_X, DVec3::NEG_Y);
        assert_eq!(fingerprint([5, 70, 9], Point::new(69.0, 8.0, 0.0), turned, ramp), upright());
        let stored = Array3::from_shape_fn((5, 9, 70), |(z, y, x)| (x + 100 * y + 1000 * z + 1024) as u16);
        let volume = Volume::new(Grid::new(SIZE, Point::ZERO, DMat3::IDENTITY).unwrap(), Voxels::U16(stored));
        assert_eq!(Fingerprint::of(&volume.with_rescale(1.0, -1024.0)), upright());
    }

    #[test]
    fn another_scan_differs_in_size_position_or_intensities() {
        let difference = |size, origin: Point, intensity: &dyn Fn(Point) -> f32| {
            upright().difference(&fingerprint(size, origin, DMat3::IDENTITY, |at| intensity(at - origin)))
        };
        assert_eq!(difference(SIZE, Point::splat(0.001), &ramp), None);
        assert_eq!(difference([70, 9, 6], Point::ZERO, &ramp), Some(Difference::Size));
        assert_eq!(difference(SIZE, Point::Z * 0.1, &ramp), Some(Difference::Position));
        let mirrored = |at: Point| ramp(at.with_y(8.0 - at.y));
        let one_voxel_off = |at: Point| ramp(at) + f32::from(at == Point::ZERO);
        assert_eq!(difference(SIZE, Point::ZERO, &mirrored), Some(Difference::Intensities));
        assert_eq!(difference(SIZE, Point::ZERO, &one_voxel_off), Some(Difference::Intensities));
    }

    #[test]
    fn the_hash_stays_the_same_from_release_to_release() {
        assert_eq!(upright().intensities, "58962ece5743ba2e");
    }
}
