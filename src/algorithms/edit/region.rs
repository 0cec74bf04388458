//! Region growing from a point in a vessel that is not in the mask, with leak control.
//!
//! The region advances as wavefronts, one for each branch. Each front puts the wall at half of its own peak, so it
//! follows a vessel that fades. A front that swells has leaked into bone, an organ or a wider vessel, and is taken back.

use std::collections::BTreeMap;

use foldhash::HashSet;
use glam::DVec3;

use super::contrast::{Contrast, steps};
use super::{EditedLumen, Refusal};
use crate::space::{Grid, Point, Voxel, fibonacci_directions};
use crate::util::progress::Progress;
use crate::util::statistics::quantile;

/// The blur of the vessels in the mask reaches this many voxels beyond it, and would lead a region all along them.
pub const HALO_VOXELS: usize = 2;
/// A valley between two vessels is deeper than so many standard deviations of the noise.
const VALLEY_SIGMAS: f32 = 2.0;
const CHORDS: usize = 60;
/// A lumen that is wider in most directions is an organ.
const MAX_DIAMETER_MM: f64 = 45.0;
/// The ratio of a long chord to a short one: about 1.7 in a tube, and 4.5 in a plate.
const MAX_CHORD_RATIO: f64 = 3.2;
/// A front ends where its peak falls below this fraction of the first, or below so many standard deviations of noise.
const MIN_PEAK: f64 = 0.3;
const MIN_PEAK_SIGMAS: f64 = 4.0;
/// The wall lies at least so many standard deviations above the surroundings.
const MIN_WALL_SIGMAS: f64 = 2.5;
/// The weight of each new front in the running mean of the peak.
const PEAK_UPDATE: f64 = 0.3;
/// A front has leaked if it has this many times the voxels that are expected, and a vessel may widen by `WIDENING` with
/// each step.
const LEAK_RATIO: f64 = 4.0;
const WIDENING: f64 = 1.01;
const MAX_VOXELS: usize = 2_000_000;

pub struct Region {
    /// Each voxel with the brightness of its wall.
    pub voxels: BTreeMap<Voxel, f64>,
    pub diameter_mm: f64,
    pub has_leaked: bool,
}

struct Front {
    parent: usize,
    step: usize,
    voxels: Vec<Voxel>,
    wall: f64,
    peak: f64,
    expected_size: f64,
    is_dropped: bool,
}

pub fn grow(lumen: &EditedLumen, contrast: &Contrast, progress: &Progress) -> Result<Region, Refusal> {
    let (grid, start) = (lumen.grid(), contrast.peak_voxel);
    let diameter_mm = diameter(grid, contrast)?;
    let across = diameter_mm / grid.voxel_mm() + 2.0;
    let first = Front {
        parent: 0,
        step: 0,
        voxels: vec![start],
        wall: 0.5,
        peak: 1.0,
        expected_size: across * across,
        is_dropped: false,
    };
    let (mut fronts, mut seen, mut has_leaked) = (vec![first], HashSet::from_iter([start]), false);
    let mut at = 0;
    while at < fronts.len() && seen.len() < MAX_VOXELS {
        progress.check()?;
        let front = &fronts[at];
        // The first fronts are shells around the start, and larger than a section.
        let is_under_way = |front: &Front| front.step as f64 > across;
        if is_under_way(front) && front.voxels.len() as f64 > LEAK_RATIO * front.expected_size {
            let mut swollen = at;
            while is_under_way(&fronts[swollen]) && fronts[swollen].voxels.len() as f64 > fronts[swollen].expected_size
            {
                fronts[swollen].is_dropped = true;
                swollen = fronts[swollen].parent;
            }
            has_leaked = true;
        } else if !fronts[front.parent].is_dropped {
            let next = advance(lumen, contrast, front, at, &mut seen);
            fronts.extend(next);
        }
        at += 1;
    }
    for at in 1..fronts.len() {
        fronts[at].is_dropped |= fronts[fronts[at].parent].is_dropped;
    }
    let kept = fronts.iter().filter(|front| !front.is_dropped);
    let voxels = kept.flat_map(|front| front.voxels.iter().map(|&voxel| (voxel, front.wall))).collect();
    Ok(Region { voxels, diameter_mm, has_leaked: has_leaked || seen.len() >= MAX_VOXELS })
}

fn advance(
    lumen: &EditedLumen,
    contrast: &Contrast,
    front: &Front,
    id: usize,
    seen: &mut HashSet<Voxel>,
) -> Vec<Front> {
    let wall = (0.5 * front.peak).max(MIN_WALL_SIGMAS * contrast.noise);
    let mut reached: Vec<Voxel> = front.voxels.iter().flat_map(|&voxel| around(lumen.grid(), voxel)).collect();
    reached.retain(|&voxel| {
        seen.insert(voxel)
            && contrast.brightness(voxel) > wall
            && !is_in_halo(lumen, voxel)
            && !contrast.touches_hyperdense(voxel)
    });
    let next = |voxels: Vec<Voxel>| {
        let peak = quantile(voxels.iter().map(|&voxel| contrast.brightness(voxel)), 0.9)?;
        let peak = front.peak + PEAK_UPDATE * (peak - front.peak);
        let expected_size = (voxels.len() as f64).clamp(front.expected_size, WIDENING * front.expected_size);
        let next = Front { parent: id, step: front.step + 1, voxels, wall, peak, expected_size, is_dropped: false };
        (peak > MIN_PEAK.max(MIN_PEAK_SIGMAS * contrast.noise)).then_some(next)
    };
    connected_parts(lumen.grid(), &reached).into_iter().filter_map(next).collect()
}

pub fn around(grid: &Grid, voxel: Voxel) -> impl Iterator<Item = Voxel> {
    steps().filter_map(move |step| grid.step(voxel, step))
}

/// Whether a voxel is in the mask or its blur. Behind a valley it is not, since blur only falls.
pub fn is_in_halo(lumen: &EditedLumen, voxel: Voxel) -> bool {
    let (grid, volume) = (lumen.grid(), lumen.volume);
    let [xs, ys, zs] = [0, 1, 2]
        .map(|axis| voxel[axis].saturating_sub(HALO_VOXELS)..(voxel[axis] + HALO_VOXELS + 1).min(grid.size()[axis]));
    let blurs = |other: Voxel| {
        let steps = [0, 1, 2].map(|axis| other[axis].abs_diff(voxel[axis]));
        let is_near = steps.iter().map(|step| step * step).sum::<usize>() <= HALO_VOXELS.pow(2) + 2;
        let between = || volume.sample(grid.to_patient(voxel).midpoint(grid.to_patient(other)));
        let has_valley = || volume.intensity(voxel) > between() + VALLEY_SIGMAS * lumen.imaging.levels.noise;
        is_near && (steps.iter().all(|&step| step <= 1) || !has_valley())
    };
    zs.into_iter().any(|z| ys.clone().any(|y| xs.clone().any(|x| lumen.mask.contains([x, y, z]) && blurs([x, y, z]))))
}

fn connected_parts(grid: &Grid, voxels: &[Voxel]) -> Vec<Vec<Voxel>> {
    let mut left: HashSet<Voxel> = voxels.iter().copied().collect();
    let mut parts = Vec::new();
    for &first in voxels {
        let (mut part, mut at) = (Vec::from_iter(left.take(&first)), 0);
        while let Some(&voxel) = part.get(at) {
            part.extend(around(grid, voxel).filter(|next| left.remove(next)));
            at += 1;
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    parts
}

/// The width of the bright structure at the start, from chords through it. Refuses one that is not a tube or a sac.
pub fn diameter(grid: &Grid, contrast: &Contrast) -> Result<f64, Refusal> {
    let step = 0.5 * grid.spacing().min_element();
    let to_wall = |from: Point, direction: DVec3, limit: f64| {
        let is_lumen = |distance: &f64| {
            grid.voxel_at(from + direction * distance).is_some_and(|voxel| contrast.brightness(voxel) > 0.5)
        };
        let distances = (1..).map(|count| f64::from(count) * step).take_while(|&distance| distance < limit);
        distances.take_while(is_lumen).last().unwrap_or(0.0) + 0.5 * step
    };
    let chords = |centre: Point| -> Vec<(DVec3, [f64; 2])> {
        let both_ways = |to: DVec3| (to, [to, -to].map(|direction| to_wall(centre, direction, MAX_DIAMETER_MM)));
        fibonacci_directions(2 * CHORDS).filter(|to| to.z > 0.0).map(both_ways).collect()
    };
    let length = |chords: &[(DVec3, [f64; 2])], share: f64| {
        quantile(chords.iter().map(|(_, ways)| ways[0] + ways[1]), share).unwrap_or(0.0)
    };
    // Near a wall some chords are short whatever the shape, so move to the middle of the shorter ones first.
    let mut centre = grid.to_patient(contrast.peak_voxel);
    for _ in 0..3 {
        let chords = chords(centre);
        let median = length(&chords, 0.5);
        let shorter = chords.iter().filter(|(_, ways)| ways[0] + ways[1] <= median);
        centre += shorter.map(|(to, ways)| to * (ways[0] - ways[1])).sum::<DVec3>() / (CHORDS / 2) as f64;
    }
    let chords = chords(centre);
    let [short, median, long] = [0.1, 0.5, 0.8].map(|share| length(&chords, share));
    if median > MAX_DIAMETER_MM || long > MAX_CHORD_RATIO * short.max(2.0 * grid.voxel_mm()) {
        return Err(Refusal::NotTubular);
    }
    Ok(length(&chords, 0.25))
}
