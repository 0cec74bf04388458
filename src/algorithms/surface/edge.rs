//! The sub-voxel position of the wall between two voxels, from their intensities.

use crate::space::{Volume, Voxel};

/// The fraction of a step that the wall keeps from either voxel, so that no triangle collapses.
const CLEARANCE: f32 = 0.05;

/// The scan that a mask was made from, on the mask's grid.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub volume: &'a Volume,
    /// The iso-value of the wall next to a voxel of the mask.
    pub level: &'a (dyn Fn(Voxel) -> f32 + Sync),
}

impl Edge<'_> {
    /// The fraction of a step out of the mask that lies inside the wall. `None` if the intensity does not fall there.
    #[inline]
    pub(super) fn fraction(&self, inside: Voxel, axis: usize, step: isize, level: f32) -> Option<f32> {
        let mut outside = inside;
        outside[axis] = inside[axis].wrapping_add_signed(step);
        let intensity = self.volume.intensity(inside);
        let fall = if outside[axis] < self.volume.grid().size()[axis] {
            intensity - self.volume.intensity(outside)
        } else {
            0.0
        };
        let crossing = (intensity - level) / fall;
        (fall > 0.0 && !crossing.is_nan()).then(|| crossing.clamp(CLEARANCE, 1.0 - CLEARANCE))
    }
}
