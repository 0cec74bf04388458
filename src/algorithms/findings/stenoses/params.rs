//! Parameters for finding and rating a stenosis.

pub struct StenosisParams {
    /// Millimetres. Of nodes that lie closer together, only the narrowest is looked at.
    pub step_mm: f64,
    /// Diameters over which the calibre is the median.
    pub window_diameters: f64,
    /// The minimum such window, in millimetres.
    pub min_window_mm: f64,
    /// Millimetres of a side branch, clear of its parent, that give its diameter.
    pub branch_mm: f64,
    /// Diameters from its ostium within which a branch is measured again.
    pub ostium_diameters: f64,
    /// Voxels of diameter. In a thinner branch, blur would bias that measure.
    pub min_ostium_voxels: f64,
    /// Fraction of the normal diameter. A wider side branch makes a bifurcation, where the calibre may change.
    pub min_daughter_fraction: f64,
    /// The length of a focal stenosis is at most one diameter and these millimetres.
    pub focal_mm: f64,
    /// How many such lengths from the waist the normal vessel is sought.
    pub reaches: [f64; 4],
    /// Fraction of the diameter. A waist that loses less is not rated.
    pub min_loss: f64,
    /// Fraction of the normal diameter at which a stenosis ends.
    pub shoulder: f64,
    /// Proximal over distal diameter. A segment that is wider upstream has a bulb or is dilated there.
    pub max_taper: f64,
    /// Focal lengths over which a distal reference is the median, enough to discount a post-stenotic dilatation.
    pub distal_reach: f64,
    /// Diameters that a vessel must run on after a stenosis at its origin.
    pub min_runoff_diameters: f64,
    /// Fraction of its width that a wide vessel loses at a waist which is as likely healthy as not.
    pub healthy_loss: f64,
    /// What is added to that in the thinnest vessel. It falls with the square of the diameter.
    pub thin_vessel_loss: f64,
    /// What is added for each doubling of the length beyond that of a focal stenosis.
    pub loss_per_doubling: f64,
    /// The loss that changes the log odds by one.
    pub loss_spread: f64,
    /// Millimetres. In a vessel this thin, even a deep and focal waist is as likely healthy as not.
    pub min_diameter_mm: f64,
    /// The same in voxels.
    pub min_diameter_voxels: f64,
    /// That diameter grows with this power of the lesion's length.
    pub length_exponent: f64,
    /// It grows by this factor for each side on which the normal vessel lies beyond a bifurcation.
    pub bifurcation_factor: f64,
    /// The relative change in diameter that changes the log odds by one.
    pub diameter_spread: f64,
    /// Voxels. The standard deviation of a scanner's blur, taken high so that a tight lumen is not called dim.
    pub blur_voxels: f64,
    /// Fraction of the contrast. A stretch that lacks more is a dip in contrast or a bridged gap.
    pub max_dimness: f64,
    /// Fraction of the wall's place that the mask may have as lumen. An eccentric stenosis leaves less than half.
    pub max_lumen_outside: f64,
    /// The change in either fraction that changes the log odds by one.
    pub fraction_spread: f64,
    /// Fraction of the highest confidence at a waist. Lesions above it count as equally likely.
    pub tie_fraction: f64,
    /// A lesion with less confidence is discarded.
    pub min_confidence: f64,
}

impl Default for StenosisParams {
    fn default() -> Self {
        Self {
            step_mm: 0.2,
            window_diameters: 1.5,
            min_window_mm: 4.0,
            branch_mm: 4.0,
            ostium_diameters: 1.5,
            min_ostium_voxels: 6.0,
            min_daughter_fraction: 0.5,
            focal_mm: 4.5,
            reaches: [1.0, 2.0, 4.0, 8.0],
            min_loss: 0.25,
            shoulder: 0.9,
            max_taper: 1.25,
            distal_reach: 3.0,
            min_runoff_diameters: 1.5,
            healthy_loss: 0.32,
            thin_vessel_loss: 0.12,
            loss_per_doubling: 0.06,
            loss_spread: 0.025,
            min_diameter_mm: 1.65,
            min_diameter_voxels: 3.3,
            length_exponent: 0.45,
            bifurcation_factor: 1.3,
            diameter_spread: 0.08,
            blur_voxels: 0.9,
            max_dimness: 0.35,
            max_lumen_outside: 0.7,
            fraction_spread: 0.06,
            tie_fraction: 0.9,
            min_confidence: 0.02,
        }
    }
}

impl StenosisParams {
    pub fn reach_mm(&self, reach: f64, diameter: f64) -> f64 {
        reach * (self.focal_mm + diameter)
    }
}
