//! The fields of a NIfTI header that matter here, from either version and byte order.

use glam::{DMat3, DVec3};

use crate::formats::ReadError;

pub const VERSION_1_BYTES: usize = 348;
const VERSION_2_BYTES: usize = 540;

/// Turns RAS into LPS, and back.
pub const SWAP_RAS_LPS: DMat3 = DMat3::from_diagonal(DVec3::new(-1.0, -1.0, 1.0));

#[derive(Debug)]
pub struct Header {
    pub length: usize,
    pub big_endian: bool,
    /// The voxels are in an `.img` file.
    pub detached: bool,
    pub dim: [i64; 8],
    pub datatype: i64,
    pub pixdim: [f64; 8],
    pub vox_offset: f64,
    pub slope: f64,
    pub intercept: f64,
    pub units: i64,
    pub qform_code: i64,
    pub sform_code: i64,
    /// The quaternion's b, c and d, then the offset.
    pub qform: [f64; 6],
    /// Three rows of four.
    pub sform: [f64; 12],
}

/// Also true for Analyze and for a header that is cut short, so that these get a message of their own.
pub fn recognise(start: &[u8]) -> bool {
    match length_and_order(start) {
        Some((VERSION_1_BYTES, _)) => {
            matches!(start.get(40..42), None | Some([1..=7, 0] | [0, 1..=7])) || has_magic(start)
        }
        Some(_) => start[4..].starts_with(b"n+2") || start[4..].starts_with(b"ni2"),
        None => false,
    }
}

fn has_magic(version_1: &[u8]) -> bool {
    matches!(version_1.get(344..347), Some(b"n+1" | b"ni1"))
}

fn length_and_order(start: &[u8]) -> Option<(usize, bool)> {
    let first = *start.first_chunk()?;
    let readings = [(u32::from_le_bytes(first) as usize, false), (u32::from_be_bytes(first) as usize, true)];
    readings.into_iter().find(|(length, _)| [VERSION_1_BYTES, VERSION_2_BYTES].contains(length))
}

impl Header {
    /// `start` has to cover the header, and may go on beyond it.
    pub fn parse(start: &[u8]) -> Result<Self, ReadError> {
        let (length, big_endian) = length_and_order(start).ok_or(ReadError::Unrecognised)?;
        let bytes =
            start.get(..length).ok_or_else(|| ReadError::Truncated("it ends within its NIfTI header".into()))?;
        let fields = Fields { bytes, big_endian };
        if length == VERSION_2_BYTES {
            return Ok(fields.version_2());
        }
        if !has_magic(bytes) {
            return Err(ReadError::Unsupported(
                "the header lacks the NIfTI mark; as Analyze 7.5 it does not tell left from right, so export it as NIfTI"
                    .into(),
            ));
        }
        Ok(fields.version_1())
    }
}

struct Fields<'a> {
    bytes: &'a [u8],
    big_endian: bool,
}

impl Fields<'_> {
    fn version_1(&self) -> Header {
        let short = |at| i64::from(i16::from_le_bytes(self.at(at)));
        let float = |at| f64::from(f32::from_le_bytes(self.at(at)));
        Header {
            length: VERSION_1_BYTES,
            big_endian: self.big_endian,
            detached: self.bytes[345] == b'i',
            dim: run(40, 2, short),
            datatype: short(70),
            pixdim: run(76, 4, float),
            vox_offset: float(108),
            slope: float(112),
            intercept: float(116),
            units: i64::from(self.bytes[123]),
            qform_code: short(252),
            sform_code: short(254),
            qform: run(256, 4, float),
            sform: run(280, 4, float),
        }
    }

    fn version_2(&self) -> Header {
        let int = |at| i64::from(i32::from_le_bytes(self.at(at)));
        let long = |at| i64::from_le_bytes(self.at(at));
        let double = |at| f64::from_le_bytes(self.at(at));
        Header {
            length: VERSION_2_BYTES,
            big_endian: self.big_endian,
            detached: self.bytes[5] == b'i',
            dim: run(16, 8, long),
            datatype: i64::from(i16::from_le_bytes(self.at(12))),
            pixdim: run(104, 8, double),
            vox_offset: long(168) as f64,
            slope: double(176),
            intercept: double(184),
            units: int(500),
            qform_code: int(344),
            sform_code: int(348),
            qform: run(352, 8, double),
            sform: run(400, 8, double),
        }
    }

    /// A field's bytes, least significant first.
    fn at<const N: usize>(&self, offset: usize) -> [u8; N] {
        std::array::from_fn(|byte| self.bytes[offset + if self.big_endian { N - 1 - byte } else { byte }])
    }
}

fn run<T, const N: usize>(offset: usize, width: usize, field: impl Fn(usize) -> T) -> [T; N] {
    std::array::from_fn(|index| field(offset + index * width))
}
