//! The paper's volume: the echoes around the lumen on a grid that follows the path, and their iso-surface.

mod filter;
mod reduce;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use ndarray::Array3;
use rayon::prelude::*;

pub use filter::Filter;
use reduce::Crop;

use super::lumen_mesh::{middle, offsets, sides};
use super::path::is_right_handed;
use super::{Catheter, Contour, Plane, Pullback};
use crate::algorithms::segment::{Components, fill_cavities, threshold};
use crate::algorithms::surface::{Edge, marching_cubes, smooth_normals};
use crate::space::{Grid, Mesh, Point, Volume, Voxels};
use crate::util::progress::{Cancelled, Progress};
use crate::util::statistics::median;

/// Echoes are kept this far beyond the lumen, and have faded out `FADE_MM` further on. Were the tissue around the
/// vessel kept too, it would hide the wall and its openings.
const WALL_MM: f64 = 1.0;
const FADE_MM: f64 = 0.6;
/// A smaller island or cavity is speckle.
const MIN_COMPONENT_MM3: f64 = 1.0;
const RAYS: usize = 90;

/// Voxel (x, y, z) lies at `planes[z].point(corner_mm + (x, y) * voxel_mm)`.
#[derive(Clone, Debug, PartialEq)]
pub struct EchoVolume {
    /// Columns, rows and slices.
    pub size: [usize; 3],
    /// Intensities as in the frames; columns run fastest.
    pub voxels: Vec<u8>,
    pub corner_mm: DVec2,
    pub voxel_mm: DVec2,
    pub planes: Vec<Plane>,
    level: f32,
}

impl EchoVolume {
    /// There is a plane and a contour for each frame.
    pub fn new(
        pullback: &Pullback,
        catheter: &Catheter,
        planes: &[Plane],
        contours: &[Contour],
        filter: Filter,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let crop = Crop::around(contours, pullback, catheter, WALL_MM + FADE_MM);
        let groups = crop.group_frames(planes);
        let slices: Vec<Vec<u8>> = (groups.par_iter())
            .map(|group| progress.check().map(|()| crop.average(&pullback.frames[group.frames.clone()])))
            .collect::<Result<_, _>>()?;
        let mut volume = Self {
            size: [crop.size[0], crop.size[1], groups.len()],
            voxels: slices.concat(),
            corner_mm: crop.corner_mm,
            voxel_mm: crop.voxel_mm,
            planes: groups.iter().map(|group| planes[group.middle]).collect(),
            level: 0.0,
        };
        volume.voxels = filter.apply(&volume.voxels, volume.size, volume.spacing(), progress)?;
        let outlines: Vec<_> =
            groups.iter().map(|group| Outline::of(&offsets(&contours[group.middle], pullback, catheter))).collect();
        volume.level = volume.intensity_on(&outlines) + 0.5;
        let slices = volume.voxels.par_chunks_mut(crop.size[0] * crop.size[1]);
        slices.zip(&outlines).for_each(|(slice, outline)| {
            for (intensity, offset) in slice.iter_mut().zip(crop.offsets()) {
                let kept = (1.0 - (outline.beyond(offset) - WALL_MM) / FADE_MM).clamp(0.0, 1.0);
                *intensity = (f64::from(*intensity) * kept).round() as u8;
            }
        });
        Ok(volume)
    }

    /// The iso-value whose surface runs along the lumen's contours.
    pub fn automatic_level(&self) -> f32 {
        self.level
    }

    /// The closed surface of what is brighter than `level`; empty if nothing is.
    pub fn surface(&self, level: f32, progress: &Progress) -> Result<Mesh, Cancelled> {
        let [columns, rows, slices] = self.size;
        let grid = Grid::aligned(self.size, Point::ZERO, DVec3::ONE).expect("no side is empty");
        let values = Array3::from_shape_vec((slices, rows, columns), self.voxels.clone()).expect("the size fits");
        let volume = Volume::new(grid, Voxels::U8(values));
        let mut mask = threshold::above(&volume, level);
        let min_voxels = (MIN_COMPONENT_MM3 / self.spacing().element_product()) as usize;
        let pieces = Components::of(&mask);
        let least = pieces.sizes.iter().max().map_or(0, |&largest| largest.min(min_voxels));
        pieces.flip(&mut mask, |piece| pieces.sizes[piece] < least);
        fill_cavities(&mut mask, min_voxels);
        let Mesh { mut positions, mut triangles, .. } =
            marching_cubes(&mask, Some(Edge { volume: &volume, level: &|_| level }), progress)?;
        positions.par_iter_mut().for_each(|vertex| *vertex = self.to_patient(vertex.as_dvec3()).as_vec3());
        // Rows run down, so the grid is a mirror image of right-handed planes.
        if is_right_handed(&self.planes) {
            triangles.iter_mut().for_each(|triangle| triangle.reverse());
        }
        Ok(Mesh { normals: smooth_normals(&positions, &triangles), positions, triangles })
    }

    fn spacing(&self) -> DVec3 {
        let length = self.planes[self.size[2] - 1].distance - self.planes[0].distance;
        self.voxel_mm.extend(if length > 0.0 { length / (self.size[2] - 1) as f64 } else { reduce::SLICE_MM })
    }

    fn to_patient(&self, at: DVec3) -> Point {
        let offset = self.corner_mm + at.truncate() * self.voxel_mm;
        let [first, second, ..] = &self.planes[self.size[2].saturating_sub(2).min(at.z as usize)..] else {
            let only = self.planes[0];
            return only.point(offset) + only.right.cross(only.up) * at.z * reduce::SLICE_MM;
        };
        // The caps lie half a slice beyond the ends. They are drawn in, so that the wall is as long as the lumen.
        let inside = at.z.clamp(0.0, (self.size[2] - 1) as f64);
        let fraction = inside - inside.floor().min((self.size[2] - 2) as f64) + (at.z - inside) * 0.05;
        first.point(offset).lerp(second.point(offset), fraction)
    }

    /// The median intensity along the outlines.
    fn intensity_on(&self, outlines: &[Outline]) -> f32 {
        let [columns, rows, _] = self.size;
        let intensities = self.voxels.chunks(columns * rows).zip(outlines).flat_map(|(slice, outline)| {
            (0..RAYS).map(move |ray| {
                let at =
                    ((outline.centre + direction(ray) * outline.radii[ray] - self.corner_mm) / self.voxel_mm).round();
                slice[(at.y as usize).min(rows - 1) * columns + (at.x as usize).min(columns - 1)]
            })
        });
        median(intensities).map_or(0.0, f32::from)
    }
}

/// How far a contour reaches from its middle in each direction.
struct Outline {
    centre: DVec2,
    radii: [f64; RAYS],
}

impl Outline {
    fn of(points: &[DVec2]) -> Self {
        let centre = middle(points);
        let reach = |ray: DVec2| {
            let crossed = sides(points).map(|(a, b)| (a - centre, b - centre));
            let crossed = crossed.filter(|&(a, b)| (ray.perp_dot(a) > 0.0) != (ray.perp_dot(b) > 0.0));
            crossed.map(|(a, b)| a.perp_dot(b) / ray.perp_dot(b - a)).fold(0.0, f64::max)
        };
        Self { centre, radii: std::array::from_fn(|ray| reach(direction(ray))) }
    }

    /// Negative inside.
    fn beyond(&self, point: DVec2) -> f64 {
        let offset = point - self.centre;
        let ray = (offset.to_angle() / TAU + 1.0) * RAYS as f64;
        let [before, after] = [0, 1].map(|next| self.radii[(ray as usize + next) % RAYS]);
        offset.length() - before - (after - before) * ray.fract()
    }
}

fn direction(ray: usize) -> DVec2 {
    DVec2::from_angle(TAU * ray as f64 / RAYS as f64)
}
