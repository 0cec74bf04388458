//! Parameters for centring a vessel. Elongation is a section's longest diameter over its shortest.

/// A length with two terms: a multiple of the vessel's radius, and a multiple of the voxel size.
#[derive(Clone, Copy, Debug)]
pub struct ScaledLength {
    pub radii: f64,
    pub voxels: f64,
}

impl ScaledLength {
    /// The sum of the two terms, in millimetres.
    pub fn sum_mm(self, radius: f64, voxel_mm: f64) -> f64 {
        self.radii * radius + self.voxels * voxel_mm
    }

    /// The larger of the two terms, in millimetres.
    pub fn max_mm(self, radius: f64, voxel_mm: f64) -> f64 {
        (self.voxels * voxel_mm).max(self.radii * radius)
    }
}

/// Weights are those of the points in the centreline's smoothing. The centre of a round section has weight 1.
#[derive(Clone, Debug)]
pub struct CentreParams {
    /// The smoothing's reach (larger term): enough to remove voxel steps, but not to flatten a bend.
    pub smoothing: ScaledLength,
    /// A section whose centre is further than this from the skeleton includes another vessel.
    pub max_shift: ScaledLength,
    /// Within this length of a junction, a section may cut the other branch too.
    pub junction: ScaledLength,
    /// Elongation. Near a junction, a section above this takes in the other branch.
    pub max_round_elongation: f64,
    /// The elongation above 1 that halves a section's weight, since the centre of a long section is less certain.
    pub half_weight_elongation: f64,
    /// The minimum weight of a trusted section, so that a flattened lumen is still centred.
    pub min_section_weight: f64,
    /// The weight of the skeleton where no section is trusted. It is only right to a voxel.
    pub skeleton_weight: f64,
    /// The same in a lumen that two vessels share, where the skeleton lies between them.
    pub shared_weight: f64,
    /// The weight of a curve between trusted sections: better than the skeleton, but not measured.
    pub interpolated_weight: f64,
    /// How far such a curve may lie from the skeleton (larger term). Further off, it would leave the lumen.
    pub max_interpolated_shift: ScaledLength,
    /// The fraction of the smoothing's reach that gives such a curve its direction at each end, free of local noise.
    pub tangent_fraction: f64,
    /// The quantile of width above which a vessel is wide enough to show its wall's full slope.
    pub wide_quantile: f64,
    /// The quantile of those walls' blur that is the scan's. It is low, since all else can only soften a wall.
    pub sharp_quantile: f64,
    /// The quantile of width that stands for the thinnest vessel, clear of outliers. It bounds the blur.
    pub thin_quantile: f64,
    /// The minimum and most blur, in voxels. Sampling alone gives the first, and no usable scan exceeds the second.
    pub blur_voxels: [f64; 2],
}

impl Default for CentreParams {
    fn default() -> Self {
        Self {
            smoothing: ScaledLength { radii: 2.0, voxels: 5.5 },
            max_shift: ScaledLength { radii: 0.6, voxels: 1.0 },
            junction: ScaledLength { radii: 2.5, voxels: 3.0 },
            max_round_elongation: 1.3,
            half_weight_elongation: 0.35,
            min_section_weight: 0.1,
            skeleton_weight: 0.1,
            shared_weight: 0.05,
            interpolated_weight: 0.3,
            max_interpolated_shift: ScaledLength { radii: 1.0, voxels: 1.0 },
            tangent_fraction: 0.5,
            wide_quantile: 0.85,
            sharp_quantile: 0.4,
            thin_quantile: 0.05,
            blur_voxels: [0.3, 2.5],
        }
    }
}
