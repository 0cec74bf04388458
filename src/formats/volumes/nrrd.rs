//! Reads NRRD: attached or detached; raw, gzipped or as text.

use std::io::BufRead;

use glam::{DMat3, DVec3};

use super::placement::NO_ORIENTATION;
use super::samples::{ScalarType, Storage};
use super::text_header::{TextHeader, millimetres_in};
use super::voxel_data::VoxelData;
use crate::formats::ReadError;
use crate::formats::files::listing::Listing;
use crate::formats::files::source::{Source, Stream};
use crate::formats::limits::{MAX_HEADER_BYTES, size_of_axes};
use crate::space::Grid;

pub fn recognise(start: &str) -> bool {
    start.starts_with("NRRD00")
}

pub fn locate(file: &Source, listing: &Listing, warnings: &mut Vec<String>) -> Result<VoxelData, ReadError> {
    let mut stream = file.open()?;
    let header = TextHeader::read(&mut stream, "NRRD", ':', str::is_empty)?;
    let grid = grid(&header, warnings)?;
    if let Some(name) = header.get("data file") {
        if name.starts_with("LIST") || name.contains('%') && name.contains(' ') {
            return Err(header.unsupported("data file", "save the voxels in one file"));
        }
        stream = listing.data_file(file, name)?.open_verbatim()?;
    }
    skip_lines(&header, &mut stream)?;
    let encoding = header.word("encoding").ok_or_else(|| header.invalid("encoding"))?;
    let mut stream = match encoding.as_str() {
        "raw" => stream,
        "gzip" | "gz" => stream.gunzip(),
        "ascii" | "text" | "txt" => return VoxelData::new(stream, grid, None),
        _ => return Err(header.unsupported("encoding", "save it as raw or gzip")),
    };
    let storage = storage(&header)?;
    let [skip] = header.numbers("byte skip")?.unwrap_or([0]);
    if skip == -1 && encoding != "raw" {
        return Err(header.unsupported("byte skip", "save it as raw"));
    }
    storage.skip_to_voxels(&mut stream, skip, &grid)?;
    VoxelData::new(stream, grid, Some(storage))
}

fn skip_lines(header: &TextHeader, stream: &mut Stream) -> Result<(), ReadError> {
    let [lines] = header.numbers::<u16, 1>("line skip")?.unwrap_or([0]);
    let mut rest = std::io::Read::take(stream, MAX_HEADER_BYTES);
    for _ in 0..lines {
        rest.skip_until(b'\n')?;
    }
    Ok(())
}

fn storage(header: &TextHeader) -> Result<Storage, ReadError> {
    let name = header.word("type").ok_or_else(|| header.invalid("type"))?.replace("unsigned ", "u");
    let sample = match name.trim_start_matches("signed ").trim_end_matches("_t").trim_end_matches(" int") {
        "uchar" | "uint8" => ScalarType::U8,
        "char" | "int8" => ScalarType::I8,
        "ushort" | "uint16" => ScalarType::U16,
        "short" | "int16" => ScalarType::I16,
        "uint" | "uint32" => ScalarType::U32,
        "int" | "int32" => ScalarType::I32,
        "ulonglong" | "ulong long" | "uint64" => ScalarType::U64,
        "longlong" | "long long" | "int64" => ScalarType::I64,
        "float" => ScalarType::F32,
        "double" => ScalarType::F64,
        _ => return Err(header.unsupported("type", "save grey values as integers or floats")),
    };
    let big_endian = match header.word("endian").as_deref() {
        Some("big") => true,
        Some("little") => false,
        _ if sample.bytes() == 1 => false,
        _ => return Err(header.invalid("endian")),
    };
    Ok(Storage { sample, big_endian })
}

fn grid(header: &TextHeader, warnings: &mut Vec<String>) -> Result<Grid, ReadError> {
    let size = size(header)?;
    let (axes, origin, units) = if let Some(directions) = header.numbers("space directions")? {
        let origin = DVec3::from_array(header.numbers("space origin")?.unwrap_or_default());
        (DMat3::from_cols_array(&directions), origin, "space units")
    } else {
        let spacing = header.numbers("spacings")?.ok_or_else(|| header.no_spacing())?;
        (DMat3::from_diagonal(DVec3::from_array(spacing)), DVec3::ZERO, "units")
    };
    let signs = match header.word("space").as_deref().filter(|_| header.get("space directions").is_some()) {
        Some("left-posterior-superior" | "lps" | "scanner-xyz") => DVec3::ONE,
        Some("right-anterior-superior" | "ras") => DVec3::new(-1.0, -1.0, 1.0),
        Some("left-anterior-superior" | "las") => DVec3::new(1.0, -1.0, 1.0),
        None | Some("3d-right-handed" | "3d-left-handed") => {
            warnings.push(NO_ORIENTATION.into());
            DVec3::ONE
        }
        Some(_) => return Err(header.unsupported("space", "save it in LPS or RAS")),
    };
    let to_patient = DMat3::from_diagonal(signs * scales(header, units)?);
    Ok(Grid::new(size, to_patient * origin, to_patient * axes)?)
}

/// An axis that is not in space may stand anywhere, as long as it has one step.
fn size(header: &TextHeader) -> Result<[usize; 3], ReadError> {
    let mut sizes: Vec<u64> = header.list("sizes")?.ok_or_else(|| header.invalid("sizes"))?;
    if header.numbers("dimension")? != Some([sizes.len()]) {
        return Err(header.invalid("dimension"));
    }
    let directions = header.get("space directions").unwrap_or_default();
    if let Some((before, _)) = directions.split_once("none") {
        let axis = before.matches('(').count();
        if axis < sizes.len() {
            sizes[axis..].rotate_left(1);
        }
    }
    size_of_axes(&sizes)
}

fn scales(header: &TextHeader, field: &str) -> Result<DVec3, ReadError> {
    let Some(units) = header.word(field) else { return Ok(DVec3::ONE) };
    match units.split_whitespace().map(millimetres_in).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[x, y, z]) => Ok(DVec3::new(x, y, z)),
        _ => Err(header.unsupported(field, "give three of m, cm, mm and um")),
    }
}
