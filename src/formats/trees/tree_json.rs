//! `tree.json`: the nodes of a tree, its branches, the loops that were cut, and the edits that a person made.

use std::fmt::{self, Write};

use serde::Deserialize;
use serde_json::Number;
use serde_json::value::RawValue;

use super::edits_json::EditJson;
use crate::algorithms::tree::{Edit, MainTree, Section, SuppliedNode, Tree};
use crate::formats::decimal::FourDecimals;
use crate::formats::limits::check_node_count;
use crate::formats::{ReadError, edited};
use crate::space::Point;

const FORMAT_VERSION: i64 = 1;

#[derive(Deserialize)]
struct Version {
    format_version: Option<Whole>,
}

/// Branches follow from the nodes, so they are not read.
#[derive(Deserialize)]
struct Document {
    format_version: Option<Whole>,
    nodes: Vec<NodeRecord>,
    loops: Option<Vec<LoopRecord>>,
    edits: Option<Box<RawValue>>,
}

#[derive(Deserialize)]
struct NodeRecord {
    id: Whole,
    parent: Option<Whole>,
    position: [f64; 3],
    radius: f64,
    area: Option<f64>,
    min_diameter: Option<f64>,
    max_diameter: Option<f64>,
}

#[derive(Deserialize)]
struct LoopRecord {
    nodes: [Whole; 2],
}

/// An integer, also when written as `3.0`, as data frames do in a column that has nulls.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Number")]
struct Whole(i64);

impl TryFrom<Number> for Whole {
    type Error = String;

    fn try_from(number: Number) -> Result<Self, String> {
        let from_float = || number.as_f64().filter(|float| float.fract() == 0.0).map(|float| float as i64);
        number.as_i64().or_else(from_float).map(Self).ok_or_else(|| format!("{number} is not a whole number"))
    }
}

/// One record a line, so that the file can be read and compared as text.
pub fn write(tree: &Tree) -> Vec<u8> {
    let mut out = String::with_capacity(100 * tree.nodes().len());
    write_document(&mut out, tree).expect("writing to a string cannot fail");
    out.into_bytes()
}

fn write_document(out: &mut String, tree: &Tree) -> fmt::Result {
    write!(out, r#"{{"format_version":{FORMAT_VERSION}{}"#, edited::json_member(tree))?;
    write_list(out, "nodes", tree.nodes(), |out, id, node| {
        let ([x, y, z], radius) = (node.position.to_array().map(FourDecimals), FourDecimals(node.radius));
        write!(out, r#""id":{id},"parent":{},"position":[{x},{y},{z}],"radius":{radius}"#, IdOrNull(node.parent))?;
        let Some(Section { area, min_diameter, max_diameter }) = node.section else { return Ok(()) };
        let [area, least, most] = [area, min_diameter, max_diameter].map(FourDecimals);
        write!(out, r#","area":{area},"min_diameter":{least},"max_diameter":{most}"#)
    })?;
    write_list(out, "branches", tree.branches(), |out, id, branch| {
        let length = FourDecimals(branch.nodes[1..].iter().map(|&node| tree.edge_length(node)).sum());
        write!(out, r#""id":{id},"parent":{},"nodes":[{}"#, IdOrNull(branch.parent), branch.nodes[0])?;
        branch.nodes[1..].iter().try_for_each(|node| write!(out, ",{node}"))?;
        write!(out, r#"],"length":{length}"#)
    })?;
    write_list(out, "loops", tree.loops(), |out, _, cut| {
        write!(out, r#""nodes":[{},{}]"#, cut.nodes[0], cut.nodes[1])
    })?;
    if edited::is_edited(tree) {
        // Positions keep all their digits, so that the list gives the same result again.
        write_list(out, "edits", tree.edits(), |out, _, &edit| {
            let record = serde_json::to_string(&EditJson::from(edit)).map_err(|_| fmt::Error)?;
            out.write_str(&record[1..record.len() - 1])
        })?;
    }
    writeln!(out, "}}")
}

fn write_list<T>(
    out: &mut String,
    name: &str,
    records: &[T],
    write_fields: impl Fn(&mut String, usize, &T) -> fmt::Result,
) -> fmt::Result {
    write!(out, ",\n\"{name}\":[")?;
    for (index, record) in records.iter().enumerate() {
        out.push_str(if index == 0 { "\n{" } else { ",\n{" });
        write_fields(out, index, record)?;
        out.push('}');
    }
    out.write_char(']')
}

struct IdOrNull(Option<usize>);

impl fmt::Display for IdOrNull {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(id) => id.fmt(out),
            None => out.write_str("null"),
        }
    }
}

/// Whether a text starts like a tree, and not like the JSON that other tools leave beside a scan.
pub fn recognise(start: &str) -> bool {
    start.trim_start().starts_with('{') && start.contains("\"nodes\"")
}

/// Unknown fields are ignored.
pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tree, ReadError> {
    let document: Document = serde_json::from_str(text).or_else(|error| {
        check_version(serde_json::from_str(text).ok().and_then(|version: Version| version.format_version))?;
        let cause = format!("tree.json cannot be parsed ({error})");
        Err(if error.is_eof() { ReadError::Truncated(cause) } else { ReadError::Damaged(cause) })
    })?;
    check_version(document.format_version)?;
    check_node_count(document.nodes.len())?;
    let supplied = |node: &NodeRecord| SuppliedNode {
        id: node.id.0,
        parent: node.parent.map(|parent| parent.0).filter(|&parent| parent >= 0),
        position: Point::from_array(node.position),
        radius: node.radius,
        section: match (node.area, node.min_diameter, node.max_diameter) {
            (Some(area), Some(min_diameter), Some(max_diameter)) => Some(Section { area, min_diameter, max_diameter }),
            _ => None,
        },
    };
    let nodes: Vec<_> = document.nodes.iter().map(supplied).collect();
    let loops: Vec<_> = document.loops.iter().flatten().map(|cut| cut.nodes.map(|id| id.0)).collect();
    let edits = document.edits.as_deref().map(known_edits).unwrap_or_default();
    Ok(Tree::from_supplied(&nodes, &loops, MainTree::LowestRoot, warnings)?.with_edits(edits))
}

/// Another program may keep anything under `edits`, so what is no edit of ours is ignored like an unknown field.
fn known_edits(list: &RawValue) -> Vec<Edit> {
    let records: Vec<&RawValue> = serde_json::from_str(list.get()).unwrap_or_default();
    records.iter().filter_map(|record| serde_json::from_str::<EditJson>(record.get()).ok()).map(Edit::from).collect()
}

fn check_version(version: Option<Whole>) -> Result<(), ReadError> {
    match version {
        Some(Whole(version)) if version > FORMAT_VERSION => Err(ReadError::Unsupported(format!(
            "tree.json has format_version {version}, and this release reads up to {FORMAT_VERSION}; upgrade angiomap"
        ))),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::tree::Node;

    #[test]
    fn sections_survive_a_round_trip() {
        let section = Some(Section { area: 3.1, min_diameter: 1.5, max_diameter: 2.6 });
        let nodes = vec![Node { section, ..Node::new(None, Point::ZERO, 1.0) }, Node::new(Some(0), Point::X, 1.0)];
        let tree = Tree::new(nodes, Vec::new());
        assert_eq!(read(str::from_utf8(&write(&tree)).unwrap(), &mut Vec::new()).unwrap(), tree);
    }
}
