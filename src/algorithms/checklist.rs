//! The ranked list in `review.json`: the tracer's uncertain decisions, and the findings whose confidence is too low to
//! report.

use std::f64::consts::PI;

use crate::algorithms::findings::{Aneurysm, Findings, Occlusion, Shape, Stenosis};
use crate::algorithms::trace::review::{Place, PlaceKind};
use crate::algorithms::tree::{Edit, Tree};
use crate::space::Point;
use crate::util::statistics::least;

/// Keeps the list short enough to read.
const MAX_ENTRIES: usize = 25;
/// Entries reserved for the tracer's places, since a missed artery shows in no other result.
const MIN_TRACED: usize = 15;
/// The length of vessel that a finding is assumed to affect. It matches the tracer's `ReviewParams::counted_mm`.
const AT_STAKE_MM: f64 = 60.0;
/// For a finding that has no confidence.
const DEFAULT_CONFIDENCE: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Traced(PlaceKind),
    Aneurysm,
    Stenosis,
    Occlusion,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub kind: Kind,
    pub position: Point,
    /// The nearest node; none for a piece that is not in the tree.
    pub node: Option<usize>,
    /// A sentence for the reader.
    pub reason: String,
    pub points: Vec<Point>,
    pub confidence: Option<f64>,
    /// The edits that decide it the other way, if any can.
    pub fix: Vec<Edit>,
    /// On the scale of [`Place::importance`].
    importance: f64,
}

impl Entry {
    pub fn is_finding(&self) -> bool {
        !matches!(self.kind, Kind::Traced(_))
    }
}

/// Returns the entries by falling importance. `traced` must already be in that order.
pub fn compile(tree: &Tree, traced: &[Place], unlikely: &Findings, occlusions: &[Occlusion]) -> Vec<Entry> {
    let by_importance = |a: &Entry, b: &Entry| b.importance.total_cmp(&a.importance);
    let mut entries: Vec<Entry> = (unlikely.aneurysms.iter().map(aneurysm))
        .chain(unlikely.stenoses.iter().map(stenosis))
        .chain(occlusions.iter().map(occlusion))
        .collect();
    entries.sort_by(by_importance);
    entries.truncate(MAX_ENTRIES - traced.len().min(MIN_TRACED));
    entries.extend(traced.iter().map(place));
    entries.sort_by(by_importance);
    entries.truncate(MAX_ENTRIES);
    for entry in entries.iter_mut().filter(|entry| entry.kind != Kind::Traced(PlaceKind::LeftOut)) {
        entry.node = least(0..tree.nodes().len(), |&node| tree.nodes()[node].position.distance(entry.position));
    }
    entries
}

fn place(place: &Place) -> Entry {
    let Place { kind, position, reason, points, importance, fix } = place.clone();
    Entry { kind: Kind::Traced(kind), position, node: None, reason, points, confidence: None, fix, importance }
}

fn aneurysm(found: &Aneurysm) -> Entry {
    let (width, neck) = (found.dome_diameter, found.neck_diameter);
    let what = match found.shape {
        Shape::Saccular => format!("A bulge {width:.1} mm wide, with a neck of {neck:.1} mm, may be an aneurysm"),
        Shape::Fusiform => format!("A vessel that swells to {width:.1} mm may have a fusiform aneurysm"),
    };
    // Its own volume would rank a small sac below a twig, so it counts as a vessel of its width.
    let entry = finding(Kind::Aneurysm, found.dome_centre, &what, found.confidence, disc_area(width));
    Entry { fix: vec![Edit::Aneurysm(found.dome_centre)], ..entry }
}

fn stenosis(found: &Stenosis) -> Entry {
    let (width, percent) = (found.reference_diameter, found.diameter_percent);
    let what = format!("A vessel {width:.1} mm wide may be narrowed by {percent:.0} % of its diameter");
    finding(Kind::Stenosis, found.position, &what, found.confidence, disc_area(width) * found.area_percent / 100.0)
}

fn occlusion(found: &Occlusion) -> Entry {
    let what = format!("A vessel {:.1} mm wide ends abruptly inside the scan, and may be occluded", found.diameter);
    finding(Kind::Occlusion, found.position, &what, None, disc_area(found.diameter))
}

/// `area` is the cross-section of lumen that is at stake, in mm².
fn finding(kind: Kind, position: Point, what: &str, confidence: Option<f64>, area: f64) -> Entry {
    let odds = confidence.map_or(String::new(), |confidence| format!(" (confidence {confidence:.2})"));
    let importance = confidence.unwrap_or(DEFAULT_CONFIDENCE) * area * AT_STAKE_MM;
    Entry {
        kind,
        position,
        node: None,
        reason: format!("{what}{odds}."),
        points: Vec::new(),
        confidence,
        fix: Vec::new(),
        importance,
    }
}

fn disc_area(diameter: f64) -> f64 {
    PI / 4.0 * diameter * diameter
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::phantom::findings::{sac, stenosis};
    use crate::algorithms::phantom::shapes::chain;

    fn line() -> Tree {
        chain([0.0, 1.0, 2.0].map(|x| (Point::X * x, 1.0)))
    }

    fn gap(importance: f64) -> Place {
        Place {
            kind: PlaceKind::Gap,
            position: Point::ZERO,
            reason: "why".into(),
            points: Vec::new(),
            importance,
            fix: Vec::new(),
        }
    }

    fn stump(diameter: f64) -> Occlusion {
        Occlusion { position: Point::X, diameter }
    }

    #[test]
    fn findings_on_wide_vessels_come_before_twigs() {
        let unlikely = Findings { aneurysms: vec![sac(0.3)], stenoses: vec![stenosis(0.2)] };
        let entries = compile(&line(), &[gap(5000.0), gap(15.0)], &unlikely, &[stump(0.5), stump(3.0)]);
        let reasons: Vec<&str> = entries.iter().map(|entry| entry.reason.as_str()).collect();
        let expected = [
            "why",
            "A bulge 6.0 mm wide, with a neck of 3.0 mm, may be an aneurysm (confidence 0.30).",
            "A vessel 3.0 mm wide ends abruptly inside the scan, and may be occluded.",
            "A vessel 4.0 mm wide may be narrowed by 50 % of its diameter (confidence 0.20).",
            "why",
            "A vessel 0.5 mm wide ends abruptly inside the scan, and may be occluded.",
        ];
        assert_eq!(reasons, expected);
    }

    #[test]
    fn findings_push_out_only_the_least_important_places_of_the_tracer() {
        let kept = |count: u8, diameter: f64| {
            let traced: Vec<Place> = (0..count).map(|rank| gap(100.0 - f64::from(rank))).collect();
            let entries = compile(&line(), &traced, &Findings::default(), &vec![stump(diameter); 40]);
            assert_eq!(entries.len(), MAX_ENTRIES);
            let kept: Vec<&Entry> = entries.iter().filter(|entry| !entry.is_finding()).collect();
            assert!(kept.iter().zip(&traced).all(|(entry, place)| entry.importance == place.importance));
            kept.len()
        };
        assert_eq!([kept(20, 9.0), kept(20, 0.5), kept(3, 9.0), kept(0, 9.0)], [MIN_TRACED, 20, 3, 0]);
    }
}
