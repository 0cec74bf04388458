//! Sparse storage: numbers the voxels of a mask, so that a value for each fits in a plain vector.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use crate::space::{Grid, Mask, Voxel};

/// Voxels are numbered in storage order.
pub struct VoxelSet {
    mask: Mask,
    voxels: Vec<[u32; 3]>,
    /// How many voxels come before each word of the mask.
    ranks: Vec<u32>,
    /// For each axis, the unbroken lines of voxels along it, in batches.
    lines: [Vec<Lines>; 3],
}

#[derive(Default)]
struct Lines {
    members: Vec<u32>,
    ends: Vec<usize>,
}

/// For each end of a line of voxels, whether the scan continues beyond it.
pub type BoundedEnds = [bool; 2];

const BATCH: usize = 16_384;

impl VoxelSet {
    pub fn new(mask: Mask) -> Self {
        let voxels = mask.voxels().map(|voxel| voxel.map(|index| index as u32)).collect();
        let mut before = 0;
        let ranks = mask.words().iter().map(|word| {
            let rank = before;
            before += word.count_ones();
            rank
        });
        let mut set = Self { ranks: ranks.collect(), mask, voxels, lines: Default::default() };
        set.lines = [0, 1, 2].map(|axis| set.find_lines(axis));
        set
    }

    pub fn mask(&self) -> &Mask {
        &self.mask
    }

    pub fn grid(&self) -> &Grid {
        self.mask.grid()
    }

    pub fn len(&self) -> usize {
        self.voxels.len()
    }

    #[inline]
    pub fn voxel(&self, index: usize) -> Voxel {
        self.voxels[index].map(|index| index as usize)
    }

    #[inline]
    pub fn index_of(&self, [x, y, z]: Voxel) -> Option<usize> {
        let at = (z * self.grid().size()[1] + y) * self.mask.words_per_row() + x / 64;
        let (word, bit) = (self.mask.words()[at], 1u64 << (x % 64));
        (word & bit != 0).then(|| (self.ranks[at] + (word & (bit - 1)).count_ones()) as usize)
    }

    /// The number of the voxel that lies `step` away, if it is in the set.
    #[inline]
    pub fn neighbour_index(&self, voxel: Voxel, step: [isize; 3]) -> Option<usize> {
        self.index_of(self.grid().step(voxel, step)?)
    }

    /// A value for each voxel.
    pub fn map<T: Send>(&self, value: impl Fn(usize, Voxel) -> T + Sync) -> Vec<T> {
        (0..self.len()).into_par_iter().with_min_len(BATCH / 4).map(|index| value(index, self.voxel(index))).collect()
    }

    /// The voxels whose number passes a test.
    pub fn select(&self, keep: impl Fn(usize) -> bool) -> Mask {
        let mut mask = Mask::empty(self.grid().clone());
        (0..self.len()).filter(|&index| keep(index)).for_each(|index| mask.insert(self.voxel(index)));
        mask
    }

    /// Runs a separable filter: `filter(state, axis, line, bounded, out)` sees every unbroken line along each axis in
    /// turn.
    pub fn filter_lines<State: Default>(
        &self,
        values: Vec<f32>,
        filter: impl Fn(&mut State, usize, &[f32], BoundedEnds, &mut Vec<f32>) + Sync,
    ) -> Vec<f32> {
        let cells: Vec<AtomicU32> = values.into_iter().map(|value| AtomicU32::new(value.to_bits())).collect();
        for (axis, batches) in self.lines.iter().enumerate() {
            let last = self.grid().size()[axis] - 1;
            batches.par_iter().for_each(|lines| {
                let (mut state, mut line, mut out, mut start) = (State::default(), Vec::new(), Vec::new(), 0);
                for &end in &lines.ends {
                    let members = &lines.members[std::mem::replace(&mut start, end)..end];
                    line.clear();
                    line.extend(members.iter().map(|&at| f32::from_bits(cells[at as usize].load(Ordering::Relaxed))));
                    let first = self.voxel(members[0] as usize)[axis];
                    out.clear();
                    filter(&mut state, axis, &line, [first > 0, first + line.len() <= last], &mut out);
                    for (&at, value) in members.iter().zip(&out) {
                        cells[at as usize].store(value.to_bits(), Ordering::Relaxed);
                    }
                }
            });
        }
        cells.into_iter().map(|cell| f32::from_bits(cell.into_inner())).collect()
    }

    /// Blurs with the kernel 1 2 1 along each axis. Voxels of the scan outside the set count as `outside`.
    pub fn blur(&self, values: Vec<f32>, outside: f32) -> Vec<f32> {
        self.filter_lines(values, |(), _, line, bounded, out| {
            let last = line.len() - 1;
            let beyond = |end: usize, at: usize| if bounded[end] { outside } else { line[at] };
            out.extend((0..=last).map(|at| {
                let before = if at > 0 { line[at - 1] } else { beyond(0, at) };
                let after = if at < last { line[at + 1] } else { beyond(1, at) };
                0.25 * (before + after) + 0.5 * line[at]
            }));
        })
    }

    fn find_lines(&self, axis: usize) -> Vec<Lines> {
        let forward = [0, 1, 2].map(|other| isize::from(other == axis));
        let batch = |first: usize| {
            let mut lines = Lines::default();
            for start in first..(first + BATCH).min(self.len()) {
                if self.neighbour_index(self.voxel(start), forward.map(|step| -step)).is_none() {
                    let line = std::iter::successors(Some(start), |&at| self.neighbour_index(self.voxel(at), forward));
                    lines.members.extend(line.map(|at| at as u32));
                    lines.ends.push(lines.members.len());
                }
            }
            lines
        };
        (0..self.len()).into_par_iter().step_by(BATCH).map(batch).collect()
    }
}
