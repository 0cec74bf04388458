//! The centrelines as an undirected graph of spots about a voxel apart, while they are still being edited.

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
pub struct Spot {
    pub position: Point,
    pub radius: f64,
    /// How deep its voxel lies in the lumen; zero in the blur around a brighter vessel.
    pub depth: f64,
    /// Grey value above the background.
    pub brightness: f64,
    /// The skeleton voxel that it came from.
    pub voxel: Voxel,
    /// Its section's longest diameter over the shortest; infinite where no wall closes it.
    pub elongation: f64,
    /// It lies in the glare of a much brighter vessel.
    pub outshone: bool,
    /// It lies inside a much wider lumen, on its way out to the wall.
    pub engulfed: bool,
    /// Two vessels merge here, so the image does not show the section of either.
    pub shared: bool,
}

impl Spot {
    /// Whether it lies in a lumen that a wall closes all round.
    pub fn is_lumen(&self) -> bool {
        self.depth > 0.0 && self.elongation.is_finite() && !self.outshone && !self.engulfed
    }

    /// How much of a vessel there is to cut here.
    pub fn strength(&self) -> f64 {
        self.radius * self.brightness
    }
}

/// The spots from a tip or junction to the next, both included. A ring starts and ends on the same spot.
pub type Chain = Vec<usize>;

/// Finds spots by position.
pub type Locator = RTree<GeomWithData<[f64; 3], usize>>;

/// A spot without links is not part of any centreline.
pub struct Graph {
    pub spots: Vec<Spot>,
    links: Vec<Vec<usize>>,
    /// The spot that stands in for one that was pruned.
    heirs: Vec<Option<usize>>,
    /// The connections that were cut.
    pub cuts: Vec<[usize; 2]>,
    pub voxel_mm: f64,
    /// Below this brightness, a short twig may be noise.
    pub faint: f64,
    /// How every stage measures a vessel where it leaves a junction or tip.
    pub arms: ArmParams,
}

impl Graph {
    pub fn empty(voxel_mm: f64, arms: ArmParams) -> Self {
        Self { spots: vec![], links: vec![], heirs: vec![], cuts: vec![], voxel_mm, faint: 0.0, arms }
    }

    pub fn from_skeleton(volume: &Volume, found: &Segmentation, params: &SkeletonParams, arms: &ArmParams) -> Self {
        let (grid, skeleton) = (volume.grid(), &found.thinned.skeleton);
        let faint =
            found.thresholds.map_or(0.0, |[_, high]| params.faint_ratio * f64::from(high - found.levels.background));
        let faint = faint.min(params.max_faint_share * f64::from(found.levels.contrast()));
        let mut graph = Self { faint, ..Self::empty(grid.voxel_mm(), arms.clone()) };
        let voxels: Vec<Voxel> = skeleton.voxels().collect();
        for &voxel in &voxels {
            let depth = found.lumen.set.index_of(voxel).map_or(0.0, |index| f64::from(found.lumen.depths[index]));
            graph.add(Spot {
                position: grid.to_patient(voxel),
                radius: depth.max(params.min_radius_voxels * graph.voxel_mm),
                depth,
                brightness: f64::from(volume.grey(voxel) - found.levels.background).max(1e-6),
                voxel,
                elongation: 1.0,
                outshone: false,
                engulfed: false,
                shared: false,
            });
        }
        let steps = |a: Voxel, b: Voxel| (0..3).filter(|&axis| a[axis] != b[axis]).count();
        let touch = |a: Voxel, b: Voxel| (0..3).all(|axis| a[axis].abs_diff(b[axis]) <= 1);
        for (id, &a) in voxels.iter().enumerate() {
            for b in neighbours(skeleton, a) {
                // A diagonal with a way round by two shorter steps would make a triangle.
                let detour = |c: Voxel| c != b && touch(b, c) && steps(a, c).max(steps(b, c)) < steps(a, b);
                if !neighbours(skeleton, a).any(detour) {
                    let other = voxels.binary_search_by_key(&[b[2], b[1], b[0]], |&[x, y, z]| [z, y, x]);
                    graph.links[id].extend(other.ok());
                }
            }
        }
        graph
    }

    pub fn add(&mut self, spot: Spot) -> usize {
        self.spots.push(spot);
        self.links.push(Vec::new());
        self.heirs.push(None);
        self.spots.len() - 1
    }

    pub fn links(&self, spot: usize) -> &[usize] {
        &self.links[spot]
    }

    pub fn degree(&self, spot: usize) -> usize {
        self.links[spot].len()
    }

    pub fn living(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.spots.len()).filter(|&spot| self.degree(spot) > 0)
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

    /// Unlinks two spots and keeps a record of it.
    pub fn cut(&mut self, a: usize, b: usize) {
        self.unlink(a, b);
        self.cuts.push([a, b]);
    }

    /// A cut that ended at the spot now ends at `heir`.
    pub fn remove(&mut self, spot: usize, heir: Option<usize>) {
        for other in std::mem::take(&mut self.links[spot]) {
            self.links[other].retain(|&link| link != spot);
        }
        self.heirs[spot] = heir;
    }

    pub fn is_pruned(&self, spot: usize) -> bool {
        self.heirs[spot].is_some()
    }

    /// The spot itself, or the one that it was pruned back to.
    pub fn survivor(&self, spot: usize) -> Option<usize> {
        std::iter::successors(Some(spot), |&spot| self.heirs[spot]).find(|&spot| self.degree(spot) > 0)
    }

    pub fn distance(&self, a: usize, b: usize) -> f64 {
        self.spots[a].position.distance(self.spots[b].position)
    }

    pub fn positions(&self, spots: &[usize]) -> Vec<Point> {
        spots.iter().map(|&spot| self.spots[spot].position).collect()
    }

    pub fn arc(&self, spots: &[usize]) -> Vec<f64> {
        arc_lengths(&self.positions(spots))
    }

    pub fn length(&self, spots: &[usize]) -> f64 {
        spots.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum()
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

    /// What the vessel that ends at a tip looks like.
    pub fn arm_at_tip(&self, tip: usize) -> super::arm::Arm {
        super::arm::Arm::of(self, self.chain(tip, self.links(tip)[0]))
    }

    /// Every chain, once.
    pub fn chains(&self) -> Vec<Chain> {
        let mut chains = Vec::new();
        let mut walked = vec![false; self.spots.len()];
        let ends = self.living().filter(|&spot| self.degree(spot) != 2);
        for start in ends.chain(self.living()) {
            if std::mem::replace(&mut walked[start], true) {
                continue;
            }
            for &next in &self.links[start] {
                if !walked[next] {
                    let chain = self.chain(start, next);
                    chain[1..chain.len() - 1].iter().for_each(|&spot| walked[spot] = true);
                    chains.push(chain);
                }
            }
        }
        chains
    }

    pub fn locator(&self) -> Locator {
        self.locator_of(self.living())
    }

    pub fn locator_of(&self, spots: impl Iterator<Item = usize>) -> Locator {
        RTree::bulk_load(spots.map(|spot| GeomWithData::new(self.spots[spot].position.to_array(), spot)).collect())
    }

    /// Each link once.
    pub fn all_links(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.living().flat_map(|a| self.links[a].iter().filter(move |&&b| a < b).map(move |&b| [a, b]))
    }

    /// Which spots are connected.
    pub fn connections(&self) -> DisjointSets {
        let mut sets = DisjointSets::new(self.spots.len());
        self.all_links().for_each(|[a, b]| _ = sets.join(a, b));
        sets
    }

    /// The spots of each connected piece.
    pub fn pieces(&self) -> Vec<Vec<usize>> {
        self.pieces_among(|_| true)
    }

    /// The pieces that some of the spots form on their own.
    pub fn pieces_among(&self, among: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut seen: Vec<bool> = (0..self.spots.len()).map(|spot| !among(spot)).collect();
        let mut pieces = Vec::new();
        for start in self.living() {
            let (mut piece, mut queue) = (Vec::new(), VecDeque::from([start]));
            while let Some(spot) = queue.pop_front() {
                if !std::mem::replace(&mut seen[spot], true) {
                    piece.push(spot);
                    queue.extend(&self.links[spot]);
                }
            }
            pieces.extend((!piece.is_empty()).then_some(piece));
        }
        pieces
    }

    /// The length of centreline that a spot stands for.
    pub fn share(&self, spot: usize) -> f64 {
        self.links[spot].iter().map(|&other| 0.5 * self.distance(spot, other)).sum()
    }

    /// The length of all the centrelines through some spots.
    pub fn extent(&self, spots: &[usize]) -> f64 {
        spots.iter().map(|&spot| self.share(spot)).sum()
    }

    /// The distance between the two of some spots that lie farthest apart, near enough.
    pub fn span(&self, spots: &[usize]) -> f64 {
        let farthest =
            |from: usize| crate::util::statistics::greatest(spots.iter().copied(), |&spot| self.distance(from, spot));
        let one = spots.first().and_then(|&first| farthest(first));
        one.and_then(|one| Some(self.distance(one, farthest(one)?))).unwrap_or(0.0)
    }

    /// The volume of the vessels round some spots, over π.
    pub fn volume(&self, spots: &[usize]) -> f64 {
        spots.iter().map(|&spot| self.spots[spot].radius.powi(2) * self.share(spot)).sum()
    }

    /// The spots within `reach` of `start` along the centrelines, nearest first, never stepping where `barred`.
    pub fn explore(
        &self,
        start: usize,
        reach: f64,
        barred: impl Fn(usize, usize) -> bool,
    ) -> impl Iterator<Item = usize> {
        // Non-negative floats order as their bits do.
        let mut queue = std::collections::BinaryHeap::from([std::cmp::Reverse((0u64, start))]);
        let mut seen = std::collections::HashSet::new();
        std::iter::from_fn(move || {
            loop {
                let (walked, spot) = queue.pop()?.0;
                if !seen.insert(spot) {
                    continue;
                }
                for &next in self.links[spot].iter().filter(|&&next| !seen.contains(&next) && !barred(spot, next)) {
                    let walked = f64::from_bits(walked) + self.distance(spot, next);
                    queue.extend((walked <= reach).then_some(std::cmp::Reverse((walked.to_bits(), next))));
                }
                return Some(spot);
            }
        })
    }
}
