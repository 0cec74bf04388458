//! Parts two vessels that touch or cross. Four arms meet there, and they pair up into two that run on unchanged.

use super::arm::{Arm, contact_valley};
use super::graph::{Chain, Graph, WEAKEST_DETOUR};
use crate::tree::polyline::along;

/// Where four arms meet: at one spot, or two at each end of a short chain.
struct Contact {
    middle: Chain,
    /// For each vessel, the two steps from the middle into its arms.
    vessels: [[[usize; 2]; 2]; 2],
    /// How unlike one vessel the worse pair of arms is, less the evidence against a junction.
    doubt: f64,
    /// Whether two like vessels run straight through.
    clean: bool,
}

/// A loop proves that something must be cut, so a fair match is enough there.
const DOUBT_ON_A_LOOP: f64 = 1.1;
/// Without a loop, parting makes a tree of its own. Paired branches such as the renal arteries must not qualify.
const MISMATCH_ALONE: f64 = 0.3;
const EVENNESS_ALONE: f64 = 0.75;

pub fn part(graph: &mut Graph) {
    let crossroads = graph.living().filter(|&spot| graph.degree(spot) == 4).map(|spot| vec![spot]);
    let bridges = graph.chains().into_iter().filter(|chain| {
        let [a, b] = [chain[0], chain[chain.len() - 1]];
        let longest = 7.0 * (graph.spots[a].radius + graph.spots[b].radius);
        a != b && graph.degree(a) == 3 && graph.degree(b) == 3 && graph.length(chain) < longest
    });
    let mut contacts: Vec<Contact> = crossroads.chain(bridges).filter_map(|middle| pair_arms(graph, middle)).collect();
    contacts.retain(|contact| contact.doubt < DOUBT_ON_A_LOOP);
    contacts.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));
    for contact in contacts {
        let steps = contact.vessels.as_flattened().iter().copied();
        let mut steps = steps.chain(contact.middle.windows(2).map(|pair| [pair[0], pair[1]]));
        let untouched = steps.all(|[a, b]| graph.links(a).contains(&b) && !graph.spots[a].shared);
        if untouched && (contact.clean || joined_elsewhere(graph, &contact)) {
            separate(graph, &contact);
        }
    }
}

fn pair_arms(graph: &Graph, middle: Chain) -> Option<Contact> {
    let mut ends = vec![middle[0], middle[middle.len() - 1]];
    ends.dedup();
    let steps = ends.iter().flat_map(|&end| graph.links(end).iter().map(move |&next| [end, next]));
    let steps: [[usize; 2]; 4] = steps.filter(|step| !middle.contains(&step[1])).collect::<Vec<_>>().try_into().ok()?;
    let arms = steps.map(|[end, next]| Arm::of(graph, graph.chain(end, next)));
    let width: f64 = ends.iter().map(|&end| graph.spots[end].radius).sum();
    let mismatch = |[a, b]: [usize; 2]| {
        // A vessel that runs through the middle must also head along it.
        let through = (graph.spots[steps[b][0]].position - graph.spots[steps[a][0]].position) / (2.0 * width);
        let sidestep = through.reject_from_normalized((arms[b].direction - arms[a].direction).normalize_or_zero());
        arms[a].mismatch(&arms[b]) + 4.0 * sidestep.length_squared()
    };
    let pairings = [[[0, 1], [2, 3]], [[0, 2], [1, 3]], [[0, 3], [1, 2]]];
    let best = crate::statistics::least(pairings, |&[one, other]| mismatch(one) + mismatch(other))?;
    let [one, other] = best.map(|[a, b]| arms[a].radius + arms[b].radius);
    // Vessels that only touch have nothing between them but their own walls.
    let side_by_side = steps[best[0][0]][0] == steps[best[0][1]][0];
    let walls = 0.5 * (one + other);
    let touching = side_by_side && middle.len() > 1;
    let between = match touching.then(|| contact_valley(graph, &middle)) {
        Some(Some(valley)) => 3.0 + 3.0 * (1.0 - valley),
        Some(None) if graph.length(&middle) > walls + 2.0 * graph.voxel_mm => return None,
        _ => {
            // Branches meet on their parent's axis; vessels that cross pass one over the other.
            let far = |arm: usize| {
                let chain = graph.chain(steps[arm][0], steps[arm][1]);
                along(&graph.positions(&chain), &graph.arc(&chain), walls + 4.0 * graph.voxel_mm)
            };
            let [[a, b], [c, d]] = best.map(|pair| pair.map(far));
            let skew = (a.midpoint(b) - c.midpoint(d)).dot((b - a).cross(d - c).normalize_or_zero()).abs();
            (skew / walls).min(1.5)
        }
    };
    // A true junction has an arm from which blood reaches all others without turning back.
    let worst_turn =
        |from: usize| (0..4).filter(|&to| to != from).map(|to| arms[from].turn(&arms[to])).fold(0.0, f64::max);
    let turning_back = (((0..4).map(worst_turn).fold(180.0, f64::min) - 95.0) / 25.0).clamp(-0.5, 2.0);
    let mismatch = mismatch(best[0]).max(mismatch(best[1]));
    Some(Contact {
        vessels: best.map(|pair| pair.map(|arm| steps[arm])),
        doubt: mismatch - between - turning_back,
        clean: mismatch < MISMATCH_ALONE && one.min(other) > EVENNESS_ALONE * one.max(other),
        middle,
    })
}

fn joined_elsewhere(graph: &Graph, contact: &Contact) -> bool {
    let [one, other] = contact.vessels.map(|vessel| vessel.map(|[_, arm]| arm));
    let mut seen = vec![false; graph.spots.len()];
    contact.middle.iter().for_each(|&spot| seen[spot] = true);
    let least =
        WEAKEST_DETOUR * contact.middle.iter().map(|&spot| graph.spots[spot].strength()).fold(f64::MAX, f64::min);
    let mut queue = std::collections::VecDeque::from(one);
    while let Some(spot) = queue.pop_front() {
        if graph.spots[spot].strength() < least {
            continue;
        }
        if other.contains(&spot) {
            return true;
        }
        queue.extend(graph.links(spot).iter().filter(|&&next| !std::mem::replace(&mut seen[next], true)));
    }
    false
}

/// The second vessel moves to a copy of the stretch that it shares with the first.
fn separate(graph: &mut Graph, contact: &Contact) {
    let (middle, [[a, arm_a], [b, arm_b]]) = (&contact.middle, contact.vessels[1]);
    let halfway = middle.len() / 2;
    if a == b && middle.len() > 1 {
        middle[1..middle.len() - 1].iter().for_each(|&spot| graph.remove(spot, None));
        graph.cut(middle[0], middle[middle.len() - 1]);
        return;
    }
    let mut copies = Vec::new();
    for &spot in middle {
        graph.spots[spot].shared = true;
        copies.push(graph.add(graph.spots[spot]));
    }
    copies.windows(2).for_each(|pair| graph.link(pair[0], pair[1]));
    for (end, arm) in [(a, arm_a), (b, arm_b)] {
        graph.unlink(end, arm);
        graph.link(if end == middle[0] { copies[0] } else { copies[copies.len() - 1] }, arm);
    }
    graph.cuts.push([middle[halfway], copies[halfway]]);
}
