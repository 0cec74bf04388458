//! Resolves the topology: which meetings of vessels are bifurcations, which are crossings or contacts, and where each
//! true loop is cut.
//!
//! The graph is split into *segments* of vessel, with *transitions* from the end of one into the end of another
//! (`network`). In a solution, every segment is fed through exactly one transition, from one of the inflows (`flow`).
//! Transitions, blind ends and long routes each have a cost (`costs`), and a local search over the whole graph
//! minimises the total (`search`). Two vessels cross where two transitions use the same nodes, and a loop is cut where
//! a segment feeds nothing (`rebuild`). The trees of the inflows are then joined near their trunks (`joins`).

mod ambiguities;
mod costs;
mod flow;
mod inflows;
mod joins;
mod network;
mod params;
mod rebuild;
mod search;
mod stubs;
#[cfg(test)]
mod tests;
mod valleys;

use super::graph::Graph;
use super::params::TraceParams;
use super::prune;
use super::review::Place;
use super::section::SectionSampler;
use costs::Costs;
use flow::Flow;
use network::Network;
pub use params::ConnectParams;
use rebuild::InflowTrees;

/// Leaves the graph without loops, and records the opened connections in its `cuts`. Returns the ambiguous decisions,
/// most important first. `roots` gives a node of each component of a graph.
pub fn resolve(
    sampler: &SectionSampler,
    graph: &mut Graph,
    roots: impl FnOnce(&Graph) -> Vec<usize>,
    thresholds: &TraceParams,
) -> Vec<Place> {
    let params = &thresholds.connect;
    let links: Vec<Vec<usize>> = (0..graph.nodes.len()).map(|node| graph.links(node).to_vec()).collect();
    let valleys = valleys::open(graph, params);
    prune::spurs(graph, &thresholds.prune);
    let network = Network::new(graph, &inflows::find(graph, &roots(graph), params), params);
    let costs = Costs::new(sampler, graph, &network, params);
    let mut flow = Flow::shortest_paths(&network, &costs, params.first_guess_per_mm);
    let margins = search::improve(&mut flow, params);
    let mut inflow_trees = InflowTrees::build(graph, &flow, params);
    inflow_trees.contacts.extend(valleys);
    let mut places = joins::apply(graph, &inflow_trees, params);
    places.extend(ambiguities::find(graph, &flow, &margins, params));
    places.sort_by(|a, b| b.importance.total_cmp(&a.importance));
    prune::spurs(graph, &thresholds.prune);
    stubs::restore(graph, &links);
    prune::merge_junctions(graph, &thresholds.prune);
    places
}

/// The cubic millimetres of vessel that a node stands for.
fn volume(graph: &Graph, node: usize) -> f64 {
    std::f64::consts::PI * graph.nodes[node].radius.powi(2) * graph.node_length(node)
}
