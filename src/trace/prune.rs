//! Removes what thinning makes of bumps and pinholes: spurs, loops inside one lumen, and doubled junctions.

use super::graph::{Chain, Graph};
use crate::space::Grid;
use crate::statistics::least;

/// A branch must stand this far out of its parent's wall, and more on a coarse scan or a wide parent.
const LEAST_PROTRUSION_MM: f64 = 1.5;

/// Prunes until nothing changes. A sac's tuft goes the same way, since every twig of it lies inside the sac.
pub fn spurs(graph: &mut Graph) {
    loop {
        let tips = graph.living().filter(|&spot| graph.degree(spot) == 1);
        let twigs = tips.map(|tip| graph.chain(tip, graph.links(tip)[0]));
        let mut spurs: Vec<(f64, Chain)> = twigs.map(|twig| (prominence(graph, &twig), twig)).collect();
        spurs.retain(|(prominence, _)| *prominence < 1.0);
        if spurs.is_empty() {
            return;
        }
        // Of the last two twigs at a junction, the more prominent stays as the vessel's end.
        spurs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, twig) in spurs {
            let (&junction, twig) = twig.split_last().expect("a chain has two ends");
            if graph.degree(junction) > 2 {
                twig.iter().for_each(|&spot| graph.remove(spot, Some(junction)));
            }
        }
    }
}

/// How far a twig, given from its tip, stands out of the vessels at its base; 1 is just enough.
fn prominence(graph: &Graph, twig: &[usize]) -> f64 {
    let (junction, inner) = (twig[twig.len() - 1], twig[twig.len() - 2]);
    let (radius, length) = (graph.spots[junction].radius, graph.length(twig));
    let needed = LEAST_PROTRUSION_MM.max(3.0 * graph.voxel_mm).max(0.8 * radius);
    if graph.degree(junction) < 3 || length > 4.0 * (radius + needed) {
        return f64::INFINITY;
    }
    let reach = if radius > 2.0 * graph.voxel_mm { length + radius } else { radius };
    let around: Vec<usize> = graph.explore(junction, reach, |_, next| next == inner).collect();
    let protrusion = |&spot: &usize| {
        let beyond = |&other: &usize| graph.distance(spot, other) - graph.spots[other].radius;
        graph.spots[spot].radius + around.iter().map(beyond).fold(f64::INFINITY, f64::min)
    };
    twig.iter().map(protrusion).fold(0.0, f64::max) / needed
}

/// Opens, without a record, each loop that is too short to go round anything but a flaw in the lumen.
pub fn pinholes(graph: &mut Graph) {
    let weakness = |graph: &Graph, spot: usize| graph.spots[spot].brightness * graph.spots[spot].radius;
    let weakest_link = |chain: Chain| {
        let link = least(chain.windows(2), |pair| weakness(graph, pair[0]) + weakness(graph, pair[1]))?;
        let widest = chain.iter().map(|&spot| graph.spots[spot].radius).fold(0.0, f64::max);
        let longest = 8.0 * graph.voxel_mm + 4.0 * widest;
        let inner = graph.degree(chain[0]) > 1 && graph.degree(chain[chain.len() - 1]) > 1;
        let strength = weakness(graph, link[0]) + weakness(graph, link[1]);
        (inner && graph.length(&chain) < longest).then_some((strength, link[0], link[1], longest))
    };
    let mut links: Vec<_> = graph.chains().into_iter().filter_map(weakest_link).collect();
    links.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, a, b, longest) in links {
        if graph.explore(a, longest, |from, to| (from, to) == (a, b)).any(|spot| spot == b) {
            graph.unlink(a, b);
        }
    }
}

/// Junctions closer than the scan or their own lumen can tell apart become one.
pub fn merge_junctions(graph: &mut Graph) {
    let mut merged = vec![false; graph.spots.len()];
    for chain in graph.chains() {
        let (a, b) = (chain[0], chain[chain.len() - 1]);
        let apart = (1.5 * graph.voxel_mm).max(0.5 * graph.spots[a].radius.min(graph.spots[b].radius));
        if a == b || merged[a] || merged[b] || graph.degree(a).min(graph.degree(b)) < 3 || graph.length(&chain) > apart
        {
            continue;
        }
        let arms: Vec<usize> = graph.links(b).iter().copied().filter(|&arm| arm != chain[chain.len() - 2]).collect();
        graph.spots[a].position = graph.spots[a].position.midpoint(graph.spots[b].position);
        chain[1..].iter().for_each(|&spot| graph.remove(spot, Some(a)));
        arms.into_iter().for_each(|arm| graph.link(a, arm));
        (merged[a], merged[b]) = (true, true);
    }
}

/// Thinning runs on into the cap of a blind end, where the radius is the cap's and not the vessel's.
pub fn caps(graph: &mut Graph, grid: &Grid) {
    for tip in 0..graph.spots.len() {
        if graph.degree(tip) != 1 || grid.distance_to_border(graph.spots[tip].position) < graph.voxel_mm {
            continue;
        }
        let twig = graph.chain(tip, graph.links(tip)[0]);
        let in_cap = |at: usize| {
            twig[at + 1..].iter().take(200).any(|&inner| {
                let (rise, gap) =
                    (graph.spots[inner].radius - graph.spots[twig[at]].radius, graph.distance(inner, twig[at]));
                graph.degree(inner) == 2 && rise > 0.6 * gap.max(graph.voxel_mm)
            })
        };
        let end = (0..twig.len() - 2).take_while(|&at| in_cap(at)).count();
        twig[..end].iter().for_each(|&spot| graph.remove(spot, Some(twig[end])));
    }
}
