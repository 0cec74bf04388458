//! A small cube of voxels or sub-voxels, one word for each row, so that a rule is applied to a whole row at once.

use glam::IVec3;

use crate::space::Mask;

/// What a rule gives in the outermost layer is wrong, so each rule that is applied uses up one layer of margin.
#[derive(Clone)]
pub struct Lattice {
    side: i32,
    rows: Vec<u64>,
}

pub const FACES: [IVec3; 6] = [IVec3::X, IVec3::NEG_X, IVec3::Y, IVec3::NEG_Y, IVec3::Z, IVec3::NEG_Z];

impl Lattice {
    /// A cube out of a mask. What lies beyond the mask's grid is empty.
    pub fn cut(mask: &Mask, corner: IVec3, side: i32) -> Self {
        let [_, rows, slices] = mask.grid().size();
        Self::from_rows(side, |y, z| {
            let [y, z] = [corner.y + y, corner.z + z].map(|at| at as usize);
            let row = if y < rows && z < slices { mask.row(y, z) } else { &[] };
            let word = |index: i32| u128::from(row.get(index as usize).copied().unwrap_or(0));
            let first = corner.x.div_euclid(64);
            ((word(first) | word(first + 1) << 64) >> corner.x.rem_euclid(64)) as u64
        })
    }

    #[inline]
    pub fn from_rows(side: i32, row: impl Fn(i32, i32) -> u64) -> Self {
        let mut rows = vec![0; ((side + 2) * (side + 2)) as usize];
        for z in 0..side {
            for y in 0..side {
                rows[((z + 1) * (side + 2) + y + 1) as usize] = row(y, z) & ((1 << side) - 1);
            }
        }
        Self { side, rows }
    }

    #[inline]
    pub fn map(&self, row: impl Fn(i32, i32) -> u64) -> Self {
        Self::from_rows(self.side, row)
    }

    #[inline]
    pub fn row(&self, y: i32, z: i32) -> u64 {
        self.rows[((z + 1) * (self.side + 2) + y + 1) as usize]
    }

    /// For each voxel of a row, whether the one that lies `step` away is set.
    #[inline]
    pub fn beside(&self, y: i32, z: i32, step: IVec3) -> u64 {
        self.row(y + step.y, z + step.z) << 1 >> (1 + step.x)
    }

    /// Combines each voxel with its 26 neighbours: a dilation with OR, and an erosion with AND.
    pub fn spread(&self, join: impl Fn(u64, u64) -> u64 + Copy) -> Self {
        let along = |from: &Self, step: IVec3| {
            from.map(|y, z| join(from.row(y, z), join(from.beside(y, z, step), from.beside(y, z, -step))))
        };
        along(&along(&along(self, IVec3::X), IVec3::Y), IVec3::Z)
    }

    /// Without its `margin` outer layers, and with each voxel as eight.
    pub fn subdivided(&self, margin: i32) -> Self {
        Self::from_rows(2 * (self.side - 2 * margin), |y, z| {
            doubled(self.row(margin + y / 2, margin + z / 2) >> margin)
        })
    }

    /// The 27 voxels around one, with x counting fastest.
    #[inline]
    pub fn neighbourhood(&self, at: IVec3) -> u32 {
        let three = |row: i32| (self.row(at.y + row % 3 - 1, at.z + row / 3 - 1) >> (at.x - 1) & 7) as u32;
        (0..9).fold(0, |bits, row| bits | three(row) << (3 * row))
    }

    /// Visits the voxels that are set, except those in the `margin` outer layers.
    pub fn for_each(&self, margin: i32, mut visit: impl FnMut(IVec3)) {
        for z in margin..self.side - margin {
            for y in margin..self.side - margin {
                let mut row = self.row(y, z) & ((1 << (self.side - margin)) - (1 << margin));
                while row != 0 {
                    visit(IVec3::new(row.trailing_zeros() as i32, y, z));
                    row &= row - 1;
                }
            }
        }
    }
}

/// Each of the low 32 bits twice.
fn doubled(row: u64) -> u64 {
    let steps = [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    3 * steps.into_iter().fold(row & 0xffff_ffff, |bits, (shift, kept)| (bits | bits << shift) & kept)
}
