//! Finds the catheter as the circles that stay in place throughout a pullback.

use std::f64::consts::TAU;

use glam::DVec2;
use rayon::prelude::*;

use super::{Catheter, Pullback};
use crate::util::statistics::{greatest, quantile};

/// Catheters of 2.5 to 9 French, with their ring-down artefact.
const RADII_MM: (f64, f64) = (0.25, 1.6);
const DEFAULT_RADIUS_MM: f64 = 0.4;
const SPOKES: usize = 24;
/// The smallest intensity step, over two thirds of a circle, that counts as a ring.
const MIN_RING_CONTRAST: f32 = 6.0;

/// Without `centre`, the transducer is in the middle of the frames, unless its rings show only somewhere else.
pub fn find_catheter(pullback: &Pullback, centre: Option<DVec2>) -> Catheter {
    let mean = MeanFrame::of(pullback);
    let last = DVec2::from_array(pullback.size.map(|count| (count - 1) as f64));
    let centre = centre.unwrap_or_else(|| mean.centre(last / 2.0));
    let room = (centre.min(last - centre) * pullback.pixel_mm).min_element().max(0.0);
    // A wide catheter is used only for a wide view, so a ring far out in a narrow one is a wall.
    let widest = (0.2 * room).clamp(1.0, RADII_MM.1);
    let rings: Vec<_> =
        mean.radii().filter(|&radius| radius < widest).map(|radius| (radius, mean.fall(centre, radius))).collect();
    let clearest = rings.iter().map(|ring| ring.1).fold(0.0, f32::max);
    let outermost = rings.iter().rfind(|ring| ring.1 > MIN_RING_CONTRAST.max(0.3 * clearest));
    let radius_mm = outermost.map_or(DEFAULT_RADIUS_MM, |ring| ring.0).min(0.5 * room);
    let steps = (0..(room / mean.step_mm) as usize).map(|step| room - step as f64 * mean.step_mm);
    let depth_mm = steps.take_while(|&depth| depth > 3.0 * radius_mm).find(|&depth| !mean.is_blank(centre, depth));
    Catheter { centre, radius_mm, depth_mm: depth_mm.unwrap_or(room) }
}

/// Up to 32 frames, spread evenly over a pullback.
pub(super) fn sample_frames(pullback: &Pullback) -> Vec<&[u8]> {
    pullback.frames.iter().step_by(pullback.frames.len().div_ceil(32)).map(Vec::as_slice).collect()
}

struct MeanFrame {
    intensities: Vec<f32>,
    size: [usize; 2],
    /// The pixels that make a millimetre along each spoke.
    spokes: [DVec2; SPOKES],
    step_mm: f64,
}

impl MeanFrame {
    fn of(pullback: &Pullback) -> Self {
        let (frames, mut intensities) = (sample_frames(pullback), vec![0.0; pullback.frames[0].len()]);
        for frame in &frames {
            intensities
                .iter_mut()
                .zip(*frame)
                .for_each(|(mean, &intensity)| *mean += f32::from(intensity) / frames.len() as f32);
        }
        let spokes =
            std::array::from_fn(|spoke| DVec2::from_angle(TAU * spoke as f64 / SPOKES as f64) / pullback.pixel_mm);
        Self { intensities, size: pullback.size, spokes, step_mm: pullback.pixel_mm.max_element().max(0.02) }
    }

    fn centre(&self, middle: DVec2) -> DVec2 {
        let ring = |centre: DVec2| self.radii().map(|radius| self.fall(centre, radius)).fold(0.0, f32::max);
        if ring(middle) > MIN_RING_CONTRAST {
            return middle;
        }
        let best_around = |centre: DVec2, step: f64, reach: DVec2| {
            let [columns, rows] = (reach / step).as_ivec2().to_array();
            let places = (-rows..=rows)
                .into_par_iter()
                .flat_map_iter(|row| (-columns..=columns).map(move |column| [column, row]));
            let rated =
                places.map(|place| centre + DVec2::from_array(place.map(f64::from)) * step).map(|at| (at, ring(at)));
            let rated: Vec<_> = rated.collect();
            let best = greatest(&rated, |(_, ring)| f64::from(*ring)).map_or(0.0, |best| best.1);
            let (sum, count) = rated
                .iter()
                .filter(|(_, ring)| *ring >= 0.9 * best)
                .fold((DVec2::ZERO, 0.0), |(sum, count), (at, _)| (sum + *at, count + 1.0));
            (sum / count, best)
        };
        let stride = (middle.max_element() / 100.0).max(2.0 * self.step_mm * self.spokes[0].x);
        let (centre, ring) = best_around(best_around(middle, stride, 0.4 * middle).0, 0.5, DVec2::splat(stride));
        if ring > 2.0 * MIN_RING_CONTRAST { centre } else { middle }
    }

    fn radii(&self) -> impl Iterator<Item = f64> {
        (0..).map(|step| RADII_MM.0 + f64::from(step) * self.step_mm).take_while(|&radius| radius < RADII_MM.1)
    }

    /// By how much the intensity falls across a circle, on two thirds of the way round.
    fn fall(&self, centre: DVec2, radius: f64) -> f32 {
        let reach = 1.5 * self.step_mm;
        let mut falls = self
            .spokes
            .map(|spoke| self.at(centre + spoke * (radius - reach)) - self.at(centre + spoke * (radius + reach)));
        *falls.select_nth_unstable_by(SPOKES / 3, f32::total_cmp).1
    }

    /// Whether nearly all of a circle has one intensity, as the border around the echoes has.
    fn is_blank(&self, centre: DVec2, radius: f64) -> bool {
        let intensities = self.spokes.map(|spoke| self.at(centre + spoke * radius));
        quantile(intensities, 0.85).zip(quantile(intensities, 0.15)).is_some_and(|(high, low)| high - low < 0.5)
    }

    fn at(&self, pixel: DVec2) -> f32 {
        let [column, row] = [0, 1].map(|axis| ((pixel[axis] + 0.5) as usize).min(self.size[axis] - 1));
        self.intensities[row * self.size[0] + column]
    }
}
