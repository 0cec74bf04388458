//! The thresholds of the selection.

mod ct;

use std::ops::Range;

pub use ct::{ArteryParams, ContactParams, HeartParams, InflowParams};

#[derive(Clone, Debug, Default)]
pub struct SelectParams {
    pub evidence: EvidenceParams,
    pub shape: ShapeParams,
    pub contacts: ContactParams,
    pub heart: HeartParams,
    pub arteries: ArteryParams,
    pub inflow: InflowParams,
    pub pieces: PieceParams,
}

#[derive(Clone, Debug)]
pub struct EvidenceParams {
    /// Share of the contrast that is lost at the wall. It is under a half, to part an artery from a dimmer vein.
    pub wall_share: f64,
    /// The quantile of the surroundings that a thin ridge must stand out of. A vessel has a bright neighbour or two
    /// at most, and a trabecula has many.
    pub surroundings_quantile: f64,
    /// Share of the contrast by which something must be brighter to end a ray, as bone and metal do.
    pub brighter_share: f64,
    /// Radii. A ray that finds no wall by then runs along a plate or a branch.
    pub reach_radii: f64,
    /// Voxels. In a shallower lumen every voxel is blurred with the wall.
    pub min_even_depth_voxels: f64,
    /// Share of the contrast by which blood varies across a lumen, beyond noise. Marrow varies more.
    pub max_unevenness: f64,
    /// Share of the blood's contrast that blur must leave for the blood to be worked out from the peak.
    pub min_peak_share: f64,
    /// Millimetres beyond the wall at which lung is looked for, past a pulmonary vessel's own wall.
    pub air_distance_mm: f64,
    /// Millimetres beyond a chamber's wall at which lung is looked for, past the myocardium.
    pub lung_distance_mm: f64,
    /// HU below tissue. Lung is darker, and fat is not.
    pub air_depth: f64,
    /// Voxels beyond a lumen's wall within which loops are counted: about one mesh of a net.
    pub loop_reach_voxels: f64,
}

impl Default for EvidenceParams {
    fn default() -> Self {
        Self {
            wall_share: 0.42,
            surroundings_quantile: 0.7,
            brighter_share: 0.4,
            reach_radii: 3.0,
            min_even_depth_voxels: 2.8,
            max_unevenness: 0.08,
            min_peak_share: 0.8,
            air_distance_mm: 3.5,
            lung_distance_mm: 20.0,
            air_depth: 400.0,
            loop_reach_voxels: 8.0,
        }
    }
}

/// A score is the gain of a millimetre of centreline: 1 in a clear tube, and -1 in what clearly is none.
#[derive(Clone, Debug)]
pub struct ShapeParams {
    /// The elongations that score 1 and -1. Arteries are seldom flatter than the first, and plates never rounder.
    pub elongation: Range<f64>,
    /// The eccentricities that score 1 and -1. The rim of an organ or a wide vein is a ridge too.
    pub eccentricity: Range<f64>,
    /// The score where a vessel shows no section of its own: inside its parent's lumen, or at the scan's border.
    pub unseen_score: f64,
    /// The contrasts that score -1 and 1, in standard deviations of the noise.
    pub contrast_deviations: Range<f64>,
    /// The shares of rays ending in bone that score 1 and -1 for a thin ridge. A trabecula has bone all round.
    pub enclosed: Range<f64>,
    /// The same for an even lumen, which may lie against bone or in a stent. With bone all round it may be marrow.
    pub enclosed_if_even: Range<f64>,
    /// The share from which it has bone all round, and the score that it then has: just too low to stay unless it
    /// leads on to a vessel, as a carotid canal does.
    pub sealed: f64,
    pub sealed_score: f64,
    /// The score of an even lumen of any shape, such as a sac: enough to stay on an artery, and little on its own.
    pub pool_score: f64,
    /// Share of the arteries' contrast that such a lumen must have. Contrast fades by half at most.
    pub min_pool_share: f64,
    /// The same for a flat lumen, too shallow to be even, whose intensity is steady along it. Thin bone is dimmer.
    pub min_flat_share: f64,
    /// How far from its section's middle it may lie. A ridge in marrow lies anywhere.
    pub max_flat_eccentricity: f64,
    /// Voxels of depth that it must have.
    pub min_flat_depth_voxels: f64,
    /// The unsteadiness that scores 1 and -1. Blood is the same all along a vessel, and bone and noise are not.
    pub unsteadiness: Range<f64>,
    /// The score that each loop nearby costs, after the first. Marrow, trabeculae and organs are nets; arteries are not.
    pub loop_loss: f64,
    /// The lowest score that loops alone give, so that an artery is followed past a net.
    pub net_score: f64,
    /// Share of the arteries' contrast from which an even lumen is blood, whatever loops lie round it.
    pub min_sure_share: f64,
    /// The score from which a spot is a clear tube.
    pub clear_score: f64,
    /// Millimetres for which that must hold. Bone and noise look so for less, by chance.
    pub min_clear_mm: f64,
    /// Millimetres of contrary evidence that the thinnest vessel is followed through, as at a bifurcation.
    pub credit_mm: f64,
    /// What a wider vessel adds to that, in its radii.
    pub credit_radii: f64,
    /// Millimetres of clear tube that make a piece of its own.
    pub min_gain_mm: f64,
}

impl Default for ShapeParams {
    fn default() -> Self {
        Self {
            elongation: 1.4..2.3,
            eccentricity: 0.18..0.55,
            unseen_score: -0.1,
            contrast_deviations: 1.0..4.5,
            enclosed: 0.1..0.5,
            enclosed_if_even: 0.5..1.0,
            sealed: 0.8,
            sealed_score: -0.05,
            pool_score: 0.4,
            min_pool_share: 0.5,
            min_flat_share: 0.7,
            max_flat_eccentricity: 0.3,
            min_flat_depth_voxels: 1.4,
            unsteadiness: 0.08..0.33,
            loop_loss: 0.3,
            net_score: -0.3,
            min_sure_share: 0.75,
            clear_score: 0.7,
            min_clear_mm: 10.0,
            credit_mm: 12.0,
            credit_radii: 5.0,
            min_gain_mm: 4.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct PieceParams {
    /// Millimetres. A shorter piece cannot be told from noise or calcium.
    pub min_length_mm: f64,
    /// The same in voxels, for a coarse scan.
    pub min_length_voxels: f64,
    /// The same in the piece's radii, so that a ball is no vessel.
    pub min_length_radii: f64,
    /// Voxels. Of a mask, every piece longer than this is kept.
    pub min_masked_voxels: f64,
    /// A piece with a greater median elongation is a plate, unless it is longer than `plate_radii` radii.
    pub max_elongation: f64,
    pub plate_radii: f64,
    /// Times the main tree's brightness. Contrast only thins out, so a brighter piece is a wire or a lead.
    pub metal_brightness: f64,
    /// Share of the main tree's volume. Where more than vessels is bright, a smaller piece is listed and not drawn.
    pub min_volume_share: f64,
    /// The mean score that a separate piece needs there.
    pub min_score: f64,
    /// Millimetres of clear tube with which it is drawn whatever its mean.
    pub sure_mm: f64,
    /// Millimetres of radius that bowel with contrast has.
    pub min_bowel_radius_mm: f64,
    /// Its length over the distance across it. No artery so wide coils so much.
    pub min_bowel_spans: f64,
    /// Share of the main tree's volume. A larger piece may be the aortic arch, with the main tree chosen wrongly.
    pub max_bowel_share: f64,
}

impl Default for PieceParams {
    fn default() -> Self {
        Self {
            min_length_mm: 6.0,
            min_length_voxels: 10.0,
            min_length_radii: 3.0,
            min_masked_voxels: 2.0,
            max_elongation: 2.0,
            plate_radii: 100.0,
            metal_brightness: 1.5,
            min_volume_share: 0.002,
            min_score: 0.6,
            sure_mm: 40.0,
            min_bowel_radius_mm: 2.8,
            min_bowel_spans: 2.5,
            max_bowel_share: 0.4,
        }
    }
}
