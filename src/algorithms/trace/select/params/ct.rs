//! The parameters that tell the arteries of a CT from its other vessels.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct ContactParams {
    /// Millimetres that the wider one must have. The anterior communicating artery is just such a link, between thinner
    /// vessels.
    pub min_radius_mm: f64,
    /// Degrees by which a vessel that runs on may turn there.
    pub max_turn: f64,
    /// Degrees that each axis must make with the line to the waist.
    pub min_crossing: f64,
    /// Radii over which a wide vessel's axis is taken.
    pub axis_radii: f64,
    /// Millimetres from a waist within which the axis is looked for.
    pub max_radius_mm: f64,
    /// Radii from its axis within which the waist lies. A longer link is a vessel of its own.
    pub max_length_radii: f64,
    /// Voxels that the blur of two walls adds to the link, and to the width of its waist.
    pub blur_voxels: f64,
    /// Fraction of the thinner vessel's radius. A bifurcation has no waist.
    pub max_waist_fraction: f64,
    /// Fraction of the other's contrast. Two arteries side by side differ by less.
    pub max_vein_fraction: f64,
}

impl Default for ContactParams {
    fn default() -> Self {
        Self {
            min_radius_mm: 2.5,
            max_turn: 60.0,
            min_crossing: 50.0,
            max_vein_fraction: 0.86,
            axis_radii: 2.5,
            max_radius_mm: 20.0,
            blur_voxels: 2.8,
            max_length_radii: 1.5,
            max_waist_fraction: 0.7,
        }
    }
}

#[derive(Clone, Debug)]
pub struct HeartParams {
    /// Fraction of a vessel's surroundings. The aorta and the subclavian arteries have lung on one side at most.
    pub min_lung_fraction: f64,
    /// Millimetres for which that must hold. A carotid passes air cells for less.
    pub min_lung_mm: f64,
    /// Millimetres of depth from which a lumen may be a heart chamber.
    pub min_chamber_depth_mm: f64,
    /// The aorta is rounder than this, even where it is dilated.
    pub max_round_elongation: f64,
    /// Millimetres for which a chamber is not round. The arch is so for less, where its branches leave.
    pub min_chamber_mm: f64,
    /// Cubic millimetres. A net of blood that is smaller is the arch with its branches, or a sac.
    pub min_net_mm3: f64,
    /// A net's length of centreline over the distance across it. A vessel with its stubs has less.
    pub min_net_spans: f64,
    /// Millimetres from a chamber to its valve.
    pub max_tract_mm: f64,
    /// The score from which a node is a confident tube.
    pub min_tube_score: f64,
    /// Millimetres of depth. The great vessels are deeper all along, and their contacts are not.
    pub min_great_depth_mm: f64,
    /// Millimetres of depth that is left of the aorta in a kinked stent or beside a flap.
    pub min_waist_mm: f64,
    /// Millimetres of depth that the aorta has, and no artery of the head or neck.
    pub min_aorta_depth_mm: f64,
    /// Millimetres of such tube that make an aorta.
    pub min_aorta_mm: f64,
    /// The same in its own radii.
    pub min_aorta_radii: f64,
    /// How many millimetres of that are outweighed by one that lies in lung.
    pub lung_weight: f64,
}

impl Default for HeartParams {
    fn default() -> Self {
        Self {
            min_lung_fraction: 0.65,
            min_lung_mm: 8.0,
            min_chamber_depth_mm: 9.0,
            max_round_elongation: 1.45,
            min_chamber_mm: 30.0,
            min_net_mm3: 15_000.0,
            min_net_spans: 2.5,
            max_tract_mm: 40.0,
            min_tube_score: 0.6,
            min_great_depth_mm: 3.0,
            min_waist_mm: 2.0,
            min_aorta_depth_mm: 5.0,
            min_aorta_mm: 20.0,
            min_aorta_radii: 3.0,
            lung_weight: 5.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct ArteryParams {
    /// Millimetres over which the blood upstream is averaged. Contrast fades more slowly.
    pub averaging_mm: f64,
    /// The same for the calibre; longer than a stenosis is.
    pub calibre_averaging_mm: f64,
    /// The fractions of the blood upstream that score -1 and 1. Veins and organs fill later, and are dimmer.
    pub contrast_ratio: Range<f64>,
    /// A lumen this many times as wide as its feeder, and wider than `min_overwide_mm`, is a sac or something else.
    pub max_widening: f64,
    /// Millimetres of radius. No communicating artery leads into anything wider.
    pub min_overwide_mm: f64,
    /// Millimetres of centreline. A longer overwide lumen is not a sac, but bowel or a vein that an artery touches.
    pub max_sac_mm: f64,
}

impl Default for ArteryParams {
    fn default() -> Self {
        Self {
            averaging_mm: 15.0,
            calibre_averaging_mm: 35.0,
            contrast_ratio: 0.6..0.8,
            max_widening: 2.5,
            min_overwide_mm: 4.0,
            max_sac_mm: 45.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct InflowParams {
    /// The quantile of a tree's depths that is its trunk's.
    pub trunk_quantile: f64,
    /// Fraction of that depth from which a node is on the trunk.
    pub trunk_fraction: f64,
    /// Millimetres of depth that only the aorta has.
    pub aorta_depth_mm: f64,
    /// Radii within which the heart or the scan's border lies at an open end.
    pub end_radii: f64,
    /// The mean offset of the axis within that reach, as a fraction of it: a half at an end, and less at any bend.
    pub min_asymmetry: f64,
    /// Millimetres above the aorta's lowest point from which an end is the upper one.
    pub higher_mm: f64,
    /// How much more such an end counts. An aneurysm lower down may be the wider.
    pub higher_weight: f64,
    /// The same for an end at the heart.
    pub heart_weight: f64,
}

impl Default for InflowParams {
    fn default() -> Self {
        Self {
            trunk_quantile: 0.97,
            trunk_fraction: 0.65,
            aorta_depth_mm: 5.0,
            end_radii: 2.0,
            min_asymmetry: 0.33,
            higher_mm: 100.0,
            higher_weight: 1.6,
            heart_weight: 2.0,
        }
    }
}
