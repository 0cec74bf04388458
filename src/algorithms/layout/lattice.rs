//! Exact integer geometry on the 0.0001 mm lattice that result files can express.

use glam::{DVec2, I64Vec2};

use super::rect_bvh::{Rect, RectBvh};
use crate::algorithms::tree::Tree;

pub const STEPS_PER_MM: f64 = 10_000.0;

/// A map position, in steps of the fourth decimal.
pub type LatticePoint = I64Vec2;

pub fn snap(position: DVec2) -> LatticePoint {
    (position * STEPS_PER_MM).round().as_i64vec2()
}

pub fn millimetres(site: LatticePoint) -> DVec2 {
    site.as_dvec2() / STEPS_PER_MM
}

/// Visits the pairs of edges that meet and share no node. An edge is identified by its child node.
pub fn for_each_crossing(tree: &Tree, sites: &[LatticePoint], mut visit: impl FnMut(usize, usize)) {
    let edges: Vec<_> = tree.branches().iter().flat_map(|branch| branch.nodes.array_windows::<2>()).collect();
    let rects = edges.iter().map(|&&[from, to]| Rect::around(sites[from].as_dvec2(), sites[to].as_dvec2(), 0.0));
    RectBvh::new(rects).for_each_pair(|first, second| {
        let (&[a, b], &[c, d]) = (edges[first], edges[second]);
        if a != c && a != d && b != c && segments_meet([sites[a], sites[b]], [sites[c], sites[d]]) {
            visit(b, d);
        }
    });
}

pub fn count_crossings(tree: &Tree, sites: &[LatticePoint]) -> usize {
    let mut count = 0;
    for_each_crossing(tree, sites, |_, _| count += 1);
    count
}

/// Whether two segments have a point in common, ends included.
pub fn segments_meet([a, b]: [LatticePoint; 2], [c, d]: [LatticePoint; 2]) -> bool {
    a.min(b).cmple(c.max(d)).all()
        && c.min(d).cmple(a.max(b)).all()
        && side(a, b, c) * side(a, b, d) <= 0
        && side(c, d, a) * side(c, d, b) <= 0
}

/// 1 if `point` is left of the line from `from` to `to`, -1 if right, and 0 on it.
fn side(from: LatticePoint, to: LatticePoint, point: LatticePoint) -> i128 {
    let (along, across) = (to - from, point - from);
    (i128::from(along.x) * i128::from(across.y) - i128::from(along.y) * i128::from(across.x)).signum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn touching_counts_as_meeting() {
        let intersects = |x0, y0, x1, y1| {
            segments_meet(
                [LatticePoint::ZERO, LatticePoint::new(4, 4)],
                [LatticePoint::new(x0, y0), LatticePoint::new(x1, y1)],
            )
        };
        assert!(intersects(0, 4, 4, 0));
        assert!(intersects(2, 2, 9, 0));
        assert!(intersects(3, 3, 9, 9));
        assert!(!intersects(5, 5, 9, 9));
        assert!(!intersects(2, 1, 9, 0));
    }
}
