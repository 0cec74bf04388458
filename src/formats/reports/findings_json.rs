//! `findings.json`: candidate stenoses and aneurysms.

use serde::{Deserialize, Serialize};

use crate::algorithms::findings::{Aneurysm, Findings, Morphology, Reference, ReferenceKind, Shape, Stenosis};
use crate::formats::ReadError;
use crate::formats::decimal::rounded;
use crate::space::Point;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document {
    format_version: u32,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    edited: bool,
    narrowings: Vec<StenosisRecord>,
    aneurysms: Vec<AneurysmRecord>,
}

#[derive(Serialize, Deserialize)]
struct StenosisRecord {
    node: usize,
    nodes: [usize; 2],
    position: [f64; 3],
    diameter: f64,
    reference_diameter: f64,
    diameter_percent: f64,
    area_percent: f64,
    length: f64,
    // The first release wrote none of the rest.
    confidence: Option<f64>,
    reference: Option<ReferenceName>,
    reference_node: Option<usize>,
}

#[derive(Serialize, Deserialize)]
struct AneurysmRecord {
    #[serde(with = "ShapeName")]
    shape: Shape,
    node: usize,
    neck_centre: [f64; 3],
    neck_normal: [f64; 3],
    neck_diameter: f64,
    dome_node: usize,
    dome_centre: [f64; 3],
    dome_diameter: f64,
    height: f64,
    volume: f64,
    // The first release wrote none of the rest.
    confidence: Option<f64>,
    neck_width: Option<f64>,
    max_diameter: Option<f64>,
    aspect_ratio: Option<f64>,
    dome_to_neck_ratio: Option<f64>,
    size_ratio: Option<f64>,
    parent_diameter_before: Option<f64>,
    parent_diameter_after: Option<f64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    confirmed: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Shape", rename_all = "lowercase")]
enum ShapeName {
    Saccular,
    Fusiform,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ReferenceName {
    Proximal,
    Distal,
}

pub fn write(findings: &Findings, is_edited: bool) -> Vec<u8> {
    let place = |point: Point| point.to_array().map(rounded);
    let stenosis = |found: &Stenosis| StenosisRecord {
        node: found.node,
        nodes: found.nodes,
        position: place(found.position),
        diameter: rounded(found.diameter),
        reference_diameter: rounded(found.reference_diameter),
        diameter_percent: rounded(found.diameter_percent),
        area_percent: rounded(found.area_percent),
        length: rounded(found.length),
        confidence: found.confidence.map(rounded),
        reference: found.reference.map(|reference| match reference.kind {
            ReferenceKind::Proximal => ReferenceName::Proximal,
            ReferenceKind::Distal => ReferenceName::Distal,
        }),
        reference_node: found.reference.map(|reference| reference.node),
    };
    let aneurysm = |found: &Aneurysm| AneurysmRecord {
        shape: found.shape,
        node: found.node,
        neck_centre: place(found.neck_centre),
        neck_normal: place(found.neck_normal),
        neck_diameter: rounded(found.neck_diameter),
        dome_node: found.dome_node,
        dome_centre: place(found.dome_centre),
        dome_diameter: rounded(found.dome_diameter),
        height: rounded(found.height),
        volume: rounded(found.volume),
        confidence: found.confidence.map(rounded),
        neck_width: found.morphology.map(|sac| rounded(sac.neck_width)),
        max_diameter: found.morphology.map(|sac| rounded(sac.max_diameter)),
        aspect_ratio: found.morphology.map(|sac| rounded(sac.aspect_ratio)),
        dome_to_neck_ratio: found.morphology.map(|sac| rounded(sac.dome_to_neck_ratio)),
        size_ratio: found.morphology.map(|sac| rounded(sac.size_ratio)),
        parent_diameter_before: found.morphology.map(|sac| rounded(sac.parent_diameter_before)),
        parent_diameter_after: found.morphology.and_then(|sac| sac.parent_diameter_after).map(rounded),
        confirmed: found.is_confirmed,
    };
    let document = Document {
        format_version: FORMAT_VERSION,
        edited: is_edited,
        narrowings: findings.stenoses.iter().map(stenosis).collect(),
        aneurysms: findings.aneurysms.iter().map(aneurysm).collect(),
    };
    let mut bytes = serde_json::to_vec(&document).expect("numbers and lists can always be written");
    bytes.push(b'\n');
    bytes
}

/// Reads the findings of a tree with `node_count` nodes.
pub fn read(text: &str, node_count: usize) -> Result<Findings, ReadError> {
    let document: Document = serde_json::from_str(text)
        .map_err(|error| ReadError::Damaged(format!("findings.json cannot be parsed ({error})")))?;
    if document.format_version > FORMAT_VERSION {
        return Err(ReadError::Unsupported("findings.json is from a later release; upgrade angiomap".into()));
    }
    let stenosis_nodes = document.narrowings.iter().flat_map(|record| [record.node, record.nodes[0], record.nodes[1]]);
    if stenosis_nodes
        .chain(document.narrowings.iter().filter_map(|record| record.reference_node))
        .chain(document.aneurysms.iter().flat_map(|record| [record.node, record.dome_node]))
        .any(|node| node >= node_count)
    {
        return Err(ReadError::Damaged("findings.json names nodes that tree.json does not have".into()));
    }
    let stenosis = |record: StenosisRecord| Stenosis {
        node: record.node,
        nodes: record.nodes,
        position: record.position.into(),
        diameter: record.diameter,
        reference_diameter: record.reference_diameter,
        diameter_percent: record.diameter_percent,
        area_percent: record.area_percent,
        length: record.length,
        confidence: record.confidence,
        reference: record.reference(),
    };
    let aneurysm = |record: AneurysmRecord| Aneurysm {
        shape: record.shape,
        node: record.node,
        neck_centre: record.neck_centre.into(),
        neck_normal: record.neck_normal.into(),
        neck_diameter: record.neck_diameter,
        dome_node: record.dome_node,
        dome_centre: record.dome_centre.into(),
        dome_diameter: record.dome_diameter,
        height: record.height,
        volume: record.volume,
        confidence: record.confidence,
        morphology: record.morphology(),
        is_confirmed: record.confirmed,
    };
    Ok(Findings {
        stenoses: document.narrowings.into_iter().map(stenosis).collect(),
        aneurysms: document.aneurysms.into_iter().map(aneurysm).collect(),
    })
}

impl StenosisRecord {
    fn reference(&self) -> Option<Reference> {
        let kind = match self.reference? {
            ReferenceName::Proximal => ReferenceKind::Proximal,
            ReferenceName::Distal => ReferenceKind::Distal,
        };
        Some(Reference { kind, node: self.reference_node? })
    }
}

impl AneurysmRecord {
    fn morphology(&self) -> Option<Morphology> {
        Some(Morphology {
            neck_width: self.neck_width?,
            max_diameter: self.max_diameter?,
            aspect_ratio: self.aspect_ratio?,
            dome_to_neck_ratio: self.dome_to_neck_ratio?,
            size_ratio: self.size_ratio?,
            parent_diameter_before: self.parent_diameter_before?,
            parent_diameter_after: self.parent_diameter_after,
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::algorithms::phantom::findings::{sac, stenosis};

    fn first_release() -> Value {
        json!({
            "format_version": 1,
            "narrowings": [{
                "node": 1, "nodes": [0, 1], "position": [1.0, 0.0, 0.0], "diameter": 2.0, "reference_diameter": 4.0,
                "diameter_percent": 50.0, "area_percent": 75.0, "length": 1.0,
            }],
            "aneurysms": [{
                "shape": "saccular", "node": 1, "neck_centre": [1.0, 0.0, 0.0], "neck_normal": [1.0, 0.0, 0.0],
                "neck_diameter": 3.0, "dome_node": 2, "dome_centre": [2.0, 0.0, 0.0], "dome_diameter": 6.0,
                "height": 4.5, "volume": 90.0,
            }],
        })
    }

    #[test]
    fn later_fields_stand_beside_those_of_the_first_release_and_come_back() {
        let findings = Findings { stenoses: vec![stenosis(0.75)], aneurysms: vec![sac(0.5)] };
        let of_narrowing = json!({"confidence": 0.75, "reference": "distal", "reference_node": 2});
        let of_aneurysm = json!({
            "confidence": 0.5, "neck_width": 3.5, "max_diameter": 6.5, "aspect_ratio": 1.5, "dome_to_neck_ratio": 2.0,
            "size_ratio": 1.25, "parent_diameter_before": 4.0, "parent_diameter_after": null,
        });
        let mut expected = first_release();
        for (list, added) in [("narrowings", of_narrowing), ("aneurysms", of_aneurysm)] {
            expected[list][0].as_object_mut().unwrap().extend(added.as_object().unwrap().clone());
        }
        assert_eq!(serde_json::from_slice::<Value>(&write(&findings, false)).unwrap(), expected);
        assert_eq!(read(&expected.to_string(), 3).unwrap(), findings);
    }

    #[test]
    fn only_a_sac_that_a_person_asked_for_is_confirmed() {
        let findings =
            Findings { stenoses: vec![], aneurysms: vec![Aneurysm { is_confirmed: true, ..sac(1.0) }, sac(0.5)] };
        let document: Value = serde_json::from_slice(&write(&findings, true)).unwrap();
        assert_eq!([0, 1].map(|index| document["aneurysms"][index].get("confirmed")), [Some(&json!(true)), None]);
        assert_eq!(read(&document.to_string(), 3).unwrap(), findings);
    }

    #[test]
    fn a_file_of_the_first_release_is_read() {
        let Findings { stenoses, aneurysms } = read(&first_release().to_string(), 3).unwrap();
        assert_eq!(stenoses, [Stenosis { confidence: None, reference: None, ..stenosis(0.0) }]);
        assert_eq!(aneurysms, [Aneurysm { confidence: None, morphology: None, ..sac(0.0) }]);
    }

    #[test]
    fn every_node_must_be_in_the_tree() {
        for (list, field) in [("narrowings", "node"), ("narrowings", "reference_node"), ("aneurysms", "dome_node")] {
            let mut document = first_release();
            document[list][0][field] = json!(3);
            assert!(read(&document.to_string(), 3).is_err() && read(&document.to_string(), 4).is_ok(), "{field}");
        }
    }
}
