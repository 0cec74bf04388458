//! Finds one motion of the patient for a whole run.

use glam::DAffine3;

use super::{Overlay, Run};
use crate::motion;
use crate::pipeline::Outcome;
use crate::progress::{Cancelled, Progress};

/// More frames of one pose show nothing new.
const MOST_FRAMES: usize = 32;
/// The poses of a turning arm that are looked at. Each shows what lay along the beam in the others.
const MOST_POSES: usize = 3;

pub fn correct(overlay: &mut Overlay, run: &Run, progress: &Progress, outcome: &mut Outcome) -> Result<(), Cancelled> {
    progress.enter("correcting", 0.65)?;
    let all: Vec<_> = run.poses.iter().zip(&run.frames).collect();
    let views: Vec<_> = all.chunk_by(|a, b| a.0 == b.0).collect();
    let (size, mut cause) = (run.frames[0].size, None);
    for view in spread(&views, MOST_POSES) {
        progress.check()?;
        let greys =
            spread(view, MOST_FRAMES).map(|(_, frame)| frame.pixels.iter().map(|&grey| f32::from(grey)).collect());
        let greys: Vec<Vec<f32>> = greys.collect();
        let frames: Vec<&[f32]> = greys.iter().map(Vec::as_slice).collect();
        match motion::correct(&overlay.model.tree, &frames, size, &overlay.projection(view[0].0, size)) {
            Ok(found) => {
                overlay.motion *= found.motion;
                outcome.summary.push(format!("motion correction moved the vessels by {:.1} pixels", found.shift_px));
            }
            Err(too_little) => cause = Some(too_little),
        }
    }
    if let Some(cause) = cause.filter(|_| overlay.motion == DAffine3::IDENTITY) {
        outcome
            .warnings
            .push(format!("motion was not corrected, because {cause}; the projection is that of the C-arm"));
    }
    Ok(())
}

/// At most so many items, each from the middle of an equal part.
fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = most.min(items.len());
    (0..count).map(move |part| &items[(2 * part + 1) * items.len() / (2 * count)])
}
