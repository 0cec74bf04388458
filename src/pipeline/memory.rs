//! The memory that a job is expected to take, known before it starts. `docs/inputs.md` compares it with real runs.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::Kind;
use crate::formats::Extent;

const MIB: u64 = 1 << 20;
/// Layout, tubes and result files, for each byte of a tree's file.
const PER_TREE_BYTE: u64 = 100;

impl Kind {
    /// The peak in bytes, from the inputs' headers alone; rather too much than too little. An input that will be
    /// refused counts as small, so that the job starts and names the fault.
    pub fn expected_memory(&self, inputs: &BTreeMap<String, PathBuf>) -> u64 {
        let each = inputs.iter().map(|(name, path)| self.memory_for(name, Extent::of(path, self.series(name))));
        self.base_memory() + each.sum::<u64>()
    }

    /// The program, and what grows with the vessels, of which no header tells.
    fn base_memory(&self) -> u64 {
        match self {
            Self::Register { .. } => 64 * MIB,
            Self::Map { .. } | Self::Ivus { .. } | Self::Roadmap { .. } => 128 * MIB,
            Self::Surface { .. } | Self::Fuse { .. } => 192 * MIB,
        }
    }

    fn memory_for(&self, input: &str, Extent { voxels, bytes, tree_bytes }: Extent) -> u64 {
        let beside_the_voxels = match (self, input) {
            // The moving volume as floats on this grid, and their file.
            (Self::Register { options }, "fixed") if options.resample => 7 * voxels,
            (Self::Register { .. }, _) | (Self::Roadmap { .. }, "anatomy") => bytes / 8,
            // It is compressed into a result.
            (Self::Fuse { .. }, "anatomy") => 3 * bytes / 2,
            // Each frame is drawn in colour, and kept as a picture and in the animation.
            (_, "xray") => 5 * voxels,
            (Self::Ivus { .. }, _) | (_, "mask") => voxels / 2,
            // Bit masks, and the vessels' share of the scan.
            _ => voxels,
        };
        bytes + beside_the_voxels + PER_TREE_BYTE * tree_bytes
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    #[test]
    fn a_scan_counts_by_its_header_and_a_broken_one_not_at_all() {
        let (kind, file) = (Kind::new("map", &Value::Null).unwrap(), tempfile::NamedTempFile::new().unwrap());
        let inputs = BTreeMap::from([("input".to_owned(), file.path().to_owned())]);
        let header = "NRRD0004\ntype: short\nendian: little\ndimension: 3\nsizes: 512 512 512\nspacings: 1 1 1\nencoding: raw\n\n";
        std::fs::write(&file, header).unwrap();
        assert_eq!(kind.expected_memory(&inputs), 128 * MIB);
        file.as_file().set_len(257 * MIB).unwrap();
        assert_eq!(kind.expected_memory(&inputs), 512 * MIB);
    }
}
