//! One file of an input, on disk or inside a zip.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use flate2::CrcReader;
use flate2::bufread::{DeflateDecoder, GzDecoder};

use super::unpacker::{Packed, Unpacker};
use crate::formats::limits::{MAX_DEFLATE_RATIO, MAX_FRAME_FILE_BYTES, MAX_TEXT_RATIO};

pub const GZIP_MAGIC: [u8; 3] = [0x1f, 0x8b, 0x08];
/// A compressed stream may hold as much padding as its file's packed size, within these bounds.
const MIN_PADDING: u64 = 1 << 10;
const MAX_PADDING: u64 = 1 << 20;

/// Can be opened many times, from many threads.
#[derive(Clone, Debug)]
pub struct Source {
    /// The path within the input, with `/` between its parts.
    pub name: String,
    /// The file, or the zip that holds it.
    pub path: PathBuf,
    pub size: u64,
    pub zipped: Option<Zipped>,
}

/// Where a file lies in a zip.
#[derive(Clone, Copy, Debug)]
pub struct Zipped {
    pub start: u64,
    pub packed_size: u64,
    pub deflated: bool,
    pub crc: u32,
}

/// Bytes to be read in order.
pub struct Stream {
    reader: Box<dyn BufRead>,
    /// An upper bound on what is left, against which a header's declared sizes are checked.
    max_remaining: u64,
    /// What the whole file takes on disk or in its zip. Work on anything but pixels stays in proportion to this.
    packed_size: u64,
    /// The file and the position in it, as long as nothing has to be unpacked.
    on_disk: Option<(PathBuf, u64)>,
}

impl Source {
    pub fn file(path: &Path) -> io::Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, path: path.to_owned(), size: path.metadata()?.len(), zipped: None })
    }

    pub fn file_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    pub fn has_extension(&self, lower_case: &str) -> bool {
        self.name.to_ascii_lowercase().ends_with(lower_case)
    }

    /// The file's content, unpacked if it is gzipped.
    pub fn open(&self) -> io::Result<Stream> {
        let mut stream = self.open_verbatim()?;
        Ok(if stream.fill_buf()?.starts_with(&GZIP_MAGIC) { stream.gunzip() } else { stream })
    }

    /// The content of a picture's file, as far as a picture with so many pixels can reach.
    pub fn read_picture(&self, pixels: usize) -> io::Result<Vec<u8>> {
        const BYTES_PER_PIXEL: u64 = 12;
        let mut stream = self.open()?;
        stream.up_to((BYTES_PER_PIXEL * pixels as u64 + stream.max_text_bytes()).min(MAX_FRAME_FILE_BYTES))
    }

    /// For bare voxels, whose first bytes may resemble anything.
    pub fn open_verbatim(&self) -> io::Result<Stream> {
        let mut file = File::open(&self.path)?;
        let Some(zipped) = self.zipped else {
            let on_disk = Some((self.path.clone(), 0));
            return Ok(Stream {
                reader: Box::new(BufReader::new(file)),
                max_remaining: self.size,
                packed_size: self.size,
                on_disk,
            });
        };
        file.seek(SeekFrom::Start(zipped.start))?;
        let packed = BufReader::new(file.take(zipped.packed_size));
        let content: Box<dyn Read> =
            if zipped.deflated { Box::new(DeflateDecoder::new(packed)) } else { Box::new(packed) };
        let checked = Checked { content: CrcReader::new(content.take(self.size)), crc: zipped.crc };
        let max_remaining = self.size.min(zipped.packed_size.saturating_mul(MAX_DEFLATE_RATIO));
        Ok(Stream {
            reader: Box::new(BufReader::new(checked)),
            max_remaining,
            packed_size: zipped.packed_size,
            on_disk: None,
        })
    }
}

impl Stream {
    pub fn gunzip(self) -> Self {
        self.unpack(|packed| Members(Some(GzDecoder::new(packed))))
    }

    /// Passes the rest through a decoder of the deflate family.
    pub fn unpack<D: Read + 'static>(self, decoder: impl FnOnce(Packed) -> D) -> Self {
        let max_remaining = self.max_remaining.saturating_mul(MAX_DEFLATE_RATIO);
        let unpacker = Unpacker::new(self.reader, (MIN_PADDING + self.packed_size).min(MAX_PADDING), decoder);
        Self { reader: Box::new(BufReader::new(unpacker)), max_remaining, packed_size: self.packed_size, on_disk: None }
    }

    pub fn max_remaining(&self) -> u64 {
        self.max_remaining
    }

    pub fn packed_size(&self) -> u64 {
        self.packed_size
    }

    /// The most non-pixel bytes that a real file of this compressed size holds.
    pub fn max_text_bytes(&self) -> u64 {
        self.packed_size * MAX_TEXT_RATIO
    }

    pub fn on_disk(&self) -> Option<(&Path, u64)> {
        self.on_disk.as_ref().map(|(path, position)| (path.as_path(), *position))
    }

    pub fn skip(&mut self, count: u64) -> io::Result<()> {
        if count > self.max_remaining || io::copy(&mut self.by_ref().take(count), &mut io::sink())? < count {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(())
    }

    /// The next `count` bytes, or as many as there are. Memory grows only with what is really there.
    pub fn up_to(&mut self, count: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(count.min(self.max_remaining).min(1 << 20) as usize);
        self.by_ref().take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Reads on to the checksum that ends a compressed file, so that damage is noticed.
    pub fn finish(mut self) -> io::Result<()> {
        if self.on_disk.is_none() {
            self.up_to(1 << 16)?;
        }
        Ok(())
    }

    fn advance(&mut self, count: usize) {
        self.max_remaining = self.max_remaining.saturating_sub(count as u64);
        if let Some((_, position)) = &mut self.on_disk {
            *position += count as u64;
        }
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.advance(count);
        Ok(count)
    }
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.reader.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.reader.consume(count);
        self.advance(count);
    }
}

/// Gzip members one after another. As with `gzip` itself, padding after the last is ignored.
struct Members(Option<GzDecoder<Packed>>);

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let more = member.get_mut().fill_buf()?.first() == Some(&GZIP_MAGIC[0]);
            self.0 = self.0.take().filter(|_| more).map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Compares a zipped file with its checksum on reaching its end.
struct Checked<R> {
    content: CrcReader<R>,
    crc: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.content.crc().sum() != self.crc {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "a file in the zip fails its checksum"));
        }
        Ok(count)
    }
}
