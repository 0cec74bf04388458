//! Makes a synthetic angiogram, and the tree that it shows.

use super::{Failure, Outcome, ResultFile};
use crate::formats::{nifti, swc};
use crate::phantom::{ScanParams, grow, scan};
use crate::progress::Progress;

pub const DEMO_SEED: u64 = 1;

/// Gives two files: the scan as NIfTI, then the true tree as SWC.
pub fn run(seed: u64, gzip: bool, progress: &Progress) -> Result<Outcome, Failure> {
    progress.enter("growing", 0.0)?;
    let tree = grow(seed);
    progress.enter("scanning", 0.2)?;
    let volume = scan(&tree, &ScanParams::default());
    progress.enter("writing", 0.7)?;
    let name = if gzip { "phantom.nii.gz" } else { "phantom.nii" };
    let files = vec![
        ResultFile::new(name, "application/octet-stream", nifti::write_volume(&volume, gzip)),
        ResultFile::new("truth.swc", "text/plain; charset=utf-8", swc::write(&tree)),
    ];
    let [columns, rows, slices] = volume.grid().size();
    let summary = format!("{} branches in {columns} × {rows} × {slices} voxels", tree.branches().len());
    Ok(Outcome { files, warnings: Vec::new(), summary: vec![summary] })
}
