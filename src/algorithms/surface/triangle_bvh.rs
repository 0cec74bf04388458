//! A bounding volume hierarchy (BVH) over triangles, quick enough to build for a single use.
//!
//! Triangles are sorted along a Z-order curve and split where the curve leaves a cell, so sizes and distances may vary
//! without limit. A node holds its four children's boxes side by side, and tests them at once.

use std::ops::Range;

use glam::{Vec3, Vec3A, Vec4};
use rayon::prelude::*;

use super::triangle::{self, Corners};

pub struct TriangleBvh<'a> {
    positions: &'a [Vec3],
    triangles: &'a [[u32; 3]],
    /// The root comes last.
    nodes: Vec<Node>,
}

/// Marks a child that is a triangle and not a node.
const LEAF: u32 = 1 << 31;
const CELLS: f32 = ((1 << 21) - 1) as f32;

/// An unused child has an inverted box, which is infinitely far from everything.
struct Node {
    low: [Vec4; 3],
    high: [Vec4; 3],
    children: [u32; 4],
}

#[derive(Clone, Copy)]
pub struct Nearest {
    pub triangle: usize,
    pub distance_squared: f32,
}

impl<'a> TriangleBvh<'a> {
    pub fn new(positions: &'a [Vec3], triangles: &'a [[u32; 3]]) -> Self {
        let mut tree = Self { positions, triangles, nodes: Vec::with_capacity(triangles.len() / 2) };
        let (low, high) = triangle::bounds(positions);
        let scale = CELLS / (high - low).max_element();
        let place = |index: usize| {
            let [a, b, c] = tree.corners(index);
            let cell = (((a + b + c) / 3.0 - Vec3::from(low)) * scale).as_uvec3();
            (morton_bits(cell.x) | morton_bits(cell.y) << 1 | morton_bits(cell.z) << 2, index as u32)
        };
        let mut curve: Vec<(u64, u32)> = (0..triangles.len()).into_par_iter().map(place).collect();
        curve.par_sort_unstable();
        tree.add_node(&curve);
        tree
    }

    /// The triangle nearest to a point, or the first one found whose squared distance is at most `enough`.
    ///
    /// The search starts from the triangle `hint`: the answer for a point close by saves most of the work.
    pub fn nearest(&self, point: Vec3, hint: usize, enough: f32) -> Nearest {
        let mut best =
            Nearest { triangle: hint, distance_squared: triangle::distance_squared(point, self.corners(hint)) };
        if best.distance_squared > enough {
            self.approach(self.nodes.len() - 1, point, enough, &mut best);
        }
        best
    }

    /// Calls `visit` with each triangle whose box overlaps the given one.
    pub fn overlapping(&self, around: (Vec3A, Vec3A), visit: &mut impl FnMut(usize)) {
        self.descend(self.nodes.len() - 1, around, visit);
    }

    fn descend(&self, node: usize, around: (Vec3A, Vec3A), visit: &mut impl FnMut(usize)) {
        let Node { low, high, children } = &self.nodes[node];
        let overlap =
            |axis: usize| low[axis].cmple(Vec4::splat(around.1[axis])) & high[axis].cmpge(Vec4::splat(around.0[axis]));
        let mut open = (overlap(0) & overlap(1) & overlap(2)).bitmask();
        while open != 0 {
            match children[open.trailing_zeros() as usize] {
                child if child & LEAF == 0 => self.descend(child as usize, around, visit),
                leaf => visit((leaf & !LEAF) as usize),
            }
            open &= open - 1;
        }
    }

    #[inline]
    fn corners(&self, triangle: usize) -> Corners {
        triangle::corners(self.positions, self.triangles[triangle])
    }

    fn approach(&self, node: usize, point: Vec3, enough: f32, best: &mut Nearest) {
        let Node { low, high, children } = &self.nodes[node];
        let gap = |axis: usize| (low[axis] - point[axis]).max(point[axis] - high[axis]).max(Vec4::ZERO);
        let (x, y, z) = (gap(0), gap(1), gap(2));
        let gaps = x * x + y * y + z * z;
        let nearest_first = gaps.cmpeq(Vec4::splat(gaps.min_element())).bitmask();
        let mut left = 0b1111;
        let mut open = nearest_first & gaps.cmplt(Vec4::splat(best.distance_squared)).bitmask();
        while open != 0 && best.distance_squared > enough {
            let slot = open.trailing_zeros() as usize;
            let child = (children[slot] & !LEAF) as usize;
            if children[slot] & LEAF == 0 {
                self.approach(child, point, enough, best);
            } else {
                let distance_squared = triangle::distance_squared(point, self.corners(child));
                if distance_squared < best.distance_squared {
                    *best = Nearest { triangle: child, distance_squared };
                }
            }
            left &= !(1 << slot);
            open = left & gaps.cmplt(Vec4::splat(best.distance_squared)).bitmask();
        }
    }

    /// Returns the node's number and its box.
    fn add_node(&mut self, curve: &[(u64, u32)]) -> (u32, (Vec3A, Vec3A)) {
        let mut node = Node { low: [Vec4::INFINITY; 3], high: [Vec4::NEG_INFINITY; 3], children: [0; 4] };
        let mut around = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
        for (slot, part) in quarters(curve).into_iter().enumerate() {
            let (child, (low, high)) = match curve[part] {
                [] => continue,
                [(_, only)] => (only | LEAF, triangle::bounds(&self.corners(only as usize))),
                ref several => self.add_node(several),
            };
            node.children[slot] = child;
            for axis in 0..3 {
                (node.low[axis][slot], node.high[axis][slot]) = (low[axis], high[axis]);
            }
            around = (around.0.min(low), around.1.max(high));
        }
        self.nodes.push(node);
        (self.nodes.len() as u32 - 1, around)
    }
}

/// Cuts the longest part three times, each time between the largest cells that it spans.
fn quarters(curve: &[(u64, u32)]) -> [Range<usize>; 4] {
    if curve.len() <= 4 {
        return [0, 1, 2, 3].map(|at| at.min(curve.len())..(at + 1).min(curve.len()));
    }
    let mut parts = [0..curve.len(), 0..0, 0..0, 0..0];
    for new in 1..4 {
        let longest = (0..new).max_by_key(|&part| parts[part].len()).unwrap_or(0);
        let Range { start, end } = parts[longest];
        let cut = match (curve[start].0 ^ curve[end - 1].0).checked_ilog2() {
            Some(bit) => start + curve[start..end].partition_point(|entry| entry.0 >> bit & 1 == 0),
            None => start.midpoint(end),
        };
        (parts[longest], parts[new]) = (start..cut, cut..end);
    }
    parts
}

/// Spreads 21 bits to every third position, for a Morton code.
fn morton_bits(cell: u32) -> u64 {
    let steps = [
        (32, 0x001f_0000_0000_ffff),
        (16, 0x001f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    steps.into_iter().fold(u64::from(cell.min(CELLS as u32)), |bits, (shift, keep)| (bits | bits << shift) & keep)
}
