//! `findings.json`: candidate narrowings and aneurysms.

use serde::{Deserialize, Serialize};

use super::ReadError;
use super::decimal::rounded;
use crate::findings::{Aneurysm, Findings, Narrowing, Shape};
use crate::space::Point;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document {
    format_version: u32,
    narrowings: Vec<NarrowingRecord>,
    aneurysms: Vec<AneurysmRecord>,
}

#[derive(Serialize, Deserialize)]
struct NarrowingRecord {
    node: usize,
    nodes: [usize; 2],
    position: [f64; 3],
    diameter: f64,
    reference_diameter: f64,
    diameter_percent: f64,
    area_percent: f64,
    length: f64,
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
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Shape", rename_all = "lowercase")]
enum ShapeName {
    Saccular,
    Fusiform,
}

pub fn write(findings: &Findings) -> Vec<u8> {
    let place = |point: Point| point.to_array().map(rounded);
    let narrowing = |found: &Narrowing| NarrowingRecord {
        node: found.node,
        nodes: found.nodes,
        position: place(found.position),
        diameter: rounded(found.diameter),
        reference_diameter: rounded(found.reference_diameter),
        diameter_percent: rounded(found.diameter_percent),
        area_percent: rounded(found.area_percent),
        length: rounded(found.length),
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
    };
    let document = Document {
        format_version: FORMAT_VERSION,
        narrowings: findings.narrowings.iter().map(narrowing).collect(),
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
    let narrowed = document.narrowings.iter().flat_map(|record| [record.node, record.nodes[0], record.nodes[1]]);
    if narrowed
        .chain(document.aneurysms.iter().flat_map(|record| [record.node, record.dome_node]))
        .any(|node| node >= node_count)
    {
        return Err(ReadError::Damaged("findings.json names nodes that tree.json does not have".into()));
    }
    let narrowing = |record: NarrowingRecord| Narrowing {
        node: record.node,
        nodes: record.nodes,
        position: record.position.into(),
        diameter: record.diameter,
        reference_diameter: record.reference_diameter,
        diameter_percent: record.diameter_percent,
        area_percent: record.area_percent,
        length: record.length,
        confidence: None,
        reference: None,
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
        confidence: None,
        morphology: None,
    };
    Ok(Findings {
        narrowings: document.narrowings.into_iter().map(narrowing).collect(),
        aneurysms: document.aneurysms.into_iter().map(aneurysm).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn findings_come_back_and_must_fit_their_tree() {
        let tree = crate::phantom::grow(1);
        let text = String::from_utf8(write(&crate::findings::find(&tree))).unwrap();
        assert!(text.contains(r#""shape":"saccular""#) && text.contains("diameter_percent"));
        assert_eq!(write(&read(&text, tree.nodes().len()).unwrap()), text.as_bytes());
        assert!(read(&text, 3).is_err());
    }
}
