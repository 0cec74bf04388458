//! Parameters for measuring the vessels at a junction, and for placing it.

use super::ScaledLength;

#[derive(Clone, Debug)]
pub struct ArmParams {
    /// The maximum number of nodes that are looked at. This is enough to leave the widest junction, and bounds the
    /// work.
    pub max_nodes: usize,
    /// A chain shorter than this length has no direction of its own, and is followed through the next junction.
    pub min_length: ScaledLength,
    /// The nodes after which the branches of that junction have diverged enough to tell the straightest.
    pub lookahead_nodes: usize,
    /// An arm starts one radius from its junction, or at the chain's length divided by this if that is nearer.
    pub junction_parts: f64,
    /// The chord that gives the direction (larger term): longer than the voxel steps, but shorter than a bend.
    pub chord: ScaledLength,
    /// The chords over which calibre and brightness are taken, to be free of local noise.
    pub measured_chords: f64,
}

impl Default for ArmParams {
    fn default() -> Self {
        Self {
            max_nodes: 120,
            min_length: ScaledLength { radii: 1.0, voxels: 4.0 },
            lookahead_nodes: 5,
            junction_parts: 3.0,
            chord: ScaledLength { radii: 2.0, voxels: 5.0 },
            measured_chords: 2.0,
        }
    }
}

/// A width is the radii of parent and branch together. Each pair holds a value for a twig, and one for a branch as wide
/// as its parent.
#[derive(Clone, Debug)]
pub struct JunctionParams {
    /// A junction moves by no more than this length. Two lumens that part at 25° have separated by then.
    pub max_shift: ScaledLength,
    /// The parent's nodes on either side that are searched. This covers that shift, and bounds the work.
    pub max_nodes: usize,
    /// The voxels between the two walls from which a branch is clear of its parent's blur.
    pub clearance_voxels: f64,
    /// The chord that gives the branch's direction (larger term).
    pub chord: ScaledLength,
    /// The cost, in radians, of each width of new centreline. It is higher for a twig, which bends as it leaves.
    pub radians_per_width: [f64; 2],
    /// The widths beyond which each costs a further radian, since the new centreline would leave the lumen.
    pub free_widths: [f64; 2],
}

impl Default for JunctionParams {
    fn default() -> Self {
        Self {
            max_shift: ScaledLength { radii: 5.0, voxels: 4.0 },
            max_nodes: 200,
            clearance_voxels: 0.5,
            chord: ScaledLength { radii: 2.0, voxels: 4.0 },
            radians_per_width: [0.45, 0.05],
            free_widths: [1.3, 3.8],
        }
    }
}
