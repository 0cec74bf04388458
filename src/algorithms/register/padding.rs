//! Separates a round field of view from the padding that fills the corners of its grid.
//!
//! A cone-beam scan is a cylinder or a sphere inside the head. Its boundary is its strongest edge, and would be aligned
//! with the other scan's skin.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::space::{GridPoint, Point, Volume};

const RING_SAMPLES: usize = 64;
/// Fractions of the half width: within the field, and in the corners beyond it.
const RINGS: (f64, f64) = (0.93, 1.1);
/// Anatomy on a removed background is not this round.
const FILLED: f64 = 0.95;

pub struct FieldOfView<'a> {
    volume: &'a Volume,
    padding: Option<f32>,
}

impl<'a> FieldOfView<'a> {
    pub fn of(volume: &'a Volume) -> Self {
        let (corner, half) = (volume.intensity([0; 3]), (GridPoint::from(volume.grid().size()).0 - 1.0) / 2.0);
        let padded_share = |axis: usize, radius: f64| {
            let intensities = (0..RING_SAMPLES).filter_map(|step| {
                let (sin, cos) = (TAU * step as f64 / RING_SAMPLES as f64).sin_cos();
                let out = DVec3::AXES[(axis + 1) % 3] * cos + DVec3::AXES[(axis + 2) % 3] * sin;
                volume.grid().voxel_at(volume.grid().to_patient(GridPoint(half + half * out * radius)))
            });
            let padded: Vec<bool> = intensities.map(|voxel| volume.intensity(voxel) == corner).collect();
            padded.iter().filter(|&&padded| padded).count() as f64 / padded.len() as f64
        };
        let is_round =
            (0..3).any(|axis| padded_share(axis, RINGS.1) == 1.0 && padded_share(axis, RINGS.0) < 1.0 - FILLED);
        Self { volume, padding: is_round.then_some(corner) }
    }

    /// Whether a blur of `mm` about a point stays clear of the padding.
    pub fn contains(&self, point: Point, mm: f64) -> bool {
        let Some(padding) = self.padding else { return true };
        let around = DVec3::AXES.into_iter().flat_map(|axis| [point + axis * mm, point - axis * mm]);
        around.filter_map(|at| self.volume.grid().voxel_at(at)).all(|voxel| self.volume.intensity(voxel) != padding)
    }
}
