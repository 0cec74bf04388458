//! Tells vessels from bone and other bright things by their shape, along the centrelines.

use super::graph::{Graph, Spot};
use super::section::Probe;
use crate::disjoint_sets::DisjointSets;
use crate::space::spread_directions;
use crate::statistics::quantile;

/// Blood that lies this deep, as in the aorta or a heart chamber, need not have a round section.
const POOL_DEPTH_MM: f64 = 2.5;

/// The spots that are not vessel. Each spot votes by its section; the labels are those that agree best with the votes
/// and change only where the centreline is thin (a Potts model, solved exactly on the widest spanning tree).
pub fn find(probe: &Probe, graph: &Graph, blood: Option<f64>, seeds: &[usize]) -> Vec<usize> {
    let pools: Vec<usize> = graph.living().filter(|&spot| is_pool(probe, graph, spot, blood)).collect();
    // A stent or a dissection's flap makes a net of odd sections around a pool, which says nothing against it.
    let mut beside_pool = vec![false; graph.spots.len()];
    let spots = graph.locator();
    for pool in pools.iter().map(|&spot| &graph.spots[spot]) {
        let near = spots.locate_within_distance(pool.position.to_array(), (pool.depth + 2.0 * graph.voxel_mm).powi(2));
        near.for_each(|spot| beside_pool[spot.data] = true);
    }
    let roundness = |spot: usize| {
        ((1.8 - graph.spots[spot].elongation) / 0.4).clamp(if beside_pool[spot] { 0.2 } else { -1.0 }, 1.0)
    };
    let mut votes: Vec<f64> = (0..graph.spots.len()).map(|spot| roundness(spot) * graph.share(spot)).collect();
    pools.iter().for_each(|&spot| votes[spot] = 2.0 * graph.spots[spot].depth / POOL_DEPTH_MM * graph.share(spot));
    seeds.iter().for_each(|&seed| votes[seed] = f64::MAX / 1e6);

    let calibre = |[a, b]: [usize; 2]| graph.spots[a].radius.min(graph.spots[b].radius);
    let strength = |[a, b]: [usize; 2]| calibre([a, b]) * graph.spots[a].brightness.min(graph.spots[b].brightness);
    let mut links: Vec<[usize; 2]> = graph.all_links().collect();
    links.sort_by(|&one, &other| strength(other).total_cmp(&strength(one)));
    let mut sets = DisjointSets::new(graph.spots.len());
    let mut spanning = vec![Vec::new(); graph.spots.len()];
    for [a, b] in links {
        if sets.join(a, b) {
            spanning[a].push(b);
            spanning[b].push(a);
        } else if !beside_pool[a] {
            // Spongy bone is full of loops.
            votes[a] -= 3.0 * graph.voxel_mm;
            votes[b] -= 3.0 * graph.voxel_mm;
        }
    }

    let mut order: Vec<(usize, usize)> =
        graph.living().filter(|&spot| sets.find(spot) == spot).map(|root| (root, root)).collect();
    let mut next = 0;
    while let Some(&(spot, parent)) = order.get(next) {
        order.extend(spanning[spot].iter().filter(|&&child| child != parent).map(|&child| (child, spot)));
        next += 1;
    }
    let change = |link: [usize; 2]| 8.0 * graph.voxel_mm + 4.0 * calibre(link);
    for &(spot, parent) in order.iter().rev().filter(|(spot, parent)| spot != parent) {
        votes[parent] += votes[spot].clamp(-change([spot, parent]), change([spot, parent]));
    }
    let mut is_bone = vec![false; graph.spots.len()];
    for &(spot, parent) in &order {
        let free = spot == parent || votes[spot].abs() > change([spot, parent]);
        is_bone[spot] = if free { votes[spot] < 0.0 } else { is_bone[parent] };
    }
    graph.living().filter(|&spot| is_bone[spot]).collect()
}

/// Deep, even, and neither much dimmer nor much brighter than the scan's blood, if that is known.
fn is_pool(probe: &Probe, graph: &Graph, spot: usize, blood: Option<f64>) -> bool {
    let Spot { position, depth, .. } = graph.spots[spot];
    if depth < POOL_DEPTH_MM.max(1.8 * graph.voxel_mm) {
        return false;
    }
    let reach = 0.7 * (depth - graph.voxel_mm);
    let inside: Vec<f64> =
        spread_directions(14).map(|direction| probe.grey(position + direction * reach) - probe.background).collect();
    let [dim, typical, bright] = [0.15, 0.5, 0.85].map(|share| quantile(inside.iter().copied(), share).unwrap_or(0.0));
    bright - dim < (2.0 * probe.noise).max(0.15 * typical)
        && blood.is_none_or(|blood| (0.5..1.4).contains(&(typical / (blood - probe.background))))
}
