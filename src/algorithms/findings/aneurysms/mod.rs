//! Detects saccular and fusiform aneurysms.
//!
//! For sacs, `healthy` reconstructs the parent vessels, `bulge` subtracts them from the lumen, `sac` measures each
//! remainder, and `confidence` rates it. `fusiform` finds dilatations of the vessel itself.

mod bulge;
mod cells;
mod centreline;
mod confidence;
mod fusiform;
mod healthy;
mod lumen;
mod parent;
mod sac;
#[cfg(test)]
mod tests;
mod tube;

use glam::DVec3;
use rayon::prelude::*;

use super::walk::VesselWalker;
use super::{LIKELY_CONFIDENCE, MIN_CONFIDENCE};
use crate::algorithms::tree::Tree;
use crate::space::{Grid, Mask, Point};
use bulge::Bulge;
use healthy::HealthyVessels;
use lumen::Lumen;
use sac::Slice;
use tube::{Tube, Tubes};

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

/// An aneurysm with its shape.
pub struct Candidate {
    pub aneurysm: Aneurysm,
    /// Balls that cover it, with its wall and the surfaces of any flow voids.
    cover: Tubes,
    /// A sac's slices from its neck into its dome.
    axis: Vec<Slice>,
    /// Whether a vessel runs through the sac. If it also qualifies as fusiform, it is listed as that.
    is_run_through: bool,
}

impl Candidate {
    pub fn is_likely(&self) -> bool {
        self.aneurysm.confidence >= Some(LIKELY_CONFIDENCE)
    }

    pub fn covers(&self, point: Point) -> bool {
        self.cover.near(point, 0.0).next().is_some()
    }

    fn overlaps(&self, other: &Self) -> bool {
        let holds = |outer: &Self, inner: &Self| {
            let (centre, outer_centre) = (inner.aneurysm.dome_centre, outer.aneurysm.dome_centre);
            let size = outer.aneurysm.morphology.map_or(0.0, |measures| measures.max_diameter);
            outer.covers(centre)
                || outer.covers(inner.aneurysm.neck_centre)
                || centre.distance(outer_centre) < 0.5 * size
        };
        holds(self, other) || holds(other, self)
    }
}

/// A vessel runs through a sac if the neck has less than this fraction of its openings, and the vessel's axis passes
/// within this fraction of the dome's diameter of its middle.
const OPEN_NECK_FRACTION: f64 = 0.66;
const CENTRED_DIAMETERS: f64 = 0.15;
/// A first, rough measurement may give too little confidence, so this is well below what is reported.
const MIN_CONFIDENCE_TO_REFINE: f64 = 0.01;
/// Bounds the list on a tangle, such as a malformation.
const MAX_ANEURYSMS: usize = 100;

/// Returns the candidates, largest first, and the tree that their nodes belong to.
pub fn find(walker: &VesselWalker, mask: Option<&Mask>) -> (Vec<Candidate>, Tree) {
    let tree = walker.tree;
    let lumen = Lumen::new(tree, mask);
    let healthy = healthy::rebuild(tree, lumen.grid());
    let finder = bulge::BulgeFinder::new(&lumen, &healthy.tubes);
    let examine = |bulge: &Bulge| {
        let rough = as_sac(bulge, tree, &lumen, &healthy)?;
        let fine = finder.refined(bulge, rough.aneurysm.neck_diameter);
        fine.map_or(Some(rough), |bulge| as_sac(&bulge, tree, &lumen, &healthy))
    };
    let bulges = finder.bulges(&lumen.samples(&healthy.is_normal));
    let mut all: Vec<Candidate> = bulges.par_iter().filter_map(examine).collect();
    all.sort_by(|a, b| b.aneurysm.volume.total_cmp(&a.aneurysm.volume));
    all.extend(fusiform::find(walker, &lumen));
    all.retain(|found| found.aneurysm.confidence >= Some(MIN_CONFIDENCE));
    all.sort_by_key(|found| (!found.is_likely(), found.is_run_through));

    let mut distinct: Vec<Candidate> = Vec::new();
    for found in all {
        if distinct.len() < MAX_ANEURYSMS && !distinct.iter().any(|other| other.overlaps(&found)) {
            distinct.push(found);
        }
    }
    distinct.sort_by(|a, b| b.aneurysm.volume.total_cmp(&a.aneurysm.volume));
    let mut nodes = tree.nodes().to_vec();
    for found in &mut distinct {
        // A supplied tree stays as it was given.
        centreline::extend_into_sac(found, &mut nodes, mask.is_some() && found.is_likely());
    }
    (distinct, Tree::new(nodes, tree.loops().to_vec()).with_edits(tree.edits().to_vec()))
}

fn as_sac(bulge: &Bulge, tree: &Tree, lumen: &Lumen, healthy: &HealthyVessels) -> Option<Candidate> {
    let sac = sac::measure(bulge, lumen.voxel_mm())?;
    let parent = parent::of(&sac, tree, healthy)?;
    let voxel_mm = lumen.voxel_mm();
    let to_border = |grid: &Grid| sac.wall.iter().map(|&point| grid.distance_to_border(point)).fold(f64::MAX, f64::min);
    let of_shape = confidence::of_shape(&sac, &parent, voxel_mm);
    let confidence = confidence::at_place(of_shape, sac.dome.centre, to_border, tree, lumen.grid());
    if confidence < MIN_CONFIDENCE_TO_REFINE {
        return None;
    }
    let aneurysm = Aneurysm {
        shape: Shape::Saccular,
        node: parent.node,
        neck_centre: sac.neck.centre,
        neck_normal: sac.normal,
        neck_diameter: sac.neck.diameter,
        dome_node: parent.node,
        dome_centre: sac.dome.centre,
        dome_diameter: sac.dome.diameter,
        height: sac.height,
        volume: sac.volume,
        confidence: Some(confidence),
        morphology: Some(Morphology {
            neck_width: sac.neck_width(),
            max_diameter: sac.max_diameter(),
            aspect_ratio: sac.height / sac.neck.diameter,
            dome_to_neck_ratio: sac.dome.diameter / sac.neck.diameter,
            size_ratio: sac.length() / parent.mean_diameter(),
            parent_diameter_before: 2.0 * parent.before,
            parent_diameter_after: parent.after.map(|radius| 2.0 * radius),
        }),
        is_confirmed: false,
    };
    let wall = sac.wall.iter().map(|&point| Tube::ball(point, sac.step + 0.5 * voxel_mm));
    let cover = Tubes::new(wall.chain(sac.interior.iter().map(|&point| Tube::ball(point, 1.75 * sac.step))));
    let through_dome = |tube: &Tube| tube.offset(sac.dome.centre).length() < CENTRED_DIAMETERS * sac.dome.diameter;
    Some(Candidate {
        aneurysm,
        cover,
        axis: sac.axis(),
        is_run_through: sac.neck_fraction < OPEN_NECK_FRACTION && healthy.tubes.iter().any(through_dome),
    })
}
