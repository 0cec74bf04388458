//! Decodes text files in the encodings and line endings that editors and spreadsheets use.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::Source;
use crate::formats::ReadError;
use crate::formats::allocate::check_memory;
use crate::formats::limits::excessive_compression;

/// The whole text of a file of at most `limit` bytes.
pub fn read(file: &Source, limit: u64) -> Result<String, ReadError> {
    let mut stream = file.open()?;
    let most = stream.max_text_bytes().min(limit);
    let bytes = stream.up_to(most + 1)?;
    if bytes.len() as u64 > limit {
        return Err(ReadError::TooLarge(format!("such a file may have {} MiB at most", limit >> 20)));
    } else if bytes.len() as u64 > most {
        return Err(excessive_compression("the text"));
    }
    // A byte may take three in UTF-8.
    check_memory(3 * bytes.len())?;
    Ok(decode(&bytes).into_owned())
}

/// UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken for Western Windows text.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    encoding.decode(bytes).0
}

/// The lines, whichever way they end.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// A frame's number in JSON, which programs that know only floating point write as `10.0`.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(try_from = "f64")]
pub struct FrameNumber(pub usize);

impl TryFrom<f64> for FrameNumber {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        let whole = number as usize;
        (whole as f64 == number).then_some(Self(whole)).ok_or("a frame's number is a whole number from 0")
    }
}
