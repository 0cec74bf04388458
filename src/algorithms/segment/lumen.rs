//! Separates the lumen from the blur around it, by the local half maximum.
//!
//! A threshold low enough for faint vessels makes bright ones too wide, so each wall is put halfway between the
//! background and the brightest voxel nearby.

use std::collections::VecDeque;

use super::distance;
use super::levels::Levels;
use super::params::LumenParams;
use super::thinning::{Thinned, neighbours};
use super::voxel_set::VoxelSet;
use crate::space::{Mask, Volume, Voxel};
use crate::util::statistics::{greatest, quantile};

/// The candidate voxels, with a wall level, a depth and a height for each.
pub struct Lumen {
    pub set: VoxelSet,
    /// The intensity of the nearest wall.
    walls: Vec<f32>,
    /// The distance transform: millimetres to the nearest voxel outside the lumen; zero outside.
    pub depths: Vec<f32>,
    /// The thinning priority: smoothed depth plus relative brightness. It peaks on each vessel's axis.
    pub heights: Vec<f32>,
}

/// Which candidates are outside the lumen.
#[derive(Clone, Copy, PartialEq)]
pub enum Trim {
    None,
    /// Those that are dimmer than their wall.
    AtWall,
    /// Those that are also dimmer than it after smoothing. Noise on a CT would otherwise perforate a wide lumen.
    AtSmoothedWall,
}

impl Lumen {
    pub fn new(volume: &Volume, candidates: Mask, levels: &Levels, low: f32, trim: Trim, params: &LumenParams) -> Self {
        let set = VoxelSet::new(candidates);
        let intensities = set.map(|_, voxel| volume.intensity(voxel));
        let blur = params.blur_voxels;
        let peaks = set.filter_lines(intensities.clone(), |(), _, line, _, out| {
            let near = |at: usize| &line[at.saturating_sub(blur)..(at + blur + 1).min(line.len())];
            out.extend((0..line.len()).map(|at| near(at).iter().copied().fold(f32::MIN, f32::max)));
        });
        let (background, some) = (levels.background, (0..set.len()).step_by(set.len() / 50_000 + 1));
        let fills = |pool: &f32| {
            let near = |intensity: f32| (intensity - pool).abs() < params.pool_width * (pool - background);
            let filled = some.clone().filter(|&index| near(intensities[index]) && near(peaks[index])).count();
            filled as f64 > params.min_pool_fraction * some.len() as f64
        };
        let blood = levels.pool.filter(fills);
        // Metal and calcium would raise the wall above the blood beside them.
        let ceiling = blood.or(quantile(some.map(|index| intensities[index]), params.ceiling_quantile)).unwrap_or(low);
        let wall_of = |peak: f32| (1.0 - params.wall_fraction) * background + params.wall_fraction * peak;
        let walls = set.map(|index, _| wall_of(peaks[index].min(ceiling)).max(low));
        let smoothed = (trim == Trim::AtSmoothedWall).then(|| set.blur(intensities.clone(), background));
        let inside = |index: usize| {
            smoothed.as_ref().map_or(intensities[index], |smoothed| smoothed[index].max(intensities[index]))
                >= walls[index]
        };
        let depths = distance::depth(&set, |index| trim == Trim::None || inside(index));
        // Depth finds the middle of a wide vessel, and brightness that of a thin one.
        let voxel_mm = set.grid().voxel_mm() as f32;
        let mut heights = set.blur(depths.clone(), 0.0);
        for (index, height) in heights.iter_mut().enumerate() {
            let brightness = (intensities[index] - background) / (peaks[index] - background).max(f32::MIN_POSITIVE);
            *height = *height / voxel_mm + params.brightness_voxels * brightness.clamp(0.0, 1.0);
        }
        Self { set, walls, depths, heights }
    }

    /// The intensity at which the wall beside a voxel lies.
    pub fn wall_level(&self, voxel: Voxel) -> Option<f32> {
        self.set.index_of(voxel).map(|index| self.walls[index])
    }

    /// Marks the voxels that belong to the `dropped` skeleton voxels rather than the `kept` ones. Other skeleton voxels
    /// take the label of the nearest of either, and the remaining voxels that of their highest neighbour.
    pub fn owned_by(&self, dropped: &[Voxel], kept: &[Voxel], thinned: &Thinned) -> Vec<bool> {
        let mut owned = vec![false; self.set.len()];
        if dropped.is_empty() {
            return owned;
        }
        let around = |mask: &Mask, index: usize| {
            neighbours(mask, self.set.voxel(index)).filter_map(|voxel| self.set.index_of(voxel))
        };
        let indices = |voxels: &[Voxel], mark: bool| {
            voxels.iter().filter_map(|&voxel| Some((self.set.index_of(voxel)?, mark))).collect::<Vec<_>>()
        };
        let mut queue = VecDeque::from([indices(kept, false), indices(dropped, true)].concat());
        let (mut seen, mut pending) = (vec![false; self.set.len()], Vec::new());
        while let Some((index, mark)) = queue.pop_front() {
            if !std::mem::replace(&mut seen[index], true) {
                owned[index] = mark;
                pending.extend(mark.then_some(index));
                queue.extend(around(&thinned.skeleton, index).map(|next| (next, mark)));
            }
        }
        let mut removal_ranks = vec![u32::MAX; self.set.len()];
        thinned.removed.iter().zip(0..).for_each(|(&index, rank)| removal_ranks[index as usize] = rank);
        let uphill = |index: usize| {
            let later = around(self.set.mask(), index).filter(|&other| removal_ranks[other] > removal_ranks[index]);
            greatest(later, |&other| f64::from(self.heights[other]))
        };
        let mut uphills = vec![None; self.set.len()];
        while let Some(index) = pending.pop() {
            for next in around(self.set.mask(), index) {
                if !owned[next]
                    && *uphills[next].get_or_insert_with(|| uphill(next).map(|other| other as u32))
                        == Some(index as u32)
                {
                    owned[next] = true;
                    pending.push(next);
                }
            }
        }
        owned
    }
}
