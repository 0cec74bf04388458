//! Finds the normal vessel on both sides of a waist.

use std::ops::RangeInclusive;

use super::params::StenosisParams;
use super::profile::{Profile, Sample, Width};

/// Bounds the work on each side of a waist, whatever the radii of a supplied tree.
const MAX_SAMPLES: usize = 1_000;

/// A waist, with one choice of what the normal vessel is.
pub struct Lesion<'a> {
    pub profile: &'a Profile,
    pub waist: usize,
    pub proximal: NormalSide,
    pub distal: NormalSide,
    /// The first and last sample that is narrowed.
    pub shoulders: [usize; 2],
}

/// The widest calibre on one side.
#[derive(Clone, Copy, Debug)]
pub struct NormalSide {
    pub width: Width,
    /// None in the trunk.
    pub sample: Option<usize>,
    /// Whether no bifurcation separates it from the waist. Beyond one, it only shows that the lumen opens again.
    pub same_segment: bool,
}

impl<'a> Lesion<'a> {
    /// The candidate lesions at a waist. Its length is not known, so the normal vessel is sought at several distances.
    pub fn around(profile: &'a Profile, waist: usize, params: &'a StenosisParams) -> impl Iterator<Item = Self> {
        params.reaches.iter().flat_map(move |&reach| {
            let upstream = normal_sides(profile, waist, (profile.first()..waist).rev(), reach, params);
            let distal = normal_sides(profile, waist, waist + 1..profile.samples.len(), reach, params);
            let proximal = [upstream[0], upstream[1], trunk(profile, waist, reach, params)];
            let pairs = proximal
                .into_iter()
                .flatten()
                .flat_map(move |one| distal.into_iter().flatten().map(move |other| (one, other)));
            pairs.filter_map(move |(proximal, distal)| Self::new(profile, waist, proximal, distal, params))
        })
    }

    fn new(
        profile: &'a Profile,
        waist: usize,
        proximal: NormalSide,
        distal: NormalSide,
        params: &StenosisParams,
    ) -> Option<Self> {
        let mut lesion = Self { profile, waist, proximal, distal, shoulders: [waist; 2] };
        let (normal, diameter) = (lesion.normal().diameter, |at: usize| profile.samples[at].width.diameter);
        if diameter(waist) > (1.0 - params.min_loss) * normal {
            return None;
        }
        let is_narrowed = |at: &usize| diameter(*at) < params.shoulder * normal;
        let first = (proximal.sample.unwrap_or(profile.first())..waist).rev().take_while(is_narrowed).last();
        let last = (waist..distal.sample?).take_while(is_narrowed).last();
        lesion.shoulders = [first, last].map(|end| end.unwrap_or(waist));
        // A branch that opens from a neck and then ends is a sac.
        let runs_on = profile.arc[profile.arc.len() - 1] - profile.arc[lesion.shoulders[1]];
        let is_sac = !proximal.same_segment && runs_on < params.min_runoff_diameters * distal.width.diameter;
        (!is_sac && lesion.sample_range().all(|at| diameter(at) >= diameter(waist))).then_some(lesion)
    }

    pub fn narrowest(&self) -> &Sample {
        &self.profile.samples[self.waist]
    }

    /// The width that the vessel has on both sides.
    pub fn normal(&self) -> Width {
        let (one, other) = (self.proximal.width, self.distal.width);
        Width { diameter: one.diameter.min(other.diameter), radius: one.radius.min(other.radius) }
    }

    /// Between the narrowest and the normal width.
    pub fn halfway(&self) -> Width {
        let (waist, normal) = (self.narrowest().width, self.normal());
        Width { diameter: waist.diameter.midpoint(normal.diameter), radius: waist.radius.midpoint(normal.radius) }
    }

    pub fn sample_range(&self) -> RangeInclusive<usize> {
        self.shoulders[0]..=self.shoulders[1]
    }

    /// The shoulders lie about halfway to the next samples.
    pub fn length(&self) -> f64 {
        let (arc, [first, last]) = (&self.profile.arc, self.shoulders);
        0.5 * (arc[last] + arc[last + 1] - arc[first] - arc[first.saturating_sub(1)])
    }

    /// On how many sides the normal vessel lies beyond a bifurcation.
    pub fn bifurcations(&self) -> i32 {
        i32::from(!self.proximal.same_segment) + i32::from(!self.distal.same_segment)
    }
}

/// The widest calibre on one side within the waist's own segment, and a wider one beyond a bifurcation.
fn normal_sides(
    profile: &Profile,
    waist: usize,
    side: impl Iterator<Item = usize>,
    reach: f64,
    params: &StenosisParams,
) -> [Option<NormalSide>; 2] {
    let mut widest: [Option<NormalSide>; 2] = [None; 2];
    let (mut branch, mut diameter) = (profile.samples[waist].branch, profile.samples[waist].width.diameter);
    for at in side.take(MAX_SAMPLES) {
        let sample = &profile.samples[at];
        branch = branch.max(sample.branch);
        diameter = diameter.max(sample.calibre.diameter);
        let same_segment = branch < params.min_daughter_fraction * sample.calibre.diameter;
        let best = &mut widest[usize::from(!same_segment)];
        if !sample.in_sac && best.is_none_or(|best| sample.calibre.diameter > best.width.diameter) {
            *best = Some(NormalSide { width: sample.calibre, sample: Some(at), same_segment });
        }
        if (profile.arc[at] - profile.arc[waist]).abs() > params.reach_mm(reach, diameter) {
            break;
        }
    }
    widest
}

fn trunk(profile: &Profile, waist: usize, reach: f64, params: &StenosisParams) -> Option<NormalSide> {
    let distance = profile.arc[waist] - profile.arc[profile.first()];
    let is_near = waist < profile.first() + MAX_SAMPLES
        && distance <= params.reach_mm(reach, profile.samples[waist].width.diameter);
    profile.trunk.filter(|_| is_near).map(|trunk| NormalSide { width: trunk.width, sample: None, same_segment: false })
}
