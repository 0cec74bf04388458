//! A bounding volume hierarchy (BVH) that finds overlapping rectangles.

use std::ops::ControlFlow;

use glam::DVec2;

/// An axis-aligned rectangle, borders included.
#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub low: DVec2,
    pub high: DVec2,
}

impl Rect {
    pub const EMPTY: Self = Self { low: DVec2::INFINITY, high: DVec2::NEG_INFINITY };

    /// Holds everything within `margin` of the segment from `a` to `b`.
    pub fn around(a: DVec2, b: DVec2, margin: f64) -> Self {
        Self { low: a.min(b) - margin, high: a.max(b) + margin }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn size(self) -> DVec2 {
        self.high - self.low
    }

    fn intersects(&self, other: &Self) -> bool {
        (self.low.x <= other.high.x)
            & (other.low.x <= self.high.x)
            & (self.low.y <= other.high.y)
            & (other.low.y <= self.high.y)
    }
}

/// A binary hierarchy over rectangles in the order given. It needs no sorting, and is quick as long as
/// neighbours in that order are mostly neighbours in the plane, as the edges along a vessel are.
pub struct RectBvh {
    /// A heap: the halves of box `i` are `2i` and `2i + 1`, and the given rectangles start at `first_leaf`.
    heap: Vec<Rect>,
    first_leaf: usize,
}

impl RectBvh {
    pub fn new(rects: impl ExactSizeIterator<Item = Rect>) -> Self {
        let first_leaf = rects.len().next_power_of_two();
        let mut heap = Vec::with_capacity(2 * first_leaf);
        heap.resize(first_leaf, Rect::EMPTY);
        heap.extend(rects);
        heap.resize(2 * first_leaf, Rect::EMPTY);
        for index in (1..first_leaf).rev() {
            heap[index] = heap[2 * index].union(heap[2 * index + 1]);
        }
        Self { heap, first_leaf }
    }

    /// Inserts a rectangle at an index that was given as empty.
    pub fn insert(&mut self, place: usize, rect: Rect) {
        let mut index = self.first_leaf + place;
        while index > 0 {
            self.heap[index] = self.heap[index].union(rect);
            index /= 2;
        }
    }

    /// Whether `test` holds for any of the rectangles that overlap `rect`.
    pub fn any_near(&self, rect: Rect, test: impl Fn(usize) -> bool) -> bool {
        self.any_below(1, &rect, &test)
    }

    fn any_below(&self, index: usize, rect: &Rect, test: &impl Fn(usize) -> bool) -> bool {
        self.heap[index].intersects(rect)
            && match index.checked_sub(self.first_leaf) {
                Some(place) => test(place),
                None => self.any_below(2 * index + 1, rect, test) || self.any_below(2 * index, rect, test),
            }
    }

    /// Visits the rectangles that overlap `rect`.
    pub fn for_each_near(&self, rect: Rect, mut visit: impl FnMut(usize)) {
        self.each_below(1, &rect, &mut visit);
    }

    fn each_below(&self, index: usize, rect: &Rect, visit: &mut impl FnMut(usize)) {
        if self.heap[index].intersects(rect) {
            match index.checked_sub(self.first_leaf) {
                Some(place) => visit(place),
                None => {
                    self.each_below(2 * index, rect, visit);
                    self.each_below(2 * index + 1, rect, visit);
                }
            }
        }
    }

    /// Visits each overlapping pair once, lower index first.
    pub fn for_each_pair(&self, mut visit: impl FnMut(usize, usize)) {
        let _ = self.try_each_pair(|a, b| {
            visit(a, b);
            ControlFlow::Continue(())
        });
    }

    /// Like [`Self::for_each_pair`], until the visitor breaks off.
    pub fn try_each_pair(&self, mut visit: impl FnMut(usize, usize) -> ControlFlow<()>) -> ControlFlow<()> {
        for index in 1..self.first_leaf {
            if self.heap[2 * index].intersects(&self.heap[2 * index + 1]) {
                self.descend(2 * index, 2 * index + 1, &mut visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn descend(&self, a: usize, b: usize, visit: &mut impl FnMut(usize, usize) -> ControlFlow<()>) -> ControlFlow<()> {
        if a >= self.first_leaf {
            return visit(a - self.first_leaf, b - self.first_leaf);
        }
        for a in [2 * a, 2 * a + 1] {
            for b in [2 * b, 2 * b + 1] {
                if self.heap[a].intersects(&self.heap[b]) {
                    self.descend(a, b, visit)?;
                }
            }
        }
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_same_pairs_as_trying_all() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut point = || DVec2::new(random.f64(), random.f64()) * 20.0;
        let rects: Vec<_> = (0..203).map(|_| point()).map(|at| Rect::around(at, at + 1.0, 0.2)).collect();
        let mut found = Vec::new();
        RectBvh::new(rects.iter().copied()).for_each_pair(|a, b| found.push((a, b)));
        found.sort_unstable();
        let all = (0..rects.len()).flat_map(|a| (a + 1..rects.len()).map(move |b| (a, b)));
        let expected: Vec<_> = all.filter(|&(a, b)| rects[a].intersects(&rects[b])).collect();
        assert!(expected.len() > 100);
        assert_eq!(found, expected);
    }
}
