//! The memory that a job is expected to take, known before it starts. `docs/performance.md` compares it with real runs.

use super::{InputPaths, Kind};
use crate::formats::Extent;

/// Layout, tubes and result files, for each byte of a tree's file.
const PER_TREE_BYTE: u64 = 100;

impl Kind {
    /// The peak in bytes, estimated on the high side from the inputs' headers alone. An invalid input counts as small,
    /// so that the job starts and reports the error.
    pub fn expected_memory(&self, inputs: &InputPaths) -> u64 {
        let options = self.options();
        let each = inputs.iter().map(|(name, path)| {
            let extent = Extent::of(path, options.series(name));
            extent.bytes + options.working_memory(name, &extent) + PER_TREE_BYTE * extent.tree_bytes
        });
        options.base_memory() + each.sum::<u64>()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::pipeline::kind::MIB;

    #[test]
    fn a_scan_counts_by_its_header_and_a_broken_one_not_at_all() {
        let (kind, file) = (Kind::new("map", &Value::Null).unwrap(), tempfile::NamedTempFile::new().unwrap());
        let inputs = InputPaths::from([("input".to_owned(), file.path().to_owned())]);
        let header = "NRRD0004\ntype: short\nendian: little\ndimension: 3\nsizes: 512 512 512\nspacings: 1 1 1\nencoding: raw\n\n";
        std::fs::write(&file, header).unwrap();
        assert_eq!(kind.expected_memory(&inputs), 128 * MIB);
        file.as_file().set_len(257 * MIB).unwrap();
        assert_eq!(kind.expected_memory(&inputs), 512 * MIB);
    }
}
