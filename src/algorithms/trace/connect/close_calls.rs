//! The places where another reading costs hardly more, and would bring the blood by another route.

use super::ConnectParams;
use super::flow::Flow;
use super::network::End;
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::trace::review::{Place, PlaceKind};

/// The graph is relinked as the flow reads it. `margins` holds what each passage that is not in use would add to the
/// cost.
pub fn find(graph: &Graph, flow: &Flow, margins: &[f64], params: &ConnectParams) -> Vec<Place> {
    let (network, order) = (flow.network, flow.downstream_order());
    let mut distances = vec![0.0; network.entering.len()];
    for passage in order.iter().map(|&id| &network.passages[id]) {
        distances[passage.to] = distances[passage.from] + passage.length;
        distances[passage.to ^ 1] = distances[passage.to] + network.lengths[passage.to / 2];
    }
    let volume = |&spot: &usize| super::volume(graph, spot);
    let mut volumes: Vec<f64> = network.chains.iter().map(|chain| chain.iter().map(volume).sum()).collect();
    for passage in order.iter().rev().map(|&id| &network.passages[id]) {
        volumes[passage.from / 2] += volumes[passage.to / 2];
    }

    let mut calls = Vec::new();
    for (passage, &margin) in network.passages.iter().zip(margins) {
        let change = distances[passage.from] + passage.length - distances[passage.to];
        if margin >= params.close_margin || change.abs() < params.min_route_change_mm {
            continue;
        }
        // Where the trees of two inflows were joined, either reading gives the same tree.
        let inner = |end: End| network.spots_from(end).nth(1).unwrap_or(network.spot(end));
        let reach = passage.length + params.min_route_change_mm;
        if graph.explore(inner(passage.from), reach, |_, _| false).any(|spot| spot == inner(passage.to)) {
            continue;
        }
        let (kind, doubt) = match flow.is_outlet(passage.to) {
            true => (PlaceKind::Cut, "Two vessels were taken only to touch here, but one may feed the other"),
            false => (PlaceKind::Join, "A vessel was joined to one of several that meet here, but another may feed it"),
        };
        let way = if change < 0.0 { "shorter" } else { "longer" };
        let place = Place {
            kind,
            position: graph.spots[network.spot(passage.to)].position,
            reason: format!("{doubt}; its route would then be {:.0} mm {way}.", change.abs()),
            points: Vec::new(),
            importance: volumes[passage.to / 2] / (1.0 + margin.exp()),
        };
        calls.push((place, [passage.from, passage.to]));
    }
    calls.sort_by(|a, b| b.0.importance.total_cmp(&a.0.importance));
    // One place stands for all the calls on the vessels that meet there.
    let mut listed = vec![false; network.entering.len()];
    calls.retain(|&(_, ends)| {
        let is_new = ends.iter().all(|&end| !listed[end]);
        let rivals = ends.iter().flat_map(|&end| &network.entering[end]).map(|&id| network.passages[id].from);
        rivals.chain(ends).for_each(|end| listed[end] |= is_new);
        is_new
    });
    calls.into_iter().map(|(place, _)| place).collect()
}
