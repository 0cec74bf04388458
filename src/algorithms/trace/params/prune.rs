//! Parameters for cleaning up after thinning. Strength is radius times brightness.

use super::ScaledLength;

#[derive(Clone, Debug)]
pub struct PruneParams {
    /// A branch stands at least this far out of its parent's wall, in millimetres. Less is a bump or an infundibulum.
    pub min_protrusion_mm: f64,
    /// It must also protrude by this (larger term), since a coarse scan and a wide parent both have larger bumps.
    pub min_protrusion: ScaledLength,
    /// The voxels that a faint twig must stand out, since noise makes short faint ones.
    pub min_faint_protrusion_voxels: f64,
    /// A twig this many times as long as its parent's radius and the protrusion needed is kept unmeasured.
    pub certain_branch_lengths: f64,
    /// A parent with a radius above this many voxels may have a twig run along inside it, so more of it is looked at.
    pub wide_parent_voxels: f64,
    /// A loop shorter than this length goes round a flaw in the lumen, and not round tissue.
    pub pinhole: ScaledLength,
    /// A pinhole is opened only if every node of the detour has this fraction of the summed strength of the link's
    /// nodes.
    pub min_pinhole_detour: f64,
    /// Junctions closer than this (larger term) are not resolved by the scan, or lie in one lumen.
    pub same_junction: ScaledLength,
    /// The length next to a junction that is the parent's lumen and not the twig's, in depths of the junction.
    pub parent_depths: f64,
    /// The cap of a blind end lies within this length of the tip, with the depth as radius.
    pub cap: ScaledLength,
    /// The vessel proper starts where its depth reaches this fraction of the deepest in the cap, less the next field.
    pub full_depth_fraction: f64,
    /// The voxels by which depth varies along a uniform vessel.
    pub depth_error_voxels: f64,
}

impl Default for PruneParams {
    fn default() -> Self {
        Self {
            min_protrusion_mm: 1.5,
            min_protrusion: ScaledLength { radii: 0.8, voxels: 3.0 },
            min_faint_protrusion_voxels: 10.0,
            certain_branch_lengths: 8.0,
            wide_parent_voxels: 2.0,
            pinhole: ScaledLength { radii: 4.0, voxels: 4.0 },
            min_pinhole_detour: 0.25,
            same_junction: ScaledLength { radii: 0.5, voxels: 1.5 },
            parent_depths: 1.2,
            cap: ScaledLength { radii: 2.5, voxels: 1.0 },
            full_depth_fraction: 0.9,
            depth_error_voxels: 0.4,
        }
    }
}

/// Parameters for connections that run only through the blur between two bright things.
#[derive(Clone, Debug)]
pub struct HaloParams {
    /// A chain with less lumen of its own than this length, for the radii at both its ends, is only their two walls.
    pub walls: ScaledLength,
    /// A longer chain runs through blur if less than this fraction of it is lumen.
    pub min_lumen_fraction: f64,
    /// Blur is dimmer than this fraction of both ends. Partial volume dims a real vessel by less.
    pub valley_fraction: f64,
    /// A link dimmer than this fraction of the brightness at which twigs count as faint may be only noise.
    pub noise_fraction: f64,
    /// Blur counts for this fraction of its strength, so that it stays only if the detour is far weaker.
    pub strength_fraction: f64,
}

impl Default for HaloParams {
    fn default() -> Self {
        Self {
            walls: ScaledLength { radii: 1.0, voxels: 2.0 },
            min_lumen_fraction: 0.35,
            valley_fraction: 0.75,
            noise_fraction: 0.7,
            strength_fraction: 0.4,
        }
    }
}

/// Parameters for the nodes that are artefacts of a larger or brighter vessel nearby.
#[derive(Clone, Debug)]
pub struct NeighbourParams {
    /// Streaks and ringing lie this many voxels from a vessel.
    pub artefact_distance_voxels: f64,
    /// They are at least this many times dimmer than it.
    pub min_brightness_ratio: f64,
    /// A lumen deeper than this many voxels has room for a second line of the skeleton.
    pub wide_voxels: f64,
    /// The fraction of a lumen's depth within which a node is inside it, clear of the wall's rounding.
    pub inside_fraction: f64,
    /// A node with less than this fraction of a lumen's depth is clearly narrower than that lumen.
    pub narrower_fraction: f64,
    /// A sac is deeper than this many voxels. A smaller one cannot be told from a junction.
    pub min_sac_voxels: f64,
    /// Within this many of its depths lies the sac itself, where nothing may be deeper.
    pub sac_depths: f64,
    /// Within this many of its depths everything else is clearly narrower, which is not so along a vessel.
    pub sac_surroundings_depths: f64,
    /// What lies within this length of a sac's centre is on its wall, lobes and blur included.
    pub sac_wall: ScaledLength,
}

impl Default for NeighbourParams {
    fn default() -> Self {
        Self {
            artefact_distance_voxels: 3.5,
            min_brightness_ratio: 3.0,
            wide_voxels: 2.5,
            inside_fraction: 0.95,
            narrower_fraction: 0.7,
            min_sac_voxels: 3.0,
            sac_depths: 1.5,
            sac_surroundings_depths: 2.5,
            sac_wall: ScaledLength { radii: 1.6, voxels: 2.0 },
        }
    }
}
