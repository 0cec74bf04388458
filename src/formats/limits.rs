//! Resource limits on inputs. Every limit is well above real use.

use super::ReadError;

/// Twice 1024³, or 8,192 slices of 512².
pub const MAX_VOXELS: usize = 1 << 31;
/// The longest side that NIfTI-1 can describe.
pub const MAX_SIDE: usize = i16::MAX as usize;
pub const MAX_FILES: usize = 100_000;
pub const MAX_FOLDER_DEPTH: usize = 32;
/// All that the zips of one input unpack to.
pub const MAX_UNPACKED_BYTES: u64 = 32 << 30;
/// Whatever precedes the voxels of a NIfTI, NRRD or MetaImage file.
pub const MAX_HEADER_BYTES: u64 = 64 << 20;
pub const MAX_HEADER_LINES: usize = 100_000;
/// A transform, a calibration or a catheter's path.
pub const MAX_TABLE_BYTES: u64 = 8 << 20;
/// A tree, or the contours of a pullback.
pub const MAX_TREE_BYTES: u64 = 256 << 20;
pub const MAX_TREE_NODES: usize = 2_000_000;
/// The frames of all images in one input.
pub const MAX_DICOM_FRAMES: usize = 100_000;
pub const MAX_DICOM_FRAME_PIXELS: usize = 8192 * 8192;
/// A thousand frames of 1024².
pub const MAX_CLIP_PIXELS: usize = 1 << 30;
pub const MAX_CLIP_FRAMES: usize = 9_999;
/// 16,384 frames of 512²: nine minutes at 30 a second.
pub const MAX_PULLBACK_PIXELS: u64 = 1 << 32;
pub const MAX_FRAME_FILE_BYTES: u64 = 512 << 20;
/// All that precedes the pixels of one file.
pub const MAX_DICOM_HEADER_BYTES: u64 = 256 << 20;
/// The elements, items and text values in one header. Enhanced MR has about 200 for each frame.
pub const MAX_DICOM_ELEMENTS: usize = 2_000_000;
pub const MAX_DICOM_DEPTH: usize = 32;
/// A longer value is skipped.
pub const MAX_DICOM_VALUE_BYTES: u32 = 1 << 20;
/// The voxels after resampling, over those before.
pub const MAX_RESAMPLING_GROWTH: f64 = 16.0;
/// No deflate stream expands by more than this factor.
pub const MAX_DEFLATE_RATIO: u64 = 1032;
/// Pixels may be blank, but no real header or text is compressed by more than this factor.
pub const MAX_TEXT_RATIO: u64 = 100;
/// The values of a DICOM header, for each byte that its file takes when packed.
pub const MAX_DICOM_ELEMENTS_PER_BYTE: u64 = 4;

/// Checks the size that a header states, before anything is allocated for it.
pub fn volume_size(size: [u64; 3]) -> Result<[usize; 3], ReadError> {
    let [columns, rows, slices] = size;
    let stated = format!("{columns} × {rows} × {slices} voxels");
    if size.iter().any(|&side| side > MAX_SIDE as u64) || columns * rows * slices > MAX_VOXELS as u64 {
        return Err(ReadError::TooLarge(format!(
            "its size is {stated}, and the limit is {MAX_VOXELS} voxels and {MAX_SIDE} a side; \
             crop it, or correct its header"
        )));
    }
    match size.iter().min() {
        Some(0) => Err(ReadError::NotAVolume(format!("its size of {stated} is empty"))),
        Some(1) => Err(ReadError::NotAVolume(format!("it is a single 2D image of {stated}; supply all slices"))),
        _ => Ok(size.map(|side| side as usize)),
    }
}

/// As [`volume_size`], for a header with any number of axes. Axes after the third must have one step.
pub fn size_of_axes(axes: &[u64]) -> Result<[usize; 3], ReadError> {
    if let Some(steps) = axes.iter().skip(3).find(|&&steps| steps > 1) {
        return Err(ReadError::NotAVolume(format!(
            "it is a 4D time series or vector image of {steps} volumes; export the one that shows the vessels"
        )));
    }
    volume_size([0, 1, 2].map(|axis| axes.get(axis).copied().unwrap_or(1)))
}

/// For a header or a text beyond [`MAX_TEXT_RATIO`].
pub fn excessive_compression(what: &str) -> ReadError {
    ReadError::TooLarge(format!("{what} unpacks to far more than a real one of its packed size; supply it unpacked"))
}

pub fn check_node_count(count: usize) -> Result<(), ReadError> {
    if count > MAX_TREE_NODES {
        return Err(ReadError::TooLarge(format!("a tree may have {MAX_TREE_NODES} nodes at most; resample it")));
    }
    Ok(())
}
