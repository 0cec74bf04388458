//! Parameters for a false lumen beside the aorta.

#[derive(Clone, Debug)]
pub struct FalseLumenParams {
    /// Fraction of the arteries' contrast. Thrombus and muscle have less.
    pub min_blood_fraction: f32,
    /// Millimetres. A true lumen that is pressed flat is still this wide.
    pub min_true_radius_mm: f64,
    /// Millimetres from the true lumen's axis to the far wall of a dilated aorta.
    pub reach_mm: f64,
    /// Of its 26 neighbours, those that a voxel of the core shares the lumen with. Noise takes a few.
    pub min_core_neighbours: usize,
    /// Millimetres. A flap or a stent graft is no thicker.
    pub flap_mm: f64,
    /// Voxels between a core and its wall.
    pub blur_voxels: f64,
    /// Fraction of the space round the true lumen that the core fills. A vertebra or a vein only touches it.
    pub min_wrapped_fraction: f64,
    /// Millimetres along the aorta. A vertebra is shorter, and a vein that crosses is narrower.
    pub min_length_mm: f64,
    /// Millimetres of radius that the true lumen must have there, and no branch of the aorta has.
    pub min_aorta_radius_mm: f64,
    /// Millimetres that are enough for a further part of it. A false lumen may fill from both ends.
    pub min_further_mm: f64,
    /// The core's mean section. The azygos vein's is smaller.
    pub min_area_mm2: f64,
}

impl Default for FalseLumenParams {
    fn default() -> Self {
        Self {
            min_blood_fraction: 0.28,
            min_true_radius_mm: 2.0,
            reach_mm: 36.0,
            min_core_neighbours: 25,
            flap_mm: 4.0,
            blur_voxels: 2.0,
            min_wrapped_fraction: 0.04,
            min_length_mm: 30.0,
            min_aorta_radius_mm: 7.0,
            min_further_mm: 8.0,
            min_area_mm2: 30.0,
        }
    }
}
