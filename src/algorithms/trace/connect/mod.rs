//! Decides what joins what: which meetings of vessels are bifurcations, which are crossings or contacts, and where each
//! true loop is cut.
//!
//! The graph is read as stretches of vessel, with passages from the end of one into the end of another. Every stretch
//! must get its blood through exactly one passage, from one of the inflows. Passages, blind ends and long ways each
//! have a cost, and one search over the whole graph looks for the cheapest reading. Two vessels cross where two
//! passages use the same spots, and a loop is cut where a stretch feeds nothing. The trees of the inflows are then
//! joined near their trunks.

mod close_calls;
mod evidence;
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
use super::section::Probe;
use evidence::Evidence;
use flow::Flow;
use network::Network;
pub use params::ConnectParams;
use rebuild::Forest;

/// Leaves the graph without loops, with the connections that were opened in its `cuts`. Gives the close calls, most
/// important first. `roots` gives a spot of each piece of a graph.
pub fn resolve(
    probe: &Probe,
    graph: &mut Graph,
    roots: impl FnOnce(&Graph) -> Vec<usize>,
    thresholds: &TraceParams,
) -> Vec<Place> {
    let params = &thresholds.connect;
    let links: Vec<Vec<usize>> = (0..graph.spots.len()).map(|spot| graph.links(spot).to_vec()).collect();
    let valleys = valleys::open(graph, params);
    prune::spurs(graph, &thresholds.prune);
    let network = Network::new(graph, &inflows::find(graph, &roots(graph), params), params);
    let evidence = Evidence::new(probe, graph, &network, params);
    let mut flow = Flow::cheapest_ways(&network, &evidence, params.first_guess_per_mm);
    let margins = search::improve(&mut flow, params);
    let mut forest = Forest::lay(graph, &flow, params);
    forest.contacts.extend(valleys);
    let mut places = joins::apply(graph, &forest, params);
    places.extend(close_calls::find(graph, &flow, &margins, params));
    places.sort_by(|a, b| b.importance.total_cmp(&a.importance));
    prune::spurs(graph, &thresholds.prune);
    stubs::restore(graph, &links);
    prune::merge_junctions(graph, &thresholds.prune);
    places
}

/// The cubic millimetres of vessel that a spot stands for.
fn volume(graph: &Graph, spot: usize) -> f64 {
    std::f64::consts::PI * graph.spots[spot].radius.powi(2) * graph.share(spot)
}
