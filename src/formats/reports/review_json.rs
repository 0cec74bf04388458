//! `review.json`: the scan's kind and fingerprint, any warnings about the whole result, and the places that a person should check.

use serde::{Deserialize, Serialize};

use crate::algorithms::checklist::{Entry, Kind};
use crate::algorithms::segment::ScanKind;
use crate::algorithms::trace::review::PlaceKind;
use crate::formats::ReadError;
use crate::formats::decimal::rounded;
use crate::formats::trees::edits_json::EditJson;
use crate::formats::volumes::fingerprint::Fingerprint;
use crate::space::Point;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    format_version: u32,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    edited: bool,
    scan_kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    scan_fingerprint: Option<&'a Fingerprint>,
    warnings: &'a [String],
    places: Vec<PlaceRecord<'a>>,
}

#[derive(Serialize)]
struct PlaceRecord<'a> {
    kind: &'static str,
    position: [f64; 3],
    node: Option<usize>,
    reason: &'a str,
    points: Vec<[f64; 3]>,
    confidence: Option<f64>,
    fix: Vec<EditJson>,
}

/// What the file says beside its list of places.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub kind: ScanKind,
    pub fingerprint: Option<&'a Fingerprint>,
    pub warnings: &'a [String],
    pub is_edited: bool,
}

/// The part that is read back, to plan on the results.
#[derive(Debug, Default, Deserialize)]
pub struct StoredReview {
    format_version: u32,
    #[serde(default)]
    scan_kind: String,
    /// Earlier releases wrote none.
    pub scan_fingerprint: Option<Fingerprint>,
    /// About the whole result.
    #[serde(default)]
    pub warnings: Vec<String>,
}

impl StoredReview {
    pub fn is_of_mask(&self) -> bool {
        self.scan_kind == kind_name(ScanKind::Mask)
    }
}

pub fn write(Header { kind, fingerprint, warnings, is_edited }: Header, places: &[Entry]) -> Vec<u8> {
    let document = Document {
        format_version: FORMAT_VERSION,
        edited: is_edited,
        scan_kind: kind_name(kind),
        scan_fingerprint: fingerprint,
        warnings,
        places: places.iter().map(record).collect(),
    };
    let mut bytes = serde_json::to_vec(&document).expect("the document has only text keys");
    bytes.push(b'\n');
    bytes
}

/// The name that the option `scan_kind` takes.
pub fn kind_name(kind: ScanKind) -> &'static str {
    match kind {
        ScanKind::Mask => "mask",
        ScanKind::Subtracted => "subtracted",
        ScanKind::Ct => "ct",
        ScanKind::ConeBeam => "cone-beam",
        ScanKind::Mra => "mra",
    }
}

fn record(place: &Entry) -> PlaceRecord<'_> {
    let coordinates = |point: &Point| point.to_array().map(rounded);
    PlaceRecord {
        kind: match place.kind {
            Kind::Traced(PlaceKind::LeftOut) => "left_out",
            Kind::Traced(PlaceKind::Gap) => "gap",
            Kind::Traced(PlaceKind::Join) => "join",
            Kind::Traced(PlaceKind::Cut) => "cut",
            Kind::Aneurysm => "aneurysm",
            Kind::Stenosis => "narrowing",
            Kind::Occlusion => "occlusion",
        },
        position: coordinates(&place.position),
        node: place.node,
        reason: &place.reason,
        points: place.points.iter().map(coordinates).collect(),
        confidence: place.confidence.map(rounded),
        fix: place.fix.iter().map(|edit| edit.moved(|point| point.map(rounded)).into()).collect(),
    }
}

pub fn read(text: &str) -> Result<StoredReview, ReadError> {
    let stored: StoredReview = serde_json::from_str(text)
        .map_err(|error| ReadError::Damaged(format!("review.json cannot be parsed ({error})")))?;
    if stored.format_version > FORMAT_VERSION {
        return Err(ReadError::Unsupported("review.json is from a later release; upgrade angiomap".into()));
    }
    Ok(stored)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::algorithms::checklist::compile;
    use crate::algorithms::findings::{Findings, Occlusion};
    use crate::algorithms::phantom::findings::{sac, stenosis};
    use crate::algorithms::phantom::shapes::chain;
    use crate::algorithms::trace::review::Place;
    use crate::algorithms::tree::{Edit, Tree};

    fn header(kind: ScanKind, warnings: &[String]) -> Header<'_> {
        Header { kind, fingerprint: None, warnings, is_edited: false }
    }

    fn line() -> Tree {
        chain([0.0, 1.0, 2.0].map(|x| (Point::X * x, 1.0)))
    }

    #[test]
    fn places_keep_their_order_and_name_the_nearest_node_unless_left_out() {
        let place = |kind, x: f64, points| Place {
            kind,
            position: Point::new(x, -0.00001, 0.123456),
            reason: "why".into(),
            points,
            importance: 1.0,
            fix: vec![Edit::Cut(Point::splat(0.123456))],
        };
        let places = [
            place(PlaceKind::Cut, 1.9, vec![]),
            place(PlaceKind::LeftOut, 0.0, vec![Point::splat(1.0 / 3.0)]),
            place(PlaceKind::Gap, 0.8, vec![]),
            place(PlaceKind::Join, -5.0, vec![]),
        ];
        let written = write(header(ScanKind::ConeBeam, &[]), &compile(&line(), &places, &Findings::default(), &[]));
        let record = |kind: &str, x: f64, node: Value, points: Value| {
            json!({
                "kind": kind, "position": [x, 0.0, 0.1235], "node": node, "reason": "why", "points": points,
                "confidence": null, "fix": [{"action": "cut", "at": [0.1235, 0.1235, 0.1235]}],
            })
        };
        let places = [
            record("cut", 1.9, json!(2), json!([])),
            record("left_out", 0.0, Value::Null, json!([[0.3333, 0.3333, 0.3333]])),
            record("gap", 0.8, json!(1), json!([])),
            record("join", -5.0, json!(0), json!([])),
        ];
        let expected = json!({"format_version": 1, "scan_kind": "cone-beam", "warnings": [], "places": places});
        assert_eq!(serde_json::from_slice::<Value>(&written).unwrap(), expected);
    }

    #[test]
    fn findings_have_their_kind_and_confidence() {
        let unlikely = Findings { aneurysms: vec![sac(0.3)], stenoses: vec![stenosis(0.2)] };
        let places = compile(&line(), &[], &unlikely, &[Occlusion { position: Point::ZERO, diameter: 1.0 }]);
        let document: Value = serde_json::from_slice(&write(header(ScanKind::Ct, &[]), &places)).unwrap();
        let column = |name: &str| json!([0, 1, 2].map(|place| &document["places"][place][name]));
        assert_eq!(column("kind"), json!(["aneurysm", "narrowing", "occlusion"]));
        assert_eq!(column("node"), json!([2, 1, 0]));
        assert_eq!(column("confidence"), json!([0.3, 0.2, null]));
    }

    #[test]
    fn only_warnings_are_read_back_and_a_damaged_file_does_not_pass_for_none() {
        let stored = ["no contrast".to_owned()];
        let written = String::from_utf8(write(header(ScanKind::Ct, &stored), &[])).unwrap();
        assert_eq!(read(&written).unwrap().warnings, stored);
        assert!(read(&written[..40]).is_err() && read(r#"{"format_version": 2}"#).is_err());
    }
}
