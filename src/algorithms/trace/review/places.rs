//! Turns what was left out, bridged or could not be followed into places to check.

use std::f64::consts::PI;

use super::{Place, PlaceKind, ReviewParams};
use crate::algorithms::trace::graph::Graph;
use crate::algorithms::trace::is_bright_ahead;
use crate::algorithms::trace::section::Probe;
use crate::algorithms::trace::select::{LeftOut, Reason};
use crate::algorithms::tree::polyline::along;
use crate::space::Point;
use crate::util::statistics::{greatest, least, median};

/// The place of a piece that was left out, if it is like a vessel, and whether it touches the tree.
pub fn left_out(graph: &Graph, piece: &LeftOut, params: &ReviewParams) -> Option<(Place, bool)> {
    let contacts = piece.contacts.iter().filter(|(kept, _)| graph.survivor(*kept).is_some());
    let contact = greatest(contacts, |(_, own)| graph.spots[*own].strength());
    let (why, likelihood) = match piece.reason {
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
    let own = piece.centreline.iter().copied().filter(|&spot| !graph.spots[spot].engulfed);
    let typical = |value: &dyn Fn(usize) -> f64| median(own.clone().map(value));
    let brightness = typical(&|spot| graph.spots[spot].brightness)?;
    let is_like_vessel = piece.was_shaped_like_vessel
        || piece.clear_length > 0.0
        || contact.is_some_and(|&(kept, _)| brightness > params.min_brightness_share * graph.spots[kept].brightness);
    if !is_like_vessel || piece.length < params.min_piece_mm {
        return None;
    }
    let radius = typical(&|spot| graph.spots[spot].radius)?;
    // No more blood can enter a piece than passes its contact.
    let fed_radius = radius.min(contact.map_or(params.unseen_feeder_mm, |&(_, own)| graph.spots[own].radius));
    let (relation, likelihood) = match contact {
        Some(_) => ("touches the tree", likelihood),
        None => ("lies apart from the tree", likelihood * params.likelihood_if_apart),
    };
    let at = contact.map_or(piece.centreline[piece.centreline.len() / 2], |&(_, own)| own);
    let length = piece.length.min(graph.length(&piece.centreline));
    let place = Place {
        kind: PlaceKind::LeftOut,
        position: graph.spots[at].position,
        reason: format!("A piece of {:.0} mm, {:.1} mm wide, {relation} and {why}.", length, 2.0 * radius),
        points: graph.positions(&piece.centreline),
        importance: likelihood
            * tube_volume(fed_radius, piece.clear_length + params.unclear_weight * piece.length.min(params.counted_mm)),
    };
    Some((place, contact.is_some()))
}

/// `bridge` holds the spots from one end to the other.
pub fn bridged(graph: &Graph, bridge: &[usize], params: &ReviewParams) -> Option<Place> {
    let (length, middle) = (graph.length(bridge), bridge[bridge.len() / 2]);
    (graph.degree(middle) > 0 && length > params.min_gap_mm).then(|| Place {
        kind: PlaceKind::Gap,
        position: graph.spots[middle].position,
        reason: format!("The vessel was followed across {length:.0} mm where it is faint, or hidden by bone or metal."),
        points: graph.positions(bridge),
        importance: params.likelihood_of_bridge * tube_volume(graph.spots[bridge[0]].radius, params.counted_mm),
    })
}

/// The widest of the contacts that were parted, for each two trees.
pub fn contact(graph: &Graph, contacts: &[[usize; 2]], params: &ReviewParams) -> Vec<Place> {
    let mut ends: Vec<[usize; 2]> =
        contacts.iter().filter_map(|&[a, b]| Some([graph.survivor(a)?, graph.survivor(b)?])).collect();
    let radius = |&[a, b]: &[usize; 2]| graph.spots[a].radius.max(graph.spots[b].radius);
    ends.sort_by(|one, other| radius(other).total_cmp(&radius(one)));
    let mut trees = graph.connections();
    ends.retain(|&[a, b]| trees.join(a, b));
    let place = |ends: &[usize; 2]| Place {
        kind: PlaceKind::Cut,
        position: graph.spots[ends[0]].position.midpoint(graph.spots[ends[1]].position),
        reason: "Two wide vessels were taken only to touch here, as an artery and a vein do, and are separate trees."
            .into(),
        points: Vec::new(),
        importance: params.likelihood_if_unlike * tube_volume(radius(ends), params.counted_mm),
    };
    ends.iter().map(place).collect()
}

/// Where each tree after the first comes nearest to it.
pub fn separate_trees(graph: &Graph, roots: &[usize], params: &ReviewParams) -> Vec<Place> {
    let (main, others): (Vec<_>, Vec<_>) = graph.pieces().into_iter().partition(|piece| piece.contains(&roots[0]));
    let main = graph.locator_of(main.into_iter().flatten());
    let place = |piece: Vec<usize>| {
        let nearest = |spot: usize| Some((spot, main.nearest_neighbor(graph.spots[spot].position.to_array())?.data));
        let (own, other) = least(piece.iter().filter_map(|&spot| nearest(spot)), |&(a, b)| graph.distance(a, b))?;
        let (gap, length) = (graph.distance(own, other), graph.extent(&piece));
        let likelihood = params.likelihood_if_small * (params.warned_piece_mm / gap).min(1.0);
        Some(Place {
            kind: PlaceKind::Gap,
            position: graph.spots[own].position,
            reason: format!(
                "A separate tree of {length:.0} mm comes within {gap:.0} mm of the main tree, and was not joined."
            ),
            points: Vec::new(),
            importance: likelihood * tube_volume(graph.spots[own].radius, length.min(params.counted_mm)),
        })
    };
    others.into_iter().filter_map(place).collect()
}

/// The ends of wide vessels that something dense lies ahead of.
pub fn blocked_ends(probe: &Probe, graph: &Graph, params: &ReviewParams) -> Vec<Place> {
    let place = |tip: usize| {
        let (arm, at): (_, Point) = (graph.arm_at_tip(tip), graph.spots[tip].position);
        let is_blocked = (params.min_blocked_radius_mm..params.min_wide_end_mm).contains(&arm.radius)
            && probe.volume.grid().distance_to_border(at) > arm.radius + 2.0 * graph.voxel_mm
            && probe.is_near_dense(at - arm.direction * arm.radius, arm.radius + graph.voxel_mm);
        is_blocked.then(|| Place {
            kind: PlaceKind::Gap,
            position: at,
            reason: format!(
                "A vessel {:.1} mm wide ends at bone, calcium or metal, and could not be followed further.",
                2.0 * arm.radius
            ),
            points: Vec::new(),
            importance: params.likelihood_if_unlike * tube_volume(arm.radius, params.counted_mm),
        })
    };
    graph.living().filter(|&spot| graph.degree(spot) == 1).filter_map(place).collect()
}

/// Where a wide vessel's centreline stops inside the scan, with nothing but twigs leading on, though the scan is
/// bright ahead. Where it is dark, the findings list a possible occlusion.
pub fn wide_ends(probe: &Probe, graph: &Graph, roots: &[usize], params: &ReviewParams) -> Vec<Place> {
    let place = |spot: usize| {
        let arms = graph.links(spot).iter().map(|&next| graph.chain(spot, next));
        let measured = |arm: Vec<usize>| Some((median(arm.iter().map(|&spot| graph.spots[spot].radius))?, arm));
        let arms: Vec<(f64, Vec<usize>)> = arms.filter_map(measured).collect();
        let (&(widest, ref arm), at) = (greatest(&arms, |arm| arm.0)?, graph.spots[spot].position);
        let is_end = widest > params.min_wide_end_mm
            && graph.spots[spot].radius > params.twig_share * widest
            && arms.iter().filter(|arm| arm.0 > params.twig_share * widest).count() == 1
            && probe.volume.grid().distance_to_border(at) > params.end_radii * widest
            && roots.iter().all(|&root| graph.distance(root, spot) > params.end_radii * widest);
        if !is_end {
            return None;
        }
        let behind = along(&graph.positions(arm), &graph.arc(arm), params.end_radii * widest);
        let blood = median(arm.iter().map(|&spot| probe.grey(graph.spots[spot].position)))?;
        let heading = (at - behind).normalize_or_zero();
        is_bright_ahead(probe.volume, at, heading, widest, [probe.background, blood]).then(|| Place {
            kind: PlaceKind::Gap,
            position: at,
            reason: format!(
                "A vessel {:.1} mm wide could not be followed further, though the scan is bright ahead of it.",
                2.0 * widest
            ),
            points: Vec::new(),
            importance: params.likelihood_if_unlike * tube_volume(widest, params.counted_mm),
        })
    };
    graph.living().filter(|&spot| graph.degree(spot) != 2).filter_map(place).collect()
}

fn tube_volume(radius: f64, length: f64) -> f64 {
    PI * radius * radius * length
}
