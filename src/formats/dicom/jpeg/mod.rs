//! Grey JPEG as scanners write it (ITU-T T.81): lossless, or sequential with 8 or 12 bits.
//!
//! The decoder behind dicom-rs refuses 12 bits, and can misread lossless streams that have restart markers.

mod dct;
mod huffman;
mod lossless;

use huffman::{Bits, Table};

/// What is wrong with a stream.
type JpegError = &'static str;

const TRUNCATED: JpegError = "it is truncated";

const BASELINE: u8 = 0xC0;
const EXTENDED: u8 = 0xC1;
const LOSSLESS: u8 = 0xC3;
const HUFFMAN_TABLES: u8 = 0xC4;
const START_OF_SCAN: u8 = 0xDA;
const QUANTISATION_TABLES: u8 = 0xDB;
const RESTART_INTERVAL: u8 = 0xDD;
const JPEG_LS: u8 = 0xF7;

/// A marker's second byte, and its parameters.
type Segment<'a> = (u8, &'a [u8]);

/// What both kinds of decoding need to know.
struct Scan {
    columns: usize,
    precision: u32,
    /// The pixels or blocks in each restart interval.
    interval: Option<usize>,
    intervals: Vec<Bits>,
}

/// The samples, row by row, and their precision in bits.
pub fn decode(bytes: &[u8], columns: usize, rows: usize) -> Result<(Vec<u16>, u32), JpegError> {
    let (segments, data) = segments(bytes)?;
    let (process, precision, frame) = frame(&segments)?;
    let &[rows_high, rows_low, columns_high, columns_low, 1, _, _, quantisation] = frame else {
        return Err("it is not a grey image");
    };
    if (number([columns_high, columns_low]), number([rows_high, rows_low])) != (columns, rows) {
        return Err("its size is not the one that its header states");
    }
    let Some(&[1, _, tables, predictor, _, shift]) = parameters(&segments, START_OF_SCAN).next() else {
        return Err("its scan header is malformed");
    };
    let interval = parameters(&segments, RESTART_INTERVAL).last().and_then(|bytes| bytes.first_chunk());
    let interval = interval.map(|&bytes| number(bytes)).filter(|&interval| interval > 0);
    let scan = Scan { columns, precision, interval, intervals: Bits::of_intervals(data)? };
    let huffman = |id| Table::find(parameters(&segments, HUFFMAN_TABLES), id);
    let mut samples = vec![0; columns * rows];
    match process {
        LOSSLESS => lossless::decode(scan, &huffman(tables >> 4)?, predictor, u32::from(shift & 15), &mut samples)?,
        BASELINE | EXTENDED => {
            let steps = dct::quantisation(parameters(&segments, QUANTISATION_TABLES), quantisation)?;
            dct::decode(scan, [&huffman(tables >> 4)?, &huffman(0x10 | tables & 15)?], &steps, &mut samples)?;
        }
        _ => return Err("it is JPEG-LS"),
    }
    Ok((samples, precision))
}

/// The bits in a sample; also of JPEG-LS, which has the same kind of header.
pub fn precision(bytes: &[u8]) -> Result<u32, JpegError> {
    Ok(frame(&segments(bytes)?.0)?.1)
}

pub fn is_baseline(bytes: &[u8]) -> bool {
    segments(bytes).and_then(|(segments, _)| frame(&segments)).is_ok_and(|frame| (frame.0, frame.1) == (BASELINE, 8))
}

/// Whether the stream itself tells how its colours are coded: by a JFIF or Adobe segment, or by subsampling them.
pub fn states_colours(bytes: &[u8]) -> bool {
    let Ok((segments, _)) = segments(bytes) else { return false };
    let subsampled =
        matches!(frame(&segments), Ok((_, _, [_, _, _, _, 3, _, first, _, _, second, ..])) if first != second);
    subsampled || segments.iter().any(|segment| matches!(segment, (0xE0, [b'J', b'F', b'I', b'F', ..]) | (0xEE, _)))
}

/// The segments up to the first scan's header, and the bytes after it.
fn segments(bytes: &[u8]) -> Result<(Vec<Segment<'_>>, &[u8]), JpegError> {
    let mut rest = bytes.strip_prefix(b"\xFF\xD8").ok_or("it lacks the start marker")?;
    let mut segments = Vec::new();
    loop {
        match *rest {
            [0xFF, 0xFF, ..] => rest = &rest[1..],
            [0xFF, marker, high, low, ..] => {
                let segment = rest.split_off(..2 + number([high, low]).max(2)).ok_or(TRUNCATED)?;
                segments.push((marker, &segment[4..]));
                if marker == START_OF_SCAN {
                    return Ok((segments, rest));
                }
            }
            _ => return Err("its header is malformed or truncated"),
        }
    }
}

/// The coding process, the precision, and the rest of the frame header.
fn frame<'a>(segments: &[Segment<'a>]) -> Result<(u8, u32, &'a [u8]), JpegError> {
    match segments.iter().find(|(marker, _)| [BASELINE, EXTENDED, LOSSLESS, JPEG_LS].contains(marker)) {
        Some((process, [precision @ 2..=16, rest @ ..])) => Ok((*process, u32::from(*precision), rest)),
        Some(_) => Err("its precision is impossible"),
        None => Err("it is progressive or arithmetically coded, which DICOM has retired"),
    }
}

fn parameters<'a>(segments: &[Segment<'a>], marker: u8) -> impl Iterator<Item = &'a [u8]> {
    segments.iter().filter(move |segment| segment.0 == marker).map(|segment| segment.1)
}

fn number(bytes: [u8; 2]) -> usize {
    u16::from_be_bytes(bytes).into()
}
