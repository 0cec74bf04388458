//! The mesh during decimation: its adjacency, and the choice of edges to collapse next.

use glam::Vec3;
use rayon::prelude::*;

use super::collapse::Collapse;
use crate::space::Mesh;

/// The vertex that is kept, and the one that is removed.
pub type Edge = [u32; 2];

#[derive(Clone)]
pub struct WorkingMesh {
    pub positions: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// Each triangle's number in the input, which it keeps while its corners move.
    pub input_ids: Vec<u32>,
    regions: Vec<Region>,
    /// One bit for each wedge of a vertex, set if the edge to its `from` failed and nothing has changed here since.
    refused: Vec<u32>,
    /// Where each vertex's wedges start, and where the last end.
    starts: Vec<u32>,
    wedges: Vec<Wedge>,
}

/// A triangle seen from one of its corners, with the other two in anticlockwise order.
#[derive(Clone, Copy, Default)]
pub struct Wedge {
    pub triangle: u32,
    pub from: u32,
    pub to: u32,
}

/// The part of the input that a vertex stands for. The more it bends, the shorter its summed normal is than its area.
#[derive(Clone, Copy)]
struct Region {
    area: f32,
    normal: Vec3,
}

/// A floor on the curvature term, so that short edges go first on flat walls too, and triangles stay even.
const MIN_BEND: f32 = 0.002;
/// The bits in `refused`. A vertex's further edges are proposed only by its neighbours.
const MAX_EDGES: usize = u32::BITS as usize;
const REMOVED: u32 = u32::MAX;

impl WorkingMesh {
    pub fn new(mesh: &Mesh) -> Self {
        let mut working = Self {
            positions: mesh.positions.clone(),
            triangles: mesh.triangles.clone(),
            input_ids: (0..mesh.triangles.len() as u32).collect(),
            regions: Vec::new(),
            refused: vec![0; mesh.positions.len()],
            starts: Vec::new(),
            wedges: Vec::new(),
        };
        working.find_wedges();
        let region = |(vertex, normal): (usize, &Vec3)| {
            let area = working.area_vector(vertex as u32).length();
            Region { area, normal: normal * area }
        };
        working.regions = mesh.normals.par_iter().enumerate().map(region).collect();
        working
    }

    #[inline]
    pub fn position(&self, vertex: u32) -> Vec3 {
        self.positions[vertex as usize]
    }

    /// The triangles around a vertex, in no particular order.
    #[inline]
    pub fn fan(&self, vertex: u32) -> &[Wedge] {
        &self.wedges[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// The triangle with a side that runs from `start` to `end`.
    #[inline]
    pub fn wedge(&self, start: u32, end: u32) -> Option<&Wedge> {
        self.fan(start).iter().find(|wedge| wedge.from == end)
    }

    /// The normal, twice as long as the area, of the triangle from a point to a wedge's far side.
    #[inline]
    pub fn span(&self, apex: Vec3, wedge: &Wedge) -> Vec3 {
        (self.position(wedge.from) - apex).cross(self.position(wedge.to) - apex)
    }

    pub fn area_vector(&self, vertex: u32) -> Vec3 {
        self.fan(vertex).iter().map(|wedge| self.span(self.position(vertex), wedge)).sum()
    }

    /// At most `most` edges, no two of which touch one triangle. Only the cheaper half of the vertices is considered.
    pub fn cheap_edges(&self, most: usize) -> Vec<Edge> {
        let vertices = (0..self.positions.len() as u32).into_par_iter();
        let mut candidates: Vec<(u32, Edge)> = vertices.filter_map(|vertex| self.cheapest_edge(vertex)).collect();
        candidates.par_sort_unstable();
        let mut taken = vec![false; self.positions.len()];
        let mut edges = Vec::new();
        for (_, edge) in candidates.into_iter().take(self.positions.len() / 2) {
            if edges.len() < most && edge.iter().all(|&end| !taken[end as usize]) {
                edge.iter().flat_map(|&end| self.fan(end)).for_each(|wedge| taken[wedge.from as usize] = true);
                edges.push(edge);
            }
        }
        // Neighbours in the list are then neighbours in memory.
        edges.par_sort_unstable();
        edges
    }

    /// The cost estimates the squared error: an arc leaves its chord by its length times its angle.
    fn cheapest_edge(&self, vertex: u32) -> Option<(u32, Edge)> {
        let wedges = self.fan(vertex).iter().take(MAX_EDGES).enumerate();
        let open = wedges.filter(|(slot, _)| self.refused[vertex as usize] >> slot & 1 == 0);
        let candidate = |(_, wedge): (usize, &Wedge)| {
            let Region { area, normal } = self.joined([vertex, wedge.from]);
            let bend = (1.0 - normal.length() / area).max(0.0) + MIN_BEND;
            let cost = bend * self.position(vertex).distance_squared(self.position(wedge.from));
            // Bits sort like the number, as it is not negative.
            (cost.to_bits(), [vertex, wedge.from])
        };
        open.map(candidate).min_by_key(|candidate| candidate.0)
    }

    #[inline]
    fn joined(&self, [a, b]: Edge) -> Region {
        let (a, b) = (self.regions[a as usize], self.regions[b as usize]);
        Region { area: a.area + b.area, normal: a.normal + b.normal }
    }

    /// Ends a round. Vertices and triangles are numbered anew, in the same order.
    pub fn apply(&mut self, collapses: &[Collapse], refused: &[Edge]) {
        for [vertex, other] in refused.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            let wedges = self.fan(vertex).iter().take(MAX_EDGES).enumerate();
            let bits = wedges.fold(0, |bits, (slot, wedge)| bits | u32::from(wedge.from == other) << slot);
            self.refused[vertex as usize] |= bits;
        }
        let mut numbers = vec![0; self.positions.len()];
        for collapse in collapses {
            let [stays, goes] = collapse.edge.map(|end| end as usize);
            self.regions[stays] = self.joined(collapse.edge);
            (self.positions[stays], self.refused[stays], numbers[goes]) = (collapse.position, 0, REMOVED);
            for wedge in &collapse.fan {
                self.triangles[wedge.triangle as usize] = [collapse.edge[0], wedge.from, wedge.to];
                self.refused[wedge.from as usize] = 0;
            }
        }
        keep(&mut self.positions, |vertex| numbers[vertex] != REMOVED);
        keep(&mut self.regions, |vertex| numbers[vertex] != REMOVED);
        keep(&mut self.refused, |vertex| numbers[vertex] != REMOVED);
        numbers.iter_mut().filter(|number| **number != REMOVED).zip(0..).for_each(|(number, new)| *number = new);
        self.triangles.as_flattened_mut().iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
        keep(&mut self.input_ids, |triangle| !self.triangles[triangle].contains(&REMOVED));
        self.triangles.retain(|triangle| !triangle.contains(&REMOVED));
        self.find_wedges();
    }

    fn find_wedges(&mut self) {
        self.starts = vec![0; self.positions.len() + 1];
        self.triangles.as_flattened().iter().for_each(|&corner| self.starts[corner as usize] += 1);
        let mut total = 0;
        for end in &mut self.starts {
            total += *end;
            *end = total;
        }
        // Filling each fan from its end leaves its start behind.
        self.wedges.resize(total as usize, Wedge::default());
        for (&[a, b, c], triangle) in self.triangles.iter().zip(0..) {
            for (corner, from, to) in [(a, b, c), (b, c, a), (c, a, b)] {
                self.starts[corner as usize] -= 1;
                self.wedges[self.starts[corner as usize] as usize] = Wedge { triangle, from, to };
            }
        }
    }
}

fn keep<T>(items: &mut Vec<T>, wanted: impl Fn(usize) -> bool) {
    let mut places = 0..;
    items.retain(|_| places.next().is_some_and(&wanted));
}
