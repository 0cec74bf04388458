//! Prunes the artefacts of thinning: spurs, small loops inside one lumen, doubled junctions and end caps.

use std::collections::HashSet;

use super::graph::{Chain, Graph};
use super::params::{HaloParams, PruneParams, ScaledLength};
use crate::space::Grid;
use crate::util::disjoint_sets::DisjointSets;
use crate::util::progress::{Cancelled, Progress};
use crate::util::statistics::least;

/// Removes spurs until none is left. This includes the twigs inside a sac, since none protrudes from it.
pub fn spurs(graph: &mut Graph, params: &PruneParams) {
    loop {
        let tips = graph.active_nodes().filter(|&node| graph.degree(node) == 1);
        let twigs = tips.map(|tip| graph.chain(tip, graph.links(tip)[0]));
        let mut spurs: Vec<(f64, Chain)> = twigs.map(|twig| (prominence(graph, &twig, params), twig)).collect();
        spurs.retain(|(prominence, _)| *prominence < 1.0);
        if spurs.is_empty() {
            return;
        }
        // Of the last two twigs at a junction, the more prominent stays as the vessel's end.
        spurs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, twig) in spurs {
            let (&junction, twig) = twig.split_last().expect("a chain has two ends");
            if graph.degree(junction) > 2 {
                twig.iter().for_each(|&node| graph.remove(node, Some(junction)));
            }
        }
    }
}

/// How far a twig, given from its tip, protrudes from the vessels at its base, relative to the minimum for a branch.
fn prominence(graph: &Graph, twig: &[usize], params: &PruneParams) -> f64 {
    let (junction, inner) = (twig[twig.len() - 1], twig[twig.len() - 2]);
    let (radius, length) = (graph.nodes[junction].radius, graph.length(twig));
    let faint =
        twig.iter().filter(|&&node| graph.nodes[node].brightness < graph.faint_threshold).count() * 2 > twig.len();
    let voxels = if faint { params.min_faint_protrusion_voxels } else { params.min_protrusion.voxels };
    let needed =
        ScaledLength { voxels, ..params.min_protrusion }.max_mm(radius, graph.voxel_mm).max(params.min_protrusion_mm);
    if graph.degree(junction) < 3 || length > params.certain_branch_lengths * (radius + needed) {
        return f64::INFINITY;
    }
    let reach = if radius > params.wide_parent_voxels * graph.voxel_mm { length + radius } else { radius };
    let around: Vec<usize> = graph.nodes_within(junction, reach, |_, next| next == inner).collect();
    let protrusion = |&node: &usize| {
        let beyond = |&other: &usize| graph.distance(node, other) - graph.nodes[other].radius;
        graph.nodes[node].radius + around.iter().map(beyond).fold(f64::INFINITY, f64::min)
    };
    // The blur around a vessel has no section of its own, and does not make a branch.
    let own = twig.iter().filter(|&&node| graph.nodes[node].is_lumen());
    let own_length: f64 = own.clone().map(|&node| graph.node_length(node)).sum();
    own.map(protrusion).fold(0.0, f64::max).min(own_length + graph.voxel_mm) / needed
}

/// Opens each loop that closes only through a halo, which is the blur between two vessels. No cut is recorded.
pub fn halos(graph: &mut Graph, params: &HaloParams) {
    let dimness = |chain: Chain| {
        let ends = [chain[0], chain[chain.len() - 1]];
        let brightness = |node: &usize| graph.nodes[*node].brightness;
        let link = least(chain.windows(2), |pair| pair.iter().map(brightness).sum())?;
        let fraction =
            link.iter().map(brightness).fold(f64::MAX, f64::min) / ends.iter().map(brightness).fold(f64::MAX, f64::min);
        let walls: f64 = ends.iter().map(|&end| graph.nodes[end].radius).sum();
        let own = chain.iter().filter(|&&node| graph.nodes[node].is_lumen() && graph.degree(node) == 2);
        let own_length: f64 = own.map(|&node| graph.node_length(node)).sum();
        let inner = ends.iter().all(|&end| graph.degree(end) > 2);
        let blurred = own_length
            < params.walls.sum_mm(walls, graph.voxel_mm).max(params.min_lumen_fraction * graph.length(&chain));
        (inner
            && (blurred && fraction < params.valley_fraction
                || link.iter().any(|node| brightness(node) < params.noise_fraction * graph.faint_threshold)))
        .then_some([link[0].min(link[1]), link[0].max(link[1])])
    };
    let halos: HashSet<[usize; 2]> = graph.chains().into_iter().filter_map(dimness).collect();
    // In a spanning tree of the strongest links, a halo loses to any path that is not much weaker.
    let strength = |link: &[usize; 2]| {
        let handicap = if halos.contains(link) { params.strength_fraction } else { 1.0 };
        handicap * graph.nodes[link[0]].strength().min(graph.nodes[link[1]].strength())
    };
    let mut links: Vec<(f64, [usize; 2])> = graph.all_links().map(|link| (strength(&link), link)).collect();
    links.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut components = DisjointSets::new(graph.nodes.len());
    for (_, [a, b]) in links {
        if !components.join(a, b) && halos.contains(&[a, b]) {
            graph.unlink(a, b);
        }
    }
}

/// Opens each loop that is so short that it can only surround a hole in the segmentation. No cut is recorded.
pub fn pinholes(graph: &mut Graph, params: &PruneParams, progress: &Progress) -> Result<(), Cancelled> {
    let weakest_link = |chain: Chain| {
        let link = least(chain.windows(2), |pair| graph.nodes[pair[0]].strength() + graph.nodes[pair[1]].strength())?;
        let widest = chain.iter().map(|&node| graph.nodes[node].radius).fold(0.0, f64::max);
        let longest = params.pinhole.sum_mm(widest, graph.voxel_mm);
        let inner = graph.degree(chain[0]) > 1 && graph.degree(chain[chain.len() - 1]) > 1;
        let strength = graph.nodes[link[0]].strength() + graph.nodes[link[1]].strength();
        (inner && graph.length(&chain) < longest).then_some((strength, link[0], link[1], longest))
    };
    let mut links: Vec<_> = graph.chains().into_iter().filter_map(weakest_link).collect();
    links.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (strength, a, b, longest) in links {
        progress.check()?;
        let is_blocked = |from: usize, to: usize| {
            (from, to) == (a, b) || graph.nodes[to].strength() < params.min_pinhole_detour * strength
        };
        if graph.nodes_within(a, longest, is_blocked).any(|node| node == b) {
            graph.unlink(a, b);
        }
    }
    Ok(())
}

/// Merges the junctions that are closer than the scan's resolution, or lie in one lumen.
pub fn merge_junctions(graph: &mut Graph, params: &PruneParams) {
    let mut merged = vec![false; graph.nodes.len()];
    for chain in graph.chains() {
        let (a, b) = (chain[0], chain[chain.len() - 1]);
        let apart = params.same_junction.max_mm(graph.nodes[a].radius.min(graph.nodes[b].radius), graph.voxel_mm);
        if a == b || merged[a] || merged[b] || graph.degree(a).min(graph.degree(b)) < 3 || graph.length(&chain) > apart
        {
            continue;
        }
        let arms: Vec<usize> = graph.links(b).iter().copied().filter(|&arm| arm != chain[chain.len() - 2]).collect();
        graph.nodes[a].position = graph.nodes[a].position.midpoint(graph.nodes[b].position);
        chain[1..].iter().for_each(|&node| graph.remove(node, Some(a)));
        arms.into_iter().for_each(|arm| graph.link(a, arm));
        (merged[a], merged[b]) = (true, true);
    }
}

/// Trims each blind end back to where the vessel has its full radius. Thinning continues into the rounded end cap.
pub fn caps(graph: &mut Graph, grid: &Grid, params: &PruneParams) {
    for tip in 0..graph.nodes.len() {
        if graph.degree(tip) != 1 || grid.distance_to_border(graph.nodes[tip].position) < graph.voxel_mm {
            continue;
        }
        let twig = graph.chain(tip, graph.links(tip)[0]);
        let (arc, depth) = (graph.arc(&twig), |at: usize| graph.nodes[twig[at]].depth);
        let base = twig.len() - 1;
        let own =
            arc[base] - if graph.degree(twig[base]) > 2 { params.parent_depths * depth(base) } else { 0.5 * arc[base] };
        let cap = (0..base - 1).filter(|&at| arc[at] < own.min(params.cap.sum_mm(depth(at), graph.voxel_mm)));
        let deepest = cap.map(depth).fold(0.0, f64::max);
        let full = params.full_depth_fraction * deepest - params.depth_error_voxels * graph.voxel_mm;
        let end = (0..twig.len() - 2).find(|&at| depth(at) >= full).unwrap_or(0);
        twig[..end].iter().for_each(|&node| graph.remove(node, Some(twig[end])));
    }
}
