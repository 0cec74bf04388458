//! Removes the text and tick marks that a scanner burns into its frames.

use glam::DVec2;
use rayon::prelude::*;

use super::catheter::sample_frames;
use super::{Catheter, Pullback};

/// A mark is this much brighter than the darkest echoes beside it, and varies by no more than compression makes it.
const CONTRAST: u8 = 50;
const MAX_VARIATION: u8 = 16;
/// The widest stroke, in pixels.
const MAX_STROKE_PIXELS: usize = 5;

/// A mark is a thin, bright stroke that stays while the echoes on both its sides change. Each of its pixels takes the
/// intensity of the nearest unmarked pixel.
pub fn erase_overlay(pullback: &mut Pullback, catheter: &Catheter) {
    let (frames, [columns, rows]) = (sample_frames(pullback), pullback.size);
    if frames.len() < 3 || columns.min(rows) <= 4 * MAX_STROKE_PIXELS {
        return;
    }
    let (mut darkest, mut brightest) = (frames[0].to_vec(), frames[0].to_vec());
    for &frame in &frames {
        for ((darkest, brightest), &intensity) in darkest.iter_mut().zip(&mut brightest).zip(frame) {
            (*darkest, *brightest) = (intensity.min(*darkest), intensity.max(*brightest));
        }
    }
    // In a few frames, an echo may stay the same by chance.
    let variation = MAX_VARIATION.min(frames.len() as u8);
    let is_mark = |&at: &usize| {
        let is_echo =
            |other: usize| darkest[other] < darkest[at].saturating_sub(CONTRAST) && brightest[other] > darkest[other];
        let is_between_echoes = |step: usize| {
            (1..=MAX_STROKE_PIXELS).any(|far| is_echo(at - far * step))
                && (1..=MAX_STROKE_PIXELS).any(|far| is_echo(at + far * step))
        };
        let offset = DVec2::new((at % columns) as f64, (at / columns) as f64) - catheter.centre;
        brightest[at] - darkest[at] <= variation
            && darkest[at] > CONTRAST
            && (offset * pullback.pixel_mm).length() > catheter.radius_mm
            && (is_between_echoes(1) || is_between_echoes(columns))
    };
    let inner = 2 * MAX_STROKE_PIXELS * columns..(rows - 2 * MAX_STROKE_PIXELS) * columns;
    let mut marked = vec![false; columns * rows];
    for at in inner.clone().filter(|at| is_mark(at) && [at - 1, at + 1, at - columns, at + columns].iter().any(is_mark))
    {
        // With its soft rim.
        [at - columns, at, at + columns].into_iter().for_each(|at| marked[at - 1..=at + 1].fill(true));
    }
    let free = |at: usize| {
        (1..2 * MAX_STROKE_PIXELS)
            .flat_map(|far| [at - far, at + far, at - far * columns, at + far * columns])
            .find(|&other| !marked[other])
    };
    let patches: Vec<(usize, usize)> = inner.filter(|&at| marked[at]).filter_map(|at| Some((at, free(at)?))).collect();
    pullback.frames.par_iter_mut().for_each(|frame| patches.iter().for_each(|&(at, from)| frame[at] = frame[from]));
}
