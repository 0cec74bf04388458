//! Makes a synthetic angiogram, and the tree that it shows.

use glam::{DAffine3, DQuat, DVec3};
use ndarray::Array3;
use serde_json::json;

use super::{Failure, Outcome, ResultFile};
use crate::algorithms::phantom::{FRAME_MM, Head, ScanParams, film, grow, pull_back, scan};
use crate::algorithms::segment::threshold;
use crate::formats::dicom;
use crate::formats::trees::swc;
use crate::formats::volumes::nifti;
use crate::space::{Grid, Point, Volume, Voxels};
use crate::util::progress::Progress;

pub const DEMO_SEED: u64 = 1;
/// Six times the noise above the background.
const VESSEL_THRESHOLD: f32 = 300.0;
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

/// Gives an angiogram with the bone and air around its vessels, their mask, and an MR for which the patient lay
/// differently.
pub fn head(seed: u64) -> [ResultFile; 3] {
    let turn = DQuat::from_scaled_axis(DVec3::new(0.15, -0.05, 0.1));
    let head = Head::new(DAffine3::from_rotation_translation(turn, DVec3::new(-18.0, 25.0, 140.0)));
    let vessels = scan(&grow(seed), &ScanParams { spacing: DVec3::splat(0.5), margin: 12.0, ..ScanParams::default() });
    [
        ("phantom-in-head.nii", nifti::write_volume(&head.around(&vessels), false)),
        ("phantom-mask.nii.gz", nifti::write_mask(&threshold::above(&vessels, VESSEL_THRESHOLD))),
        ("phantom-mr.nii", nifti::write_volume(&head.mr, false)),
    ]
    .map(|(name, bytes)| ResultFile::new(name, "application/octet-stream", bytes))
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

/// Gives an ultrasound pullback as a NIfTI stack, then its catheter's path.
pub fn pullback() -> [ResultFile; 2] {
    let (pullback, path) = pull_back();
    let ([columns, rows], count) = (pullback.size, pullback.frames.len());
    let grid = Grid::aligned([columns, rows, count], Point::ZERO, pullback.pixel_mm.extend(FRAME_MM));
    let voxels = Array3::from_shape_vec((count, rows, columns), pullback.frames.concat());
    let stack = Volume::new(grid.expect("the sizes are positive"), Voxels::U8(voxels.expect("frames have one size")));
    let points: Vec<_> = path.iter().map(|(frame, at)| json!({"frame": frame, "position": at.to_array()})).collect();
    [
        ResultFile::new("phantom-pullback.nii", "application/octet-stream", nifti::write_volume(&stack, false)),
        ResultFile::new("phantom-path.json", "application/json", json!({"points": points}).to_string().into()),
    ]
}
