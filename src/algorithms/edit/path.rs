//! The minimal path through what is bright, by A*, and the centreline along it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use glam::DVec3;

use super::EditedLumen;
use super::contrast::{Contrast, steps};
use crate::algorithms::trace;
use crate::algorithms::tree::Node;
use crate::space::{Point, Voxel};
use crate::util::progress::{Cancelled, Progress};

/// A voxel shows no vessel below this fraction of the contrast, or below so many standard deviations of the noise.
const DARK_FRACTION: f64 = 0.12;
const DARK_SIGMAS: f64 = 2.5;
/// Calcium or a stent may hide the lumen. Such a voxel has this brightness, and this fraction of it counts as dark.
const HYPERDENSE_BRIGHTNESS: f64 = 0.4;
const HYPERDENSE_DARKNESS: f64 = 0.25;
/// Bounds a search that has got into an organ.
const MAX_VOXELS: usize = 1_000_000;
/// The lumen around a new centreline is sought within this many radii, and half a voxel.
const PAINTED_RADII: f64 = 1.2;

/// What a path may do, and where it ends.
pub struct Search<'a> {
    pub max_dark_mm: f64,
    pub may_enter: &'a dyn Fn(Point) -> bool,
    /// A lower bound on the distance that is left; zero at the goal, and only there.
    pub remaining_mm: &'a dyn Fn(Voxel) -> f64,
}

pub struct Path {
    pub points: Vec<Point>,
    /// The lowest brightness on the way.
    pub dimmest: f64,
    pub dark_mm: f64,
}

#[derive(Clone, Copy)]
struct Visit {
    brightness: f64,
    darkness: f64,
    cost: f64,
    dark_mm: f64,
    from: Voxel,
}

pub fn find(
    lumen: &EditedLumen,
    contrast: &Contrast,
    start: Voxel,
    search: &Search,
    progress: &Progress,
) -> Result<Option<Path>, Cancelled> {
    let grid = lumen.grid();
    let length = |step: [isize; 3]| (grid.axes() * DVec3::from(step.map(|along| along as f64))).length();
    let steps: Vec<([isize; 3], f64)> =
        steps().filter(|&step| step != [0; 3]).map(|step| (step, length(step))).collect();
    let mut visits = HashMap::from_iter([(start, Visit { cost: 0.0, ..unvisited(lumen, contrast, start) })]);
    // Non-negative floats order as their bits do.
    let mut queue = BinaryHeap::from([Reverse((0u64, 0u64, start))]);
    while let Some(Reverse((_, cost, voxel))) = queue.pop().filter(|_| visits.len() < MAX_VOXELS) {
        let here = visits[&voxel];
        if f64::from_bits(cost) > here.cost {
            continue;
        }
        progress.check()?;
        if (search.remaining_mm)(voxel) == 0.0 {
            let back = std::iter::successors(Some(voxel), |at| (*at != start).then(|| visits[at].from));
            let voxels: Vec<Voxel> = back.collect();
            let dimmest = voxels.iter().map(|voxel| visits[voxel].brightness).fold(1.0, f64::min);
            return Ok(Some(Path {
                points: voxels.iter().rev().map(|&at| grid.to_patient(at)).collect(),
                dark_mm: here.dark_mm,
                dimmest,
            }));
        }
        let around = steps.iter().filter_map(|&(step, length)| Some((grid.step(voxel, step)?, length)));
        for (next, length) in around.filter(|&(next, _)| (search.may_enter)(grid.to_patient(next))) {
            let visit = visits.entry(next).or_insert_with(|| unvisited(lumen, contrast, next));
            let (cost, dark_mm) =
                (here.cost + length / visit.brightness.powi(2), here.dark_mm + length * visit.darkness);
            if cost < visit.cost && dark_mm <= search.max_dark_mm {
                *visit = Visit { cost, dark_mm, from: voxel, ..*visit };
                queue.push(Reverse(((cost + (search.remaining_mm)(next)).to_bits(), cost.to_bits(), next)));
            }
        }
    }
    Ok(None)
}

fn unvisited(lumen: &EditedLumen, contrast: &Contrast, voxel: Voxel) -> Visit {
    let (brightness, darkness) = match contrast.brightness(voxel).clamp(0.5 * DARK_FRACTION, 1.0) {
        brightness if lumen.mask.contains(voxel) => (brightness.max(HYPERDENSE_BRIGHTNESS), 0.0),
        _ if contrast.touches_hyperdense(voxel) => (HYPERDENSE_BRIGHTNESS, HYPERDENSE_DARKNESS),
        brightness => (brightness, f64::from(brightness < DARK_FRACTION.max(DARK_SIGMAS * contrast.noise))),
    };
    Visit { brightness, darkness, cost: f64::INFINITY, dark_mm: 0.0, from: voxel }
}

/// Measures the vessel that runs through `points` between two nodes, and adds it to the mask. Returns the nodes
/// between those two.
pub fn lay(lumen: &mut EditedLumen, contrast: &Contrast, ends: [Node; 2], points: &[Point]) -> Vec<Node> {
    let (grid, nodes) = (lumen.grid(), trace::along_path(lumen.volume, &lumen.imaging, ends, points));
    for node in &nodes {
        let Some(centre) = grid.voxel_at(node.position) else { continue };
        let wall = 0.5 * contrast.brightness(centre).clamp(DARK_FRACTION, 1.0);
        let is_lumen = |&voxel: &Voxel| contrast.brightness(voxel) > wall && !contrast.touches_hyperdense(voxel);
        let ball = grid.voxels_within(node.position, PAINTED_RADII * node.radius + 0.5 * grid.voxel_mm());
        ball.filter(is_lumen).chain([centre]).for_each(|voxel| lumen.insert(voxel, contrast.intensity_of(wall)));
    }
    // Where the vessel is too faint to have a wall, these keep the mask in one piece.
    for voxel in points.iter().filter_map(|&point| grid.voxel_at(point)) {
        lumen.insert(voxel, contrast.intensity_of(0.5 * contrast.brightness(voxel)));
    }
    nodes
}
