//! Parameters for turning the graph into the final tree.

use super::centre::ScaledLength;

#[derive(Clone, Debug)]
pub struct FinishParams {
    /// How often a vessel is centred. The second pass cuts its sections square to the first one's centreline.
    pub centring_passes: usize,
    /// The spacing of nodes, in voxels. Closer ones would only repeat each other.
    pub step_voxels: f64,
    /// The limits of that spacing, in millimetres. They bound a fine scan's node count and keep a coarse one's bends.
    pub step_mm: [f64; 2],
    /// In steps. Two junctions closer than this are one node.
    pub min_branch_steps: f64,
    /// In steps. An edge shorter than this has no reliable direction, so its node is skipped.
    pub min_edge_steps: f64,
    /// A branch is eased onto its parent over this many of the parent's radii, which covers the junction.
    pub attach_radii: f64,
    /// And over at least this many times the distance that its start moves, so that it gets no kink.
    pub attach_shifts: f64,
    /// The minimum length of a real loop, for the sum of the radii at the cut. A shorter one is a hole in a lumen.
    pub min_loop: ScaledLength,
    /// In voxels. An inscribed sphere that protrudes from the parent's lumen by less than this measures the parent.
    pub in_parent_voxels: f64,
    /// In voxels. Depth is measured to the centre of a voxel outside, which lies this far beyond the wall.
    pub depth_excess_voxels: f64,
    /// Times its radius at the junction. A branch that swells so much at once, and beyond its parent, is a sac.
    pub sac_widening: f64,
    /// The quantile of the skeleton's radii for a vessel with no trusted section. Low, since junctions inflate them.
    pub unmeasured_quantile: f64,
    /// The reach over which widths are smoothed (larger term): enough against noise, and short enough to keep a
    /// stenosis.
    pub width_smoothing: ScaledLength,
    /// In standard deviations of the blur. A vessel of greater radius shows nearly the blood's full contrast.
    pub full_contrast_radius: f64,
    /// The fraction of each such section in the running mean of that contrast, which follows fading and not noise.
    pub contrast_update: f64,
    /// The minimum radius, in voxels. A scan cannot tell a thinner vessel from a dimmer one.
    pub min_radius_voxels: f64,
}

impl FinishParams {
    /// The spacing of nodes in a scan with voxels of this size.
    pub fn step_mm(&self, voxel_mm: f64) -> f64 {
        (self.step_voxels * voxel_mm).clamp(self.step_mm[0], self.step_mm[1])
    }
}

impl Default for FinishParams {
    fn default() -> Self {
        Self {
            centring_passes: 2,
            step_voxels: 1.4,
            step_mm: [0.2, 1.0],
            min_branch_steps: 0.25,
            min_edge_steps: 0.1,
            attach_radii: 3.0,
            attach_shifts: 3.0,
            min_loop: ScaledLength { radii: 2.0, voxels: 12.0 },
            in_parent_voxels: 1.5,
            depth_excess_voxels: 0.6,
            sac_widening: 2.0,
            unmeasured_quantile: 0.3,
            width_smoothing: ScaledLength { radii: 0.6, voxels: 3.5 },
            full_contrast_radius: 1.8,
            contrast_update: 0.15,
            min_radius_voxels: 0.4,
        }
    }
}
