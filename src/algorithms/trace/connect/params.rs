//! Parameters for resolving the topology.

use crate::algorithms::trace::params::ScaledLength;

/// A cost of 1 makes a solution about e times less likely. Strength is radius times brightness. The radius for a
/// [`ScaledLength`] is the sum of those at a chain's two ends.
#[derive(Clone, Debug)]
pub struct ConnectParams {
    /// A chain shorter than this length may be no more than the walls of two vessels that touch, or one drawn-out
    /// junction.
    pub link: ScaledLength,
    /// A link that is dimmer or narrower than this fraction of both its ends is the valley between two vessels. A real
    /// vessel changes by less over so short a distance.
    pub valley_fraction: f64,
    /// A longer chain is a valley too if less than this fraction of its nodes have a lumen of their own.
    pub min_lumen_fraction: f64,
    /// A connection dimmer than this fraction of the brightness at which twigs count as faint may be only noise.
    pub noise_fraction: f64,
    /// The maximum number of links in one junction. Any further ones count as segments, which bounds the work in a
    /// tangle.
    pub max_links: usize,
    /// Two vessels that cross at a shallow angle look like one for up to this many radii.
    pub max_shared_radii: f64,
    /// Two tips may have met where a segment has less than this fraction of the strength that it has on both sides.
    pub waist_fraction: f64,
    /// The voxels of vessel that are needed on each side to tell a waist from the start of a branch.
    pub waist_side_voxels: f64,

    /// The cost of a right-angled turn, rising with the square of the angle. Arteries bend gently.
    pub turn: f64,
    /// The cost per right angle of an S-bend, as in a jump to a parallel vessel.
    pub sidestep: f64,
    /// The cost if the intensity on a smooth curve between the two vessels falls to the background; less in proportion.
    pub off_lumen: f64,
    /// The fraction of those three costs that applies to a branch as wide as its parent. It is lower for a thin branch,
    /// which may leave at any angle.
    pub branch_fraction: f64,
    /// The cost of each right angle by which a branch of any width turns back beyond the first.
    pub turning_back: f64,
    /// The cost of a transition that is e times dimmer than both its vessels. Blood does not dim at a junction.
    pub valley: f64,
    /// The cost of a transition that is e times narrower than both its vessels, as where two bends of a siphon touch.
    pub neck: f64,
    /// The cost of radius or brightness rising e times downstream. Arteries taper, and contrast thins out.
    pub rise: f64,
    /// The cost of either falling e times in a vessel that runs on. It is lower, since branches take some blood.
    pub fall: f64,
    /// The cost of a segment growing e times stronger from end to end, as one does that is fed from the wrong end.
    pub widening: f64,
    /// The cost of running along another vessel unresolved, which is rarer than a brief contact.
    pub sharing: f64,
    /// Two vessels together are this many times as strong as the stronger alone.
    pub merged_strength: f64,
    /// The further cost of running along a segment that is e times weaker than that.
    pub crowding: f64,
    /// The cost of a transition's length beyond that of a link, in units of the sum of its two vessels' radii.
    pub long_transition: f64,
    /// The cost of a vessel of the scan's median strength ending against another. Most vessels that touch run on.
    pub ending: f64,
    /// The further cost of that for a vessel e times as strong. It is thin, faint vessels that a scan loses.
    pub ending_strength: f64,
    /// The cost of a millimetre of vessel, times the square root of the length downstream. Arteries take short routes,
    /// and large ones most of all: 0.1 m of detour for 1 m of vessels costs as much as two right angles.
    pub transport: f64,

    /// A tip is an inflow if its vessel has this fraction of the strength of the strongest, as a second carotid has.
    pub inflow_fraction: f64,
    /// An inflow runs unbranched for this many of its greatest radius, which a sac does not.
    pub inflow_radii: f64,
    /// A tree's trunk is what feeds more than this fraction of it. A carotid's ends where the cerebral arteries part.
    pub trunk_fraction: f64,
    /// Two inflows' trees are joined at their strongest connection, where these millimetres further from their trunks
    /// count as e times weaker. Communicating arteries lie near the trunks, and chance contacts far out.
    pub join_mm: f64,
    /// Two trees stay apart if they only touch, and further than these millimetres from both trunks. The anterior
    /// communicating artery lies about 15 mm out, and seldom more than twice that.
    pub max_communicating_mm: f64,
    /// How likely either decision is to be wrong where two trees only touch.
    pub contact_error_probability: f64,

    /// The cost of a millimetre in the first guess, which stands in for `transport`.
    pub first_guess_per_mm: f64,
    /// The search tries only this many of the cheapest transitions into each end. A junction seldom has more arms.
    pub max_alternatives: usize,
    /// The maximum number of changes in one sequence of the search. Longer ones are found in parts.
    pub max_changes: usize,
    /// A sequence is given up once it costs this much more than its start, which further changes seldom win back.
    pub max_cost_increase: f64,
    /// The search stops after visiting this many segments. A whole brain needs far fewer, but noise might never
    /// converge.
    pub max_steps: usize,

    /// A decision is ambiguous if the alternative costs less than this much more, which is odds of about one in seven.
    pub ambiguity_margin: f64,
    /// It is listed only if the alternative changes the route from the inflow by this many millimetres.
    pub min_route_change_mm: f64,
}

impl Default for ConnectParams {
    fn default() -> Self {
        Self {
            link: ScaledLength { radii: 1.5, voxels: 3.0 },
            valley_fraction: 0.8,
            min_lumen_fraction: 0.35,
            noise_fraction: 0.7,
            max_links: 8,
            max_shared_radii: 5.0,
            waist_fraction: 0.5,
            waist_side_voxels: 3.0,
            turn: 3.0,
            sidestep: 2.0,
            off_lumen: 1.2,
            branch_fraction: 0.5,
            turning_back: 1.5,
            valley: 3.5,
            neck: 3.0,
            rise: 3.0,
            fall: 2.0,
            widening: 2.0,
            sharing: 1.0,
            merged_strength: 1.25,
            crowding: 10.0,
            long_transition: 0.6,
            ending: 3.0,
            ending_strength: 2.0,
            transport: 0.002,
            inflow_fraction: 0.6,
            inflow_radii: 5.0,
            trunk_fraction: 0.5,
            join_mm: 20.0,
            max_communicating_mm: 40.0,
            contact_error_probability: 0.1,
            first_guess_per_mm: 0.05,
            max_alternatives: 4,
            max_changes: 6,
            max_cost_increase: 12.0,
            max_steps: 50_000_000,
            ambiguity_margin: 2.0,
            min_route_change_mm: 10.0,
        }
    }
}
