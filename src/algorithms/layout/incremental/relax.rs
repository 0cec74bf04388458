//! Brings a part from its start to its true lengths and angles, while the links around it give way.
//!
//! This is a continuation method on the energy of the shape-true layout. Each Gauss-Newton step changes the lengths a
//! little and turns the joints to make room for that, and is halved if links would cross. Drawn links are held at the
//! turns and positions that they had, by a loss that is linear in the distance and so leaves most of them at rest.

use glam::DVec2;

use super::mobile::{Mobile, Moving};
use super::neighbours::Neighbours;
use super::part::Part;
use super::scene::Scene;
use super::start::{Start, held};
use crate::algorithms::layout::contacts::Contact;
use crate::algorithms::layout::forces::{self, BENDS, JOINT_DAMPING, JUNCTION_WEIGHT, NODE_DAMPING};
use crate::algorithms::layout::linkage::Pose;
use crate::algorithms::layout::sides;
use crate::algorithms::layout::springs::{LinkageVector, Springs};
use crate::algorithms::layout::targets::AngleTarget;
use crate::util::progress::{Cancelled, Progress};

/// How far a change of lengths may move a node in one step, and the least number of such steps.
const GROWTH_STEP_MM: f64 = 4.0;
const MIN_GROWTH_STEPS: f64 = 6.0;
/// A part that needs so many times the planned steps is stuck.
const MAX_DELAY: f64 = 6.0;
/// So is one that has used up more of the work than it has grown, by this fraction.
const FIRST_WORK_FRACTION: f64 = 0.25;
/// The steps at true lengths, and those before which the sides of new bends are chosen.
const SETTLING_STEPS: u32 = 36;
const CHOICE_STEPS: [u32; 3] = [0, 10, 20];
const HALVINGS: usize = 8;
const RIGID: f64 = 1e9;
/// A link is pressed if another lumen is this near, and within this fraction of the clearance that it may demand.
const PRESSED_MM: f64 = 0.3;
const PRESSED_FRACTION: f64 = 0.9;
const BENT_RADIANS: f64 = 0.1;

/// The cost of moving a link of the map by one millimetre, and the scale of its pseudo-Huber loss.
const DISPLACEMENT_WEIGHT: f64 = 0.02;
const DISPLACEMENT_TOLERANCE_MM: f64 = 0.5;
/// The same for a piece that was hung elsewhere, which is expected to move.
const PIECE_DISPLACEMENT_WEIGHT: f64 = 0.004;
/// The cost of each millimetre by which two lumens overlap at a node.
const OVERLAP_WEIGHT: f64 = 10.0;

/// A part at its true size.
pub struct Fit {
    pub pose: Pose,
    /// The links that moved, in order.
    pub links: Vec<usize>,
    pub mirrored: bool,
    /// The cost of wrong angles and overlapping lumens, and that of what was moved.
    pub distortion: f64,
    pub displacement: f64,
}

/// `None` if the part gets stuck, or `neighbours` has done `max_work`.
pub fn relax(
    (scene, part, drawn): (&Scene, &Part, &Pose),
    start: &Start,
    neighbours: &mut Neighbours,
    max_work: usize,
    progress: &Progress,
) -> Result<Option<Fit>, Cancelled> {
    let mut relaxation = Relaxation::new((scene, part, drawn), start, neighbours);
    let travel =
        relaxation.mobile.growth_shifts(&relaxation.pose, 1.0).iter().map(|shift| shift.length()).fold(0.0, f64::max);
    let planned = (travel / GROWTH_STEP_MM).max(MIN_GROWTH_STEPS);
    if travel == 0.0 {
        relaxation.grown = 1.0;
    }
    let (mut steps, mut pace) = (0.0, 1.0_f64);
    while relaxation.grown < 1.0 {
        progress.check()?;
        let allowed = max_work as f64 * (FIRST_WORK_FRACTION + relaxation.grown).min(1.0);
        if steps > MAX_DELAY * planned || relaxation.neighbours.work as f64 > allowed {
            return Ok(None);
        }
        // Where a step had to be cut short, the growth slows down until the gaps have opened again.
        let taken = relaxation.step((relaxation.grown + pace / planned).min(1.0), BENDS.start);
        pace = if taken < 1.0 { pace * taken.max(0.25) } else { (pace * 2.0).clamp(0.1, 1.0) };
        steps += 1.0;
    }
    for step in 0..SETTLING_STEPS {
        progress.check()?;
        if CHOICE_STEPS.contains(&step) {
            let Relaxation { pose, contacts, targets, .. } = &mut relaxation;
            let chain = (&scene.chain.tree, &scene.linkage);
            sides::choose_from(&part.links[..1], |link| part.contains[link], chain, pose, contacts, targets);
        }
        relaxation.step(1.0, BENDS.start + (1.0 - BENDS.start) * f64::from(step + 1) / f64::from(SETTLING_STEPS));
    }
    Ok(Some(relaxation.finish()))
}

struct Relaxation<'a, 'b> {
    scene: &'a Scene,
    part: &'a Part,
    drawn: &'a Pose,
    start: &'a Start,
    neighbours: &'a mut Neighbours<'b>,
    mobile: Mobile,
    /// From 0 at the start's lengths to 1 at the true ones.
    grown: f64,
    /// These are numbered as the scene is.
    pose: Pose,
    targets: Vec<AngleTarget>,
    contacts: Vec<Contact>,
}

impl<'a, 'b> Relaxation<'a, 'b> {
    fn new(
        (scene, part, drawn): (&'a Scene, &'a Part, &'a Pose),
        start: &'a Start,
        neighbours: &'a mut Neighbours<'b>,
    ) -> Self {
        let (mut pose, mut targets) = (drawn.clone(), scene.targets.clone());
        for (index, &link) in part.links.iter().enumerate() {
            (pose.headings[link], targets[link]) = (start.headings[index], start.targets[index]);
            let chord = DVec2::from_angle(start.headings[index]) * start.lengths[index];
            pose.positions[link] = pose.positions[scene.parent(link)] + chord;
        }
        let contacts = neighbours.contacts(&pose.positions, start.scale);
        let mobile = Mobile::new((scene, part, drawn), start, &neighbours.moving);
        Self { scene, part, drawn, start, neighbours, mobile, grown: 0.0, pose, targets, contacts }
    }

    /// Lets links give way that are pressed or pulled, or on which a subtree hangs that is bent aside.
    fn release_pressed(&mut self) {
        let (scene, pose, drawn) = (self.scene, &self.pose, self.drawn);
        let is_pressed = |contact: &&Contact| {
            contact.gap < (contact.radius_sum + PRESSED_MM).min(PRESSED_FRACTION * contact.max_clearance)
        };
        let pressed = self.contacts.iter().filter(is_pressed).flat_map(|contact| [contact.node, contact.ends[1]]);
        let is_bent = |&link: &usize| {
            !self.part.contains[link] && (pose.headings[link] - drawn.headings[link]).abs() > BENT_RADIANS
        };
        let bent = self.mobile.links.iter().map(|moving| moving.link).filter(is_bent).map(|link| scene.parent(link));
        let pulled = self.start.in_place.then(|| scene.parent(self.part.links[0]));
        if self.neighbours.release(pressed.chain(bent).chain(pulled)) {
            self.mobile = Mobile::new((scene, self.part, drawn), self.start, &self.neighbours.moving);
            for &link in self.neighbours.moving.iter().filter(|&&link| !self.part.contains[link]) {
                self.targets[link] = held(scene, link, scene.linkage.turn(drawn, link));
            }
        }
    }

    fn shown(&self, link: usize) -> f64 {
        self.targets[link].shown(&self.pose, self.scene.linkage.turn(&self.pose, link))
    }

    /// The springs of the linkage once its nodes have made these shifts.
    fn springs(&self, shifts: &[DVec2], time: f64) -> Springs {
        let count = self.mobile.source.len();
        let mut springs = Springs {
            joints: vec![RIGID; count],
            nodes: vec![NODE_DAMPING; count],
            contacts: Vec::new(),
            load: LinkageVector::zero(count),
        };
        springs.nodes[0] = RIGID;
        for &Moving { link, anchor, .. } in &self.mobile.links {
            let id = self.mobile.local[link];
            let (torque, stiffness) = forces::joint_spring(&self.targets[link], self.shown(link), time);
            (springs.load.joints[id], springs.joints[id]) = (torque, JOINT_DAMPING + stiffness);
            if let Some(anchor) = anchor {
                let away = self.pose.positions[link] - anchor;
                let stiffness = DISPLACEMENT_WEIGHT / away.length().hypot(DISPLACEMENT_TOLERANCE_MM);
                springs.load.nodes[id] = -(away + shifts[id]) * stiffness;
                springs.nodes[id] += stiffness;
            }
        }
        for contact in &self.contacts {
            let local = |node: usize| self.mobile.local[node];
            let contact = Contact { node: local(contact.node), ends: contact.ends.map(local), ..*contact };
            // The barrier is linearised where the growth will take the gap, short of closing it.
            let coming = contact.gap + contact.opening(shifts).min(0.0);
            let gap = coming.max(0.5 * contact.gap);
            let (force, stiffness) = forces::barrier(&Contact { gap, ..contact }, time);
            if stiffness > 0.0 {
                contact.push(force + stiffness * (gap - coming), &mut springs.load.nodes);
                springs.contacts.push((contact, stiffness));
            }
        }
        springs
    }

    /// Takes the largest part of a step towards `goal` for `grown` that causes no crossing, and returns that part.
    fn step(&mut self, goal: f64, time: f64) -> f64 {
        self.release_pressed();
        let positions = self.mobile.source.iter().map(|&link| self.pose.positions[link]).collect();
        let springs = self.springs(&self.mobile.growth_shifts(&self.pose, goal - self.grown), time);
        let mut turns = springs.equilibrium(&self.mobile.linkage, &Pose { headings: Vec::new(), positions }).joints;
        if !turns.iter().all(|turn| turn.is_finite()) {
            return 0.0;
        }
        for &Moving { link, .. } in &self.mobile.links {
            let parent = self.mobile.local[self.scene.parent(link)];
            turns[self.mobile.local[link]] += if parent == 0 { 0.0 } else { turns[parent] };
        }
        let before: Vec<_> = self.mobile.links.iter().map(|moving| self.pose.headings[moving.link]).collect();
        let mut taken = 0.0;
        for fraction in std::iter::successors(Some(1.0), |fraction| Some(fraction / 2.0)).take(HALVINGS).chain([0.0]) {
            let grown = goal - (goal - self.grown) * (1.0 - fraction);
            for (&Moving { link, lengths: [from, to], .. }, before) in self.mobile.links.iter().zip(&before) {
                self.pose.headings[link] = before + fraction * turns[self.mobile.local[link]];
                let chord = DVec2::from_angle(self.pose.headings[link]) * (from + (to - from) * grown);
                self.pose.positions[link] = self.pose.positions[self.scene.parent(link)] + chord;
            }
            if fraction == 0.0 || self.neighbours.crossings(&self.pose.positions).is_empty() {
                (self.grown, taken) = (grown, fraction);
                break;
            }
        }
        let scale = self.start.scale + (1.0 - self.start.scale) * self.grown;
        self.contacts = self.neighbours.contacts(&self.pose.positions, scale);
        taken
    }

    fn finish(self) -> Fit {
        let (mut distortion, mut displacement) = (0.0, 0.0);
        for &Moving { link, anchor, .. } in &self.mobile.links {
            let target = &self.targets[link];
            let weight = if target.junction.is_some() { JUNCTION_WEIGHT * target.weight } else { target.weight };
            distortion += weight * (target.turn - self.shown(link)).abs();
            if let Some(anchor) = anchor.filter(|_| !self.part.contains[link]) {
                displacement += DISPLACEMENT_WEIGHT * self.pose.positions[link].distance(anchor);
            } else if self.scene.is_shared(link) {
                displacement +=
                    PIECE_DISPLACEMENT_WEIGHT * self.pose.positions[link].distance(self.scene.earlier(link));
            }
        }
        let overlap = |contact: &Contact| (contact.radius_sum.min(contact.max_clearance) - contact.gap).max(0.0);
        distortion += OVERLAP_WEIGHT * self.contacts.iter().map(overlap).sum::<f64>();
        let links = self.mobile.links.iter().map(|moving| moving.link).collect();
        Fit { pose: self.pose, links, mirrored: self.start.mirrored, distortion, displacement }
    }
}
