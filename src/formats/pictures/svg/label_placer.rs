//! Places labels in free space, with an occupancy grid of the page.

use std::f64::consts::TAU;

use glam::DVec2;

use super::page::{BORDER, Page};
use super::vessels::DrawnBranch;

/// The side of a cell, in millimetres of paper.
const CELL: f64 = 0.5;
/// How far a label may stand from the wall of its vessel.
const GAPS: [f64; 8] = [0.4, 1.2, 2.2, 3.5, 5.0, 7.0, 10.0, 14.0];
const DIRECTIONS: u32 = 16;
/// Labels may reach this far into the page's border, which keeps them off the orientation letters.
const OVERHANG: f64 = 7.0;

// The cost of covering a cell. A millimetre of line costs 1.
const VESSEL: u8 = 2;
const LINE: u8 = 2;
const LABEL: u8 = 12;

pub struct LabelPlacer {
    columns: usize,
    costs: Vec<u8>,
    /// The corners between which labels must stay.
    bounds: [DVec2; 2],
}

impl LabelPlacer {
    pub fn around(drawn_branches: &[DrawnBranch], page: &Page) -> Self {
        let [columns, rows] = (page.size / CELL).to_array().map(|cells| cells as usize + 1);
        let inset = DVec2::splat(BORDER - OVERHANG);
        let bounds = [inset + DVec2::Y * page.top, DVec2::new(page.size.x, page.legend_top()) - inset];
        let mut placer = Self { columns, costs: vec![0; columns * rows], bounds };
        for sample in drawn_branches.iter().flat_map(|drawn_branch| &drawn_branch.samples) {
            let radius = (0.9 * sample.disc.radius * page.scale).max(CELL);
            placer.take(page.place(sample.disc.centre), DVec2::splat(radius), VESSEL);
        }
        placer
    }

    /// Keeps labels between other corners than the page's.
    pub fn within(self, bounds: [DVec2; 2]) -> Self {
        Self { bounds, ..self }
    }

    /// Reserves the best position for a label on a vessel of the given radius, and returns its centre.
    pub fn place_label(&mut self, anchor: DVec2, radius: f64, half_size: DVec2) -> DVec2 {
        let mut best = (f64::INFINITY, anchor);
        for (gap, turn) in GAPS.into_iter().flat_map(|gap| (0..DIRECTIONS).map(move |turn| (gap, turn))) {
            if gap >= best.0 {
                break;
            }
            let direction = DVec2::from_angle(TAU * f64::from(turn) / f64::from(DIRECTIONS));
            let wanted = anchor + direction * (half_size + radius + gap);
            let centre = wanted.clamp(self.bounds[0] + half_size, self.bounds[1] - half_size);
            let covered: u32 =
                self.rows(centre, half_size).flat_map(|row| &self.costs[row]).map(|&cost| u32::from(cost)).sum();
            let crossed: u32 = self.line(anchor, centre).map(|cell| u32::from(self.costs[cell])).sum();
            let cost = gap + wanted.distance(centre) + 0.5 * f64::from(covered) + 0.3 * f64::from(crossed);
            if cost < best.0 {
                best = (cost, centre);
            }
        }
        self.line(anchor, best.1).for_each(|cell| self.costs[cell] = self.costs[cell].max(LINE));
        self.reserve(best.1, half_size);
        best.1
    }

    /// Keeps labels off a box.
    pub fn reserve(&mut self, centre: DVec2, half_size: DVec2) {
        self.take(centre, half_size, LABEL);
    }

    fn take(&mut self, centre: DVec2, half_size: DVec2, cost: u8) {
        self.rows(centre, half_size).for_each(|row| self.costs[row].fill(cost));
    }

    /// The cells under a box, row by row.
    fn rows(&self, centre: DVec2, half_size: DVec2) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let ([left, top], [right, bottom]) = (self.locator()(centre - half_size), self.locator()(centre + half_size));
        let columns = self.columns;
        (top..=bottom).map(move |row| row * columns + left..row * columns + right + 1)
    }

    fn line(&self, from: DVec2, to: DVec2) -> impl Iterator<Item = usize> + use<> {
        let (steps, locate, columns) = ((from.distance(to) / CELL) as u32, self.locator(), self.columns);
        let cells = (0..steps).map(move |step| locate(from.lerp(to, f64::from(step) / f64::from(steps))));
        cells.map(move |[column, row]| row * columns + column)
    }

    /// Finds the column and row of a point.
    fn locator(&self) -> impl Fn(DVec2) -> [usize; 2] + use<> {
        let (columns, rows) = (self.columns, self.costs.len() / self.columns);
        move |at| [((at.x / CELL) as usize).min(columns - 1), ((at.y / CELL) as usize).min(rows - 1)]
    }
}
