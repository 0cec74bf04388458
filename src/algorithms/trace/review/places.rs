//! Turns what was left out, bridged or could not be followed into places to check.

use std::f64::consts::PI;

use super::{Place, PlaceKind, ReviewParams};
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::trace::is_bright_ahead;
use crate::algorithms::trace::section::SectionSampler;
use crate::algorithms::trace::select::{LeftOut, Reason};
use crate::algorithms::tree::Edit;
use crate::algorithms::tree::polyline::along;
use crate::space::Point;
use crate::util::statistics::{greatest, least, median};

/// The place of a component that was left out, if it is like a vessel, and whether it touches the tree.
pub fn left_out(graph: &Graph, component: &LeftOut, params: &ReviewParams) -> Option<(Place, bool)> {
    let contacts = component.contacts.iter().filter(|(kept, _)| graph.surviving_node(*kept).is_some());
    let contact = greatest(contacts, |(_, own)| graph.nodes[*own].strength());
    let (why, likelihood) = match component.reason {
        Reason::Shapeless => ("is not shaped like a vessel", params.likelihood_if_unlike),
        Reason::Dimmer => {
            ("is dimmer than the arteries beside it, as a vein or an organ is", params.likelihood_if_unlike)
        }
        Reason::InLung => ("runs into the lung", params.likelihood_if_organ),
        Reason::Chamber => ("is a pool of contrast, as a heart chamber is", params.likelihood_if_organ),
        Reason::WiderThanFeeder => ("is far wider than the vessel that leads to it", params.likelihood_if_unlike),
        Reason::Coiled => ("is wide and winding, as bowel or a venous sinus is", params.likelihood_if_organ),
        Reason::Brighter => ("is brighter than the arteries, as metal is", params.likelihood_if_unlike),
        Reason::Small => ("is too short or too faint to be sure of", params.likelihood_if_small),
        Reason::NotSeeded => return None,
    };
    let own = component.centreline.iter().copied().filter(|&node| !graph.nodes[node].inside_parent);
    let typical = |value: &dyn Fn(usize) -> f64| median(own.clone().map(value));
    let brightness = typical(&|node| graph.nodes[node].brightness)?;
    let is_like_vessel = component.was_shaped_like_vessel
        || component.confident_length > 0.0
        || contact.is_some_and(|&(kept, _)| brightness > params.min_brightness_fraction * graph.nodes[kept].brightness);
    if !is_like_vessel || component.length < params.min_component_mm {
        return None;
    }
    let radius = typical(&|node| graph.nodes[node].radius)?;
    // No more blood can enter a component than passes its contact.
    let fed_radius = radius.min(contact.map_or(params.unseen_feeder_mm, |&(_, own)| graph.nodes[own].radius));
    let (relation, likelihood) = match contact {
        Some(_) => ("touches the tree", likelihood),
        None => ("lies apart from the tree", likelihood * params.likelihood_if_apart),
    };
    let at = contact.map_or(component.centreline[component.centreline.len() / 2], |&(_, own)| own);
    let length = component.length.min(graph.length(&component.centreline));
    let lumen: Vec<usize> = own.filter(|&node| graph.nodes[node].is_lumen()).collect();
    let place = Place {
        kind: PlaceKind::LeftOut,
        fix: vec![Edit::Add(graph.nodes[lumen.get(lumen.len() / 2).copied().unwrap_or(at)].position)],
        position: graph.nodes[at].position,
        reason: format!("A piece of {:.0} mm, {:.1} mm wide, {relation} and {why}.", length, 2.0 * radius),
        points: graph.positions(&component.centreline),
        importance: likelihood
            * tube_volume(
                fed_radius,
                component.confident_length + params.unconfident_weight * component.length.min(params.counted_mm),
            ),
    };
    Some((place, contact.is_some()))
}

/// `bridge` holds the nodes from one end to the other.
pub fn bridged(graph: &Graph, bridge: &[usize], params: &ReviewParams) -> Option<Place> {
    let (length, middle) = (graph.length(bridge), bridge[bridge.len() / 2]);
    (graph.degree(middle) > 0 && length > params.min_gap_mm).then(|| Place {
        kind: PlaceKind::Gap,
        position: graph.nodes[middle].position,
        reason: format!("The vessel was followed across {length:.0} mm where it is faint, or hidden by bone or metal."),
        points: graph.positions(bridge),
        fix: vec![Edit::Cut(graph.nodes[middle].position)],
        importance: params.likelihood_of_bridge * tube_volume(graph.nodes[bridge[0]].radius, params.counted_mm),
    })
}

/// For each pair of trees, the widest of the contacts that were opened between them.
pub fn contact(graph: &Graph, contacts: &[[usize; 2]], params: &ReviewParams) -> Vec<Place> {
    let mut ends: Vec<[usize; 2]> =
        contacts.iter().filter_map(|&[a, b]| Some([graph.surviving_node(a)?, graph.surviving_node(b)?])).collect();
    let radius = |&[a, b]: &[usize; 2]| graph.nodes[a].radius.max(graph.nodes[b].radius);
    ends.sort_by(|one, other| radius(other).total_cmp(&radius(one)));
    let mut trees = graph.connected_sets();
    ends.retain(|&[a, b]| trees.join(a, b));
    let place = |ends: &[usize; 2]| Place {
        kind: PlaceKind::Cut,
        position: graph.nodes[ends[0]].position.midpoint(graph.nodes[ends[1]].position),
        reason: "Two wide vessels were taken only to touch here, as an artery and a vein do, and are separate trees."
            .into(),
        points: Vec::new(),
        fix: vec![Edit::Connect(graph.nodes[ends[0]].position, graph.nodes[ends[1]].position)],
        importance: params.likelihood_if_unlike * tube_volume(radius(ends), params.counted_mm),
    };
    ends.iter().map(place).collect()
}

/// For each tree but the main one, the place where it comes nearest to the main one.
pub fn separate_trees(graph: &Graph, roots: &[usize], params: &ReviewParams) -> Vec<Place> {
    let (main, others): (Vec<_>, Vec<_>) =
        graph.components().into_iter().partition(|component| component.contains(&roots[0]));
    let main = graph.spatial_index_of(main.into_iter().flatten());
    let place = |component: Vec<usize>| {
        let nearest = |node: usize| Some((node, main.nearest_neighbor(graph.nodes[node].position.to_array())?.data));
        let (own, other) = least(component.iter().filter_map(|&node| nearest(node)), |&(a, b)| graph.distance(a, b))?;
        let (gap, length) = (graph.distance(own, other), graph.total_length(&component));
        let likelihood = params.likelihood_if_small * (params.warned_component_mm / gap).min(1.0);
        let ends = [other, own].map(|node| graph.nodes[node].position);
        // A connection across a long, empty gap would only be refused.
        let is_close = gap - graph.nodes[own].radius - graph.nodes[other].radius < params.max_offered_gap_mm;
        Some(Place {
            kind: PlaceKind::Gap,
            position: graph.nodes[own].position,
            reason: format!(
                "A separate tree of {length:.0} mm comes within {gap:.0} mm of the main tree, and was not joined."
            ),
            points: Vec::new(),
            fix: Vec::from_iter(is_close.then_some(Edit::Connect(ends[0], ends[1]))),
            importance: likelihood * tube_volume(graph.nodes[own].radius, length.min(params.counted_mm)),
        })
    };
    others.into_iter().filter_map(place).collect()
}

/// The tips of wide vessels that end at bone, calcium or metal.
pub fn blocked_ends(sampler: &SectionSampler, graph: &Graph, params: &ReviewParams) -> Vec<Place> {
    let place = |tip: usize| {
        let (arm, at): (_, Point) = (graph.arm_at_tip(tip), graph.nodes[tip].position);
        let is_blocked = (params.min_blocked_radius_mm..params.min_wide_end_mm).contains(&arm.radius)
            && sampler.volume.grid().distance_to_border(at) > arm.radius + 2.0 * graph.voxel_mm
            && sampler.is_near_hyperdense(at - arm.direction * arm.radius, arm.radius + graph.voxel_mm);
        is_blocked.then(|| Place {
            kind: PlaceKind::Gap,
            position: at,
            reason: format!(
                "A vessel {:.1} mm wide ends at bone, calcium or metal, and could not be followed further.",
                2.0 * arm.radius
            ),
            points: Vec::new(),
            fix: Vec::new(),
            importance: params.likelihood_if_unlike * tube_volume(arm.radius, params.counted_mm),
        })
    };
    graph.active_nodes().filter(|&node| graph.degree(node) == 1).filter_map(place).collect()
}

/// Where a wide vessel's centreline stops inside the scan, with nothing but twigs leading on, though the scan is
/// bright ahead. Where it is dark, the findings list a possible occlusion.
pub fn wide_ends(sampler: &SectionSampler, graph: &Graph, roots: &[usize], params: &ReviewParams) -> Vec<Place> {
    let place = |node: usize| {
        let arms = graph.links(node).iter().map(|&next| graph.chain(node, next));
        let measured = |arm: Vec<usize>| Some((median(arm.iter().map(|&node| graph.nodes[node].radius))?, arm));
        let arms: Vec<(f64, Vec<usize>)> = arms.filter_map(measured).collect();
        let (&(widest, ref arm), at) = (greatest(&arms, |arm| arm.0)?, graph.nodes[node].position);
        let is_end = widest > params.min_wide_end_mm
            && graph.nodes[node].radius > params.twig_fraction * widest
            && arms.iter().filter(|arm| arm.0 > params.twig_fraction * widest).count() == 1
            && sampler.volume.grid().distance_to_border(at) > params.end_radii * widest
            && roots.iter().all(|&root| graph.distance(root, node) > params.end_radii * widest);
        if !is_end {
            return None;
        }
        let behind = along(&graph.positions(arm), &graph.arc(arm), params.end_radii * widest);
        let blood = median(arm.iter().map(|&node| sampler.intensity(graph.nodes[node].position)))?;
        let heading = (at - behind).normalize_or_zero();
        is_bright_ahead(sampler.volume, at, heading, widest, [sampler.background, blood]).then(|| Place {
            kind: PlaceKind::Gap,
            position: at,
            reason: format!(
                "A vessel {:.1} mm wide could not be followed further, though the scan is bright ahead of it.",
                2.0 * widest
            ),
            points: Vec::new(),
            fix: vec![Edit::Add(at + heading * params.end_radii * widest)],
            importance: params.likelihood_if_unlike * tube_volume(widest, params.counted_mm),
        })
    };
    graph.active_nodes().filter(|&node| graph.degree(node) != 2).filter_map(place).collect()
}

fn tube_volume(radius: f64, length: f64) -> f64 {
    PI * radius * radius * length
}
