//! Decides what joins what: which meetings of vessels are bifurcations, which are crossings or contacts, and where each
//! true loop is cut.
//!
//! The graph is read as stretches of vessel, with passages from the end of one into the end of another. Every stretch
//! must get its blood through exactly one passage, from one of the inflows. Passages, blind ends and long ways each have
//! a cost, and one search over the whole graph looks for the cheapest reading. Two vessels cross where two passages
//! use the same spots, and a loop is cut where a stretch feeds nothing.

mod close_calls;
mod evidence;
mod flow;
mod inflows;
mod network;
mod params;
mod rebuild;
mod search;
mod valleys;

use super::graph::{Graph, Spot};
use super::params::TraceParams;
use super::prune;
use super::review::Place;
use super::section::Probe;
use evidence::Evidence;
use flow::Flow;
use network::Network;
pub use params::ConnectParams;

/// Leaves the graph without loops, with the connections that were opened in its `cuts`. Gives the close calls, most
/// important first. `roots` gives a spot of each piece of a graph.
pub fn resolve(
    probe: &Probe,
    graph: &mut Graph,
    roots: impl FnOnce(&Graph) -> Vec<usize>,
    thresholds: &TraceParams,
) -> Vec<Place> {
    let params = &thresholds.connect;
    valleys::open(graph, params);
    prune::spurs(graph, &thresholds.prune);
    let network = Network::new(graph, &inflows::find(graph, &roots(graph), params), params);
    let evidence = Evidence::new(probe, graph, &network, params);
    let mut flow = Flow::cheapest_ways(&network, &evidence, params.first_guess_per_mm);
    let margins = search::improve(&mut flow, params);
    let places = close_calls::find(graph, &flow, &margins, params);
    rebuild::apply(graph, &flow, params);
    prune::spurs(graph, &thresholds.prune);
    prune::merge_junctions(graph, &thresholds.prune);
    places
}

/// Keeps a record of a connection that was opened, unless the two vessels met only in their blur.
fn record(graph: &mut Graph, link: [usize; 2], params: &ConnectParams) {
    let is_blood =
        |spot: &Spot| spot.depth > 0.0 && !spot.outshone && spot.brightness >= params.noise_share * graph.faint;
    if link.iter().all(|&spot| is_blood(&graph.spots[spot])) {
        graph.cuts.push(link);
    }
}
