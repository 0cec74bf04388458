//! Parameters for telling plates of bone or fat from vessels.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct SheetParams {
    /// Cubic millimetres. Smaller components are cheap to thin, and are judged on their centrelines.
    pub min_volume_mm3: f64,
    /// Fraction of a plate that may lie in tubes. A vessel tree that touches a skull is about 2 % of the two.
    pub max_tube_fraction: f64,
    /// A chord through a voxel is short up to this many times the shortest, which allows for an oval section.
    pub short_chord_ratio: f64,
    /// Fraction of the chords that must be short. In the middle of a tube 87 % are, and in a plate half.
    pub min_short_fraction: f64,
    /// Fractions of a pool's contrast within which a voxel belongs to it, if the pool is taken for a skull.
    pub bone_contrast: Range<f32>,
    /// Fraction of the mask that those voxels must fill. A skull is bulkier than the vessels in it.
    pub min_bone_fraction: f64,
    /// Fraction of them that may lie in tubes. A pool of blood has more.
    pub max_bone_tube_fraction: f64,
    /// Times the pool's contrast. Only an arterial injection makes vessels so much brighter than bone.
    pub min_vessel_contrast: f32,
    /// Fraction of the mask that must be so bright. Less may be a clip or a tooth.
    pub min_vessel_fraction: f64,
    /// Fraction of those voxels that must lie in tubes, which hyperdense bone and metal do not.
    pub min_vessel_tube_fraction: f64,
    /// The quantile of them that is a well-filled vessel. Most are dimmed by partial volume.
    pub bright_quantile: f64,
}

impl Default for SheetParams {
    fn default() -> Self {
        Self {
            min_volume_mm3: 5_000.0,
            max_tube_fraction: 0.004,
            short_chord_ratio: 2.0,
            min_short_fraction: 0.8,
            bone_contrast: 0.7..1.3,
            min_bone_fraction: 1.0 / 3.0,
            max_bone_tube_fraction: 0.02,
            min_vessel_contrast: 3.0,
            min_vessel_fraction: 0.005,
            min_vessel_tube_fraction: 0.2,
            bright_quantile: 0.9,
        }
    }
}
