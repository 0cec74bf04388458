//! The degree and length of the stenosis at the minimum lumen area, against a reference area.

use crate::util::statistics::quantile;

/// The upper quartile ignores both the shoulders of the stenosis and the ostia of side branches.
const HEALTHY_QUANTILE: f64 = 0.75;
/// A side whose area is not this many times the smallest lies within the stenosis.
const HEALTHY_RATIO: f64 = 1.1;
/// The stenosis ends where no more than this fraction of its loss of diameter is left.
const END_SHARE: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct Stenosis {
    pub reference_area: f64,
    pub reference_given: bool,
    pub area_percent: f64,
    /// By the diameters of circles with the two areas.
    pub diameter_percent: f64,
    /// The indices of its first and last frame.
    pub ends: [usize; 2],
}

impl Stenosis {
    pub(super) fn at(smallest: usize, areas: &[f64], given: Option<f64>) -> Self {
        let (least, reference_area) = (areas[smallest], given.unwrap_or_else(|| reference(smallest, areas)));
        let left = if least < reference_area { least / reference_area } else { 1.0 };
        let border = reference_area * (1.0 - END_SHARE * (1.0 - left.sqrt())).powi(2);
        let narrowed = |area: &&f64| **area < border;
        let before = areas[..smallest].iter().rev().take_while(narrowed).count();
        let after = areas[smallest + 1..].iter().take_while(narrowed).count();
        Self {
            reference_area,
            reference_given: given.is_some(),
            area_percent: 100.0 * (1.0 - left),
            diameter_percent: 100.0 * (1.0 - left.sqrt()),
            ends: [smallest - before, smallest + after],
        }
    }

    /// Where it starts and ends among the frames' distances: halfway to the frames beyond it.
    pub fn stretch(&self, distances: &[f64]) -> [f64; 2] {
        let [first, last] = self.ends;
        if self.area_percent == 0.0 {
            return [distances[first]; 2];
        }
        [(first, first.saturating_sub(1)), (last, (last + 1).min(distances.len() - 1))]
            .map(|(inside, outside)| distances[inside].midpoint(distances[outside]))
    }

    pub fn length(&self, distances: &[f64]) -> f64 {
        let [start, end] = self.stretch(distances);
        end - start
    }
}

fn reference(smallest: usize, areas: &[f64]) -> f64 {
    let sides = [&areas[..=smallest], &areas[smallest..]];
    let [one, other] = sides.map(|side| quantile(side.iter().copied(), HEALTHY_QUANTILE).unwrap_or_default());
    let healthy = |area: f64| area > HEALTHY_RATIO * areas[smallest];
    if healthy(one) == healthy(other) { one.midpoint(other) } else { one.max(other) }
}
