//! The files in a zip, from its directory alone.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::source::{Source, Zipped};
use crate::formats::ReadError;

/// The entries that a zip announces in its 64-bit end record; 0 without one, which leaves it at most 65,535.
///
/// Opening a zip takes memory for each entry, so their number is checked before.
pub fn announced_entries(zip: &Source) -> io::Result<u64> {
    const TAIL_BYTES: u64 = 1 << 17;
    let (mut file, mut tail) = (File::open(&zip.path)?, Vec::new());
    file.seek(SeekFrom::Start(zip.size.saturating_sub(TAIL_BYTES)))?;
    file.read_to_end(&mut tail)?;
    let number = |bytes: &[u8], at: usize| u64::from_le_bytes(std::array::from_fn(|index| bytes[at + index]));
    let locator = tail.windows(24).rfind(|bytes| bytes.ends_with(b"PK\x05\x06"));
    let locator = locator.filter(|bytes| bytes.starts_with(b"PK\x06\x07"));
    let start = locator.map(|bytes| number(bytes, 8)).filter(|&start| start < zip.size.saturating_sub(40));
    let (Some(start), mut record) = (start, [0; 40]) else { return Ok(0) };
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut record)?;
    Ok(if record.starts_with(b"PK\x06\x06") { number(&record, 24).max(number(&record, 32)) } else { 0 })
}

/// Each entry's path as the zip gives it, and its file unless it is a folder or a link.
pub fn entries(zip: &Source) -> Result<Vec<(String, Option<Source>)>, ReadError> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(&zip.path)?)).map_err(broken)?;
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(broken)?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if entry.is_dir() || entry.is_symlink() {
            entries.push((name, None));
            continue;
        }
        let deflated = entry.compression() == CompressionMethod::Deflated;
        if entry.encrypted() || !(deflated || entry.compression() == CompressionMethod::Stored) {
            return Err(ReadError::Unsupported(
                "the zip is encrypted or packed by a method other than deflate; unpack it first".into(),
            ));
        }
        let start = entry.data_start().ok_or_else(|| ReadError::Damaged("a file in the zip has no data".into()))?;
        let packed_size = entry.compressed_size().min(zip.size.saturating_sub(start));
        let zipped = Some(Zipped { start, packed_size, deflated, crc: entry.crc32() });
        entries.push((name, Some(Source { size: entry.size(), zipped, ..zip.clone() })));
    }
    check_no_overlap(entries.iter().filter_map(|(_, file)| file.as_ref()?.zipped).collect())?;
    Ok(entries)
}

/// Entries that share their bytes would let a small zip ask for any amount of work.
fn check_no_overlap(mut places: Vec<Zipped>) -> Result<(), ReadError> {
    places.sort_unstable_by_key(|place| place.start);
    if places.windows(2).any(|pair| pair[0].packed_size > pair[1].start - pair[0].start) {
        return Err(ReadError::Damaged("the files in the zip overlap; pack them again".into()));
    }
    Ok(())
}

fn broken(error: ZipError) -> ReadError {
    let damaged = ReadError::Damaged(format!("the zip is truncated or corrupt ({error}); copy it again"));
    match error {
        ZipError::Io(error) => Some(ReadError::from(error)).filter(ReadError::is_transient).unwrap_or(damaged),
        _ => damaged,
    }
}
