//! Detects saccular and fusiform aneurysms.
//!
//! For sacs, `healthy` reconstructs the parent vessels, `bulge` subtracts them from the lumen, `sac` measures each
//! remainder, and `confidence` rates it. `fusiform` finds dilatations of the vessel itself. `confirm` measures the
//! aneurysm at a point that a person gave, starting from the `dome` there.

mod bulge;
mod candidate;
mod cells;
mod centreline;
mod confidence;
mod confirm;
mod dome;
mod fusiform;
mod healthy;
mod lumen;
mod parent;
mod sac;
#[cfg(test)]
pub mod tests;
mod tube;
mod waist;

use glam::DVec3;
use rayon::prelude::*;

pub use candidate::{Candidate, Cover};

use super::MIN_CONFIDENCE;
use super::walk::VesselWalker;
use crate::algorithms::tree::Tree;
use crate::space::{Grid, Mask, Point};
use bulge::{Bulge, BulgeFinder, Sensitivity};
use healthy::HealthyVessels;
use lumen::Lumen;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Saccular,
    /// A dilatation of the whole circumference. Its neck is where the dilatation starts, and its height is its length.
    Fusiform,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aneurysm {
    pub shape: Shape,
    /// The node nearest to the neck.
    pub node: usize,
    pub neck_centre: Point,
    /// Towards the dome.
    pub neck_normal: DVec3,
    pub neck_diameter: f64,
    pub dome_node: usize,
    pub dome_centre: Point,
    pub dome_diameter: f64,
    /// From the neck to the top of the dome.
    pub height: f64,
    pub volume: f64,
    /// From 0 to 1. Results of the first release have neither this nor `morphology`.
    pub confidence: Option<f64>,
    pub morphology: Option<Morphology>,
    /// Whether a person asked for it.
    pub is_confirmed: bool,
}

/// The lengths that clinicians take with callipers, and their ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Morphology {
    /// The longest chord of the neck.
    pub neck_width: f64,
    /// The longest chord of the sac.
    pub max_diameter: f64,
    /// Height over the neck's diameter.
    pub aspect_ratio: f64,
    /// The dome's diameter over the neck's.
    pub dome_to_neck_ratio: f64,
    /// The distance from the neck's centre to the farthest point of the dome, over the parent's mean diameter.
    pub size_ratio: f64,
    /// Upstream of the neck.
    pub parent_diameter_before: f64,
    /// Of the widest vessel that leads on; none if the parent ends in the sac.
    pub parent_diameter_after: Option<f64>,
}

/// A first, rough measurement may give too little confidence, so this is well below what is reported.
const MIN_CONFIDENCE_TO_REFINE: f64 = 0.01;
/// Bounds the list on a tangle, such as a malformation.
const MAX_ANEURYSMS: usize = 100;

/// The vessels in which aneurysms are sought.
pub struct Search<'a> {
    walker: &'a VesselWalker<'a>,
    lumen: Lumen<'a>,
    healthy: HealthyVessels,
}

impl<'a> Search<'a> {
    pub fn new(walker: &'a VesselWalker<'a>, mask: Option<&'a Mask>) -> Self {
        let lumen = Lumen::new(walker.tree, mask);
        Self { walker, healthy: healthy::rebuild(walker.tree, lumen.grid(), None), lumen }
    }

    /// Likely and unlikely ones, of which no two overlap.
    pub fn candidates(&self) -> Vec<Candidate> {
        let finder = BulgeFinder::new(&self.lumen, &self.healthy.tubes, Sensitivity::screening(self.lumen.voxel_mm()));
        let examine = |bulge: &Bulge| {
            let rough = self.rated(bulge)?;
            let fine = finder.refined(bulge, rough.aneurysm.neck_diameter);
            fine.map_or(Some(rough), |bulge| self.rated(&bulge))
        };
        let bulges = finder.bulges(&self.lumen.samples(&self.healthy.is_normal));
        let mut all: Vec<Candidate> = bulges.par_iter().filter_map(examine).collect();
        all.sort_by(|a, b| b.aneurysm.volume.total_cmp(&a.aneurysm.volume));
        all.extend(fusiform::find(self.walker, &self.lumen));
        all.retain(|found| found.aneurysm.confidence >= Some(MIN_CONFIDENCE));
        all.sort_by_key(|found| (!found.is_likely(), found.is_run_through));

        let mut distinct: Vec<Candidate> = Vec::new();
        for found in all {
            if distinct.len() < MAX_ANEURYSMS && !distinct.iter().any(|other| other.overlaps(&found)) {
                distinct.push(found);
            }
        }
        distinct
    }

    /// Sorts the candidates, largest first, and returns the tree that their nodes then belong to.
    pub fn with_centrelines(&self, candidates: &mut [Candidate]) -> Tree {
        let tree = self.walker.tree;
        candidates.sort_by(|a, b| b.aneurysm.volume.total_cmp(&a.aneurysm.volume));
        let mut nodes = tree.nodes().to_vec();
        for found in candidates {
            // A supplied tree stays as it was given.
            centreline::extend_into_sac(found, &mut nodes, self.lumen.grid().is_some() && found.is_likely());
        }
        Tree::new(nodes, tree.loops().to_vec()).with_edits(tree.edits().to_vec())
    }

    fn rated(&self, bulge: &Bulge) -> Option<Candidate> {
        let (tree, voxel_mm) = (self.walker.tree, self.lumen.voxel_mm());
        let sac = sac::measure(bulge, voxel_mm, None)?;
        let parent = parent::of(&sac, tree, &self.healthy)?;
        let to_border =
            |grid: &Grid| sac.wall.iter().map(|&point| grid.distance_to_border(point)).fold(f64::MAX, f64::min);
        let of_shape = confidence::of_shape(&sac, &parent, voxel_mm);
        let confidence = confidence::at_place(of_shape, sac.dome.centre, to_border, tree, self.lumen.grid());
        if confidence < MIN_CONFIDENCE_TO_REFINE {
            return None;
        }
        Some(Candidate::saccular(&sac, &parent, confidence, &self.healthy, voxel_mm))
    }
}
