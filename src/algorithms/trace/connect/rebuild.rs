//! Relinks the graph to match a flow: one tree for each inflow.
//!
//! Each vessel follows the nodes of its segments and transitions. A node that another vessel already uses is
//! duplicated.

use std::collections::HashSet;

use super::ConnectParams;
use super::flow::Flow;
use crate::algorithms::trace::graph::Graph;

pub struct InflowTrees {
    /// Pairs of nodes that were connected and no longer are.
    pub contacts: Vec<[usize; 2]>,
    /// For each node that a vessel runs through, the millimetres since that vessel left the trunk of its tree.
    distances: Vec<Option<f64>>,
    /// For each node, the one that it is a copy of, or itself.
    originals: Vec<usize>,
    /// The original links that a vessel runs along.
    used_links: HashSet<[usize; 2]>,
}

impl InflowTrees {
    pub fn build(graph: &mut Graph, flow: &Flow, params: &ConnectParams) -> Self {
        let (network, count) = (flow.network, graph.nodes.len());
        let (distances, originals) = (vec![None; count], (0..count).collect());
        let mut inflow_trees = Self { contacts: Vec::new(), distances, originals, used_links: HashSet::new() };
        let links: Vec<[usize; 2]> = graph.all_links().collect();
        links.iter().for_each(|&[a, b]| graph.unlink(a, b));
        // The last node of each segment before its far junction, which it reaches only if it runs on from there.
        let mut tails: Vec<Option<usize>> = vec![None; network.chains.len()];
        let mut inflows: Vec<usize> = (0..network.chains.len()).collect();
        for transition in flow.downstream_order().into_iter().map(|id| &network.transitions[id]) {
            let (parent, segment) = (transition.from / 2, transition.to / 2);
            inflows[segment] = inflows[parent];
            let is_trunk = flow.load(segment) > params.trunk_fraction * flow.load(inflows[segment]);
            let mut path = network.path(graph, transition);
            path.extend(network.nodes_from(transition.to).skip(1));
            path.pop();
            let start = tails[parent].unwrap_or_else(|| {
                inflow_trees.distances[path[0]].get_or_insert(0.0);
                path[0]
            });
            tails[segment] =
                Some(path.into_iter().fold(start, |last, node| inflow_trees.step(graph, last, node, is_trunk)));
        }
        inflow_trees.attach_rest(graph, links);
        inflow_trees
    }

    /// The millimetres from the trunk of a node's tree to the node.
    pub fn beyond_trunk(&self, graph: &Graph, node: usize) -> f64 {
        graph.nodes_within(node, f64::INFINITY, |_, _| false).find_map(|near| self.distances[near]).unwrap_or(0.0)
    }

    /// Extends a vessel from `last` to an original node. Returns that node, or the vessel's own copy of it.
    fn step(&mut self, graph: &mut Graph, last: usize, node: usize, is_trunk: bool) -> usize {
        if let Some(&known) = graph.links(last).iter().chain([&last]).find(|&&next| self.originals[next] == node) {
            return known;
        }
        let before = self.originals[last];
        self.used_links.insert([before.min(node), before.max(node)]);
        let mut next = node;
        if self.distances[node].is_some() {
            graph.nodes[node].shared = true;
            next = graph.add(graph.nodes[node]);
            self.originals.push(node);
            self.distances.push(None);
            self.contacts.extend((before == last).then_some([node, next]));
        }
        let length = if is_trunk { 0.0 } else { graph.distance(last, next) };
        self.distances[next] = self.distances[last].map(|distance| distance + length);
        graph.link(last, next);
        next
    }

    /// Attaches the nodes that no vessel uses by their strongest links. Pruning then decides whether they stay.
    fn attach_rest(&mut self, graph: &mut Graph, mut links: Vec<[usize; 2]>) {
        links.retain(|link| !self.used_links.contains(link));
        let strength = |&[a, b]: &[usize; 2]| graph.nodes[a].strength().min(graph.nodes[b].strength());
        links.sort_by(|one, other| strength(other).total_cmp(&strength(one)));
        let (mut trees, mut is_fed) = (graph.connected_sets(), vec![false; graph.nodes.len()]);
        (0..is_fed.len()).for_each(|node| is_fed[trees.find(node)] |= self.distances[node].is_some());
        for [a, b] in links {
            let [one, other] = [a, b].map(|node| is_fed[trees.find(node)]);
            if one && other || !trees.join(a, b) {
                self.contacts.push([a, b]);
            } else {
                is_fed[trees.find(a)] = one || other;
                graph.link(a, b);
            }
        }
    }
}
