//! Frames cropped to the vessel, and averaged down to a volume of bounded size.

use std::ops::Range;

use glam::DVec2;

use crate::algorithms::ivus::{Catheter, Contour, Plane, Pullback};

/// Ultrasound at these frequencies resolves no less, across the vessel and along it.
const VOXEL_MM: f64 = 0.1;
pub const SLICE_MM: f64 = 0.2;
const MAX_SIDE: f64 = 112.0;
const MAX_VOXELS: usize = 4_000_000;

/// The part of each frame that is kept, in blocks of whole pixels.
pub struct Crop {
    pub size: [usize; 2],
    /// The first block's centre, from the transducer.
    pub corner_mm: DVec2,
    pub voxel_mm: DVec2,
    first: [usize; 2],
    block: [usize; 2],
    frame_columns: usize,
    catheter: Catheter,
}

/// The frames that make one slice, and the one at which it lies.
pub struct Group {
    pub frames: Range<usize>,
    pub middle: usize,
}

impl Crop {
    pub fn around(contours: &[Contour], pullback: &Pullback, catheter: &Catheter, margin_mm: f64) -> Self {
        let (frame, margin) = (DVec2::from(pullback.size.map(|side| side as f64)), margin_mm / pullback.pixel_mm);
        let bound = |pick: fn(DVec2, DVec2) -> DVec2| contours.iter().flatten().copied().fold(catheter.centre, pick);
        let first = (bound(DVec2::min) - margin).floor().clamp(DVec2::ZERO, frame - 1.0);
        let extent = (bound(DVec2::max) + margin + 1.0).ceil().clamp(first + 1.0, frame) - first;
        let block = (VOXEL_MM / pullback.pixel_mm).round().max((extent / MAX_SIDE).ceil()).min(extent);
        let whole = |numbers: DVec2| numbers.to_array().map(|number| number as usize);
        Self {
            size: whole((extent / block).ceil().min((frame - first) / block)),
            corner_mm: (first + (block - 1.0) / 2.0 - catheter.centre) * pullback.pixel_mm,
            voxel_mm: block * pullback.pixel_mm,
            first: whole(first),
            block: whole(block),
            frame_columns: pullback.size[0],
            catheter: *catheter,
        }
    }

    /// The first and the last slice lie at the first and the last frame.
    pub fn group_frames(&self, planes: &[Plane]) -> Vec<Group> {
        let last = planes.len() - 1;
        let by_length = ((planes[last].distance - planes[0].distance) / SLICE_MM).ceil() as usize;
        let most = by_length.clamp(1, MAX_VOXELS / (self.size[0] * self.size[1]) - 1);
        let step = last.div_ceil(most).max(1);
        let group = |slice: usize| {
            let middle = (slice * step).min(last);
            Group { frames: middle.saturating_sub(step / 2)..(middle + step / 2).min(last) + 1, middle }
        };
        (0..=last.div_ceil(step)).map(group).collect()
    }

    /// Each block's centre, in millimetres from the transducer.
    pub fn offsets(&self) -> impl Iterator<Item = DVec2> {
        let offset = |x: usize, y: usize| self.corner_mm + DVec2::new(x as f64, y as f64) * self.voxel_mm;
        (0..self.size[1]).flat_map(move |y| (0..self.size[0]).map(move |x| offset(x, y)))
    }

    /// The mean of each block. The catheter, and whatever lies beyond the echoes, is black.
    pub fn average(&self, frames: &[Vec<u8>]) -> Vec<u8> {
        let [across, down] = self.block;
        let count = (across * down * frames.len()) as u64;
        let (mut slice, mut sums) = (Vec::new(), vec![0_u32; self.size[0] * across]);
        for top in (self.first[1]..).step_by(down).take(self.size[1]) {
            sums.fill(0);
            for frame in frames {
                for row in frame.chunks(self.frame_columns).skip(top).take(down) {
                    sums.iter_mut()
                        .zip(&row[self.first[0]..])
                        .for_each(|(sum, &intensity)| *sum += u32::from(intensity));
                }
            }
            let total = |block: &[u32]| block.iter().copied().map(u64::from).sum::<u64>();
            slice.extend(sums.chunks(across).map(|block| ((total(block) + count / 2) / count) as u8));
        }
        let echoes = self.catheter.radius_mm + self.voxel_mm.max_element() / 2.0..self.catheter.depth_mm;
        let masked = slice.iter_mut().zip(self.offsets()).filter(|(_, offset)| !echoes.contains(&offset.length()));
        masked.for_each(|(intensity, _)| *intensity = 0);
        slice
    }
}
