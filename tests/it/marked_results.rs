//! Every result of an edited job says so, and no other does.

use std::fs;
use std::io::Read;
use std::path::Path;

use serde_json::{Value, json};

use crate::dicom::series;
use crate::support::{files_in, run, workspace};

/// Whether a result carries its format's mark; nothing for a PNG, which shows what its SVG does.
fn is_marked(path: &Path) -> Option<bool> {
    let bytes = fs::read(path).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    Some(match path.extension().unwrap().to_str().unwrap() {
        "png" => return None,
        "json" => serde_json::from_str::<Value>(&text)
            .unwrap()
            .get("edited")
            .inspect(|mark| assert_eq!(**mark, true))
            .is_some(),
        "csv" => {
            text.lines().next().unwrap().ends_with(",edited") && text.lines().skip(1).all(|row| row.ends_with(",1"))
        }
        "vtp" => text.contains(r#"Name="EditedByPerson""#),
        "glb" => text.contains(r#""extras":{"edited":true}"#),
        "gz" => {
            let mut header = [0; 348];
            flate2::read::GzDecoder::new(&bytes[..]).read_exact(&mut header).unwrap();
            header[148..].starts_with(b"Edited by a person\0")
        }
        _ => text.contains("Edited by a person"),
    })
}

#[track_caller]
fn assert_all_marked(folder: &Path, expected: bool, count: usize) {
    let files = files_in(folder);
    assert_eq!(files.len(), count);
    files.iter().for_each(|file| assert_ne!(is_marked(file), Some(!expected), "{}", file.display()));
}

#[test]
fn every_file_of_an_edited_scan_is_marked_and_its_tree_replays_the_edits() {
    let workspace = workspace();
    let folder = workspace.path();
    fs::create_dir(folder.join("scan")).unwrap();
    series()
        .iter()
        .enumerate()
        .for_each(|(index, slice)| fs::write(folder.join(format!("scan/{index}")), slice).unwrap());
    let edits = json!([{"action": "remove", "at": [5.000012345, 8.3, 16.0]}]);
    fs::write(folder.join("edits.json"), edits.to_string()).unwrap();
    run(folder, "map scan --out plain", 0);
    run(folder, "map scan --out edited --edits edits.json", 0);
    assert_all_marked(&folder.join("plain"), false, 15);
    assert_all_marked(&folder.join("edited"), true, 15);

    let tree: Value = serde_json::from_slice(&fs::read(folder.join("edited/tree.json")).unwrap()).unwrap();
    assert_eq!(tree["edits"], edits);
    run(folder, "map scan --out again --edits edited/tree.json", 0);
    let contents =
        |name: &str| files_in(&folder.join(name)).iter().map(|file| fs::read(file).unwrap()).collect::<Vec<_>>();
    assert!(contents("again") == contents("edited"));
}

#[test]
fn plans_and_new_maps_of_an_edited_tree_stay_marked() {
    let workspace = workspace();
    let folder = workspace.path();
    fs::write(folder.join("edits.json"), r#"[{"action": "remove", "at": [7, 2, 17]}]"#).unwrap();
    run(folder, "map fork.swc --out edited --edits edits.json", 0);
    assert!(run(folder, "route edited --to 2 --out plan", 0).contains("Edited by a person (1 edit)"));
    assert_all_marked(&folder.join("plan"), true, 3);
    run(folder, "map edited/tree.json --out again", 0);
    assert_all_marked(&folder.join("again"), true, 10);
}
