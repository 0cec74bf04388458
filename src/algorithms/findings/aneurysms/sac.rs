//! Measures a bulge as a saccular aneurysm: its neck, dome, height and volume.

use std::f64::consts::PI;

use glam::{DMat3, DVec3, IVec3};

use super::bulge::Bulge;
use super::cells::connected;
use crate::space::{Point, fibonacci_directions, symmetric_eigenvalues};
use crate::util::statistics::{greatest, least};

/// A stalk is the neck if it has less than this fraction of the diameter of the opening in the parent's wall.
const STALK_FRACTION: f64 = 0.9;
/// An opening with this fraction of the largest one's area may be the neck.
const LARGE_FRACTION: f64 = 0.5;
/// Of slices that are about as wide, within this fraction, the highest is the dome's middle.
const DOME_FRACTION: f64 = 0.97;
/// In voxels squared. Blur moves a sphere's wall inwards by this over its radius, and the volume is corrected for that.
const BLUR_VARIANCE: f64 = 0.3;
/// Callipers are tried in this many directions.
const CALLIPER_DIRECTIONS: usize = 200;

pub struct Sac {
    pub neck: Slice,
    /// The longest chord of the neck.
    pub neck_width: f64,
    /// Towards the dome.
    pub normal: DVec3,
    /// The widest slice.
    pub dome: Slice,
    /// From the neck to the top.
    slices: Vec<Slice>,
    pub height: f64,
    pub volume: f64,
    pub depth: f64,
    /// The standard deviations of its lumen along its principal axes, greatest first.
    pub spreads: [f64; 3],
    /// The neck's fraction of the area of all its openings.
    pub neck_fraction: f64,
    /// The sum of all openings' vector areas, along the normal and over the neck's area.
    pub one_sidedness: f64,
    /// Points on its wall and on the rim of its neck.
    pub wall: Vec<Point>,
    /// Points inside it, two steps apart.
    pub interior: Vec<Point>,
    pub step: f64,
}

/// A section parallel to the neck, as a circle of the same area.
#[derive(Clone, Copy)]
pub struct Slice {
    pub centre: Point,
    pub diameter: f64,
}

/// The neck is the largest opening, or of the large ones that which is nearest to `inflow`.
pub fn measure(bulge: &Bulge, voxel_mm: f64, inflow: Option<Point>) -> Option<Sac> {
    let (lattice, step) = (bulge.lattice, bulge.lattice.step);
    let middle = |face: &[IVec3; 2]| lattice.position(face[0]).midpoint(lattice.position(face[1]));
    // An opening's vector area is the same for any surface that spans it, however the opening is curved.
    let area =
        |faces: &[[IVec3; 2]]| faces.iter().map(|face| face[0] - face[1]).sum::<IVec3>().as_dvec3() * step * step;
    let openings = connected(&bulge.openings, |face| face[0]);
    let mut opening = greatest(&openings, |faces| area(faces).length())?;
    if let Some(inflow) = inflow {
        let large = openings.iter().filter(|faces| area(faces).length() >= LARGE_FRACTION * area(opening).length());
        let gap =
            |faces: &&Vec<[IVec3; 2]>| inflow.distance(faces.iter().map(middle).sum::<Point>() / faces.len() as f64);
        opening = least(large, gap)?;
    }
    let (normal, opening_area) = (area(opening).try_normalize()?, area(opening).length());
    let facing = |face: &[IVec3; 2]| (face[0] - face[1]).as_dvec3().dot(normal).max(0.0);
    let centre =
        opening.iter().map(|face| middle(face) * facing(face)).sum::<Point>() / opening.iter().map(facing).sum::<f64>();
    let mut neck = Slice { centre, diameter: circle_diameter(opening_area) };
    let mut rim: Vec<Point> = opening.iter().map(middle).collect();

    let mut inside: Vec<Point> = bulge.cells.list().iter().map(|&cell| lattice.position(cell)).collect();
    let mut wall: Vec<Point> = bulge.cells.faces().map(|face| middle(&face)).collect();
    let mut slices = slices(&inside, centre, normal, step);
    let dome = greatest(0..slices.len(), |&at| slices[at].diameter)?;
    // The first slices are half inside the parent's curved wall.
    let clear =
        (0..slices.len()).find(|&at| slices[at].diameter >= slices.get(at + 1).map_or(0.0, |next| next.diameter))?;
    let stalk = least(clear..dome, |&at| slices[at].diameter)
        .filter(|&at| slices[at].diameter < STALK_FRACTION * neck.diameter);
    let dome =
        (dome..slices.len()).take_while(|&at| slices[at].diameter > DOME_FRACTION * slices[dome].diameter).last()?;
    let dome = Slice { centre: slices[dome].centre, diameter: greatest(&slices, |slice| slice.diameter)?.diameter };
    if let Some(stalk) = stalk {
        neck = slices[stalk];
        let level = |point: &Point| (*point - neck.centre).dot(normal);
        rim = wall.iter().copied().filter(|point| level(point).abs() < 0.5 * step).collect();
        inside.retain(|point| level(point) > 0.0);
        wall.retain(|point| level(point) > 0.0);
        slices.drain(..=stalk);
    }
    let across =
        fibonacci_directions(CALLIPER_DIRECTIONS).filter_map(|to| to.reject_from_normalized(normal).try_normalize());
    Some(Sac {
        neck,
        neck_width: greatest_width(&rim, across, step).max(neck.diameter),
        normal,
        dome,
        slices,
        height: wall.iter().map(|&point| (point - neck.centre).dot(normal)).fold(0.0, f64::max),
        volume: inside.len() as f64 * step.powi(3) + 2.0 * PI * dome.diameter * BLUR_VARIANCE * voxel_mm.powi(2),
        depth: bulge.depth,
        spreads: spreads(&inside),
        one_sidedness: area(&bulge.openings).dot(normal) / opening_area,
        neck_fraction: opening_area / openings.iter().map(|faces| area(faces).length()).sum::<f64>(),
        wall,
        interior: inside.into_iter().filter(|&point| lattice.cell(point) % 2 == IVec3::ZERO).collect(),
        step,
    })
}

impl Sac {
    /// The slices from the neck to the dome, or to half its height if that is further.
    pub fn axis(&self) -> Vec<Slice> {
        let level = |slice: &Slice| (slice.centre - self.neck.centre).dot(self.normal);
        let end = level(&self.dome).max(0.5 * self.height) + 0.5 * self.step;
        std::iter::once(self.neck).chain(self.slices.iter().copied().filter(|slice| level(slice) <= end)).collect()
    }

    /// The longest chord of the sac beyond its neck.
    pub fn max_diameter(&self) -> f64 {
        let above: Vec<Point> =
            self.wall.iter().copied().filter(|&point| (point - self.neck.centre).dot(self.normal) > 0.0).collect();
        greatest_width(&above, fibonacci_directions(CALLIPER_DIRECTIONS), self.step).max(self.dome.diameter)
    }

    /// From the neck's centre to the farthest point of the dome.
    pub fn length(&self) -> f64 {
        let above = self
            .wall
            .iter()
            .map(|&point| point - self.neck.centre)
            .filter(|offset| offset.dot(self.normal) > 0.5 * self.height);
        above.map(DVec3::length).fold(self.height, f64::max)
    }
}

/// The slices beyond `base`, up to the last that holds anything.
fn slices(inside: &[Point], base: Point, normal: DVec3, step: f64) -> Vec<Slice> {
    let thickness = 1.5 * step;
    let mut sums: Vec<(Point, f64)> = Vec::new();
    for &point in inside {
        // Sharing each cell between two slices keeps the lattice from showing in their areas.
        let level = (point - base).dot(normal) / thickness;
        if level >= 0.0 {
            sums.resize(sums.len().max(level as usize + 2), (Point::ZERO, 0.0));
            for (at, weight) in [(level as usize, 1.0 - level.fract()), (level as usize + 1, level.fract())] {
                sums[at] = (sums[at].0 + point * weight, sums[at].1 + weight);
            }
        }
    }
    let slice = |&(sum, count): &(Point, f64)| Slice {
        centre: sum / count,
        diameter: circle_diameter(count * step.powi(3) / thickness),
    };
    sums.iter().skip(1).filter(|sum| sum.1 > 0.0).map(slice).collect()
}

/// The corners of a lattice's cells stand out beyond the true surface by about a quarter of a step on each side.
fn greatest_width(points: &[Point], directions: impl Iterator<Item = DVec3>, step: f64) -> f64 {
    let width = |direction: DVec3| {
        let levels = points.iter().map(|point| point.dot(direction));
        let (low, high) = levels.fold((f64::MAX, f64::MIN), |(low, high), level| (low.min(level), high.max(level)));
        high - low
    };
    directions.filter(|direction| direction.z >= 0.0).map(width).fold(0.0, f64::max) - 0.5 * step
}

fn spreads(points: &[Point]) -> [f64; 3] {
    let mean = points.iter().sum::<Point>() / points.len() as f64;
    let outer = |offset: DVec3| DMat3::from_cols(offset * offset.x, offset * offset.y, offset * offset.z);
    let scatter: DMat3 = points.iter().map(|&point| outer(point - mean)).sum();
    symmetric_eigenvalues(scatter / points.len() as f64).map(|variance| variance.max(0.0).sqrt())
}

fn circle_diameter(area: f64) -> f64 {
    2.0 * (area / PI).sqrt()
}
