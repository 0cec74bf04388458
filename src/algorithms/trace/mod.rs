//! Centreline extraction: from a scan's skeleton to its vessel tree.
//!
//! 1. `graph` turns the skeleton into a graph, `prune` removes the artefacts of thinning, and `centre` and `section`
//!    measure a cross-section at each node.
//! 2. `select` removes bone, veins and organs, and `gaps` bridges faint or obscured stretches.
//! 3. `connect` tells bifurcations from crossings and cuts the loops, and `root` finds the inflow.
//! 4. `junctions` and `finish` place the bifurcations, then smooth and resample the centrelines.
//! 5. `mask` gives the lumen of what was kept, and `review` lists the uncertain decisions.
//!
//! With [`Method::Paper`], the spanning tree in `loops` replaces the selection, the bridging and `connect`, as in Houry
//! et al., "Untangling Vascular Trees for Surgery and Interventional Radiology". The default method is this project's
//! own.
//!
//! Terms:
//! - A *tip* is a node with one link, and a *junction* a node with three or more.
//! - A *chain* runs from one tip or junction to the next. A *twig* is a chain that ends in a tip, or any minor branch.
//! - *Depth* is the distance to the wall, which is the radius of the maximum inscribed sphere.
//! - *Brightness* is intensity above the background, and *strength* is radius times brightness.
//! - A *waist* is a local minimum of width, and a *valley* one of intensity.

mod arm;
mod blur;
mod centre;
mod connect;
mod false_lumen;
mod finish;
#[cfg(test)]
pub(crate) mod fixtures;
mod gaps;
mod graph;
mod junctions;
mod local;
mod lookahead;
mod loops;
mod mask;
mod neighbours;
mod params;
mod prune;
pub mod review;
mod root;
mod section;
mod select;
#[cfg(test)]
mod tests;

use crate::algorithms::segment::{Levels, Method, SegmentParams, Segmentation};
use crate::algorithms::tree::Tree;
use crate::space::{Mask, Point, Volume};
use crate::util::progress::{Cancelled, Progress};
use graph::{Graph, SkeletonNode};
pub use local::{along_path, in_region};
pub use lookahead::is_bright_ahead;
pub use mask::AddedVoxels;
pub use params::TraceParams;
use review::{Place, Review};
use section::SectionSampler;
use select::{LeftOut, Selection};

/// The vessels of a scan.
pub struct Traced {
    pub tree: Tree,
    /// The lumen of the tree's vessels.
    pub mask: Mask,
    /// The voxels of the mask that were not candidates.
    pub added: AddedVoxels,
    pub review: Review,
    pub imaging: Imaging,
}

/// How a scan shows its vessels, which it takes to measure more of them.
#[derive(Clone, Copy, Debug)]
pub struct Imaging {
    pub levels: Levels,
    /// On a CT, the intensity above which a voxel is bone, calcium or metal.
    pub hyperdense: Option<f32>,
    /// The standard deviation of the scanner's blur.
    pub blur_voxels: f64,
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
    /// A node of each component, the main one first.
    roots: Vec<usize>,
    left_out: Vec<LeftOut>,
    /// The nodes of all that was left out.
    removed: Vec<usize>,
    aorta: Vec<usize>,
    /// The nodes of the heart and the lungs' vessels.
    thoracic: Vec<usize>,
    /// The nodes of each bridged gap, from end to end.
    bridges: Vec<Vec<usize>>,
    /// The two sides of each contact between wide vessels that was opened.
    contacts: Vec<[usize; 2]>,
    ambiguities: Vec<Place>,
    /// Lumen voxels that were not candidates.
    added: AddedVoxels,
}

/// Traces the vessel tree of a segmented scan. If `inflow` is given, the root is the tip or junction nearest to it.
pub fn trace(
    volume: &Volume,
    segmentation: &Segmentation,
    options: &SegmentParams,
    inflow: Option<Point>,
    params: &TraceParams,
    progress: &Progress,
) -> Result<Traced, TraceError> {
    let (mut graph, sampler) = centrelines(volume, segmentation, params, progress)?;

    progress.enter("connections", 0.45)?;
    let mut decisions = match options.method {
        Method::Ridges => trace_by_ridges(&sampler, &mut graph, segmentation, options, inflow, params, progress)?,
        Method::Paper => trace_by_paper(&sampler, &mut graph, options, inflow, params)?,
    };
    if decisions.roots.is_empty() {
        return Err(TraceError::NoVessels);
    }
    let mut review = Review::of(&sampler, &graph, &decisions, &params.review);
    let vessels = finish::vessels(&graph, &decisions.roots);
    junctions::straighten(&mut graph, &vessels, &params.junctions);

    progress.enter("tree", 0.5)?;
    let (tree, mut mask) = rayon::join(
        || finish::to_tree(&sampler, &graph, &decisions.roots, options.method, params),
        || mask::lumen(&graph, segmentation, &decisions.removed, &decisions.added, &params.mask),
    );
    if let Some(ct) = segmentation.ct {
        decisions.added.append(&mut mask::grow_to_wall(volume, segmentation, ct.hyperdense, options.bounds, &mut mask));
        if !decisions.aorta.is_empty() && options.bounds.is_none() {
            let others = mask::around(&graph, segmentation, &decisions.thoracic);
            let (mut walls, places) =
                false_lumen::find(volume, &ct, &graph, &decisions.aorta, &mask, &others, &params.false_lumen);
            walls.keys().for_each(|&voxel| mask.insert(voxel));
            decisions.added.append(&mut walls);
            review.add(places, &params.review);
        }
    }
    if options.method == Method::Ridges {
        let is_whole_scan = options.bounds.is_none() && options.seeds.is_empty();
        review.alerts = review::alerts(&graph, &tree, &mask, segmentation, is_whole_scan, &params.review);
    }
    let hyperdense = segmentation.ct.map(|ct| ct.hyperdense);
    let imaging = Imaging { levels: segmentation.levels, hyperdense, blur_voxels: sampler.blur_voxels };
    Ok(Traced { tree, mask, added: decisions.added, review, imaging })
}

/// The skeleton as a pruned graph, with a cross-section measured at each node.
fn centrelines<'a>(
    volume: &'a Volume,
    segmentation: &Segmentation,
    params: &'a TraceParams,
    progress: &Progress,
) -> Result<(Graph, SectionSampler<'a>), TraceError> {
    progress.enter("centrelines", 0.35)?;
    if segmentation.thinned.skeleton.count() > params.skeleton.max_voxels {
        return Err(TraceError::Tangled);
    }
    let mut graph = Graph::from_skeleton(volume, segmentation, &params.skeleton, &params.arms);
    prune::pinholes(&mut graph, &params.prune, progress)?;
    prune::spurs(&mut graph, &params.prune);
    prune::caps(&mut graph, volume.grid(), &params.prune);

    progress.enter("sections", 0.4)?;
    let sampler = SectionSampler {
        volume,
        background: segmentation.levels.background.into(),
        noise: segmentation.levels.noise.into(),
        blur_voxels: params.section.default_blur_voxels,
        hyperdense: segmentation.ct.map_or(f64::MAX, |ct| ct.hyperdense.into()),
        params: &params.section,
    };
    neighbours::mark_inside_parent(&mut graph, &params.neighbours);
    let sampler = centre::measure_all(&sampler, &mut graph, &params.centre);
    neighbours::mark_dimmer_than_neighbour(&sampler, &mut graph, &params.neighbours);
    tracing::debug!(nodes = graph.active_nodes().count(), blur_voxels = sampler.blur_voxels);
    Ok((graph, sampler))
}

/// The default method: selects the vessels, bridges gaps, selects the arteries, and resolves the connections.
fn trace_by_ridges(
    sampler: &SectionSampler,
    graph: &mut Graph,
    segmentation: &Segmentation,
    options: &SegmentParams,
    inflow: Option<Point>,
    params: &TraceParams,
    progress: &Progress,
) -> Result<Decisions, TraceError> {
    let (grid, follows_image, mut decisions) = (sampler.volume.grid(), options.mask.is_none(), Decisions::default());
    // Blur ties bone to the arteries beside it, and must go before either is judged.
    if segmentation.ct.is_some() {
        prune::halos(graph, &params.halos);
    }
    prune::spurs(graph, &params.prune);
    let required: Vec<Point> = inflow.into_iter().chain(options.seeds.iter().copied()).collect();
    let mut selection = Selection::new(sampler, graph, segmentation, &required, &params.select);
    selection.keep_vessels(graph);
    progress.check()?;
    if follows_image {
        decisions.bridges = gaps::bridge(sampler, graph, segmentation, &|node| selection.score(node), &params.gaps);
        neighbours::detach_from_sacs(graph, &params.neighbours);
        prune::spurs(graph, &params.prune);
    }
    selection.keep_arteries(graph, grid, options)?;
    progress.check()?;

    let position = |node: Option<usize>| node.map(|node| graph.nodes[node].position);
    let main_point = options.seeds.first().copied().or(position(selection.main));
    let inflow = inflow.or(position(selection.inflow).filter(|_| options.seeds.is_empty()));
    let roots = |graph: &Graph| root::of_components(graph, grid, inflow, main_point, &params.root);
    decisions.ambiguities = connect::resolve(sampler, graph, roots, params);
    prune::caps(graph, grid, &params.prune);
    let end = selection.inflow.and_then(|node| graph.surviving_node(node));
    if follows_image {
        let valve = end.filter(|&end| grid.distance_to_border(graph.nodes[end].position) > graph.nodes[end].depth);
        decisions.added = gaps::follow_fading(sampler, graph, valve, options.bounds, &params.gaps.fading);
    }
    if segmentation.ct.is_some() {
        for node in decisions.bridges.iter().flatten().filter(|&&node| graph.degree(node) > 0) {
            let SkeletonNode { position, radius, brightness, .. } = graph.nodes[*node];
            let levels = [
                sampler.background + f64::from(params.candidates.lumen.wall_fraction) * brightness,
                sampler.hyperdense,
            ];
            mask::paint(sampler.volume, position, radius, levels, options.bounds, &mut decisions.added);
        }
    }
    let mut roots = roots(graph);
    if let (Some(root), Some(end)) = (roots.first_mut(), end.filter(|_| required.is_empty())) {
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

/// The method of Houry et al.: keeps every component but debris, and takes its maximum spanning tree by brightness.
fn trace_by_paper(
    sampler: &SectionSampler,
    graph: &mut Graph,
    options: &SegmentParams,
    inflow: Option<Point>,
    params: &TraceParams,
) -> Result<Decisions, TraceError> {
    prune::merge_junctions(graph, &params.prune);
    select::drop_debris(graph, options, sampler.noise, &params.select.components)?;
    loops::cut_dimmest(graph);
    prune::spurs(graph, &params.prune);
    prune::caps(graph, sampler.volume.grid(), &params.prune);
    let roots = root::of_components(graph, sampler.volume.grid(), inflow, options.seeds.first().copied(), &params.root);
    Ok(Decisions { roots, ..Decisions::default() })
}
