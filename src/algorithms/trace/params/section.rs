//! Parameters for measuring a section.

#[derive(Clone, Debug)]
pub struct SectionParams {
    /// Voxels. The blur of a typical scanner, until the scan's own is known.
    pub default_blur_voxels: f64,
    /// Radii from the middle at which the surroundings are read, before `clear_voxels` are added.
    pub surroundings_radii: f64,
    /// Voxels over which a wall's blur dies away.
    pub clear_voxels: f64,
    /// Voxels of radius. A wider lumen is averaged, where a thinner one has only its peak.
    pub min_averaged_voxels: f64,
    /// Fraction of the contrast that the surroundings may have. Where they have more, other vessels crowd round.
    pub max_floor_fraction: f64,
    /// Radii. A ray that finds no wall by then runs along a plate or a branch.
    pub reach_radii: f64,
    /// Fraction of the peak below which a dip may be the valley between two vessels.
    pub valley_fraction: f64,
    /// The same in a wide lumen on CT, where noise and the streaks of a stent make shallower dips.
    pub wide_valley_fraction: f64,
    /// Radii within which such a lumen is known to be open, since a ball of its radius fits in it.
    pub open_radii: f64,
    /// Fraction of the peak by which the intensity must rise beyond it, besides the noise.
    pub rise_fraction: f64,
}

impl Default for SectionParams {
    fn default() -> Self {
        Self {
            default_blur_voxels: 0.75,
            surroundings_radii: 1.2,
            clear_voxels: 2.5,
            min_averaged_voxels: 3.0,
            max_floor_fraction: 0.3,
            reach_radii: 2.6,
            valley_fraction: 0.8,
            wide_valley_fraction: 0.62,
            open_radii: 0.6,
            rise_fraction: 0.08,
        }
    }
}
