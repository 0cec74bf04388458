//! Decides which centrelines are arteries, and removes bone, veins and organs.
//!
//! Each node gets image features (`features`) and a score from them (`shape`). The scores are summed over a spanning
//! forest (`forest`), so that a bifurcation or a sac is kept with the tubes around it, and a rod of bone is removed
//! with the plates around it. On a CT, `contacts`, `heart` and `arteries` then separate the arteries from other
//! vessels.

mod arteries;
mod components;
mod contacts;
mod features;
mod forest;
mod heart;
mod inflow;
mod params;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

pub use components::{drop_debris, seed_nodes};
pub use params::SelectParams;

use super::TraceError;
use super::graph::{Graph, SkeletonNode};
use super::section::SectionSampler;
use crate::algorithms::segment::{ScanKind, SegmentParams, Segmentation};
use crate::space::{Grid, Point};
use crate::util::statistics::quantile;
use features::Features;

/// Why a component is not in the tree.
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
    /// The part of that length which is confident tube.
    pub confident_length: f64,
    /// The longest path through it.
    pub centreline: Vec<usize>,
    /// Each link that was cut, as the node that stayed and its own.
    pub contacts: Vec<(usize, usize)>,
    /// It passed the test of shape, and failed a later one.
    pub was_shaped_like_vessel: bool,
}

/// Properties of the whole scan that the scores depend on.
struct ScanSummary {
    shows_only_vessels: bool,
    /// Only on a CT can arteries be told from other vessels by their intensity.
    is_ct: bool,
    may_have_bone: bool,
    /// The brightest arteries' intensity above the background.
    blood: f64,
    noise: f64,
    voxel_mm: f64,
}

impl ScanSummary {
    /// From 0 to 1: how likely a lumen with this contrast is to be one of the brightest arteries.
    fn arterial_likelihood(&self, contrast: f64) -> f64 {
        (contrast / self.blood).clamp(0.0, 1.0).powi(3)
    }
}

/// The state of the selection, which runs in two steps: `keep_vessels`, then `keep_arteries`.
pub struct Selection<'a> {
    summary: ScanSummary,
    has_noise: bool,
    params: &'a SelectParams,
    features: Vec<Option<Features>>,
    scores: Vec<f64>,
    /// Whether each node lies in a confident tube: a long unbroken run of high scores.
    is_confident_tube: Vec<bool>,
    /// The nodes at the user's seeds and root, which are kept whatever their score.
    required: Vec<usize>,
    /// A node of the main tree, where its size does not tell which that is.
    pub main: Option<usize>,
    /// Where blood enters the main tree, if its trunk has an open end.
    pub inflow: Option<usize>,
    pub aorta: Vec<usize>,
    /// The nodes of the heart and the lungs' vessels.
    pub thoracic: Vec<usize>,
    /// The two sides of each contact that was opened.
    pub contacts: Vec<[usize; 2]>,
    has_tested_shape: bool,
    pub left_out: Vec<LeftOut>,
    /// The nodes of all that was left out.
    pub removed: Vec<usize>,
}

impl<'a> Selection<'a> {
    /// Measures the features and scores the nodes. Where only vessels are bright, every node scores 1.
    pub fn new(
        sampler: &SectionSampler,
        graph: &Graph,
        found: &Segmentation,
        given: &[Point],
        params: &'a SelectParams,
    ) -> Self {
        let brightest = quantile(graph.active_nodes().map(|node| graph.nodes[node].brightness), 0.99).unwrap_or(1.0);
        let blood = found.ct.map_or(brightest, |ct| f64::from(ct.blood - ct.tissue));
        let summary = ScanSummary {
            shows_only_vessels: found.shows_only_vessels,
            is_ct: found.ct.is_some(),
            may_have_bone: found.kind != ScanKind::Mra,
            blood,
            noise: sampler.noise.max(0.01 * blood),
            voxel_mm: graph.voxel_mm,
        };
        let features = match found.shows_only_vessels {
            true => vec![None; graph.nodes.len()],
            false => features::measure_all(sampler, graph, &params.features),
        };
        let score = |(node, found): (&SkeletonNode, &Option<Features>)| {
            found.map_or(1.0, |found| shape::score(&summary, node, &found, &params.shape))
        };
        let scores: Vec<f64> = graph.nodes.iter().zip(&features).map(score).collect();
        let (mut is_confident_tube, runs) =
            (vec![false; scores.len()], graph.components_among(|node| scores[node] > params.shape.confident_score));
        let long = runs.into_iter().filter(|run| graph.total_length(run) > params.shape.min_confident_mm);
        long.flatten().for_each(|node| is_confident_tube[node] = true);
        let required = given.iter().filter_map(|&point| seed_nodes(graph, &[point]).ok()).flatten().collect();
        Self {
            summary,
            has_noise: sampler.noise != 0.0,
            params,
            features,
            scores,
            is_confident_tube,
            required,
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
        if !self.summary.shows_only_vessels {
            let kept = shape::select(graph, &self.scores, &self.required, &self.params.shape);
            self.leave_out(graph, &kept.iter().map(|kept| (!kept).then_some(Reason::Shapeless)).collect::<Vec<_>>());
        }
        self.has_tested_shape = true;
    }

    /// From -1 to 1: how much a node looks like a vessel.
    pub fn score(&self, node: usize) -> f64 {
        self.scores[node]
    }

    /// Leaves out the vessels that are not arteries, and the components that are too small or were not seeded.
    pub fn keep_arteries(&mut self, graph: &mut Graph, grid: &Grid, given: &SegmentParams) -> Result<(), TraceError> {
        // Nodes that bridge gaps have no features, and get a neutral score.
        self.features.resize(graph.nodes.len(), None);
        self.is_confident_tube.resize(graph.nodes.len(), false);
        self.scores.resize(graph.nodes.len(), 0.0);
        self.required = self.required.iter().filter_map(|&node| graph.surviving_node(node)).collect();
        if self.summary.is_ct {
            self.contacts = contacts::separate(graph, &self.features, &self.params.contacts);
            let heart::Separation { aorta, mut reasons } =
                heart::separate(&self.summary, graph, &self.features, &self.scores, &self.params.heart);
            let heart: Vec<usize> =
                graph.active_nodes().filter(|&node| reasons[node] == Some(Reason::Chamber)).collect();
            // The heart and the lungs' vessels are kept if a seed lies in them.
            if self.required.iter().all(|&node| reasons[node].is_none()) {
                self.leave_out(graph, &reasons);
                self.thoracic = (0..reasons.len()).filter(|&node| reasons[node].is_some()).collect();
            }
            (self.main, reasons) = arteries::select(
                &self.summary,
                graph,
                &self.features,
                &mut self.scores,
                &aorta,
                &self.required,
                self.params,
            );
            self.leave_out(graph, &reasons);
            let trunk = match self.main.filter(|_| aorta.is_empty()) {
                Some(main) => graph.nodes_within(main, f64::MAX, |_, _| false).collect(),
                None => aorta.iter().copied().filter(|&node| graph.degree(node) > 0).collect::<Vec<_>>(),
            };
            self.inflow = inflow::find(graph, grid, &trunk, &heart, &self.params.inflow);
            self.aorta = aorta;
        }
        let reasons = components::select(self, graph, given)?;
        self.leave_out(graph, &reasons);
        Ok(())
    }

    fn confident_length(&self, graph: &Graph, nodes: &[usize]) -> f64 {
        nodes.iter().filter(|&&node| self.is_confident_tube[node]).map(|&node| graph.node_length(node)).sum()
    }

    fn leave_out(&mut self, graph: &mut Graph, reasons: &[Option<Reason>]) {
        let components = graph.components_among(|node| reasons[node].is_some());
        for component in &components {
            let mut reasons_of: Vec<Reason> = component.iter().filter_map(|&node| reasons[node]).collect();
            reasons_of.sort();
            let commonest = reasons_of.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
            let links = component.iter().flat_map(|&node| graph.links(node).iter().map(move |&other| (other, node)));
            self.left_out.push(LeftOut {
                reason: commonest.map_or(Reason::Small, |same| same[0]),
                length: component
                    .iter()
                    .filter(|&&node| !graph.nodes[node].inside_parent)
                    .map(|&node| graph.node_length(node))
                    .sum(),
                confident_length: self.confident_length(graph, component),
                centreline: longest_path(graph, component[component.len() - 1], |node| reasons[node].is_some()),
                contacts: links.filter(|&(other, _)| reasons[other].is_none()).collect(),
                was_shaped_like_vessel: self.has_tested_shape,
            });
        }
        for node in components.into_iter().flatten() {
            graph.remove(node, None);
            self.removed.push(node);
        }
    }
}

/// The nodes from one end of a component to the farthest from it.
fn longest_path(graph: &Graph, end: usize, within: impl Fn(usize) -> bool) -> Vec<usize> {
    let (mut before, mut queue, mut last) = (HashMap::from([(end, end)]), VecDeque::from([end]), end);
    while let Some(node) = queue.pop_front() {
        for &next in graph.links(node).iter().filter(|&&next| within(next)) {
            if let Entry::Vacant(entry) = before.entry(next) {
                entry.insert(node);
                queue.push_back(next);
            }
        }
        last = node;
    }
    std::iter::successors(Some(last), |&node| (node != end).then(|| before[&node])).collect()
}
