//! The thresholds for cleaning up after thinning. Strength is radius times brightness.

use super::Reach;

#[derive(Clone, Debug)]
pub struct PruneParams {
    /// A branch stands at least this far out of its parent's wall, in millimetres. Less is a bump or an infundibulum.
    pub min_protrusion_mm: f64,
    /// The longer part is needed too, since a coarse scan and a wide parent both have larger bumps.
    pub min_protrusion: Reach,
    /// The voxels that a faint twig must stand out, since noise makes short faint ones.
    pub min_faint_protrusion_voxels: f64,
    /// A twig this many times as long as its parent's radius and the protrusion needed is kept unmeasured.
    pub sure_branch_lengths: f64,
    /// A parent with a radius above this many voxels may have a twig run along inside it, so more of it is looked at.
    pub wide_parent_voxels: f64,
    /// A loop shorter than this sum goes round a flaw in the lumen, and not round tissue.
    pub pinhole: Reach,
    /// The way round a pinhole keeps this share of the summed strength of the two spots that it replaces.
    pub min_pinhole_detour: f64,
    /// Junctions closer than the longer part cannot be told apart by the scan, or lie in one lumen.
    pub same_junction: Reach,
    /// The length next to a junction that is the parent's lumen and not the twig's, in depths of the junction.
    pub parent_depths: f64,
    /// The cap of a blind end lies within this sum of the tip, with the depth as radius.
    pub cap: Reach,
    /// The vessel proper starts where its depth reaches this share of the deepest in the cap, less the next field.
    pub full_depth_share: f64,
    /// The voxels by which depth wavers along an even vessel.
    pub depth_error_voxels: f64,
}

impl Default for PruneParams {
    fn default() -> Self {
        Self {
            min_protrusion_mm: 1.5,
            min_protrusion: Reach { radii: 0.8, voxels: 3.0 },
            min_faint_protrusion_voxels: 10.0,
            sure_branch_lengths: 8.0,
            wide_parent_voxels: 2.0,
            pinhole: Reach { radii: 4.0, voxels: 4.0 },
            min_pinhole_detour: 0.25,
            same_junction: Reach { radii: 0.5, voxels: 1.5 },
            parent_depths: 1.2,
            cap: Reach { radii: 2.5, voxels: 1.0 },
            full_depth_share: 0.9,
            depth_error_voxels: 0.4,
        }
    }
}

/// The thresholds for connections that run only through the blur between two bright things.
#[derive(Clone, Debug)]
pub struct HaloParams {
    /// A chain with less lumen of its own than this sum, for the radii at both its ends, is only their two walls.
    pub walls: Reach,
    /// A longer chain runs through blur if less than this share of it is lumen.
    pub min_lumen_share: f64,
    /// Blur is dimmer than this share of both ends. Partial volume dims a real vessel by less.
    pub valley_share: f64,
    /// A link dimmer than this share of the brightness at which twigs count as faint may be only noise.
    pub noise_share: f64,
    /// Blur counts for this share of its strength, so that it stays only if the way round is far weaker.
    pub strength_share: f64,
}

impl Default for HaloParams {
    fn default() -> Self {
        Self {
            walls: Reach { radii: 1.0, voxels: 2.0 },
            min_lumen_share: 0.35,
            valley_share: 0.75,
            noise_share: 0.7,
            strength_share: 0.4,
        }
    }
}

/// The thresholds for spots that owe their place in the skeleton to a larger vessel beside them.
#[derive(Clone, Debug)]
pub struct NeighbourParams {
    /// Streaks and ringing lie this many voxels from a vessel.
    pub glare_voxels: f64,
    /// They are at least this many times dimmer than it.
    pub glare_ratio: f64,
    /// A lumen deeper than this many voxels has room for a second line of the skeleton.
    pub wide_voxels: f64,
    /// The share of a lumen's depth within which a spot is inside it, clear of the wall's rounding.
    pub inside_share: f64,
    /// A spot with less than this share of a lumen's depth is clearly narrower than that lumen.
    pub narrower_share: f64,
    /// A sac is deeper than this many voxels. A smaller one cannot be told from a junction.
    pub min_sac_voxels: f64,
    /// Within this many of its depths lies the sac itself, where nothing may be deeper.
    pub sac_depths: f64,
    /// Within this many of its depths everything else is clearly narrower, which is not so along a vessel.
    pub sac_surroundings_depths: f64,
    /// What lies within this sum of a sac's centre is on its wall, lobes and blur included.
    pub sac_wall: Reach,
}

impl Default for NeighbourParams {
    fn default() -> Self {
        Self {
            glare_voxels: 3.5,
            glare_ratio: 3.0,
            wide_voxels: 2.5,
            inside_share: 0.95,
            narrower_share: 0.7,
            min_sac_voxels: 3.0,
            sac_depths: 1.5,
            sac_surroundings_depths: 2.5,
            sac_wall: Reach { radii: 1.6, voxels: 2.0 },
        }
    }
}
