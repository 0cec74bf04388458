//! Reads MetaImage (`.mha`, or `.mhd` with its data file). Its coordinates are LPS, as ITK writes them.

use std::io::BufRead;

use flate2::bufread::ZlibDecoder;
use glam::{DMat3, DVec3};

use super::samples::{ScalarType, Storage};
use super::text_header::{TextHeader, millimetres_in};
use super::voxel_data::VoxelData;
use crate::formats::ReadError;
use crate::formats::files::listing::Listing;
use crate::formats::files::source::{GZIP_MAGIC, Source};
use crate::formats::files::text;
use crate::formats::limits::size_of_axes;
use crate::space::Grid;

const DATA_FILE: &str = "ElementDataFile";

pub fn recognise(start: &str) -> bool {
    text::lines(start).take(32).any(|line| names(line, "NDims"))
}

fn names(line: &str, field: &str) -> bool {
    line.split_once('=').is_some_and(|(name, _)| name.trim().eq_ignore_ascii_case(field))
}

pub fn locate(file: &Source, listing: &Listing) -> Result<VoxelData, ReadError> {
    let mut stream = file.open()?;
    let header = TextHeader::read(&mut stream, "MetaImage", '=', |line| names(line, DATA_FILE))?;
    let name = header.get(DATA_FILE).ok_or_else(|| header.invalid(DATA_FILE))?;
    let grid = grid(&header)?;
    if name.starts_with("LIST") || name.contains('%') && name.contains(' ') {
        return Err(header.unsupported(DATA_FILE, "save the voxels in one file"));
    }
    if !name.eq_ignore_ascii_case("LOCAL") {
        stream = listing.data_file(file, name)?.open_verbatim()?;
    }
    if flag(&header, "BinaryData") == Some(false) {
        return VoxelData::new(stream, grid, None);
    }
    let big_endian = flag(&header, "BinaryDataByteOrderMSB").or(flag(&header, "ElementByteOrderMSB")).unwrap_or(false);
    let storage = Storage { sample: sample(&header)?, big_endian };
    let [skip] = header.numbers("HeaderSize")?.unwrap_or([0]);
    storage.skip_to_voxels(&mut stream, skip, &grid)?;
    if flag(&header, "CompressedData") == Some(true) {
        let gzipped = stream.fill_buf()?.starts_with(&GZIP_MAGIC);
        stream = if gzipped { stream.gunzip() } else { stream.unpack(ZlibDecoder::new) };
    }
    VoxelData::new(stream, grid, Some(storage))
}

fn flag(header: &TextHeader, name: &str) -> Option<bool> {
    header.get(name).map(|value| value.starts_with(['T', 't', '1']))
}

fn sample(header: &TextHeader) -> Result<ScalarType, ReadError> {
    Ok(match header.word("ElementType").ok_or_else(|| header.invalid("ElementType"))?.as_str() {
        "met_uchar" => ScalarType::U8,
        "met_char" => ScalarType::I8,
        "met_ushort" => ScalarType::U16,
        "met_short" => ScalarType::I16,
        "met_uint" | "met_ulong" => ScalarType::U32,
        "met_int" | "met_long" => ScalarType::I32,
        "met_ulong_long" => ScalarType::U64,
        "met_long_long" => ScalarType::I64,
        "met_float" => ScalarType::F32,
        "met_double" => ScalarType::F64,
        _ => return Err(header.unsupported("ElementType", "save grey values as integers or floats")),
    })
}

/// `AnatomicalOrientation` is not used: writers derive it from the matrix, or leave a default that is untrue.
fn grid(header: &TextHeader) -> Result<Grid, ReadError> {
    let sizes: Vec<u64> = header.list("DimSize")?.ok_or_else(|| header.invalid("DimSize"))?;
    let count = sizes.len();
    if header.numbers("NDims")? != Some([count]) {
        return Err(header.invalid("NDims"));
    }
    let channels = header.list("ElementNumberOfChannels")?.unwrap_or_default();
    size_of_axes(&sizes)?;
    let size = size_of_axes(&[sizes, channels].concat())?;
    // Most fields have synonyms. All have a number for each axis, also for one beyond the third.
    let field = |synonyms: &[&str], length: usize| {
        let Some(name) = synonyms.iter().find(|name| header.get(name).is_some()) else { return Ok(None) };
        header.list::<f64>(name)?.filter(|list| list.len() == length).map(Some).ok_or_else(|| header.invalid(name))
    };
    let spacing = field(&["ElementSpacing", "ElementSize"], count)?.ok_or_else(|| header.no_spacing())?;
    let origin = field(&["Offset", "Origin", "Position"], count)?.map_or(DVec3::ZERO, |list| DVec3::from_slice(&list));
    let directions = match field(&["TransformMatrix", "Orientation", "Rotation"], count * count)? {
        Some(matrix) => [0, 1, 2].map(|axis| DVec3::from_slice(&matrix[axis * count..])),
        None => DVec3::AXES,
    };
    let scale = millimetres_in(&header.word("DistanceUnits").unwrap_or_default())
        .ok_or_else(|| header.unsupported("DistanceUnits", "give m, cm, mm or um"))?;
    let [x, y, z] = [0, 1, 2].map(|axis| directions[axis] * spacing[axis] * scale);
    Ok(Grid::new(size, origin * scale, DMat3::from_cols(x, y, z))?)
}
