//! Rates how likely a bulge is to be an aneurysm, rather than a bend, a stump, an infundibulum or an adjacent vessel.

use super::parent::Parent;
use super::sac::Sac;
use crate::algorithms::tree::Tree;
use crate::space::{Grid, Point};

/// A logistic threshold on a logarithmic scale: the value at which a criterion has probability 0.5, and the ratio that
/// multiplies its odds by e.
#[derive(Clone, Copy)]
pub struct SoftThreshold(pub f64, pub f64);

impl SoftThreshold {
    pub fn exceeded_by(self, measure: f64) -> f64 {
        1.0 / (1.0 + (self.0 / measure.max(1e-9)).powf(1.0 / self.1.ln()))
    }
}

/// In mm³. Less is within the unevenness of a wall, or the mouth of a perforating artery.
const VOLUME: SoftThreshold = SoftThreshold(8.0, 1.25);
/// In millimetres, of the largest ball inside; in a coarse scan, `DEPTH_VOXELS`. Less is an infundibulum or a stump.
const DEPTH: SoftThreshold = SoftThreshold(1.2, 1.08);
const DEPTH_VOXELS: f64 = 2.4;
/// Height over the geometric mean of the neck's diameter and the parent's radius. The outside of a bend has less.
const PROMINENCE: SoftThreshold = SoftThreshold(0.85, 1.08);
/// Height over the neck's width. A vessel that runs beside the parent has less.
const STEEPNESS: SoftThreshold = SoftThreshold(0.38, 1.1);
/// The neck's diameter over its width. With less, the bulge lies along a vessel, and must be steeper.
const NECK_ROUNDNESS: SoftThreshold = SoftThreshold(0.56, 1.1);
const STEEPNESS_IF_OBLONG: SoftThreshold = SoftThreshold(0.6, 1.1);
/// The smallest principal spread over the largest. A piece of a vessel, or a web between two, has less.
const ROUNDNESS: SoftThreshold = SoftThreshold(0.42, 1.08);
/// Height over the dome's diameter. The stump of a branch has more.
const ELONGATION: SoftThreshold = SoftThreshold(1.75, 1.08);
/// The second widest vessel at the neck over the widest. With less, the bulge is where a vessel ends...
const CONTINUATION: SoftThreshold = SoftThreshold(0.47, 1.12);
/// ...and a sac only if its dome is so much wider than that vessel.
const DILATATION: SoftThreshold = SoftThreshold(1.5, 1.08);
/// The neck's fraction of all openings. With less, the bulge is a bend of a vessel...
const NECK_FRACTION: SoftThreshold = SoftThreshold(0.7, 1.07);
/// ...and a sac that other vessels touch only if its dome is so much wider than its neck.
const BOTTLENECK: SoftThreshold = SoftThreshold(1.45, 1.08);
/// What is left of the neck's area when the openings that face it are taken away. A fusiform swelling has none.
const ONE_SIDEDNESS: SoftThreshold = SoftThreshold(0.5, 1.2);
/// Loops between arteries of at least this radius, within this distance. With more, the place is a tangle.
const LOOPS: SoftThreshold = SoftThreshold(7.0, 1.2);
const MIN_ODDS_IN_TANGLE: f64 = 0.05;
const LOOP_RADIUS_MM: f64 = 0.8;
const LOOP_DISTANCE_MM: f64 = 20.0;
/// A bulge within this many voxels of the scan's border is usually a cut end. Its confidence is scaled by `AT_BORDER`.
const BORDER_VOXELS: f64 = 2.5;
const AT_BORDER: f64 = 0.3;
/// A sac that a person points at counts as so many times as large, and as high, as it is.
pub const SIZE_ALLOWANCE: f64 = 1.7;
const FLATNESS_ALLOWANCE: f64 = 1.4;
/// Where nothing leads on, or it has a second opening, it is told from a piece of a vessel by its dome's diameter over
/// its neck's, and by its roundness.
const WAIST: SoftThreshold = SoftThreshold(1.12, 1.03);
const BULB_ROUNDNESS: SoftThreshold = SoftThreshold(0.63, 1.05);

/// The depth from which a sac is likely.
pub fn min_depth(voxel_mm: f64) -> f64 {
    DEPTH.0.max(DEPTH_VOXELS * voxel_mm)
}

/// The confidence of a shape, given its location. `to_border` is measured from its wall.
pub fn at_place(
    of_shape: f64,
    centre: Point,
    to_border: impl Fn(&Grid) -> f64,
    tree: &Tree,
    grid: Option<&Grid>,
) -> f64 {
    let is_near = |&id: &usize| {
        tree.nodes()[id].radius > LOOP_RADIUS_MM && tree.nodes()[id].position.distance(centre) < LOOP_DISTANCE_MM
    };
    let loops = tree.loops().iter().filter(|cut| cut.nodes.iter().all(is_near)).count();
    let is_cut = grid.is_some_and(|grid| to_border(grid) < BORDER_VOXELS * grid.voxel_mm());
    // A tangle lowers the odds, and so counts for little against a clear sac. A ragged mask has many loops too.
    let weighted = of_shape * (1.0 - LOOPS.exceeded_by(loops as f64)).max(MIN_ODDS_IN_TANGLE);
    weighted / (weighted + 1.0 - of_shape) * if is_cut { AT_BORDER } else { 1.0 }
}

pub fn of_shape(sac: &Sac, parent: &Parent, voxel_mm: f64) -> f64 {
    is_large(sac, voxel_mm, 1.0) * is_dome(sac, parent, 1.0) * has_parent(sac, parent) * has_one_neck(sac)
}

/// The confidence of a shape that a person calls a sac. It may be small and flat, but no piece of a tube.
pub fn of_confirmed_shape(sac: &Sac, parent: &Parent, voxel_mm: f64) -> f64 {
    let stands_out = either(has_parent(sac, parent), is_bulb(sac)).min(either(has_one_neck(sac), is_bulb(sac)));
    is_large(sac, voxel_mm, SIZE_ALLOWANCE) * is_dome(sac, parent, FLATNESS_ALLOWANCE) * stands_out
}

/// Whether a sac is round, and wider than its neck.
pub fn is_bulb(sac: &Sac) -> f64 {
    BULB_ROUNDNESS.exceeded_by(sac.spreads[2] / sac.spreads[0])
        * WAIST.exceeded_by(sac.dome.diameter / sac.neck.diameter)
}

fn either(a: f64, b: f64) -> f64 {
    1.0 - (1.0 - a) * (1.0 - b)
}

/// Measures of one property rise and fall together, so only the worst of them counts.
fn is_large(sac: &Sac, voxel_mm: f64, allowance: f64) -> f64 {
    let depth = allowance * sac.depth * DEPTH.0 / min_depth(voxel_mm);
    VOLUME.exceeded_by(allowance.powi(3) * sac.volume).min(DEPTH.exceeded_by(depth))
}

fn is_dome(sac: &Sac, parent: &Parent, allowance: f64) -> f64 {
    let (height, width) = (allowance * sac.height, sac.neck_width);
    let criteria = [
        PROMINENCE.exceeded_by(height / (sac.neck.diameter * parent.widest[0]).sqrt()),
        STEEPNESS.exceeded_by(height / width),
        either(
            NECK_ROUNDNESS.exceeded_by(sac.neck.diameter / width),
            STEEPNESS_IF_OBLONG.exceeded_by(sac.height / width),
        ),
        ROUNDNESS.exceeded_by(allowance * sac.spreads[2] / sac.spreads[0]),
        1.0 - ELONGATION.exceeded_by(sac.height / sac.dome.diameter),
    ];
    criteria.into_iter().fold(1.0, f64::min)
}

fn has_parent(sac: &Sac, parent: &Parent) -> f64 {
    let [widest, second] = parent.widest;
    either(CONTINUATION.exceeded_by(second / widest), DILATATION.exceeded_by(sac.depth / widest))
}

fn has_one_neck(sac: &Sac) -> f64 {
    let bottleneck = BOTTLENECK.exceeded_by(sac.dome.diameter / sac.neck.diameter);
    either(NECK_FRACTION.exceeded_by(sac.neck_fraction), bottleneck).min(ONE_SIDEDNESS.exceeded_by(sac.one_sidedness))
}
