//! Test helpers: draws synthetic scans, traces them, and measures the result.

use glam::DVec3;
use ndarray::Array3;

use super::review::{Place, PlaceKind};
use super::{TraceError, Traced, trace};
use crate::algorithms::phantom::ScanParams;
use crate::algorithms::segment::{SegmentError, SegmentParams, Segmentation, segment};
use crate::algorithms::tree::{Node, Tree};
use crate::space::{Grid, Mask, Point, Volume, Voxels};
use crate::util::progress::Progress;
use crate::util::statistics::least;

pub fn segmented(volume: &Volume, params: &SegmentParams) -> Result<Segmentation, SegmentError> {
    segment(volume, params, &Default::default(), &Progress::default())
}

pub fn traced_from(
    volume: &Volume,
    found: &Segmentation,
    params: &SegmentParams,
    inflow: Option<Point>,
) -> Result<Traced, TraceError> {
    trace(volume, found, params, inflow, &Default::default(), &Progress::default())
}

/// Each line is a position and radius for a fraction from 0 to 1, and becomes a tree of its own.
pub fn lines(lines: &[&dyn Fn(f64) -> (Point, f64)]) -> Tree {
    let mut nodes = Vec::new();
    for (line, step) in lines.iter().flat_map(|line| (0..=200).map(move |step| (line, step))) {
        let (position, radius) = line(f64::from(step) / 200.0);
        nodes.push(Node::new((step > 0).then(|| nodes.len() - 1), position, radius));
    }
    Tree::new(nodes, Vec::new())
}

pub fn straight(from: [f64; 3], to: [f64; 3], radius: f64) -> impl Fn(f64) -> (Point, f64) {
    move |fraction| (Point::from(from).lerp(to.into(), fraction), radius)
}

pub fn steady() -> ScanParams {
    ScanParams { fade: 0.0, ..ScanParams::default() }
}

pub fn traced_with(volume: &Volume, params: &SegmentParams) -> Traced {
    traced_from(volume, &segmented(volume, params).unwrap(), params, None).unwrap()
}

pub fn traced(volume: &Volume) -> Tree {
    traced_with(volume, &SegmentParams::default()).tree
}

pub fn nearest(tree: &Tree, point: impl Into<Point>) -> usize {
    let point = point.into();
    least(0..tree.nodes().len(), |&node| tree.nodes()[node].position.distance(point)).unwrap()
}

pub fn gap(tree: &Tree, point: impl Into<Point> + Copy) -> f64 {
    tree.nodes()[nearest(tree, point)].position.distance(point.into())
}

/// The fraction of one tree's nodes that the other passes within half a millimetre of.
pub fn found(wanted: &Tree, tree: &Tree) -> f64 {
    let some: Vec<_> = wanted.nodes().iter().step_by(5).collect();
    some.iter().filter(|node| gap(tree, node.position) < 0.5).count() as f64 / some.len() as f64
}

/// The length of the path between two places, if there is one.
pub fn way(tree: &Tree, from: [f64; 3], to: [f64; 3]) -> Option<f64> {
    let (mut a, mut b, mut length) = (nearest(tree, from), nearest(tree, to), 0.0);
    while a != b {
        let lower = if a > b { &mut a } else { &mut b };
        length += tree.edge_length(*lower);
        *lower = tree.nodes()[*lower].parent?;
    }
    Some(length)
}

pub fn changed(volume: &Volume, change: impl Fn(Point, f32) -> f32) -> Volume {
    Volume::from_fn(volume.grid().clone(), |point| change(point, volume.sample(point)))
}

pub fn holds(mask: &Mask, point: impl Into<Point>) -> bool {
    mask.contains(mask.grid().voxel_at(point.into()).unwrap())
}

impl Traced {
    /// Whether a centreline of the main tree passes within a millimetre of a point.
    pub fn reaches(&self, point: [f64; 3]) -> bool {
        gap(&self.tree, point) < 1.0 && way(&self.tree, self.tree.nodes()[0].position.into(), point).is_some()
    }

    /// The place of a kind that lies, or has a point, within 3 mm of a point.
    pub fn listed(&self, kind: PlaceKind, point: [f64; 3]) -> Option<&Place> {
        let is_near = |at: &Point| at.distance(point.into()) < 3.0;
        let mut places = self.review.places.iter().filter(|place| place.kind == kind);
        places.find(|place| is_near(&place.position) || place.points.iter().any(is_near))
    }
}

// Hounsfield units.
pub const AIR: f32 = -1000.0;
pub const LUNG: f32 = -850.0;
pub const MUSCLE: f32 = 45.0;
pub const BLOOD: f32 = 350.0;
pub const BONE: f32 = 1300.0;
pub const METAL: f32 = 2500.0;

/// The distance from a surface in millimetres, negative inside it.
pub trait Shape: Fn(Point) -> f64 + Copy {}
impl<T: Fn(Point) -> f64 + Copy> Shape for T {}

/// It ends in half a ball.
pub fn tube(from: [f64; 3], to: [f64; 3], radius: f64) -> impl Shape {
    let (from, axis) = (Point::from(from), Point::from(to) - Point::from(from));
    move |at: Point| at.distance(from + axis * ((at - from).dot(axis) / axis.length_squared()).clamp(0.0, 1.0)) - radius
}

/// A tube along z through the whole scan.
pub fn upright(x: f64, y: f64, radius: f64) -> impl Shape {
    move |at: Point| (at.truncate() - glam::DVec2::new(x, y)).length() - radius
}

pub fn ellipsoid(centre: [f64; 3], radii: [f64; 3]) -> impl Shape {
    let (centre, radii) = (Point::from(centre), DVec3::from(radii));
    move |at: Point| (((at - centre) / radii).length() - 1.0) * radii.min_element()
}

pub fn ball(centre: [f64; 3], radius: f64) -> impl Shape {
    ellipsoid(centre, [radius; 3])
}

pub fn block(low: [f64; 3], high: [f64; 3]) -> impl Shape {
    move |at: Point| (Point::from(low) - at).max(at - Point::from(high)).max_element()
}

/// The part of a shape between two heights.
pub fn between(low: f64, high: f64, shape: impl Shape) -> impl Shape {
    move |at: Point| shape(at).max(low - at.z).max(at.z - high)
}

/// A scan that is drawn shape over shape, with blurred edges.
#[derive(Clone)]
pub struct Anatomy {
    grid: Grid,
    values: Array3<f32>,
}

impl Anatomy {
    /// A box of tissue whose size is in millimetres. The z axis runs through its middle, and z starts at 0.
    pub fn new(size: [f64; 3], voxel_mm: f64, tissue: f32) -> Self {
        let [columns, rows, slices] = size.map(|mm| (mm / voxel_mm) as usize);
        let origin = Point::new(-0.5 * size[0], -0.5 * size[1], 0.0);
        let grid = Grid::aligned([columns, rows, slices], origin, DVec3::splat(voxel_mm)).unwrap();
        Self { grid, values: Array3::from_elem((slices, rows, columns), tissue) }
    }

    /// Muscle in Hounsfield units, with air in front of it.
    pub fn ct(size: [f64; 3], voxel_mm: f64) -> Self {
        Self::new(size, voxel_mm, MUSCLE).with(move |at: Point| at.y + 0.5 * size[1] - 2.0 * voxel_mm, AIR)
    }

    /// 40 by 30 by 60 mm of CT, with an artery 5 mm wide along the z axis.
    pub fn neck() -> Self {
        Self::ct([40.0, 30.0, 60.0], 0.5).with(upright(0.0, 0.0, 2.5), BLOOD)
    }

    /// A time-of-flight MRA of that size: brain of uneven intensity, and the same artery.
    pub fn mra() -> Self {
        Self::new([40.0, 30.0, 60.0], 0.5, 0.0)
            .shaded(|_| -9.0, |at| 200.0 + 45.0 * ((0.3 * at.y).sin() + (0.2 * at.z).sin()) as f32)
            .with(upright(0.0, 0.0, 2.5), 900.0)
    }

    pub fn with(self, shape: impl Shape, value: f32) -> Self {
        self.shaded(shape, |_| value)
    }

    pub fn shaded(mut self, shape: impl Shape, value: impl Fn(Point) -> f32) -> Self {
        let edge = 3.0 * self.grid.voxel_mm();
        for ((z, y, x), old) in self.values.indexed_iter_mut() {
            let at = self.grid.to_patient([x, y, z]);
            let inside = (0.5 - shape(at) / edge).min(1.0) as f32;
            if inside > 0.0 {
                *old += inside * inside * (3.0 - 2.0 * inside) * (value(at) - *old);
            }
        }
        self
    }

    /// Adds noise with a standard deviation of 15.
    pub fn scan(&self) -> Volume {
        let mut random = fastrand::Rng::with_seed(1);
        let noisy = |value: f32| (value + 30.0 * (random.f32() + random.f32() + random.f32() - 1.5)).round() as i16;
        Volume::new(self.grid.clone(), Voxels::I16(self.values.mapv(noisy)))
    }

    pub fn traced(&self) -> Traced {
        traced_with(&self.scan(), &SegmentParams::default())
    }
}
