//! The straightened curved planar reformat (CPR) and the cross-section. Both are to scale, with square pixels.

use rayon::prelude::*;

use super::course::Frame;
use super::{Course, Window};
use crate::space::{Point, Volume};

const PIXELS_PER_VOXEL: f64 = 4.0;
const MAX_COLUMNS: f64 = 4096.0;
const MAX_ROWS: f64 = 1024.0;
const SECTION_PIXELS: usize = 384;
/// The field shows this many radii of the widest vessel, and at least this many millimetres.
const FIELD: (f64, f64) = (6.0, 16.0);

/// Display settings. Those that are `None` are chosen to suit the vessel.
#[derive(Clone, Copy, Debug, Default)]
pub struct DisplayParams {
    /// Millimetres across the vessel; positive.
    pub width: Option<f64>,
    pub window: Option<Window>,
}

/// What lies outside the scan is black.
pub struct GreyImage {
    /// Row by row, from the top.
    pub pixels: Vec<u8>,
    pub columns: usize,
    pub pixel_mm: f64,
    pub window: Window,
}

/// The course runs along the middle row from the left edge to the right edge, so it must have a length.
/// `rotation` turns the image's upward direction about it, in degrees, clockwise when looking ahead.
pub fn reformat(volume: &Volume, course: &Course, rotation: f64, display: DisplayParams) -> GreyImage {
    let length = course.length();
    let width = display.width.unwrap_or_else(|| field(course.widest_radius()));
    let finest = volume.grid().spacing().min_element() / PIXELS_PER_VOXEL;
    let columns = (length / finest.max(width / MAX_ROWS)).floor().clamp(1.0, MAX_COLUMNS) as usize;
    let pixel_mm = length / columns as f64;
    let rows = (width / pixel_mm).round().clamp(1.0, MAX_ROWS) as usize;
    let frames = course.frames((0..columns).map(|column| (column as f64 + 0.5) * pixel_mm));
    let window = display.window.unwrap_or_else(|| Window::for_vessel(volume, &frames));
    let (sin, cos) = rotation.to_radians().sin_cos();
    let pixels = paint(volume, window, [columns, rows], |column, row| {
        let Frame { centre, up, right, .. } = frames[column];
        centre - (up * cos + right * sin) * from_middle(row, rows) * pixel_mm
    });
    GreyImage { pixels, columns, pixel_mm, window }
}

/// The plane across a course, seen looking ahead, with the centreline in its middle.
pub fn section(volume: &Volume, course: &Course, distance: f64, display: DisplayParams) -> GreyImage {
    let frames = course.frames(std::iter::once(distance));
    let Frame { centre, up, right, radius } = frames[0];
    let pixel_mm = display.width.unwrap_or_else(|| field(radius)) / SECTION_PIXELS as f64;
    let window = display.window.unwrap_or_else(|| Window::for_vessel(volume, &frames));
    let pixels = paint(volume, window, [SECTION_PIXELS; 2], |column, row| {
        centre + (right * from_middle(column, SECTION_PIXELS) - up * from_middle(row, SECTION_PIXELS)) * pixel_mm
    });
    GreyImage { pixels, columns: SECTION_PIXELS, pixel_mm, window }
}

fn field(radius: f64) -> f64 {
    (FIELD.0 * radius).max(FIELD.1).ceil()
}

fn from_middle(pixel: usize, count: usize) -> f64 {
    pixel as f64 + 0.5 - count as f64 / 2.0
}

fn paint(
    volume: &Volume,
    window: Window,
    [columns, rows]: [usize; 2],
    point_at: impl Fn(usize, usize) -> Point + Sync,
) -> Vec<u8> {
    let mut pixels = vec![0; columns * rows];
    pixels.par_chunks_mut(columns).enumerate().for_each(|(row, pixels)| {
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let point = point_at(column, row);
            if volume.grid().voxel_at(point).is_some() {
                *pixel = window.shade(volume.sample(point));
            }
        }
    });
    pixels
}
