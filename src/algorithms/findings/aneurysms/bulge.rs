//! Finds the parts of the lumen that bulge out of the healthy vessels.

use glam::IVec3;
use rayon::prelude::*;

use super::cells::{Cells, Lattice, connected, face_neighbours};
use super::confidence::{SIZE_ALLOWANCE, min_depth};
use super::lumen::Lumen;
use super::tube::{Tube, Tubes};
use crate::space::Point;
use crate::util::statistics::{greatest, least};

/// A bulge protrudes at least this far beyond the tolerance.
const MIN_RISE_MM: f64 = 0.4;
/// The first lattice has about this many steps from a bulge's centre to its farthest point. A refined one has
/// `NECK_STEPS` across the neck.
const ROUGH_STEPS: f64 = 6.0;
const NECK_STEPS: f64 = 12.0;
const MIN_STEP_MM: f64 = 0.3;
const MIN_STEP_VOXELS: f64 = 0.6;
const MIN_CELLS: usize = 200;
const REFINED_CELLS: f64 = 40_000.0;
const MAX_CELLS: usize = 60_000;
/// A bulge is dropped early if it has less than this fraction of the depth of a likely sac, or a volume below
/// `MIN_VOLUME_DEPTHS` times the cube of that depth.
const MIN_DEPTH_FRACTION: f64 = 0.75;
const MIN_VOLUME_DEPTHS: f64 = 2.5;
const SAMPLES_PER_TASK: usize = 2048;
/// A bulge's parts are twigs if they are thinner than this radius, and than this fraction of its own.
const TWIG_MM: f64 = 0.7;
const TWIG_FRACTION: f64 = 0.5;

/// A piece of lumen outside the healthy vessels.
pub struct Bulge {
    pub lattice: Lattice,
    pub cells: Cells,
    /// The faces of its cells that open into the healthy vessels.
    pub openings: Vec<[IVec3; 2]>,
    /// The radius of the largest ball about one of its cells that meets no wall.
    pub depth: f64,
}

/// What counts as a bulge.
#[derive(Clone, Copy)]
pub struct Sensitivity {
    /// A healthy wall deviates from a round tube by up to this fraction of its radius, plus `tolerance_mm`.
    pub tolerance_radii: f64,
    pub tolerance_mm: f64,
    /// The depth from which a sac is likely.
    pub min_depth: f64,
}

impl Sensitivity {
    /// For a search of all vessels.
    pub fn screening(voxel_mm: f64) -> Self {
        Self { tolerance_radii: 0.25, tolerance_mm: 0.25, min_depth: min_depth(voxel_mm) }
    }

    /// For one place that a person points at: the usual tolerance, and one that lets a flat sac through.
    pub fn targeted(voxel_mm: f64) -> [Self; 2] {
        let usual = Self { min_depth: min_depth(voxel_mm) / SIZE_ALLOWANCE, ..Self::screening(voxel_mm) };
        [usual, Self { tolerance_radii: 0.1, tolerance_mm: 0.15, ..usual }]
    }
}

/// The lumen, and the healthy vessels to take from it.
pub struct BulgeFinder<'a> {
    lumen: &'a Lumen<'a>,
    /// The healthy vessels, widened by the tolerance.
    padded: Tubes,
    sensitivity: Sensitivity,
}

impl<'a> BulgeFinder<'a> {
    pub fn new(lumen: &'a Lumen<'a>, healthy: &[Tube], sensitivity: Sensitivity) -> Self {
        let Sensitivity { tolerance_radii, tolerance_mm, .. } = sensitivity;
        let padded = |tube: &Tube| Tube { radius: tube.radius * (1.0 + tolerance_radii) + tolerance_mm, ..*tube };
        Self { lumen, padded: Tubes::new(healthy.iter().map(padded)), sensitivity }
    }

    /// `samples` are points spread through the lumen. A bulge may be found more than once.
    pub fn bulges(&self, samples: &[Point]) -> Vec<Bulge> {
        let outside = |samples: &[Point]| {
            // The tube that holds one sample mostly holds the next.
            let mut last: Option<&Tube> = None;
            let is_outside = |&point: &Point| {
                let holds = |tube: &&Tube| tube.wall_distance(point) < MIN_RISE_MM;
                last = last.filter(holds).or_else(|| self.padded.near(point, MIN_RISE_MM).next());
                last.is_none() && self.lumen.contains(point)
            };
            samples.iter().copied().filter(is_outside).collect::<Vec<_>>()
        };
        let outside: Vec<Point> = samples.par_chunks(SAMPLES_PER_TASK).flat_map_iter(outside).collect();
        let spacing = self.lumen.sample_spacing();
        let groups = connected(&outside, |point| (point / spacing).floor().as_ivec3());
        groups.into_par_iter().flat_map_iter(|group| self.in_group(group)).collect()
    }

    /// The bulge that holds the first of `seeds` to lie outside the healthy vessels. `extent` is about its radius.
    pub fn at(&self, seeds: &[Point], extent: f64) -> Option<Bulge> {
        let is_outside = |&&seed: &&Point| self.lumen.contains(seed) && self.padded.near(seed, 0.0).next().is_none();
        let (lattice, cells) = self.flood_adaptively(*seeds.iter().find(is_outside)?, extent / ROUGH_STEPS)?;
        Bulge::new(lattice, cells, self)
    }

    /// The same bulge on a lattice that is fine enough for its neck, if its own is not.
    pub fn refined(&self, bulge: &Bulge, neck_diameter: f64) -> Option<Bulge> {
        let Lattice { origin, step } = bulge.lattice;
        let finest = step * (bulge.cells.list().len() as f64 / REFINED_CELLS).cbrt();
        let lattice = Lattice { origin, step: (neck_diameter / NECK_STEPS).max(finest).max(self.min_step()) };
        (lattice.step < 0.9 * step).then(|| Bulge::new(lattice, self.flood(lattice)?, self))?
    }

    fn min_step(&self) -> f64 {
        MIN_STEP_MM.max(MIN_STEP_VOXELS * self.lumen.voxel_mm())
    }

    /// Samples that lie close together may yet be in separate bulges.
    fn in_group(&self, mut samples: Vec<Point>) -> Vec<Bulge> {
        let centre = samples.iter().sum::<Point>() / samples.len() as f64;
        let extent = samples.iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
        let mut bulges = Vec::new();
        while let Some(origin) = samples.pop() {
            let Some((lattice, cells)) = self.flood_adaptively(origin, extent / ROUGH_STEPS) else { break };
            let reach =
                lattice.step * (2.0 + cells.list().iter().map(|cell| cell.as_dvec3().length()).fold(0.0, f64::max));
            samples.retain(|&point| point.distance(origin) > reach || !cells.touches(lattice.cell(point)));
            bulges.extend(Bulge::new(lattice, cells, self));
        }
        bulges
    }

    /// Flood-fills with ever finer steps until the shape is resolved: a bulge may be much smaller than its group.
    fn flood_adaptively(&self, origin: Point, step: f64) -> Option<(Lattice, Cells)> {
        let lattice = Lattice { origin, step: step.max(self.min_step()) };
        let cells = self.flood(lattice)?;
        let is_rough = cells.list().len() < MIN_CELLS && lattice.step > self.min_step();
        is_rough.then(|| self.flood_adaptively(origin, 0.5 * step)).flatten().or(Some((lattice, cells)))
    }

    /// Flood-fills the lumen outside the padded vessels from the lattice's origin, and adds the tolerance layer beneath
    /// it.
    fn flood(&self, lattice: Lattice) -> Option<Cells> {
        let (mut outside, mut seen, mut layer) = (Cells::default(), Cells::default(), Vec::new());
        let mut pending = vec![IVec3::ZERO];
        while let Some(cell) = pending.pop() {
            if !seen.insert(cell) || !self.lumen.contains(lattice.position(cell)) {
                continue;
            }
            if self.padded.near(lattice.position(cell), 0.0).next().is_some() {
                layer.push(cell);
            } else {
                outside.insert(cell);
                pending.extend(face_neighbours(cell));
            }
            if outside.list().len() > MAX_CELLS {
                return None;
            }
        }
        for cell in self.tolerance_layer(lattice, &outside, layer) {
            outside.insert(cell);
        }
        Some(outside)
    }

    /// The cells within the tolerance that have `outside` ones above them, from those of `pending` on.
    /// The rest of that layer would carry the bulge along the whole vessel.
    fn tolerance_layer(&self, lattice: Lattice, outside: &Cells, mut pending: Vec<IVec3>) -> Vec<IVec3> {
        let Sensitivity { tolerance_radii, tolerance_mm, .. } = self.sensitivity;
        let (mut layer, mut seen) = (Vec::new(), Cells::default());
        while let Some(cell) = pending.pop() {
            let point = lattice.position(cell);
            if outside.contains(cell) || !seen.insert(cell) || !self.lumen.contains(point) {
                continue;
            }
            let wall_distance =
                |tube: &&Tube| tube.offset(point).length() - (tube.radius - tolerance_mm) / (1.0 + tolerance_radii);
            let Some(tube) = least(self.padded.near(point, 0.0), wall_distance) else { continue };
            let above = point - tube.offset(point) + tube.offset(point).normalize_or_zero() * tube.radius;
            if wall_distance(&tube) > 0.0 && outside.touches(lattice.cell(above)) {
                layer.push(cell);
                pending.extend(face_neighbours(cell));
            }
        }
        layer
    }
}

impl Bulge {
    /// Fills flow voids and the path of a branch through the bulge, and takes twigs off it.
    pub fn new(lattice: Lattice, mut cells: Cells, finder: &BulgeFinder) -> Option<Self> {
        let (lumen, min_depth) = (finder.lumen, finder.sensitivity.min_depth);
        if (cells.list().len() as f64) * lattice.step.powi(3) < MIN_VOLUME_DEPTHS * min_depth.powi(3) {
            return None;
        }
        for cell in cells.cavities() {
            cells.insert(cell);
        }
        let is_open = |face: &[IVec3; 2]| lumen.contains(lattice.position(face[1]));
        let (mut openings, wall): (Vec<_>, Vec<_>) = cells.faces().partition(is_open);
        if wall.is_empty() {
            return None;
        }
        let depths: Vec<f64> = cells.distances(wall).into_iter().map(|depth| depth.unwrap_or(0.0)).collect();
        let depth = depths.iter().copied().fold(0.0, f64::max);
        if depth * lattice.step < MIN_DEPTH_FRACTION * min_depth {
            return None;
        }
        let twig = (TWIG_MM / lattice.step).min(TWIG_FRACTION * depth);
        let core: Vec<IVec3> =
            cells.list().iter().zip(&depths).filter(|(_, depth)| **depth > twig).map(|(&cell, _)| cell).collect();
        let core = greatest(connected(&core, |cell| cell), |part| part.len() as f64)?;
        let from_core = cells.distances(core.iter().map(|&cell| [cell; 2]));
        let cells: Cells = cells
            .list()
            .iter()
            .zip(from_core)
            .filter(|(_, distance)| distance.is_some_and(|distance| distance < twig + 1.0))
            .map(|(&cell, _)| cell)
            .collect();
        openings.retain(|face| cells.contains(face[0]));
        Some(Self { lattice, cells, openings, depth: (depth - 0.25) * lattice.step })
    }
}
