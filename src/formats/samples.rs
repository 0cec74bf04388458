//! Turns stored numbers into a volume, with as few passes over them as their type allows.

use std::fs::File;
use std::io::{BufRead, Read, Seek, SeekFrom};

use bytemuck::Pod;
use ndarray::Array3;
use rayon::prelude::*;

use super::allocate::allocate;
use super::error::excerpt;
use super::limits::MAX_HEADER_BYTES;
use super::source::Stream;
use super::{ReadError, placement};
use crate::progress::Progress;
use crate::space::{Grid, Volume, Voxels};

/// Values that one task reads or converts.
const CHUNK: usize = 1 << 21;

/// The number types that files store voxels in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sample {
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

impl Sample {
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
    pub sample: Sample,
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
        let promised = (count * self.sample.bytes()) as u64;
        if promised > stream.at_most() {
            return Err(ReadError::Truncated(format!(
                "the header promises {promised} bytes of voxels, and the file holds at most {}",
                stream.at_most()
            )));
        }
        let data = Data { stream, count, swap: self.big_endian != cfg!(target_endian = "big"), progress };
        let mut floats = |values| from_floats(size, values, warnings);
        let voxels = match self.sample {
            Sample::U8 => Voxels::U8(shaped(size, data.verbatim()?)),
            Sample::I16 => Voxels::I16(shaped(size, data.verbatim()?)),
            Sample::U16 => Voxels::U16(shaped(size, data.verbatim()?)),
            Sample::F32 => floats(data.verbatim()?)?,
            Sample::I8 => floats(data.converted(|value: i8| f32::from(value))?)?,
            Sample::U32 => floats(data.converted(|value: u32| value as f32)?)?,
            Sample::I32 => floats(data.converted(|value: i32| value as f32)?)?,
            Sample::U64 => floats(data.converted(|value: u64| value as f32)?)?,
            Sample::I64 => floats(data.converted(|value: i64| value as f32)?)?,
            Sample::F64 => floats(data.converted(|value: f64| value as f32)?)?,
        };
        placement::on_grid(voxels, grid, warnings)
    }

    /// Skips `bytes`, where -1 means that the voxels are the last thing in the file.
    pub fn skip_to_voxels(self, stream: &mut Stream, bytes: i64, grid: &Grid) -> Result<(), ReadError> {
        let from_end = stream.at_most().saturating_sub((grid.voxel_count() * self.sample.bytes()) as u64);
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
    const LONGEST_NUMBER: usize = 64;
    let (count, mut values, mut word) = (grid.voxel_count(), Vec::new(), String::new());
    while values.len() < count {
        progress.check()?;
        let buffer = stream.fill_buf()?;
        let length = buffer.len();
        for &byte in if length == 0 { b" " } else { buffer } {
            if !(byte.is_ascii_whitespace() || byte == b',') && word.len() <= LONGEST_NUMBER {
                word.push(byte.into());
            } else if !word.is_empty() && values.len() < count {
                let value = word.parse().ok().filter(|_| word.len() <= LONGEST_NUMBER);
                values.push(value.ok_or_else(|| ReadError::Damaged(format!("{:?} is no grey value", excerpt(&word))))?);
                word.clear();
            }
        }
        if length == 0 && values.len() < count {
            return Err(ReadError::Truncated(format!("it holds {} of its {count} voxels", values.len())));
        }
        stream.consume(length);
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
    /// Reads straight into the final array; from all threads at once if the file is not compressed.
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
            values.chunks_mut(CHUNK).try_for_each(|chunk| fill(&mut self.stream, chunk, swap, progress))?;
        }
        self.stream.finish()?;
        Ok(values)
    }

    fn converted<T: Pod>(mut self, convert: impl Fn(T) -> f32) -> Result<Vec<f32>, ReadError> {
        let mut values = allocate(self.count)?;
        let mut stored = vec![T::zeroed(); self.count.min(1 << 16)];
        for chunk in values.chunks_mut(stored.len()) {
            fill(&mut self.stream, &mut stored[..chunk.len()], self.swap, self.progress)?;
            chunk.iter_mut().zip(&stored).for_each(|(value, &stored)| *value = convert(stored));
        }
        self.stream.finish()?;
        Ok(values)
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
    Ok(if let Some(values) = narrowed(&values, |value| value as u8) {
        Voxels::U8(shaped(size, values))
    } else if let Some(values) = narrowed(&values, |value| value as i16) {
        Voxels::I16(shaped(size, values))
    } else if let Some(values) = narrowed(&values, |value| value as u16) {
        Voxels::U16(shaped(size, values))
    } else {
        Voxels::F32(shaped(size, values))
    })
}

fn narrowed<T: Into<f32> + Send>(values: &[f32], narrow: impl Fn(f32) -> T + Sync) -> Option<Vec<T>> {
    let lossless = values.par_chunks(CHUNK).all(|chunk| chunk.iter().all(|&value| narrow(value).into() == value));
    lossless.then(|| values.par_iter().map(|&value| narrow(value)).collect())
}

/// Applies a header's rescale: as a note on the volume if it can, to the values if its slope is negative.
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
