//! The mask, as it follows the edits of the tree.

use std::borrow::Cow;

use glam::DVec3;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::TracedScan;
use crate::algorithms::segment::{Components, neighbours};
use crate::algorithms::trace::{AddedVoxels, Imaging};
use crate::algorithms::tree::Node;
use crate::space::{Grid, Mask, Point, Volume, Voxel};

/// A lumen reaches no further from its axis than this many radii plus `REACH_VOXELS`, however uneven it is.
const REACH_RADII: f64 = 1.6;
const REACH_VOXELS: f64 = 2.0;
/// The vessels that compete for a voxel lie within this distance of those that are removed.
const NEIGHBOURHOOD_MM: f64 = 30.0;

pub struct EditedLumen<'a> {
    pub(super) volume: &'a Volume,
    pub(super) imaging: Imaging,
    pub mask: Cow<'a, Mask>,
    /// What the edits added to the mask.
    pub added: AddedVoxels,
    /// What they took out since the mask was last tidied.
    erased: Vec<Voxel>,
}

impl<'a> EditedLumen<'a> {
    pub(super) fn new(TracedScan { volume, imaging, mask, .. }: TracedScan<'a>) -> Self {
        Self { volume, imaging, mask: Cow::Borrowed(mask), added: AddedVoxels::new(), erased: Vec::new() }
    }

    pub(super) fn grid(&self) -> &'a Grid {
        self.volume.grid()
    }

    pub(super) fn holds(&self, point: Point) -> bool {
        self.grid().voxel_at(point).is_some_and(|voxel| self.mask.contains(voxel))
    }

    /// `wall` is the intensity at which the surface lies beside this voxel.
    pub(super) fn insert(&mut self, voxel: Voxel, wall: f32) {
        if !self.mask.contains(voxel) {
            self.mask.to_mut().insert(voxel);
            self.added.insert(voxel, wall);
        }
    }

    /// Half the thickness of a gap that no two neighbouring voxels span, whichever way it lies.
    pub(super) fn half_gap(&self) -> f64 {
        0.51 * self.grid().spacing().length()
    }

    /// Takes a disc out of a vessel, except for what lies inside the vessels at the `spared` nodes.
    pub(super) fn part(&mut self, centre: Point, normal: DVec3, radius: f64, spared: &[Node]) {
        let (grid, half_gap) = (self.grid(), self.half_gap());
        let reach = REACH_RADII * radius + REACH_VOXELS * grid.voxel_mm();
        let is_beside = |node: &&Node| (node.radius..node.radius + reach).contains(&node.position.distance(centre));
        let spared: Vec<&Node> = spared.iter().filter(is_beside).collect();
        for voxel in grid.voxels_within(centre, reach) {
            let point = grid.to_patient(voxel);
            if (point - centre).dot(normal).abs() < half_gap
                && !spared.iter().any(|node| node.position.distance(point) < node.radius)
            {
                self.mask.to_mut().remove(voxel);
                self.erased.push(voxel);
            }
        }
    }

    /// Takes out the lumen around the `removed` nodes, as far as it is nearer to their walls than to the `kept` ones.
    pub(super) fn erase(&mut self, removed: &[Node], kept: &[Node]) {
        let (grid, margin) = (self.grid(), 0.5 * self.grid().voxel_mm());
        let near_removed = Spheres::new(removed.iter());
        let kept = kept.iter().filter(|node| near_removed.wall_distance(node.position) < NEIGHBOURHOOD_MM);
        let kept = Spheres::new(kept);
        // A branch starts on its parent's axis, and has no lumen of its own until it leaves the parent's.
        let removed = Spheres::new(removed.iter().filter(|node| kept.wall_distance(node.position) > 0.0));
        let goes = |&voxel: &Voxel| {
            let point = grid.to_patient(voxel);
            let to_kept = kept.wall_distance(point);
            to_kept > margin && removed.wall_distance(point) < to_kept
        };
        let mut wave: Vec<Voxel> =
            removed.index.iter().filter_map(|node| grid.voxel_at((*node.geom()).into())).collect();
        let (mask, mut seen) = (self.mask.to_mut(), foldhash::HashSet::default());
        while !wave.is_empty() {
            let around = wave.iter().flat_map(|&voxel| neighbours(mask, voxel).chain([voxel]));
            let next: Vec<Voxel> = around.filter(|&voxel| seen.insert(voxel)).collect();
            wave = next.into_par_iter().filter(goes).collect();
            wave.iter().for_each(|&voxel| mask.remove(voxel));
            self.erased.extend(&wave);
        }
    }

    /// Takes out the fragments that erasing has cut off from every centreline.
    pub(super) fn tidy(&mut self, nodes: &[Node]) {
        if self.erased.is_empty() {
            return;
        }
        let (grid, pieces) = (self.grid(), Components::of(&self.mask));
        let mut is_loose = vec![false; pieces.sizes.len()];
        let beside = self.erased.drain(..).flat_map(|voxel| neighbours(&self.mask, voxel));
        beside.filter_map(|voxel| pieces.component_at(voxel)).for_each(|piece| is_loose[piece] = true);
        let on_centrelines = nodes.iter().filter_map(|node| grid.voxel_at(node.position));
        on_centrelines.filter_map(|voxel| pieces.component_at(voxel)).for_each(|piece| is_loose[piece] = false);
        pieces.flip(self.mask.to_mut(), |piece| is_loose[piece]);
    }
}

/// The inscribed spheres of some nodes.
struct Spheres {
    index: RTree<GeomWithData<[f64; 3], f64>>,
    max_radius: f64,
}

impl Spheres {
    fn new<'a>(nodes: impl Iterator<Item = &'a Node>) -> Self {
        let spheres: Vec<_> = nodes.map(|node| GeomWithData::new(node.position.to_array(), node.radius)).collect();
        let max_radius = spheres.iter().map(|sphere| sphere.data).fold(0.0, f64::max);
        Self { index: RTree::bulk_load(spheres), max_radius }
    }

    /// Negative inside a sphere.
    fn wall_distance(&self, point: Point) -> f64 {
        let mut best = f64::INFINITY;
        for (sphere, square) in self.index.nearest_neighbor_iter_with_distance_2(point.to_array()) {
            if square.sqrt() - self.max_radius >= best {
                break;
            }
            best = best.min(square.sqrt() - sphere.data);
        }
        best
    }
}
