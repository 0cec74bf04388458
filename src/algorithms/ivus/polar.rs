//! Resamples a frame to polar coordinates: rays from the catheter outwards.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{Catheter, Contour, Pullback};

pub const RAYS: usize = 128;
/// Finer than the speckle. A deep view gets longer steps, so that the work for a frame is bounded.
const STEP_MM: f64 = 0.03;
const MAX_STEPS: usize = 240;
/// Each sample is the mean of so many pixels, across its ray.
const TAPS: usize = 4;

/// For each ray, a number of steps from the catheter's surface.
pub type Radii = [f32; RAYS];

pub struct Polar {
    pub steps: usize,
    pub step_mm: f32,
    catheter: Catheter,
    pixel_mm: DVec2,
    taps: Vec<[u32; TAPS]>,
}

impl Polar {
    pub fn new(pullback: &Pullback, catheter: &Catheter) -> Self {
        let reach = catheter.depth_mm - catheter.radius_mm;
        let step_mm = STEP_MM.max(reach / MAX_STEPS as f64);
        let steps = ((reach / step_mm) as usize).max(4);
        let mut polar =
            Self { steps, step_mm: step_mm as f32, catheter: *catheter, pixel_mm: pullback.pixel_mm, taps: Vec::new() };
        let tap = |sample: usize, tap: usize| {
            let [aside, ahead] =
                [tap, (2 * tap + tap / 2) % TAPS].map(|place| (place as f32 + 0.5) / TAPS as f32 - 0.5);
            let pixel = polar.pixel((sample / steps) as f32 + aside, (sample % steps) as f32 + 0.5 + ahead);
            let [column, row] = [0, 1].map(|axis| ((pixel[axis] + 0.5) as usize).min(pullback.size[axis] - 1));
            (row * pullback.size[0] + column) as u32
        };
        polar.taps = (0..RAYS * steps).map(|sample| std::array::from_fn(|index| tap(sample, index))).collect();
        polar
    }

    /// Ray after ray. Sample `i` of a ray lies between the radii `i` and `i + 1`.
    pub fn unwrap(&self, frame: &[u8]) -> Vec<f32> {
        let sum = |taps: &[u32; TAPS]| taps.iter().map(|&at| u16::from(frame[at as usize])).sum::<u16>();
        let sharp: Vec<f32> = self.taps.iter().map(|taps| f32::from(sum(taps)) / TAPS as f32).collect();
        let ray = |ray: usize| &sharp[ray % RAYS * self.steps..][..self.steps];
        let mut intensities = Vec::with_capacity(sharp.len());
        for at in RAYS..2 * RAYS {
            let around = ray(at - 1).iter().zip(ray(at)).zip(ray(at + 1));
            intensities.extend(around.map(|((before, own), after)| 0.25 * (before + after) + 0.5 * own));
        }
        intensities
    }

    /// At least one.
    pub fn steps_in(&self, mm: f32) -> usize {
        ((mm / self.step_mm).round() as usize).max(1)
    }

    pub fn contour(&self, radii: &Radii) -> Contour {
        radii.iter().zip(0..).map(|(&radius, ray): (_, u16)| self.pixel(ray.into(), radius)).collect()
    }

    fn pixel(&self, ray: f32, steps: f32) -> DVec2 {
        let radius = self.catheter.radius_mm + f64::from(steps * self.step_mm);
        self.catheter.centre + DVec2::from_angle(TAU * f64::from(ray) / RAYS as f64) * radius / self.pixel_mm
    }
}
