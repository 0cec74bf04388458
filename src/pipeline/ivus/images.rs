//! The images of a pullback: its frames for display, and its longitudinal cuts.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::algorithms::ivus::{Pullback, longitudinal_cut};
use crate::formats::pictures::png;
use crate::formats::pictures::svg::lumen::{CUT, CUTS, PICTURE, cut_labels};
use crate::formats::reports::lumen_json::Lumen;
use crate::formats::ultrasound::pullback::write_frame;
use crate::pipeline::Failure;
use crate::util::progress::{Cancelled, Progress};

/// More would make the viewer slow to load, and show little more.
const MAX_FRAMES: usize = 600;
/// How much of the wall the cuts show beyond the lumen.
const WALL_MM: f64 = 1.5;
/// The picture prints 200 mm wide.
const PAPER_MM_PER_PIXEL: f64 = 0.125;

/// JPEG files, by the frame's index.
pub struct JpegFrames(BTreeMap<usize, Vec<u8>>);

impl JpegFrames {
    /// Evenly spaced frames, including the first and the last.
    pub fn of(pullback: &Pullback, progress: &Progress) -> Result<Self, Cancelled> {
        let (count, last) = (pullback.frames.len().min(MAX_FRAMES), pullback.frames.len() - 1);
        let chosen = (0..count).into_par_iter().map(|step| step * last / (count - 1).max(1));
        let still =
            |index: usize| progress.check().map(|()| (index, write_frame(pullback.size, &pullback.frames[index])));
        chosen.map(still).collect::<Result<_, _>>().map(Self)
    }

    pub fn include(&mut self, pullback: &Pullback, index: usize) {
        self.0.entry(index).or_insert_with(|| write_frame(pullback.size, &pullback.frames[index]));
    }

    /// The files back to back, and each one's offset and length.
    pub fn pack(self) -> (Vec<u8>, BTreeMap<usize, [usize; 2]>) {
        let (mut bytes, mut places) = (Vec::with_capacity(self.0.values().map(Vec::len).sum()), BTreeMap::new());
        for (index, file) in self.0 {
            places.insert(index, [bytes.len(), file.len()]);
            bytes.extend(file);
        }
        (bytes, places)
    }
}

pub fn longitudinal(lumen: &Lumen, distances: &[f64]) -> Result<Vec<u8>, Failure> {
    let walls = lumen.measures.sections.iter().flat_map(|section| CUTS.map(|(_, direction, _)| section.cut(direction)));
    let reach_mm = walls.flatten().flatten().fold(0.0, |most, mm| mm.abs().max(most)) + WALL_MM;
    let mut rgb = vec![[0; 3]; PICTURE[0] * PICTURE[1]];
    for ([left, top], direction, _) in CUTS {
        let cut = longitudinal_cut(lumen.pullback, lumen.catheter, distances, direction, reach_mm, CUT);
        for (row, intensities) in rgb.chunks_mut(PICTURE[0]).skip(top).zip(cut.chunks(CUT[0])) {
            row[left..].iter_mut().zip(intensities).for_each(|(pixel, &grey)| *pixel = [grey; 3]);
        }
    }
    let labels = cut_labels(lumen, distances, reach_mm);
    Ok(png::render_over(&labels, rgb.into_flattened(), PICTURE[0], PAPER_MM_PER_PIXEL)?)
}
