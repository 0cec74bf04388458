//! Parallel slices of one series, and the volume that they make.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use bytemuck::Pod;
use rayon::prelude::*;

use super::instance::{Frame, Instance, Plane};
use super::origin::Origin;
use crate::formats::ReadError;
use crate::formats::allocate::allocate;
use crate::formats::limits::volume_size;
use crate::formats::volumes::placement;
use crate::formats::volumes::samples::{from_floats, shaped};
use crate::space::{Stack, Volume, Voxels};
use crate::util::progress::Progress;

/// Slices closer than this are in the same place.
const SAME_POSITION_MM: f64 = 0.005;
/// A gap this many times those on both sides means missing slices, not a change of spacing.
const MISSING_SLICE_GAP_RATIO: f64 = 1.75;
const COMPARED_AT_ONCE: usize = 32;

#[derive(Clone, Debug)]
pub struct Slice {
    pub instance: Arc<Instance>,
    pub frame: usize,
    pub plane: Plane,
}

/// Slices of one size and orientation; never none.
#[derive(Debug)]
pub struct Series {
    slices: Vec<Slice>,
}

impl Series {
    pub fn new(first: Slice) -> Self {
        Self { slices: vec![first] }
    }

    /// Whether a slice has the same pixels, to within half of one at its far corner.
    pub fn fits(&self, slice: &Slice) -> bool {
        let (first, [columns, rows]) = (&self.slices[0], slice.size());
        let (ours, theirs) = (first.plane, slice.plane);
        let drift =
            ours.across.distance(theirs.across) * columns as f64 + ours.down.distance(theirs.down) * rows as f64;
        first.size() == slice.size() && drift < 0.5 * ours.across.length().min(ours.down.length())
    }

    pub fn push(&mut self, slice: Slice) {
        self.slices.push(slice);
    }

    pub fn series_uid(&self) -> &str {
        &self.slices[0].instance.series_uid
    }

    /// Whether this is its series' UID or number.
    pub fn is_named(&self, name: &str) -> bool {
        let number = self.slices[0].instance.series_number;
        !name.is_empty() && (name == self.series_uid() || number.is_some_and(|number| name.parse() == Ok(number)))
    }

    pub fn image_count(&self) -> usize {
        self.slices.len()
    }

    /// The number of slices, not counting duplicates.
    pub fn position_count(&self) -> usize {
        self.places().len()
    }

    /// Decodes the slices in parallel. Their order comes from their positions alone.
    pub fn read(&self, progress: &Progress, warnings: &mut Vec<String>) -> Result<(Volume, Origin), ReadError> {
        let slices = self.without_duplicates(progress, warnings)?;
        self.check_gaps(&slices)?;
        let (first, [columns, rows]) = (slices[0], slices[0].size());
        let size = volume_size([columns, rows, slices.len()].map(|side| side as u64))?;
        let (Frame { slope, intercept, .. }, layout) = (*first.frame(), first.instance.pixels.layout);
        let alike = slices.iter().all(|slice| {
            let (frame, other) = (slice.frame(), slice.instance.pixels.layout);
            (frame.slope, frame.intercept, other.bits_allocated, other.signed)
                == (slope, intercept, layout.bits_allocated, layout.signed)
        });
        let keeps_stored = alike && slope > 0.0 && layout.bits_allocated <= 16;
        let voxels = match (keeps_stored, layout.signed, layout.bits_allocated) {
            (true, true, _) => Voxels::I16(shaped(size, decode(&slices, progress, |_, stored| stored as i16)?)),
            (true, false, 8) => Voxels::U8(shaped(size, decode(&slices, progress, |_, stored| stored as u8)?)),
            (true, false, _) => Voxels::U16(shaped(size, decode(&slices, progress, |_, stored| stored as u16)?)),
            (false, ..) => from_floats(size, decode(&slices, progress, rescaled)?, warnings)?,
        };
        if first.instance.is_inverted {
            warnings.push("the series is MONOCHROME1; its values were not inverted, and vessels must be high".into());
        }
        let corners = slices.iter().map(|slice| slice.plane.corner).collect();
        let stack = Stack { columns, rows, across: first.plane.across, down: first.plane.down, corners };
        let volume = placement::in_stack(voxels, &stack, warnings)?;
        let volume = if keeps_stored { volume.with_rescale(slope, intercept) } else { volume };
        let origin = Origin::new(slices.into_iter().cloned().collect(), &volume)?;
        Ok((volume, origin))
    }

    fn height(&self, slice: &Slice) -> f64 {
        let Plane { across, down, .. } = self.slices[0].plane;
        across.cross(down).normalize().dot(slice.plane.corner)
    }

    /// The slices at each position, from the lowest along their normal to the highest.
    fn places(&self) -> Vec<Vec<&Slice>> {
        let mut slices: Vec<&Slice> = self.slices.iter().collect();
        slices.sort_by(|a, b| self.height(a).total_cmp(&self.height(b)));
        slices.chunk_by(|a, b| self.height(b) - self.height(a) < SAME_POSITION_MM).map(<[_]>::to_vec).collect()
    }

    /// Archives send an image twice or copy it under a new identifier, so duplicates are found by comparing pixels.
    fn without_duplicates(&self, progress: &Progress, warnings: &mut Vec<String>) -> Result<Vec<&Slice>, ReadError> {
        let places = self.places();
        let pairs = places.iter().flat_map(|place| place.windows(2));
        let (earlier, later): (Vec<&Slice>, Vec<&Slice>) = pairs.map(|pair| (pair[0], pair[1])).unzip();
        for (earlier, later) in earlier.chunks(COMPARED_AT_ONCE).zip(later.chunks(COMPARED_AT_ONCE)) {
            let apart = earlier
                .iter()
                .zip(later)
                .any(|(a, b)| a.plane.corner.distance(b.plane.corner) > 2.0 * SAME_POSITION_MM);
            if apart || decode(earlier, progress, rescaled)? != decode(later, progress, rescaled)? {
                return Err(ReadError::NotAVolume(
                    "its series has different images in one plane, as a time series or several echoes do; \
                     export the one phase that shows the vessels"
                        .into(),
                ));
            }
        }
        if places.len() < self.slices.len() {
            warnings.push(format!("repeated slices were left out: {}", self.slices.len() - places.len()));
        }
        // Results refer to the copy that is kept, which therefore must not depend on the order of the files.
        Ok(places.into_iter().filter_map(|place| place.into_iter().min_by_key(|slice| &slice.instance.uid)).collect())
    }

    /// Interpolating across missing slices would invent vessels and cut others.
    fn check_gaps(&self, slices: &[&Slice]) -> Result<(), ReadError> {
        let gaps: Vec<f64> = slices.windows(2).map(|pair| self.height(pair[1]) - self.height(pair[0])).collect();
        for (index, &gap) in gaps.iter().enumerate() {
            let sides = [&gaps[index.saturating_sub(3)..index], &gaps[index + 1..gaps.len().min(index + 4)]];
            let usual = sides.iter().filter_map(|side| side.iter().copied().reduce(f64::min)).reduce(f64::max);
            if let Some(usual) = usual.filter(|usual| gap > MISSING_SLICE_GAP_RATIO * usual) {
                return Err(ReadError::Incomplete(format!(
                    "slices are missing: after slice {} of {} there is a gap of {gap:.2} mm, where its neighbours \
                     are {usual:.2} mm apart; supply the whole series",
                    index + 1,
                    slices.len()
                )));
            }
        }
        Ok(())
    }
}

impl fmt::Display for Series {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (first, [columns, rows]) = (&self.slices[0], self.slices[0].size());
        write!(
            out,
            "series {:?} ({} slices of {columns} × {rows})",
            first.instance.series_label,
            self.position_count()
        )?;
        write!(out, " with the UID {:.64}", self.series_uid().escape_debug().to_string())
    }
}

impl Slice {
    fn frame(&self) -> &Frame {
        &self.instance.frames[self.frame]
    }

    pub fn size(&self) -> [usize; 2] {
        [self.instance.pixels.layout.columns, self.instance.pixels.layout.rows]
    }
}

fn rescaled(frame: Frame, stored: i64) -> f32 {
    stored as f32 * frame.slope + frame.intercept
}

/// Opens each file once, and lets it fill the slices that it holds.
fn decode<T: Pod + Send>(
    slices: &[&Slice],
    progress: &Progress,
    convert: impl Fn(Frame, i64) -> T + Copy + Sync,
) -> Result<Vec<T>, ReadError> {
    let pixels = slices[0].instance.pixels.layout.frame_pixels();
    let mut values = allocate(pixels * slices.len())?;
    let mut files: Vec<(&Instance, Vec<Option<&mut [T]>>)> = Vec::new();
    let mut index_of = BTreeMap::new();
    for (slice, out) in slices.iter().zip(values.chunks_mut(pixels)) {
        let index = *index_of.entry(Arc::as_ptr(&slice.instance)).or_insert_with(|| {
            files.push((&slice.instance, slice.instance.frames.iter().map(|_| None).collect()));
            files.len() - 1
        });
        files[index].1[slice.frame] = Some(out);
    }
    let fault = files.into_par_iter().find_map_first(|(instance, mut out)| {
        let for_frame = |index: usize| {
            let frame = instance.frames[index];
            move |stored| convert(frame, stored)
        };
        instance.pixels.read(&mut out, progress, for_frame).err()
    });
    fault.map_or(Ok(values), Err)
}
