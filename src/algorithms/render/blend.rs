//! The roadmap overlay: blends X-ray frames into a rendered scene, differently in each region. Implements section 3.3
//! of Ruijters and others, "3D Multimodality Roadmapping in Neuroangiography".
//!
//! The paper's 3D-3D registration (section 3.1) is in `algorithms::register`, and its C-arm geometry (section 3.2) in
//! `space::Pose`.

use glam::{DVec2, Vec3};
use rayon::prelude::*;

use super::scene::{Layers, Pixel};
use crate::util::statistics::median;

/// The X-ray's brightness outside the vessels, where it only gives landmarks.
const DIMMED_PERCENT: u32 = 60;
/// The weight of a new frame in the recursive temporal filter, where it differs from the mean by noise alone.
const MIN_NEW_FRAME_WEIGHT: f32 = 0.35;
/// Between these multiples of the median change, the filter fades out, so that a moving wire leaves no trail.
const MOTION_THRESHOLDS: (f32, f32) = (2.5, 6.0);
/// The median change is sampled at this stride. It is prime, so that the samples fall in all columns.
const NOISE_STRIDE: usize = 61;
const SHARPENING: f32 = 1.0;
/// The weights inside a vessel: of its colour, of its colour modulated by the X-ray, and of the X-ray itself.
const VESSEL_WEIGHTS: (f32, f32, f32) = (0.2, 0.6, 0.5);
const ROUTE: Vec3 = Vec3::new(40.0, 235.0, 255.0);
/// A wire that follows the route shows through it.
const ROUTE_OPACITY: f32 = 0.6;
/// In an image of 512 pixels.
const ROUTE_HALF_WIDTH: f64 = 1.0;

/// One X-ray image, in which vessels and devices are dark.
#[derive(Clone, Debug, PartialEq)]
pub struct GreyFrame {
    /// Columns and rows; neither is zero.
    pub size: [usize; 2],
    pub pixels: Vec<u8>,
}

/// One view of a scene, and the running mean of the frames that were taken in that view.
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
        self.update_mean(xray);
        let columns = xray.size[0];
        let mut rgb = vec![[0; 3]; xray.pixels.len()];
        rgb.par_chunks_mut(columns).enumerate().for_each(|(row, rgb)| {
            for (column, rgb) in rgb.iter_mut().enumerate() {
                let at = row * columns + column;
                let (pixel, route) = (&self.layers.pixels[at], self.route[at]);
                *rgb = outside(pixel, xray.pixels[at]);
                if pixel.vessel | pixel.outline | route > 0 {
                    let colour = Vec3::from(rgb.map(f32::from));
                    let colour = colour.lerp(inside(pixel, self.sharpened(column, row)), fraction(pixel.vessel));
                    let colour = colour.lerp(ROUTE, fraction(route) * ROUTE_OPACITY);
                    *rgb = pixel.outlined((colour + 0.5).to_array().map(|value| value as u8));
                }
            }
        });
        rgb.into_flattened()
    }

    fn update_mean(&mut self, xray: &GreyFrame) {
        if self.mean.is_empty() {
            self.mean = xray.pixels.iter().map(|&intensity| f32::from(intensity)).collect();
        }
        let pairs = self.mean.iter().zip(&xray.pixels).step_by(NOISE_STRIDE);
        // What a shutter covers is black, and has no noise.
        let changes: Vec<f32> = pairs
            .filter(|&(_, &intensity)| intensity > 0)
            .map(|(mean, &intensity)| f32::from(intensity) - mean)
            .collect();
        let drift = median(changes.iter().copied()).unwrap_or(0.0);
        let per_noise = 1.0 / median(changes.iter().map(|change| (change - drift).abs())).unwrap_or(0.0).max(1.0);
        for (mean, &intensity) in self.mean.iter_mut().zip(&xray.pixels) {
            let change = f32::from(intensity) - *mean;
            let moved = ((change.abs() * per_noise - MOTION_THRESHOLDS.0)
                / (MOTION_THRESHOLDS.1 - MOTION_THRESHOLDS.0))
                .clamp(0.0, 1.0);
            *mean += change * (MIN_NEW_FRAME_WEIGHT + (1.0 - MIN_NEW_FRAME_WEIGHT) * moved);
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

/// The background and the slab. They are most of the image, so this uses integer arithmetic.
#[inline]
fn outside(pixel: &Pixel, intensity: u8) -> [u8; 3] {
    let clear = u32::from(u8::MAX - pixel.slab);
    // Once for what the slab hides, and once more to keep the X-ray from cluttering it.
    let shown = clear * clear * u32::from(intensity) * DIMMED_PERCENT / (255 * 255 * 100);
    pixel.colour.map(|value| value.saturating_add(shown as u8))
}

/// A vessel counts as one even behind the slab, since that is where the devices are.
#[inline]
fn inside(pixel: &Pixel, enhanced: f32) -> Vec3 {
    let (unlit, lit, intensity) = VESSEL_WEIGHTS;
    Vec3::from(pixel.colour.map(f32::from)) * (unlit + lit / 255.0 * enhanced) + intensity * enhanced
}

#[inline]
fn fraction(byte: u8) -> f32 {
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
    fn in_a_vessel_noise_of_any_strength_is_smoothed() {
        let (size, mut random) = ([64; 2], fastrand::Rng::with_seed(1));
        for noise in [4, 40] {
            let mut blender = Blender::new(Layers { size, pixels: vec![VESSEL; 64 * 64] }, &[]);
            let mut spread = || {
                let pixels = (0..64 * 64).map(|_| random.u8(128 - noise..=128 + noise)).collect();
                let rgb = blender.blend(&GreyFrame { size, pixels });
                rgb.iter()
                    .step_by(3)
                    .map(|&red| u32::from(red))
                    .collect::<Vec<_>>()
                    .windows(2)
                    .map(|two| two[0].abs_diff(two[1]))
                    .sum::<u32>()
            };
            let spreads = [(); 8].map(|()| spread());
            assert!(10 * spreads[7] < 6 * spreads[0], "{spreads:?}");
        }
    }

    #[test]
    fn a_moving_wire_leaves_no_trail() {
        let mut blender = filled(VESSEL, &[]);
        shown(&mut blender, 150, 100);
        assert_eq!(shown(&mut blender, 150, 150), shown(&mut filled(VESSEL, &[]), 150, 150));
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
