//! Parameters for finding the lumen among the candidates, and for thinning it.

#[derive(Clone, Debug)]
pub struct LumenParams {
    /// Voxels. This bounds memory at about 3 GB; a whole heart at 0.4 mm is a fifth of it.
    pub max_voxels: usize,
    /// Fraction of the scan. With more candidates, the threshold lies below the background.
    pub max_fraction: f64,
    /// Cubic millimetres. Enclosed holes up to this are noise or slow flow, and would thin to a shell.
    pub max_cavity_mm3: f64,
    /// Voxels that a wall's blur spans, and so within which the lumen's own intensity is found.
    pub blur_voxels: usize,
    /// Fraction of that contrast at which the wall lies. Blur leaves an edge at half its height.
    pub wall_fraction: f32,
    /// Fraction of a pool's contrast within which a voxel and all near it count as that pool, noise included.
    pub pool_width: f32,
    /// Fraction of the candidates that a pool must fill to be blood. Heart chambers and great vessels do.
    pub min_pool_fraction: f64,
    /// Without a pool, the quantile of the candidates that stands for blood. Metal and calcium lie above it.
    pub ceiling_quantile: f64,
    /// Voxels of depth that full brightness adds to a height, so that brightness dominates in very thin vessels.
    pub brightness_voxels: f32,
}

impl Default for LumenParams {
    fn default() -> Self {
        Self {
            max_voxels: 60_000_000,
            max_fraction: 0.9,
            max_cavity_mm3: 500.0,
            blur_voxels: 2,
            wall_fraction: 0.5,
            pool_width: 0.3,
            min_pool_fraction: 0.2,
            ceiling_quantile: 0.9,
            brightness_voxels: 2.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct AnchorParams {
    /// Voxels of depth. Thinner vessels end in a line one voxel wide soon enough to need no anchor.
    pub min_depth_voxels: f64,
    /// Rise in depth over distance. It is 1 towards a ridge, and far less along it.
    pub max_ridge_slope: f64,
    /// Radii between anchors. Closer ones would lie side by side in one lumen, and each keep a line.
    pub spacing_radii: f64,
}

impl Default for AnchorParams {
    fn default() -> Self {
        Self { min_depth_voxels: 2.2, max_ridge_slope: 0.25, spacing_radii: 1.5 }
    }
}

/// Heights are in voxels of depth.
#[derive(Clone, Debug)]
pub struct ThinningParams {
    /// Heights closer than this are ties, so that rounding does not decide which side of a vessel goes first.
    pub tie: f32,
    /// The minimum difference in height that tells a ridge from a valley. Noise and partial volume make less.
    pub min_relief: f32,
    /// In a wide lumen it is this fraction of the height, so that a flattened or uneven one keeps a single line.
    pub relief_fraction: f32,
}

impl Default for ThinningParams {
    fn default() -> Self {
        Self { tie: 1.0 / 16.0, min_relief: 0.5, relief_fraction: 0.16 }
    }
}
