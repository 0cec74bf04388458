//! Separates wide vessels that only touch side to side, as a carotid artery and a jugular vein do.
//!
//! Such a contact is a waist that lies across the axes of both lumens, whereas a stenosis lies along its vessel. If the
//! two are also connected elsewhere, the loop is left to `connect`, unless their contrast differs. Then they are an
//! artery and a vein, and are separated at every waist between them (a mutex watershed).

use glam::DVec3;

use super::features::Features;
use super::params::ContactParams;
use crate::algorithms::trace::arm::Arm;
use crate::algorithms::trace::graph::Graph;
use crate::util::disjoint_sets::DisjointSets;
use crate::util::statistics::{greatest, least, median};

struct Contact {
    link: [usize; 2],
    /// A node on the axis of each vessel.
    axes: [usize; 2],
}

/// Returns the two ends of each link that was opened.
pub fn separate(graph: &mut Graph, features: &[Option<Features>], params: &ContactParams) -> Vec<[usize; 2]> {
    let contacts: Vec<Contact> = graph.chains().iter().filter_map(|chain| contact(graph, chain, params)).collect();
    let blood = |axis: usize| {
        let depth = graph.nodes[axis].depth;
        let near = graph.nodes_within(axis, params.axis_radii * depth, |_, next| {
            graph.nodes[next].depth < params.max_waist_fraction * depth
        });
        median(near.filter_map(|node| features[node].filter(|found| found.is_homogeneous)?.blood))
    };
    let differs = |&[a, b]: &[usize; 2]| {
        blood(a).zip(blood(b)).is_some_and(|(a, b)| a.min(b) < params.max_vein_fraction * a.max(b))
    };
    let unlike: Vec<[usize; 2]> = contacts.iter().map(|contact| contact.axes).filter(differs).collect();

    let mut opened: Vec<[usize; 2]> = contacts.iter().map(|contact| contact.link).collect();
    opened.iter().for_each(|&[a, b]| graph.unlink(a, b));
    let (mut components, waists) = keep_apart(graph, &unlike, params);
    waists.iter().for_each(|&[a, b]| graph.unlink(a, b));
    opened.extend(waists);
    let (in_loops, separated): (Vec<_>, Vec<_>) =
        opened.into_iter().partition(|&[a, b]| components.find(a) == components.find(b));
    in_loops.into_iter().for_each(|[a, b]| graph.link(a, b));
    separated
}

/// Joins the links, deepest first, except for waists that would connect the two nodes of a pair. Returns the components
/// and those waists.
fn keep_apart(graph: &Graph, pairs: &[[usize; 2]], params: &ContactParams) -> (DisjointSets, Vec<[usize; 2]>) {
    let depth = |&[a, b]: &[usize; 2]| graph.nodes[a].depth.min(graph.nodes[b].depth);
    let (mut components, mut waists) = (DisjointSets::new(graph.nodes.len()), Vec::new());
    for link in graph.links_by_strength(|node| graph.nodes[node].depth) {
        let [one, other] = link.map(|node| components.find(node));
        let mut wider = pairs.iter().filter(|pair| depth(&link) < params.max_waist_fraction * depth(pair));
        if one != other
            && wider.any(|pair| [[one, other], [other, one]].contains(&pair.map(|node| components.find(node))))
        {
            waists.push(link);
        } else {
            components.join(one, other);
        }
    }
    (components, waists)
}

/// The contact at a chain's waist, if it is one.
fn contact(graph: &Graph, chain: &[usize], params: &ContactParams) -> Option<Contact> {
    let depth = |node: usize| graph.nodes[node].depth;
    if chain.len() < 4 || graph.degree(chain[0]).max(graph.degree(chain[chain.len() - 1])) < 3 {
        return None;
    }
    // Each side keeps a link, so that it can be told which component it is in.
    let link = least(chain[1..chain.len() - 1].windows(2), |link| depth(link[0]) + depth(link[1]))?;
    let (a, b) = (link[0], link[1]);
    let waist = depth(a).min(depth(b));
    let axes = [passing_axis(graph, a, b, params)?, passing_axis(graph, b, a, params)?];
    let [one, other] = axes.map(depth);
    let is_waist = waist < (params.max_waist_fraction * one.min(other)).max(0.5 * params.blur_voxels * graph.voxel_mm);
    (is_waist && one.max(other) > params.min_radius_mm).then_some(Contact { link: [a, b], axes })
}

/// The axis node of the vessel whose wall `from` lies in, if that vessel runs across the link to `away`.
fn passing_axis(graph: &Graph, from: usize, away: usize, params: &ContactParams) -> Option<usize> {
    let node = |node: usize| &graph.nodes[node];
    let side = |start: usize, reach: f64| graph.nodes_within(start, reach, move |_, next| next == away);
    let reaches_waist = |&other: &usize| {
        graph.distance(from, other)
            < params.max_length_radii * node(other).depth + 0.5 * params.blur_voxels * graph.voxel_mm
    };
    let is_across = |middle: usize, direction: DVec3| {
        let outwards = (node(middle).position - node(away).position).normalize_or_zero();
        outwards.dot(direction.normalize_or_zero()).abs() < params.min_crossing.to_radians().cos()
    };
    let near: Vec<usize> = side(from, params.max_radius_mm).filter(reaches_waist).collect();
    let deepest = greatest(near.iter().copied(), |&other| node(other).depth)?;
    let radius = node(deepest).depth;
    // The axis is met first straight across from the waist.
    let middle = near.iter().copied().find(|&other| node(other).depth > radius - graph.voxel_mm)?;
    if radius > params.min_radius_mm {
        let axis = side(middle, params.axis_radii * radius)
            .filter(|&other| node(other).depth > params.max_waist_fraction * radius);
        let far = greatest(axis, |&other| graph.distance(middle, other))?;
        return (graph.distance(middle, far) > radius && is_across(middle, node(far).position - node(middle).position))
            .then_some(deepest);
    }
    // A branch of the wider vessel may turn at once, so a thin one must run on both ways.
    let passes = |&junction: &usize| {
        let arms = graph.links(junction).iter().map(|&next| Arm::of(graph, graph.chain(junction, next)));
        let across: Vec<Arm> = arms.filter(|arm| is_across(junction, arm.direction)).collect();
        let is_straight = |a: &Arm, b: &Arm| (-a.direction).angle_between(b.direction).to_degrees() < params.max_turn;
        across.iter().any(|a| across.iter().any(|b| is_straight(a, b)))
    };
    near.iter().filter(|&&other| graph.degree(other) > 2).any(passes).then_some(deepest)
}
