//! Estimates one patient motion for a whole run.

use glam::{DMat3, DVec3};

use super::{Overlay, Run};
use crate::algorithms::motion;
use crate::pipeline::Outcome;
use crate::space::Point;
use crate::util::progress::{Cancelled, Progress};

/// More frames of one pose show nothing new.
const MAX_FRAMES: usize = 32;
/// How many poses of a rotating C-arm are used. Each resolves the depth that the others cannot.
const MAX_POSES: usize = 3;
/// Rays that are only a few degrees apart do not fix a depth.
const DAMPING: f64 = 0.003;

pub fn correct(overlay: &mut Overlay, run: &Run, progress: &Progress, outcome: &mut Outcome) -> Result<(), Cancelled> {
    progress.enter("correcting", 0.65)?;
    let all: Vec<_> = run.poses.iter().zip(&run.frames).collect();
    let views: Vec<_> = all.chunk_by(|a, b| a.0 == b.0).collect();
    let nodes = overlay.model.tree.nodes();
    let middle = nodes.iter().map(|node| node.position).sum::<Point>() / nodes.len() as f64;
    let (size, mut cause, mut rays) = (run.frames[0].size, None, Vec::new());
    for view in sample_evenly(&views, MAX_POSES) {
        progress.check()?;
        let intensities = sample_evenly(view, MAX_FRAMES)
            .map(|(_, frame)| frame.pixels.iter().map(|&intensity| f32::from(intensity)).collect());
        let intensities: Vec<Vec<f32>> = intensities.collect();
        let frames: Vec<&[f32]> = intensities.iter().map(Vec::as_slice).collect();
        match motion::correct(&overlay.model.tree, &frames, size, &overlay.projection(view[0].0, size)) {
            Ok(found) => {
                overlay.motion *= found.motion;
                rays.push([found.projection.source, middle].map(|point| overlay.motion.transform_point3(point)));
                outcome.summary.push(format!("motion correction moved the vessels by {:.1} pixels", found.shift_px));
            }
            Err(too_little) => cause = Some(too_little),
        }
    }
    overlay.motion.translation += offset_to_intersection(overlay.motion.transform_point3(middle), &rays);
    if let Some(cause) = cause.filter(|_| rays.is_empty()) {
        outcome
            .warnings
            .push(format!("motion was not corrected, because {cause}; the projection is that of the C-arm"));
    }
    Ok(())
}

/// The step from a point to where some rays, each through two points, come nearest to one another.
fn offset_to_intersection(from: Point, rays: &[[Point; 2]]) -> DVec3 {
    let (mut matrix, mut pull) = (DMat3::IDENTITY * DAMPING, DVec3::ZERO);
    for &[source, through] in rays {
        let along = (through - source).normalize_or_zero();
        let across = DMat3::IDENTITY - DMat3::from_cols(along * along.x, along * along.y, along * along.z);
        matrix += across;
        pull += across * (through - from);
    }
    matrix.inverse() * pull
}

/// At most `most` items, each from the middle of an equal part.
fn sample_evenly<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = most.min(items.len());
    (0..count).map(move |part| &items[(2 * part + 1) * items.len() / (2 * count)])
}
