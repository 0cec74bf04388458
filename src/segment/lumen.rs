//! Tells the lumen from the blur around it. A threshold low enough for faint vessels makes bright ones too wide,
//! so each wall is put halfway between the background and the brightest voxel nearby.

use std::collections::VecDeque;

use super::distance;
use super::thinning::{Thinned, neighbours};
use super::voxel_set::VoxelSet;
use crate::space::{Mask, Volume, Voxel};
use crate::statistics::{greatest, quantile};

/// A wall's blur spans about this many voxels.
const BLUR_VOXELS: usize = 2;

/// The voxels that may be vessel, and what is known of each.
pub struct Lumen {
    pub set: VoxelSet,
    /// The grey value of the nearest wall.
    walls: Vec<f32>,
    /// Millimetres to the nearest voxel outside the wall; zero for those.
    pub depths: Vec<f32>,
    /// Rises towards the middle of each vessel.
    pub heights: Vec<f32>,
}

impl Lumen {
    /// With `trim`, candidates that are dimmer than their wall are outside the lumen.
    pub fn new(volume: &Volume, candidates: Mask, background: f32, low: f32, trim: bool) -> Self {
        let set = VoxelSet::new(candidates);
        let greys = set.map(|_, voxel| volume.grey(voxel));
        // Metal and calcium would raise the wall above the blood beside them.
        let ceiling = quantile(greys.iter().copied().step_by(set.len() / 50_000 + 1), 0.9).unwrap_or(low);
        let peaks = set.filter_lines(greys.clone(), |(), _, line, _, out| {
            let near = |at: usize| &line[at.saturating_sub(BLUR_VOXELS)..(at + BLUR_VOXELS + 1).min(line.len())];
            out.extend((0..line.len()).map(|at| near(at).iter().copied().fold(f32::MIN, f32::max)));
        });
        let walls = set.map(|index, _| (0.5 * (background + peaks[index].min(ceiling))).max(low));
        let depths = distance::depth(&set, |index| !trim || greys[index] >= walls[index]);
        // Depth finds the middle of a wide vessel, and brightness that of a thin one.
        let voxel_mm = set.grid().voxel_mm() as f32;
        let mut heights = set.blur(depths.clone(), 0.0);
        for (index, height) in heights.iter_mut().enumerate() {
            let brightness = (greys[index] - background) / (peaks[index] - background).max(f32::MIN_POSITIVE);
            *height = *height / voxel_mm + 2.0 * brightness.clamp(0.0, 1.0);
        }
        Self { set, walls, depths, heights }
    }

    /// The grey value at which the wall beside a voxel lies.
    pub fn wall_level(&self, voxel: Voxel) -> Option<f32> {
        self.set.index_of(voxel).map(|index| self.walls[index])
    }

    /// Spreads marks from some voxels of the skeleton along the rest of it, and then downhill to every other voxel.
    pub fn spread(&self, marks: &mut [Option<bool>], thinned: &Thinned) {
        let around = |mask: &Mask, index: usize| {
            neighbours(mask, self.set.voxel(index)).filter_map(|voxel| self.set.index_of(voxel))
        };
        let mut queue: VecDeque<usize> = (0..marks.len()).filter(|&index| marks[index].is_some()).collect();
        while let Some(index) = queue.pop_front() {
            for next in around(&thinned.skeleton, index) {
                if marks[next].is_none() {
                    marks[next] = marks[index];
                    queue.push_back(next);
                }
            }
        }
        for index in thinned.removed.iter().rev().map(|&index| index as usize) {
            let marked = around(self.set.mask(), index).filter(|&other| marks[other].is_some());
            marks[index] = greatest(marked, |&other| f64::from(self.heights[other])).and_then(|other| marks[other]);
        }
    }
}
