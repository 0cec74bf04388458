//! Estimates a scan's background, noise and vessel intensity from its histogram, and the thresholds from those.

use rayon::prelude::*;

use super::params::{CandidateParams, HysteresisParams, LevelParams};
use crate::space::{Bounds, Volume, Voxel};
use crate::util::statistics::{median, quantile};

/// Intensities that describe a scan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    /// The tissue around the vessels.
    pub background: f32,
    /// The background's standard deviation, from noise and from uneven tissue; zero where it was removed.
    pub spread: f32,
    /// The part of that which changes within a few voxels.
    pub noise: f32,
    /// The level of blood or bone that is large enough to form a peak in the histogram.
    pub pool: Option<f32>,
    /// The intensity of a well-filled vessel; equal to the background if there is none.
    pub bright: f32,
}

const BACKGROUND_SAMPLES: usize = 200_000;
/// Vessels may fill a thousandth of the scan, so their level needs many more.
const VESSEL_SAMPLES: usize = 4_000_000;
const BINS: usize = 256;

impl Levels {
    pub fn of(volume: &Volume, bounds: Option<&Bounds>, params: &CandidateParams) -> Option<Self> {
        let samples = sample(volume, bounds, BACKGROUND_SAMPLES, f32::NEG_INFINITY);
        let unpadded = without_padding(&samples, &params.levels)
            .and_then(|tissue| Self::from_samples(&tissue, volume, bounds, params));
        unpadded
            .filter(|levels| levels.has_vessel_contrast(&params.hysteresis))
            .or_else(|| Self::from_samples(&samples, volume, bounds, params))
    }

    fn from_samples(
        samples: &[f32],
        volume: &Volume,
        bounds: Option<&Bounds>,
        params: &CandidateParams,
    ) -> Option<Self> {
        let CandidateParams { levels: params, hysteresis, .. } = params;
        let varying = samples.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let mut intensities = samples.to_vec();
        intensities.par_sort_unstable_by(f32::total_cmp);
        let classes = classes(&intensities, params);
        let with_vessels = |class: &&[f32]| {
            let (background, spread) = centre_and_spread(class);
            let in_tissue =
                samples.windows(4).filter(|run| (run[0] - background).abs() <= params.tissue_spreads * spread);
            let noise =
                median(in_tissue.map(|run| (run[3] - run[0]).abs())).map_or(0.0, |step| step / 0.954).min(spread);
            let mut centres = classes.iter().map(|class| centre_and_spread(class).0);
            let margin = (params.pool_sigmas * noise).max(params.pool_spreads * spread);
            let pool = centres.find(|&centre| spread > 0.0 && centre > background + margin);
            let floor = (background + params.vessel_spreads * spread).min(pool.unwrap_or(f32::MAX));
            let bright =
                quantile(sample(volume, bounds, VESSEL_SAMPLES, floor), params.bright_quantile).unwrap_or(background);
            Self { background, spread, noise, pool, bright }
        };
        // Air and padding may outnumber the tissue, so the background is the brightest large class with vessels above
        // it.
        let min_size =
            (params.min_tissue_fraction * intensities.len() as f64).max(params.min_varying_fraction * varying as f64);
        let bulky = |class: &&&[f32]| class.len() as f64 >= min_size;
        let tissue = soft_tissue(&classes, params).into_iter().chain(classes.iter().rev().filter(bulky));
        let largest = classes.iter().max_by_key(|class| class.len())?;
        Some(
            tissue
                .map(with_vessels)
                .find(|levels| levels.has_vessel_contrast(hysteresis))
                .unwrap_or_else(|| with_vessels(largest)),
        )
    }

    pub fn contrast(&self) -> f32 {
        self.bright - self.background
    }

    /// The low hysteresis threshold: above the noise, unless that would cut into the vessels.
    pub fn low_threshold(&self, params: &HysteresisParams) -> f32 {
        let [lower, upper] = params.low_fractions.map(|fraction| fraction * self.contrast());
        let margin = (params.low_spreads * self.spread).clamp(lower, upper);
        (self.background + margin.max(params.min_low_spreads * self.spread))
            .min(self.below_pool(params.low_pool_fraction))
    }

    /// The high hysteresis threshold, which noise alone does not reach.
    pub fn high_threshold(&self, params: &HysteresisParams) -> f32 {
        let margin = (params.high_spreads * self.spread).max(params.min_high_fraction * self.contrast());
        (self.background + margin).min(self.below_pool(params.high_pool_fraction))
    }

    fn below_pool(&self, fraction: f32) -> f32 {
        self.pool.map_or(f32::MAX, |pool| self.background + fraction * (pool - self.background))
    }

    fn has_vessel_contrast(&self, params: &HysteresisParams) -> bool {
        self.bright > self.high_threshold(params)
    }
}

/// The intensities above `floor` among about `count` voxels, taken in whole rows.
pub fn sample(volume: &Volume, bounds: Option<&Bounds>, count: usize, floor: f32) -> Vec<f32> {
    sampled(volume, bounds, count, floor).map(|(_, intensity)| intensity).collect()
}

/// The voxels that [`sample`] reads.
pub fn sample_voxels(volume: &Volume, bounds: Option<&Bounds>, count: usize, floor: f32) -> Vec<Voxel> {
    sampled(volume, bounds, count, floor).map(|(voxel, _)| voxel).collect()
}

fn sampled(
    volume: &Volume,
    bounds: Option<&Bounds>,
    count: usize,
    floor: f32,
) -> impl ParallelIterator<Item = (Voxel, f32)> {
    let grid = volume.grid();
    let [columns, rows, slices] = grid.size();
    let fraction = bounds.map_or(1.0, |bounds| bounds.volume() / grid.voxel_volume() / grid.voxel_count() as f64);
    let wanted = ((count as f64 / fraction.min(1.0)) as usize / columns).clamp(1, rows * slices);
    // Golden-ratio steps cover the scan evenly without aliasing with its slices.
    let row_at = move |at: usize| match wanted == rows * slices {
        true => at,
        false => ((at as f64 * 0.618_033_988_749_895).fract() * (rows * slices) as f64) as usize,
    };
    let read = move |at: usize| {
        let (y, z) = (row_at(at) % rows, row_at(at) / rows);
        let mut intensities = vec![0.0; columns];
        volume.read_row([0, y, z], &mut intensities);
        let wanted = move |&(x, intensity): &(usize, f32)| {
            intensity > floor && bounds.is_none_or(|bounds| bounds.contains(grid.to_patient([x, y, z])))
        };
        intensities.into_iter().enumerate().filter(wanted).map(move |(x, intensity)| ([x, y, z], intensity))
    };
    (0..wanted).into_par_iter().flat_map_iter(read)
}

/// Removes the padding: a constant value in long runs, with solid tissue between them. If only vessels and specks lie
/// between the runs, the value is the background itself, and the result is `None`.
fn without_padding(samples: &[f32], params: &LevelParams) -> Option<Vec<f32>> {
    let flat =
        samples.chunks_exact(params.padding_run_voxels).filter(|run| run.iter().all(|&intensity| intensity == run[0]));
    let padding = median(flat.map(|run| run[0]))?;
    let between: Vec<&[f32]> = samples.split(|&intensity| intensity == padding).filter(|run| !run.is_empty()).collect();
    let solid: usize = between.iter().map(|run| run.len()).filter(|&length| length >= params.solid_run_voxels).sum();
    let tissue = between.concat();
    (solid > params.min_solid_voxels && solid as f64 > params.min_solid_fraction * tissue.len() as f64)
        .then_some(tissue)
}

/// Splits sorted intensities at the deep valleys of their histogram.
fn classes<'a>(sorted: &'a [f32], params: &LevelParams) -> Vec<&'a [f32]> {
    let Some(last) = sorted.len().checked_sub(1) else { return Vec::new() };
    let (darkest, brightest) = (sorted[last / 200], sorted[last - last / 200]);
    // Bins narrower than the step between stored values would leave empty bins, which look like valleys.
    let steps = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0);
    let width = ((brightest - darkest) / BINS as f32).max(steps.reduce(f32::min).unwrap_or(1.0));
    let below = |bin: f32| sorted.partition_point(|&intensity| intensity < darkest + bin * width);
    let count_near = |bin: f32| (1..=4).map(|reach| below(bin + reach as f32) - below(bin - reach as f32)).sum();
    let (mut cuts, mut peak, mut valley) = (vec![0], 0usize, (0usize, 0.0));
    for bin in (0..=BINS).map(|bin| bin as f32) {
        let count: usize = count_near(bin);
        let is_separated = (valley.0 as f64) < params.valley_fraction * count.min(peak) as f64;
        if is_separated && count as f64 > params.min_peak_fraction * sorted.len() as f64 {
            cuts.push(below(valley.1));
            peak = 0;
        }
        if count >= peak || count < valley.0 {
            (peak, valley) = (peak.max(count), (count, bin));
        }
    }
    cuts.push(sorted.len());
    cuts.windows(2).map(|cut| &sorted[cut[0]..cut[1]]).filter(|class| !class.is_empty()).collect()
}

/// The class of soft tissue, if a class of air shows that the values are Hounsfield units. Blood or lung may be larger.
fn soft_tissue<'a, 'b>(classes: &'a [&'b [f32]], params: &LevelParams) -> Option<&'a &'b [f32]> {
    classes.iter().find(|class| params.air.contains(&class[class.len() / 2]))?;
    classes.iter().rev().find(|class| params.soft_tissue.contains(&class[class.len() / 2]))
}

/// The spread is taken on the bright side, since that is what a threshold must clear.
fn centre_and_spread(class: &[f32]) -> (f32, f32) {
    // The median of the densest half is not pulled up by the tail that vessels add.
    let half = class.len() / 2;
    let span = |start: usize| class[start + half] - class[start];
    let densest = (0..class.len() - half).min_by(|&a, &b| span(a).total_cmp(&span(b))).unwrap_or(0);
    let centre = class[densest + half / 2];
    if span(densest) == 0.0 {
        return (centre, 0.0);
    }
    let brighter = class.iter().map(|intensity| intensity - centre).filter(|&excess| excess >= 0.0);
    (centre, median(brighter).unwrap_or(0.0).max(0.5 * span(densest)) / 0.6745)
}
