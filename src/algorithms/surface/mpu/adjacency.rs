//! The one-ring adjacency of a closed mesh: the triangles around each vertex.

use std::iter::Sum;
use std::ops::Div;

use glam::Vec3;
use rayon::prelude::*;

/// Fewer vertices are not worth another thread.
const BATCH: usize = 2048;

pub struct Adjacency {
    starts: Vec<u32>,
    wedges: Vec<Wedge>,
}

/// A triangle, from one of its corners. Each neighbour is the `first` of exactly one.
#[derive(Clone, Copy, Default)]
struct Wedge {
    first: u32,
    second: u32,
    /// The corner's place among those of all triangles.
    corner: u32,
}

impl Adjacency {
    pub fn new(vertex_count: usize, triangles: &[[u32; 3]]) -> Self {
        let mut starts = vec![0; vertex_count + 1];
        triangles.as_flattened().iter().for_each(|&vertex| starts[vertex as usize] += 1);
        (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut wedges = vec![Wedge::default(); 3 * triangles.len()];
        let corners = triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
        corners.enumerate().for_each(|(corner, [vertex, first, second])| {
            starts[vertex as usize] -= 1;
            wedges[starts[vertex as usize] as usize] = Wedge { first, second, corner: corner as u32 };
        });
        Self { starts, wedges }
    }

    #[inline]
    pub fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.around(vertex).iter().map(|wedge| wedge.first as usize)
    }

    /// The normal of each triangle at a vertex, as long as twice its area.
    #[inline]
    pub fn faces(&self, vertex: usize, positions: &[Vec3]) -> impl Iterator<Item = Vec3> {
        let spoke = move |to: u32| positions[to as usize] - positions[vertex];
        self.around(vertex).iter().map(move |wedge| spoke(wedge.first).cross(spoke(wedge.second)))
    }

    /// The vertex normals, averaged once with their neighbours.
    pub fn normals(&self, positions: &[Vec3]) -> Vec<Vec3> {
        let rough = self.map(|vertex| self.faces(vertex, positions).sum::<Vec3>().normalize_or_zero());
        self.map(|vertex| (rough[vertex] + 2.0 * self.mean(vertex, &rough)).normalize_or_zero())
    }

    /// For each half-edge, the index of its twin.
    pub fn twins(&self, triangles: &[[u32; 3]]) -> Vec<u32> {
        let twin = |from: u32, to: u32| {
            let back = self.around(to as usize).iter().find(|wedge| wedge.first == from);
            back.expect("the mesh is closed").corner
        };
        let twins = triangles.par_iter().map(|&[a, b, c]| [twin(a, b), twin(b, c), twin(c, a)]);
        twins.collect::<Vec<_>>().into_flattened()
    }

    /// The mean of `values` over a vertex's neighbours.
    #[inline]
    pub fn mean<T: Copy + Sum + Div<f32, Output = T>>(&self, vertex: usize, values: &[T]) -> T {
        self.neighbours(vertex).map(|neighbour| values[neighbour]).sum::<T>() / self.around(vertex).len() as f32
    }

    /// Averages values with their neighbours', so many times.
    pub fn smooth(&self, values: Vec<f32>, passes: usize) -> Vec<f32> {
        (0..passes).fold(values, |values, _| self.map(|vertex| self.mean(vertex, &values)))
    }

    /// Computes a value for each vertex in parallel.
    pub fn map<T: Send>(&self, make: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        (0..self.starts.len() - 1).into_par_iter().with_min_len(BATCH).map(make).collect()
    }

    #[inline]
    fn around(&self, vertex: usize) -> &[Wedge] {
        &self.wedges[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}
