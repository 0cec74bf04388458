//! Renders the vessels inside a slab of anatomy, with their silhouette on top. Implements Ruijters and others,
//! "Silhouette fusion of vascular and anatomical data" (2006).
//!
//! The viewer draws the same scene with shaders. A change to shading, opacity or outline belongs there too.

mod camera;
mod layers;
mod raster;
mod slab;
#[cfg(test)]
mod tests;

use glam::Vec3;
use rayon::prelude::*;

pub use camera::Camera;
pub use layers::{Layers, Pixel};
pub use slab::Slab;

use crate::space::Mesh;
use raster::{Fragment, Fragments};
use slab::RayCaster;

const VESSEL: Vec3 = Vec3::new(0.85, 0.22, 0.18);
/// A step in height between neighbouring pixels is an outline if it exceeds both of these.
const DEPTH_STEP_MM: f32 = 1.5;
const DEPTH_STEP_PIXELS: f32 = 6.0;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub mesh: &'a Mesh,
    pub slab: Option<Slab<'a>>,
}

/// Renders with one sample in each pixel, and in each voxel of the slab.
pub fn draw(scene: &Scene, camera: &Camera) -> Layers {
    draw_sampled(scene, camera, 1)
}

/// Renders with four samples in each pixel, and two along each voxel of the slab.
pub fn draw_smooth(scene: &Scene, camera: &Camera) -> Layers {
    draw_sampled(scene, &camera.supersampled(), 2).halved()
}

fn draw_sampled(scene: &Scene, camera: &Camera, oversampling: usize) -> Layers {
    let (fragments, ray_caster) = rayon::join(
        || raster::draw(scene.mesh, camera),
        || scene.slab.map(|slab| RayCaster::new(slab, camera, oversampling)),
    );
    let near = scene.mesh.positions.first().map(|position| position.as_dvec3()).unwrap_or_default();
    let depth_step = DEPTH_STEP_MM.max(DEPTH_STEP_PIXELS * camera.pixel_mm(near) as f32);
    let [columns, rows] = camera.size;
    let mut pixels = vec![Pixel::default(); columns * rows];
    pixels.par_chunks_mut(columns).enumerate().for_each(|(row, pixels)| {
        for (column, (pixel, is_outline)) in
            pixels.iter_mut().zip(outline(&fragments, row, oversampling, depth_step)).enumerate()
        {
            let fragment = Some(fragments.row(row)[column]).filter(Fragment::is_vessel);
            let [grey, slab] = ray_caster
                .as_ref()
                .map_or([0.0; 2], |ray_caster| ray_caster.at(column, row, fragment.map(|it| it.height)));
            let behind = fragment.map_or(Vec3::ZERO, |fragment| shade(fragment.light));
            let byte = |fraction: f32| (fraction * 255.0 + 0.5) as u8;
            *pixel = Pixel {
                colour: (grey + (1.0 - slab) * behind).to_array().map(byte),
                opacity: if fragment.is_some() { u8::MAX } else { byte(slab) },
                vessel: u8::MAX * u8::from(fragment.is_some()),
                slab: byte(slab),
                outline: u8::MAX * u8::from(is_outline),
            };
        }
    });
    Layers { size: camera.size, pixels }
}

/// `light` is the cosine between the wall's normal and the light.
fn shade(light: f32) -> Vec3 {
    let light = light.max(0.0);
    let specular = (0..5).fold(light, |power, _| power * power);
    VESSEL * (0.3 + 0.7 * light) + 0.3 * specular
}

/// The pixels up to `reach` outside a vessel's silhouette, against the background or another vessel. The slab has no
/// part in it, and the lumen stays clear for a guide wire.
fn outline(fragments: &Fragments, row: usize, reach: usize, depth_step: f32) -> Vec<bool> {
    let own = fragments.row(row);
    let mut outline = vec![false; own.len()];
    for distance in 1..=reach {
        let (above, below) = (row.saturating_sub(distance), (row + distance).min(fragments.size[1] - 1));
        let shift = distance.min(own.len());
        for (first, others) in [(0, fragments.row(above)), (0, fragments.row(below)), (0, &own[shift..]), (shift, own)]
        {
            for ((is_outline, own), other) in outline[first..].iter_mut().zip(&own[first..]).zip(others) {
                *is_outline |= other.height - own.height > depth_step * distance as f32;
            }
        }
    }
    outline
}
