//! SWC and tree.json.

use serde_json::{Value, json};

use super::*;
use crate::algorithms::tree::{Edit, Loop, Node, Tree};
use crate::formats::trees::{swc, tree_json};

const SWC: &str = "1 1 0 0 0 1.5 -1\n2 3 3 -4 0 1.25 1\n3 3 3 -4 2.5 1 2\n4 3 3.5 -4 0 0 2\n";

fn bifurcation(loops: Vec<Loop>) -> Tree {
    let nodes = vec![
        Node::new(None, Point::ZERO, 1.5),
        Node::new(Some(0), Point::new(3.0, -4.0, 0.0), 1.25),
        Node::new(Some(1), Point::new(3.0, -4.0, 2.5), 1.0),
        Node::new(Some(1), Point::new(3.5, -4.0, 0.0), 0.0),
    ];
    Tree::new(nodes, loops)
}

#[track_caller]
fn assert_tree(reading: Reading, expected: &Tree) {
    assert_eq!(reading.unwrap(), (Input::Tree(expected.clone()), Vec::new()));
}

#[test]
fn swc_gives_the_same_tree_however_it_was_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let reordered = "Parent,X,Y,Z,Radius,ID\n-1,0,0,0,1.5,1\n1,3,-4,0,1.25,2\n2,3,-4,2.5,1,3\n2,3.5,-4,0,0,4";
    for bytes in [
        SWC.into(),
        format!("\u{feff}{}", SWC.replace('\n', "\r\n")).into(),
        format!("# comment\r\r{}", SWC.replace('\n', " # note\r")).into(),
        [b"# M\xfcller\n", SWC.as_bytes()].concat(),
        utf16(&format!("\u{feff}{SWC}"), u16::to_be_bytes),
        utf16(SWC, u16::to_le_bytes),
        format!("My tracing\nID,Type,X,Y,Z,Radius,Parent\n{},,,,,,\n", SWC.replace(' ', ",")).into(),
        SWC.replace(' ', ";").replace('.', ",").into(),
        SWC.replace(' ', "\t").replace('.', ",").into(),
        SWC.replace(' ', ", ").into(),
        SWC.replace(" -1\n", " 0\n").into(),
        SWC.replace("\n", ".0\n").into(),
        reordered.into(),
        gzip(SWC.as_bytes()),
        swc::write(&bifurcation(Vec::new())),
    ] {
        assert_tree(read(bytes), &bifurcation(Vec::new()));
    }
}

#[test]
fn bad_swc_is_refused_with_its_cause() {
    for (from, to, cause) in [
        (" -1\n", " 4\n", "cycle"),
        ("1.25 1", "1.25 9", "parent 9, which is missing"),
        ("4 3 3.5", "3 3 3.5", "duplicate id"),
        ("2.5", "NaN", "node 3 has a position"),
        ("1.25", "-1.25", "node 2 has a radius"),
        ("2.5", "deep", "line 3 has \"deep\" where the z should be"),
        (" 0 0 2\n", "", "line 4 is truncated"),
    ] {
        assert_refused(read(SWC.replace(from, to)), cause);
    }
    assert_refused(read("1 1 0 0 0 1 -1"), "no edge");
    assert_refused(read_folder(&[file("tree.swc", "# nothing traced\n")]), "no nodes");
    survives_damage(SWC.as_bytes());
}

#[test]
fn tree_json_lists_nodes_branches_and_loops_and_comes_back() {
    let tree = bifurcation(vec![Loop { nodes: [2, 3] }]);
    let bytes = tree_json::write(&tree);
    let document: Value = serde_json::from_slice(&bytes).unwrap();
    assert_eq!(document["format_version"], 1);
    assert_eq!(document["nodes"][1], json!({"id": 1, "parent": 0, "position": [3.0, -4.0, 0.0], "radius": 1.25}));
    assert_eq!(document["branches"][0], json!({"id": 0, "parent": null, "nodes": [0, 1], "length": 5.0}));
    assert_eq!(document["loops"], json!([{"nodes": [2, 3]}]));
    assert_tree(read(bytes.clone()), &tree);
    survives_damage(&bytes);
}

#[test]
fn tree_json_may_have_unknown_fields_but_no_newer_version() {
    let text = String::from_utf8(tree_json::write(&bifurcation(Vec::new()))).unwrap();
    let extended =
        text.replace("\"radius\"", "\"label\":{\"a\":[1]},\"radius\"").replace("\"parent\":1,", "\"parent\":1.0,");
    assert_tree(read(extended), &bifurcation(Vec::new()));
    assert_refused(read(text.replace("\"format_version\":1", "\"format_version\":2")), "format_version 2");
    assert_refused(read(r#"{"nodes": {"new": "shape"}, "format_version": 3}"#), "format_version 3");
    assert_refused(read(&text[..100]), "truncated");
    assert_refused(read(text.replace("\"loops\":[", "\"loops\":[{\"nodes\":[0,7]}")), "node 7, which is missing");
}

#[test]
fn tree_json_keeps_its_edits_and_ignores_those_of_another_program() {
    let plain = bifurcation(Vec::new());
    let edited = plain.clone().with_edits(vec![Edit::Connect(Point::splat(1.0 / 3.0), Point::X), Edit::Cut(Point::Y)]);
    assert_tree(read(tree_json::write(&edited)), &edited);
    assert_tree(read(swc::write(&edited)), &plain);
    let text = String::from_utf8(tree_json::write(&plain)).unwrap();
    for foreign in ["3", "null", r#""many""#, r#"{"by": "Ann"}"#, r#"[1, {"action": "smooth"}]"#] {
        assert_tree(read(text.replace(r#""loops""#, &format!(r#""edits":{foreign},"loops""#))), &plain);
    }
}
