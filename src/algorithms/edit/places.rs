//! Takes the places that edits have settled off the list of those to check.

use super::nearest::wall_distance;
use crate::algorithms::trace::review::{Place, PlaceKind, Review};
use crate::algorithms::tree::{Edit, Tree};
use crate::space::Point;
use crate::util::statistics::least;

/// A point this close to a place means that place.
const SAME_PLACE_MM: f64 = 1.0;
/// A point this close to a vessel's wall is on that vessel.
const ON_VESSEL_MM: f64 = 1.0;

/// Whether there was a place at that point.
pub fn dismiss(review: &mut Review, at: Point) -> bool {
    let positions = review.places.iter().map(|place| place.position);
    let nearest = least(positions, |position| position.distance(at)).filter(|near| near.distance(at) < SAME_PLACE_MM);
    review.retain(|place| Some(place.position) != nearest);
    nearest.is_some()
}

pub fn update(review: &mut Review, edit: Edit, [before, after]: [&Tree; 2]) {
    let is_on = |tree: &Tree, point: Point| wall_distance(tree, point) < ON_VESSEL_MM;
    let is_near = |a: Point, b: Point| a.distance(b) < SAME_PLACE_MM;
    let is_settled = |place: &Place| {
        let is_fixed = match (place.fix.first(), edit) {
            (Some(&Edit::Add(fix)), Edit::Add(_) | Edit::Connect(..)) => !is_on(before, fix) && is_on(after, fix),
            (Some(&Edit::Cut(fix)), Edit::Cut(at)) => is_near(fix, at) || is_near(place.position, at),
            (Some(&Edit::Connect(a, b)), Edit::Connect(at, to)) => {
                (is_near(a, at) && is_near(b, to)) || (is_near(a, to) && is_near(b, at))
            }
            _ => false,
        };
        let is_gone =
            || place.kind != PlaceKind::LeftOut && is_on(before, place.position) && !is_on(after, place.position);
        is_fixed || place.fix.first() == Some(&edit) || is_gone()
    };
    review.retain(|place| !is_settled(place));
}
