//! Joins the trees of several inflows into one, where a communicating artery would.

use super::ConnectParams;
use super::rebuild::InflowTrees;
use crate::algorithms::trace::graph::{Graph, SkeletonNode};
use crate::algorithms::trace::review::{Place, PlaceKind};
use crate::algorithms::tree::Edit;

/// A connection that the flow does not use.
struct Contact {
    link: [usize; 2],
    /// The nodes that stand for its ends after pruning.
    ends: [usize; 2],
    cost: f64,
    /// Whether a vessel runs on past it on both sides.
    is_touch: bool,
    /// The millimetres to the nearer of the two trunks.
    beyond_trunk: f64,
}

/// Links each two trees at their best contact, and records the other contacts as cuts. Returns for review the places
/// where vessels only touch, and which decided whether two trees are joined.
pub fn apply(graph: &mut Graph, inflow_trees: &InflowTrees, params: &ConnectParams) -> Vec<Place> {
    let mut contacts: Vec<Contact> =
        inflow_trees.contacts.iter().filter_map(|&link| evaluate(graph, inflow_trees, link, params)).collect();
    let stays_open = |contact: &Contact| contact.is_touch && contact.beyond_trunk > params.max_communicating_mm;
    contacts.sort_by(|a, b| stays_open(a).cmp(&stays_open(b)).then(a.cost.total_cmp(&b.cost)));
    let (mut trees, mut volumes) = (graph.connected_sets(), vec![0.0; graph.nodes.len()]);
    graph.active_nodes().for_each(|node| volumes[trees.find(node)] += super::volume(graph, node));
    let mut places = Vec::new();
    for contact in contacts {
        let [a, b] = contact.ends;
        let (one, other) = (volumes[trees.find(a)], volumes[trees.find(b)]);
        let decides = trees.join(a, b);
        if decides {
            volumes[trees.find(a)] = one + other;
            // Trunks that meet are one vessel, or a confluence.
            if contact.is_touch && contact.beyond_trunk > 0.0 {
                places.push(place(
                    graph,
                    &contact,
                    stays_open(&contact),
                    params.contact_error_probability * one.min(other),
                ));
            }
        }
        if decides && !stays_open(&contact) {
            graph.link(a, b);
        } else if contact.link.iter().all(|&node| is_blood(graph, &graph.nodes[node], params)) {
            graph.cuts.push(contact.link);
        }
    }
    places
}

fn evaluate(graph: &Graph, inflow_trees: &InflowTrees, link: [usize; 2], params: &ConnectParams) -> Option<Contact> {
    let ends = [graph.surviving_node(link[0])?, graph.surviving_node(link[1])?];
    let [one, other] = ends.map(|end| inflow_trees.beyond_trunk(graph, end));
    let strength = graph.nodes[link[0]].strength().min(graph.nodes[link[1]].strength());
    let reach = params.link.sum_mm(ends.iter().map(|&end| graph.nodes[end].radius).sum(), graph.voxel_mm);
    let runs_on = |&end: &usize| {
        graph.degree(end) > 1 || graph.nodes_within(end, reach, |_, _| false).any(|near| graph.degree(near) > 2)
    };
    // Pruning may have removed a long path through blur, which leaves the ends too far apart to join.
    (graph.distance(ends[0], ends[1]) < 2.0 * reach).then(|| Contact {
        link,
        ends,
        cost: (one + other) / params.join_mm - strength.ln(),
        is_touch: ends.iter().all(runs_on),
        beyond_trunk: one.min(other),
    })
}

/// Vessels that meet only in their blur, or in noise, do not make a loop.
fn is_blood(graph: &Graph, node: &SkeletonNode, params: &ConnectParams) -> bool {
    node.depth > 0.0 && !node.dimmer_than_neighbour && node.brightness >= params.noise_fraction * graph.faint_threshold
}

fn place(graph: &Graph, contact: &Contact, stays_open: bool, importance: f64) -> Place {
    let (kind, reason) = match stays_open {
        true => (PlaceKind::Cut, "Two trees with inflows of their own touch here, far out, and were kept apart."),
        false => (PlaceKind::Join, "Two trees with inflows of their own were joined here, but may only touch."),
    };
    let (position, [a, b]) = (graph.nodes[contact.link[0]].position, contact.ends.map(|end| graph.nodes[end].position));
    let fix = if stays_open { Edit::Connect(a, b) } else { Edit::Cut(a.midpoint(b)) };
    Place { kind, position, reason: reason.into(), points: Vec::new(), importance, fix: vec![fix] }
}
