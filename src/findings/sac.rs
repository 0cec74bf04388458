//! Measures a sac: the lumen around a dome that is left when the healthy vessels are taken away.

use std::collections::HashSet;
use std::f64::consts::PI;

use glam::{DVec3, IVec3};

use super::Source;
use crate::space::{Point, spread_directions};
use crate::statistics::{greatest, least, median};
use crate::tree::Tree;

/// The neck is the narrowest section between the parent's wall and the dome, which is the widest.
pub struct Sac {
    pub centre: Point,
    pub normal: DVec3,
    pub diameter: f64,
    pub dome_centre: Point,
    pub dome_diameter: f64,
    pub height: f64,
    pub volume: f64,
}

/// The lumen is sampled at this many steps to the dome's radius, out to `REACH` radii.
const STEPS: f64 = 10.0;
const REACH: f64 = 2.6;

/// `is_vessel` says which nodes belong to vessels that run on. None is taken to be wider than `parent_radius`.
pub fn measure(
    tree: &Tree,
    source: Option<Source>,
    dome: usize,
    parent_radius: f64,
    is_vessel: impl Fn(usize) -> bool,
) -> Option<Sac> {
    let (nodes, origin, radius) = (tree.nodes(), tree.nodes()[dome].position, tree.nodes()[dome].radius);
    let step = radius / STEPS;
    let near: Vec<usize> = (0..nodes.len())
        .filter(|&id| nodes[id].position.distance(origin) < REACH * radius + nodes[id].radius)
        .collect();
    let tube = |id: usize, radius: f64| Tube {
        ends: [id, nodes[id].parent.unwrap_or(id)].map(|end| nodes[end].position),
        radius,
    };
    // The wall of a real vessel is not quite round, and its rind must not count as sac.
    let rind = source.map_or(0.0, |source| 0.3 * source.mask.grid().voxel_mm());
    let healthy = near.iter().filter(|&&id| nodes[id].radius > 0.3 * parent_radius && is_vessel(id));
    let healthy: Vec<Tube> = healthy.map(|&id| tube(id, 1.05 * nodes[id].radius.min(parent_radius) + rind)).collect();
    let wall = source.map_or(0.0, |source| {
        let greys = spread_directions(15).map(|direction| source.volume.sample(origin + direction * 0.5 * radius));
        0.5 * (source.background + median(greys).unwrap_or(0.0))
    });
    let in_lumen = |point: Point| match source {
        // The grey values place the wall; the mask only keeps out what is bright and is no vessel.
        Some(Source { volume, mask, .. }) => {
            let inner = mask.grid().voxel_at(point.move_towards(origin, mask.grid().voxel_mm()));
            volume.sample(point) > wall && inner.is_some_and(|voxel| mask.contains(voxel))
        }
        None => near.iter().any(|&id| point.distance(nodes[id].position) < nodes[id].radius),
    };

    let place = |cell: IVec3| origin + cell.as_dvec3() * step;
    let (mut seen, mut pending) = (HashSet::from([IVec3::ZERO]), vec![IVec3::ZERO]);
    let (mut inside, mut base) = (Vec::new(), Vec::new());
    while let Some(cell) = pending.pop() {
        let point = place(cell);
        if point.distance(origin) > REACH * radius || !in_lumen(point) {
            continue;
        }
        if healthy.iter().any(|tube| tube.contains(point)) {
            base.push(point);
            continue;
        }
        inside.push(point);
        let around = IVec3::AXES.into_iter().flat_map(|axis| [cell + axis, cell - axis]);
        pending.extend(around.filter(|&next| seen.insert(next)));
    }
    // Other vessels may touch the dome; the way in is the one by the sac's own branch.
    let mut upstream = std::iter::successors(Some(dome), |&id| nodes[id].parent).map(|id| nodes[id].position);
    let entry = upstream
        .find(|&point| healthy.iter().any(|tube| tube.contains(point)) || point.distance(origin) > REACH * radius)?;
    base.retain(|point| point.distance(entry) < 1.3 * radius);
    let foot = if base.is_empty() { entry } else { centroid(&base) };
    let normal = (centroid(&inside) - foot).try_normalize()?;
    let sac = sections(&inside, foot, normal, step, !base.is_empty())?;
    // The opening in the parent's wall is the neck, unless a stalk beyond it is narrower still.
    let spread = base.iter().map(|&point| (point - foot).reject_from_normalized(normal).length_squared()).sum::<f64>();
    let opening = (8.0 * spread / base.len() as f64).sqrt();
    Some(match opening < sac.diameter {
        true => {
            let height = sac.height + (sac.centre - foot).dot(normal);
            Sac { centre: foot, diameter: opening, height, volume: inside.len() as f64 * step.powi(3), ..sac }
        }
        false => sac,
    })
}

/// Slices the sac along its axis. Without a wall to stand on, its neck is sought along its whole stalk.
fn sections(inside: &[Point], foot: Point, normal: DVec3, step: f64, on_wall: bool) -> Option<Sac> {
    let thickness = 1.5 * step;
    let mut slices: Vec<Vec<(Point, f64)>> = Vec::new();
    for &point in inside {
        // Sharing each sample between two slices keeps the lattice from showing in their areas.
        let level = (point - foot).dot(normal) / thickness;
        if level >= 0.0 {
            slices.resize(slices.len().max(level as usize + 2), Vec::new());
            slices[level as usize].push((point, 1.0 - level.fract()));
            slices[level as usize + 1].push((point, level.fract()));
        }
    }
    let weight = |slice: usize| slices[slice].iter().map(|sample| sample.1).sum::<f64>();
    let diameter = |slice: usize| 2.0 * (weight(slice) * step.powi(3) / thickness / PI).sqrt();
    let centre =
        |slice: usize| slices[slice].iter().map(|&(point, weight)| point * weight).sum::<Point>() / weight(slice);
    let dome = greatest(1..slices.len(), |&slice| weight(slice))?;
    // The first slices are half inside the parent's curved wall.
    let neck = least(if on_wall { 2 } else { 1 }.min(dome)..=dome, |&slice| weight(slice))
        .filter(|&slice| weight(slice) > 0.0)?;
    let above = || {
        inside.iter().map(|&point| (point - foot).dot(normal) - neck as f64 * thickness).filter(|&height| height >= 0.0)
    };
    Some(Sac {
        centre: centre(neck),
        normal,
        diameter: diameter(neck),
        dome_centre: centre(dome),
        dome_diameter: diameter(dome),
        height: above().fold(0.0, f64::max),
        volume: above().count() as f64 * step.powi(3),
    })
}

fn centroid(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len() as f64
}

struct Tube {
    ends: [Point; 2],
    radius: f64,
}

impl Tube {
    fn contains(&self, point: Point) -> bool {
        let (offset, axis) = (point - self.ends[0], self.ends[1] - self.ends[0]);
        let along = (offset.dot(axis) / axis.length_squared().max(1e-12)).clamp(0.0, 1.0);
        (offset - axis * along).length_squared() < self.radius * self.radius
    }
}
