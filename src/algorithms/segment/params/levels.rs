//! Parameters for reading a scan's levels, and for setting the hysteresis thresholds by them.

use std::ops::Range;

/// A spread is the background's standard deviation. A class is a peak of the histogram.
#[derive(Clone, Debug)]
pub struct LevelParams {
    /// Voxels. Noise never gives so many equal values in a row, so they are padding or a removed background.
    pub padding_run_voxels: usize,
    /// Voxels. A run this long between padding is tissue; most vessels are narrower.
    pub solid_run_voxels: usize,
    /// Fraction of what is not padding that must lie in such runs. With less, the padding is the background.
    pub min_solid_fraction: f64,
    /// Sampled voxels that must lie in them. Fewer may be one wide vessel.
    pub min_solid_voxels: usize,
    /// Fraction of the lower of two peaks below which the histogram must dip to separate them. Noise dips less.
    pub valley_fraction: f64,
    /// Fraction of the samples, as a weighted count over nearby bins, that makes a peak. Less is a tail.
    pub min_peak_fraction: f64,
    /// Fraction of the samples that a class needs to be the background. Vessels fill less.
    pub min_tissue_fraction: f64,
    /// The same as a fraction of the samples that differ from their neighbour, which padding does not.
    pub min_varying_fraction: f64,
    /// HU. A class of air or lung shows that the values are Hounsfield units.
    pub air: Range<f32>,
    /// HU. From fat to enhancing organs; the brightest class in it is then the background.
    pub soft_tissue: Range<f32>,
    /// Spreads from the background within which noise is measured, so that the edges of vessels do not count.
    pub tissue_spreads: f32,
    /// Standard deviations of the noise by which a pool exceeds the background. Nearer classes are tissue.
    pub pool_sigmas: f32,
    /// The same in spreads, for uneven tissue.
    pub pool_spreads: f32,
    /// Spreads above the background from which a voxel counts for the vessels' level. Noise seldom gets there.
    pub vessel_spreads: f32,
    /// The quantile of those voxels that is a well-filled vessel. Most are dimmed by partial volume.
    pub bright_quantile: f64,
}

impl Default for LevelParams {
    fn default() -> Self {
        Self {
            padding_run_voxels: 8,
            solid_run_voxels: 20,
            min_solid_fraction: 0.5,
            min_solid_voxels: 2_000,
            valley_fraction: 0.6,
            min_peak_fraction: 0.005,
            min_tissue_fraction: 1.0 / 12.0,
            min_varying_fraction: 0.3,
            air: -1100.0..-600.0,
            soft_tissue: -150.0..150.0,
            tissue_spreads: 2.0,
            pool_sigmas: 6.0,
            pool_spreads: 3.0,
            vessel_spreads: 5.0,
            bright_quantile: 0.9,
        }
    }
}

/// Each threshold is counted from the background. The contrast is that of a well-filled vessel.
#[derive(Clone, Debug)]
pub struct HysteresisParams {
    /// Spreads. The low threshold, at which noise forms only specks.
    pub low_spreads: f32,
    /// Fractions of the contrast between which it is held: above the blur of bright vessels, and below thin ones.
    pub low_fractions: [f32; 2],
    /// Spreads. Below this, noise would join up into one component.
    pub min_low_spreads: f32,
    /// Fraction of a pool's contrast that the low threshold stays under, so that the pool's branches are kept.
    pub low_pool_fraction: f32,
    /// Spreads. The high threshold, which noise alone does not reach even in a billion voxels.
    pub high_spreads: f32,
    /// Fraction of the contrast that it is at least, for scans with artefacts but little noise.
    pub min_high_fraction: f32,
    /// Fraction of a pool's contrast that the high threshold stays under, so that the pool reaches it.
    pub high_pool_fraction: f32,
    /// Standard deviations of the noise that a seed must exceed to lower a threshold. A dimmer seed has missed its
    /// vessel.
    pub seed_sigmas: f32,
    /// Fractions of a seed's contrast for the low and high threshold: its vessel's wall, and a little below its peak.
    pub seed_fractions: [f32; 2],
    /// Standard deviations of the noise. No seed takes the low threshold below this, where noise would become
    /// connected.
    pub min_seeded_sigmas: f32,
}

impl Default for HysteresisParams {
    fn default() -> Self {
        Self {
            low_spreads: 4.0,
            low_fractions: [0.1, 0.28],
            min_low_spreads: 2.0,
            low_pool_fraction: 0.35,
            high_spreads: 6.2,
            min_high_fraction: 0.18,
            high_pool_fraction: 0.9,
            seed_sigmas: 4.0,
            seed_fractions: [0.5, 0.8],
            min_seeded_sigmas: 2.5,
        }
    }
}
