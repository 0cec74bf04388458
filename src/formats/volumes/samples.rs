//! Turns stored numbers into a volume, with as few passes over them as their type allows.

use std::fs::File;
use std::io::{BufRead, Read, Seek, SeekFrom};

use bytemuck::Pod;
use ndarray::Array3;
use rayon::prelude::*;

use super::placement;
use crate::formats::ReadError;
use crate::formats::allocate::{allocate, check_memory};
use crate::formats::error::excerpt;
use crate::formats::files::source::Stream;
use crate::formats::limits::{MAX_HEADER_BYTES, excessive_compression};
use crate::space::{Grid, Volume, Voxels};
use crate::util::progress::Progress;

/// Values that one task reads or converts.
const CHUNK: usize = 1 << 21;
const UNPACKED_AT_ONCE: usize = 1 << 18;

/// The number types that files store voxels in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ScalarType {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F32,
    F64,
}

impl ScalarType {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }
}

/// How a file stores its voxels.
#[derive(Clone, Copy, Debug)]
pub struct Storage {
    pub sample: ScalarType,
    pub big_endian: bool,
}

impl Storage {
    /// Reads the voxels of `grid`, which start at the stream's position.
    pub fn read(
        self,
        stream: Stream,
        grid: Grid,
        progress: &Progress,
        warnings: &mut Vec<String>,
    ) -> Result<Volume, ReadError> {
        let (size, count) = (grid.size(), grid.voxel_count());
        let data = Data { stream, count, swap: self.big_endian != cfg!(target_endian = "big"), progress };
        let voxels = match self.sample {
            ScalarType::U8 => Voxels::U8(shaped(size, data.verbatim()?)),
            ScalarType::I16 => Voxels::I16(shaped(size, data.verbatim()?)),
            ScalarType::U16 => Voxels::U16(shaped(size, data.verbatim()?)),
            ScalarType::F32 => from_floats(size, data.verbatim()?, warnings)?,
            ScalarType::I8 => {
                data.converted(size, |value: i8| f32::from(value), |value| value.try_into().ok(), warnings)?
            }
            ScalarType::U32 => {
                data.converted(size, |value: u32| value as f32, |value| value.try_into().ok(), warnings)?
            }
            ScalarType::I32 => {
                data.converted(size, |value: i32| value as f32, |value| value.try_into().ok(), warnings)?
            }
            ScalarType::U64 => {
                data.converted(size, |value: u64| value as f32, |value| value.try_into().ok(), warnings)?
            }
            ScalarType::I64 => {
                data.converted(size, |value: i64| value as f32, |value| value.try_into().ok(), warnings)?
            }
            ScalarType::F64 => {
                let byte = |value: f64| Some(value as u8).filter(|&byte| f64::from(byte) == value);
                data.converted(size, |value| value as f32, byte, warnings)?
            }
        };
        placement::on_grid(voxels, grid, warnings)
    }

    /// Skips `bytes`, where -1 means that the voxels are the last thing in the file.
    pub fn skip_to_voxels(self, stream: &mut Stream, bytes: i64, grid: &Grid) -> Result<(), ReadError> {
        let from_end = stream.max_remaining().saturating_sub((grid.voxel_count() * self.sample.bytes()) as u64);
        match if bytes == -1 { from_end } else { bytes as u64 } {
            count @ ..=MAX_HEADER_BYTES => Ok(stream.skip(count)?),
            _ => Err(ReadError::Damaged(format!("the header puts the voxels at offset {bytes}"))),
        }
    }
}

/// Reads voxels that are written out as decimal numbers.
pub fn read_text(
    mut stream: Stream,
    grid: Grid,
    progress: &Progress,
    warnings: &mut Vec<String>,
) -> Result<Volume, ReadError> {
    const MAX_NUMBER_LENGTH: usize = 64;
    let (count, mut word, mut taken) = (grid.voxel_count(), String::new(), 0);
    let mut values = allocate(count.min(stream.max_remaining().try_into().unwrap_or(count)))?;
    values.clear();
    while values.len() < count {
        progress.check()?;
        let buffer = stream.fill_buf()?;
        let length = buffer.len();
        for &byte in if length == 0 { b" " } else { buffer } {
            if !(byte.is_ascii_whitespace() || byte == b',') && word.len() <= MAX_NUMBER_LENGTH {
                word.push(byte.into());
            } else if !word.is_empty() && values.len() < count {
                let value = word.parse().ok().filter(|_| word.len() <= MAX_NUMBER_LENGTH);
                values.push(value.ok_or_else(|| ReadError::Damaged(format!("{:?} is no grey value", excerpt(&word))))?);
                word.clear();
            }
        }
        if length == 0 && values.len() < count {
            return Err(ReadError::Truncated(format!("it holds {} of its {count} voxels", values.len())));
        }
        stream.consume(length);
        taken += length as u64;
        if taken > (MAX_NUMBER_LENGTH * values.len()) as u64 + stream.max_text_bytes() {
            return Err(excessive_compression("the text of the voxels"));
        }
    }
    placement::on_grid(from_floats(grid.size(), values, warnings)?, grid, warnings)
}

struct Data<'a> {
    stream: Stream,
    count: usize,
    swap: bool,
    progress: &'a Progress,
}

impl Data<'_> {
    /// A file that is not compressed is read straight into the final array, from all threads at once.
    fn verbatim<T: Pod + Send>(mut self) -> Result<Vec<T>, ReadError> {
        let mut values = allocate(self.count)?;
        let (swap, progress) = (self.swap, self.progress);
        if let Some((path, start)) = self.stream.on_disk() {
            values.par_chunks_mut(CHUNK).enumerate().try_for_each(|(index, chunk)| {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(start + (index * CHUNK * size_of::<T>()) as u64))?;
                fill(&mut file, chunk, swap, progress)
            })?;
        } else {
            let mut buffer = vec![T::zeroed(); self.count.min(UNPACKED_AT_ONCE)];
            for chunk in values.chunks_mut(UNPACKED_AT_ONCE) {
                let stored = &mut buffer[..chunk.len()];
                fill(&mut self.stream, stored, swap, progress)?;
                if !is_blank(stored) {
                    chunk.copy_from_slice(stored);
                }
            }
        }
        self.stream.finish()?;
        Ok(values)
    }

    /// Masks often come in wide types, so values are kept as bytes until one does not fit.
    fn converted<T: Pod>(
        mut self,
        size: [usize; 3],
        float: impl Fn(T) -> f32,
        byte: impl Fn(T) -> Option<u8>,
        warnings: &mut Vec<String>,
    ) -> Result<Voxels, ReadError> {
        let (mut bytes, mut floats) = (allocate::<u8>(self.count)?, Vec::new());
        let mut buffer = vec![T::zeroed(); self.count.min(1 << 16)];
        for start in (0..self.count).step_by(buffer.len()) {
            let stored = &mut buffer[..(self.count - start).min(1 << 16)];
            fill(&mut self.stream, stored, self.swap, self.progress)?;
            if is_blank(stored) {
                continue;
            }
            if floats.is_empty() {
                let mut fit = true;
                for (value, &stored) in bytes[start..].iter_mut().zip(&*stored) {
                    *value = byte(stored).unwrap_or(0);
                    fit &= byte(stored).is_some();
                }
                if fit {
                    continue;
                }
                floats = allocate(self.count)?;
                floats[..start]
                    .iter_mut()
                    .zip(std::mem::take(&mut bytes))
                    .for_each(|(value, byte)| *value = byte.into());
            }
            floats[start..].iter_mut().zip(&*stored).for_each(|(value, &stored)| *value = float(stored));
        }
        self.stream.finish()?;
        if floats.is_empty() { Ok(Voxels::U8(shaped(size, bytes))) } else { from_floats(size, floats, warnings) }
    }
}

fn fill<T: Pod>(from: &mut impl Read, values: &mut [T], swap: bool, progress: &Progress) -> Result<(), ReadError> {
    progress.check()?;
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(values);
    from.read_exact(bytes)?;
    if swap {
        bytes.chunks_exact_mut(size_of::<T>()).for_each(<[u8]>::reverse);
    }
    Ok(())
}

/// Zeros need not be copied, so what is empty in a mask takes up no memory.
fn is_blank<T: Pod>(values: &[T]) -> bool {
    let bytes: &[u8] = bytemuck::cast_slice(values);
    bytes[0] == 0 && bytes[1..] == bytes[..bytes.len() - 1]
}

pub fn shaped<T>([columns, rows, slices]: [usize; 3], values: Vec<T>) -> Array3<T> {
    Array3::from_shape_vec((slices, rows, columns), values).expect("one value for each voxel")
}

/// Makes the values finite, and keeps them as integers if that loses nothing.
pub fn from_floats(size: [usize; 3], mut values: Vec<f32>, warnings: &mut Vec<String>) -> Result<Voxels, ReadError> {
    let undefined: usize =
        values.par_chunks(CHUNK).map(|chunk| chunk.iter().filter(|value| !value.is_finite()).count()).sum();
    if undefined == values.len() {
        return Err(ReadError::NoValues);
    }
    if undefined > 0 {
        let finite = || values.par_iter().copied().filter(|value| value.is_finite());
        let (low, high) = (finite().reduce(|| f32::MAX, f32::min), finite().reduce(|| f32::MIN, f32::max));
        values.par_iter_mut().for_each(|value| *value = value.max(low).min(high));
        warnings.push(format!(
            "{undefined} voxels are NaN or infinite; they were given the lowest grey value, or the highest for +infinity"
        ));
    }
    Ok(if let Some(values) = narrowed(&values, |value| value as u8)? {
        Voxels::U8(shaped(size, values))
    } else if let Some(values) = narrowed(&values, |value| value as i16)? {
        Voxels::I16(shaped(size, values))
    } else if let Some(values) = narrowed(&values, |value| value as u16)? {
        Voxels::U16(shaped(size, values))
    } else {
        Voxels::F32(shaped(size, values))
    })
}

fn narrowed<T: Into<f32> + Send>(
    values: &[f32],
    narrow: impl Fn(f32) -> T + Sync,
) -> Result<Option<Vec<T>>, ReadError> {
    let lossless = values.par_chunks(CHUNK).all(|chunk| chunk.iter().all(|&value| narrow(value).into() == value));
    if !lossless {
        return Ok(None);
    }
    check_memory(values.len() * size_of::<T>())?;
    Ok(Some(values.par_iter().map(|&value| narrow(value)).collect()))
}

/// Applies a header's rescale: as the volume's slope and intercept, or to the values if its slope is negative.
pub fn rescaled(volume: Volume, slope: f32, intercept: f32, warnings: &mut Vec<String>) -> Result<Volume, ReadError> {
    if slope > 0.0 {
        return Ok(volume.with_rescale(slope, intercept));
    }
    let grid = volume.grid().clone();
    let [columns, rows, _] = grid.size();
    let mut values = allocate::<f32>(grid.voxel_count())?;
    values.par_chunks_mut(columns * rows).enumerate().for_each(|(z, slice)| {
        volume.read_row([0, 0, z], slice);
        slice.iter_mut().for_each(|value| *value = *value * slope + intercept);
    });
    let voxels = from_floats(grid.size(), values, warnings)?;
    Ok(Volume::new(grid, voxels))
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::formats::files::source::Source;

    #[test]
    fn wide_numbers_keep_their_values_wherever_the_first_large_one_lies() {
        let (file, size) = (tempfile::NamedTempFile::new().unwrap(), [50, 50, 60]);
        for (at, odd) in [(0, 255), (5, -1), (70_000, 256), (149_999, 100_000)] {
            let values: Vec<i32> = (0..150_000).map(|index| if index == at { odd } else { index % 251 }).collect();
            std::fs::write(&file, bytemuck::cast_slice(&values)).unwrap();
            let stream = Source::file(file.path()).unwrap().open_verbatim().unwrap();
            let storage = Storage { sample: ScalarType::I32, big_endian: cfg!(target_endian = "big") };
            let grid = Grid::aligned(size, DVec3::ZERO, DVec3::ONE).unwrap();
            let volume = storage.read(stream, grid, &Progress::default(), &mut Vec::new()).unwrap();
            let mut read = vec![0.0; values.len()];
            volume.read_row([0; 3], &mut read);
            assert!(read.iter().zip(&values).all(|(&read, &value)| read == value as f32));
            assert_eq!(volume.bytes() == values.len(), odd == 255);
        }
    }
}
