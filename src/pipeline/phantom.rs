//! Makes a synthetic angiogram, and the tree that it shows.

use super::{Failure, Outcome, ResultFile};
use crate::formats::{dicom, nifti, swc};
use crate::phantom::{ScanParams, film, grow, scan};
use crate::progress::Progress;

pub const DEMO_SEED: u64 = 1;
const XRAY_SIDE: usize = 512;
const XRAY_FRAMES: usize = 30;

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

/// Gives the angiogram, then an X-ray run around its centre in which a guide wire moves through the vessels.
pub fn intervention(seed: u64) -> [ResultFile; 2] {
    let tree = grow(seed);
    let volume = scan(&tree, &ScanParams::default());
    let run = film(&tree, volume.grid().centre(), XRAY_SIDE, XRAY_FRAMES);
    [
        ResultFile::new("phantom.nii", "application/octet-stream", nifti::write_volume(&volume, false)),
        ResultFile::new("phantom-xray.dcm", "application/dicom", dicom::write::fluoroscopy(run)),
    ]
}
