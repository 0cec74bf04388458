//! Sequential JPEG (T.81 annexes A and F): blocks of 8 × 8 cosine coefficients.

use std::array::from_fn;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::huffman::{Bits, Table};
use super::{JpegError, Scan, TRUNCATED};

type Block = [[f32; 8]; 8];

/// The last definition of a quantisation table, in the order in which coefficients are sent.
pub fn quantisation<'a>(segments: impl Iterator<Item = &'a [u8]>, id: u8) -> Result<Vec<f32>, JpegError> {
    let mut found = None;
    for mut rest in segments {
        while let Some(kind) = rest.split_off_first() {
            let width = if kind >> 4 == 0 { 1 } else { 2 };
            let steps = rest.split_off(..64 * width).ok_or(TRUNCATED)?.chunks(width);
            if kind & 15 == id {
                found = Some(steps.map(|step| step.iter().fold(0.0, |sum, &byte| sum * 256.0 + f32::from(byte))));
            }
        }
    }
    Ok(found.ok_or("a quantisation table is missing")?.collect())
}

/// `tables` are the DC and the AC Huffman table.
pub fn decode(scan: Scan, tables: [&Table; 2], steps: &[f32], samples: &mut [u16]) -> Result<(), JpegError> {
    let (columns, rows) = (scan.columns, samples.len() / scan.columns);
    let (per_row, blocks) = (columns.div_ceil(8), columns.div_ceil(8) * rows.div_ceil(8));
    let (order, basis, range) = (zigzag(), basis(), (1 << scan.precision) as f32);
    let interval = scan.interval.unwrap_or(blocks);
    let mut intervals = scan.intervals.into_iter();
    for first in (0..blocks).step_by(interval) {
        let mut bits = intervals.next().ok_or(TRUNCATED)?;
        let mut dc = 0;
        for index in first..blocks.min(first + interval) {
            let mut block = Block::default();
            for ((&(v, u), step), value) in order.iter().zip(steps).zip(coefficients(&mut bits, tables, &mut dc)?) {
                block[v][u] = value as f32 * step;
            }
            let (left, top) = (index % per_row * 8, index / per_row * 8);
            let values = transform(&transform(&block, &basis), &basis);
            for (row, values) in samples.chunks_mut(columns).skip(top).zip(values) {
                for (sample, value) in row[left..].iter_mut().zip(values) {
                    *sample = (value + range / 2.0 + 0.5).min(range - 1.0) as u16;
                }
            }
        }
        bits.finish()?;
    }
    Ok(())
}

/// The DC coefficient is coded as a difference from the previous block, and the AC coefficients as zero runs and
/// values.
fn coefficients(bits: &mut Bits, [dc_table, ac_table]: [&Table; 2], dc: &mut i32) -> Result<[i32; 64], JpegError> {
    let mut values = [0; 64];
    let size = bits.symbol(dc_table)?;
    *dc = dc.wrapping_add(bits.number(size & 15));
    values[0] = *dc;
    let mut index = 1;
    while index < 64
        && let symbol @ 1.. = bits.symbol(ac_table)?
    {
        index += usize::from(symbol >> 4);
        *values.get_mut(index).ok_or("a block has too many coefficients")? = bits.number(symbol & 15);
        index += 1;
    }
    Ok(values)
}

/// Row and column of each coefficient: along the diagonals, up and down in turn.
fn zigzag() -> [(usize, usize); 64] {
    let mut order = from_fn(|index| (index / 8, index % 8));
    order.sort_by_key(|&(v, u)| (v + u, if (v + u) % 2 == 1 { v } else { u }));
    order
}

/// The weight of each frequency at each position.
fn basis() -> Block {
    let weight = |x: usize, u: usize| if u == 0 { FRAC_1_SQRT_2 } else { (((2 * x + 1) * u) as f64 * PI / 16.0).cos() };
    from_fn(|x| from_fn(|u| (weight(x, u) / 2.0) as f32))
}

/// The inverse transform of each row, transposed, so that doing it twice transforms the block.
fn transform(block: &Block, basis: &Block) -> Block {
    from_fn(|x| from_fn(|row| block[row].iter().zip(&basis[x]).map(|(value, weight)| value * weight).sum()))
}
