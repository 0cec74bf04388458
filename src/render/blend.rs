//! Blends X-ray frames into a drawn scene, differently in each region (Ruijters and others, "Real-time integration of
//! 3-D multimodality data in interventional neuroangiography", section 3.3).

use glam::{DVec2, Vec3};
use rayon::prelude::*;

use super::scene::{Layers, Pixel};

/// What is left of the X-ray where it only gives landmarks.
const DIMMED: f32 = 0.6;
/// The share of a new frame in the running mean, where it differs from that by noise alone.
const LEAST_NEWS: f32 = 0.35;
/// Changes between these, in grey levels, pass from noise to movement. A moving wire must leave no trail.
const MOVEMENT: (f32, f32) = (6.0, 20.0);
const SHARPENING: f32 = 1.0;
/// Inside a vessel its colour shows over black, its colour is lit by the X-ray, and the X-ray shows as grey.
const VESSEL_SHARES: (f32, f32, f32) = (0.2, 0.6, 0.5);
const ROUTE: Vec3 = Vec3::new(40.0, 235.0, 255.0);
/// A wire that follows the route shows through it.
const ROUTE_OPACITY: f32 = 0.6;
/// In a picture of 512 pixels.
const ROUTE_HALF_WIDTH: f64 = 1.0;

/// One X-ray picture, in which vessels and devices are dark.
#[derive(Clone, Debug, PartialEq)]
pub struct GreyFrame {
    /// Columns and rows; neither is zero.
    pub size: [usize; 2],
    pub pixels: Vec<u8>,
}

/// One view of a scene, and its memory of the frames that were taken in that view.
pub struct Blender {
    pub layers: Layers,
    /// How much of each pixel the route covers.
    route: Vec<u8>,
    /// The running mean; empty before the first frame.
    mean: Vec<f32>,
}

impl Blender {
    /// The route is given in pixels.
    pub fn new(layers: Layers, route: &[DVec2]) -> Self {
        Self { route: stroke(route, layers.size), layers, mean: Vec::new() }
    }

    /// Gives three bytes for each pixel. Panics unless the frame has the size of the layers.
    pub fn blend(&mut self, xray: &GreyFrame) -> Vec<u8> {
        assert_eq!(xray.size, self.layers.size);
        self.remember(xray);
        let columns = xray.size[0];
        let mut rgb = vec![[0; 3]; xray.pixels.len()];
        rgb.par_chunks_mut(columns).enumerate().for_each(|(row, rgb)| {
            for (column, rgb) in rgb.iter_mut().enumerate() {
                let at = row * columns + column;
                let pixel = &self.layers.pixels[at];
                let enhanced = if pixel.vessel > 0 { self.sharpened(column, row) } else { 0.0 };
                let colour = by_region(pixel, f32::from(xray.pixels[at]), enhanced);
                let colour = colour.lerp(ROUTE, share(self.route[at]) * ROUTE_OPACITY);
                *rgb = pixel.outlined((colour + 0.5).to_array().map(|value| value as u8));
            }
        });
        rgb.into_flattened()
    }

    fn remember(&mut self, xray: &GreyFrame) {
        if self.mean.is_empty() {
            self.mean = xray.pixels.iter().map(|&grey| f32::from(grey)).collect();
        }
        for (mean, &grey) in self.mean.iter_mut().zip(&xray.pixels) {
            let change = f32::from(grey) - *mean;
            let moved = ((change.abs() - MOVEMENT.0) / (MOVEMENT.1 - MOVEMENT.0)).clamp(0.0, 1.0);
            *mean += change * (LEAST_NEWS + (1.0 - LEAST_NEWS) * moved);
        }
    }

    /// An unsharp mask of the running mean.
    fn sharpened(&self, column: usize, row: usize) -> f32 {
        let [columns, rows] = self.layers.size;
        let around =
            |at: usize, count: usize| [(at.saturating_sub(1), 0.25), (at, 0.5), ((at + 1).min(count - 1), 0.25)];
        let along = |row: usize| {
            around(column, columns).iter().map(|&(at, weight)| weight * self.mean[row * columns + at]).sum::<f32>()
        };
        let blurred: f32 = around(row, rows).iter().map(|&(at, weight)| weight * along(at)).sum();
        let own = self.mean[row * columns + column];
        (own + SHARPENING * (own - blurred)).clamp(0.0, 255.0)
    }
}

/// A vessel counts as one even behind the slab, since that is where the devices are.
#[inline]
fn by_region(pixel: &Pixel, plain: f32, enhanced: f32) -> Vec3 {
    let (colour, vessel, clear) =
        (Vec3::from(pixel.colour.map(f32::from)), share(pixel.vessel), 1.0 - share(pixel.slab));
    let (unlit, lit, grey) = VESSEL_SHARES;
    let inside = colour * (unlit + lit / 255.0 * enhanced) + grey * enhanced;
    // Once for what the slab hides, and once more to keep the X-ray from cluttering it.
    let outside = colour + clear * clear * DIMMED * plain;
    outside.lerp(inside, vessel)
}

#[inline]
fn share(byte: u8) -> f32 {
    f32::from(byte) * (1.0 / 255.0)
}

/// How much of each pixel a line through the points covers.
fn stroke(points: &[DVec2], [columns, rows]: [usize; 2]) -> Vec<u8> {
    let mut cover = vec![0; columns * rows];
    let reach = ROUTE_HALF_WIDTH * (columns.max(rows) as f64 / 512.0).max(1.0) + 0.5;
    for &[from, to] in points.array_windows().filter(|[from, to]| from.is_finite() && to.is_finite()) {
        let (low, high, step) = (from.min(to) - reach, from.max(to) + reach + 1.0, to - from);
        for row in low.y as usize..rows.min(high.y as usize) {
            for column in low.x as usize..columns.min(high.x as usize) {
                let offset = DVec2::new(column as f64, row as f64) - from;
                let along = (offset.dot(step) / step.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
                let own = &mut cover[row * columns + column];
                *own = (*own).max(((reach - offset.distance(step * along)) * 255.0) as u8);
            }
        }
    }
    cover
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIDE: usize = 9;
    const MIDDLE: usize = SIDE * SIDE / 2;
    const BACKGROUND: Pixel = Pixel { colour: [0; 3], opacity: 0, vessel: 0, slab: 0, outline: 0 };
    const VESSEL: Pixel = Pixel { colour: [200, 50, 40], opacity: 255, vessel: 255, ..BACKGROUND };
    const SLAB: Pixel = Pixel { colour: [90; 3], opacity: 255, slab: 255, ..BACKGROUND };

    fn filled(pixel: Pixel, route: &[DVec2]) -> Blender {
        Blender::new(Layers { size: [SIDE; 2], pixels: vec![pixel; SIDE * SIDE] }, route)
    }

    /// The green of each pixel, for a frame with a wire down its middle.
    fn shown(blender: &mut Blender, ground: u8, wire: u8) -> Vec<i32> {
        let pixels = (0..SIDE * SIDE).map(|at| if at % SIDE == SIDE / 2 { wire } else { ground }).collect();
        blender.blend(&GreyFrame { size: [SIDE; 2], pixels }).chunks(3).map(|rgb| rgb[1].into()).collect()
    }

    fn contrast(pixel: Pixel) -> i32 {
        let picture = shown(&mut filled(pixel, &[]), 150, 100);
        picture[0] - picture[MIDDLE]
    }

    #[test]
    fn the_background_is_dimmed_and_neither_sharpened_nor_smoothed() {
        let mut blender = filled(BACKGROUND, &[]);
        shown(&mut blender, 145, 105);
        assert_eq!(shown(&mut blender, 150, 100)[MIDDLE - 2..=MIDDLE], [90, 90, 60]);
    }

    #[test]
    fn a_wire_in_a_vessel_is_sharpened() {
        let (picture, flat) = (shown(&mut filled(VESSEL, &[]), 150, 100), shown(&mut filled(VESSEL, &[]), 100, 100));
        assert!(picture[MIDDLE] < flat[MIDDLE] - 10 && picture[MIDDLE - 1] > picture[MIDDLE - 2] + 5);
        assert!(contrast(VESSEL) > contrast(BACKGROUND) * 3 / 2);
    }

    #[test]
    fn in_a_vessel_flicker_is_smoothed_and_a_moving_wire_leaves_no_trail() {
        let fresh = |grey| shown(&mut filled(VESSEL, &[]), grey, grey);
        let mut blender = filled(VESSEL, &[]);
        let flicker =
            [146, 154].repeat(5).into_iter().map(|grey| shown(&mut blender, grey, grey)[0]).collect::<Vec<_>>();
        assert!(2 * (flicker[9] - flicker[8]) < fresh(154)[0] - fresh(146)[0], "{flicker:?}");

        let mut blender = filled(VESSEL, &[]);
        shown(&mut blender, 150, 100);
        assert_eq!(shown(&mut blender, 150, 150), fresh(150));
    }

    #[test]
    fn the_slab_suppresses_the_xray_except_in_a_vessel_behind_it() {
        assert_eq!(shown(&mut filled(SLAB, &[]), 150, 100), [90; SIDE * SIDE]);
        assert!(contrast(Pixel { opacity: 128, slab: 128, ..SLAB }) * 3 < contrast(BACKGROUND));
        assert!(contrast(Pixel { vessel: 255, ..SLAB }) >= contrast(VESSEL));
    }

    #[test]
    fn the_route_is_a_thin_line_through_which_a_wire_shows() {
        let route = [DVec2::new(4.0, -50.0), DVec2::new(4.0, 50.0), DVec2::NAN];
        let (with, without) = (shown(&mut filled(VESSEL, &route), 150, 100), shown(&mut filled(VESSEL, &[]), 150, 100));
        assert!((0..SIDE * SIDE).all(|at| (with[at] > without[at]) == (3..=5).contains(&(at % SIDE))));
        assert!(shown(&mut filled(VESSEL, &route), 150, 150)[MIDDLE] > with[MIDDLE] + 10);
    }
}
