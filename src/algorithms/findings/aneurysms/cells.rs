//! A region of space as cells of a cubic lattice.

use std::collections::VecDeque;

use foldhash::HashMap;
use glam::IVec3;

use crate::space::Point;
use crate::util::disjoint_sets::DisjointSets;

#[derive(Clone, Copy)]
pub struct Lattice {
    pub origin: Point,
    pub step: f64,
}

impl Lattice {
    pub fn position(&self, cell: IVec3) -> Point {
        self.origin + cell.as_dvec3() * self.step
    }

    pub fn cell(&self, point: Point) -> IVec3 {
        ((point - self.origin) / self.step).round().as_ivec3()
    }
}

/// A set that keeps the order of insertion, so that results do not depend on hashing.
#[derive(Default)]
pub struct Cells {
    list: Vec<IVec3>,
    indices: HashMap<u64, usize>,
}

impl Cells {
    pub fn insert(&mut self, cell: IVec3) -> bool {
        let is_new = *self.indices.entry(key(cell)).or_insert(self.list.len()) == self.list.len();
        self.list.extend(is_new.then_some(cell));
        is_new
    }

    pub fn contains(&self, cell: IVec3) -> bool {
        self.indices.contains_key(&key(cell))
    }

    /// Whether it holds a cell, or one beside it.
    pub fn touches(&self, cell: IVec3) -> bool {
        self.contains(cell) || face_neighbours(cell).any(|cell| self.contains(cell))
    }

    pub fn list(&self) -> &[IVec3] {
        &self.list
    }

    /// Each cell on the boundary, with each of its neighbours outside.
    pub fn faces(&self) -> impl Iterator<Item = [IVec3; 2]> {
        let pairs = self.list.iter().flat_map(|&cell| face_neighbours(cell).map(move |next| [cell, next]));
        pairs.filter(|&[_, next]| !self.contains(next))
    }

    /// For each cell, how many steps away the nearest source is, if any is connected to it.
    /// Each source comes with a cell that it touches.
    pub fn distances(&self, sources: impl IntoIterator<Item = [IVec3; 2]>) -> Vec<Option<f64>> {
        let mut squares = vec![i32::MAX; self.list.len()];
        let mut pending: VecDeque<[IVec3; 2]> = sources.into_iter().collect();
        while let Some([cell, source]) = pending.pop_front() {
            let square = cell.distance_squared(source);
            if let Some(&index) = self.indices.get(&key(cell)).filter(|&&index| square < squares[index]) {
                squares[index] = square;
                let onward = face_neighbours(cell).filter(|next| next.distance_squared(source) > square);
                pending.extend(onward.map(|next| [next, source]));
            }
        }
        squares.into_iter().map(|square| (square < i32::MAX).then(|| f64::from(square).sqrt())).collect()
    }

    /// The cells outside that lie between its own along at least two axes: its cavities and tunnels.
    pub fn cavities(&self) -> Vec<IVec3> {
        let mut enclosed = Cells::default();
        let mut cavities = Vec::new();
        for axis in 0..3 {
            // Only the ends of runs along the axis can border a gap.
            let step = IVec3::AXES[axis];
            let is_end = |cell: &IVec3| !self.contains(cell + step) || !self.contains(cell - step);
            let mut ends: Vec<IVec3> = self.list.iter().copied().filter(is_end).collect();
            ends.sort_unstable_by_key(|cell| [1, 2, 3].map(|turn| cell[(axis + turn) % 3]));
            for pair in ends.windows(2).filter(|pair| !self.contains(pair[0] + step)) {
                let gap = pair[1][axis] - pair[0][axis];
                if pair[0] + step * gap == pair[1] {
                    cavities.extend((1..gap).map(|at| pair[0] + step * at).filter(|&cell| !enclosed.insert(cell)));
                }
            }
        }
        cavities
    }

    /// For each cell, a number that it shares with all that it touches, if only by a corner.
    pub fn components(&self) -> Vec<usize> {
        let mut sets = DisjointSets::new(self.list.len());
        for (index, &cell) in self.list.iter().enumerate() {
            let before = (0..13).map(|at| cell.wrapping_add(IVec3::new(at % 3, at / 3 % 3, at / 9) - 1));
            for &other in before.filter_map(|other| self.indices.get(&key(other))) {
                sets.join(other, index);
            }
        }
        (0..self.list.len()).map(|index| sets.find(index)).collect()
    }
}

impl FromIterator<IVec3> for Cells {
    fn from_iter<I: IntoIterator<Item = IVec3>>(cells: I) -> Self {
        let (cells, mut all) = (cells.into_iter(), Self::default());
        all.indices.reserve(cells.size_hint().1.unwrap_or(0));
        for cell in cells {
            all.insert(cell);
        }
        all
    }
}

/// One word hashes faster than three. Cells that lie two million steps apart share a key.
fn key(cell: IVec3) -> u64 {
    cell.to_array().into_iter().fold(0, |key, index| key << 21 | (index as u64 & 0x1f_ffff))
}

pub fn face_neighbours(cell: IVec3) -> impl Iterator<Item = IVec3> {
    IVec3::AXES.into_iter().flat_map(move |axis| [cell + axis, cell - axis])
}

/// The items, grouped by the connected sets of cells that they lie in.
pub fn connected<T: Copy>(items: &[T], cell: impl Fn(T) -> IVec3) -> Vec<Vec<T>> {
    let cells: Cells = items.iter().map(|&item| cell(item)).collect();
    let components = cells.components();
    let mut members: Vec<(usize, T)> =
        items.iter().map(|&item| (components[cells.indices[&key(cell(item))]], item)).collect();
    members.sort_by_key(|member| member.0);
    members.chunk_by(|a, b| a.0 == b.0).map(|group| group.iter().map(|member| member.1).collect()).collect()
}
