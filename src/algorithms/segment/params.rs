//! Tuning constants of the segmentation. Each field gives its unit, then the reason for its value.

mod levels;
mod sheets;
mod skeleton;

use std::ops::Range;

pub use levels::{HysteresisParams, LevelParams};
pub use sheets::SheetParams;
pub use skeleton::{AnchorParams, LumenParams, ThinningParams};

#[derive(Clone, Debug, Default)]
pub struct CandidateParams {
    pub levels: LevelParams,
    pub kind: KindParams,
    pub blood: BloodParams,
    pub ct: CtParams,
    pub hysteresis: HysteresisParams,
    pub sheets: SheetParams,
    pub lumen: LumenParams,
    pub anchors: AnchorParams,
    pub thinning: ThinningParams,
}

#[derive(Clone, Debug)]
pub struct KindParams {
    /// HU. Air and lung; no MR has such values.
    pub air: Range<f32>,
    /// Fraction of the voxels. A few air cells in a skull base are enough, and a streak is not.
    pub min_air_fraction: f64,
    /// HU. From fat to enhancing muscle and brain.
    pub soft_tissue: Range<f32>,
    /// Fraction of the voxels that are not air. A CT is mostly soft tissue, even in a box round the heart.
    pub min_soft_tissue_fraction: f64,
    /// The same where no air at -1000 confirms Hounsfield units. An MR has less of one tissue class.
    pub min_sole_soft_tissue_fraction: f64,
    /// Fraction of the voxels. Vessels fill less, so a background that was removed leaves no more than this.
    pub max_vessel_fraction: f64,
    /// Times the blood's contrast. Cortex and metal have more, and nothing in an MRA does.
    pub bone_contrast: f32,
    /// Of the volume of blood. Without air, only this much bone or metal shows that a scan is a CT.
    pub min_hyperdense_fraction: f64,
    /// The background's spread over its noise. Anatomy that was not subtracted is more uneven.
    pub max_homogeneous_spread: f32,
    /// Fraction of the bright voxels that lie in tubes. A head's arteries with a giant sac have twice this.
    pub min_tube_fraction: f64,
}

impl Default for KindParams {
    fn default() -> Self {
        Self {
            air: -1100.0..-700.0,
            min_air_fraction: 0.0005,
            soft_tissue: -150.0..130.0,
            min_soft_tissue_fraction: 0.2,
            min_sole_soft_tissue_fraction: 0.65,
            max_vessel_fraction: 0.15,
            bone_contrast: 2.3,
            min_hyperdense_fraction: 0.01,
            max_homogeneous_spread: 1.6,
            min_tube_fraction: 0.15,
        }
    }
}

#[derive(Clone, Debug)]
pub struct BloodParams {
    /// HU. Unenhanced muscle and brain, between which the tissue level of a CT is held.
    pub tissue: Range<f32>,
    /// HU above tissue. An injection into a vein gives arteries no more; below it, a scan has no useful contrast.
    pub arterial_contrast: Range<f32>,
    /// HU above tissue. What a CT in which no artery is found is traced with.
    pub default_contrast: f32,
    /// Voxels across. A thinner tube is dimmed by blur, and does not show its blood.
    pub min_diameter_voxels: f64,
    /// Millimetres across. No artery is wider.
    pub max_diameter_mm: f64,
    /// The median chord over the shortest. A round tube has 1.15, and a plate 2.
    pub max_chord_ratio: f64,
    /// The longest chord over the shortest. A ball has 1.
    pub min_length_ratio: f64,
    /// Fraction of the rays that may end in something brighter. Marrow is enclosed by cortex.
    pub max_enclosed_fraction: f64,
    /// Fraction of the contrast by which blood varies along a vessel, beyond noise. Bone varies more.
    pub max_inhomogeneity: f32,
    /// The minimum fraction of the tubes that are arteries. Veins and bowel are dimmer, and may be larger.
    pub min_peak_fraction: f64,
    /// Fraction of the contrast within which those tubes agree. Rods of bone vary more.
    pub peak_width: f32,
    /// Fraction of the tubes that must have arterial brightness. With fewer, contrast was injected into an artery.
    pub min_arterial_fraction: f64,
    /// Fraction of the tubes' length that the brightest branches make up at least.
    pub min_branch_fraction: f64,
    /// Times the contrast of most of the blood. Anything brighter is marrow or cortex, not a branch.
    pub max_brightening: f32,
    /// Samples. Fewer tubes than this are found by chance in bone.
    pub min_tubes: usize,
    /// Fraction of the blood's contrast down to which fading is followed. Enhancing organs reach this level.
    pub min_faded_fraction: f32,
    /// Diameters within which two tubes may be one artery.
    pub link_diameters: f64,
    /// The allowed ratio of consecutive tubes' diameters. An iliac is half the aorta, and a jugular twice its carotid.
    pub link_calibre: Range<f64>,
}

impl Default for BloodParams {
    fn default() -> Self {
        Self {
            tissue: 25.0..70.0,
            arterial_contrast: 100.0..850.0,
            default_contrast: 250.0,
            min_diameter_voxels: 3.5,
            max_diameter_mm: 50.0,
            max_chord_ratio: 1.6,
            min_length_ratio: 2.4,
            max_enclosed_fraction: 0.3,
            max_inhomogeneity: 0.06,
            min_peak_fraction: 0.12,
            peak_width: 0.1,
            min_arterial_fraction: 0.25,
            min_branch_fraction: 0.05,
            max_brightening: 1.7,
            min_tubes: 4,
            min_faded_fraction: 0.4,
            link_diameters: 1.5,
            link_calibre: 0.4..1.25,
        }
    }
}

#[derive(Clone, Debug)]
pub struct CtParams {
    /// Fraction of the blood's contrast by which bone, metal and undiluted contrast exceed blood.
    pub hyperdense_margin: f32,
    /// The same margin in standard deviations of the noise, so that noise makes no holes in the aorta.
    pub hyperdense_sigmas: f32,
    /// Fraction of the blood's contrast above which a voxel may be lumen whatever its shape. Organs stay below it.
    pub bright_fraction: f32,
    /// Fraction of the blood's contrast above which a dip is noise, not a valley between two vessels.
    pub full_fraction: f32,
    /// Voxels. A smaller hyperdense speck is noise.
    pub min_hyperdense_voxels: usize,
    /// Fraction of the blood's contrast below which not even a thin vessel is looked for.
    pub faint_fraction: f32,
    /// HU below tissue. Darker voxels are clamped to this, so that tissue surrounded by lung is not taken for a ridge.
    pub fat_depth: f32,
    /// Millimetres. Slices this thick are not smoothed across, which would close the gaps between vessels.
    pub max_smoothed_spacing_mm: f64,
    /// Millimetres over which ridges are looked for: a thin artery, and a carotid whose contrast has faded.
    pub ridge_scales_mm: [f64; 2],
    /// Standard deviations of the noise that a ridge's or a valley's curvature must exceed.
    pub curvature_sigmas: f32,
    /// The same as a fraction of the blood's contrast, for scans with little noise.
    pub min_curvature_fraction: f32,
    /// A ridge's lesser curvature over its greater. A plate of bone has none.
    pub min_roundness: f64,
    /// Voxels. Smaller components and holes are noise.
    pub min_component_voxels: usize,
}

impl Default for CtParams {
    fn default() -> Self {
        Self {
            hyperdense_margin: 0.35,
            hyperdense_sigmas: 4.5,
            bright_fraction: 0.62,
            full_fraction: 0.8,
            min_hyperdense_voxels: 3,
            faint_fraction: 0.12,
            fat_depth: 130.0,
            max_smoothed_spacing_mm: 1.1,
            ridge_scales_mm: [1.0, 2.4],
            curvature_sigmas: 2.5,
            min_curvature_fraction: 0.1,
            min_roundness: 0.3,
            min_component_voxels: 20,
        }
    }
}
