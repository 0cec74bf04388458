//! Collision detection for a pose: finds the links that are close to each other, or cross.

use std::ops::ControlFlow;

use glam::DVec2;

use super::linkage::{Linkage, Pose};
use super::rect_bvh::{Rect, RectBvh};

/// Added to the number of links in the work budget, so that small trees get enough.
const BASE_BUDGET_LINKS: usize = 5000;
pub const MIN_SEARCH_RADIUS_MM: f64 = 0.2;
pub const SEARCH_RADIUS_PER_GAP: f64 = 1.5;
/// Two points whose gap exceeds this fraction of the path between them are consecutive on a vessel, not in contact.
const IN_LINE_RATIO: f64 = 0.8;
/// The clearance that two points may demand, as a fraction of their 3D distance and of the path between them.
const CLEARANCE_PER_DISTANCE: f64 = 0.9;
const CLEARANCE_PER_PATH: f64 = 0.15;
/// Points with a longer path between them than a hairpin are drawn apart even if they touch in 3D, so that they do not
/// look joined.
const HAIRPIN_MM: f64 = 10.0;
const HAIRPIN_PER_RADIUS_SUM: f64 = 1.5;

/// A node near a link that does not end in it.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub node: usize,
    /// The ends of the link, and how far along it the nearest point lies.
    pub ends: [usize; 2],
    pub fraction: f64,
    /// From the link towards the node.
    pub normal: DVec2,
    pub gap: f64,
    /// The sum of the two radii.
    pub radius_sum: f64,
    /// The largest clearance that the two may demand. Neighbours in the patient must be allowed to be close on the map.
    pub max_clearance: f64,
}

impl Contact {
    /// The contact of a node with a link, if their gap is within `reach`.
    #[inline]
    pub fn between(linkage: &Linkage, at: &[DVec2], node: usize, link: usize, reach: f64) -> Option<Self> {
        let links = &linkage.links;
        let start = links[link].parent;
        let (along, offset) = (at[link] - at[start], at[node] - at[start]);
        let ahead = along.dot(offset);
        // A node behind the start belongs to the previous link, if there is one.
        if link == 0 || node == start || (ahead <= 0.0 && start != 0) {
            return None;
        }
        let fraction = (ahead / along.length_squared()).clamp(0.0, 1.0);
        let away = offset - along * fraction;
        let gap = away.length();
        if gap > reach || gap == 0.0 {
            return None;
        }
        let depth = links[link].depth - (1.0 - fraction) * links[link].length;
        let path = links[node].depth + depth - 2.0 * links[linkage.common_ancestor(node, link)].depth.min(depth);
        if gap > IN_LINE_RATIO * path {
            return None;
        }
        let apart = links[node].in_3d.distance(links[start].in_3d.lerp(links[link].in_3d, fraction));
        let radius_sum = links[node].radius + links[start].radius * (1.0 - fraction) + links[link].radius * fraction;
        let hairpin = (path - HAIRPIN_MM - HAIRPIN_PER_RADIUS_SUM * radius_sum) / 2.0;
        let max_clearance = (CLEARANCE_PER_DISTANCE * apart).max(CLEARANCE_PER_PATH * path).max(hairpin);
        Some(Self { node, ends: [start, link], fraction, normal: away / gap, gap, radius_sum, max_clearance })
    }

    /// How much the gap widens when the nodes shift a little.
    pub fn opening(&self, shifts: &[DVec2]) -> f64 {
        self.normal.dot(shifts[self.node] - shifts[self.ends[0]].lerp(shifts[self.ends[1]], self.fraction))
    }

    /// Adds a force that widens the gap.
    pub fn push(&self, force: f64, forces: &mut [DVec2]) {
        let force = self.normal * force;
        forces[self.node] += force;
        forces[self.ends[0]] -= force * (1.0 - self.fraction);
        forces[self.ends[1]] -= force * self.fraction;
    }
}

/// Why a pose has no list of contacts.
#[derive(Debug)]
pub enum ContactError {
    Crossing(Vec<[usize; 2]>),
    BudgetExhausted,
}

/// Finds the contacts of successive poses, within a total work budget.
pub struct ContactFinder<'a> {
    linkage: &'a Linkage,
    /// The largest search distance beyond a link's lumen.
    range: f64,
    /// Each link's search radius for the next pose. It shrinks in dense regions, where only the nearest neighbours
    /// matter.
    search_radius: Vec<f64>,
    work: usize,
    max_work: usize,
}

impl<'a> ContactFinder<'a> {
    /// Work is counted in links and pairs of links looked at, not in time, so that results do not depend on the
    /// machine.
    pub fn new(linkage: &'a Linkage, range: f64, work_per_link: usize) -> Self {
        let max_work = (linkage.links.len() + BASE_BUDGET_LINKS) * work_per_link;
        Self { linkage, range, search_radius: vec![MIN_SEARCH_RADIUS_MM; linkage.links.len()], work: 0, max_work }
    }

    pub fn budget_used(&self) -> f64 {
        self.work as f64 / self.max_work as f64
    }

    pub fn contacts(&mut self, pose: &Pose) -> Result<Vec<Contact>, ContactError> {
        let (links, at) = (&self.linkage.links, &pose.positions);
        let rects =
            links.iter().enumerate().map(|(id, link)| Rect::around(at[link.parent], at[id], self.search_radius[id]));
        let (mut contacts, mut crossings) = (Vec::with_capacity(links.len()), Vec::new());
        let mut work = self.work + links.len();
        let _ = RectBvh::new(rects).try_each_pair(|a, b| {
            work += 1;
            let (before_a, before_b) = (links[a].parent, links[b].parent);
            if before_b != a && before_b != before_a && cross([at[before_a], at[a]], [at[before_b], at[b]]) {
                crossings.push([a, b]);
            }
            let reach = self.search_radius[a] + self.search_radius[b];
            contacts.extend(Contact::between(self.linkage, at, a, b, reach));
            contacts.extend(Contact::between(self.linkage, at, b, a, reach));
            if work > self.max_work { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.work = work;
        if work > self.max_work {
            return Err(ContactError::BudgetExhausted);
        }
        if !crossings.is_empty() {
            return Err(ContactError::Crossing(crossings));
        }
        for (search_radius, link) in self.search_radius.iter_mut().zip(links) {
            *search_radius = (2.0 * *search_radius).min(link.radius + self.range);
        }
        for contact in contacts.iter().filter(|contact| contact.gap < contact.max_clearance) {
            self.search_radius[contact.node] =
                self.search_radius[contact.node].min(SEARCH_RADIUS_PER_GAP * contact.gap + MIN_SEARCH_RADIUS_MM);
        }
        Ok(contacts)
    }
}

pub fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    // For collinear links, the sign of the cross product is rounding noise.
    const NOISE: f64 = -1e-20;
    let (first, second) = (b - a, d - c);
    first.perp_dot(c - a) * first.perp_dot(d - a) < NOISE && second.perp_dot(a - c) * second.perp_dot(b - c) < NOISE
}
