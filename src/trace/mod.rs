//! From a scan's skeleton to its vessel tree: what is vessel, how it connects, and how wide it is.

mod arm;
mod blur;
mod bone;
mod centre;
mod crossings;
mod fading;
mod finish;
mod gaps;
mod graph;
mod junctions;
mod loops;
mod neighbours;
mod params;
mod pieces;
mod prune;
pub mod review;
mod root;
mod section;
#[cfg(test)]
mod tests;

use crate::progress::{Cancelled, Progress};
use crate::segment::{Method, SegmentParams, Segmentation};
use crate::space::{Mask, Point, Volume};
use crate::tree::Tree;
pub use fading::Walls;
use graph::Graph;
use params::TraceParams;
use section::Probe;

/// The vessels of a scan.
pub struct Traced {
    pub tree: Tree,
    /// The lumen of the tree's vessels.
    pub mask: Mask,
    /// The voxels of the mask that are below the thresholds.
    pub faint: Walls,
    /// The volume that was bright enough to be vessel, and was left out for its shape.
    pub bone_mm3: f64,
    pub review: review::Review,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum TraceError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("no vessels found: nothing bright in the scan is shaped like one; give a seed point or a mask")]
    NoVessels,
    #[error("no vessels found: what is above the thresholds is a tangle of noise; raise them, or give a box or a mask")]
    Tangled,
    #[error("the seed at {0:.1} is not in a vessel; move it into the lumen, or lower the thresholds")]
    SeedOffVessel(Point),
}

/// The arteries of a whole brain are a hundredth of this.
const MOST_SKELETON_VOXELS: usize = 2_000_000;
/// The blur of a typical scanner, in voxels, until the scan's own is known.
const USUAL_BLUR: f64 = 0.75;

/// `inflow` is where the caller says that blood enters. The tree is rooted at the nearest tip or junction.
pub fn trace(
    volume: &Volume,
    found: &Segmentation,
    params: &SegmentParams,
    inflow: Option<Point>,
    progress: &Progress,
) -> Result<Traced, TraceError> {
    progress.enter("centrelines", 0.35)?;
    let (grid, levels) = (volume.grid(), found.levels);
    if found.thinned.skeleton.count() > MOST_SKELETON_VOXELS {
        return Err(TraceError::Tangled);
    }
    let mut graph = Graph::from_skeleton(volume, found);
    prune::pinholes(&mut graph, progress)?;
    prune::spurs(&mut graph);
    prune::caps(&mut graph, grid);

    progress.enter("sections", 0.4)?;
    let probe =
        Probe { volume, background: levels.background.into(), noise: levels.noise.into(), blur_voxels: USUAL_BLUR };
    neighbours::mark_engulfed(&mut graph);
    let thresholds = TraceParams::default();
    let probe = centre::measure_all(&probe, &mut graph, &thresholds.centre);
    neighbours::mark_outshone(&probe, &mut graph);
    tracing::debug!(spots = graph.living().count(), blur_voxels = probe.blur_voxels);

    progress.enter("connections", 0.45)?;
    let by_anatomy = params.method == Method::Ridges;
    let may_depart_from_mask = by_anatomy && params.mask.is_none();
    if by_anatomy {
        prune::halos(&mut graph);
        prune::spurs(&mut graph);
    }
    let mut bone = Vec::new();
    if may_depart_from_mask {
        // A scan without noise has had its background removed, and the bone with it.
        if levels.noise > 0.0 {
            bone = bone::find(
                &probe,
                &graph,
                found.lumen.blood.map(f64::from),
                &pieces::seed_spots(&graph, &params.seeds).unwrap_or_default(),
            );
            bone.iter().for_each(|&spot| graph.remove(spot, None));
        }
        progress.check()?;
        let least_ridge =
            if levels.noise > 0.0 { levels.noise.max(0.01 * levels.contrast()) } else { 0.04 * levels.contrast() };
        gaps::bridge(&probe, &mut graph, f64::from(least_ridge));
        neighbours::clear_sacs(&mut graph);
        prune::spurs(&mut graph);
    }
    prune::merge_junctions(&mut graph);
    pieces::drop_debris(&mut graph, params, probe.noise)?;
    progress.check()?;
    if by_anatomy {
        crossings::part(&mut graph);
        let roots = pieces::roots(&graph, grid, inflow, &params.seeds);
        loops::cut_by_anatomy(&mut graph, &roots);
    } else {
        loops::cut_dimmest(&mut graph);
    }
    prune::spurs(&mut graph);
    prune::caps(&mut graph, grid);
    let faint = if may_depart_from_mask { fading::follow(&probe, &mut graph, params.bounds) } else { Walls::new() };
    let roots = pieces::roots(&graph, grid, inflow, &params.seeds);
    if roots.is_empty() {
        return Err(TraceError::NoVessels);
    }

    let vessels = finish::vessels(&graph, &roots);
    junctions::straighten(&mut graph, &vessels);

    progress.enter("tree", 0.5)?;
    let (tree, (mask, bone_mm3)) = rayon::join(
        || finish::to_tree(&probe, &graph, &roots, &thresholds),
        || pieces::lumen(&graph, found, &bone, &faint),
    );
    Ok(Traced { tree, mask, faint, bone_mm3: bone_mm3 + found.bone_mm3, review: Default::default() })
}
