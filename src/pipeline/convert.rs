//! The convert job: any volume that can be read, as NIfTI.

use std::path::Path;

use super::{Failure, Outcome, ResultFile};
use crate::formats::{Input, ReadError, nifti, read_input};
use crate::progress::Progress;

/// Gives one file, which holds the volume exactly as the other jobs see it.
pub fn run(input: &Path, gzip: bool, progress: &Progress) -> Result<Outcome, Failure> {
    let mut warnings = Vec::new();
    progress.enter("reading", 0.0)?;
    let Input::Volume(volume) = read_input(input, progress, &mut warnings)? else {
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
