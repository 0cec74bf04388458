//! `map.json`: where each node lies on the map, how well the map keeps the tree's shape, and where it does not.

use std::fmt::{self, Write};

use glam::DVec2;
use serde::Deserialize;

use crate::algorithms::layout::{FlatMap, KEPT_DEGREES, OrientationLetters, Quality, View, remeasure};
use crate::algorithms::tree::Tree;
use crate::formats::decimal::FourDecimals;
use crate::formats::{ReadError, edited};

/// Farther than any map reaches, and near enough for exact geometry.
const MAX_COORDINATE_MM: f64 = 1e9;

/// The figures follow from the positions, so they are not read.
#[derive(Deserialize)]
struct Document {
    view: String,
    positions: Vec<[f64; 2]>,
}

/// Reads the map of this tree, and refuses that of another.
pub fn read(text: &str, tree: &Tree) -> Result<FlatMap, ReadError> {
    let damaged = |cause: &str| ReadError::Damaged(format!("map.json {cause}"));
    let document: Document =
        serde_json::from_str(text).map_err(|error| damaged(&format!("cannot be parsed ({error})")))?;
    let view = [View::Front, View::Side, View::Top].into_iter().find(|&view| view_name(view) == document.view);
    let view = view.ok_or_else(|| damaged("names no known view"))?;
    let positions: Vec<DVec2> = document.positions.into_iter().map(DVec2::from).collect();
    let fits = |node: usize| {
        let edge = tree.nodes()[node].parent.map_or(0.0, |parent| positions[parent].distance(positions[node]));
        positions[node].length() < MAX_COORDINATE_MM && (edge - tree.edge_length(node)).abs() < 0.01
    };
    if positions.len() != tree.nodes().len() || !(0..positions.len()).all(fits) {
        return Err(damaged("is not the map of tree.json; take both from the same run"));
    }
    Ok(remeasure(tree, &positions, view))
}

/// One record a line, like `tree.json`.
pub fn write(tree: &Tree, map: &FlatMap) -> Vec<u8> {
    let mut out = String::with_capacity(24 * map.positions.len());
    write_document(&mut out, tree, map).expect("writing to a string cannot fail");
    out.into_bytes()
}

fn write_document(out: &mut String, tree: &Tree, map: &FlatMap) -> fmt::Result {
    let (view, OrientationLetters { left, right, top, bottom }) = (view_name(map.view), map.view.letters());
    writeln!(out, r#"{{"format_version":1{},"view":"{view}","#, edited::json_member(tree))?;
    writeln!(out, r#""orientation":{{"left":"{left}","right":"{right}","top":"{top}","bottom":"{bottom}"}},"#)?;
    write_quality(out, &map.quality)?;
    let separator = |index: usize| if index == 0 { "\n" } else { ",\n" };
    out.push_str(r#""positions":["#);
    for (index, position) in map.positions.iter().enumerate() {
        write!(out, "{}[{},{}]", separator(index), FourDecimals(position.x), FourDecimals(position.y))?;
    }
    out.push_str("],\n\"distortions\":[");
    for (index, (node, kind)) in distortions(tree, &map.angle_change).into_iter().enumerate() {
        let change = FourDecimals(map.angle_change[node]);
        write!(out, r#"{}{{"node":{node},"kind":"{kind}","change":{change}}}"#, separator(index))?;
    }
    out.write_str("]}\n")
}

pub fn view_name(view: View) -> &'static str {
    match view {
        View::Front => "front",
        View::Side => "side",
        View::Top => "top",
    }
}

fn write_quality(out: &mut String, quality: &Quality) -> fmt::Result {
    let Quality { length_error_mm, crossings, overlap, junctions, bend_error, orientation } = *quality;
    write!(out, r#""quality":{{"length_error_mm":{length_error_mm:.6},"crossings":{crossings}"#)?;
    let fractions = [
        ("overlap", Some(overlap)),
        ("junctions", junctions),
        ("bend_error", bend_error),
        ("orientation", Some(orientation)),
    ];
    for (name, fraction) in fractions {
        match fraction {
            Some(fraction) => write!(out, r#","{name}":{}"#, FourDecimals(fraction))?,
            None => write!(out, r#","{name}":null"#)?,
        }
    }
    out.write_str("},\n")
}

/// Each junction that was changed, and the worst node of each changed stretch of vessel, in the order of the nodes.
fn distortions(tree: &Tree, change: &[f64]) -> Vec<(usize, &'static str)> {
    let changed = |node: usize| change[node] > KEPT_DEGREES;
    let mut places = Vec::new();
    for branch in tree.branches() {
        let [_, inner @ .., end] = &branch.nodes[..] else { continue };
        let stretches = inner.split(|&node| !changed(node));
        let worst = stretches.filter_map(|stretch| stretch.iter().max_by(|&&a, &&b| change[a].total_cmp(&change[b])));
        places.extend(worst.map(|&node| (node, "bend")));
        places.extend(changed(*end).then_some((*end, "junction")));
    }
    places.sort_unstable();
    places
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::algorithms::phantom::shapes::{bifurcation, chain, seen_from_the_top};
    use crate::space::Point;

    fn parsed(tree: &Tree, map: &FlatMap) -> Value {
        serde_json::from_slice(&write(tree, map)).unwrap()
    }

    #[test]
    fn a_map_is_written_in_full() {
        let mut map = seen_from_the_top(&bifurcation());
        map.angle_change[1] = 25.0;
        map.quality = Quality { length_error_mm: 0.00007, junctions: Some(0.5), orientation: 1.0, ..map.quality };
        let expected = json!({
            "format_version": 1,
            "view": "top",
            "orientation": {"left": "R", "right": "L", "top": "A", "bottom": "P"},
            "quality": {
                "length_error_mm": 0.00007, "crossings": 0, "overlap": 0.0,
                "junctions": 0.5, "bend_error": null, "orientation": 1.0,
            },
            "positions": [[0.0, 10.0], [0.0, 0.0], [-6.0, -8.0], [6.0, 0.0], [6.0, -8.0]],
            "distortions": [{"node": 1, "kind": "junction", "change": 25.0}],
        });
        assert_eq!(parsed(&bifurcation(), &map), expected);
    }

    #[test]
    fn a_map_is_read_back_for_its_own_tree_only() {
        let map = seen_from_the_top(&bifurcation());
        let text = String::from_utf8(write(&bifurcation(), &map)).unwrap();
        let again = read(&text, &bifurcation()).unwrap();
        assert_eq!((again.positions, again.view), (map.positions, map.view));
        for nodes in [4, 5] {
            assert!(read(&text, &chain((0..nodes).map(|x| (Point::X * f64::from(x), 1.0)))).is_err());
        }
    }

    #[test]
    fn a_changed_stretch_is_listed_once_at_its_worst() {
        let tree = chain((0..8).map(|x| (Point::X * f64::from(x), 1.0)));
        let angle_change = vec![0.0, 11.0, 30.0, 12.0, 10.0, 3.0, 15.0, 0.0];
        let listed = &parsed(&tree, &FlatMap { angle_change, ..seen_from_the_top(&tree) })["distortions"];
        let bend = |node, change| json!({"node": node, "kind": "bend", "change": change});
        assert_eq!(*listed, json!([bend(2, 30.0), bend(6, 15.0)]));
    }
}
