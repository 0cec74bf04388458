//! From a scan's skeleton to its vessel tree: what is vessel, how it connects, and how wide it is.

mod ahead;
mod arm;
mod blur;
mod centre;
mod connect;
mod finish;
#[cfg(test)]
pub(crate) mod fixtures;
mod gaps;
mod graph;
mod junctions;
mod loops;
mod mask;
mod neighbours;
mod params;
mod prune;
pub mod review;
mod root;
mod second_lumen;
mod section;
mod select;
#[cfg(test)]
mod tests;

use crate::algorithms::segment::{Method, SegmentParams, Segmentation};
use crate::algorithms::tree::Tree;
use crate::space::{Mask, Point, Volume};
use crate::util::progress::{Cancelled, Progress};
pub use ahead::is_bright_ahead;
use graph::{Graph, Spot};
pub use mask::Walls;
pub use params::TraceParams;
use review::{Place, Review};
use section::Probe;
use select::{LeftOut, Selection};

/// The vessels of a scan.
pub struct Traced {
    pub tree: Tree,
    /// The lumen of the tree's vessels.
    pub mask: Mask,
    /// The voxels of the mask that were no candidates.
    pub faint: Walls,
    pub review: Review,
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

/// What the stages decided, beyond what is in the graph.
#[derive(Default)]
struct Decisions {
    /// A spot of each piece, the main one first.
    roots: Vec<usize>,
    left_out: Vec<LeftOut>,
    /// The spots of all that was left out.
    removed: Vec<usize>,
    aorta: Vec<usize>,
    /// The spots of the heart and the lungs' vessels.
    thoracic: Vec<usize>,
    /// The spots of each bridged gap, from end to end.
    bridges: Vec<Vec<usize>>,
    /// The two sides of each contact between wide vessels that was parted.
    contacts: Vec<[usize; 2]>,
    close_calls: Vec<Place>,
    /// Lumen that was no candidate.
    added: Walls,
}

/// `inflow` is where the caller says that blood enters. The tree is rooted at the nearest tip or junction.
pub fn trace(
    volume: &Volume,
    found: &Segmentation,
    given: &SegmentParams,
    inflow: Option<Point>,
    params: &TraceParams,
    progress: &Progress,
) -> Result<Traced, TraceError> {
    let (mut graph, probe) = centrelines(volume, found, params, progress)?;

    progress.enter("connections", 0.45)?;
    let mut decisions = match given.method {
        Method::Ridges => by_evidence(&probe, &mut graph, found, given, inflow, params, progress)?,
        Method::Paper => by_paper(&probe, &mut graph, given, inflow, params)?,
    };
    if decisions.roots.is_empty() {
        return Err(TraceError::NoVessels);
    }
    let mut review = Review::of(&probe, &graph, &decisions, &params.review);
    let vessels = finish::vessels(&graph, &decisions.roots);
    junctions::straighten(&mut graph, &vessels, &params.junctions);

    progress.enter("tree", 0.5)?;
    let (tree, mut mask) = rayon::join(
        || finish::to_tree(&probe, &graph, &decisions.roots, given.method, params),
        || mask::lumen(&graph, found, &decisions.removed, &decisions.added, &params.mask),
    );
    if let Some(ct) = found.ct {
        decisions.added.append(&mut mask::grow_to_wall(volume, found, ct.dense, given.bounds, &mut mask));
        if !decisions.aorta.is_empty() && given.bounds.is_none() {
            let others = mask::around(&graph, found, &decisions.thoracic);
            let (mut walls, places) =
                second_lumen::find(volume, &ct, &graph, &decisions.aorta, &mask, &others, &params.second_lumen);
            walls.keys().for_each(|&voxel| mask.insert(voxel));
            decisions.added.append(&mut walls);
            review.add(places, &params.review);
        }
    }
    if given.method == Method::Ridges {
        let is_whole_scan = given.bounds.is_none() && given.seeds.is_empty();
        review.doubts = review::doubts(&graph, &tree, &mask, found, is_whole_scan, &params.review);
    }
    Ok(Traced { tree, mask, faint: decisions.added, review })
}

/// The skeleton as a graph, without the flaws of thinning, and with a section at each spot.
fn centrelines<'a>(
    volume: &'a Volume,
    found: &Segmentation,
    params: &'a TraceParams,
    progress: &Progress,
) -> Result<(Graph, Probe<'a>), TraceError> {
    progress.enter("centrelines", 0.35)?;
    if found.thinned.skeleton.count() > params.skeleton.max_voxels {
        return Err(TraceError::Tangled);
    }
    let mut graph = Graph::from_skeleton(volume, found, &params.skeleton, &params.arms);
    prune::pinholes(&mut graph, &params.prune, progress)?;
    prune::spurs(&mut graph, &params.prune);
    prune::caps(&mut graph, volume.grid(), &params.prune);

    progress.enter("sections", 0.4)?;
    let probe = Probe {
        volume,
        background: found.levels.background.into(),
        noise: found.levels.noise.into(),
        blur_voxels: params.section.usual_blur_voxels,
        dense: found.ct.map_or(f64::MAX, |ct| ct.dense.into()),
        params: &params.section,
    };
    neighbours::mark_engulfed(&mut graph, &params.neighbours);
    let probe = centre::measure_all(&probe, &mut graph, &params.centre);
    neighbours::mark_outshone(&probe, &mut graph, &params.neighbours);
    tracing::debug!(spots = graph.living().count(), blur_voxels = probe.blur_voxels);
    Ok((graph, probe))
}

/// The default method: what is vessel, where it runs on, what is artery, and what joins what.
fn by_evidence(
    probe: &Probe,
    graph: &mut Graph,
    found: &Segmentation,
    given: &SegmentParams,
    inflow: Option<Point>,
    params: &TraceParams,
    progress: &Progress,
) -> Result<Decisions, TraceError> {
    let (grid, follows_image, mut decisions) = (probe.volume.grid(), given.mask.is_none(), Decisions::default());
    // Blur ties bone to the arteries beside it, and must go before either is judged.
    if found.ct.is_some() {
        prune::halos(graph, &params.halos);
    }
    prune::spurs(graph, &params.prune);
    let wanted: Vec<Point> = inflow.into_iter().chain(given.seeds.iter().copied()).collect();
    let mut selection = Selection::new(probe, graph, found, &wanted, &params.select);
    selection.keep_vessels(graph);
    progress.check()?;
    if follows_image {
        decisions.bridges = gaps::bridge(probe, graph, found, &|spot| selection.score(spot), &params.gaps);
        neighbours::clear_sacs(graph, &params.neighbours);
        prune::spurs(graph, &params.prune);
    }
    selection.keep_arteries(graph, grid, given)?;
    progress.check()?;

    let position = |spot: Option<usize>| spot.map(|spot| graph.spots[spot].position);
    let leader = given.seeds.first().copied().or(position(selection.main));
    let inflow = inflow.or(position(selection.inflow).filter(|_| given.seeds.is_empty()));
    let roots = |graph: &Graph| root::of_pieces(graph, grid, inflow, leader, &params.root);
    decisions.close_calls = connect::resolve(probe, graph, roots, params);
    prune::caps(graph, grid, &params.prune);
    let end = selection.inflow.and_then(|spot| graph.survivor(spot));
    if follows_image {
        let valve = end.filter(|&end| grid.distance_to_border(graph.spots[end].position) > graph.spots[end].depth);
        decisions.added = gaps::follow_fading(probe, graph, valve, given.bounds, &params.gaps.fading);
    }
    if found.ct.is_some() {
        for spot in decisions.bridges.iter().flatten().filter(|&&spot| graph.degree(spot) > 0) {
            let Spot { position, radius, brightness, .. } = graph.spots[*spot];
            let levels = [probe.background + f64::from(params.candidates.lumen.wall_share) * brightness, probe.dense];
            mask::paint(probe.volume, position, radius, levels, given.bounds, &mut decisions.added);
        }
    }
    let mut roots = roots(graph);
    if let (Some(root), Some(end)) = (roots.first_mut(), end.filter(|_| wanted.is_empty())) {
        *root = root::at_open_end(graph, end, &params.root).unwrap_or(*root);
    }
    Ok(Decisions {
        roots,
        left_out: selection.left_out,
        removed: selection.removed,
        contacts: selection.contacts,
        aorta: selection.aorta,
        thoracic: selection.thoracic,
        ..decisions
    })
}

/// The method of Houry et al.: every piece stays, and each is spanned by its brightest links.
fn by_paper(
    probe: &Probe,
    graph: &mut Graph,
    given: &SegmentParams,
    inflow: Option<Point>,
    params: &TraceParams,
) -> Result<Decisions, TraceError> {
    prune::merge_junctions(graph, &params.prune);
    select::drop_debris(graph, given, probe.noise, &params.select.pieces)?;
    loops::cut_dimmest(graph);
    prune::spurs(graph, &params.prune);
    prune::caps(graph, probe.volume.grid(), &params.prune);
    let roots = root::of_pieces(graph, probe.volume.grid(), inflow, given.seeds.first().copied(), &params.root);
    Ok(Decisions { roots, ..Decisions::default() })
}
