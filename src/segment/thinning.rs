//! Topology-preserving thinning that removes the lowest voxels first, so that what stays follows the ridges.
//!
//! A voxel may go when it is simple (Bertrand and Malandain, 1994) and not the end of a line.

use rayon::prelude::*;

use super::voxel_set::VoxelSet;
use crate::progress::{Cancelled, Progress};
use crate::space::neighbourhood::{is_simple, neighbourhood};
use crate::space::{Mask, Voxel};

/// What thinning leaves, and the order in which it removed the rest.
pub struct Thinned {
    pub skeleton: Mask,
    pub removed: Vec<u32>,
}

/// Heights are in voxels of depth, or a like measure; those closer than this are ties.
const LEVEL: f32 = 1.0 / 16.0;

pub fn thin(set: &VoxelSet, heights: &[f32], anchors: &Mask, progress: &Progress) -> Result<Thinned, Cancelled> {
    // Ties go in eight interleaved lattices. In storage order, a bar of even width would be eaten from its end.
    let mut order = set.map(|index, [x, y, z]| {
        let rank = ((heights[index] / LEVEL) as u64).min(1 << 28) << 3 | ((x & 1) | (y & 1) << 1 | (z & 1) << 2) as u64;
        rank << 32 | index as u64
    });
    order.par_sort_unstable();
    let mut skeleton = set.mask().clone();
    // Voxels whose turn came when they could not go. They get another whenever a neighbour goes.
    let mut waiting = Mask::empty(set.grid().clone());
    let (mut removed, mut turns) = (Vec::with_capacity(set.len()), std::collections::VecDeque::new());
    for batch in order.chunks(1 << 16) {
        progress.check()?;
        for &entry in batch {
            turns.extend((!anchors.contains(set.voxel(entry as u32 as usize))).then_some(entry as u32));
            while let Some(index) = turns.pop_front() {
                let voxel = set.voxel(index as usize);
                let around = neighbourhood(&skeleton, voxel);
                if around.count_ones() < 2 || !is_simple(around) {
                    waiting.insert(voxel);
                    continue;
                }
                skeleton.remove(voxel);
                removed.push(index);
                for neighbour in neighbours(&waiting, voxel) {
                    waiting.remove(neighbour);
                    turns.extend(set.index_of(neighbour).map(|index| index as u32));
                }
            }
        }
    }
    Ok(Thinned { skeleton, removed })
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
        (mask, thin(&set, &distance::depth(&set, |_| true), &none, &Progress::default()).unwrap().skeleton)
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
    fn pieces_tunnels_and_cavities_survive() {
        let mut random = fastrand::Rng::with_seed(5);
        for share in [0.1, 0.3, 0.6, 0.9] {
            let (before, after) = thinned([67, 7, 6], |_| random.f64() < share);
            assert!(after.count() < before.count());
            assert_eq!(Components::of(&after).sizes.len(), Components::of(&before).sizes.len());
            assert_eq!(euler_number(&after), euler_number(&before));
        }
    }
}
