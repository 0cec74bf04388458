//! Skeletonisation by ordered homotopic thinning: the lowest voxels are removed first, so the skeleton follows the
//! ridges.
//!
//! A voxel is removable if it is a simple point (Bertrand and Malandain, 1994) and not the end of a line. Two adjacent
//! vessels blur into one sheet, which that rule would reduce to one line, so a sheet may also be split along a valley.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::params::ThinningParams;
use super::voxel_set::VoxelSet;
use crate::space::neighbourhood::{are_connected, is_simple, neighbourhood, preserves_components};
use crate::space::{Mask, Voxel};
use crate::util::progress::{Cancelled, Progress};

/// What thinning leaves, and the order in which it removed the rest.
pub struct Thinned {
    pub skeleton: Mask,
    pub removed: Vec<u32>,
}

/// A voxel with more neighbours than this is not yet part of a line.
const MAX_RIDGE_NEIGHBOURS: u32 = 10;

/// With `split_sheets`, ridges with a valley between them each keep a line. Otherwise the topology is preserved
/// exactly.
pub fn thin(
    set: &VoxelSet,
    heights: &[f32],
    anchors: &Mask,
    split_sheets: bool,
    params: &ThinningParams,
    progress: &Progress,
) -> Result<Thinned, Cancelled> {
    // Ties are broken over eight interleaved subfields. In storage order, a bar of constant width would erode from its
    // end.
    let mut order = set.map(|index, [x, y, z]| {
        let rank =
            ((heights[index] / params.tie) as u64).min(1 << 28) << 3 | ((x & 1) | (y & 1) << 1 | (z & 1) << 2) as u64;
        rank << 32 | index as u64
    });
    order.par_sort_unstable();
    let mut skeleton = set.mask().clone();
    // Voxels that were not removable when visited. They are queued again whenever a neighbour is removed.
    let mut waiting = Mask::empty(set.grid().clone());
    let (mut removed, mut queue) = (Vec::with_capacity(set.len()), VecDeque::new());
    // The voxels that were not removable at their first visit, lowest first.
    let mut deferred = VecDeque::new();
    for batch in order.chunks(1 << 16) {
        progress.check()?;
        for &entry in batch {
            let own = entry as u32;
            queue.extend((!anchors.contains(set.voxel(own as usize))).then_some(own));
            let height = heights[own as usize];
            let relief = split_sheets.then(|| params.min_relief.max(params.relief_fraction * height));
            // A sheet that remains this far below the current height is a valley, and may be split.
            let floor = height - relief.unwrap_or(f32::INFINITY);
            while let Some(&index) = deferred.front().filter(|&&index| heights[index as usize] < floor) {
                deferred.pop_front();
                if waiting.contains(set.voxel(index as usize)) {
                    waiting.remove(set.voxel(index as usize));
                    queue.push_back(index);
                }
            }
            while let Some(index) = queue.pop_front() {
                let voxel = set.voxel(index as usize);
                let (around, mut held) = (neighbourhood(&skeleton, voxel), neighbours(&waiting, voxel).peekable());
                let is_removable =
                    if heights[index as usize] < floor { preserves_components(around) } else { is_simple(around) };
                // Only a voxel that was already visited can be lower than this one.
                let ridge = relief.filter(|_| is_removable && (held.peek().is_some() || !queue.is_empty()));
                if around.count_ones() < 2
                    || !is_removable
                    || ridge.is_some_and(|relief| is_on_ridge(set, heights, index as usize, around, relief))
                {
                    waiting.insert(voxel);
                    deferred.extend((index == own && split_sheets).then_some(index));
                    continue;
                }
                skeleton.remove(voxel);
                removed.push(index);
                for neighbour in held {
                    waiting.remove(neighbour);
                    queue.extend(set.index_of(neighbour).map(|index| index as u32));
                }
            }
        }
    }
    Ok(Thinned { skeleton, removed })
}

/// Whether two of a voxel's neighbours would stay connected only through ones that lie `relief` lower. Without it,
/// the line would leave its ridge for the valley wherever another vessel touches.
fn is_on_ridge(set: &VoxelSet, heights: &[f32], index: usize, around: u32, relief: f32) -> bool {
    if around.count_ones() > MAX_RIDGE_NEIGHBOURS {
        return false;
    }
    let [x, y, z] = set.voxel(index);
    let (mut levels, mut rest) = ([(0, 0.0); MAX_RIDGE_NEIGHBOURS as usize], around);
    let levels = &mut levels[..around.count_ones() as usize];
    for level in levels.iter_mut() {
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        let other = set.index_of([x + bit % 3 - 1, y + bit / 3 % 3 - 1, z + bit / 9 - 1]).unwrap_or(index);
        *level = (1 << bit, heights[other].min(heights[index]));
    }
    let above = |floor: f32| levels.iter().filter(|level| level.1 >= floor).map(|level| level.0).sum::<u32>();
    levels.iter().any(|&(_, height)| {
        let within = above(height - relief);
        within != around && !are_connected(above(height), within)
    })
}

/// The voxels of a mask that touch the given one.
pub fn neighbours(mask: &Mask, [x, y, z]: Voxel) -> impl Iterator<Item = Voxel> + use<> {
    let mut around = neighbourhood(mask, [x, y, z]);
    std::iter::from_fn(move || {
        let bit = (around != 0).then(|| around.trailing_zeros() as usize)?;
        around &= around - 1;
        Some([x + bit % 3 - 1, y + bit / 3 % 3 - 1, z + bit / 9 - 1])
    })
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::super::{components::Components, distance};
    use super::*;
    use crate::space::Grid;

    fn thinned(size: [usize; 3], mut inside: impl FnMut(Voxel) -> bool) -> (Mask, Mask) {
        let mut mask = Mask::empty(Grid::aligned(size, DVec3::ZERO, DVec3::ONE).unwrap());
        let all = (0..size.iter().product()).map(|at| [at % size[0], at / size[0] % size[1], at / size[0] / size[1]]);
        all.filter(|&voxel| inside(voxel)).for_each(|voxel| mask.insert(voxel));
        let set = VoxelSet::new(mask.clone());
        let none = Mask::empty(mask.grid().clone());
        (
            mask,
            thin(
                &set,
                &distance::depth(&set, |_| true),
                &none,
                false,
                &ThinningParams::default(),
                &Progress::default(),
            )
            .unwrap()
            .skeleton,
        )
    }

    /// Of the union of the voxels as closed cubes: corners - edges + faces - cubes.
    fn euler_number(mask: &Mask) -> i32 {
        let cells = mask
            .voxels()
            .flat_map(|[x, y, z]| (0..27).map(move |at| [2 * x + at % 3, 2 * y + at / 3 % 3, 2 * z + at / 9]));
        let cells: std::collections::HashSet<_> = cells.collect();
        cells.iter().map(|cell| if cell.iter().sum::<usize>() % 2 == 0 { 1 } else { -1 }).sum()
    }

    #[test]
    fn a_bar_of_even_width_keeps_a_centreline_along_any_axis() {
        for axis in 0..3 {
            let size = [0, 1, 2].map(|other| if other == axis { 80 } else { 8 });
            let (_, skeleton) = thinned(size, |voxel| (0..3).all(|axis| (2..size[axis] - 2).contains(&voxel[axis])));
            let reached: std::collections::BTreeSet<_> = skeleton.voxels().map(|voxel| voxel[axis]).collect();
            assert!(reached.len() >= 70 && skeleton.count() <= 84, "{} along axis {axis}", reached.len());
        }
    }

    #[test]
    fn two_ridges_in_one_sheet_keep_a_line_each() {
        let (sheet, _) = thinned([40, 9, 3], |[x, y, z]| (1..39).contains(&x) && (1..8).contains(&y) && z == 1);
        let (set, none) = (VoxelSet::new(sheet.clone()), Mask::empty(sheet.grid().clone()));
        // The ridges meet at both ends, so that the valley between them is enclosed.
        let ridge =
            |[x, y, _]: Voxel| (2..38).contains(&x) && (y == 2 || y == 6 || (x == 2 || x == 37) && (2..6).contains(&y));
        let heights = set.map(|_, voxel| if ridge(voxel) { 3.0 } else { 2.0 });
        let is_whole = |split_sheets: bool| {
            let skeleton = thin(&set, &heights, &none, split_sheets, &ThinningParams::default(), &Progress::default())
                .unwrap()
                .skeleton;
            (4..36).all(|x| skeleton.contains([x, 2, 1]) && skeleton.contains([x, 6, 1]))
        };
        assert!(is_whole(true) && !is_whole(false));
    }

    #[test]
    fn components_tunnels_and_cavities_survive() {
        let mut random = fastrand::Rng::with_seed(5);
        for fraction in [0.1, 0.3, 0.6, 0.9] {
            let (before, after) = thinned([67, 7, 6], |_| random.f64() < fraction);
            assert!(after.count() < before.count());
            assert_eq!(Components::of(&after).sizes.len(), Components::of(&before).sizes.len());
            assert_eq!(euler_number(&after), euler_number(&before));
        }
    }
}
