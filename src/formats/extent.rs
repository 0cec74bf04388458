//! The decoded size of an input.

/// All zero for what cannot be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extent {
    /// The voxels of a volume, or the pixels of all frames.
    pub voxels: u64,
    /// The peak memory while they are read.
    pub bytes: u64,
    /// The length of a tree's file.
    pub tree_bytes: u64,
}

impl Extent {
    /// The bytes for a voxel that is read as a float, and may then be narrowed to 16 bits.
    pub(super) const BYTES_VIA_FLOAT: usize = 6;

    pub(super) fn of_voxels(count: usize, bytes_each: usize) -> Self {
        Self { voxels: count as u64, bytes: (count * bytes_each) as u64, tree_bytes: 0 }
    }

    pub(super) fn add(&mut self, other: Self, times: u64) {
        self.voxels += times * other.voxels;
        self.bytes += times * other.bytes;
    }
}
