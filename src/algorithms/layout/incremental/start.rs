//! The poses from which a part can be brought to its true size without ever crossing the map.
//!
//! A piece can start where it was, on stretched links, if nothing lies between it and its new parent. Any part can
//! start in its own shape or as a fan, and so small that it fits beside its parent.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::neighbours::Neighbours;
use super::part::Part;
use super::scene::{Scene, State, wrapped};
use crate::algorithms::layout::fan;
use crate::algorithms::layout::forces::{INITIAL_BEND_FRACTION, JUNCTION_WEIGHT};
use crate::algorithms::layout::linkage::Pose;
use crate::algorithms::layout::subtree::Subtree;
use crate::algorithms::layout::targets::AngleTarget;
use crate::util::statistics::least;

/// A part starts at no less than this reach.
const MIN_REACH_MM: f64 = 0.01;
const FAN_REACH_MM: f64 = 4.0;
const MAX_FAN_RADIANS: f64 = 1.2;
/// A part starts at least so far from the vessels at its junction, if there is room.
const JUNCTION_MARGIN_RADIANS: f64 = 0.3;
/// The number of directions that are tried for the way into a piece.
const INFLOW_DIRECTIONS: u32 = 48;
/// Other things being equal, a part is not mirrored, and leaves on the side that the view shows.
const MIRROR_COST: f64 = 0.15;
const SIDE_COST: f64 = 0.05;
/// What it costs to leave a junction at an angle that is wrong by one radian.
const ANGLE_COST: f64 = 0.5;

/// A pose of a part that crosses nothing. The lists follow the part's links.
pub struct Start {
    pub headings: Vec<f64>,
    pub lengths: Vec<f64>,
    pub targets: Vec<AngleTarget>,
    /// The part's size relative to its true size.
    pub scale: f64,
    pub mirrored: bool,
    /// The piece lies where it did on the earlier map, and is held there as far as it can be.
    pub in_place: bool,
    /// Estimates how badly the part fits this way: from 0 up, and 1 if all of it would lie beyond another vessel.
    pub misfit: f64,
}

/// A target that keeps the turn that a link has on a map.
pub fn held(scene: &Scene, link: usize, turn: f64) -> AngleTarget {
    let AngleTarget { weight, junction, with_previous, .. } = scene.targets[link];
    let weight = if junction.is_some() { JUNCTION_WEIGHT * weight } else { weight };
    AngleTarget { turn, weight, seen: turn / INITIAL_BEND_FRACTION, with_previous, junction: None, side_is_fixed: true }
}

/// The starts that cross nothing, the most promising first.
pub fn starts(scene: &Scene, part: &Part, drawn: &Pose, neighbours: &mut Neighbours) -> Vec<Start> {
    let mut search = Search { scene, part, drawn, neighbours, at: drawn.positions.clone() };
    let mut starts = Vec::from_iter(search.in_place());
    for exit in search.exits() {
        starts.extend([false, true].into_iter().filter_map(|mirrored| search.shrunk(exit, mirrored)));
    }
    starts.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
    starts
}

/// A direction in which a part can leave the map.
#[derive(Clone, Copy)]
struct Exit {
    /// From the link before, positive to the left.
    turn: f64,
    /// The angle to the nearest vessel at the junction.
    room: f64,
}

struct Search<'a, 'b> {
    scene: &'a Scene,
    part: &'a Part,
    drawn: &'a Pose,
    neighbours: &'a mut Neighbours<'b>,
    at: Vec<DVec2>,
}

impl Search<'_, '_> {
    fn junction(&self) -> usize {
        self.scene.parent(self.part.links[0])
    }

    fn index(&self, link: usize) -> Option<usize> {
        self.part.links.binary_search(&link).ok()
    }

    /// In each gap between the vessels at the junction, the directions that come nearest to the true angle.
    fn exits(&self) -> Vec<Exit> {
        let (scene, junction) = (self.scene, self.junction());
        let siblings = scene.children(junction).iter().filter(|&&link| scene.states[link] == State::Drawn);
        let mut borders: Vec<_> = siblings.map(|&link| scene.linkage.turn(self.drawn, link)).collect();
        borders.extend((scene.states[junction] == State::Drawn).then_some(-PI));
        borders.sort_by(f64::total_cmp);
        borders.push(borders[0] + TAU);
        let angle = scene.targets[self.part.links[0]].turn.abs();
        let mut exits = Vec::new();
        for &[right, left] in borders.array_windows() {
            let (middle, half) = (right.midpoint(left), (left - right) / 2.0);
            let leeway = (half - JUNCTION_MARGIN_RADIANS).max(0.0);
            let offsets = [angle, -angle].map(|turn| wrapped(turn - middle));
            let nearest = offsets[0].abs().min(offsets[1].abs());
            for offset in offsets.into_iter().filter(|offset| offset.abs() <= nearest.max(leeway)) {
                let offset = offset.clamp(-leeway, leeway);
                exits.push(Exit { turn: wrapped(middle + offset), room: half - offset.abs() });
            }
        }
        exits
    }

    /// The heading on the earlier map with which a link would meet the piece at the truest angles.
    fn inflow(&self, entry: usize) -> f64 {
        let scene = self.scene;
        let approach = scene.earlier(entry) - self.drawn.positions[self.junction()];
        let error = |&heading: &f64| {
            let children = scene.children(entry).iter().filter(|&&child| self.part.contains[child]);
            let errors = children.map(|&child| {
                let turn = wrapped(scene.earlier_chord(child).to_angle() - heading);
                (turn.abs() - scene.targets[child].turn.abs()).abs()
            });
            errors.sum::<f64>() - 0.1 * DVec2::from_angle(heading).dot(approach.normalize_or_zero())
        };
        least((0..INFLOW_DIRECTIONS).map(|step| TAU * f64::from(step) / f64::from(INFLOW_DIRECTIONS)), error)
            .unwrap_or(0.0)
    }

    /// The piece keeps its turns. New links take their true angles, on the sides that the view shows.
    fn targets(&self, first_turn: f64, inflow: f64, mirrored: bool) -> Vec<AngleTarget> {
        let (scene, sign) = (self.scene, if mirrored { -1.0 } else { 1.0 });
        let target = |&link: &usize| {
            let (own, parent) = (scene.targets[link], scene.parent(link));
            let heading = |link: usize| scene.earlier_chord(link).to_angle();
            let siblings = || scene.children(parent).iter().filter(|&&other| self.part.contains[other]);
            let side = if link == self.part.links[0] {
                first_turn
            } else if scene.is_shared(link) && scene.is_shared(parent) {
                return held(scene, link, sign * wrapped(heading(link) - heading(parent)));
            } else if scene.is_shared(link) {
                sign * wrapped(heading(link) - inflow)
            } else if siblings().count() > 1 {
                let mean = siblings().map(|&other| scene.targets[other].seen).sum::<f64>() / siblings().count() as f64;
                sign * (own.seen - mean)
            } else {
                sign * own.seen
            };
            let side_is_fixed = own.junction.is_some();
            AngleTarget { turn: own.turn.copysign(side), seen: own.seen.copysign(side), side_is_fixed, ..own }
        };
        self.part.links.iter().map(target).collect()
    }

    fn crossings(&mut self, headings: &[f64], lengths: &[f64]) -> Vec<[usize; 2]> {
        for (index, &link) in self.part.links.iter().enumerate() {
            self.at[link] = self.at[self.scene.parent(link)] + DVec2::from_angle(headings[index]) * lengths[index];
        }
        self.neighbours.crossings(&self.at)
    }

    /// The headings that follow from a turn at each link.
    fn headings(&self, turn: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        let mut headings: Vec<f64> = Vec::with_capacity(self.part.links.len());
        for (index, &link) in self.part.links.iter().enumerate() {
            let parent = self.scene.parent(link);
            let before = self.index(parent).map_or(self.drawn.headings[parent], |parent| headings[parent]);
            headings.push(before + turn(index, before));
        }
        headings
    }

    fn true_lengths(&self, scale: f64) -> Vec<f64> {
        self.part.links.iter().map(|&link| scale * self.scene.chord_length(link)).collect()
    }

    fn in_place(&mut self) -> Option<Start> {
        let (scene, links, entry) = (self.scene, &self.part.links, self.part.entry?);
        let line = scene.earlier(entry) - self.drawn.positions[self.junction()];
        let mut lengths = self.true_lengths(1.0);
        let way = &mut lengths[..=self.index(entry)?];
        let true_length: f64 = way.iter().sum();
        way.iter_mut().for_each(|length| *length *= line.length() / true_length);
        let chord = |link: usize| if scene.is_shared(link) { scene.earlier_chord(link) } else { line };
        let headings = self.headings(|index, before| wrapped(chord(links[index]).to_angle() - before));
        let targets = self.targets(headings[0] - self.drawn.headings[self.junction()], line.to_angle(), false);
        let misfit = ((line.length() - true_length).abs() / self.part.reach - 0.25).min(1.0);
        let fits = line.length() > MIN_REACH_MM && self.crossings(&headings, &lengths).is_empty();
        fits.then_some(Start { headings, lengths, targets, scale: 1.0, mirrored: false, in_place: true, misfit })
    }

    fn shrunk(&mut self, exit: Exit, mirrored: bool) -> Option<Start> {
        let (scene, part) = (self.scene, self.part);
        let targets = self.targets(exit.turn, part.entry.map_or(0.0, |entry| self.inflow(entry)), mirrored);
        let shape = self.headings(|index, _| match targets[index] {
            _ if index == 0 => exit.turn,
            AngleTarget { junction: Some(_), turn, .. } => turn,
            AngleTarget { seen, .. } => INITIAL_BEND_FRACTION * seen,
        });
        let misfit = self.blocked_fraction(&shape)
            + ANGLE_COST * (exit.turn - targets[0].turn).abs()
            + MIRROR_COST * f64::from(mirrored)
            + SIDE_COST * f64::from(exit.turn * scene.targets[part.links[0]].seen < 0.0);
        let (headings, scale) = match self.largest_scale(&shape, 1.0, 0.1) {
            Some(scale) => (shape, scale),
            None => {
                let fan = self.fan(exit, &targets);
                let scale =
                    self.largest_scale(&fan, (FAN_REACH_MM / part.reach).min(1.0), MIN_REACH_MM / part.reach)?;
                (fan, scale)
            }
        };
        Some(Start { headings, lengths: self.true_lengths(scale), targets, scale, mirrored, in_place: false, misfit })
    }

    fn largest_scale(&mut self, headings: &[f64], most: f64, least: f64) -> Option<f64> {
        let scales = std::iter::successors(Some(most), |scale| Some(scale / 2.0).filter(|&scale| scale >= least));
        scales.into_iter().find(|&scale| self.crossings(headings, &self.true_lengths(scale)).is_empty())
    }

    /// The fraction of the part's links that lie beyond a crossing with the map, each counted once for each.
    fn blocked_fraction(&mut self, headings: &[f64]) -> f64 {
        let mut blocks = vec![0.0_f64; headings.len()];
        for [link, other] in self.crossings(headings, &self.true_lengths(1.0)) {
            if let (Some(index), None) = (self.index(link), self.index(other)) {
                blocks[index] += 1.0;
            }
        }
        for (index, &link) in self.part.links.iter().enumerate() {
            blocks[index] += self.index(self.scene.parent(link)).map_or(0.0, |parent| blocks[parent]);
        }
        blocks.iter().map(|blocks| blocks.sqrt()).sum::<f64>() / blocks.len() as f64
    }

    /// The fan layout, narrowed to the room at the junction, with the branches in the order of their turns.
    fn fan(&self, exit: Exit, targets: &[AngleTarget]) -> Vec<f64> {
        let (scene, links) = (self.scene, &self.part.links);
        let ordered = |link: &usize| {
            let mut children: Vec<_> = scene.children(*link).iter().filter_map(|&child| self.index(child)).collect();
            children.sort_by(|&a, &b| targets[a].turn.total_cmp(&targets[b].turn));
            children.into_iter().map(|index| links[index]).collect()
        };
        let children: Vec<Vec<usize>> = links.iter().map(ordered).collect();
        let Subtree { tree, source } = Subtree::below(&scene.chain.tree, self.junction(), |link| {
            self.index(link).map_or(&links[..1], |index| &children[index])
        });
        let axis = self.drawn.headings[self.junction()] + exit.turn;
        let mut headings = vec![axis; links.len()];
        for (&link, heading) in source.iter().zip(fan::headings(&tree)) {
            if let Some(index) = self.index(link) {
                headings[index] += heading * exit.room.min(MAX_FAN_RADIANS) / PI;
            }
        }
        headings
    }
}
