//! Two fast ways to write gzip (RFC 1951 and 1952). Both give one member, and the same bytes on any machine.

use std::io::Write;

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use rayon::prelude::*;

/// No name, no time, unknown system.
const GZIP_HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255];
const SLAB_BYTES: usize = 1 << 20;
const END_OF_BLOCK: usize = 256;
const LONGEST_MATCH: usize = 258;
const LONGEST_MATCH_SYMBOL: usize = 285;

/// Compresses `head` and `body` as one stream, slabs of it in parallel.
pub fn compress(head: &[u8], body: &[u8]) -> Vec<u8> {
    const EMPTY_LAST_BLOCK: [u8; 2] = [3, 0];
    let slabs: Vec<_> = rayon::iter::once(head).chain(body.par_chunks(SLAB_BYTES)).map(deflate_slab).collect();
    frame(&slabs, &EMPTY_LAST_BLOCK)
}

/// Compresses `head`, then runs of the bytes 0 and 1 in turn, without ever holding those bytes.
///
/// A general compressor spends its time finding runs that are known here already.
pub fn compress_runs(head: &[u8], runs: &[usize]) -> Vec<u8> {
    let (block, crc) = rayon::join(|| deflate_runs(runs), || checksum_of_runs(runs));
    frame(&[deflate_slab(head), (block, crc)], &[])
}

fn frame(slabs: &[(Vec<u8>, Crc)], end: &[u8]) -> Vec<u8> {
    let mut out = GZIP_HEADER.to_vec();
    let mut whole = Crc::new();
    for (bytes, crc) in slabs {
        out.extend(bytes);
        whole.combine(crc);
    }
    out.extend([end, &whole.sum().to_le_bytes(), &whole.amount().to_le_bytes()].concat());
    out
}

/// Blocks that end on a byte boundary and leave the stream open.
fn deflate_slab(bytes: &[u8]) -> (Vec<u8>, Crc) {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(3));
    let blocks = encoder.write_all(bytes).and_then(|()| encoder.flush_finish()).expect("writing to memory cannot fail");
    let mut crc = Crc::new();
    crc.update(bytes);
    (blocks, crc)
}

fn checksum_of_runs(runs: &[usize]) -> Crc {
    let mut crc = Crc::new();
    let mut buffer = [0; 1 << 14];
    let mut filled = 0;
    for (index, mut left) in runs.iter().copied().enumerate() {
        while left > 0 {
            let count = left.min(buffer.len() - filled);
            if index % 2 == 1 {
                buffer[filled..filled + count].fill(1);
            }
            (filled, left) = (filled + count, left - count);
            if filled == buffer.len() {
                crc.update(&buffer);
                buffer.fill(0);
                filled = 0;
            }
        }
    }
    crc.update(&buffer[..filled]);
    crc
}

/// The stream's last block: each run is one literal, then matches at distance one.
fn deflate_runs(runs: &[usize]) -> Vec<u8> {
    let lengths: [u32; 286] = std::array::from_fn(code_length);
    let codes = huffman_codes(&lengths);
    let mut bits = Bits::default();
    describe_codes(&mut bits, &lengths);
    for (index, &run) in runs.iter().enumerate() {
        let mut left = run;
        while left > 0 {
            if left == run || left < 3 {
                bits.push(codes[index % 2], lengths[index % 2]);
                left -= 1;
            } else {
                let length = left.min(LONGEST_MATCH);
                let (symbol, extra, extra_bits) = match_symbol(length);
                // The last bit is zero, the code for distance one.
                bits.push(codes[symbol] | extra << lengths[symbol], lengths[symbol] + extra_bits + 1);
                left -= length;
            }
        }
    }
    bits.push(codes[END_OF_BLOCK], lengths[END_OF_BLOCK]);
    bits.finish()
}

/// A complete code in which the longest match, nearly all of a vessel mask, takes one bit.
fn code_length(symbol: usize) -> u32 {
    match symbol {
        LONGEST_MATCH_SYMBOL => 1,
        0 | 1 => 3,
        257..=259 => 6,
        END_OF_BLOCK.. => 7,
        _ => 0,
    }
}

/// Canonical codes, reversed into the order in which their bits are sent.
fn huffman_codes(lengths: &[u32]) -> Vec<u32> {
    let mut codes = vec![0; lengths.len()];
    let mut next = 0u32;
    for length in 1..=7 {
        next <<= 1;
        for symbol in (0..lengths.len()).filter(|&symbol| lengths[symbol] == length) {
            codes[symbol] = next.reverse_bits() >> (32 - length);
            next += 1;
        }
    }
    codes
}

/// The header of a last block with its own codes. Every code length, 0 to 7, is itself sent in three bits.
fn describe_codes(bits: &mut Bits, lengths: &[u32]) {
    const ORDER: [u32; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
    const DISTANCE_LENGTHS: [u32; 2] = [1, 1];
    bits.push(0b101, 3);
    bits.push(lengths.len() as u32 - 257, 5);
    bits.push(DISTANCE_LENGTHS.len() as u32 - 1, 5);
    bits.push(ORDER.len() as u32 - 4, 4);
    ORDER.iter().for_each(|&length| bits.push(if length <= 7 { 3 } else { 0 }, 3));
    lengths.iter().chain(&DISTANCE_LENGTHS).for_each(|length| bits.push(length.reverse_bits() >> 29, 3));
}

/// The symbol for a match of 3 to 258 bytes, its extra bits, and their number.
fn match_symbol(length: usize) -> (usize, u32, u32) {
    if length == LONGEST_MATCH {
        return (LONGEST_MATCH_SYMBOL, 0, 0);
    }
    let excess = length as u32 - 3;
    let extra_bits = (excess | 4).ilog2() - 2;
    ((257 + 4 * extra_bits + (excess >> extra_bits)) as usize, excess % (1 << extra_bits), extra_bits)
}

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    pending: u64,
    count: u32,
}

impl Bits {
    fn push(&mut self, bits: u32, count: u32) {
        self.pending |= u64::from(bits) << self.count;
        self.count += count;
        while self.count >= 8 {
            self.bytes.push(self.pending as u8);
            (self.pending, self.count) = (self.pending >> 8, self.count - 8);
        }
    }

    fn finish(mut self) -> Vec<u8> {
        self.push(0, 7);
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use flate2::read::GzDecoder;

    use super::*;

    fn gunzip(bytes: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        GzDecoder::new(bytes).read_to_end(&mut out).unwrap();
        out
    }

    #[test]
    fn runs_of_every_length_come_back() {
        let runs: Vec<usize> = (0..800).chain([0, 0, 100_000, 40_000, 1]).collect();
        let body = runs.iter().enumerate().flat_map(|(index, &run)| vec![index as u8 % 2; run]);
        assert!(gunzip(&compress_runs(b"head", &runs)) == b"head".iter().copied().chain(body).collect::<Vec<_>>());
    }

    #[test]
    fn slabs_join_into_one_member() {
        let body: Vec<u8> = (0..2 * SLAB_BYTES + 5).map(|index| (index % 251) as u8).collect();
        assert!(gunzip(&compress(b"head", &body)) == [b"head", &body[..]].concat());
    }
}
