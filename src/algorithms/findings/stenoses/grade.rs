//! Grades a lesion against the normal vessel next to it, in the manner of WASID and NASCET.

use super::lesion::{Lesion, NormalSide};
use super::params::StenosisParams;
use super::profile::Sample;
use super::{Reference, ReferenceKind, Stenosis};

pub fn stenosis(lesion: &Lesion, confidence: f64, params: &StenosisParams) -> Stenosis {
    let (kind, normal) = reference(lesion, params);
    let Sample { node, position, width, .. } = *lesion.narrowest();
    Stenosis {
        node,
        nodes: lesion.shoulders.map(|at| lesion.profile.samples[at].node),
        position,
        diameter: width.diameter,
        reference_diameter: normal.calibre.diameter,
        diameter_percent: 100.0 * (1.0 - width.diameter / normal.calibre.diameter),
        area_percent: 100.0 * (1.0 - (width.radius / normal.calibre.radius).powi(2)).max(0.0),
        length: lesion.length(),
        confidence: Some(confidence),
        reference: Some(Reference { kind, node: normal.node }),
    }
}

/// Upstream, as WASID prefers. If that is another vessel or a bulb, then downstream and past any post-stenotic
/// dilatation, as in NASCET. Where both segments are too short for a median, their widest place serves.
fn reference<'a>(lesion: &Lesion<'a>, params: &StenosisParams) -> (ReferenceKind, &'a Sample) {
    let (samples, [first, last]) = (&lesion.profile.samples, lesion.shoulders);
    let distal =
        |reach: f64| typical(lesion, last + 1..samples.len(), reach, params).filter(|_| lesion.distal.same_segment);
    let is_bulb = |proximal: &Sample| {
        distal(1.0).is_some_and(|distal| proximal.calibre.diameter > params.max_taper * distal.calibre.diameter)
    };
    let proximal = typical(lesion, (lesion.profile.first()..first).rev(), 1.0, params);
    let widest = |side: NormalSide| side.sample.map(|at| &samples[at]);
    let choices = [
        (ReferenceKind::Proximal, proximal.filter(|proximal| lesion.proximal.same_segment && !is_bulb(proximal))),
        (ReferenceKind::Distal, distal(params.distal_reach)),
        (ReferenceKind::Proximal, widest(lesion.proximal).filter(|_| lesion.proximal.same_segment)),
        (ReferenceKind::Distal, widest(lesion.distal)),
    ];
    choices.into_iter().find_map(|(kind, sample)| Some((kind, sample?))).expect("only the proximal side has a trunk")
}

/// The sample of median calibre on one side, from the shoulder up to a bifurcation. A second stenosis is left out.
/// None if that stretch is shorter than it is wide.
fn typical<'a>(
    lesion: &Lesion<'a>,
    side: impl Iterator<Item = usize>,
    reach: f64,
    params: &StenosisParams,
) -> Option<&'a Sample> {
    let (profile, normal) = (lesion.profile, lesion.normal().diameter);
    let mut side = side.peekable();
    let (shoulder, halfway) = (profile.arc[*side.peek()?], lesion.halfway().diameter);
    let distance = |at: usize| (profile.arc[at] - shoulder).abs();
    let is_in_segment = |&at: &usize| {
        distance(at) <= params.reach_mm(reach, normal)
            && profile.samples[at].branch < params.min_daughter_fraction * normal
    };
    let segment: Vec<usize> = side.take_while(is_in_segment).collect();
    if distance(*segment.last()?) < normal {
        return None;
    }
    let mut open: Vec<&Sample> = segment
        .iter()
        .map(|&at| &profile.samples[at])
        .filter(|sample| !sample.in_sac && sample.calibre.diameter > halfway)
        .collect();
    open.sort_by(|a, b| a.calibre.diameter.total_cmp(&b.calibre.diameter));
    open.get(open.len() / 2).copied()
}
