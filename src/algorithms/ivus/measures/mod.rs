//! What is measured on the lumen: in each frame, and along the pullback.

mod centreline;
mod stenosis;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

use glam::DVec2;
use rayon::prelude::*;

pub use self::centreline::centreline;
pub use self::stenosis::Stenosis;
use super::{Catheter, Contour, Pullback};
use crate::util::statistics::least;

/// Diameters are tried every two degrees.
const DIRECTIONS: u32 = 90;

/// The lumen in one frame, in millimetres from the transducer, to the right and down.
#[derive(Clone, Debug)]
pub struct CrossSection {
    outline: Vec<DVec2>,
    centroid: DVec2,
    pub area: f64,
    /// The shortest and the longest chord through the centroid.
    pub min_diameter: f64,
    pub max_diameter: f64,
}

/// There is a section for each frame, and so at least one.
pub struct Measures {
    pub sections: Vec<CrossSection>,
    /// The index of the least area.
    pub smallest: usize,
    pub stenosis: Stenosis,
}

impl Measures {
    pub fn new(pullback: &Pullback, catheter: &Catheter, contours: &[Contour], reference_area: Option<f64>) -> Self {
        let in_mm = |pixel: &DVec2| (*pixel - catheter.centre) * pullback.pixel_mm;
        let sections: Vec<_> =
            contours.par_iter().map(|contour| CrossSection::new(contour.iter().map(in_mm).collect())).collect();
        let areas: Vec<f64> = sections.iter().map(|section| section.area).collect();
        let smallest = least(0..areas.len(), |&index| areas[index]).expect("a pullback has a frame");
        Self { stenosis: Stenosis::at(smallest, &areas, reference_area), sections, smallest }
    }

    /// `distances` are the frames' along the path.
    pub fn volume(&self, distances: &[f64]) -> f64 {
        let slabs = self.sections.windows(2).zip(distances.windows(2));
        slabs.map(|(ends, at)| (ends[0].area + ends[1].area) / 2.0 * (at[1] - at[0])).sum()
    }
}

impl CrossSection {
    fn new(outline: Vec<DVec2>) -> Self {
        let twice_area: f64 = edges(&outline).map(|(from, to)| from.perp_dot(to)).sum();
        let moment: DVec2 = edges(&outline).map(|(from, to)| (from + to) * from.perp_dot(to)).sum();
        let centroid = if twice_area == 0.0 { DVec2::ZERO } else { moment / (3.0 * twice_area) };
        let directions = (0..DIRECTIONS).map(|step| DVec2::from_angle(PI * f64::from(step) / f64::from(DIRECTIONS)));
        let chords = directions.filter_map(|direction| chord(&outline, centroid, direction));
        let [min_diameter, max_diameter] = span(chords.map(|[near, far]| far - near)).unwrap_or_default();
        Self { outline, centroid, area: twice_area.abs() / 2.0, min_diameter, max_diameter }
    }

    /// 0 for a circle, and towards 1 for a slit.
    pub fn eccentricity(&self) -> f64 {
        if self.max_diameter > 0.0 { 1.0 - self.min_diameter / self.max_diameter } else { 0.0 }
    }

    /// Where a line through the transducer enters and leaves the lumen.
    pub fn cut(&self, direction: DVec2) -> Option<[f64; 2]> {
        chord(&self.outline, DVec2::ZERO, direction)
    }
}

fn edges(outline: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    outline.iter().copied().zip(outline.iter().skip(1).chain(outline.first()).copied())
}

/// How far along a line its first and last crossing with an outline lie.
fn chord(outline: &[DVec2], through: DVec2, direction: DVec2) -> Option<[f64; 2]> {
    span(edges(outline).filter_map(|(from, to)| {
        let (before, after) = (direction.perp_dot(from - through), direction.perp_dot(to - through));
        ((before < 0.0) != (after < 0.0)).then(|| direction.dot(from.lerp(to, before / (before - after)) - through))
    }))
}

fn span(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}
