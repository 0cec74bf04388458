//! Relinks the graph as a flow reads it: one tree for each inflow.
//!
//! Each vessel is laid along the spots of its stretches and passages. One that finds a spot taken gets a copy of it.

use std::collections::HashSet;

use super::ConnectParams;
use super::flow::Flow;
use crate::algorithms::trace::graph::Graph;

pub struct Forest {
    /// Pairs of spots that were connected and no longer are.
    pub contacts: Vec<[usize; 2]>,
    /// For each spot that a vessel runs through, the millimetres since that vessel left the trunk of its tree.
    distances: Vec<Option<f64>>,
    /// For each spot, the one that it is a copy of, or itself.
    originals: Vec<usize>,
    /// The original links that a vessel runs along.
    laid: HashSet<[usize; 2]>,
}

impl Forest {
    pub fn lay(graph: &mut Graph, flow: &Flow, params: &ConnectParams) -> Self {
        let (network, count) = (flow.network, graph.spots.len());
        let (distances, originals) = (vec![None; count], (0..count).collect());
        let mut forest = Self { contacts: Vec::new(), distances, originals, laid: HashSet::new() };
        let links: Vec<[usize; 2]> = graph.all_links().collect();
        links.iter().for_each(|&[a, b]| graph.unlink(a, b));
        // The last spot of each stretch before its far junction, which it reaches only if it runs on from there.
        let mut tails: Vec<Option<usize>> = vec![None; network.chains.len()];
        let mut inflows: Vec<usize> = (0..network.chains.len()).collect();
        for passage in flow.downstream_order().into_iter().map(|id| &network.passages[id]) {
            let (parent, stretch) = (passage.from / 2, passage.to / 2);
            inflows[stretch] = inflows[parent];
            let is_trunk = flow.load(stretch) > params.trunk_share * flow.load(inflows[stretch]);
            let mut path = network.path(graph, passage);
            path.extend(network.spots_from(passage.to).skip(1));
            path.pop();
            let start = tails[parent].unwrap_or_else(|| {
                forest.distances[path[0]].get_or_insert(0.0);
                path[0]
            });
            tails[stretch] = Some(path.into_iter().fold(start, |last, spot| forest.step(graph, last, spot, is_trunk)));
        }
        forest.attach_rest(graph, links);
        forest
    }

    /// The millimetres from the trunk of a spot's tree to the spot.
    pub fn beyond_trunk(&self, graph: &Graph, spot: usize) -> f64 {
        graph.explore(spot, f64::INFINITY, |_, _| false).find_map(|near| self.distances[near]).unwrap_or(0.0)
    }

    /// Extends a vessel from `last` to an original spot. Gives that spot, or the vessel's own copy of it.
    fn step(&mut self, graph: &mut Graph, last: usize, spot: usize, is_trunk: bool) -> usize {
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
        let length = if is_trunk { 0.0 } else { graph.distance(last, next) };
        self.distances[next] = self.distances[last].map(|distance| distance + length);
        graph.link(last, next);
        next
    }

    /// What no vessel runs along hangs from its strongest neighbour, for pruning to judge.
    fn attach_rest(&mut self, graph: &mut Graph, mut links: Vec<[usize; 2]>) {
        links.retain(|link| !self.laid.contains(link));
        let strength = |&[a, b]: &[usize; 2]| graph.spots[a].strength().min(graph.spots[b].strength());
        links.sort_by(|one, other| strength(other).total_cmp(&strength(one)));
        let (mut trees, mut is_fed) = (graph.connections(), vec![false; graph.spots.len()]);
        (0..is_fed.len()).for_each(|spot| is_fed[trees.find(spot)] |= self.distances[spot].is_some());
        for [a, b] in links {
            let [one, other] = [a, b].map(|spot| is_fed[trees.find(spot)]);
            if one && other || !trees.join(a, b) {
                self.contacts.push([a, b]);
            } else {
                is_fed[trees.find(a)] = one || other;
                graph.link(a, b);
            }
        }
    }
}
