//! Lossless JPEG (T.81 annex H): each sample is coded as its difference from a prediction.

use super::huffman::{Bits, Table};
use super::{JpegError, Scan, TRUNCATED};

/// `shift` is the number of low bits that the encoder dropped.
pub fn decode(scan: Scan, table: &Table, predictor: u8, shift: u32, samples: &mut [u16]) -> Result<(), JpegError> {
    let interval = scan.interval.unwrap_or(samples.len());
    if !interval.is_multiple_of(scan.columns) || !(1..=7).contains(&predictor) || shift >= scan.precision {
        return Err("its restart interval, predictor or point transform is invalid");
    }
    let mut intervals = scan.intervals.into_iter();
    // Every restart interval is predicted as if it were the top of an image.
    for band in samples.chunks_mut(interval) {
        let mut bits = intervals.next().ok_or(TRUNCATED)?;
        let mut rows = band.chunks_mut(scan.columns);
        let mut previous = rows.next().unwrap_or_default();
        let mut left = 1 << (scan.precision - shift - 1);
        for sample in previous.iter_mut() {
            *sample = (left + difference(&mut bits, table)?) as u16;
            left = (*sample).into();
        }
        for row in rows {
            row[0] = (i32::from(previous[0]) + difference(&mut bits, table)?) as u16;
            for x in 1..row.len() {
                let prediction = predict(predictor, row[x - 1].into(), previous[x].into(), previous[x - 1].into());
                row[x] = (prediction + difference(&mut bits, table)?) as u16;
            }
            previous = row;
        }
        bits.finish()?;
    }
    samples.iter_mut().for_each(|sample| *sample <<= shift);
    Ok(())
}

#[inline]
fn difference(bits: &mut Bits, table: &Table) -> Result<i32, JpegError> {
    match bits.symbol(table)? {
        size @ ..16 => Ok(bits.number(size)),
        16 => Ok(1 << 15),
        _ => Err("a difference has more than 16 bits"),
    }
}

#[inline]
fn predict(predictor: u8, left: i32, above: i32, diagonal: i32) -> i32 {
    match predictor {
        1 => left,
        2 => above,
        3 => diagonal,
        4 => left + above - diagonal,
        5 => left + ((above - diagonal) >> 1),
        6 => above + ((left - diagonal) >> 1),
        _ => (left + above) >> 1,
    }
}
