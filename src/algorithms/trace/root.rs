//! Finds the root of each tree: the tip whose vessel sustains the largest calibre.

use super::graph::Graph;
use super::params::RootParams;
use crate::space::{Grid, Point};
use crate::util::statistics::{greatest, least, median, quantile};

/// The root of each component, largest first, except that the component at `inflow`, or else at `main_point`, comes
/// first. With an inflow, that component is rooted at the nearest tip or junction.
pub fn of_components(
    graph: &Graph,
    grid: &Grid,
    inflow: Option<Point>,
    main_point: Option<Point>,
    params: &RootParams,
) -> Vec<usize> {
    let mut components: Vec<(f64, Vec<usize>)> =
        graph.components().into_iter().map(|component| (graph.volume_over_pi(&component), component)).collect();
    let nearest = |point: Point, nodes: &mut dyn Iterator<Item = usize>| {
        least(nodes, |&node| point.distance(graph.nodes[node].position))
    };
    let main_point = inflow.or(main_point).and_then(|point| nearest(point, &mut graph.active_nodes()));
    let leads = |component: &[usize]| main_point.is_some_and(|node| component.contains(&node));
    components.iter_mut().filter(|(_, component)| leads(component)).for_each(|(volume, _)| *volume = f64::INFINITY);
    components.sort_by(|a, b| b.0.total_cmp(&a.0));
    let root_of = |(_, component): &(f64, Vec<usize>)| {
        let mut ends = component.iter().copied().filter(|&node| graph.degree(node) != 2);
        let given = inflow.filter(|_| leads(component)).and_then(|point| nearest(point, &mut ends));
        given.unwrap_or_else(|| find(graph, grid, component, params))
    };
    components.iter().map(root_of).collect()
}

/// The wide tip near the node at which a trunk ends or, where only twigs lead on from there, that node.
pub fn at_open_end(graph: &Graph, end: usize, params: &RootParams) -> Option<usize> {
    let end = graph.surviving_node(end)?;
    let radius = graph.nodes[end].radius;
    let is_twig =
        |node: usize| graph.nodes[node].radius < params.twig_fraction * radius || graph.nodes[node].inside_parent;
    let mut near = graph.nodes_within(end, params.stub_radii * radius, |_, next| is_twig(next));
    near.find(|&node| graph.degree(node) == 1).or(Some(end))
}

/// A tip of the component, or any node of a component that has none.
fn find(graph: &Graph, grid: &Grid, component: &[usize], params: &RootParams) -> usize {
    let tips = component.iter().copied().filter(|&node| graph.degree(node) == 1);
    let chain_end =
        || component.iter().copied().filter(|&node| graph.degree(node) != 2).min().or(component.iter().copied().min());
    let trunk = quantile(component.iter().map(|&node| graph.nodes[node].radius), params.trunk_quantile).unwrap_or(0.0);
    greatest(tips, |&tip| inflow_score(graph, grid, tip, trunk, params)).or_else(chain_end).expect("a piece has a spot")
}

/// How likely a tip is to be the inflow, mainly by the calibre that its vessel sustains. A sac is wide only briefly,
/// and a twig only after joining its trunk. A vessel that the scan's border cuts off scores higher than one that fades.
fn inflow_score(graph: &Graph, grid: &Grid, tip: usize, trunk: f64, params: &RootParams) -> f64 {
    let mut path = graph.chain(tip, graph.links(tip)[0]);
    let radius_over = |nodes: &[usize]| median(nodes.iter().map(|&node| graph.nodes[node].radius)).unwrap_or(0.0);
    let own = radius_over(&path[..path.len().min(params.own_nodes)]);
    let wanted = (params.sustained_radii * own).max(params.sustained_voxels * graph.voxel_mm);
    while graph.length(&path) < wanted {
        let end = path[path.len() - 1];
        let onward = graph.links(end).iter().filter(|next| !path.contains(next)).map(|&next| graph.chain(end, next));
        let Some(widest) = greatest(onward, |chain| radius_over(chain)) else { break };
        path.extend(&widest[1..]);
    }
    let arc = graph.arc(&path);
    let radii: Vec<f64> =
        (0..path.len()).filter(|&at| arc[at] <= wanted).map(|at| graph.nodes[path[at]].radius).collect();
    let sustained = quantile(radii.iter().copied(), params.sustained_quantile).unwrap_or(0.0).min(own);
    let opening = quantile(radii[..radii.len().div_ceil(3)].iter().copied(), params.opening_quantile).unwrap_or(own);
    let cut_off = grid.distance_to_border(graph.nodes[tip].position) < own + params.border_voxels * graph.voxel_mm;
    let stub = (graph.length(&graph.chain(tip, graph.links(tip)[0])) / (params.stub_radii * own)).min(1.0);
    let end =
        if cut_off { params.border_weight } else { (sustained / opening).min(1.0) * stub.powf(params.stub_power) };
    sustained * end * (opening / trunk).min(1.0)
}
