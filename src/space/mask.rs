//! A binary mask with one bit for each voxel of a grid.

use super::{Grid, Voxel};

/// Each row starts on a word of its own; column `x` is bit `x % 64` of word `x / 64`, and spare bits are zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Mask {
    grid: Grid,
    words: Vec<u64>,
}

impl Mask {
    pub fn empty(grid: Grid) -> Self {
        let [columns, rows, slices] = grid.size();
        Self { grid, words: vec![0; columns.div_ceil(64) * rows * slices] }
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    pub fn words_per_row(&self) -> usize {
        self.grid.size()[0].div_ceil(64)
    }

    /// All rows, slice after slice.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[inline]
    pub fn row(&self, y: usize, z: usize) -> &[u64] {
        let start = self.word_of([0, y, z]);
        &self.words[start..start + self.words_per_row()]
    }

    #[inline]
    pub fn contains(&self, voxel: Voxel) -> bool {
        self.words[self.word_of(voxel)] >> (voxel[0] % 64) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, voxel: Voxel) {
        let word = self.word_of(voxel);
        self.words[word] |= 1 << (voxel[0] % 64);
    }

    #[inline]
    pub fn remove(&mut self, voxel: Voxel) {
        let word = self.word_of(voxel);
        self.words[word] &= !(1 << (voxel[0] % 64));
    }

    pub fn retain(&mut self, keep: impl Fn(Voxel) -> bool) {
        let before = self.clone();
        before.voxels().filter(|&voxel| !keep(voxel)).for_each(|voxel| self.remove(voxel));
    }

    /// The morphological dilation by a 3×3×3 cube.
    pub fn dilated(&self) -> Self {
        let ([columns, rows, _], per_row) = (self.grid.size(), self.words_per_row());
        let in_last_word = u64::MAX >> (per_row * 64 - columns);
        let mut grown = Self::empty(self.grid.clone());
        for (index, &word) in self.words.iter().enumerate().filter(|(_, word)| **word != 0) {
            let (at, row) = (index % per_row, index / per_row);
            let steps =
                (0..9).filter_map(|step| self.grid.step([0, row % rows, row / rows], [0, step % 3 - 1, step / 3 - 1]));
            for first in steps.map(|voxel| self.word_of(voxel)) {
                let words = &mut grown.words[first..first + per_row];
                words[at] |= word | word << 1 | word >> 1;
                words[at.saturating_sub(1)] |= if at > 0 { word << 63 } else { 0 };
                words[(at + 1).min(per_row - 1)] |= if at + 1 < per_row { word >> 63 } else { 0 };
                words[per_row - 1] &= in_last_word;
            }
        }
        grown
    }

    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The voxels that are set, in storage order.
    pub fn voxels(&self) -> impl Iterator<Item = Voxel> + '_ {
        let (per_row, rows) = (self.words_per_row(), self.grid.size()[1]);
        self.words.iter().enumerate().filter(|(_, word)| **word != 0).flat_map(move |(index, &word)| {
            let (first, row) = (index % per_row * 64, index / per_row);
            std::iter::successors(Some(word), |rest| Some(rest & (rest - 1)).filter(|rest| *rest != 0))
                .map(move |rest| [first + rest.trailing_zeros() as usize, row % rows, row / rows])
        })
    }

    #[inline]
    fn word_of(&self, [x, y, z]: Voxel) -> usize {
        (z * self.grid.size()[1] + y) * self.words_per_row() + x / 64
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn voxels_come_back_in_storage_order_across_words() {
        let mut mask = Mask::empty(Grid::aligned([70, 3, 2], DVec3::ZERO, DVec3::ONE).unwrap());
        let voxels = [[0, 0, 0], [63, 0, 0], [64, 0, 0], [69, 2, 0], [5, 1, 1]];
        voxels.iter().rev().for_each(|&voxel| mask.insert(voxel));
        assert_eq!(mask.voxels().collect::<Vec<_>>(), voxels);
        assert_eq!(mask.count(), 5);
        assert!(!mask.contains([65, 0, 0]));
    }
}
