//! Where the wall lies between two voxels, by their grey values.

use crate::space::{Volume, Voxel};

/// The share of a step that the wall keeps from either voxel, so that no triangle collapses.
const CLEARANCE: f32 = 0.05;

/// The scan that a mask was made from, on the mask's grid.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub volume: &'a Volume,
    /// The grey value of the wall beside a voxel of the mask.
    pub level: &'a (dyn Fn(Voxel) -> f32 + Sync),
}

impl Edge<'_> {
    /// How much of a step out of the mask lies inside the wall; nothing if the grey values do not fall there.
    #[inline]
    pub(super) fn share(&self, inside: Voxel, axis: usize, step: isize, level: f32) -> Option<f32> {
        let mut outside = inside;
        outside[axis] = inside[axis].wrapping_add_signed(step);
        let grey = self.volume.grey(inside);
        let fall = if outside[axis] < self.volume.grid().size()[axis] { grey - self.volume.grey(outside) } else { 0.0 };
        let crossing = (grey - level) / fall;
        (fall > 0.0 && !crossing.is_nan()).then(|| crossing.clamp(CLEARANCE, 1.0 - CLEARANCE))
    }
}
