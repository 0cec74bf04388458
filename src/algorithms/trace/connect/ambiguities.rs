//! Lists the places where another solution costs only slightly more, and would feed a vessel by a different route.

use super::ConnectParams;
use super::flow::Flow;
use super::network::{End, Network};
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::trace::review::{Place, PlaceKind};
use crate::algorithms::tree::Edit;
use crate::space::Point;

/// The graph must already be relinked to match the flow. `margins` holds the extra cost of using each unused
/// transition.
pub fn find(graph: &Graph, flow: &Flow, margins: &[f64], params: &ConnectParams) -> Vec<Place> {
    let (network, order) = (flow.network, flow.downstream_order());
    let mut distances = vec![0.0; network.entering.len()];
    for transition in order.iter().map(|&id| &network.transitions[id]) {
        distances[transition.to] = distances[transition.from] + transition.length;
        distances[transition.to ^ 1] = distances[transition.to] + network.lengths[transition.to / 2];
    }
    let volume = |&node: &usize| super::volume(graph, node);
    let mut volumes: Vec<f64> = network.chains.iter().map(|chain| chain.iter().map(volume).sum()).collect();
    for transition in order.iter().rev().map(|&id| &network.transitions[id]) {
        volumes[transition.from / 2] += volumes[transition.to / 2];
    }

    let mut ambiguities = Vec::new();
    for (transition, &margin) in network.transitions.iter().zip(margins) {
        let change = distances[transition.from] + transition.length - distances[transition.to];
        if margin >= params.ambiguity_margin || change.abs() < params.min_route_change_mm {
            continue;
        }
        // Where the trees of two inflows were joined, either solution gives the same tree.
        let inner = |end: End| network.nodes_from(end).nth(1).unwrap_or(network.node(end));
        let reach = transition.length + params.min_route_change_mm;
        if graph.nodes_within(inner(transition.from), reach, |_, _| false).any(|node| node == inner(transition.to)) {
            continue;
        }
        let (kind, ambiguity) = match flow.is_outlet(transition.to) {
            true => (PlaceKind::Cut, "Two vessels were taken only to touch here, but one may feed the other"),
            false => (PlaceKind::Join, "A vessel was joined to one of several that meet here, but another may feed it"),
        };
        let way = if change < 0.0 { "shorter" } else { "longer" };
        let inlet = if flow.is_outlet(transition.to) { transition.to ^ 1 } else { transition.to };
        let place = Place {
            fix: vec![
                Edit::Cut(clear_of_junction(graph, network, inlet, 1.0)),
                Edit::Connect(
                    clear_of_junction(graph, network, transition.from, 1.0),
                    clear_of_junction(graph, network, transition.to, 3.0),
                ),
            ],
            kind,
            position: graph.nodes[network.node(transition.to)].position,
            reason: format!("{ambiguity}; its route would then be {:.0} mm {way}.", change.abs()),
            points: Vec::new(),
            importance: volumes[transition.to / 2] / (1.0 + margin.exp()),
        };
        ambiguities.push((place, [transition.from, transition.to]));
    }
    ambiguities.sort_by(|a, b| b.0.importance.total_cmp(&a.0.importance));
    // One place represents all the ambiguities of the vessels that meet there.
    let mut listed = vec![false; network.entering.len()];
    ambiguities.retain(|&(_, ends)| {
        let is_new = ends.iter().all(|&end| !listed[end]);
        let alternatives = ends.iter().flat_map(|&end| &network.entering[end]).map(|&id| network.transitions[id].from);
        alternatives.chain(ends).for_each(|end| listed[end] |= is_new);
        is_new
    });
    ambiguities.into_iter().map(|(place, _)| place).collect()
}

/// The point of a chain that lies `reach` times its junction's radius from an end; in a short chain, `reach` thirds of
/// the way along.
fn clear_of_junction(graph: &Graph, network: &Network, end: End, reach: f64) -> Point {
    let (junction, nodes): (_, Vec<usize>) = (network.node(end), network.nodes_from(end).collect());
    let wanted = reach * (graph.nodes[junction].depth + 2.0 * graph.voxel_mm);
    let furthest = ((nodes.len() - 1) as f64 * reach / 3.0).round() as usize;
    let clear = nodes[..furthest].iter().find(|&&node| graph.distance(junction, node) > wanted);
    graph.nodes[*clear.unwrap_or(&nodes[furthest])].position
}
