//! JPEG's entropy coding: Huffman codes, each followed by the bits of a number.

use super::{JpegError, TRUNCATED};

/// For each value of the next sixteen bits, the symbol that they start with and its code's length; 0 if there is none.
pub struct Table(Vec<(u8, u8)>);

impl Table {
    /// The last definition of the table whose class and number make `id`.
    pub fn find<'a>(segments: impl Iterator<Item = &'a [u8]>, id: u8) -> Result<Self, JpegError> {
        let mut found = None;
        for mut rest in segments {
            while let Some([defined, counts @ ..]) = rest.split_off(..17) {
                let symbols =
                    rest.split_off(..counts.iter().map(|&count| usize::from(count)).sum()).ok_or(TRUNCATED)?;
                if *defined == id {
                    found = Some((counts, symbols));
                }
            }
        }
        let (counts, symbols) = found.ok_or("a Huffman table is missing")?;
        let lengths = (1..=16).zip(counts).flat_map(|(length, &count)| std::iter::repeat_n(length, count.into()));
        let mut entries = Vec::with_capacity(1 << 16);
        for (length, &symbol) in lengths.zip(symbols) {
            entries.resize(entries.len() + (1 << (16 - length)), (symbol, length));
            if entries.len() > 1 << 16 {
                return Err("a Huffman table has too many codes");
            }
        }
        entries.resize(1 << 16, (0, 0));
        Ok(Self(entries))
    }
}

/// The coded data of one restart interval. Past its end come zeros, which [`Bits::finish`] rejects.
#[derive(Default)]
pub struct Bits {
    bytes: Vec<u8>,
    position: usize,
}

impl Bits {
    /// Splits a scan at its restart markers, and removes the zero that follows each 0xFF of data.
    pub fn of_intervals(scan: &[u8]) -> Result<Vec<Self>, JpegError> {
        let (mut intervals, mut current) = (Vec::new(), Self::default());
        let mut pieces = scan.split(|&byte| byte == 0xFF);
        current.bytes.extend(pieces.next().unwrap_or_default());
        for (&marker, data) in pieces.filter_map(<[u8]>::split_first) {
            match marker {
                0 => current.bytes.push(0xFF),
                0xD0..=0xD7 if usize::from(marker & 7) == intervals.len() % 8 => {
                    intervals.push(std::mem::take(&mut current));
                }
                0xD0..=0xD7 => return Err("a restart interval is missing"),
                _ => break,
            }
            current.bytes.extend(data);
        }
        intervals.push(current);
        Ok(intervals)
    }

    #[inline]
    pub fn symbol(&mut self, table: &Table) -> Result<u8, JpegError> {
        let (symbol, length) = table.0[self.next_sixteen() as usize];
        self.position += usize::from(length);
        if length == 0 { Err("its coded data are corrupt") } else { Ok(symbol) }
    }

    /// A number of up to fifteen bits, negative if the first of them is zero.
    #[inline]
    pub fn number(&mut self, size: u8) -> i32 {
        let bits = (self.next_sixteen() >> (16 - size)) as i32;
        self.position += usize::from(size);
        if bits < 1 << size >> 1 { bits - (1 << size) + 1 } else { bits }
    }

    pub fn finish(&self) -> Result<(), JpegError> {
        if self.position > 8 * self.bytes.len() { Err(TRUNCATED) } else { Ok(()) }
    }

    #[inline]
    fn next_sixteen(&self) -> u32 {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let padded = || std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
        u32::from_be_bytes(rest.first_chunk().copied().unwrap_or_else(padded)) << (self.position % 8) >> 16
    }
}
