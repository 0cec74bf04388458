//! The sheet of paper, and where the map lies on it.

use glam::DVec2;

use crate::algorithms::layout::FlatMap;
use crate::algorithms::tree::Tree;

/// Blank paper all round.
pub const MARGIN: f64 = 9.0;
/// From the edge of the paper to the vessels, with room for orientation letters and markers.
pub const BORDER: f64 = 19.0;
const LEGEND_HEIGHT: f64 = 25.0;
/// The legend needs this width.
const MIN_SIZE: DVec2 = DVec2::new(200.0, 110.0);
pub const A4: DVec2 = DVec2::new(210.0, 297.0);
const A3: DVec2 = DVec2::new(297.0, 420.0);
/// A map that A4 would shrink more than this goes on A3.
const MIN_SCALE_ON_A4: f64 = 0.5;
const MAX_SCALE: f64 = 10.0;

/// Lengths are millimetres of paper, and y runs down.
pub struct Page {
    pub size: DVec2,
    /// The height of the strip at the top that is kept for a banner.
    pub top: f64,
    /// Where the map's (0, 0) lies.
    pub origin: DVec2,
    /// Millimetres of paper for one of the map.
    pub scale: f64,
}

impl Page {
    /// Fits the map on a sheet, upright or sideways, and trims the paper that is left over.
    pub fn around(tree: &Tree, map: &FlatMap, top: f64) -> Self {
        let [low, high] = extent(tree, map, 0..tree.nodes().len());
        let frame = DVec2::new(2.0 * BORDER, 2.0 * BORDER + LEGEND_HEIGHT + top);
        let fit = |sheet: DVec2| ((sheet - frame) / (high - low)).min_element();
        let fit_either_way = |sheet: DVec2| fit(sheet).max(fit(DVec2::new(sheet.y, sheet.x)));
        let sheet = if fit_either_way(A4) < MIN_SCALE_ON_A4 { A3 } else { A4 };
        let scale = three_digits(fit_either_way(sheet).min(MAX_SCALE));
        let size = ((high - low) * scale + frame).round().max(MIN_SIZE);
        let middle = DVec2::new(size.x, size.y - LEGEND_HEIGHT + top) / 2.0;
        let origin = middle - (low + high) / 2.0 * DVec2::new(scale, -scale);
        Self { size, top, origin: (origin * 100.0).round() / 100.0, scale }
    }

    pub fn place(&self, on_map: DVec2) -> DVec2 {
        self.origin + on_map * DVec2::new(self.scale, -self.scale)
    }

    /// From map millimetres to the paper.
    pub fn transform(&self) -> String {
        let Self { scale, origin: DVec2 { x, y }, .. } = self;
        format!("matrix({scale} 0 0 -{scale} {x} {y})")
    }

    pub fn legend_top(&self) -> f64 {
        self.size.y - LEGEND_HEIGHT
    }
}

/// The corners of the box around some nodes' lumens.
pub fn extent(tree: &Tree, map: &FlatMap, nodes: impl Iterator<Item = usize>) -> [DVec2; 2] {
    nodes.fold([DVec2::INFINITY, DVec2::NEG_INFINITY], |[low, high], node| {
        let (at, radius) = (map.positions[node], tree.nodes()[node].radius);
        [low.min(at - radius), high.max(at + radius)]
    })
}

/// Rounds down, so that the file states the scale briefly and exactly.
fn three_digits(value: f64) -> f64 {
    let shift = 10_f64.powi(2 - value.log10().floor() as i32);
    (value * shift).floor() / shift
}
