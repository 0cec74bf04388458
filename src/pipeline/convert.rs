//! The convert job: any volume that can be read, as NIfTI.

use std::path::Path;

use super::{Failure, Outcome, ResultFile};
use crate::formats::volumes::nifti;
use crate::formats::{Input, ReadError, read_input};
use crate::util::progress::Progress;

/// Gives one file, which holds the volume exactly as the other jobs see it.
pub fn run(input: &Path, series: Option<&str>, gzip: bool, progress: &Progress) -> Result<Outcome, Failure> {
    let mut warnings = Vec::new();
    progress.enter("reading", 0.0)?;
    let Input::Volume(volume) = read_input(input, series, progress, &mut warnings)? else {
        return Err(ReadError::NotAVolume("it is a centreline tree, which has no voxels to convert".into()).into());
    };
    progress.enter("writing", 0.5)?;
    let (name, media_type) =
        if gzip { ("volume.nii.gz", "application/gzip") } else { ("volume.nii", "application/octet-stream") };
    let file = ResultFile { name: name.into(), media_type, bytes: nifti::write_volume(&volume, gzip) };
    let ([columns, rows, slices], spacing) = (volume.grid().size(), volume.grid().spacing());
    let summary =
        format!("{columns} × {rows} × {slices} voxels of {:.3} × {:.3} × {:.3} mm", spacing.x, spacing.y, spacing.z);
    Ok(Outcome { files: vec![file], warnings, summary: vec![summary] })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn convert(bytes: &[u8]) -> Result<Outcome, Failure> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("input"), bytes).unwrap();
        run(folder.path(), None, false, &Progress::default())
    }

    #[test]
    fn a_volume_becomes_one_nifti_file() {
        let nrrd = b"NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 2 2\nspacings: 1 1 2.5\nencoding: raw\n\n12345678";
        let outcome = convert(nrrd).unwrap();
        assert_eq!(&outcome.files[0].bytes[344..], b"n+1\x00\x00\x00\x00\x0012345678");
        assert_eq!(outcome.summary, ["2 × 2 × 2 voxels of 1.000 × 1.000 × 2.500 mm"]);
        assert_eq!(outcome.warnings.len(), 1);
    }

    #[test]
    fn refusals_have_stable_codes() {
        let inputs = ["", "hello", "1 1 0 0 0 1 -1\n2 3 1 0 0 1 1", "1 1 0 0 0 1 1"];
        let codes = inputs.map(|input| convert(input.as_bytes()).unwrap_err().code());
        assert_eq!(codes, ["empty_input", "unrecognised_input", "not_a_volume", "invalid_tree"]);
    }
}
