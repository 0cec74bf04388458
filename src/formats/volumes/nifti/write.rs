//! Writes NIfTI-1, with the same geometry as sform and as qform.

use glam::{DMat3, DQuat, DVec3};

use super::header::{SWAP_RAS_LPS, VERSION_1_BYTES};
use crate::formats::edited;
use crate::formats::files::gzip;
use crate::space::{Grid, Mask, Volume, Voxels, with_voxels};

const VOXEL_OFFSET: usize = VERSION_1_BYTES + 4;
const DESCRIPTION_OFFSET: usize = 148;
const UINT8: (i16, i16) = (2, 8);

/// The stored values and their rescale, unchanged.
pub fn write_volume(volume: &Volume, gzip: bool) -> Vec<u8> {
    let datatype = match volume.voxels() {
        Voxels::U8(_) => UINT8,
        Voxels::I16(_) => (4, 16),
        Voxels::U16(_) => (512, 16),
        Voxels::F32(_) => (16, 32),
    };
    let header = header(volume.grid(), datatype, volume.rescale());
    let voxels: &[u8] = with_voxels!(volume.voxels(), values => bytemuck::cast_slice(values));
    if gzip { gzip::compress(&header, voxels) } else { [&header, voxels].concat() }
}

/// A `.nii.gz` of bytes that are 0 or 1.
pub fn write_mask(mask: &Mask) -> Vec<u8> {
    gzip::compress_runs(&header(mask.grid(), UINT8, (1.0, 0.0)), &runs(mask))
}

/// As [`write_mask`], with a description which says that a person edited it.
pub fn write_edited_mask(mask: &Mask) -> Vec<u8> {
    let mut header = header(mask.grid(), UINT8, (1.0, 0.0));
    header[DESCRIPTION_OFFSET..][..edited::NOTE.len()].copy_from_slice(edited::NOTE.as_bytes());
    gzip::compress_runs(&header, &runs(mask))
}

/// The lengths of the runs of clear and set voxels, in turn.
fn runs(mask: &Mask) -> Vec<usize> {
    let (columns, per_row) = (mask.grid().size()[0], mask.words_per_row());
    let mut runs = Vec::new();
    let mut end = 0;
    for (index, &word) in mask.words().iter().enumerate().filter(|(_, word)| **word != 0) {
        let (first, mut rest) = (index / per_row * columns + index % per_row * 64, word);
        while rest != 0 {
            let clear = rest.trailing_zeros();
            let (start, set) = (first + clear as usize, (rest >> clear).trailing_ones());
            runs.extend([start - end, set as usize]);
            end = start + set as usize;
            rest &= u64::MAX.unbounded_shl(clear + set);
        }
    }
    runs.push(mask.grid().voxel_count() - end);
    runs
}

/// In this machine's byte order, as the voxels are. `datatype` is the code and the number of bits.
fn header(grid: &Grid, datatype: (i16, i16), (slope, intercept): (f32, f32)) -> Vec<u8> {
    const MILLIMETRES: u8 = 2;
    const SCANNER_COORDINATES: i16 = 1;
    let [columns, rows, slices] = grid.size().map(|side| i16::try_from(side).expect("readers limit a volume's sides"));
    let (axes, origin, spacing) = (SWAP_RAS_LPS * grid.axes(), SWAP_RAS_LPS * grid.origin(), grid.spacing());
    let handedness = axes.determinant().signum();
    let turn = DQuat::from_mat3(&(axes * DMat3::from_diagonal(DVec3::new(1.0, 1.0, handedness) / spacing))).normalize();
    let turn = if turn.w < 0.0 { -turn } else { turn };

    let mut header = vec![0; VOXEL_OFFSET];
    let mut put = |offset: usize, bytes: &[u8]| header[offset..offset + bytes.len()].copy_from_slice(bytes);
    let floats = |values: &[f64]| values.iter().flat_map(|&value| (value as f32).to_ne_bytes()).collect::<Vec<_>>();
    put(0, &(VERSION_1_BYTES as i32).to_ne_bytes());
    put(40, bytemuck::bytes_of(&[3, columns, rows, slices, 1, 1, 1, 1]));
    put(70, bytemuck::bytes_of(&[datatype.0, datatype.1]));
    put(76, &floats(&[handedness, spacing.x, spacing.y, spacing.z, 1.0, 1.0, 1.0, 1.0]));
    put(108, bytemuck::bytes_of(&[VOXEL_OFFSET as f32, slope, intercept]));
    put(123, &[MILLIMETRES]);
    put(252, bytemuck::bytes_of(&[SCANNER_COORDINATES; 2]));
    put(256, &floats(&[turn.x, turn.y, turn.z, origin.x, origin.y, origin.z]));
    for row in 0..3 {
        put(280 + 16 * row, &floats(&axes.row(row).extend(origin[row]).to_array()));
    }
    put(344, b"n+1\0");
    header
}
