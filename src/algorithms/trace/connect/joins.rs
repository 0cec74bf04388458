//! Joins the trees of several inflows into one, where a communicating artery would.

use super::ConnectParams;
use super::rebuild::Forest;
use crate::algorithms::trace::graph::{Graph, Spot};
use crate::algorithms::trace::review::{Place, PlaceKind};

/// A connection that the flow does not use.
struct Contact {
    link: [usize; 2],
    /// The spots that stand for its ends after pruning.
    ends: [usize; 2],
    cost: f64,
    /// Whether a vessel runs on past it on both sides.
    is_touch: bool,
    /// The millimetres to the nearer of the two trunks.
    beyond_trunk: f64,
}

/// Closes the best contact between each two trees, and records the others. Gives the places where vessels only touch
/// and that decided whether two trees are one.
pub fn apply(graph: &mut Graph, forest: &Forest, params: &ConnectParams) -> Vec<Place> {
    let mut contacts: Vec<Contact> =
        forest.contacts.iter().filter_map(|&link| rate(graph, forest, link, params)).collect();
    let stays_open = |contact: &Contact| contact.is_touch && contact.beyond_trunk > params.max_communicating_mm;
    contacts.sort_by(|a, b| stays_open(a).cmp(&stays_open(b)).then(a.cost.total_cmp(&b.cost)));
    let (mut trees, mut volumes) = (graph.connections(), vec![0.0; graph.spots.len()]);
    graph.living().for_each(|spot| volumes[trees.find(spot)] += super::volume(graph, spot));
    let mut places = Vec::new();
    for contact in contacts {
        let [a, b] = contact.ends;
        let (one, other) = (volumes[trees.find(a)], volumes[trees.find(b)]);
        let decides = trees.join(a, b);
        if decides {
            volumes[trees.find(a)] = one + other;
            // Trunks that meet are one vessel, or a confluence.
            if contact.is_touch && contact.beyond_trunk > 0.0 {
                places.push(place(graph, contact.link[0], stays_open(&contact), params.touch_doubt * one.min(other)));
            }
        }
        if decides && !stays_open(&contact) {
            graph.link(a, b);
        } else if contact.link.iter().all(|&spot| is_blood(graph, &graph.spots[spot], params)) {
            graph.cuts.push(contact.link);
        }
    }
    places
}

fn rate(graph: &Graph, forest: &Forest, link: [usize; 2], params: &ConnectParams) -> Option<Contact> {
    let ends = [graph.survivor(link[0])?, graph.survivor(link[1])?];
    let [one, other] = ends.map(|end| forest.beyond_trunk(graph, end));
    let strength = graph.spots[link[0]].strength().min(graph.spots[link[1]].strength());
    let reach = params.link.sum(ends.iter().map(|&end| graph.spots[end].radius).sum(), graph.voxel_mm);
    let runs_on = |&end: &usize| {
        graph.degree(end) > 1 || graph.explore(end, reach, |_, _| false).any(|near| graph.degree(near) > 2)
    };
    // Pruning takes away a long way through blur, and then nothing is left to join.
    (graph.distance(ends[0], ends[1]) < 2.0 * reach).then(|| Contact {
        link,
        ends,
        cost: (one + other) / params.join_mm - strength.ln(),
        is_touch: ends.iter().all(runs_on),
        beyond_trunk: one.min(other),
    })
}

/// Vessels that meet only in their blur, or in noise, do not make a loop.
fn is_blood(graph: &Graph, spot: &Spot, params: &ConnectParams) -> bool {
    spot.depth > 0.0 && !spot.outshone && spot.brightness >= params.noise_share * graph.faint
}

fn place(graph: &Graph, spot: usize, stays_open: bool, importance: f64) -> Place {
    let (kind, reason) = match stays_open {
        true => (PlaceKind::Cut, "Two trees with inflows of their own touch here, far out, and were kept apart."),
        false => (PlaceKind::Join, "Two trees with inflows of their own were joined here, but may only touch."),
    };
    let position = graph.spots[spot].position;
    Place { kind, position, reason: reason.into(), points: Vec::new(), importance }
}
