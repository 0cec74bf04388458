//! Cuts a dome off a bulge that holds more than the sac, as where the parent has no healthy stretch to rebuild it from.

use std::collections::BinaryHeap;

use glam::{DVec3, IVec3};

use super::bulge::Bulge;
use super::cells::{Cells, face_neighbours};
use super::lumen::Lumen;
use super::tube::Tube;
use crate::space::fibonacci_directions;
use crate::util::statistics::{greatest, least};

/// The sac lies within this many of its largest ball's radii from that ball's centre.
const REACH_RADII: f64 = 2.0;
const PLANE_DIRECTIONS: usize = 150;
/// Levels are ordered as whole numbers, with so many to a cell.
const LEVELS_PER_CELL: f64 = 1024.0;

/// The cells that a plane cuts off around the dome with the smallest opening for their volume.
pub fn cut_off(bulge: &Bulge, dome: Tube, lumen: &Lumen) -> Option<Cells> {
    let (lattice, cells) = (bulge.lattice, &bulge.cells);
    let from_centre = |cell: IVec3| lattice.position(cell).distance(dome.ends[0]);
    let start = least(cells.list().iter().copied(), |&cell| from_centre(cell))?;
    // The faces between two cells cancel, so these add up to the vector area of any part's openings.
    let open_faces = |&cell: &IVec3| {
        let is_open = |&next: &IVec3| cells.contains(next) || lumen.contains(lattice.position(next));
        (cell, face_neighbours(cell).filter(is_open).map(|next| next - cell).sum())
    };
    let is_near = |cell: &&IVec3| from_centre(**cell) < REACH_RADII * dome.radius;
    let near: foldhash::HashMap<IVec3, IVec3> = cells.list().iter().filter(is_near).map(open_faces).collect();

    // Lowers the plane, until the part above it runs out of reach.
    let above_plane = |normal: DVec3| {
        let entry = |cell: IVec3| ((cell.as_dvec3().dot(normal) * LEVELS_PER_CELL) as i64, cell.to_array());
        let (mut pending, mut seen) = (BinaryHeap::from([entry(start)]), Cells::from_iter([start]));
        let (mut part, mut opening, mut lowest, mut best) = (Vec::new(), IVec3::ZERO, entry(start).0, (0.0, 0));
        while let Some((level, cell)) = pending.pop() {
            let cell = IVec3::from(cell);
            if level < lowest {
                lowest = level;
                let closure = (part.len() as f64).powf(2.0 / 3.0) / opening.as_dvec3().length().max(1.0);
                best = if closure > best.0 { (closure, part.len()) } else { best };
            }
            let Some(&faces) = near.get(&cell) else { break };
            opening += faces;
            part.push(cell);
            pending.extend(face_neighbours(cell).filter(|&next| cells.contains(next) && seen.insert(next)).map(entry));
        }
        part.truncate(best.1);
        (best.0, part)
    };
    let (_, part) = greatest(fibonacci_directions(PLANE_DIRECTIONS).map(above_plane), |(closure, _)| *closure)?;
    (!part.is_empty()).then(|| part.into_iter().collect())
}
