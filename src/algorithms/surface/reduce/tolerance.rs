//! Holds each collapse to the error limit, measured both ways against the input and never against an earlier round.
//!
//! Every input vertex belongs to a triangle within the limit, and must find another when that one changes. Every new
//! vertex and edge must lie within the limit of the input. Both surfaces are flat between their edges, so they lie
//! furthest apart at these places.

use glam::Vec3;

use super::collapse::Collapse;
use super::section::FootPoint;
use super::working_mesh::{Wedge, WorkingMesh};
use crate::algorithms::surface::triangle::distance_squared;
use crate::algorithms::surface::triangle_bvh::TriangleBvh;

pub struct Tolerance<'a> {
    input: WorkingMesh,
    tree: &'a TriangleBvh<'a>,
    limit: f32,
    /// Linked lists of the input's vertices: the first for each triangle's input id, and the next after each vertex.
    first: Vec<u32>,
    next: Vec<u32>,
}

/// An input vertex and the input id of its new triangle.
pub type Move = (u32, u32);

/// The fraction of the error that is allowed where it is measured. New triangles are measured along their sides, and
/// the rest covers their insides where the input is oblique to them.
const MEASURED_SHARE: f32 = 0.9;
const END: u32 = u32::MAX;

impl<'a> Tolerance<'a> {
    pub fn new(input: WorkingMesh, tree: &'a TriangleBvh<'a>, error_mm: f32) -> Self {
        let (first, next) = (vec![END; input.triangles.len()], vec![END; input.positions.len()]);
        let mut tolerance = Self { input, tree, limit: MEASURED_SHARE * error_mm, first, next };
        for vertex in 0..tolerance.next.len() as u32 {
            if let Some(wedge) = tolerance.input.fan(vertex).first() {
                tolerance.attach((vertex, wedge.triangle));
            }
        }
        tolerance
    }

    /// Where the input's vertices go, or None if the collapse would break the limit.
    pub fn check(&self, working: &WorkingMesh, collapse: &Collapse) -> Option<Vec<Move>> {
        self.stays_near_input(working, collapse).then(|| self.moves(working, collapse))?
    }

    pub fn apply(&mut self, working: &WorkingMesh, collapse: &Collapse, moves: &[Move]) {
        collapse.fan.iter().for_each(|wedge| self.first[input_id(working, wedge) as usize] = END);
        moves.iter().for_each(|&to| self.attach(to));
    }

    fn attach(&mut self, (vertex, input_id): Move) {
        self.next[vertex as usize] = std::mem::replace(&mut self.first[input_id as usize], vertex);
    }

    fn moves(&self, working: &WorkingMesh, collapse: &Collapse) -> Option<Vec<Move>> {
        let Collapse { edge: [a, b], fan, position, .. } = collapse;
        let vanishing = working.fan(*a).iter().filter(|wedge| wedge.from == *b || wedge.to == *b);
        let mut moves = Vec::with_capacity(32);
        for (slot, old) in fan.iter().chain(vanishing).enumerate() {
            let mut vertex = self.first[input_id(working, old) as usize];
            while vertex != END {
                let mut best = (f32::INFINITY, old);
                for new in fan.iter().cycle().skip(slot).take(fan.len()) {
                    let corners = [*position, working.position(new.from), working.position(new.to)];
                    let distance = distance_squared(self.input.position(vertex), corners);
                    if distance < best.0 {
                        best = (distance, new);
                    }
                    // Within half the limit, a nearer triangle is not worth the search.
                    if distance < (self.limit / 2.0).powi(2) {
                        break;
                    }
                }
                if best.0 > self.limit.powi(2) {
                    return None;
                }
                moves.push((vertex, input_id(working, best.1)));
                vertex = self.next[vertex as usize];
            }
        }
        Some(moves)
    }

    fn stays_near_input(&self, working: &WorkingMesh, collapse: &Collapse) -> bool {
        let Collapse { position, fan, .. } = collapse;
        let up = fan.iter().map(|wedge| working.span(*position, wedge)).sum::<Vec3>().normalize_or_zero();
        let near = self.tree.nearest(*position, input_id(working, &fan[0]) as usize, self.limit.powi(2)).triangle;
        FootPoint::find(&self.input, self.input.triangles[near], *position, up, self.limit)
            .is_some_and(|foot| fan.iter().all(|wedge| foot.follows(working.position(wedge.from))))
    }
}

fn input_id(working: &WorkingMesh, wedge: &Wedge) -> u32 {
    working.input_ids[wedge.triangle as usize]
}
