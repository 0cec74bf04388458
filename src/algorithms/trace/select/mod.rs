//! Decides which centrelines are artery.
//!
//! Every spot has its evidence from the image, and a score from that. Scores are weighed over the whole graph, so that
//! a bifurcation or a sac stays for the tubes around it, and a rod of bone goes with the plates around it.

mod arteries;
mod contacts;
mod evidence;
mod forest;
mod heart;
mod inflow;
mod params;
mod pieces;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

pub use params::SelectParams;
pub use pieces::{drop_debris, seed_spots};

use super::TraceError;
use super::graph::{Graph, Spot};
use super::section::Probe;
use crate::algorithms::segment::{ScanKind, SegmentParams, Segmentation};
use crate::space::{Grid, Point};
use crate::util::statistics::quantile;
use evidence::Evidence;

/// Why a piece is not in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Shapeless,
    Dimmer,
    InLung,
    Chamber,
    WiderThanFeeder,
    Coiled,
    Brighter,
    Small,
    NotSeeded,
}

/// Connected centrelines that were left out.
pub struct LeftOut {
    pub reason: Reason,
    /// The length of all its centrelines, less what lies inside a wider lumen.
    pub length: f64,
    /// The part of that which is clear tube.
    pub clear_length: f64,
    /// The longest way through it.
    pub centreline: Vec<usize>,
    /// Each link that was cut, as the spot that stayed and its own.
    pub contacts: Vec<(usize, usize)>,
    /// It passed the test of shape, and failed a later one.
    pub was_shaped_like_vessel: bool,
}

/// What the scan as a whole shows.
struct Scene {
    shows_only_vessels: bool,
    /// Arteries can be told from other vessels by their blood.
    is_ct: bool,
    may_have_bone: bool,
    /// The brightest arteries' intensity above the background.
    blood: f64,
    noise: f64,
    voxel_mm: f64,
}

impl Scene {
    /// From 0 to 1: how likely a lumen with this contrast is to be one of the brightest arteries.
    fn likeness(&self, contrast: f64) -> f64 {
        (contrast / self.blood).clamp(0.0, 1.0).powi(3)
    }
}

pub struct Selection<'a> {
    scene: Scene,
    has_noise: bool,
    params: &'a SelectParams,
    evidence: Vec<Option<Evidence>>,
    scores: Vec<f64>,
    /// Whether each spot lies in an unbroken run of clear tube.
    is_clear: Vec<bool>,
    /// The spots at the user's seeds and root, which stay whatever they look like.
    wanted: Vec<usize>,
    /// A spot of the main tree, where its size does not tell which that is.
    pub main: Option<usize>,
    /// Where blood enters the main tree, if its trunk has an open end.
    pub inflow: Option<usize>,
    pub aorta: Vec<usize>,
    /// The spots of the heart and the lungs' vessels.
    pub thoracic: Vec<usize>,
    /// The two sides of each contact that was parted.
    pub contacts: Vec<[usize; 2]>,
    has_tested_shape: bool,
    pub left_out: Vec<LeftOut>,
    /// The spots of all that was left out.
    pub removed: Vec<usize>,
}

impl<'a> Selection<'a> {
    /// Gathers the evidence. Where only vessels are bright, none is needed.
    pub fn new(probe: &Probe, graph: &Graph, found: &Segmentation, given: &[Point], params: &'a SelectParams) -> Self {
        let brightest = quantile(graph.living().map(|spot| graph.spots[spot].brightness), 0.99).unwrap_or(1.0);
        let blood = found.ct.map_or(brightest, |ct| f64::from(ct.blood - ct.tissue));
        let scene = Scene {
            shows_only_vessels: found.shows_only_vessels,
            is_ct: found.ct.is_some(),
            may_have_bone: found.kind != ScanKind::Mra,
            blood,
            noise: probe.noise.max(0.01 * blood),
            voxel_mm: graph.voxel_mm,
        };
        let evidence = match found.shows_only_vessels {
            true => vec![None; graph.spots.len()],
            false => evidence::gather(probe, graph, &params.evidence),
        };
        let score = |(spot, found): (&Spot, &Option<Evidence>)| {
            found.map_or(1.0, |found| shape::score(&scene, spot, &found, &params.shape))
        };
        let scores: Vec<f64> = graph.spots.iter().zip(&evidence).map(score).collect();
        let (mut is_clear, runs) =
            (vec![false; scores.len()], graph.pieces_among(|spot| scores[spot] > params.shape.clear_score));
        let long = runs.into_iter().filter(|run| graph.extent(run) > params.shape.min_clear_mm);
        long.flatten().for_each(|spot| is_clear[spot] = true);
        let wanted = given.iter().filter_map(|&point| seed_spots(graph, &[point]).ok()).flatten().collect();
        Self {
            scene,
            has_noise: probe.noise != 0.0,
            params,
            evidence,
            scores,
            is_clear,
            wanted,
            main: None,
            inflow: None,
            aorta: Vec::new(),
            thoracic: Vec::new(),
            contacts: Vec::new(),
            has_tested_shape: false,
            left_out: Vec::new(),
            removed: Vec::new(),
        }
    }

    /// Leaves out what is not shaped like a vessel.
    pub fn keep_vessels(&mut self, graph: &mut Graph) {
        if !self.scene.shows_only_vessels {
            let kept = shape::select(graph, &self.scores, &self.wanted, &self.params.shape);
            self.leave_out(graph, &kept.iter().map(|kept| (!kept).then_some(Reason::Shapeless)).collect::<Vec<_>>());
        }
        self.has_tested_shape = true;
    }

    /// From -1 to 1: how much a spot looks like a vessel.
    pub fn score(&self, spot: usize) -> f64 {
        self.scores[spot]
    }

    /// Leaves out the vessels that are no arteries, and the pieces that are too small or were not asked for.
    pub fn keep_arteries(&mut self, graph: &mut Graph, grid: &Grid, given: &SegmentParams) -> Result<(), TraceError> {
        // Spots that bridge gaps have no evidence, and count neither way.
        self.evidence.resize(graph.spots.len(), None);
        self.is_clear.resize(graph.spots.len(), false);
        self.scores.resize(graph.spots.len(), 0.0);
        self.wanted = self.wanted.iter().filter_map(|&spot| graph.survivor(spot)).collect();
        if self.scene.is_ct {
            self.contacts = contacts::part(graph, &self.evidence, &self.params.contacts);
            let heart::Parted { aorta, mut reasons } =
                heart::part(&self.scene, graph, &self.evidence, &self.scores, &self.params.heart);
            let heart: Vec<usize> = graph.living().filter(|&spot| reasons[spot] == Some(Reason::Chamber)).collect();
            // A seed in the heart or a lung asks for them.
            if self.wanted.iter().all(|&spot| reasons[spot].is_none()) {
                self.leave_out(graph, &reasons);
                self.thoracic = (0..reasons.len()).filter(|&spot| reasons[spot].is_some()).collect();
            }
            (self.main, reasons) = arteries::select(
                &self.scene,
                graph,
                &self.evidence,
                &mut self.scores,
                &aorta,
                &self.wanted,
                self.params,
            );
            self.leave_out(graph, &reasons);
            let trunk = match self.main.filter(|_| aorta.is_empty()) {
                Some(main) => graph.explore(main, f64::MAX, |_, _| false).collect(),
                None => aorta.iter().copied().filter(|&spot| graph.degree(spot) > 0).collect::<Vec<_>>(),
            };
            self.inflow = inflow::find(graph, grid, &trunk, &heart, &self.params.inflow);
            self.aorta = aorta;
        }
        let reasons = pieces::select(self, graph, given)?;
        self.leave_out(graph, &reasons);
        Ok(())
    }

    fn clear_length(&self, graph: &Graph, spots: &[usize]) -> f64 {
        spots.iter().filter(|&&spot| self.is_clear[spot]).map(|&spot| graph.share(spot)).sum()
    }

    fn leave_out(&mut self, graph: &mut Graph, reasons: &[Option<Reason>]) {
        let pieces = graph.pieces_among(|spot| reasons[spot].is_some());
        for piece in &pieces {
            let mut reasons_of: Vec<Reason> = piece.iter().filter_map(|&spot| reasons[spot]).collect();
            reasons_of.sort();
            let commonest = reasons_of.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
            let links = piece.iter().flat_map(|&spot| graph.links(spot).iter().map(move |&other| (other, spot)));
            self.left_out.push(LeftOut {
                reason: commonest.map_or(Reason::Small, |same| same[0]),
                length: piece.iter().filter(|&&spot| !graph.spots[spot].engulfed).map(|&spot| graph.share(spot)).sum(),
                clear_length: self.clear_length(graph, piece),
                centreline: longest_way(graph, piece[piece.len() - 1], |spot| reasons[spot].is_some()),
                contacts: links.filter(|&(other, _)| reasons[other].is_none()).collect(),
                was_shaped_like_vessel: self.has_tested_shape,
            });
        }
        for spot in pieces.into_iter().flatten() {
            graph.remove(spot, None);
            self.removed.push(spot);
        }
    }
}

/// The spots from one end of a piece to the farthest from it.
fn longest_way(graph: &Graph, end: usize, within: impl Fn(usize) -> bool) -> Vec<usize> {
    let (mut before, mut queue, mut last) = (HashMap::from([(end, end)]), VecDeque::from([end]), end);
    while let Some(spot) = queue.pop_front() {
        for &next in graph.links(spot).iter().filter(|&&next| within(next)) {
            if let Entry::Vacant(entry) = before.entry(next) {
                entry.insert(spot);
                queue.push_back(next);
            }
        }
        last = spot;
    }
    std::iter::successors(Some(last), |&spot| (spot != end).then(|| before[&spot])).collect()
}
