//! Detects the kind of scan, and thresholds it accordingly into the voxels that may be vessel.

use super::components::Components;
use super::ct_levels::CtLevels;
use super::fading::Fading;
use super::kind::{ScanKind, ScanStatistics};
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
    options: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Candidates, SegmentError> {
    let bounds = options.bounds.as_ref();
    let levels = Levels::of(volume, bounds, params).ok_or(SegmentError::EmptyBox)?;
    let thresholds = thresholds(volume, &levels, options, &params.hysteresis)?;
    if options.mask.is_some() {
        let found = by_hysteresis(volume, ScanKind::Mask, levels, thresholds, options, params, progress)?;
        return Ok(Candidates { kind: options.kind.unwrap_or(ScanKind::Mask), ..found });
    }
    let statistics = ScanStatistics::of(volume, bounds, &levels, &params.kind);
    let stated = options.kind.or(options.header_kind.filter(|_| !statistics.is_background_removed));
    let is_declared_ct = options.kind == Some(ScanKind::Ct);
    let water = statistics.water.filter(|_| stated.is_none_or(|kind| kind == ScanKind::Ct));
    let ct = water
        .or(is_declared_ct.then_some(0.0))
        .map(|water| CtLevels::of(volume, bounds, water, &params.blood, &params.ct))
        .filter(|ct| is_declared_ct || statistics.is_ct(ct, &params.kind));
    match ct {
        Some(ct) if options.method == Method::Ridges => return on_ct(volume, ct, options, params, progress),
        Some(_) => return by_hysteresis(volume, ScanKind::Ct, levels, thresholds, options, params, progress),
        None => {}
    }
    // Cone-beam scanners write CT into the header, whatever their values.
    let stated = stated.map(|kind| if kind == ScanKind::Ct && water.is_none() { ScanKind::ConeBeam } else { kind });
    let mut found =
        by_hysteresis(volume, stated.unwrap_or(ScanKind::ConeBeam), levels, thresholds, options, params, progress)?;
    if options.kind.is_none() && !found.shows_only_vessels {
        let tube_fraction =
            if found.bone_mm3 > 0.0 { 0.0 } else { sheets::fraction_in_tubes(&found.mask, &params.sheets) };
        let seen = statistics.other_kind(&levels, tube_fraction, &params.kind);
        (found.kind, found.shows_only_vessels) = (stated.unwrap_or(seen), seen == ScanKind::Subtracted);
    }
    Ok(found)
}

fn on_ct(
    volume: &Volume,
    ct: CtLevels,
    options: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Candidates, SegmentError> {
    // A seed lies in blood by definition, however bright it is.
    let seeded = options.seeds.iter().map(|&seed| volume.sample(seed));
    let ct = ct.with_blood(seeded.clone().chain(options.high_threshold).fold(ct.blood, f32::max), &params.ct);
    let dimmest =
        seeded.filter(|&seed| seed > ct.tissue + params.hysteresis.seed_sigmas * ct.noise).fold(ct.blood, f32::min);
    let bright = ct.tissue + params.ct.bright_fraction * (dimmest - ct.tissue);
    let low = options.low_threshold.unwrap_or(ct.at_fraction(params.ct.faint_fraction).min(bright));
    let fading = Fading::of(volume, &ct, &params.blood);
    let mut mask = ct::candidates(volume, &ct, [low, bright.max(low)], &fading, &params.ct, progress)?;
    keep_within_box(&mut mask, options);
    if let Some(high) = options.high_threshold {
        keep_components_above(volume, &mut mask, high);
    }
    let levels =
        Levels { background: ct.tissue, spread: ct.noise, noise: ct.noise, pool: Some(ct.blood), bright: ct.blood };
    let thresholds = [low, options.high_threshold.unwrap_or(low)];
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
    options: &SegmentParams,
    params: &CandidateParams,
    progress: &Progress,
) -> Result<Candidates, SegmentError> {
    let may_have_plates = kind != ScanKind::Subtracted && options.method == Method::Ridges && levels.noise > 0.0;
    let (mut mask, mut bone_mm3) = above(volume, thresholds, may_have_plates, options, &params.sheets);
    let is_automatic = options.mask.is_none() && options.low_threshold.or(options.high_threshold).is_none();
    if let Some(bone) = levels.pool.filter(|_| is_automatic && may_have_plates && options.seeds.is_empty())
        && let Some(bright) = sheets::vessels_on_dim_bone(volume, &mask, levels.background, bone, &params.sheets)
    {
        levels = Levels { pool: None, bright, ..levels };
        let raised = [params.hysteresis.low_spreads, params.hysteresis.high_spreads]
            .map(|spreads| bone + spreads * levels.spread);
        let with_bone = mask.count();
        // Only what lies on a ridge may be dimmer than the plates.
        let ridges = CtLevels::without_hyperdense(&levels);
        mask = ct::candidates(
            volume,
            &ridges,
            [thresholds[0], raised[0]],
            &Fading::none(volume.grid()),
            &params.ct,
            progress,
        )?;
        keep_within_box(&mut mask, options);
        keep_components_above(volume, &mut mask, raised[1]);
        bone_mm3 += with_bone.saturating_sub(mask.count()) as f64 * volume.grid().voxel_volume();
    }
    let shows_only_vessels = matches!(kind, ScanKind::Mask | ScanKind::Subtracted);
    Ok(Candidates { kind, shows_only_vessels, levels, ct: None, thresholds, mask, bone_mm3 })
}

/// Keeps the components that hold a voxel above `high`.
fn keep_components_above(volume: &Volume, mask: &mut Mask, high: f32) {
    let components = Components::of(mask);
    let reached = threshold::reach_above(volume, &components, high);
    components.flip(mask, |component| !reached[component]);
}

fn keep_within_box(mask: &mut Mask, options: &SegmentParams) {
    if let Some(bounds) = &options.bounds {
        let grid = mask.grid().clone();
        mask.retain(|voxel| bounds.contains(grid.to_patient(voxel)));
    }
}

/// Hysteresis thresholding: the components above `low` that reach `high`. Plates of bone may be dropped, and their
/// volume is returned too.
fn above(
    volume: &Volume,
    [low, high]: [f32; 2],
    drop_plates: bool,
    options: &SegmentParams,
    params: &SheetParams,
) -> (Mask, f64) {
    let mut mask = options.mask.clone().unwrap_or_else(|| threshold::above(volume, low));
    keep_within_box(&mut mask, options);
    if options.mask.is_some() {
        return (mask, 0.0);
    }
    let components = Components::of(&mask);
    let bright = threshold::reach_above(volume, &components, high);
    let mut plates = if drop_plates { sheets::find(&mask, &components, params) } else { vec![false; bright.len()] };
    let seeded = options.seeds.iter().filter_map(|&seed| components.component_at(volume.grid().voxel_at(seed)?));
    seeded.for_each(|component| plates[component] = false);
    components.flip(&mut mask, |component| !bright[component] || plates[component]);
    let plate_voxels: usize = (0..plates.len())
        .filter(|&component| plates[component] && bright[component])
        .map(|component| components.sizes[component])
        .sum();
    (mask, plate_voxels as f64 * volume.grid().voxel_volume())
}

/// The low and high threshold. The automatic ones are lowered to include the vessel at each seed.
fn thresholds(
    volume: &Volume,
    levels: &Levels,
    options: &SegmentParams,
    params: &HysteresisParams,
) -> Result<[f32; 2], SegmentError> {
    let (mut low, mut high) = (levels.low_threshold(params), levels.high_threshold(params));
    for &seed in &options.seeds {
        if volume.grid().voxel_at(seed).is_none() || options.bounds.is_some_and(|bounds| !bounds.contains(seed)) {
            return Err(SegmentError::SeedOutside(seed));
        }
        let contrast = volume.sample(seed) - levels.background;
        if contrast > params.seed_sigmas * levels.noise {
            let [wall, peak] = params.seed_fractions.map(|fraction| fraction * contrast);
            low = low.min(levels.background + wall.max(params.min_seeded_sigmas * levels.noise));
            high = high.min(levels.background + peak);
        }
    }
    Ok(match (options.low_threshold, options.high_threshold) {
        (Some(low), Some(high)) => [low, high],
        (Some(low), None) => [low, if levels.bright > high { high.max(low) } else { low }],
        (None, Some(high)) => [low.min(high), high],
        (None, None) => [low, high.max(low)],
    })
}
