//! Parameters for reading a skeleton as a graph.

#[derive(Clone, Debug)]
pub struct SkeletonParams {
    /// Voxels. A larger skeleton is noise: the arteries of a whole brain are a hundredth of this.
    pub max_voxels: usize,
    /// Voxels. The minimum first guess at a radius, since a vessel that shows at all looks this wide.
    pub min_radius_voxels: f64,
    /// Times the high threshold's contrast. Noise that only just passed that threshold stays below this.
    pub faint_ratio: f64,
    /// Fraction of the vessels' contrast above which nothing counts as faint, however noisy the scan.
    pub max_faint_fraction: f64,
}

impl Default for SkeletonParams {
    fn default() -> Self {
        Self { max_voxels: 2_000_000, min_radius_voxels: 0.7, faint_ratio: 1.3, max_faint_fraction: 0.3 }
    }
}
