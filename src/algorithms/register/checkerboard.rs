//! The two volumes in alternate squares. Where the registration is right, edges run on from one square to the next.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::pyramid::window;
use super::side;
use crate::space::{GridPoint, Point, Volume};

/// The side of each plane's image.
pub const PANEL_PIXELS: usize = 512;
const SQUARE_PIXELS: usize = 64;
/// Left around the field, for the labels.
const MARGIN: f64 = 1.12;
/// The fixed volume is grey and the moving one amber.
const TINTS: [[f32; 3]; 2] = [[255.0; 3], [255.0, 205.0, 130.0]];
/// Right and down in the axial, coronal and sagittal plane, as radiologists view them.
const PLANES: [(DVec3, DVec3); 3] = [(DVec3::X, DVec3::Y), (DVec3::X, DVec3::NEG_Z), (DVec3::Y, DVec3::NEG_Z)];

/// The axial, coronal and sagittal plane, side by side.
pub struct Checkerboard {
    /// Row after row, three bytes for each pixel.
    pub rgb: Vec<u8>,
    pub pixel_mm: f64,
}

/// The planes are the fixed volume's patient planes through the middle of the smaller volume, and show all of that.
pub fn checkerboard(fixed: &Volume, moving: &Volume, moving_to_fixed: DAffine3) -> Checkerboard {
    let layers = [(fixed, DAffine3::IDENTITY), (moving, moving_to_fixed)];
    let (smaller, to_fixed) = layers[usize::from(side(moving.grid()) < side(fixed.grid()))];
    let size = GridPoint::from(smaller.grid().size()).0;
    let centre = to_fixed.transform_point3(smaller.grid().centre());
    let pixel_mm = MARGIN * (size * smaller.grid().spacing()).max_element() / PANEL_PIXELS as f64;
    let layers = layers.map(|(volume, to_fixed)| (volume, to_fixed.inverse(), window(volume).unwrap_or((0.0, 1.0))));
    let colour = |layer: usize, point: Point| {
        let (volume, from_fixed, (black, white)) = layers[layer];
        let point = from_fixed.transform_point3(point);
        let shade = volume.grid().voxel_at(point).map_or(0.0, |_| (volume.sample(point) - black) / (white - black));
        TINTS[layer].map(|full| (full * shade.clamp(0.0, 1.0)) as u8)
    };
    let from_middle = |pixel: usize| (pixel as f64 - (PANEL_PIXELS - 1) as f64 / 2.0) * pixel_mm;
    let mut pixels = vec![[0; 3]; PLANES.len() * PANEL_PIXELS * PANEL_PIXELS];
    pixels.par_chunks_mut(PANEL_PIXELS).enumerate().for_each(|(run, pixels)| {
        let (row, (right, down)) = (run / PLANES.len(), PLANES[run % PLANES.len()]);
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let layer = (row / SQUARE_PIXELS + column / SQUARE_PIXELS) % 2;
            *pixel = colour(layer, centre + right * from_middle(column) + down * from_middle(row));
        }
    });
    Checkerboard { rgb: pixels.into_flattened(), pixel_mm }
}
