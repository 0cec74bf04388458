//! A z-buffer rasteriser for the vessel mesh.

use glam::{Vec2, Vec4, Vec4Swizzles};
use rayon::prelude::*;

use super::Camera;
use crate::space::Mesh;

/// Rows that one thread fills at a time.
const BAND: usize = 32;
const BATCH: usize = 8192;
/// The height of a pixel without a vessel. It is finite so that heights can be subtracted.
const BACKGROUND: f32 = -1e30;

#[derive(Clone, Copy)]
pub struct Fragment {
    pub height: f32,
    /// The cosine between the wall's normal and the light.
    pub light: f32,
}

pub struct Fragments {
    pub size: [usize; 2],
    pixels: Vec<Fragment>,
}

impl Fragment {
    pub fn is_vessel(&self) -> bool {
        self.height > BACKGROUND
    }
}

impl Fragments {
    #[inline]
    pub fn row(&self, row: usize) -> &[Fragment] {
        &self.pixels[row * self.size[0]..][..self.size[0]]
    }
}

pub fn draw(mesh: &Mesh, camera: &Camera) -> Fragments {
    let (light_direction, [columns, rows]) = (camera.light_direction().as_vec3(), camera.size);
    // Column, row, height and light.
    let vertices: Vec<Vec4> = (mesh.positions.par_iter().zip(&mesh.normals).with_min_len(BATCH))
        .map(|(position, normal)| camera.project(position.as_dvec3()).as_vec3().extend(normal.dot(light_direction)))
        .collect();
    let corners = |[a, b, c]: [u32; 3]| [vertices[a as usize], vertices[b as usize], vertices[c as usize]];
    let is_mirrored = camera.is_mirrored();
    let sorted: Vec<Vec<Vec<[u32; 3]>>> = (mesh.triangles.par_chunks(BATCH))
        .map(|triangles| {
            let mut bands = vec![Vec::new(); rows.div_ceil(BAND)];
            for &[a, b, c] in triangles {
                // Rows count downwards, which reverses the winding.
                let triangle = if is_mirrored { [a, b, c] } else { [a, c, b] };
                if let Some([_, rows]) = covered(corners(triangle), camera.size) {
                    bands[rows[0] / BAND..=rows[1] / BAND].iter_mut().for_each(|band| band.push(triangle));
                }
            }
            bands
        })
        .collect();
    let mut pixels = vec![Fragment { height: BACKGROUND, light: 0.0 }; columns * rows];
    pixels.par_chunks_mut(BAND * columns).enumerate().for_each(|(band, pixels)| {
        for &triangle in sorted.iter().flat_map(|bands| &bands[band]) {
            fill(corners(triangle), camera.size, band * BAND, pixels);
        }
    });
    Fragments { size: camera.size, pixels }
}

/// The first and last column and row whose centres a triangle may cover; `None` if it faces away.
#[inline]
fn covered([a, b, c]: [Vec4; 3], size: [usize; 2]) -> Option<[[usize; 2]; 2]> {
    let (low, high) = (a.min(b).min(c), a.max(b).max(c));
    // Casts round towards zero, and are much quicker than `floor` on plain x86-64.
    let span = |axis: usize| {
        let before = |at: f32| (at.clamp(-1.0, size[axis] as f32) + 1.0) as i32 - 1;
        [before(low[axis]) + 1, before(high[axis]).min(size[axis] as i32 - 1)]
    };
    let [columns, rows] = [span(0), span(1)];
    let is_seen = ((b - a).xy().perp_dot((c - a).xy()) > 0.0) & (columns[0] <= columns[1]) & (rows[0] <= rows[1]);
    is_seen.then(|| [columns, rows].map(|span| span.map(|at| at as usize)))
}

#[inline]
fn fill(corners @ [a, b, c]: [Vec4; 3], size: [usize; 2], first_row: usize, pixels: &mut [Fragment]) {
    let Some([columns, rows]) = covered(corners, size) else { return };
    for row in rows[0].max(first_row)..(rows[1] + 1).min(first_row + BAND) {
        for column in columns[0]..columns[1] + 1 {
            // Two triangles get exactly opposite values for the side they share, so no pixel falls between them.
            let [to_a, to_b, to_c] = corners.map(|corner| corner.xy() - Vec2::new(column as f32, row as f32));
            let weights = [to_b.perp_dot(to_c), to_c.perp_dot(to_a), to_a.perp_dot(to_b)];
            if (weights[0] >= 0.0) & (weights[1] >= 0.0) & (weights[2] >= 0.0) {
                let at = (a * weights[0] + b * weights[1] + c * weights[2]) / (weights[0] + weights[1] + weights[2]);
                let pixel = &mut pixels[(row - first_row) * size[0] + column];
                if at.z > pixel.height {
                    *pixel = Fragment { height: at.z, light: at.w };
                }
            }
        }
    }
}
