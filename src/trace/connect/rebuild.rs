//! Relinks the graph as a flow reads it: a tree for each inflow, joined where a vessel runs from one to another.

use std::collections::HashSet;

use super::ConnectParams;
use super::flow::Flow;
use crate::trace::graph::Graph;

/// Leaves the graph without loops, and records each connection that it opens.
pub fn apply(graph: &mut Graph, flow: &Flow, params: &ConnectParams) {
    let mut links: Vec<[usize; 2]> = graph.all_links().collect();
    let mut layout = Layout::of(graph, flow);
    links.retain(|link| !layout.laid.contains(link));
    let strength = |graph: &Graph, [a, b]: [usize; 2]| graph.spots[a].strength().min(graph.spots[b].strength());
    links.sort_by(|&one, &other| strength(graph, other).total_cmp(&strength(graph, one)));

    // What no vessel runs along hangs from its strongest neighbour, for pruning to judge.
    let mut trees = graph.connections();
    let mut reach: Vec<Option<f64>> = vec![None; graph.spots.len()];
    for (spot, distance) in layout.distances.iter().enumerate().filter(|(_, distance)| distance.is_some()) {
        reach[trees.find(spot)] = *distance;
    }
    for [a, b] in links {
        let [one, other] = [a, b].map(|spot| trees.find(spot));
        if one == other || reach[one].is_some() && reach[other].is_some() {
            layout.contacts.push([a, b]);
        } else {
            trees.join(a, b);
            reach[trees.find(a)] = reach[one].or(reach[other]);
            graph.link(a, b);
        }
    }

    let distance = |spot: usize| {
        graph.explore(spot, f64::INFINITY, |_, _| false).find_map(|near| layout.distances[near]).unwrap_or(0.0)
    };
    let cost = |[a, b]: [usize; 2]| (distance(a) + distance(b)) / params.join_mm - strength(graph, [a, b]).ln();
    let mut contacts: Vec<(f64, [usize; 2])> = layout.contacts.iter().map(|&link| (cost(link), link)).collect();
    contacts.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, [a, b]) in contacts {
        if trees.join(a, b) {
            graph.link(a, b);
        } else {
            super::record(graph, [a, b], params);
        }
    }
}

/// Lays each vessel along the spots of its stretches and passages. One that finds a spot taken gets a copy of it.
struct Layout {
    /// For each spot, the one that it is a copy of, or itself.
    originals: Vec<usize>,
    /// For each spot that a vessel runs through, the way from its inflow in millimetres.
    distances: Vec<Option<f64>>,
    /// The original links that a vessel runs along.
    laid: HashSet<[usize; 2]>,
    /// Pairs of spots where two vessels touch.
    contacts: Vec<[usize; 2]>,
}

impl Layout {
    fn of(graph: &mut Graph, flow: &Flow) -> Self {
        let (network, count) = (flow.network, graph.spots.len());
        let mut layout = Self {
            originals: (0..count).collect(),
            distances: vec![None; count],
            laid: HashSet::new(),
            contacts: vec![],
        };
        graph.all_links().collect::<Vec<_>>().into_iter().for_each(|[a, b]| graph.unlink(a, b));
        // The last spot of each stretch before its far junction, which it reaches only if it runs on from there.
        let mut tails: Vec<Option<usize>> = vec![None; network.chains.len()];
        for id in flow.downstream_order() {
            let passage = &network.passages[id];
            let mut path = network.path(graph, passage);
            path.extend(network.spots_from(passage.to).skip(1));
            path.pop();
            let mut last = tails[passage.from / 2].unwrap_or_else(|| {
                layout.distances[path[0]].get_or_insert(0.0);
                path[0]
            });
            for spot in path {
                last = layout.step(graph, last, spot);
            }
            tails[passage.to / 2] = Some(last);
        }
        layout
    }

    /// Extends a vessel from `last` to an original spot. Gives that spot, or the vessel's own copy of it.
    fn step(&mut self, graph: &mut Graph, last: usize, spot: usize) -> usize {
        if let Some(&known) = graph.links(last).iter().chain([&last]).find(|&&next| self.originals[next] == spot) {
            return known;
        }
        let before = self.originals[last];
        self.laid.insert([before.min(spot), before.max(spot)]);
        let mut next = spot;
        if self.distances[spot].is_some() {
            graph.spots[spot].shared = true;
            next = graph.add(graph.spots[spot]);
            self.originals.push(spot);
            self.distances.push(None);
            self.contacts.extend((before == last).then_some([spot, next]));
        }
        self.distances[next] = self.distances[last].map(|distance| distance + graph.distance(last, next));
        graph.link(last, next);
        next
    }
}
