//! Brings a part from its start to its true lengths and angles, while the links around it give way.
//!
//! This is a continuation method on the energy of the shape-true layout. Each Gauss-Newton step changes the lengths a
//! little and turns the joints to make room for that, and is halved if links would cross. Drawn links are held at the
//! turns and positions that they had, by a loss that is linear in the distance and so leaves most of them at rest.

use glam::DVec2;

use super::neighbours::Neighbours;
use super::part::Part;
use super::scene::Scene;
use super::start::{Start, held};
use crate::algorithms::layout::contacts::Contact;
use crate::algorithms::layout::forces::{self, BENDS, JOINT_DAMPING, JUNCTION_WEIGHT, NODE_DAMPING};
use crate::algorithms::layout::linkage::{Linkage, Pose};
use crate::algorithms::layout::sides;
use crate::algorithms::layout::springs::{LinkageVector, Springs};
use crate::algorithms::layout::targets::AngleTarget;
use crate::algorithms::tree::{Node, Tree};
use crate::util::progress::{Cancelled, Progress};

/// How far a change of lengths may move a node in one step, and the least number of such steps.
const GROWTH_STEP_MM: f64 = 2.5;
const MIN_GROWTH_STEPS: f64 = 6.0;
/// A part that needs so many times the planned steps is stuck.
const MAX_DELAY: f64 = 4.0;
/// The steps at true lengths, and those before which the sides of new bends are chosen.
const SETTLING_STEPS: u32 = 24;
const CHOICE_STEPS: [u32; 3] = [0, 7, 14];
const HALVINGS: usize = 8;
const RIGID: f64 = 1e9;

/// The cost of moving a link of the map by one millimetre, and the scale of its pseudo-Huber loss.
const DISPLACEMENT_WEIGHT: f64 = 0.02;
const DISPLACEMENT_TOLERANCE_MM: f64 = 0.5;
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
    let mut relaxation = Relaxation::new(scene, part, drawn, start, neighbours);
    let travel = relaxation.growth_shifts(1.0).iter().map(|shift| shift.length()).fold(0.0, f64::max);
    let planned = (travel / GROWTH_STEP_MM).max(MIN_GROWTH_STEPS);
    if travel == 0.0 {
        relaxation.grown = 1.0;
    }
    let mut steps = 0.0;
    while relaxation.grown < 1.0 {
        progress.check()?;
        if steps > MAX_DELAY * planned || relaxation.neighbours.work > max_work {
            return Ok(None);
        }
        relaxation.step((relaxation.grown + 1.0 / planned).min(1.0), BENDS.start);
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
    start: &'a Start,
    neighbours: &'a mut Neighbours<'b>,
    /// The moving links as a linkage of their own. Its root, and the nodes that they hang on, are fixed.
    linkage: Linkage,
    /// The scene's link for each of these, and the reverse. All fixed links of the scene count as the root.
    source: Vec<usize>,
    local: Vec<usize>,
    moving: Vec<Moving>,
    /// From 0 at the start's lengths to 1 at the true ones.
    grown: f64,
    /// These are numbered as the scene is.
    pose: Pose,
    targets: Vec<AngleTarget>,
    contacts: Vec<Contact>,
}

struct Moving {
    link: usize,
    /// At the start and at the end.
    lengths: [f64; 2],
    /// Where its end is held.
    anchor: Option<DVec2>,
}

impl<'a, 'b> Relaxation<'a, 'b> {
    fn new(
        scene: &'a Scene,
        part: &'a Part,
        drawn: &Pose,
        start: &'a Start,
        neighbours: &'a mut Neighbours<'b>,
    ) -> Self {
        let (mut pose, mut targets) = (drawn.clone(), scene.targets.clone());
        let (mut source, mut local) = (vec![0], vec![0; scene.states.len()]);
        let (mut nodes, mut moving) = (vec![scene.chain.tree.nodes()[0]], Vec::new());
        for &link in &neighbours.moving {
            let (parent, length) = (scene.parent(link), scene.chord_length(link));
            if let Ok(index) = part.links.binary_search(&link) {
                (pose.headings[link], targets[link]) = (start.headings[index], start.targets[index]);
                pose.positions[link] =
                    pose.positions[parent] + DVec2::from_angle(start.headings[index]) * start.lengths[index];
                let anchor = (start.in_place && scene.is_shared(link)).then(|| scene.earlier(link));
                moving.push(Moving { link, lengths: [start.lengths[index], length], anchor });
            } else {
                targets[link] = held(scene, link, scene.linkage.turn(drawn, link));
                moving.push(Moving { link, lengths: [length; 2], anchor: Some(drawn.positions[link]) });
            }
            let mut add = |link: usize, parent: usize| {
                nodes.push(Node { parent: Some(parent), ..scene.chain.tree.nodes()[link] });
                source.push(link);
                source.len() - 1
            };
            let hung_on = if local[parent] == 0 { add(parent, 0) } else { local[parent] };
            local[link] = add(link, hung_on);
        }
        let linkage = Linkage::new(&Tree::new(nodes, Vec::new()));
        let contacts = neighbours.contacts(&pose.positions, start.scale);
        Self { scene, part, start, neighbours, linkage, source, local, moving, grown: 0.0, pose, targets, contacts }
    }

    /// How far each node of the linkage moves if the lengths grow by some amount and no joint turns.
    fn growth_shifts(&self, growth: f64) -> Vec<DVec2> {
        let mut shifts = vec![DVec2::ZERO; self.source.len()];
        for &Moving { link, lengths: [from, to], .. } in &self.moving {
            let own = if from == to { DVec2::ZERO } else { DVec2::from_angle(self.pose.headings[link]) * (to - from) };
            shifts[self.local[link]] = shifts[self.local[self.scene.parent(link)]] + own * growth;
        }
        shifts
    }

    fn shown(&self, link: usize) -> f64 {
        self.targets[link].shown(&self.pose, self.scene.linkage.turn(&self.pose, link))
    }

    /// The springs of the linkage once its nodes have made these shifts.
    fn springs(&self, shifts: &[DVec2], time: f64) -> Springs {
        let count = self.source.len();
        let mut springs = Springs {
            joints: vec![RIGID; count],
            nodes: vec![NODE_DAMPING; count],
            contacts: Vec::new(),
            load: LinkageVector::zero(count),
        };
        springs.nodes[0] = RIGID;
        for &Moving { link, anchor, .. } in &self.moving {
            let id = self.local[link];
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
            let local = |node: usize| self.local[node];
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

    /// Takes the largest part of a step towards `goal` for `grown` that causes no crossing.
    fn step(&mut self, goal: f64, time: f64) {
        let positions = self.source.iter().map(|&link| self.pose.positions[link]).collect();
        let springs = self.springs(&self.growth_shifts(goal - self.grown), time);
        let mut turns = springs.equilibrium(&self.linkage, &Pose { headings: Vec::new(), positions }).joints;
        if !turns.iter().all(|turn| turn.is_finite()) {
            return;
        }
        for &Moving { link, .. } in &self.moving {
            let parent = self.local[self.scene.parent(link)];
            turns[self.local[link]] += if parent == 0 { 0.0 } else { turns[parent] };
        }
        let before: Vec<_> = self.moving.iter().map(|moving| self.pose.headings[moving.link]).collect();
        for fraction in std::iter::successors(Some(1.0), |fraction| Some(fraction / 2.0)).take(HALVINGS).chain([0.0]) {
            let grown = goal - (goal - self.grown) * (1.0 - fraction);
            for (&Moving { link, lengths: [from, to], .. }, before) in self.moving.iter().zip(&before) {
                self.pose.headings[link] = before + fraction * turns[self.local[link]];
                let chord = DVec2::from_angle(self.pose.headings[link]) * (from + (to - from) * grown);
                self.pose.positions[link] = self.pose.positions[self.scene.parent(link)] + chord;
            }
            if fraction == 0.0 || self.neighbours.crossings(&self.pose.positions).is_empty() {
                self.grown = grown;
                break;
            }
        }
        let scale = self.start.scale + (1.0 - self.start.scale) * self.grown;
        self.contacts = self.neighbours.contacts(&self.pose.positions, scale);
    }

    fn finish(self) -> Fit {
        let (mut distortion, mut displacement) = (0.0, 0.0);
        for &Moving { link, anchor, .. } in &self.moving {
            let target = &self.targets[link];
            let weight = if target.junction.is_some() { JUNCTION_WEIGHT * target.weight } else { target.weight };
            distortion += weight * (target.turn - self.shown(link)).abs();
            if let Some(anchor) = anchor.filter(|_| !self.part.contains[link]) {
                displacement += DISPLACEMENT_WEIGHT * self.pose.positions[link].distance(anchor);
            }
        }
        let overlap = |contact: &Contact| (contact.radius_sum.min(contact.max_clearance) - contact.gap).max(0.0);
        distortion += OVERLAP_WEIGHT * self.contacts.iter().map(overlap).sum::<f64>();
        let links = self.moving.iter().map(|moving| moving.link).collect();
        Fit { pose: self.pose, links, mirrored: self.start.mirrored, distortion, displacement }
    }
}
