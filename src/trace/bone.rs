//! Tells vessels from bone and other bright things by their shape, along the centrelines.

use super::graph::Graph;
use crate::disjoint_sets::DisjointSets;
use crate::statistics::quantile;

/// Vessels wider than this, such as the aorta or a heart chamber, need not be round.
const POOL_RADIUS_MM: f64 = 3.5;

/// The spots that are not vessel. Each spot votes by its section; the labels are those that agree best with the votes
/// and change only where the centreline is thin (a Potts model, solved exactly on the widest spanning tree).
pub fn find(graph: &Graph, seeds: &[usize]) -> Vec<usize> {
    let wide = graph.living().map(|spot| &graph.spots[spot]).filter(|spot| spot.radius > POOL_RADIUS_MM);
    let blood = quantile(wide.map(|spot| spot.brightness), 0.6).unwrap_or(0.0);
    let mut votes: Vec<f64> = (0..graph.spots.len()).map(|spot| vote(graph, spot, blood)).collect();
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
        } else {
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

/// Positive for a vessel, in proportion to the length that the spot stands for.
fn vote(graph: &Graph, id: usize, blood: f64) -> f64 {
    let spot = &graph.spots[id];
    let evidence = match spot.radius > POOL_RADIUS_MM && spot.brightness > 0.7 * blood {
        true => spot.radius / POOL_RADIUS_MM,
        false => ((1.8 - spot.elongation) / 0.4).clamp(-1.0, 1.0),
    };
    evidence * graph.share(id)
}
