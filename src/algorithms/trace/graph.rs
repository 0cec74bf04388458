//! The skeleton as an undirected graph with nodes about a voxel apart. The tracer edits it until it is a tree.

use std::collections::VecDeque;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::params::{ArmParams, SkeletonParams};
use crate::algorithms::segment::{Segmentation, neighbours};
use crate::algorithms::tree::polyline::arc_lengths;
use crate::space::{Point, Volume, Voxel};
use crate::util::disjoint_sets::DisjointSets;

/// A point on a centreline.
#[derive(Clone, Copy, Debug)]
pub struct SkeletonNode {
    pub position: Point,
    pub radius: f64,
    /// The distance from its voxel to the wall, in millimetres; zero in the blur around a brighter vessel.
    pub depth: f64,
    /// Intensity above the background.
    pub brightness: f64,
    /// The skeleton voxel that it came from.
    pub voxel: Voxel,
    /// Its section's longest diameter over the shortest; infinite where no wall closes it.
    pub elongation: f64,
    /// A much brighter vessel is close by, so the node may be a streak or ringing artefact.
    pub dimmer_than_neighbour: bool,
    /// It lies inside a much wider lumen, between that vessel's axis and its wall.
    pub inside_parent: bool,
    /// Two vessels merge here, so the image does not show the section of either.
    pub shared: bool,
}

impl SkeletonNode {
    /// Whether it lies in a lumen of its own, with a closed cross-section.
    pub fn is_lumen(&self) -> bool {
        self.depth > 0.0 && self.elongation.is_finite() && !self.dimmer_than_neighbour && !self.inside_parent
    }

    /// Radius times brightness. Loops are opened where this is low.
    pub fn strength(&self) -> f64 {
        self.radius * self.brightness
    }
}

/// The nodes from a tip or junction to the next, both included. A cycle starts and ends on the same node.
pub type Chain = Vec<usize>;

/// Finds nodes by position.
pub type SpatialIndex = RTree<GeomWithData<[f64; 3], usize>>;

/// Nodes are never deleted, so their indices are stable. A node without links is inactive: not part of any centreline.
pub struct Graph {
    pub nodes: Vec<SkeletonNode>,
    links: Vec<Vec<usize>>,
    /// For each pruned node, the node that it was pruned back to.
    replacements: Vec<Option<usize>>,
    /// The connections that were cut.
    pub cuts: Vec<[usize; 2]>,
    pub voxel_mm: f64,
    /// Below this brightness, a short twig may be noise.
    pub faint_threshold: f64,
    /// How every stage measures a vessel where it leaves a junction or tip.
    pub arms: ArmParams,
}

impl Graph {
    pub fn empty(voxel_mm: f64, arms: ArmParams) -> Self {
        Self { nodes: vec![], links: vec![], replacements: vec![], cuts: vec![], voxel_mm, faint_threshold: 0.0, arms }
    }

    pub fn from_skeleton(
        volume: &Volume,
        segmentation: &Segmentation,
        params: &SkeletonParams,
        arms: &ArmParams,
    ) -> Self {
        let (grid, skeleton) = (volume.grid(), &segmentation.thinned.skeleton);
        let faint_threshold = segmentation
            .thresholds
            .map_or(0.0, |[_, high]| params.faint_ratio * f64::from(high - segmentation.levels.background));
        let faint_threshold =
            faint_threshold.min(params.max_faint_fraction * f64::from(segmentation.levels.contrast()));
        let mut graph = Self { faint_threshold, ..Self::empty(grid.voxel_mm(), arms.clone()) };
        let voxels: Vec<Voxel> = skeleton.voxels().collect();
        for &voxel in &voxels {
            let depth =
                segmentation.lumen.set.index_of(voxel).map_or(0.0, |index| f64::from(segmentation.lumen.depths[index]));
            graph.add(SkeletonNode {
                position: grid.to_patient(voxel),
                radius: depth.max(params.min_radius_voxels * graph.voxel_mm),
                depth,
                brightness: f64::from(volume.intensity(voxel) - segmentation.levels.background).max(1e-6),
                voxel,
                elongation: 1.0,
                dimmer_than_neighbour: false,
                inside_parent: false,
                shared: false,
            });
        }
        let steps = |a: Voxel, b: Voxel| (0..3).filter(|&axis| a[axis] != b[axis]).count();
        let touch = |a: Voxel, b: Voxel| (0..3).all(|axis| a[axis].abs_diff(b[axis]) <= 1);
        for (id, &a) in voxels.iter().enumerate() {
            for b in neighbours(skeleton, a) {
                // A diagonal with a detour by two shorter steps would make a triangle.
                let detour = |c: Voxel| c != b && touch(b, c) && steps(a, c).max(steps(b, c)) < steps(a, b);
                if !neighbours(skeleton, a).any(detour) {
                    let other = voxels.binary_search_by_key(&[b[2], b[1], b[0]], |&[x, y, z]| [z, y, x]);
                    graph.links[id].extend(other.ok());
                }
            }
        }
        graph
    }

    pub fn add(&mut self, node: SkeletonNode) -> usize {
        self.nodes.push(node);
        self.links.push(Vec::new());
        self.replacements.push(None);
        self.nodes.len() - 1
    }

    pub fn links(&self, node: usize) -> &[usize] {
        &self.links[node]
    }

    pub fn degree(&self, node: usize) -> usize {
        self.links[node].len()
    }

    /// The nodes that are part of a centreline.
    pub fn active_nodes(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.nodes.len()).filter(|&node| self.degree(node) > 0)
    }

    pub fn link(&mut self, a: usize, b: usize) {
        if a != b && !self.links[a].contains(&b) {
            self.links[a].push(b);
            self.links[b].push(a);
        }
    }

    pub fn unlink(&mut self, a: usize, b: usize) {
        self.links[a].retain(|&other| other != b);
        self.links[b].retain(|&other| other != a);
    }

    /// Unlinks two nodes and keeps a record of it.
    pub fn cut(&mut self, a: usize, b: usize) {
        self.unlink(a, b);
        self.cuts.push([a, b]);
    }

    /// Unlinks a node. A cut that ended at it now ends at `replacement`.
    pub fn remove(&mut self, node: usize, replacement: Option<usize>) {
        for other in std::mem::take(&mut self.links[node]) {
            self.links[other].retain(|&link| link != node);
        }
        self.replacements[node] = replacement;
    }

    pub fn is_pruned(&self, node: usize) -> bool {
        self.replacements[node].is_some()
    }

    /// The node itself, or the one that it was pruned back to.
    pub fn surviving_node(&self, node: usize) -> Option<usize> {
        std::iter::successors(Some(node), |&node| self.replacements[node]).find(|&node| self.degree(node) > 0)
    }

    pub fn distance(&self, a: usize, b: usize) -> f64 {
        self.nodes[a].position.distance(self.nodes[b].position)
    }

    pub fn positions(&self, nodes: &[usize]) -> Vec<Point> {
        nodes.iter().map(|&node| self.nodes[node].position).collect()
    }

    pub fn arc(&self, nodes: &[usize]) -> Vec<f64> {
        arc_lengths(&self.positions(nodes))
    }

    pub fn length(&self, nodes: &[usize]) -> f64 {
        nodes.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum()
    }

    /// The chain that leaves `start` through its neighbour `next`.
    pub fn chain(&self, start: usize, next: usize) -> Chain {
        let (mut chain, mut before, mut here) = (vec![start, next], start, next);
        while let ([a, b], false) = (self.links[here].as_slice(), here == start) {
            (before, here) = (here, if *a == before { *b } else { *a });
            chain.push(here);
        }
        chain
    }

    /// The direction, radius and brightness of the vessel that ends at a tip.
    pub fn arm_at_tip(&self, tip: usize) -> super::arm::Arm {
        super::arm::Arm::of(self, self.chain(tip, self.links(tip)[0]))
    }

    /// Every chain, once.
    pub fn chains(&self) -> Vec<Chain> {
        let mut chains = Vec::new();
        let mut walked = vec![false; self.nodes.len()];
        let ends = self.active_nodes().filter(|&node| self.degree(node) != 2);
        for start in ends.chain(self.active_nodes()) {
            if std::mem::replace(&mut walked[start], true) {
                continue;
            }
            for &next in &self.links[start] {
                if !walked[next] {
                    let chain = self.chain(start, next);
                    chain[1..chain.len() - 1].iter().for_each(|&node| walked[node] = true);
                    chains.push(chain);
                }
            }
        }
        chains
    }

    pub fn spatial_index(&self) -> SpatialIndex {
        self.spatial_index_of(self.active_nodes())
    }

    pub fn spatial_index_of(&self, nodes: impl Iterator<Item = usize>) -> SpatialIndex {
        RTree::bulk_load(nodes.map(|node| GeomWithData::new(self.nodes[node].position.to_array(), node)).collect())
    }

    /// Each link once.
    pub fn all_links(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.active_nodes().flat_map(|a| self.links[a].iter().filter(move |&&b| a < b).map(move |&b| [a, b]))
    }

    /// Each link once, strongest first, as Kruskal's algorithm takes them. A link is as strong as its weaker node, and
    /// ties keep the order of [`Self::all_links`].
    pub fn links_by_strength(&self, strength: impl Fn(usize) -> f64) -> Vec<[usize; 2]> {
        let mut links: Vec<_> = self.all_links().map(|[a, b]| (strength(a).min(strength(b)), [a, b])).collect();
        links.sort_by(|one, other| other.0.total_cmp(&one.0));
        links.into_iter().map(|(_, link)| link).collect()
    }

    /// Which nodes are connected.
    pub fn connected_sets(&self) -> DisjointSets {
        let mut sets = DisjointSets::new(self.nodes.len());
        self.all_links().for_each(|[a, b]| _ = sets.join(a, b));
        sets
    }

    /// The nodes of each connected component.
    pub fn components(&self) -> Vec<Vec<usize>> {
        self.components_among(|_| true)
    }

    /// The connected components of the subgraph of the nodes for which `among` holds.
    pub fn components_among(&self, among: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut seen: Vec<bool> = (0..self.nodes.len()).map(|node| !among(node)).collect();
        let mut components = Vec::new();
        for start in self.active_nodes() {
            let (mut component, mut queue) = (Vec::new(), VecDeque::from([start]));
            while let Some(node) = queue.pop_front() {
                if !std::mem::replace(&mut seen[node], true) {
                    component.push(node);
                    queue.extend(&self.links[node]);
                }
            }
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    /// The length of centreline that a node represents: half of each of its links.
    pub fn node_length(&self, node: usize) -> f64 {
        self.links[node].iter().map(|&other| 0.5 * self.distance(node, other)).sum()
    }

    /// The length of all the centrelines through some nodes.
    pub fn total_length(&self, nodes: &[usize]) -> f64 {
        nodes.iter().map(|&node| self.node_length(node)).sum()
    }

    /// The approximate distance between the two of the given nodes that lie farthest apart.
    pub fn span(&self, nodes: &[usize]) -> f64 {
        let farthest =
            |from: usize| crate::util::statistics::greatest(nodes.iter().copied(), |&node| self.distance(from, node));
        let one = nodes.first().and_then(|&first| farthest(first));
        one.and_then(|one| Some(self.distance(one, farthest(one)?))).unwrap_or(0.0)
    }

    /// The volume of the vessels along the given nodes, divided by π.
    pub fn volume_over_pi(&self, nodes: &[usize]) -> f64 {
        nodes.iter().map(|&node| self.nodes[node].radius.powi(2) * self.node_length(node)).sum()
    }

    /// Dijkstra's traversal: the nodes within `reach` of `start` along the centrelines, nearest first. It takes no step
    /// for which `is_blocked(from, to)` holds.
    pub fn nodes_within(
        &self,
        start: usize,
        reach: f64,
        is_blocked: impl Fn(usize, usize) -> bool,
    ) -> impl Iterator<Item = usize> {
        // Non-negative floats order as their bits do.
        let mut queue = std::collections::BinaryHeap::from([std::cmp::Reverse((0u64, start))]);
        let mut seen = std::collections::HashSet::new();
        std::iter::from_fn(move || {
            loop {
                let (walked, node) = queue.pop()?.0;
                if !seen.insert(node) {
                    continue;
                }
                for &next in self.links[node].iter().filter(|&&next| !seen.contains(&next) && !is_blocked(node, next)) {
                    let walked = f64::from_bits(walked) + self.distance(node, next);
                    queue.extend((walked <= reach).then_some(std::cmp::Reverse((walked.to_bits(), next))));
                }
                return Some(node);
            }
        })
    }
}
