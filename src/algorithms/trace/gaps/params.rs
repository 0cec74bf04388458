//! Parameters for following a vessel beyond its candidates.

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct GapParams {
    pub faint: FaintParams,
    pub obscured: ObscuredParams,
    pub fading: FadingParams,
}

#[derive(Clone, Debug)]
pub struct FaintParams {
    /// Fraction of the vessels' contrast that a ridge must have, besides exceeding the noise.
    pub min_ridge_fraction: f64,
    /// The same where the background was removed, and the noise is unknown.
    pub min_ridge_fraction_without_noise: f64,
    /// Millimetres. Over a longer distance, a ridge in noise would meet some vessel by chance.
    pub max_length_mm: f64,
    /// Steps for which noise may hide the ridge, if it was clear before.
    pub max_slack: f64,
    /// Voxels. A step is shorter than one, so that none is skipped.
    pub step_voxels: f64,
    /// The tangents of the turns that each step tries. No vessel bends more within a voxel.
    pub turns: [f64; 2],
    /// The cost of a turn of one radian, in units of the minimum ridge contrast. It keeps noise from steering.
    pub turn_cost: f64,
    /// The cap on brightness, in the same units. Without it the search would slide along the end of the bright part.
    pub max_ridge: f64,
    /// Voxels beyond the wall at which the flanks are read, clear of the blur.
    pub flank_voxels: f64,
    /// Voxels. Closer to another vessel, the flanks would lie in it, so the ridge is compared with the background.
    pub joining_voxels: f64,
}

impl Default for FaintParams {
    fn default() -> Self {
        Self {
            min_ridge_fraction: 0.01,
            min_ridge_fraction_without_noise: 0.04,
            max_length_mm: 15.0,
            max_slack: 2.0,
            step_voxels: 0.8,
            turns: [0.25, 0.55],
            turn_cost: 0.5,
            max_ridge: 4.0,
            flank_voxels: 1.5,
            joining_voxels: 3.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct ObscuredParams {
    /// Fraction of the arteries' contrast that a free end must have. Dimmer ones fade out and are not hidden.
    pub min_blood_fraction: f64,
    /// Millimetres from each side of a gap over which the vessel is judged.
    pub scored_mm: f64,
    /// The quantile of the scores there that counts; high, since what hides the gap also spoils the last sections.
    pub score_quantile: f64,
    /// The score that both sides need.
    pub min_score: f64,
    /// The same for an end that joins the side of a vessel, which nothing on that vessel confirms.
    pub min_branch_score: f64,
    /// Voxels beyond its wall within which something hyperdense must lie.
    pub hyperdense_voxels: f64,
    /// Fraction of the end's contrast by which a voxel may differ from it for a cost of one millimetre per millimetre.
    pub tolerance: f64,
    /// The maximum cost of a millimetre of brighter voxels.
    pub hyperdense_cost: f64,
    /// What a millimetre of blood costs, which keeps the path short.
    pub length_cost: f64,
    /// The search's cost limit is this, plus `budget_radii` times the vessel's radius.
    pub budget_mm: f64,
    pub budget_radii: f64,
    /// The maximum number of voxels that one search visits. A search that needs more has left the vessel for an organ
    /// or marrow.
    pub max_voxels: usize,
    /// Degrees by which the line to the other side may differ from the heading of either end. The petrous carotid
    /// turns by a right angle.
    pub max_turn: f64,
    /// Millimetres from wall to wall over which an end may join the side of a wider vessel, as at a stented ostium.
    pub max_ostium_mm: f64,
    /// The ratio of calibres up to which two ends may be one vessel.
    pub max_calibre_ratio: f64,
    /// Times the gap's length. A shorter detour by the centrelines means that the two are joined already.
    pub min_detour: f64,
}

impl Default for ObscuredParams {
    fn default() -> Self {
        Self {
            min_blood_fraction: 0.4,
            scored_mm: 12.0,
            score_quantile: 0.7,
            min_score: 0.3,
            min_branch_score: 0.7,
            hyperdense_voxels: 3.0,
            tolerance: 0.4,
            hyperdense_cost: 1.5,
            length_cost: 0.15,
            budget_mm: 4.0,
            budget_radii: 6.0,
            max_voxels: 20_000,
            max_turn: 80.0,
            max_ostium_mm: 9.0,
            max_calibre_ratio: 2.0,
            min_detour: 5.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct FadingParams {
    /// Voxels of radius. In a thinner vessel, a section has too few voxels to be told from noise.
    pub min_radius_voxels: f64,
    /// Radii from its tip over which a fading vessel's candidates may be frayed.
    pub frayed_radii: f64,
    /// Steps of a voxel. No vessel in a scan is longer.
    pub max_steps: usize,
    /// A flatter section is a bifurcation, or something else.
    pub max_elongation: f64,
    /// The ratios of a section's width to that before it between which it is the same vessel.
    pub width_ratio: Range<f64>,
    /// Standard deviations of the noise that a section's peak must have.
    pub min_peak_sigmas: f64,
}

impl Default for FadingParams {
    fn default() -> Self {
        Self {
            min_radius_voxels: 2.5,
            frayed_radii: 3.0,
            max_steps: 2_000,
            max_elongation: 1.6,
            width_ratio: 0.85..1.2,
            min_peak_sigmas: 4.0,
        }
    }
}
