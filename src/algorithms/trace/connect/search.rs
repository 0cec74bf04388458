//! Lowers the cost of a flow by sequences of changes, in the manner of Kernighan and Lin.
//!
//! One change is seldom enough: to swap the exits of a crossing takes two, and to move a cut round a loop one for each
//! segment on the way. So each change is followed by the best that it makes possible, and the best prefix is kept.

use super::ConnectParams;
use super::flow::Flow;
use super::network::End;
use crate::util::statistics::least;

/// Smaller gains are rounding errors.
const MIN_GAIN: f64 = 1e-6;

/// Runs the search. Returns the margin of each unused transition: the extra cost of the best solution found with it.
pub fn improve(flow: &mut Flow, params: &ConnectParams) -> Vec<f64> {
    let mut margins = vec![f64::INFINITY; flow.network.transitions.len()];
    let mut unchanged = 0;
    for id in (0..margins.len()).cycle() {
        if unchanged == margins.len() || flow.steps.get() > params.max_steps {
            break;
        }
        margins[id] = try_transition(flow, id, params);
        unchanged = if margins[id] < -MIN_GAIN { 0 } else { unchanged + 1 };
    }
    margins
}

/// The change in cost of the best sequence that starts with a transition. It is carried out if it is a gain.
fn try_transition(flow: &mut Flow, first: usize, params: &ConnectParams) -> f64 {
    let network = flow.network;
    let costs = flow.costs;
    let alternatives = |end: End| costs.ranked[end].iter().copied().take(params.max_alternatives);
    let is_open = |flow: &Flow, id: usize| {
        let transition = &network.transitions[id];
        flow.is_outlet(transition.from)
            && flow.feed(transition.to / 2).is_some_and(|feed| feed != id)
            && alternatives(transition.to).any(|alternative| alternative == id)
    };
    if !is_open(flow, first) {
        return f64::INFINITY;
    }
    let start = flow.checkpoint();
    let (mut best, mut margin) = (start, f64::INFINITY);
    let (mut moved, mut next) = (Vec::new(), Some(first));
    while let Some(id) = next {
        let transition = &network.transitions[id];
        let Some(old) = flow.feed(transition.to / 2).map(|old| &network.transitions[old]) else { break };
        if !flow.reroute(id) {
            break;
        }
        let change = flow.cost - start.cost;
        if change < margin.min(-MIN_GAIN) {
            best = flow.checkpoint();
        }
        margin = margin.min(change);
        moved.push(transition.to / 2);
        if moved.len() == params.max_changes || change > params.max_cost_increase {
            break;
        }
        // The next change may use the old feeder or a reversed segment, or move a sibling away from the new feeder.
        let spare = [old.from, old.to].into_iter().flat_map(|end| network.leaving[end].clone());
        let siblings = flow.fed_from(transition.from).flat_map(|id| alternatives(network.transitions[id].to));
        let is_new = |&id: &usize| is_open(flow, id) && !moved.contains(&(network.transitions[id].to / 2));
        let options: Vec<usize> = spare.chain(siblings).filter(is_new).collect();
        next = least(options.into_iter().filter_map(|id| Some((id, cost_with(flow, id)?))), |option| option.1)
            .map(|option| option.0);
    }
    flow.roll_back(best);
    margin
}

fn cost_with(flow: &mut Flow, id: usize) -> Option<f64> {
    let before = flow.checkpoint();
    let cost = flow.reroute(id).then_some(flow.cost);
    flow.roll_back(before);
    cost
}
