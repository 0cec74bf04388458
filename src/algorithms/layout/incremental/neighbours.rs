//! Collision detection while a few links of a scene move. Its cost depends on those links alone.

use glam::DVec2;

use super::part::{self, Part};
use super::scene::{Scene, State};
use crate::algorithms::layout::contacts::{self, Contact, MIN_SEARCH_RADIUS_MM, SEARCH_RADIUS_PER_GAP};
use crate::algorithms::layout::forces::SOFT_CLEARANCE_MM;
use crate::algorithms::layout::linkage::Pose;
use crate::algorithms::layout::rect_bvh::{Rect, RectBvh};

const RANGE_MM: f64 = SOFT_CLEARANCE_MM / 2.0;
/// A link that is pressed gives way together with this much of the vessel that leads to it.
const LEVER_MM: f64 = 12.0;

pub struct Neighbours<'a> {
    scene: &'a Scene,
    part: &'a Part,
    /// The map before the part is attached.
    drawn: &'a Pose,
    /// The part and the subtrees that give way to it, in order.
    pub moving: Vec<usize>,
    is_moving: Vec<bool>,
    can_yield: Vec<bool>,
    /// The drawn links where they were. Those that have begun to move are passed over.
    obstacles: RectBvh,
    /// As in `ContactFinder`, it shrinks where links are dense.
    search_radius: Vec<f64>,
    /// The links and pairs of links looked at so far.
    pub work: usize,
}

impl<'a> Neighbours<'a> {
    /// Subtrees no longer than `yielding_mm` can give way. Separate trees of that size are no obstacle, since they are
    /// shifted afterwards.
    pub fn new(scene: &'a Scene, part: &'a Part, drawn: &'a Pose, yielding_mm: f64) -> Self {
        let count = scene.states.len();
        let is_drawn = |link: usize| scene.states[link] == State::Drawn;
        let (beyond, component) = (part::lengths_beyond(scene, is_drawn), scene.component(part.links[0]));
        let (mut ignored, mut can_yield) = (vec![false; count], vec![false; count]);
        for link in 1..count {
            let (parent, is_short) = (scene.parent(link), beyond[link] <= yielding_mm);
            if scene.component(link) == component {
                can_yield[link] = is_short && is_drawn(link);
            } else {
                ignored[link] = if parent == 0 { is_short } else { ignored[parent] };
            }
        }
        let mut search_radius: Vec<_> = scene.linkage.links.iter().map(|link| link.radius + RANGE_MM).collect();
        part.links.iter().for_each(|&link| search_radius[link] = MIN_SEARCH_RADIUS_MM);
        let rect = |link: usize| {
            let [from, to] = [scene.parent(link), link].map(|node| drawn.positions[node]);
            if is_drawn(link) && !ignored[link] { Rect::around(from, to, search_radius[link]) } else { Rect::EMPTY }
        };
        let obstacles = RectBvh::new((0..count).map(rect));
        let (moving, is_moving) = (part.links.clone(), part.contains.clone());
        Self { scene, part, drawn, moving, is_moving, can_yield, obstacles, search_radius, work: 0 }
    }

    /// Lets the subtrees around some links move from now on, if they can. Returns whether that adds any.
    pub fn release(&mut self, pressed: impl Iterator<Item = usize>) -> bool {
        let (scene, mut any) = (self.scene, false);
        for link in pressed {
            let start = scene.linkage.links[link].depth - LEVER_MM;
            let upstream = std::iter::successors(Some(link), |&link| Some(scene.parent(link)));
            let top = upstream.take_while(|&up| self.can_yield[up] && scene.linkage.links[up].depth > start).last();
            if let Some(top) = top.filter(|_| !self.is_moving[link]) {
                (self.is_moving[top], any) = (true, true);
            }
        }
        if any {
            for link in (0..self.is_moving.len()).filter(|&link| self.can_yield[link]) {
                self.is_moving[link] |= self.is_moving[scene.parent(link)];
            }
            self.moving = (0..self.is_moving.len()).filter(|&link| self.is_moving[link]).collect();
        }
        any
    }

    fn ends(&self, at: &[DVec2], link: usize) -> [DVec2; 2] {
        [at[self.scene.parent(link)], at[link]]
    }

    /// Visits the pairs of a moving link and another that come within their margins.
    fn for_each_pair(&self, at: &[DVec2], margin: impl Fn(usize) -> f64, mut visit: impl FnMut(usize, usize)) {
        let rect = |&link: &usize| Rect::around(at[self.scene.parent(link)], at[link], margin(link));
        RectBvh::new(self.moving.iter().map(rect)).for_each_pair(|a, b| visit(self.moving[a], self.moving[b]));
        for link in &self.moving {
            self.obstacles.for_each_near(rect(link), |other| {
                if !self.is_moving[other] {
                    visit(*link, other);
                }
            });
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
            // No drawn link ends in a root, so its first link stands for it.
            let root = |[first, other]: [usize; 2]| {
                let root = self.scene.parent(first);
                (self.scene.states[root] == State::Virtual).then_some([root, other])
            };
            for [node, link] in [Some([a, b]), Some([b, a]), root([a, b]), root([b, a])].into_iter().flatten() {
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
            if self.is_moving[contact.node] {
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
