//! Joins the fragments of compressed Pixel Data into frames (PS3.5 annex A.4).

use std::io::{BufRead, Read};

use super::pixels::PixelLayout;
use crate::formats::ReadError;
use crate::formats::files::source::Stream;

const ITEM: [u8; 4] = [0xFE, 0xFF, 0x00, 0xE0];
const SEQUENCE_DELIMITER: [u8; 4] = [0xFE, 0xFF, 0xDD, 0xE0];
const ITEM_HEADER_BYTES: u64 = 8;
/// How JPEG, JPEG-LS and JPEG 2000 begin. Their entropy-coded data never contain these.
const FRAME_STARTS: [&[u8]; 3] = [b"\xFF\xD8\xFF", b"\xFF\x4F\xFF\x51", b"\0\0\0\x0CjP  "];

/// The compressed bytes of each frame. The stream must be at the first item.
pub fn read_frames(stream: &mut Stream, layout: &PixelLayout) -> Result<Vec<Vec<u8>>, ReadError> {
    let mut budget = budget(layout);
    let _offset_table = next_item(stream, &mut budget)?;
    let mut fragments = Vec::new();
    while let Some(fragment) = next_item(stream, &mut budget)? {
        fragments.push(fragment);
    }
    let frames = match layout.frames {
        count if count == fragments.len() => fragments,
        1 => vec![fragments.concat()],
        _ => {
            let continues = |next: &[u8]| !FRAME_STARTS.iter().any(|start| next.starts_with(start));
            fragments.chunk_by(|_, next| continues(next)).map(<[_]>::concat).collect()
        }
    };
    if frames.len() != layout.frames {
        let (stated, held) = (layout.frames, frames.len());
        return Err(ReadError::Damaged(format!("a DICOM image states {stated} frames and holds {held}")));
    }
    Ok(frames)
}

/// Yields the next frame at each call, for RLE, which never divides a frame. The stream must be at the first item.
pub fn one_for_each_frame(
    stream: &mut Stream,
    layout: &PixelLayout,
) -> Result<impl FnMut() -> Result<Vec<u8>, ReadError>, ReadError> {
    let (mut budget, stated) = (budget(layout), layout.frames);
    let _offset_table = next_item(stream, &mut budget)?;
    let too_few = move || ReadError::Damaged(format!("a DICOM image states {stated} frames and holds fewer"));
    Ok(move || next_item(stream, &mut budget)?.ok_or_else(too_few))
}

/// No codec doubles a frame, apart from its tables.
fn budget(layout: &PixelLayout) -> u64 {
    (layout.frames * (2 * layout.frame_pixels() * layout.word_bytes() + (1 << 16))) as u64
}

fn next_item(stream: &mut Stream, budget: &mut u64) -> Result<Option<Vec<u8>>, ReadError> {
    let (mut tag, mut length) = ([0; 4], [0; 4]);
    if stream.fill_buf()?.is_empty() {
        return Err(ReadError::Truncated("a DICOM image ends within its compressed pixels".into()));
    }
    stream.read_exact(&mut tag)?;
    stream.read_exact(&mut length)?;
    let length = u64::from(u32::from_le_bytes(length));
    if tag == SEQUENCE_DELIMITER {
        return Ok(None);
    }
    *budget = budget
        .checked_sub(length + ITEM_HEADER_BYTES)
        .filter(|_| tag == ITEM)
        .ok_or_else(|| ReadError::Damaged("a DICOM image has a malformed or over-long pixel fragment".into()))?;
    // A fragment that is cut short leaves nothing for the next item, which is then reported.
    Ok(Some(stream.up_to(length)?))
}
