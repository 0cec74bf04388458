//! Parameters for the mask of the vessels that were kept.

#[derive(Clone, Debug)]
pub struct MaskParams {
    /// Voxels of depth. In a shallower lumen, a removed branch owns none of the parent's voxels.
    pub deep_voxels: f64,
    /// Radii between the balls that keep a deep lumen whole. Closer ones would add next to nothing.
    pub ball_spacing_radii: f64,
}

impl Default for MaskParams {
    fn default() -> Self {
        Self { deep_voxels: 2.5, ball_spacing_radii: 0.25 }
    }
}
