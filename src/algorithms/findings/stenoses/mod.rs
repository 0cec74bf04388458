//! Detects stenoses: stretches that are narrower than the normal vessel on both sides, by more than a healthy vessel
//! varies. Tapering and branching only reduce the calibre downstream, so they cause no false findings.
//!
//! `profile` gives a vessel's diameter along its length. Each local minimum is a *waist*, for which `lesion` finds the
//! normal vessel, `confidence` a probability, and `grade` the percentages.

mod confidence;
mod grade;
mod lesion;
mod ostium;
mod params;
mod profile;
#[cfg(test)]
mod tests;

use super::walk::VesselWalker;
use super::{Aneurysm, Source};
use crate::space::Point;
use crate::util::statistics::greatest;
use lesion::Lesion;
use params::StenosisParams;
use profile::Profile;

#[derive(Clone, Debug, PartialEq)]
pub struct Stenosis {
    /// The narrowest node.
    pub node: usize,
    /// Its first and last node.
    pub nodes: [usize; 2],
    pub position: Point,
    /// The smallest diameter at `node`.
    pub diameter: f64,
    /// The diameter that the vessel would have there.
    pub reference_diameter: f64,
    pub diameter_percent: f64,
    pub area_percent: f64,
    pub length: f64,
    /// From 0 to 1. Results of the first release have neither this nor `reference`.
    pub confidence: Option<f64>,
    pub reference: Option<Reference>,
}

/// Where the reference diameter was measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference {
    pub kind: ReferenceKind,
    pub node: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReferenceKind {
    /// The normal vessel upstream, as WASID prefers.
    Proximal,
    /// The normal vessel downstream, as in NASCET, and in WASID for a stenosis at a vessel's origin.
    Distal,
}

/// Every candidate, worst first.
pub fn find(walker: &VesselWalker, source: Option<Source>, aneurysms: &[Aneurysm]) -> Vec<Stenosis> {
    let params = StenosisParams::default();
    let profiles = walker.vessels().map(|vessel| Profile::new(walker, &vessel, source, aneurysms, &params));
    let mut found: Vec<Stenosis> = profiles.flat_map(|profile| along_vessel(&profile, source, &params)).collect();
    found.sort_by(|a, b| b.diameter_percent.total_cmp(&a.diameter_percent));
    found
}

fn along_vessel(profile: &Profile, source: Option<Source>, params: &StenosisParams) -> Vec<Stenosis> {
    let mut lesions: Vec<(f64, Lesion)> =
        profile.waists().filter_map(|waist| lesion_at(profile, waist, source, params)).collect();
    lesions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut taken = vec![false; profile.samples.len()];
    lesions.retain(|(_, lesion)| {
        let is_new = !taken[lesion.sample_range()].contains(&true);
        if is_new {
            taken[lesion.sample_range()].fill(true);
        }
        is_new
    });
    lesions.iter().map(|(confidence, lesion)| grade::stenosis(lesion, *confidence, params)).collect()
}

/// Of the most likely lesions at a waist, the one with the widest normal vessel. A shorter one would take the lesion's
/// shoulder for normal.
fn lesion_at<'a>(
    profile: &'a Profile,
    waist: usize,
    source: Option<Source>,
    params: &'a StenosisParams,
) -> Option<(f64, Lesion<'a>)> {
    let rate = |lesion| (confidence::of(&lesion, source, params), lesion);
    let rated: Vec<(f64, Lesion)> = Lesion::around(profile, waist, params).map(rate).collect();
    let best = rated.iter().map(|rated| rated.0).reduce(f64::max).filter(|&best| best >= params.min_confidence)?;
    let likeliest = rated.into_iter().filter(|rated| rated.0 >= params.tie_fraction * best).map(|rated| rated.1);
    let widest = greatest(likeliest, |lesion| lesion.normal().diameter / params.max_taper.powi(lesion.bifurcations()))?;
    Some((best, widest))
}
