//! The parameters of the selection.

mod ct;

use std::ops::Range;

pub use ct::{ArteryParams, ContactParams, HeartParams, InflowParams};

#[derive(Clone, Debug, Default)]
pub struct SelectParams {
    pub features: FeatureParams,
    pub shape: ShapeParams,
    pub contacts: ContactParams,
    pub heart: HeartParams,
    pub arteries: ArteryParams,
    pub inflow: InflowParams,
    pub components: ComponentParams,
}

#[derive(Clone, Debug)]
pub struct FeatureParams {
    /// Fraction of the contrast that is lost at the wall. It is under a half, to separate an artery from a dimmer vein.
    pub wall_fraction: f64,
    /// The quantile of the surroundings that a thin ridge must stand out of. A vessel has a bright neighbour or two
    /// at most, and a trabecula has many.
    pub surroundings_quantile: f64,
    /// Fraction of the contrast by which something must be brighter to end a ray, as bone and metal do.
    pub brighter_fraction: f64,
    /// Radii. A ray that finds no wall by then runs along a plate or a branch.
    pub reach_radii: f64,
    /// Voxels. In a shallower lumen every voxel is blurred with the wall.
    pub min_homogeneous_depth_voxels: f64,
    /// Fraction of the contrast by which blood varies across a lumen, beyond noise. Marrow varies more.
    pub max_inhomogeneity: f64,
    /// Fraction of the blood's contrast that blur must leave for the blood to be worked out from the peak.
    pub min_peak_fraction: f64,
    /// Millimetres beyond the wall at which lung is looked for, past a pulmonary vessel's own wall.
    pub air_distance_mm: f64,
    /// Millimetres beyond a chamber's wall at which lung is looked for, past the myocardium.
    pub lung_distance_mm: f64,
    /// HU below tissue. Lung is darker, and fat is not.
    pub air_depth: f64,
    /// Voxels beyond a lumen's wall within which loops are counted: about one mesh of a net.
    pub loop_reach_voxels: f64,
}

impl Default for FeatureParams {
    fn default() -> Self {
        Self {
            wall_fraction: 0.42,
            surroundings_quantile: 0.7,
            brighter_fraction: 0.4,
            reach_radii: 3.0,
            min_homogeneous_depth_voxels: 2.8,
            max_inhomogeneity: 0.08,
            min_peak_fraction: 0.8,
            air_distance_mm: 3.5,
            lung_distance_mm: 20.0,
            air_depth: 400.0,
            loop_reach_voxels: 8.0,
        }
    }
}

/// A score is the gain per millimetre of centreline: 1 in a confident tube, and -1 in what is clearly not a tube.
#[derive(Clone, Debug)]
pub struct ShapeParams {
    /// The elongations that score 1 and -1. Arteries are seldom flatter than the first, and plates never rounder.
    pub elongation: Range<f64>,
    /// The eccentricities that score 1 and -1. The rim of an organ or a wide vein is a ridge too.
    pub eccentricity: Range<f64>,
    /// The score where a vessel shows no section of its own: inside its parent's lumen, or at the scan's border.
    pub unmeasurable_score: f64,
    /// The contrasts that score -1 and 1, in standard deviations of the noise.
    pub contrast_sigmas: Range<f64>,
    /// The fractions of rays ending in bone that score 1 and -1 for a thin ridge. A trabecula has bone all round.
    pub enclosed: Range<f64>,
    /// The same for a homogeneous lumen, which may lie against bone or in a stent. With bone all round it may be
    /// marrow.
    pub enclosed_if_homogeneous: Range<f64>,
    /// The fraction of rays ending in bone from which a lumen counts as encased. It then gets `encased_score`, which is
    /// just too low to be kept unless it leads on to a vessel, as a carotid canal does.
    pub encased_fraction: f64,
    pub encased_score: f64,
    /// The score of a homogeneous lumen of any shape, such as a sac: enough to stay on an artery, and little on its
    /// own.
    pub pool_score: f64,
    /// Fraction of the arteries' contrast that such a lumen must have. Contrast fades by half at most.
    pub min_pool_fraction: f64,
    /// The same for a flat lumen, too shallow to test for homogeneity, with little axial variation. Thin bone is
    /// dimmer.
    pub min_flat_fraction: f64,
    /// How far from its section's middle it may lie. A ridge in marrow lies anywhere.
    pub max_flat_eccentricity: f64,
    /// Voxels of depth that it must have.
    pub min_flat_depth_voxels: f64,
    /// The axial variations that score 1 and -1. Blood is constant along a vessel, and bone and noise are not.
    pub axial_variation: Range<f64>,
    /// The score that each loop nearby costs, after the first. Marrow, trabeculae and organs are nets; arteries are
    /// not.
    pub loop_loss: f64,
    /// The lowest score that loops alone give, so that an artery is followed past a net.
    pub net_score: f64,
    /// Fraction of the arteries' contrast from which a homogeneous lumen is blood, whatever loops lie round it.
    pub min_certain_blood_fraction: f64,
    /// The score from which a node is a confident tube.
    pub confident_score: f64,
    /// Millimetres for which that must hold. Bone and noise look so for less, by chance.
    pub min_confident_mm: f64,
    /// Millimetres of negative score that the thinnest vessel is followed through, as at a bifurcation.
    pub loss_budget_mm: f64,
    /// What a wider vessel adds to that, in its radii.
    pub loss_budget_radii: f64,
    /// Millimetres of confident tube that make a component of its own.
    pub min_gain_mm: f64,
}

impl Default for ShapeParams {
    fn default() -> Self {
        Self {
            elongation: 1.4..2.3,
            eccentricity: 0.18..0.55,
            unmeasurable_score: -0.1,
            contrast_sigmas: 1.0..4.5,
            enclosed: 0.1..0.5,
            enclosed_if_homogeneous: 0.5..1.0,
            encased_fraction: 0.8,
            encased_score: -0.05,
            pool_score: 0.4,
            min_pool_fraction: 0.5,
            min_flat_fraction: 0.7,
            max_flat_eccentricity: 0.3,
            min_flat_depth_voxels: 1.4,
            axial_variation: 0.08..0.33,
            loop_loss: 0.3,
            net_score: -0.3,
            min_certain_blood_fraction: 0.75,
            confident_score: 0.7,
            min_confident_mm: 10.0,
            loss_budget_mm: 12.0,
            loss_budget_radii: 5.0,
            min_gain_mm: 4.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct ComponentParams {
    /// Millimetres. A shorter component cannot be told from noise or calcium.
    pub min_length_mm: f64,
    /// The same in voxels, for a coarse scan.
    pub min_length_voxels: f64,
    /// The same in the component's radii, so that a ball does not count as a vessel.
    pub min_length_radii: f64,
    /// Voxels. Of a mask, every component longer than this is kept.
    pub min_masked_voxels: f64,
    /// A component with a greater median elongation is a plate, unless it is longer than `plate_radii` radii.
    pub max_elongation: f64,
    pub plate_radii: f64,
    /// Times the main tree's brightness. Contrast only thins out, so a brighter component is a wire or a lead.
    pub metal_brightness: f64,
    /// Fraction of the main tree's volume. Where more than vessels is bright, a smaller component is listed and not
    /// drawn.
    pub min_volume_fraction: f64,
    /// The mean score that a separate component needs there.
    pub min_score: f64,
    /// Millimetres of confident tube with which it is drawn whatever its mean.
    pub certain_length_mm: f64,
    /// Millimetres of radius that bowel with contrast has.
    pub min_bowel_radius_mm: f64,
    /// Its length over the distance across it. No artery so wide coils so much.
    pub min_bowel_spans: f64,
    /// Fraction of the main tree's volume. A larger component may be the aortic arch, with the main tree chosen
    /// wrongly.
    pub max_bowel_fraction: f64,
}

impl Default for ComponentParams {
    fn default() -> Self {
        Self {
            min_length_mm: 6.0,
            min_length_voxels: 10.0,
            min_length_radii: 3.0,
            min_masked_voxels: 2.0,
            max_elongation: 2.0,
            plate_radii: 100.0,
            metal_brightness: 1.5,
            min_volume_fraction: 0.002,
            min_score: 0.6,
            certain_length_mm: 40.0,
            min_bowel_radius_mm: 2.8,
            min_bowel_spans: 2.5,
            max_bowel_fraction: 0.4,
        }
    }
}
