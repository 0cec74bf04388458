//! Packs separate trees on the page, each as near as possible to its position in the view.

use glam::{DVec2, IVec2};

use super::View;
use super::lattice::{self, LatticePoint};
use super::rect_bvh::Rect;
use super::subtree::Subtree;

/// The least distance between the lumens of separate trees.
const GAP_MM: f64 = 3.0;
/// The width of the occupancy grid in cells, if the trees' bounding boxes were tiled into a square.
const CELLS_ACROSS: f64 = 160.0;
/// Only so many trees, the largest, are placed by the view. The others go in rows beneath them.
const MAX_PLACED: usize = 400;

/// The positions of all nodes of the whole tree, from each part's own drawing.
pub fn pack(drawings: &[(Subtree, Vec<LatticePoint>)], view: View) -> Vec<LatticePoint> {
    let pieces: Vec<_> = drawings.iter().map(|(part, sites)| Footprint::new(part, sites, view)).collect();
    let mut by_size: Vec<_> = (0..pieces.len()).collect();
    by_size.sort_by(|&a, &b| pieces[b].area().total_cmp(&pieces[a].area()));
    let (placed, rest) = by_size.split_at(pieces.len().min(MAX_PLACED));
    let mut shifts: Vec<_> = pieces.iter().map(|piece| -piece.centre).collect();
    if pieces.len() > 1 {
        let page = place_by_view(&pieces, placed, &mut shifts);
        place_in_rows(&pieces, rest, page, &mut shifts);
    }
    let mut all = vec![LatticePoint::ZERO; drawings.iter().map(|(_, sites)| sites.len()).sum()];
    for ((part, sites), shift) in drawings.iter().zip(shifts) {
        // A whole number of lattice steps, so that a drawing checked on its own stays free of crossings.
        let shift = lattice::snap(shift);
        for (&node, &site) in part.source.iter().zip(sites) {
            all[node] = site + shift;
        }
    }
    all
}

/// The area that a drawing occupies, as thick line segments.
struct Footprint {
    strokes: Vec<(DVec2, DVec2, f64)>,
    bounds: Rect,
    /// The centre of the tree on its drawing and in the view, and its squared spread in the view and on the drawing.
    centre: DVec2,
    seen_at: DVec2,
    spread: (f64, f64),
}

impl Footprint {
    fn new(part: &Subtree, sites: &[LatticePoint], view: View) -> Self {
        let nodes = part.tree.nodes();
        let stroke = |id: usize| {
            let from = nodes[id].parent.unwrap_or(id);
            let margin = nodes[id].radius.max(nodes[from].radius) + GAP_MM / 2.0;
            (lattice::millimetres(sites[from]), lattice::millimetres(sites[id]), margin)
        };
        let strokes: Vec<_> = (0..nodes.len()).map(stroke).collect();
        let bounds = strokes.iter().fold(Rect::EMPTY, |all, &(a, b, margin)| all.union(Rect::around(a, b, margin)));
        let seen = || nodes.iter().map(|node| view.project(node.position));
        let seen_at = seen().sum::<DVec2>() / nodes.len() as f64;
        let seen_spread = seen().map(|point| point.distance_squared(seen_at)).sum();
        let centre = strokes.iter().map(|stroke| stroke.1).sum::<DVec2>() / nodes.len() as f64;
        let spread = (seen_spread, strokes.iter().map(|stroke| stroke.1.distance_squared(centre)).sum());
        Self { strokes, bounds, centre, seen_at, spread }
    }

    fn area(&self) -> f64 {
        self.bounds.size().element_product()
    }

    /// Every cell that a stroke may touch.
    fn cells(&self, cell: f64) -> Vec<IVec2> {
        let corner = (self.bounds.low / cell).floor().as_ivec2() - 1;
        let size = (self.bounds.high / cell).floor().as_ivec2() + 2 - corner;
        let mut touched = vec![false; size.element_product() as usize];
        for &(a, b, margin) in &self.strokes {
            let steps = (a.distance(b) / cell).ceil().max(1.0);
            for step in 0..steps as u32 {
                let at = |step: u32| a.lerp(b, f64::from(step) / steps);
                let rect = Rect::around(at(step), at(step + 1), margin);
                let [low, high] = [rect.low, rect.high].map(|point| (point / cell).floor().as_ivec2() - corner);
                for y in low.y..=high.y {
                    touched[(y * size.x + low.x) as usize..=(y * size.x + high.x) as usize].fill(true);
                }
            }
        }
        let cells = (0..size.y).flat_map(|y| (0..size.x).map(move |x| corner + IVec2::new(x, y)));
        cells.zip(touched).filter_map(|(cell, touched)| touched.then_some(cell)).collect()
    }
}

/// Returns the bounds of what was placed.
fn place_by_view(pieces: &[Footprint], order: &[usize], shifts: &mut [DVec2]) -> Rect {
    let chosen = || order.iter().map(|&index| &pieces[index]);
    let side = chosen().map(Footprint::area).sum::<f64>().sqrt();
    let longest = chosen().map(|piece| piece.bounds.size().max_element()).fold(0.0, f64::max);
    let cell = side.max(longest / 2.0) / CELLS_ACROSS;
    // Flattening spreads a tree out, so the distances between trees grow likewise, but not beyond a compact page.
    let (seen, drawn) = chosen().fold((0.0, 0.0), |sum, piece| (sum.0 + piece.spread.0, sum.1 + piece.spread.1));
    let growth = if seen > 0.0 { (drawn / seen).sqrt().clamp(1.0, 3.0) } else { 1.0 };
    let centre = pieces[order[0]].seen_at;
    let farthest = chosen().map(|piece| piece.seen_at.distance(centre)).fold(0.0, f64::max);
    let scale = growth.min(0.7 * side.max(longest) / farthest.max(cell));

    let mut taken = OccupancyGrid::default();
    let mut page = Rect::EMPTY;
    for &index in order {
        let piece = &pieces[index];
        let mut cells = piece.cells(cell);
        let wanted = (((piece.seen_at - centre) * scale - piece.centre) / cell).round().as_ivec2();
        let shift = taken.nearest_free_shift(&mut cells, wanted);
        taken.add(cells.iter().map(|&cell| cell + shift));
        shifts[index] = shift.as_dvec2() * cell;
        page = page.union(Rect::around(piece.bounds.low + shifts[index], piece.bounds.high + shifts[index], 0.0));
    }
    page
}

fn place_in_rows(pieces: &[Footprint], order: &[usize], page: Rect, shifts: &mut [DVec2]) {
    let width = page.size().x.max(order.iter().map(|&index| pieces[index].area()).sum::<f64>().sqrt());
    let (mut cursor, mut row_height) = (page.low, 0.0_f64);
    for &index in order {
        let bounds = pieces[index].bounds;
        if cursor.x > page.low.x + width {
            (cursor, row_height) = (DVec2::new(page.low.x, cursor.y - row_height), 0.0);
        }
        shifts[index] = cursor - DVec2::new(bounds.low.x, bounds.high.y);
        cursor.x += bounds.size().x;
        row_height = row_height.max(bounds.size().y);
    }
}

/// The occupied cells of a square raster around the origin, which grows as needed.
#[derive(Default)]
struct OccupancyGrid {
    cells: Vec<IVec2>,
    raster: Vec<bool>,
    half_width: i32,
}

impl OccupancyGrid {
    fn index(&self, cell: IVec2) -> Option<usize> {
        let from_corner = cell + self.half_width;
        (cell.abs().max_element() < self.half_width)
            .then(|| (from_corner.y * 2 * self.half_width + from_corner.x) as usize)
    }

    fn add(&mut self, cells: impl Iterator<Item = IVec2>) {
        let mut first_new = self.cells.len();
        self.cells.extend(cells);
        let reach = self.cells[first_new..].iter().map(|cell| cell.abs().max_element() + 1).max().unwrap_or(0);
        if reach > self.half_width {
            self.half_width = 2 * reach;
            self.raster = vec![false; (2 * self.half_width).pow(2) as usize];
            first_new = 0;
        }
        for &cell in &self.cells[first_new..] {
            if let Some(index) = self.index(cell) {
                self.raster[index] = true;
            }
        }
    }

    /// The shift nearest to `wanted` at which none of `cells` is taken.
    fn nearest_free_shift(&self, cells: &mut [IVec2], wanted: IVec2) -> IVec2 {
        let mut fits = |shift: IVec2| {
            let blocked =
                cells.iter().position(|&cell| self.index(cell + shift).is_some_and(|index| self.raster[index]));
            // The cell that was blocked here is the likeliest to be blocked at the next shift.
            blocked.inspect(|&blocked| cells.swap(0, blocked)).is_none()
        };
        let mut radius = 0;
        loop {
            let count = 1 + 4 * radius;
            let around = |step| DVec2::from_angle(std::f64::consts::TAU * f64::from(step) / f64::from(count));
            let mut ring = (0..count).map(|step| wanted + (around(step) * f64::from(radius)).round().as_ivec2());
            if let Some(shift) = ring.find(|&shift| fits(shift)) {
                return shift;
            }
            radius += 1;
        }
    }
}
