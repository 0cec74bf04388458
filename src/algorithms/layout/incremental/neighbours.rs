//! Collision detection while a few links of a scene move. Its cost depends on those links alone.

use glam::DVec2;

use super::part::Part;
use super::scene::{Scene, State};
use crate::algorithms::layout::contacts::{self, Contact, MIN_SEARCH_RADIUS_MM, SEARCH_RADIUS_PER_GAP};
use crate::algorithms::layout::forces::SOFT_CLEARANCE_MM;
use crate::algorithms::layout::linkage::Pose;
use crate::algorithms::layout::rect_bvh::{Rect, RectBvh};

const RANGE_MM: f64 = SOFT_CLEARANCE_MM / 2.0;

pub struct Neighbours<'a> {
    scene: &'a Scene,
    part: &'a Part,
    /// The map before the part is attached.
    drawn: &'a Pose,
    /// The part and the drawn links that may give way to it, in order.
    pub moving: Vec<usize>,
    obstacles: RectBvh,
    /// As in `ContactFinder`, it shrinks where links are dense.
    search_radius: Vec<f64>,
    /// The links and pairs of links looked at so far.
    pub work: usize,
}

impl<'a> Neighbours<'a> {
    /// Drawn links that are neither moving nor `ignored` are obstacles.
    pub fn new(
        scene: &'a Scene,
        part: &'a Part,
        drawn: &'a Pose,
        moving: Vec<usize>,
        ignored: impl Fn(usize) -> bool,
    ) -> Self {
        let mut search_radius: Vec<_> = scene.linkage.links.iter().map(|link| link.radius + RANGE_MM).collect();
        let mut is_obstacle: Vec<_> =
            (0..scene.states.len()).map(|link| scene.states[link] == State::Drawn && !ignored(link)).collect();
        for &link in &moving {
            (is_obstacle[link], search_radius[link]) = (false, MIN_SEARCH_RADIUS_MM);
        }
        let rect = |link: usize| {
            let [from, to] = [scene.parent(link), link].map(|node| drawn.positions[node]);
            if is_obstacle[link] { Rect::around(from, to, search_radius[link]) } else { Rect::EMPTY }
        };
        let obstacles = RectBvh::new((0..is_obstacle.len()).map(rect));
        Self { scene, part, drawn, moving, obstacles, search_radius, work: 0 }
    }

    fn ends(&self, at: &[DVec2], link: usize) -> [DVec2; 2] {
        [at[self.scene.parent(link)], at[link]]
    }

    /// Visits the pairs of a moving link and another that come within their margins.
    fn for_each_pair(&self, at: &[DVec2], margin: impl Fn(usize) -> f64, mut visit: impl FnMut(usize, usize)) {
        let rect = |&link: &usize| Rect::around(at[self.scene.parent(link)], at[link], margin(link));
        RectBvh::new(self.moving.iter().map(rect)).for_each_pair(|a, b| visit(self.moving[a], self.moving[b]));
        for link in &self.moving {
            self.obstacles.for_each_near(rect(link), |other| visit(*link, other));
        }
    }

    /// The links of the part, or beside it, that cross another, once for each crossing.
    pub fn crossings(&mut self, at: &[DVec2]) -> Vec<[usize; 2]> {
        let (mut pairs, mut work) = (Vec::new(), self.moving.len());
        self.for_each_pair(
            at,
            |_| 0.0,
            |a, b| {
                work += 1;
                let (before_a, before_b) = (self.scene.parent(a), self.scene.parent(b));
                let cross = |at: &[DVec2]| contacts::cross(self.ends(at, a), self.ends(at, b));
                // The chords of curves that pass each other closely may have crossed all along.
                if before_a != b && before_b != a && before_a != before_b && cross(at) {
                    let crossed_before =
                        self.were_drawn_together(a, b) && contacts::cross(self.ends_before(a), self.ends_before(b));
                    pairs.extend((!crossed_before).then_some([a, b]));
                }
            },
        );
        self.work += work;
        pairs
    }

    fn were_drawn_together(&self, a: usize, b: usize) -> bool {
        match (self.part.contains[a], self.part.contains[b]) {
            (true, true) => self.scene.is_shared(a) && self.scene.is_shared(b),
            (a, b) => a == b,
        }
    }

    fn ends_before(&self, link: usize) -> [DVec2; 2] {
        if self.part.contains[link] {
            [self.scene.parent(link), link].map(|node| self.scene.earlier(node))
        } else {
            self.ends(&self.drawn.positions, link)
        }
    }

    /// The contacts of a pose in which the part is drawn to some `scale`.
    pub fn contacts(&mut self, at: &[DVec2], scale: f64) -> Vec<Contact> {
        let scale_of = |link: usize| if self.part.contains[link] { scale } else { 1.0 };
        let margin = |link: usize| self.search_radius[link] * scale_of(link);
        let (mut contacts, mut work) = (Vec::new(), self.moving.len());
        self.for_each_pair(at, margin, |a, b| {
            work += 1;
            for [node, link] in [[a, b], [b, a]] {
                let Some(mut contact) = Contact::between(&self.scene.linkage, at, node, link, margin(a) + margin(b))
                else {
                    continue;
                };
                // A gap that the map had already is wide enough, so what nothing touches stays at rest.
                if self.were_drawn_together(a, b) {
                    let before = distance_to_segment(self.ends_before(node)[1], self.ends_before(link));
                    contact.max_clearance = contact.max_clearance.min(before * (1.0 - 1e-6));
                }
                contact.max_clearance *= scale_of(a).min(scale_of(b));
                contacts.push(contact);
            }
        });
        self.work += work;
        for &link in &self.moving {
            let widest = self.scene.linkage.links[link].radius + RANGE_MM;
            self.search_radius[link] = (2.0 * self.search_radius[link]).min(widest);
        }
        for contact in contacts.iter().filter(|contact| contact.gap < contact.max_clearance) {
            if self.moving.binary_search(&contact.node).is_ok() {
                let enough = SEARCH_RADIUS_PER_GAP * contact.gap / scale_of(contact.node) + MIN_SEARCH_RADIUS_MM;
                self.search_radius[contact.node] = self.search_radius[contact.node].min(enough);
            }
        }
        contacts
    }
}

pub fn distance_to_segment(point: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let along = to - from;
    let fraction = along.dot(point - from) / along.length_squared().max(f64::MIN_POSITIVE);
    point.distance(from + along * fraction.clamp(0.0, 1.0))
}
