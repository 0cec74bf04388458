//! Runs a decoder of the deflate family, and stops it if it consumes input without producing output.
//!
//! Such a stream may be padded with empty blocks, and a zip around it can hold gigabytes of those in a few bytes.

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::rc::Rc;

/// The bytes that the decoder may still consume.
type Credit = Rc<Cell<u64>>;

pub struct Unpacker<D> {
    decoder: D,
    credit: Credit,
}

/// What the decoder reads from.
pub struct Packed {
    bytes: Box<dyn BufRead>,
    credit: Credit,
}

impl<D> Unpacker<D> {
    /// The decoder may take `credit` bytes, and two more for each that it yields.
    pub fn new(bytes: Box<dyn BufRead>, credit: u64, decoder: impl FnOnce(Packed) -> D) -> Self {
        let credit = Rc::new(Cell::new(credit));
        Self { decoder: decoder(Packed { bytes, credit: Rc::clone(&credit) }), credit }
    }
}

impl<D: Read> Read for Unpacker<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer)?;
        self.credit.update(|credit| credit + 2 * count as u64);
        Ok(count)
    }
}

impl BufRead for Packed {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.credit.get() == 0 {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "a compressed file holds little but padding"));
        }
        self.bytes.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.bytes.consume(count);
        self.credit.update(|credit| credit.saturating_sub(count as u64));
    }
}

impl Read for Packed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
