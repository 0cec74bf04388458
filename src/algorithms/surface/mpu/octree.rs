//! Splits a block into cells until a quadric fits the points of each (section 3.1 of the paper).
//!
//! Cells and balls are counted in voxels, so they follow the voxel's shape, as the staircase does. Fits and their
//! errors are in the patient, where a vessel is round.

use glam::{IVec3, Mat3, Vec3, Vec3A};

use super::blocks::{SIDE, span};
use super::point_cloud::Sample;
use super::quadric::{Ball, Quadric, Residuals};
use crate::space::Grid;

/// The paper's α: the radius of a cell's ball, as a fraction of the cell's diagonal.
const ALPHA: f32 = 0.8;
/// The paper's λ: the fraction by which a ball with too few points grows in each step.
const GROWTH: f32 = 0.2;
/// In voxels. A wider ball would smooth away a short stenosis, and a narrower one would follow the staircase.
const MAX_BALL_RADIUS: f32 = 6.0;
const MIN_BALL_RADIUS: f32 = 2.5;
/// In voxels. As in the paper, the smallest cell is one voxel.
const MAX_LEAF_SIDE: f32 = 4.0;
/// A cell's error includes the points up to this many voxels outside it.
const CELL_MARGIN: f32 = 0.3;

/// The error limits of a fit. Lengths are in voxel diagonals.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// The paper's n_min.
    min_points: u32,
    /// The paper's ε₀, which no point of a cell may exceed.
    max_error: f32,
    /// The limit on the root mean square error in the largest leaves, which could hide a mild stenosis within ε₀.
    rms_error: f32,
    /// The weight of the normals: the position error that costs as much as one radian of normal error.
    normal_weight: f32,
}

impl Tolerance {
    pub const OF_STAIRCASE: Self = Self { min_points: 200, max_error: 0.5, rms_error: 0.13, normal_weight: 0.6 };
    pub const OF_INTENSITY_EDGE: Self = Self { min_points: 60, max_error: 0.25, rms_error: 0.06, normal_weight: 0.2 };
}

/// A leaf of the octree.
#[derive(Clone, Copy)]
pub struct Patch {
    /// In voxels.
    pub centre: Vec3,
    /// The support radius, in voxels.
    pub reach: f32,
    pub quadric: Quadric,
}

/// `samples` are those of the block and of the blocks around it.
pub fn patches<'a>(
    corner: IVec3,
    samples: impl Iterator<Item = &'a Sample>,
    grid: &Grid,
    tolerance: Tolerance,
) -> Vec<Patch> {
    let root = Cell { centre: corner.as_vec3() + 0.5 * (SIDE - 1) as f32, side: SIDE as f32 };
    let (axes, diagonal) = (grid.axes().as_mat3(), grid.spacing().length() as f32);
    let mut octree =
        Octree { axes, diagonal, tolerance, ball: Ball::default(), squares: Vec::new(), patches: Vec::new() };
    let reach = 0.5 * root.side + MAX_BALL_RADIUS;
    let near: Vec<Sample> = samples.filter(|sample| root.gap(sample) < reach).copied().collect();
    octree.split(root, &near);
    octree.patches
}

#[derive(Clone, Copy)]
struct Cell {
    centre: Vec3,
    side: f32,
}

impl Cell {
    fn diagonal(&self) -> f32 {
        3.0_f32.sqrt() * self.side
    }

    /// The Chebyshev distance of a sample from the centre.
    fn gap(&self, sample: &Sample) -> f32 {
        Vec3A::from(sample.at - self.centre).abs().max_element()
    }
}

struct Octree {
    axes: Mat3,
    diagonal: f32,
    tolerance: Tolerance,
    ball: Ball,
    /// Each point's squared distance from the current cell.
    squares: Vec<f32>,
    patches: Vec<Patch>,
}

impl Octree {
    /// Visits the children that have points.
    fn split(&mut self, cell: Cell, near: &[Sample]) {
        let mut occupied = [false; 8];
        let reach = 0.5 * cell.side + CELL_MARGIN;
        for index in chosen(near, |sample| cell.gap(sample) < reach) {
            let offset = near[index].at - cell.centre;
            let [low, high] = [offset.cmplt(Vec3::splat(CELL_MARGIN)), offset.cmpgt(Vec3::splat(-CELL_MARGIN))]
                .map(|sides| sides.bitmask());
            (0..8).for_each(|child| occupied[child as usize] |= (child & high | !child & low) & 7 == 7);
        }
        for (child, _) in span(IVec3::ZERO, IVec3::ONE).zip(occupied).filter(|&(_, occupied)| occupied) {
            let centre = cell.centre + (child.as_vec3() - 0.5) * 0.5 * cell.side;
            self.visit(Cell { centre, side: 0.5 * cell.side }, near);
        }
    }

    fn visit(&mut self, cell: Cell, near: &[Sample]) {
        self.squares.clear();
        self.squares.extend(near.iter().map(|sample| sample.at.distance_squared(cell.centre)));
        let own = ALPHA * cell.diagonal();
        let held = |radius: f32| self.squares.iter().map(|&square| u32::from(square < radius * radius)).sum::<u32>();
        let mut radius = own;
        while radius < MAX_BALL_RADIUS && held(radius) < self.tolerance.min_points {
            radius = (radius + GROWTH * own).min(MAX_BALL_RADIUS);
        }
        if let Some(quadric) = self.leaf(cell, near, radius) {
            self.patches.push(Patch { centre: cell.centre, reach: own + 0.5, quadric });
        } else if cell.side > 1.0 {
            // Any ball within the cell has enough points once it holds this one.
            let reach = radius + 0.5 * cell.diagonal();
            let kept = chosen(&self.squares, |&square| square < reach * reach);
            self.split(cell, &kept.into_iter().map(|index| near[index]).collect::<Vec<_>>());
        }
    }

    /// The cell's quadric, unless it is to be split.
    fn leaf(&mut self, cell: Cell, near: &[Sample], mut radius: f32) -> Option<Quadric> {
        if cell.side > MAX_LEAF_SIDE {
            return None;
        }
        let mut fitted = self.fit(cell, near, radius);
        // The smallest cell cannot split, so its ball shrinks to leave out whatever other vessel spoils the fit.
        while cell.side <= 1.0 && fitted.is_none_or(|(_, is_close)| !is_close) && radius > MIN_BALL_RADIUS {
            radius *= 1.0 - GROWTH;
            fitted = self.fit(cell, near, radius).or(fitted);
        }
        fitted.and_then(|(quadric, is_close)| (is_close || cell.side <= 1.0).then_some(quadric))
    }

    /// The quadric, and whether it is close enough.
    fn fit(&mut self, cell: Cell, near: &[Sample], radius: f32) -> Option<(Quadric, bool)> {
        let Tolerance { max_error, rms_error, normal_weight, .. } = self.tolerance;
        let (in_cell, rim) = ((0.5 * cell.diagonal() + CELL_MARGIN).powi(2), radius * radius);
        self.ball.clear();
        for index in chosen(&self.squares, |&square| square < rim) {
            let (sample, square) = (&near[index], self.squares[index]);
            self.ball.push(self.axes * (sample.at - cell.centre), sample, bump(square / rim), square < in_cell);
        }
        let quadric = self.ball.fit(normal_weight * self.diagonal)?;
        let Residuals { worst, rms } = self.ball.residuals(&quadric);
        let is_rms_close = cell.side < MAX_LEAF_SIDE || rms <= rms_error * self.diagonal;
        Some((quadric, is_rms_close && worst <= max_error * self.diagonal))
    }
}

/// The indices of the items that pass a test. It is branch-free, because the test is unpredictable.
fn chosen<T>(items: &[T], passes: impl Fn(&T) -> bool) -> Vec<usize> {
    let (mut places, mut count) = (vec![0; items.len()], 0);
    for (place, item) in items.iter().enumerate() {
        places[count] = place;
        count += usize::from(passes(item));
    }
    places.truncate(count);
    places
}

/// The weight function: 1 at a ball's centre and 0 at its surface. `square` is the squared relative distance.
#[inline]
pub fn bump(square: f32) -> f32 {
    let rest = 1.0 - square;
    rest * rest * rest
}
