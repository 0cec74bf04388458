//! The cubes of voxels that the surface passes through. Each is processed independently, and is the root of an octree.

use glam::IVec3;
use rayon::prelude::*;

use crate::space::Mask;

/// In voxels.
pub const SIDE: i32 = 16;

pub struct Blocks {
    /// The first voxel of each.
    pub corners: Vec<IVec3>,
    /// For every block of the grid, and one more on each side, its index in `corners`.
    places: Vec<Option<u32>>,
    counts: IVec3,
}

impl Blocks {
    /// Those with a voxel in the mask or beside it.
    pub fn around(mask: &Mask) -> Self {
        let size = IVec3::from_array(mask.grid().size().map(|count| count as i32));
        let mut blocks = Self { corners: Vec::new(), places: Vec::new(), counts: size / SIDE + 2 };
        blocks.places = vec![None; blocks.counts.element_product() as usize];
        let (per_row, rows) = (mask.words_per_row(), size.y as usize);
        for (index, &word) in mask.words().iter().enumerate().filter(|(_, word)| **word != 0) {
            let first = [index % per_row * 64, index / per_row % rows, index / per_row / rows];
            let first = IVec3::from_array(first.map(|at| at as i32));
            for part in (0..64).step_by(SIDE as usize) {
                let bits = (word >> part) as u16;
                if bits != 0 {
                    let low = first + IVec3::X * (part + bits.trailing_zeros() as i32) - 1;
                    let high = first + IVec3::X * (part + bits.ilog2() as i32) + 1;
                    blocks.add(low.div_euclid(IVec3::splat(SIDE)), high / SIDE);
                }
            }
        }
        blocks
    }

    /// Computes a value for each block in parallel, from its first voxel.
    pub fn map<T: Send, E: Send>(&self, make: impl Fn(IVec3) -> Result<T, E> + Sync) -> Result<Vec<T>, E> {
        self.corners.par_iter().with_max_len(8).map(|&corner| make(corner)).collect()
    }

    /// The index of the block that holds a voxel.
    #[inline]
    pub fn holding(&self, voxel: IVec3) -> Option<usize> {
        self.places[self.slot(voxel.div_euclid(IVec3::splat(SIDE)))?].map(|place| place as usize)
    }

    /// The indices of a block and of those that touch it.
    pub fn near(&self, corner: IVec3) -> impl Iterator<Item = usize> {
        span(IVec3::NEG_ONE, IVec3::ONE).filter_map(move |step| self.holding(corner + step * SIDE))
    }

    fn add(&mut self, low: IVec3, high: IVec3) {
        for block in span(low, high) {
            if let Some(slot) = self.slot(block).filter(|&slot| self.places[slot].is_none()) {
                self.places[slot] = Some(self.corners.len() as u32);
                self.corners.push(block * SIDE);
            }
        }
    }

    #[inline]
    fn slot(&self, block: IVec3) -> Option<usize> {
        let at = block + 1;
        let is_within = at.cmpge(IVec3::ZERO).all() && at.cmplt(self.counts).all();
        is_within.then(|| ((at.z * self.counts.y + at.y) * self.counts.x + at.x) as usize)
    }
}

/// Every integer point of a box, including both corners.
pub fn span(low: IVec3, high: IVec3) -> impl Iterator<Item = IVec3> {
    let plane = move |z| (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec3::new(x, y, z)));
    (low.z..=high.z).flat_map(plane)
}
