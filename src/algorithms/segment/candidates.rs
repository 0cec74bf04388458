//! Decides what kind of scan it is, and by that which voxels may be vessel.

use super::blood::CtLevels;
use super::components::Components;
use super::fading::Fading;
use super::kind::{Appearance, ScanKind};
use super::levels::Levels;
use super::params::{CandidateParams, HysteresisParams, SheetParams};
use super::{Method, SegmentError, SegmentParams, ct, sheets, threshold};
use crate::space::{Mask, Volume};
use crate::util::progress::Progress;

pub struct Candidates {
    pub kind: ScanKind,
    pub shows_only_vessels: bool,
    pub levels: Levels,
    pub ct: Option<CtLevels>,
    pub thresholds: [f32; 2],
    pub mask: Mask,
    /// The volume of the plates that were left out.
    pub bone_mm3: f64,
}

pub fn find(
    volume: &Volume,
    given: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Candidates, SegmentError> {
    let bounds = given.bounds.as_ref();
    let levels = Levels::of(volume, bounds, params).ok_or(SegmentError::EmptyBox)?;
    let thresholds = thresholds(volume, &levels, given, &params.hysteresis)?;
    if given.mask.is_some() {
        let found = by_hysteresis(volume, ScanKind::Mask, levels, thresholds, given, params, progress)?;
        return Ok(Candidates { kind: given.kind.unwrap_or(ScanKind::Mask), ..found });
    }
    let appearance = Appearance::of(volume, bounds, &levels, &params.kind);
    let stated = given.kind.or(given.header_kind.filter(|_| !appearance.is_background_removed));
    let is_told_ct = given.kind == Some(ScanKind::Ct);
    let water = appearance.water.filter(|_| stated.is_none_or(|kind| kind == ScanKind::Ct));
    let ct = water
        .or(is_told_ct.then_some(0.0))
        .map(|water| CtLevels::of(volume, bounds, water, &params.blood, &params.ct))
        .filter(|ct| is_told_ct || appearance.is_ct(ct, &params.kind));
    match ct {
        Some(ct) if given.method == Method::Ridges => return on_ct(volume, ct, given, params, progress),
        Some(_) => return by_hysteresis(volume, ScanKind::Ct, levels, thresholds, given, params, progress),
        None => {}
    }
    // Cone-beam scanners write CT into the header, whatever their values.
    let stated = stated.map(|kind| if kind == ScanKind::Ct && water.is_none() { ScanKind::ConeBeam } else { kind });
    let mut found =
        by_hysteresis(volume, stated.unwrap_or(ScanKind::ConeBeam), levels, thresholds, given, params, progress)?;
    if given.kind.is_none() && !found.shows_only_vessels {
        let tube_share = if found.bone_mm3 > 0.0 { 0.0 } else { sheets::share_in_tubes(&found.mask, &params.sheets) };
        let seen = appearance.other_kind(&levels, tube_share, &params.kind);
        (found.kind, found.shows_only_vessels) = (stated.unwrap_or(seen), seen == ScanKind::Subtracted);
    }
    Ok(found)
}

fn on_ct(
    volume: &Volume,
    ct: CtLevels,
    given: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Candidates, SegmentError> {
    // What a seed lies in is blood, however bright.
    let seeded = given.seeds.iter().map(|&seed| volume.sample(seed));
    let ct = ct.with_blood(seeded.clone().chain(given.high_threshold).fold(ct.blood, f32::max), &params.ct);
    let dimmest =
        seeded.filter(|&seed| seed > ct.tissue + params.hysteresis.seed_deviations * ct.noise).fold(ct.blood, f32::min);
    let bright = ct.tissue + params.ct.bright_share * (dimmest - ct.tissue);
    let low = given.low_threshold.unwrap_or(ct.at_share(params.ct.faint_share).min(bright));
    let fading = Fading::of(volume, &ct, &params.blood);
    let mut mask = ct::candidates(volume, &ct, [low, bright.max(low)], &fading, &params.ct, progress)?;
    keep_within_box(&mut mask, given);
    if let Some(high) = given.high_threshold {
        keep_reaching(volume, &mut mask, high);
    }
    let levels =
        Levels { background: ct.tissue, spread: ct.noise, noise: ct.noise, pool: Some(ct.blood), bright: ct.blood };
    let thresholds = [low, given.high_threshold.unwrap_or(low)];
    Ok(Candidates {
        kind: ScanKind::Ct,
        shows_only_vessels: false,
        levels,
        ct: Some(ct),
        thresholds,
        mask,
        bone_mm3: 0.0,
    })
}

fn by_hysteresis(
    volume: &Volume,
    kind: ScanKind,
    mut levels: Levels,
    thresholds: [f32; 2],
    given: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Candidates, SegmentError> {
    let may_have_plates = kind != ScanKind::Subtracted && given.method == Method::Ridges && levels.noise > 0.0;
    let (mut mask, mut bone_mm3) = above(volume, thresholds, may_have_plates, given, &params.sheets);
    let is_automatic = given.mask.is_none() && given.low_threshold.or(given.high_threshold).is_none();
    if let Some(bone) = levels.pool.filter(|_| is_automatic && may_have_plates && given.seeds.is_empty())
        && let Some(bright) = sheets::vessels_on_dim_bone(volume, &mask, levels.background, bone, &params.sheets)
    {
        levels = Levels { pool: None, bright, ..levels };
        let raised = [params.hysteresis.low_spreads, params.hysteresis.high_spreads]
            .map(|spreads| bone + spreads * levels.spread);
        let with_bone = mask.count();
        // Only what lies on a ridge may be dimmer than the plates.
        let ridges = CtLevels::without_dense(&levels);
        mask = ct::candidates(
            volume,
            &ridges,
            [thresholds[0], raised[0]],
            &Fading::none(volume.grid()),
            &params.ct,
            progress,
        )?;
        keep_within_box(&mut mask, given);
        keep_reaching(volume, &mut mask, raised[1]);
        bone_mm3 += with_bone.saturating_sub(mask.count()) as f64 * volume.grid().voxel_volume();
    }
    let shows_only_vessels = matches!(kind, ScanKind::Mask | ScanKind::Subtracted);
    Ok(Candidates { kind, shows_only_vessels, levels, ct: None, thresholds, mask, bone_mm3 })
}

/// Keeps the pieces that hold a voxel above `high`.
fn keep_reaching(volume: &Volume, mask: &mut Mask, high: f32) {
    let pieces = Components::of(mask);
    let reached = threshold::reach_above(volume, &pieces, high);
    pieces.flip(mask, |piece| !reached[piece]);
}

fn keep_within_box(mask: &mut Mask, given: &SegmentParams) {
    if let Some(bounds) = &given.bounds {
        let grid = mask.grid().clone();
        mask.retain(|voxel| bounds.contains(grid.to_patient(voxel)));
    }
}

/// The pieces above the low threshold that reach the high one, less the plates, and the plates' volume.
fn above(
    volume: &Volume,
    [low, high]: [f32; 2],
    drop_plates: bool,
    given: &SegmentParams,
    params: &SheetParams,
) -> (Mask, f64) {
    let mut mask = given.mask.clone().unwrap_or_else(|| threshold::above(volume, low));
    keep_within_box(&mut mask, given);
    if given.mask.is_some() {
        return (mask, 0.0);
    }
    let pieces = Components::of(&mask);
    let bright = threshold::reach_above(volume, &pieces, high);
    let mut plates = if drop_plates { sheets::find(&mask, &pieces, params) } else { vec![false; bright.len()] };
    let seeded = given.seeds.iter().filter_map(|&seed| pieces.piece_at(volume.grid().voxel_at(seed)?));
    seeded.for_each(|piece| plates[piece] = false);
    pieces.flip(&mut mask, |piece| !bright[piece] || plates[piece]);
    let plate_voxels: usize =
        (0..plates.len()).filter(|&piece| plates[piece] && bright[piece]).map(|piece| pieces.sizes[piece]).sum();
    (mask, plate_voxels as f64 * volume.grid().voxel_volume())
}

/// A seed shows how dim a wanted vessel is, so the automatic thresholds come down to take it in.
fn thresholds(
    volume: &Volume,
    levels: &Levels,
    given: &SegmentParams,
    params: &HysteresisParams,
) -> Result<[f32; 2], SegmentError> {
    let (mut low, mut high) = (levels.low_threshold(params), levels.high_threshold(params));
    for &seed in &given.seeds {
        if volume.grid().voxel_at(seed).is_none() || given.bounds.is_some_and(|bounds| !bounds.contains(seed)) {
            return Err(SegmentError::SeedOutside(seed));
        }
        let contrast = volume.sample(seed) - levels.background;
        if contrast > params.seed_deviations * levels.noise {
            let [wall, peak] = params.seed_shares.map(|share| share * contrast);
            low = low.min(levels.background + wall.max(params.min_seeded_deviations * levels.noise));
            high = high.min(levels.background + peak);
        }
    }
    Ok(match (given.low_threshold, given.high_threshold) {
        (Some(low), Some(high)) => [low, high],
        (Some(low), None) => [low, if levels.bright > high { high.max(low) } else { low }],
        (None, Some(high)) => [low.min(high), high],
        (None, None) => [low, high.max(low)],
    })
}
