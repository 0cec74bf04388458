//! Turns the edited graph into the final [`Tree`]: smoothed, resampled at even spacing, and measured at every node.

use std::f64::consts::PI;

use glam::DVec4;
use rayon::prelude::*;

use super::blur;
use super::centre::{Centred, centre};
use super::graph::{Graph, SkeletonNode};
use super::params::{FinishParams, TraceParams};
use super::section::SectionSampler;
use crate::algorithms::segment::Method;
use crate::algorithms::tree::polyline::{along, arc_lengths, smooth};
use crate::algorithms::tree::{Loop, Node, Section, Tree, lie_apart};
use crate::space::{Grid, Point};
use crate::util::statistics::greatest;

/// The graph has no loop left, and `roots` holds a node of each component, the main one first.
pub fn to_tree(sampler: &SectionSampler, graph: &Graph, roots: &[usize], method: Method, params: &TraceParams) -> Tree {
    let TraceParams { centre: centring, finish: params, .. } = params;
    let vessels = vessels(graph, roots);
    let centred: Vec<Centred> =
        vessels.par_iter().map(|vessel| centre(sampler, graph, vessel, params.centring_passes, centring)).collect();
    let mut builder = Builder {
        params,
        step: params.step_mm(graph.voxel_mm),
        tree_nodes: Vec::new(),
        tree_node_of: vec![None; graph.nodes.len()],
        blood: vec![None; graph.nodes.len()],
    };
    for (vessel, mut centred) in vessels.iter().zip(centred) {
        if let Some(junction) = builder.tree_node_of[vessel[0]] {
            attach(&mut centred.positions, &builder.tree_nodes[junction], params);
        }
        let mut sizes = builder.sizes(graph, vessel, &centred);
        widen_to_depth(
            graph,
            sampler.volume.grid(),
            vessel,
            builder.tree_node_of[vessel[0]].map(|junction| &builder.tree_nodes[junction]),
            &mut sizes,
            params,
        );
        if method == Method::Ridges {
            widen_neck(graph, vessel, &mut sizes, params);
        }
        builder.add(graph, vessel, &centred.positions, &sizes);
    }
    let tree_node_at = |node: usize| builder.tree_node_of[graph.surviving_node(node)?];
    let cuts = graph.cuts.iter().filter_map(|&[a, b]| Some([tree_node_at(a)?, tree_node_at(b)?]));
    let mut cuts: Vec<[usize; 2]> = cuts
        .filter(|&ends| is_a_loop(&builder.tree_nodes, ends, graph.voxel_mm, params))
        .map(|[a, b]| [a.min(b), a.max(b)])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    Tree::new(builder.tree_nodes, cuts.into_iter().map(|tree_nodes| Loop { nodes: tree_nodes }).collect())
}

/// Whether a cut opened a real loop: the path along the tree between its ends is long enough, or there is none.
fn is_a_loop(tree_nodes: &[Node], [a, b]: [usize; 2], voxel_mm: f64, params: &FinishParams) -> bool {
    lie_apart(tree_nodes, [a, b], params.min_loop.sum_mm(tree_nodes[a].radius + tree_nodes[b].radius, voxel_mm))
}

/// Splits the trees into paths from a root or junction to a tip, parents first. Each follows its largest branch, so
/// that a trunk is smoothed as a whole and gets no kink at a side branch.
pub fn vessels(graph: &Graph, roots: &[usize]) -> Vec<Vec<usize>> {
    let mut parents = vec![usize::MAX; graph.nodes.len()];
    let mut order = roots.to_vec();
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        for &child in graph.links(node) {
            if child != parents[node] {
                parents[child] = node;
                order.push(child);
            }
        }
        next += 1;
    }
    let mut volumes = vec![0.0; graph.nodes.len()];
    for &node in order[roots.len()..].iter().rev() {
        volumes[node] += graph.nodes[node].radius.powi(2) * graph.distance(node, parents[node]);
        volumes[parents[node]] += volumes[node];
    }
    let mut pending: Vec<Vec<usize>> = roots.iter().rev().map(|&root| vec![root]).collect();
    let mut vessels = Vec::new();
    while let Some(mut vessel) = pending.pop() {
        loop {
            let end = vessel[vessel.len() - 1];
            let children = graph.links(end).iter().copied().filter(|&child| child != parents[end]);
            let Some(largest) = greatest(children.clone(), |&child| volumes[child]) else { break };
            pending.extend(children.filter(|&child| child != largest).map(|child| vec![end, child]));
            vessel.push(largest);
        }
        vessels.push(vessel);
    }
    vessels
}

/// Moves a branch's start onto its parent, and tapers the shift off along the branch.
fn attach(positions: &mut [Point], junction: &Node, params: &FinishParams) {
    let (shift, arc) = (junction.position - positions[0], arc_lengths(positions));
    let reach = (params.attach_radii * junction.radius).max(params.attach_shifts * shift.length());
    let reach = reach.min(arc[arc.len() - 1]).max(1e-9);
    for (position, distance) in positions.iter_mut().zip(arc) {
        *position += shift * (1.0 - distance / reach).max(0.0).powi(2);
    }
}

/// Raises the radii to that of the maximum inscribed sphere. In a sac or a heart chamber, few sections can be measured.
fn widen_to_depth(
    graph: &Graph,
    grid: &Grid,
    vessel: &[usize],
    junction: Option<&Node>,
    sizes: &mut [glam::DVec3],
    params: &FinishParams,
) {
    let min_radius = |&node: &usize| {
        let SkeletonNode { position, depth, shared, inside_parent, .. } = graph.nodes[node];
        let slack = params.in_parent_voxels * graph.voxel_mm;
        let in_parent =
            junction.is_some_and(|parent| position.distance(parent.position) + depth < parent.radius + slack);
        if shared || inside_parent || in_parent {
            0.0
        } else {
            depth.min(grid.distance_to_border(position)) - params.depth_excess_voxels * graph.voxel_mm
        }
    };
    let min_radius: Vec<f64> = vessel.iter().map(min_radius).collect();
    for (at, size) in sizes.iter_mut().enumerate() {
        let around = &min_radius[at.saturating_sub(1)..(at + 2).min(min_radius.len())];
        *size *= (around.iter().sum::<f64>() / around.len() as f64 / size.x).max(1.0);
    }
}

/// Widens the neck of a sac. It has no measured section, and would take the size of a small branch beyond the dome.
fn widen_neck(graph: &Graph, vessel: &[usize], sizes: &mut [glam::DVec3], params: &FinishParams) {
    let (arc, depth) = (graph.arc(vessel), |at: usize| graph.nodes[vessel[at]].depth);
    let is_dome = |&at: &usize| {
        sizes[at].x > params.sac_widening * sizes[0].x && sizes[at].x > depth(0) && arc[at] < depth(0) + 2.0 * depth(at)
    };
    let dome = (1..vessel.len()).find(is_dome).unwrap_or(0);
    for (at, size) in sizes[..dome].iter_mut().enumerate() {
        *size *= ((depth(at) - params.depth_excess_voxels * graph.voxel_mm) / size.x).max(1.0);
    }
}

struct Builder<'a> {
    params: &'a FinishParams,
    step: f64,
    tree_nodes: Vec<Node>,
    tree_node_of: Vec<Option<usize>>,
    /// The blood's contrast at each node, propagated from the last vessel upstream that was wide enough to measure it.
    blood: Vec<Option<f64>>,
}

impl Builder<'_> {
    /// The radius, and the shortest and longest diameter, at each node. Untrusted sections are interpolated.
    fn sizes(&mut self, graph: &Graph, vessel: &[usize], centred: &Centred) -> Vec<glam::DVec3> {
        let (arc, params) = (arc_lengths(&centred.positions), self.params);
        let trusted = (0..vessel.len()).filter(|&at| centred.trusted[at]);
        let (places, sections): (Vec<f64>, Vec<_>) =
            trusted.filter_map(|at| Some((arc[at], centred.sections[at]?))).unzip();
        if sections.is_empty() {
            let radii = vessel[1..].iter().map(|&node| graph.nodes[node].radius);
            let narrowest = crate::util::statistics::quantile(radii, params.unmeasured_quantile);
            return vec![glam::DVec3::new(1.0, 2.0, 2.0) * narrowest.unwrap_or(graph.voxel_mm); vessel.len()];
        }
        let reach = |at: usize| params.width_smoothing.max_mm(sections[at].half_width, graph.voxel_mm);
        let smoothed = |value: fn(&super::section::CrossSection) -> DVec4| {
            let values: Vec<DVec4> = sections.iter().map(value).collect();
            let (low, high) =
                values.iter().fold((DVec4::MAX, DVec4::MIN), |(low, high), &next| (low.min(next), high.max(next)));
            smooth(&values, &places, |_| 1.0, reach).into_iter().map(|value| value.clamp(low, high)).collect::<Vec<_>>()
        };
        let widths = smoothed(|section| DVec4::new(section.half_width, section.blur_mm, section.peak, 0.0));
        let shapes = smoothed(|section| DVec4::new(section.diameters[0], section.diameters[1], 0.0, 0.0));
        let mut blood = self.blood[vessel[0]];
        let size = |(&node, &distance): (&usize, &f64)| {
            let [half_width, blur_mm, peak, _] = along(&widths, &places, distance).to_array();
            let by_width = blur::radius(half_width / blur_mm);
            if by_width > params.full_contrast_radius {
                let (here, fraction) = (peak / blur::peak_fraction(by_width), params.contrast_update);
                blood = Some(blood.map_or(here, |before| (1.0 - fraction) * before + fraction * here));
            }
            self.blood[node] = self.blood[node].or(blood);
            let radius = blur_mm * blur::resolve(half_width / blur_mm, blood.map(|blood| peak / blood));
            let radius = radius.max(params.min_radius_voxels * graph.voxel_mm);
            let shape = along(&shapes, &places, distance);
            glam::DVec3::new(1.0, 2.0 * shape.x.min(1.0), 2.0 * shape.y.max(1.0)) * radius
        };
        vessel.iter().zip(&arc).map(size).collect()
    }

    /// Adds a vessel's nodes, evenly spaced between its junctions.
    fn add(&mut self, graph: &Graph, vessel: &[usize], positions: &[Point], sizes: &[glam::DVec3]) {
        let arc = arc_lengths(positions);
        let tree_node = |parent: Option<usize>, distance: f64| {
            let rounded = |value: f64| (value * 1e4).round() / 1e4;
            let [radius, min_diameter, max_diameter] = along(sizes, &arc, distance).map(rounded).to_array();
            let section = Section { area: rounded(PI * radius * radius), min_diameter, max_diameter };
            Node { parent, position: along(positions, &arc, distance).map(rounded), radius, section: Some(section) }
        };
        let mut last = *self.tree_node_of[vessel[0]].get_or_insert_with(|| {
            self.tree_nodes.push(tree_node(None, 0.0));
            self.tree_nodes.len() - 1
        });
        let mut start = 0;
        for end in (1..vessel.len()).filter(|&at| graph.degree(vessel[at]) != 2) {
            let length = arc[end] - arc[start];
            let is_short = length < self.params.min_branch_steps * self.step;
            let count = if is_short { 0 } else { (length / self.step).round().max(1.0) as usize };
            let mut added = vec![last];
            for at in 1..=count {
                let next = tree_node(Some(last), arc[start] + length * at as f64 / count as f64);
                if next.position.distance(self.tree_nodes[last].position) > self.params.min_edge_steps * self.step {
                    last = self.tree_nodes.len();
                    self.tree_nodes.push(next);
                }
                added.push(last);
            }
            for at in start + 1..=end {
                let nearest = ((arc[at] - arc[start]) / length.max(1e-9) * count as f64).round() as usize;
                self.tree_node_of[vessel[at]] = Some(added[nearest.min(count)]);
            }
            start = end;
        }
    }
}
