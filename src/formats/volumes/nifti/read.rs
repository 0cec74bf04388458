//! Reads a NIfTI file or a `.hdr` and `.img` pair.

use glam::{DMat3, DQuat, DVec3};

use super::header::{Header, SWAP_RAS_LPS};
use crate::formats::ReadError;
use crate::formats::files::listing::Listing;
use crate::formats::files::source::{Source, Stream};
use crate::formats::limits::{MAX_HEADER_BYTES, size_of_axes};
use crate::formats::volumes::placement::NO_ORIENTATION;
use crate::formats::volumes::samples::{ScalarType, Storage, rescaled};
use crate::formats::volumes::voxel_data::VoxelData;
use crate::space::{Grid, GridError, Volume};
use crate::util::progress::Progress;

pub fn read(
    file: &Source,
    listing: &Listing,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Volume, ReadError> {
    let (voxels, header) = locate(file, listing, warnings)?;
    let volume = voxels.read(progress, warnings)?;
    // A slope of zero or NaN means that there is no rescale.
    let (slope, intercept) = (header.slope as f32, header.intercept as f32);
    if !slope.is_normal() {
        return Ok(volume);
    }
    rescaled(volume, slope, if intercept.is_finite() { intercept } else { 0.0 }, warnings)
}

pub fn locate(file: &Source, listing: &Listing, warnings: &mut Vec<String>) -> Result<(VoxelData, Header), ReadError> {
    let header = Header::parse(&file.open()?.up_to(1 << 10)?)?;
    let grid = grid(&header, warnings)?;
    let storage = Storage { sample: sample(header.datatype)?, big_endian: header.big_endian };
    let mut stream = if header.detached { open_image(file, listing)? } else { file.open()? };
    stream.skip(voxel_offset(&header)?)?;
    Ok((VoxelData::new(stream, grid, Some(storage))?, header))
}

fn sample(datatype: i64) -> Result<ScalarType, ReadError> {
    Ok(match datatype {
        2 => ScalarType::U8,
        4 => ScalarType::I16,
        8 => ScalarType::I32,
        16 => ScalarType::F32,
        64 => ScalarType::F64,
        256 => ScalarType::I8,
        512 => ScalarType::U16,
        768 => ScalarType::U32,
        1024 => ScalarType::I64,
        1280 => ScalarType::U64,
        other => {
            return Err(ReadError::Unsupported(format!(
                "NIfTI datatype {other} is colour, complex or unknown; export grey values as integers or floats"
            )));
        }
    })
}

fn voxel_offset(header: &Header) -> Result<u64, ReadError> {
    let earliest = if header.detached { 0 } else { header.length as u64 + 4 };
    match header.vox_offset {
        0.0 => Ok(earliest),
        offset if (earliest as f64..=MAX_HEADER_BYTES as f64).contains(&offset) => Ok(offset as u64),
        offset => Err(ReadError::Damaged(format!("the NIfTI header puts the voxels at offset {offset}"))),
    }
}

fn open_image(header: &Source, listing: &Listing) -> Result<Stream, ReadError> {
    let name = header.file_name();
    let stem = name.to_ascii_lowercase().rfind(".hdr").map_or(name, |dot| &name[..dot]);
    if let Some(image) = listing.beside(header, &format!("{stem}.img.gz"))? {
        return Ok(image.open()?);
    }
    let extension = if name.ends_with(".HDR") { "IMG" } else { "img" };
    Ok(listing.data_file(header, &format!("{stem}.{extension}"))?.open_verbatim()?)
}

/// The sform if there is one, else the qform, else the bare spacing.
fn grid(header: &Header, warnings: &mut Vec<String>) -> Result<Grid, ReadError> {
    let axes = header.dim.get(1..=header.dim[0].clamp(0, 8) as usize).unwrap_or_default();
    if axes.is_empty() || axes.iter().any(|&steps| steps < 0) {
        return Err(ReadError::Damaged(format!("the NIfTI header has the impossible dimensions {:?}", header.dim)));
    }
    let size = size_of_axes(&axes.iter().map(|&steps| steps as u64).collect::<Vec<_>>())?;
    let mm_per_unit = match header.units & 7 {
        1 => 1000.0,
        3 => 0.001,
        _ => 1.0,
    };
    let spacing = DVec3::from_slice(&header.pixdim[1..]).abs();
    if !spacing.is_finite() || spacing.min_element() == 0.0 {
        return Err(GridError::Spacing((spacing * mm_per_unit).to_array()).into());
    }
    let in_patient = |(axes, origin): (DMat3, DVec3)| {
        Grid::new(size, SWAP_RAS_LPS * origin * mm_per_unit, SWAP_RAS_LPS * axes * mm_per_unit)
    };
    let by_qform = (header.qform_code > 0).then(|| in_patient(qform(header, spacing)));
    if header.sform_code > 0 {
        let grid = in_patient(sform(header))?;
        let spacing_differs = (grid.spacing() / (spacing * mm_per_unit) - 1.0).abs().max_element() > 0.01;
        if spacing_differs || matches!(by_qform, Some(Ok(other)) if disagree(&grid, &other)) {
            warnings.push("the NIfTI header's sform disagrees with its qform or spacing; the sform was used".into());
        }
        return Ok(grid);
    }
    Ok(by_qform.unwrap_or_else(|| {
        warnings.push(NO_ORIENTATION.into());
        Grid::aligned(size, DVec3::ZERO, spacing * mm_per_unit)
    })?)
}

fn sform(header: &Header) -> (DMat3, DVec3) {
    let column = |index: usize| DVec3::from_array([0, 4, 8].map(|row| header.sform[row + index]));
    (DMat3::from_cols(column(0), column(1), column(2)), column(3))
}

fn qform(header: &Header, spacing: DVec3) -> (DMat3, DVec3) {
    let vector = DVec3::from_slice(&header.qform);
    // Near a half turn, what is left for the first component is only the rounding of the other three.
    let rest = 1.0 - vector.length_squared();
    let rotation = DQuat::from_vec4(vector.extend(if rest < 1e-7 { 0.0 } else { rest.sqrt() })).normalize();
    let handedness = DVec3::new(1.0, 1.0, if header.pixdim[0] < 0.0 { -1.0 } else { 1.0 });
    (DMat3::from_quat(rotation) * DMat3::from_diagonal(spacing * handedness), DVec3::from_slice(&header.qform[3..]))
}

/// Whether the first voxel or the end of an axis lies more than a voxel apart.
fn disagree(a: &Grid, b: &Grid) -> bool {
    let [columns, rows, slices] = a.size();
    let corners = [[0; 3], [columns, 0, 0], [0, rows, 0], [0, 0, slices]];
    corners.into_iter().any(|corner| a.to_patient(corner).distance(b.to_patient(corner)) > a.spacing().max_element())
}
