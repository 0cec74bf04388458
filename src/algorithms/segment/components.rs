//! Connected-component labelling on run-length encoded rows, so that the cost follows the surface and not the volume.

use crate::space::{Mask, Voxel};
use crate::util::disjoint_sets::DisjointSets;

/// Neighbouring voxels of one row.
#[derive(Clone, Copy)]
pub struct Run {
    row: u32,
    start: u32,
    end: u32,
    pub component: u32,
}

/// Components are numbered in the order of their first voxels.
pub struct Components {
    pub runs: Vec<Run>,
    /// The number of voxels in each component.
    pub sizes: Vec<usize>,
    rows: usize,
    first_run: Vec<u32>,
}

impl Components {
    /// The components of the mask, with 26-connectivity.
    pub fn of(mask: &Mask) -> Self {
        Self::find(mask, false)
    }

    /// The components of the background, with 6-connectivity.
    pub fn of_background(mask: &Mask) -> Self {
        Self::find(mask, true)
    }

    pub fn voxels(&self, run: Run) -> impl ExactSizeIterator<Item = Voxel> + use<> {
        let (y, z) = (run.row as usize % self.rows, run.row as usize / self.rows);
        (run.start as usize..run.end as usize).map(move |x| [x, y, z])
    }

    pub fn component_at(&self, [x, y, z]: Voxel) -> Option<usize> {
        let row = z * self.rows + y;
        let runs = &self.runs[self.first_run[row] as usize..self.first_run[row + 1] as usize];
        runs.iter().find(|run| (run.start..run.end).contains(&(x as u32))).map(|run| run.component as usize)
    }

    /// Inverts the voxels of the chosen components: removes foreground components from the mask, or fills background
    /// ones.
    pub fn flip(&self, mask: &mut Mask, chosen: impl Fn(usize) -> bool) {
        let per_row = mask.words_per_row();
        for run in self.runs.iter().filter(|run| chosen(run.component as usize)) {
            let (start, end) = (run.start as usize, run.end as usize);
            for word in start / 64..end.div_ceil(64) {
                let (low, high) = (start.saturating_sub(word * 64), (end - word * 64).min(64));
                mask.words_mut()[run.row as usize * per_row + word] ^= u64::MAX >> (64 - (high - low)) << low;
            }
        }
    }

    fn find(mask: &Mask, outside: bool) -> Self {
        let [columns, rows, _] = mask.grid().size();
        let (mut runs, mut first_run) = (Vec::new(), vec![0]);
        for (row, words) in mask.words().chunks(mask.words_per_row()).enumerate() {
            push_runs(words, row as u32, columns as u32, outside, &mut runs);
            first_run.push(runs.len() as u32);
        }
        let mut sets = DisjointSets::new(runs.len());
        let earlier_rows: &[(isize, isize)] =
            if outside { &[(-1, 0), (0, -1)] } else { &[(-1, 0), (-1, -1), (0, -1), (1, -1)] };
        let reach = u32::from(!outside);
        let span = |row: usize| first_run[row] as usize..first_run[row + 1] as usize;
        for row in (0..first_run.len() - 1).filter(|&row| !span(row).is_empty()) {
            for &(dy, dz) in earlier_rows {
                let Some([_, y, z]) = mask.grid().step([0, row % rows, row / rows], [0, dy, dz]) else { continue };
                let (mut here, mut there) = (span(row), span(z * rows + y));
                while !here.is_empty() && !there.is_empty() {
                    let (a, b) = (runs[here.start], runs[there.start]);
                    if a.start < b.end + reach && b.start < a.end + reach {
                        sets.join(here.start, there.start);
                    }
                    if a.end < b.end { here.start += 1 } else { there.start += 1 }
                }
            }
        }
        let mut sizes = Vec::new();
        for at in 0..runs.len() {
            let first = sets.find(at);
            runs[at].component = if first == at { sizes.len() as u32 } else { runs[first].component };
            sizes.resize(sizes.len().max(runs[at].component as usize + 1), 0);
            sizes[runs[at].component as usize] += (runs[at].end - runs[at].start) as usize;
        }
        Self { runs, sizes, rows, first_run }
    }
}

fn push_runs(words: &[u64], row: u32, columns: u32, outside: bool, runs: &mut Vec<Run>) {
    let (mut start, mut carry) = (outside.then_some(0), 0);
    for (at, &word) in words.iter().enumerate() {
        let mut changes = word ^ (word << 1 | carry);
        carry = word >> 63;
        while changes != 0 {
            let column = at as u32 * 64 + changes.trailing_zeros();
            changes &= changes - 1;
            match start.take() {
                Some(start) if start < column => runs.push(Run { row, start, end: column, component: 0 }),
                Some(_) => {}
                None => start = Some(column),
            }
        }
    }
    runs.extend(start.filter(|&start| start < columns).map(|start| Run { row, start, end: columns, component: 0 }));
}

/// Fills enclosed holes of up to `largest` voxels. Thinning would otherwise keep a shell around each.
pub fn fill_cavities(mask: &mut Mask, largest: usize) {
    let around = Components::of_background(mask);
    let mut enclosed: Vec<bool> = around.sizes.iter().map(|&voxels| voxels <= largest).collect();
    for &run in &around.runs {
        let component = run.component as usize;
        enclosed[component] = enclosed[component] && !around.voxels(run).any(|voxel| mask.grid().is_on_border(voxel));
    }
    around.flip(mask, |component| enclosed[component]);
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::space::Grid;

    fn mask_of(voxels: impl IntoIterator<Item = Voxel>) -> Mask {
        let mut mask = Mask::empty(Grid::aligned([128, 6, 6], DVec3::ZERO, DVec3::ONE).unwrap());
        voxels.into_iter().for_each(|voxel| mask.insert(voxel));
        mask
    }

    #[test]
    fn corners_connect_and_gaps_do_not() {
        let mut mask = mask_of([[62, 1, 1], [63, 1, 1], [64, 1, 1], [65, 0, 2], [67, 0, 2], [127, 5, 5]]);
        let components = Components::of(&mask);
        assert_eq!(components.sizes, [4, 1, 1]);
        assert_eq!(
            [[65, 0, 2], [66, 0, 2], [127, 5, 5]].map(|voxel| components.component_at(voxel)),
            [Some(0), None, Some(2)]
        );
        components.flip(&mut mask, |component| component == 0);
        assert_eq!(mask, mask_of([[67, 0, 2], [127, 5, 5]]));
    }

    #[test]
    fn a_cavity_is_filled_and_a_dent_in_the_border_is_not() {
        let block = (0..70 * 25).map(|at| [at % 70, at / 70 % 5, at / 350]);
        let mut mask = mask_of(block.clone().filter(|voxel| ![[64, 2, 2], [0, 2, 2]].contains(voxel)));
        fill_cavities(&mut mask, 10);
        assert_eq!(mask, mask_of(block.filter(|&voxel| voxel != [0, 2, 2])));
    }
}
