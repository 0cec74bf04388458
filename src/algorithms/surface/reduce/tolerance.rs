//! Holds each collapse to the error limit, measured both ways against the input and never against an earlier round.
//!
//! Every input vertex belongs to a triangle within the limit, and must find another when that one changes. Every new
//! vertex and edge must lie within the limit of the input. Both surfaces are flat between their edges, so they lie
//! furthest apart at these places.

use glam::Vec3;

use super::collapse::Collapse;
use super::draft::{Draft, Wedge};
use super::section::Foot;
use crate::algorithms::surface::box_tree::BoxTree;
use crate::algorithms::surface::triangle::distance_squared;

pub struct Tolerance<'a> {
    input: Draft,
    tree: &'a BoxTree<'a>,
    limit: f32,
    /// Linked lists of the input's vertices: the first for each triangle's name, and the next after each vertex.
    first: Vec<u32>,
    next: Vec<u32>,
}

/// An input vertex and the name of its new triangle.
pub type Move = (u32, u32);

/// The share of the error that is allowed where it is measured. New triangles are measured along their sides,
/// and the rest covers their insides where the input lies aslant.
const MEASURED_SHARE: f32 = 0.9;
const END: u32 = u32::MAX;

impl<'a> Tolerance<'a> {
    pub fn new(input: Draft, tree: &'a BoxTree<'a>, error_mm: f32) -> Self {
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
    pub fn check(&self, draft: &Draft, collapse: &Collapse) -> Option<Vec<Move>> {
        self.stays_near_input(draft, collapse).then(|| self.moves(draft, collapse))?
    }

    pub fn apply(&mut self, draft: &Draft, collapse: &Collapse, moves: &[Move]) {
        collapse.fan.iter().for_each(|wedge| self.first[name(draft, wedge) as usize] = END);
        moves.iter().for_each(|&to| self.attach(to));
    }

    fn attach(&mut self, (vertex, name): Move) {
        self.next[vertex as usize] = std::mem::replace(&mut self.first[name as usize], vertex);
    }

    fn moves(&self, draft: &Draft, collapse: &Collapse) -> Option<Vec<Move>> {
        let Collapse { edge: [a, b], fan, position, .. } = collapse;
        let vanishing = draft.fan(*a).iter().filter(|wedge| wedge.from == *b || wedge.to == *b);
        let mut moves = Vec::with_capacity(32);
        for (slot, old) in fan.iter().chain(vanishing).enumerate() {
            let mut vertex = self.first[name(draft, old) as usize];
            while vertex != END {
                let mut best = (f32::INFINITY, old);
                for new in fan.iter().cycle().skip(slot).take(fan.len()) {
                    let corners = [*position, draft.position(new.from), draft.position(new.to)];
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
                moves.push((vertex, name(draft, best.1)));
                vertex = self.next[vertex as usize];
            }
        }
        Some(moves)
    }

    fn stays_near_input(&self, draft: &Draft, collapse: &Collapse) -> bool {
        let Collapse { position, fan, .. } = collapse;
        let up = fan.iter().map(|wedge| draft.span(*position, wedge)).sum::<Vec3>().normalize_or_zero();
        let near = self.tree.nearest(*position, name(draft, &fan[0]) as usize, self.limit.powi(2)).triangle;
        Foot::find(&self.input, self.input.triangles[near], *position, up, self.limit)
            .is_some_and(|foot| fan.iter().all(|wedge| foot.follows(draft.position(wedge.from))))
    }
}

fn name(draft: &Draft, wedge: &Wedge) -> u32 {
    draft.names[wedge.triangle as usize]
}
