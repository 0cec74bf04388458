//! The voxels of a NIfTI, NRRD or MetaImage file, found by its header and not read yet.

use super::samples::{ScalarType, Storage, read_text};
use crate::formats::files::source::Stream;
use crate::formats::{Extent, ReadError};
use crate::space::{Grid, Volume};
use crate::util::progress::Progress;

pub struct VoxelData {
    /// Positioned at the first voxel.
    stream: Stream,
    grid: Grid,
    /// Absent for decimal text.
    storage: Option<Storage>,
}

impl VoxelData {
    /// Refuses a header that declares more than its file can hold.
    pub fn new(stream: Stream, grid: Grid, storage: Option<Storage>) -> Result<Self, ReadError> {
        let promised = (grid.voxel_count() * storage.map_or(0, |storage| storage.sample.bytes())) as u64;
        if promised > stream.max_remaining() {
            return Err(ReadError::Truncated(format!(
                "the header promises {promised} bytes of voxels, and the file holds at most {}",
                stream.max_remaining()
            )));
        }
        Ok(Self { stream, grid, storage })
    }

    pub fn extent(&self) -> Extent {
        let bytes_each = match self.storage.map(|storage| storage.sample) {
            Some(ScalarType::U8) => 1,
            Some(ScalarType::U16 | ScalarType::I16) => 2,
            _ => Extent::BYTES_VIA_FLOAT,
        };
        // Text is found to be short only as it is read.
        Extent::of_voxels(self.stream.max_remaining().min(self.grid.voxel_count() as u64) as usize, bytes_each)
    }

    pub fn read(self, progress: &Progress, warnings: &mut Vec<String>) -> Result<Volume, ReadError> {
        match self.storage {
            Some(storage) => storage.read(self.stream, self.grid, progress, warnings),
            None => read_text(self.stream, self.grid, progress, warnings),
        }
    }
}
