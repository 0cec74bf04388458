//! Shifts the trees that an edit has left in each other's way, each by as little as clears it.

use std::f64::consts::TAU;

use glam::DVec2;

use super::matching::Matching;
use super::neighbours::distance_to_segment;
use crate::algorithms::layout::lattice::{self, LatticePoint};
use crate::algorithms::layout::rect_bvh::{Rect, RectBvh};
use crate::algorithms::tree::Tree;
use crate::util::progress::{Cancelled, Progress};

/// The least distance between the lumens of separate trees, and that of a new tree from the others.
const GAP_MM: f64 = 0.3;
const NEW_TREE_GAP_MM: f64 = 3.0;
/// A tree that must shift anyway keeps this far from what is new or has moved, so that the two do not look joined.
const SHIFTED_GAP_MM: f64 = 1.5;
/// A tree that was cut off may shift by this plus its largest diameter to get clear of its former neighbours.
const PARTING_MM: f64 = 2.0;
/// In a crowded place that is not enough. These are tried in turn: a fraction of the clearance, and a multiple of that
/// shift. The last always suits a tree that has not changed.
const COMPROMISES: [(f64, f64); 5] = [(1.0, 1.0), (0.85, 1.0), (0.85, 4.0), (0.5, 1.0), (0.0, 1.0)];
/// Shifts are tried on rings that are this far apart, plus a fraction of their radius.
const RING_STEP_MM: f64 = 0.25;
const RING_STEP_FRACTION: f64 = 0.08;

/// Trees that keep most of their earlier drawing are placed first, and so do not move.
pub fn separate(
    tree: &Tree,
    matching: &Matching,
    sites: &mut [LatticePoint],
    progress: &Progress,
) -> Result<(), Cancelled> {
    if matching.components.len() == 1 {
        return Ok(());
    }
    let mut components: Vec<_> = matching.components.iter().collect();
    components.sort_by(|a, b| b.fixed_length.total_cmp(&a.fixed_length));
    let stroke = |node: usize| {
        let ends = [tree.nodes()[node].parent.unwrap_or(node), node];
        Stroke {
            ends: ends.map(|node| sites[node]),
            radius: tree.nodes()[ends[0]].radius.max(tree.nodes()[node].radius),
            is_unmoved: ends.iter().all(|&node| matching.earlier[node].map(lattice::snap) == Some(sites[node])),
        }
    };
    let drawings: Vec<Vec<_>> =
        components.iter().map(|component| component.nodes.iter().copied().map(stroke).collect()).collect();
    let mut page = Page { strokes: Vec::new(), rects: RectBvh::new(sites.iter().map(|_| Rect::EMPTY)) };
    for (component, strokes) in components.into_iter().zip(drawings) {
        progress.check()?;
        let gap = if component.fixed_piece.is_some() { GAP_MM } else { NEW_TREE_GAP_MM };
        let shift = page.nearest_free_shift(&mut strokes.clone(), gap);
        component.nodes.iter().for_each(|&node| sites[node] += shift);
        for stroke in strokes.into_iter().map(|stroke| stroke.shifted(shift)) {
            page.rects.insert(page.strokes.len(), stroke.rect(0.0));
            page.strokes.push(stroke);
        }
    }
    Ok(())
}

/// An edge with its lumen.
#[derive(Clone, Copy)]
struct Stroke {
    ends: [LatticePoint; 2],
    radius: f64,
    /// Until the trees were separated, it lay where it did on the earlier map.
    is_unmoved: bool,
}

impl Stroke {
    fn shifted(self, shift: LatticePoint) -> Self {
        Self { ends: self.ends.map(|end| end + shift), ..self }
    }

    fn rect(&self, gap: f64) -> Rect {
        let [from, to] = self.ends.map(lattice::millimetres);
        Rect::around(from, to, self.radius + gap)
    }

    fn is_within(&self, other: &Self, distance: f64) -> bool {
        let [own, others] = [self, other].map(|stroke| stroke.ends.map(lattice::millimetres));
        let reaches = |points: [DVec2; 2], ends| points.iter().any(|&end| distance_to_segment(end, ends) < distance);
        reaches(own, others) || reaches(others, own) || lattice::segments_meet(self.ends, other.ends)
    }
}

struct Page {
    strokes: Vec<Stroke>,
    rects: RectBvh,
}

impl Page {
    fn nearest_free_shift(&self, strokes: &mut [Stroke], gap: f64) -> LatticePoint {
        let parting = PARTING_MM + 2.0 * strokes.iter().map(|stroke| stroke.radius).fold(0.0, f64::max);
        let mut search =
            |fraction: f64, limit: f64| shifts(limit).find(|&shift| self.fits(strokes, shift, gap, fraction));
        let near = COMPROMISES.into_iter().find_map(|(fraction, multiple)| search(fraction, multiple * parting));
        near.or_else(|| search(1.0, f64::INFINITY)).unwrap_or_default()
    }

    /// Edges that were neighbours on the earlier map need only a `fraction` of their clearance.
    fn fits(&self, strokes: &mut [Stroke], shift: LatticePoint, gap: f64, fraction: f64) -> bool {
        let new_gap = if shift == LatticePoint::ZERO { gap } else { gap.max(SHIFTED_GAP_MM) };
        let blocked = strokes.iter().map(|stroke| stroke.shifted(shift)).position(|stroke| {
            self.rects.any_near(stroke.rect(new_gap), |other| {
                let other = &self.strokes[other];
                let (fraction, gap) =
                    if stroke.is_unmoved && other.is_unmoved { (fraction, gap) } else { (1.0, new_gap) };
                stroke.is_within(other, fraction * (stroke.radius + other.radius + gap))
            })
        });
        // The edge that was blocked here is the likeliest to be blocked at the next shift.
        blocked.inspect(|&blocked| strokes[..=blocked].rotate_right(1)).is_none()
    }
}

/// Shifts of growing size up to a limit, in whole lattice steps so that a drawing stays free of crossings.
fn shifts(limit: f64) -> impl Iterator<Item = LatticePoint> {
    let step = |radius: f64| RING_STEP_MM + RING_STEP_FRACTION * radius;
    let radii = std::iter::successors(Some(0.0), move |&radius| Some(radius + step(radius)));
    radii.take_while(move |&radius| radius <= limit).flat_map(move |radius| {
        let count = (TAU * radius / step(radius)).ceil().max(1.0);
        (0..count as u32).map(move |index| lattice::snap(DVec2::from_angle(TAU * f64::from(index) / count) * radius))
    })
}
