//! Finds where the vessels of a pose come close to each other, or cross.

use std::ops::ControlFlow;

use glam::DVec2;

use super::boxes::{Boxes, Rect};
use super::linkage::{Linkage, Pose};

/// Even a small tree may use the effort of so many links.
const SPARE_LINKS: usize = 5000;
const MIN_SIGHT_MM: f64 = 0.2;
const SIGHT_PER_GAP: f64 = 1.5;
/// Two places whose gap is this share of the vessel between them merely follow each other.
const IN_LINE: f64 = 0.8;
/// Places may claim most of their distance in the patient, and a little of the way between them even if they touch.
const CLAIM_PER_DISTANCE: f64 = 0.9;
const CLAIM_PER_PATH: f64 = 0.15;
/// With more vessel between them than a hairpin takes, places that touch are drawn apart, lest they look joined.
const HAIRPIN_MM: f64 = 10.0;
const HAIRPIN_PER_REACH: f64 = 1.5;

/// A node near a link that does not end in it.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub node: usize,
    /// The ends of the link, and how far along it the nearest point lies.
    pub ends: [usize; 2],
    pub share: f64,
    /// From the link towards the node.
    pub normal: DVec2,
    pub gap: f64,
    /// The sum of the two radii.
    pub reach: f64,
    /// The most room that the two can ask for: neighbours in the patient are bound to be neighbours on the map.
    pub claim: f64,
}

impl Contact {
    /// How much the gap widens when the nodes shift a little.
    pub fn opening(&self, shifts: &[DVec2]) -> f64 {
        self.normal.dot(shifts[self.node] - shifts[self.ends[0]].lerp(shifts[self.ends[1]], self.share))
    }

    /// Adds a force that widens the gap.
    pub fn push(&self, force: f64, forces: &mut [DVec2]) {
        let force = self.normal * force;
        forces[self.node] += force;
        forces[self.ends[0]] -= force * (1.0 - self.share);
        forces[self.ends[1]] -= force * self.share;
    }
}

/// Why a pose has no list of contacts.
#[derive(Debug)]
pub enum Refusal {
    Crossing(Vec<[usize; 2]>),
    OutOfEffort,
}

/// Searches poses for contacts, within a bound on the total effort.
pub struct Scout<'a> {
    linkage: &'a Linkage,
    /// How far beyond its lumen each link looks at most.
    range: f64,
    /// How far from its centreline each link looks next. In a crowd, only the nearest neighbours matter.
    sight: Vec<f64>,
    effort: usize,
    max_effort: usize,
}

impl<'a> Scout<'a> {
    /// Effort is counted in links and pairs of links looked at, not in time, so that results do not depend on the machine.
    pub fn new(linkage: &'a Linkage, range: f64, effort_per_link: usize) -> Self {
        let max_effort = (linkage.links.len() + SPARE_LINKS) * effort_per_link;
        Self { linkage, range, sight: vec![MIN_SIGHT_MM; linkage.links.len()], effort: 0, max_effort }
    }

    pub fn share_spent(&self) -> f64 {
        self.effort as f64 / self.max_effort as f64
    }

    pub fn contacts(&mut self, pose: &Pose) -> Result<Vec<Contact>, Refusal> {
        let (links, at) = (&self.linkage.links, &pose.positions);
        let rects = links.iter().enumerate().map(|(id, link)| Rect::around(at[link.parent], at[id], self.sight[id]));
        let (mut contacts, mut crossings) = (Vec::with_capacity(links.len()), Vec::new());
        let mut effort = self.effort + links.len();
        let _ = Boxes::new(rects).try_each_pair(|a, b| {
            effort += 1;
            let (before_a, before_b) = (links[a].parent, links[b].parent);
            if before_b != a && before_b != before_a && cross([at[before_a], at[a]], [at[before_b], at[b]]) {
                crossings.push([a, b]);
            }
            contacts.extend(self.contact(at, a, b));
            contacts.extend(self.contact(at, b, a));
            if effort > self.max_effort { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.effort = effort;
        if effort > self.max_effort {
            return Err(Refusal::OutOfEffort);
        }
        if !crossings.is_empty() {
            return Err(Refusal::Crossing(crossings));
        }
        for (sight, link) in self.sight.iter_mut().zip(links) {
            *sight = (2.0 * *sight).min(link.radius + self.range);
        }
        for contact in contacts.iter().filter(|contact| contact.gap < contact.claim) {
            self.sight[contact.node] = self.sight[contact.node].min(SIGHT_PER_GAP * contact.gap + MIN_SIGHT_MM);
        }
        Ok(contacts)
    }

    fn contact(&self, at: &[DVec2], node: usize, link: usize) -> Option<Contact> {
        let links = &self.linkage.links;
        let start = links[link].parent;
        let (along, offset) = (at[link] - at[start], at[node] - at[start]);
        let ahead = along.dot(offset);
        // A node behind the start is the business of the link before, if there is one.
        if link == 0 || node == start || (ahead <= 0.0 && start != 0) {
            return None;
        }
        let share = (ahead / along.length_squared()).clamp(0.0, 1.0);
        let away = offset - along * share;
        let gap = away.length();
        if gap > self.sight[node] + self.sight[link] || gap == 0.0 {
            return None;
        }
        let depth = links[link].depth - (1.0 - share) * links[link].length;
        let path = links[node].depth + depth - 2.0 * links[self.linkage.fork(node, link)].depth.min(depth);
        if gap > IN_LINE * path {
            return None;
        }
        let apart = links[node].solid.distance(links[start].solid.lerp(links[link].solid, share));
        let reach = links[node].radius + links[start].radius * (1.0 - share) + links[link].radius * share;
        let hairpin = (path - HAIRPIN_MM - HAIRPIN_PER_REACH * reach) / 2.0;
        let claim = (CLAIM_PER_DISTANCE * apart).max(CLAIM_PER_PATH * path).max(hairpin);
        Some(Contact { node, ends: [start, link], share, normal: away / gap, gap, reach, claim })
    }
}

fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    // Links in line with each other have sides that are rounding noise.
    const NOISE: f64 = -1e-20;
    let (first, second) = (b - a, d - c);
    first.perp_dot(c - a) * first.perp_dot(d - a) < NOISE && second.perp_dot(a - c) * second.perp_dot(b - c) < NOISE
}
