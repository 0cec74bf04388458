//! Topology-preserving thinning that removes the lowest voxels first, so that what stays follows the ridges.
//!
//! A voxel may go when it is simple (Bertrand and Malandain, 1994) and not the end of a line.

use rayon::prelude::*;

use super::voxel_set::VoxelSet;
use crate::progress::{Cancelled, Progress};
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

// A neighbourhood has bit `9z + 3y + x` for each voxel of the 3×3×3 cube, without its centre.
const CUBE: u32 = (1 << 27) - 1;
const CENTRE: u32 = 1 << 13;
const LOW_X: u32 = 0o111_111_111;
const LOW_Y: u32 = 0o007_007_007;
const FACES: u32 = 0o020_252_020;
const CORNERS: u32 = 0o505_000_505;

#[inline]
fn neighbourhood(mask: &Mask, [x, y, z]: Voxel) -> u32 {
    let [_, rows, slices] = mask.grid().size();
    let (word, bit) = (x / 64, x % 64);
    let mut around = 0;
    for slice in z.saturating_sub(1)..(z + 2).min(slices) {
        for row in y.saturating_sub(1)..(y + 2).min(rows) {
            let words = mask.row(row, slice);
            let three = match bit {
                0 => words[word] << 1 | word.checked_sub(1).map_or(0, |before| words[before] >> 63),
                63 => words[word] >> 62 | words.get(word + 1).map_or(0, |after| after << 2),
                _ => words[word] >> (bit - 1),
            };
            around |= (three as u32 & 7) << (9 * (slice + 1 - z) + 3 * (row + 1 - y));
        }
    }
    around & !CENTRE
}

/// Removing the centre keeps the topology if its neighbours form one piece, and so does the background at its faces.
#[inline]
fn is_simple(around: u32) -> bool {
    let along_x = |bits: u32| bits | (bits & !LOW_X) >> 1 | (bits & !(LOW_X << 2)) << 1;
    let along_y = |bits: u32| bits | (bits & !LOW_Y) >> 3 | (bits & !(LOW_Y << 6)) << 3;
    let along_z = |bits: u32| bits | bits >> 9 | bits << 9;
    let background = !around & CUBE & !CENTRE & !CORNERS;
    let open_faces = background & FACES;
    open_faces != 0
        && flood(around, around, |bits| along_z(along_y(along_x(bits)))) == around
        && flood(open_faces, background, |bits| along_x(bits) | along_y(bits) | along_z(bits)) & FACES == open_faces
}

/// Grows the lowest of `seeds` as far as it gets inside `within`.
#[inline]
fn flood(seeds: u32, within: u32, grow: impl Fn(u32) -> u32) -> u32 {
    let mut reached = seeds & seeds.wrapping_neg();
    loop {
        let next = grow(reached) & within;
        if next == reached {
            return reached;
        }
        reached = next;
    }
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
