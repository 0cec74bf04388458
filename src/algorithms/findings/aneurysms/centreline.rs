//! Gives each sac a centreline from its parent, through its neck, into its dome.

use std::f64::consts::PI;

use super::Candidate;
use super::sac::Slice;
use crate::algorithms::tree::{MIN_EDGE_MM, Node, Section};
use crate::util::statistics::least;

/// A traced centreline is in the dome if it comes within this fraction of the dome's diameter of its middle.
const NEAR_DIAMETERS: f64 = 0.25;

/// Sets the sac's `node` and `dome_node`. Nodes are only appended, so existing ones keep their ids.
pub fn extend_into_sac(sac: &mut Candidate, nodes: &mut Vec<Node>, may_add: bool) {
    let (aneurysm, axis) = (&mut sac.aneurysm, &sac.axis);
    let Some(goal) = axis.last() else { return };
    let upstream = |id: usize| std::iter::successors(Some(id), |&id| nodes[id].parent);
    let gap = |id: usize, slice: &Slice| nodes[id].position.distance(slice.centre);
    let near_goal = |&id: &usize| gap(id, goal) <= axis[0].centre.distance(goal.centre) + 0.5 * axis[0].diameter;
    let level = |id: usize| (nodes[id].position - aneurysm.neck_centre).dot(aneurysm.neck_normal);
    // A vessel that only touches the dome does not enter through the neck.
    let entry = |id: usize| {
        let mut way = upstream(id).take_while(near_goal);
        way.find(|&id| gap(id, &axis[0]) < 0.5 * axis[0].diameter).filter(|_| level(id) > 0.0)
    };
    let entered = (0..nodes.len()).filter(|&id| entry(id).is_some());
    let mut last = least(entered.chain([aneurysm.node]), |&id| gap(id, goal)).unwrap_or(aneurysm.node);
    if may_add && gap(last, goal) > NEAR_DIAMETERS * aneurysm.dome_diameter {
        let reached = level(last);
        let ahead = |slice: &&Slice| (slice.centre - aneurysm.neck_centre).dot(aneurysm.neck_normal) > reached;
        for slice in axis.iter().filter(ahead).chain([goal]) {
            if slice.centre.distance(nodes[last].position) > MIN_EDGE_MM {
                let (diameter, radius) = (slice.diameter, 0.5 * slice.diameter);
                let section =
                    Some(Section { area: PI * radius * radius, min_diameter: diameter, max_diameter: diameter });
                nodes.push(Node { parent: Some(last), position: slice.centre, radius, section });
                last = nodes.len() - 1;
            }
        }
    }
    let way = std::iter::successors(Some(last), |&id| nodes[id].parent);
    aneurysm.node = least(way, |&id| nodes[id].position.distance(aneurysm.neck_centre)).unwrap_or(last);
    aneurysm.dome_node = last;
}
