//! SWC, in LPS millimetres: one node a line, as `id type x y z radius parent`.

use std::fmt::Write;

use crate::algorithms::tree::{MainTree, SuppliedNode, Tree};
use crate::formats::decimal::FourDecimals;
use crate::formats::error::excerpt;
use crate::formats::files::text;
use crate::formats::limits::check_node_count;
use crate::formats::{ReadError, edited};
use crate::space::Point;

/// The names that a header row may give to the columns that are used.
const NAMES: [&[&str]; 6] = [
    &["id", "n", "index", "node", "nodeid", "sample", "samplenumber", "pointno"],
    &["x"],
    &["y"],
    &["z"],
    &["radius", "r"],
    &["parent", "parentid", "pid", "parentsample"],
];
/// Where those columns are in a file without such a row.
const STANDARD_COLUMNS: [usize; 6] = [0, 2, 3, 4, 5, 6];
/// The rest of a line is not looked at.
const MAX_COLUMNS: usize = 256;

/// Ids are those of `tree.json` plus one. SWC cannot hold loops.
pub fn write(tree: &Tree) -> Vec<u8> {
    let mut out = String::from("# Vessel centrelines from angiomap, LPS millimetres\n");
    out.extend(edited::counted_note(tree).map(|note| format!("# {note}\n")));
    out.push_str("# id type x y z radius parent\n");
    for (id, node) in tree.nodes().iter().enumerate() {
        let [x, y, z] = node.position.to_array().map(FourDecimals);
        let (parent, kind) = node.parent.map_or((-1, 1), |parent| (parent as i64 + 1, 3));
        writeln!(out, "{} {kind} {x} {y} {z} {} {parent}", id + 1, FourDecimals(node.radius))
            .expect("writing to a string cannot fail");
    }
    out.into_bytes()
}

/// Whether a text starts with a table of nodes. In a file that is `named` as SWC, a faulty table will do.
pub fn recognise(start: &str, named: bool) -> bool {
    let least = if named { 3 } else { NAMES.len() };
    let numbers = |fields: Vec<&str>| fields.iter().filter_map(|field| number(field)).count();
    rows(start).take(8).any(|(_, fields)| (least..=16).contains(&numbers(fields)))
        || named && start.starts_with('#') && rows(start).next().is_none()
}

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tree, ReadError> {
    let mut columns = STANDARD_COLUMNS;
    let mut nodes = Vec::new();
    for (line, fields) in rows(text) {
        if nodes.is_empty() && number(fields[0]).is_none() {
            columns = named_columns(&fields).unwrap_or(columns);
            continue;
        }
        let node = node(&fields, columns).map_err(|fault| ReadError::Damaged(format!("SWC line {line} {fault}")))?;
        nodes.push(node);
        check_node_count(nodes.len())?;
    }
    // Some tracers count from 1 and give a root the parent 0.
    if nodes.iter().all(|node| node.id != 0) {
        nodes.iter_mut().for_each(|node| node.parent = node.parent.filter(|&parent| parent != 0));
    }
    Ok(Tree::from_supplied(&nodes, &[], MainTree::Longest, warnings)?)
}

/// The number and the fields of each line that holds more than a comment.
fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let content = text::lines(text).map(|line| line.split('#').next().unwrap_or_default());
    (1..).zip(content.map(fields)).filter(|(_, fields)| fields.iter().any(|field| !field.is_empty()))
}

/// A comma separates fields only where nothing else does; otherwise it is a decimal comma.
fn fields(line: &str) -> Vec<&str> {
    let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\'' | ',' | '\u{feff}' | '\u{1a}');
    let split =
        |separator: char| line.split(separator).take(MAX_COLUMNS).map(|field| field.trim_matches(padding)).collect();
    let words: Vec<&str> = line
        .split_whitespace()
        .map(|word| word.trim_matches(padding))
        .filter(|word| !word.is_empty())
        .take(MAX_COLUMNS)
        .collect();
    match [';', '|'].into_iter().find(|&separator| line.contains(separator)) {
        Some(separator) => split(separator),
        None if words.len() < 7 && line.contains(',') => split(','),
        None => words,
    }
}

fn number(field: &str) -> Option<f64> {
    field.parse().or_else(|_| field.replace(',', ".").replace('\u{2212}', "-").parse()).ok()
}

fn named_columns(fields: &[&str]) -> Option<[usize; 6]> {
    let names: Vec<String> = fields.iter().map(|field| field.replace(['_', ' '], "").to_lowercase()).collect();
    let found = NAMES.iter().map(|known| names.iter().position(|name| known.contains(&name.as_str())));
    found.collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn node(fields: &[&str], columns: [usize; 6]) -> Result<SuppliedNode, String> {
    let value = |which: usize| {
        let field = fields.get(columns[which]).ok_or_else(|| {
            format!("is truncated: it has {} of the columns id, type, x, y, z, radius and parent", fields.len())
        })?;
        number(field).ok_or_else(|| format!("has {:?} where the {} should be", excerpt(field), NAMES[which][0]))
    };
    let whole = |which: usize| match value(which)? {
        id if id.fract() == 0.0 => Ok(fields[columns[which]].parse().unwrap_or(id as i64)),
        id => Err(format!("has the {} {id}, which is not a whole number", NAMES[which][0])),
    };
    Ok(SuppliedNode {
        section: None,
        id: whole(0)?,
        position: Point::new(value(1)?, value(2)?, value(3)?),
        radius: value(4)?,
        parent: Some(whole(5)?).filter(|&parent| parent >= 0),
    })
}
