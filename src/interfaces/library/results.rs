//! What the library's caller gets from a map job.

use std::fmt;
use std::path::{Path, PathBuf};

use super::Error;
use crate::algorithms::findings::Shape;
use crate::formats::reports::findings_json;
use crate::formats::trees::{map_json, tree_json};
use crate::pipeline::map::{ALWAYS_WRITTEN, SOMETIMES_WRITTEN};
use crate::pipeline::{Failure, Outcome, output};

/// The vessel tree, its flat map, the findings, and every result file of `angiomap map`.
pub struct Results {
    nodes: Vec<Node>,
    loops: Vec<[usize; 2]>,
    aneurysms: Vec<Aneurysm>,
    stenoses: Vec<Stenosis>,
    outcome: Outcome,
    /// Writing never replaces these.
    inputs: Vec<PathBuf>,
}

/// A point on a centreline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The index of the next node towards the root. A root has none.
    pub parent: Option<usize>,
    /// Where it lies in the patient.
    pub position: [f64; 3],
    /// Where it lies on the flat map, with x to the right and y up. It is as far from its parent there as in the patient.
    pub map_position: [f64; 2],
    /// The radius of a circle with the lumen's area.
    pub radius: f64,
}

/// A possible aneurysm, for a person to judge. `findings.json` has further measures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aneurysm {
    /// From 0.5 to 1.
    pub confidence: f64,
    /// Whether the vessel swells all round, and has no sac.
    pub is_fusiform: bool,
    /// The index of the node nearest to the neck.
    pub neck_node: usize,
    /// The index of a node in the dome.
    pub dome_node: usize,
    /// The centre of the widest section parallel to the neck.
    pub dome_centre: [f64; 3],
    /// The diameter of a circle with that section's area.
    pub dome_diameter: f64,
    /// The diameter of a circle with the neck's area.
    pub neck_diameter: f64,
    /// From the neck to the top of the dome, or the length of a fusiform aneurysm.
    pub height: f64,
    /// In mm³.
    pub volume: f64,
}

/// A possible stenosis, for a person to judge. `findings.json` has further measures, under `narrowings`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stenosis {
    /// From 0.5 to 1.
    pub confidence: f64,
    /// The index of the narrowest node.
    pub node: usize,
    /// The smallest diameter there.
    pub diameter: f64,
    /// The diameter of the normal vessel.
    pub reference_diameter: f64,
    /// How much of the reference diameter is lost, from 0 to 100.
    pub diameter_percent: f64,
    /// Along the centreline.
    pub length: f64,
}

impl Results {
    /// Reads the result files back, so that a caller sees the very numbers that they hold.
    pub(super) fn new(outcome: Outcome, inputs: Vec<PathBuf>) -> Result<Self, Failure> {
        let text = |name: &str| String::from_utf8_lossy(file(&outcome, name).unwrap_or_default());
        let tree = tree_json::read(&text("tree.json"), &mut Vec::new())?;
        let map = map_json::read(&text("map.json"), &tree)?;
        let findings = findings_json::read(&text("findings.json"), tree.nodes().len())?;
        let nodes = tree.nodes().iter().zip(&map.positions).map(|(node, flat)| Node {
            parent: node.parent,
            position: node.position.into(),
            map_position: flat.to_array(),
            radius: node.radius,
        });
        let aneurysms = findings.aneurysms.iter().map(|found| Aneurysm {
            confidence: found.confidence.unwrap_or_default(),
            is_fusiform: found.shape == Shape::Fusiform,
            neck_node: found.node,
            dome_node: found.dome_node,
            dome_centre: found.dome_centre.into(),
            dome_diameter: found.dome_diameter,
            neck_diameter: found.neck_diameter,
            height: found.height,
            volume: found.volume,
        });
        let stenoses = findings.stenoses.iter().map(|found| Stenosis {
            confidence: found.confidence.unwrap_or_default(),
            node: found.node,
            diameter: found.diameter,
            reference_diameter: found.reference_diameter,
            diameter_percent: found.diameter_percent,
            length: found.length,
        });
        let loops = tree.loops().iter().map(|cut| cut.nodes).collect();
        Ok(Self {
            nodes: nodes.collect(),
            loops,
            aneurysms: aneurysms.collect(),
            stenoses: stenoses.collect(),
            outcome,
            inputs,
        })
    }

    /// The nodes of one or more trees. Parents come first, and the first node is the main tree's root.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Pairs of nodes that are connected in the patient, and were parted to make a tree.
    pub fn loops(&self) -> &[[usize; 2]] {
        &self.loops
    }

    /// Largest first. An empty list does not rule one out.
    pub fn aneurysms(&self) -> &[Aneurysm] {
        &self.aneurysms
    }

    /// Worst first. An empty list does not rule one out.
    pub fn stenoses(&self) -> &[Stenosis] {
        &self.stenoses
    }

    /// Sentences on what was amiss in the input, or is doubtful in the result. Show them to whoever uses it.
    pub fn warnings(&self) -> &[String] {
        &self.outcome.warnings
    }

    /// The contents of a result file, such as `map.svg`, `mesh.glb` or `review.json`, if this input gives one.
    pub fn file(&self, name: &str) -> Option<&[u8]> {
        file(&self.outcome, name)
    }

    /// Writes every result file into a folder, which is made if it is missing, in place of any earlier results.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let inputs: Vec<&Path> = self.inputs.iter().map(PathBuf::as_path).collect();
        output::replace_results(folder.as_ref(), ALWAYS_WRITTEN, &SOMETIMES_WRITTEN, &self.outcome.files, &inputs)
            .map(drop)
            .map_err(|message| Error { code: "write_failed", message })
    }
}

impl fmt::Debug for Results {
    // Not the files, which may name the patient.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Results").field("nodes", &self.nodes.len()).finish_non_exhaustive()
    }
}

fn file<'a>(outcome: &'a Outcome, name: &str) -> Option<&'a [u8]> {
    outcome.files.iter().find(|file| file.name == name).map(|file| file.bytes.as_slice())
}
