//! Parameters for ranking the places to review, and for the plausibility checks.

#[derive(Clone, Debug)]
pub struct ReviewParams {
    /// Keeps the list short enough to read.
    pub max_places: usize,
    /// Cubic millimetres of vessel at stake, times their likelihood. This is 3 mm of an artery 1 mm wide.
    pub min_importance: f64,
    /// Millimetres. A shorter component is noise or calcium.
    pub min_component_mm: f64,
    /// Millimetres. A component this long that touches the tree gives a warning.
    pub warned_component_mm: f64,
    /// Millimetres of vessel assumed to be affected where the length is unknown. It also caps the length that counts of
    /// a component that is not a confident tube.
    pub counted_mm: f64,
    /// The weight of a millimetre that is not a confident tube.
    pub unconfident_weight: f64,
    /// How likely a component that was left out is an artery after all, if it was only too small or too unsure to draw.
    pub likelihood_if_small: f64,
    /// The same if its shape or its intensity spoke against it.
    pub likelihood_if_unlike: f64,
    /// The same if it went with the heart or the lungs, or is coiled like bowel.
    pub likelihood_if_organ: f64,
    /// The factor on those likelihoods for a component that does not touch the tree.
    pub likelihood_if_apart: f64,
    /// Millimetres of radius. A wider feeder of a component that lies apart would have been seen.
    pub unseen_feeder_mm: f64,
    /// How likely a bridge is wrong.
    pub likelihood_of_bridge: f64,
    /// Fraction of the brightness of the vessel that it touches. A shapeless component that is dimmer is not
    /// vessel-like.
    pub min_brightness_fraction: f64,
    /// Millimetres. A shorter bridge is within the blur of its two ends.
    pub min_gap_mm: f64,
    /// Millimetres between two trees' walls, up to which connecting them is offered as the fix.
    pub max_offered_gap_mm: f64,
    /// Millimetres of radius. A thinner vessel that ends at bone is one of many twigs that do.
    pub min_blocked_radius_mm: f64,
    /// Millimetres of radius. No artery this wide has a natural end.
    pub min_wide_end_mm: f64,
    /// Fraction of its radius. A thinner branch does not count as its continuation.
    pub twig_fraction: f64,
    /// Radii from the scan's border or the root within which such an end is to be expected.
    pub end_radii: f64,
    /// Diagonals of the scan. A shorter tree, among other bright structures, is probably spurious.
    pub min_tree_diagonals: f64,
    /// Fraction of the tree's length that has a closed, round section. Angiograms have more than a half.
    pub min_round_fraction: f64,
    /// The same for a tree without a bifurcation, in a scan with bone.
    pub min_unbranched_round_fraction: f64,
    /// The elongation up to which a section counts as round for that.
    pub max_round_elongation: f64,
    /// The mask's volume over that of the tubes round the centrelines. Sacs add less.
    pub max_volume_ratio: f64,
    /// Loops for each metre of vessel. A head with a malformation has a third of this.
    pub max_loops_per_metre: f64,
    /// Fewer loops are not a tangle, however short the tree.
    pub min_tangle_loops: usize,
}

impl Default for ReviewParams {
    fn default() -> Self {
        Self {
            max_places: 20,
            min_importance: 2.0,
            min_component_mm: 4.0,
            warned_component_mm: 10.0,
            counted_mm: 60.0,
            unconfident_weight: 0.3,
            likelihood_if_small: 0.7,
            likelihood_if_unlike: 0.3,
            likelihood_if_organ: 0.03,
            likelihood_if_apart: 0.2,
            unseen_feeder_mm: 1.5,
            likelihood_of_bridge: 0.2,
            min_brightness_fraction: 0.6,
            max_offered_gap_mm: 4.0,
            min_gap_mm: 2.0,
            min_blocked_radius_mm: 0.9,
            min_wide_end_mm: 3.0,
            twig_fraction: 0.35,
            end_radii: 2.0,
            min_tree_diagonals: 0.2,
            min_round_fraction: 0.35,
            min_unbranched_round_fraction: 0.7,
            max_round_elongation: 1.8,
            max_volume_ratio: 4.0,
            max_loops_per_metre: 60.0,
            min_tangle_loops: 30,
        }
    }
}
