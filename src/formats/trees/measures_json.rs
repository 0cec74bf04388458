//! `measures.json`: the size, shape and rank of each branch.

use serde::Serialize;

use crate::algorithms::plan::{BranchMeasures, Measures};
use crate::algorithms::tree::{Branch, Tree};
use crate::formats::decimal::rounded;
use crate::formats::edited::is_edited;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct Document {
    format_version: u32,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    edited: bool,
    branches: Vec<Record>,
}

#[derive(Serialize)]
struct Record {
    id: usize,
    parent: Option<usize>,
    start_node: usize,
    end_node: usize,
    length: f64,
    mean_diameter: f64,
    min_diameter: f64,
    max_diameter: f64,
    tortuosity: Option<f64>,
    mean_curvature: f64,
    max_curvature: f64,
    mean_torsion: f64,
    branching_angle: Option<f64>,
    sibling_angle: Option<f64>,
    generation: usize,
    strahler_order: usize,
}

pub fn write(tree: &Tree, measures: &Measures) -> Vec<u8> {
    let branches = tree.branches().iter().zip(&measures.branches).enumerate().map(record).collect();
    let document = Document { format_version: FORMAT_VERSION, edited: is_edited(tree), branches };
    let mut out = serde_json::to_vec(&document).expect("numbers can be written");
    out.push(b'\n');
    out
}

fn record((id, (branch, measures)): (usize, (&Branch, &BranchMeasures))) -> Record {
    Record {
        id,
        parent: branch.parent,
        start_node: branch.nodes[0],
        end_node: branch.nodes[branch.nodes.len() - 1],
        length: rounded(measures.length),
        mean_diameter: rounded(measures.mean_diameter),
        min_diameter: rounded(measures.min_diameter),
        max_diameter: rounded(measures.max_diameter),
        tortuosity: measures.tortuosity.map(rounded),
        mean_curvature: rounded(measures.mean_curvature),
        max_curvature: rounded(measures.max_curvature),
        mean_torsion: rounded(measures.mean_torsion),
        branching_angle: measures.branching_angle.map(rounded),
        sibling_angle: measures.sibling_angle.map(rounded),
        generation: measures.generation,
        strahler_order: measures.strahler_order,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::algorithms::phantom::shapes::bifurcation;
    use crate::algorithms::plan::measure;

    #[test]
    fn a_branch_has_its_measures_by_name() {
        let document: Value = serde_json::from_slice(&write(&bifurcation(), &measure(&bifurcation()))).unwrap();
        let straight = json!({
            "id": 1, "parent": 0, "start_node": 1, "end_node": 2, "length": 10.0,
            "mean_diameter": 3.0, "min_diameter": 3.0, "max_diameter": 3.0, "tortuosity": 1.0,
            "mean_curvature": 0.0, "max_curvature": 0.0, "mean_torsion": 0.0,
            "branching_angle": 36.8699, "sibling_angle": 126.8699, "generation": 1, "strahler_order": 1,
        });
        assert_eq!((&document["format_version"], &document["branches"][1]), (&json!(1), &straight));
    }
}
