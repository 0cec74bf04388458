//! The commands that work on files.

use std::fs;
use std::io::Read;

use crate::support::{angiomap, files_in, run, workspace};

#[test]
fn map_writes_its_results_and_ends_with_a_summary() {
    let folder = workspace();
    let said = run(folder.path(), "map fork.swc --out deep/out --root -9,-3,25", 0);
    let last = said.lines().last().unwrap();
    assert!(last.starts_with("Wrote ") && last.ends_with(" s"), "{said}");
    assert!(!said.contains(['\r', '\x1b']), "a progress bar was drawn into a pipe");
    for file in files_in(&folder.path().join("deep/out")) {
        assert!(last.contains(file.file_name().unwrap().to_str().unwrap()));
    }
    let tree: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.path().join("deep/out/tree.json")).unwrap()).unwrap();
    assert_eq!(tree["nodes"][0]["position"][0].as_f64(), Some(-9.0));
}

#[test]
fn a_failure_names_its_cause_and_writes_nothing() {
    let folder = workspace();
    fs::write(folder.path().join("empty"), "").unwrap();
    for (arguments, code, cause) in [
        ("map missing.nii --out out", 1, "cannot be opened"),
        ("map empty --out out", 1, "empty"),
        ("map fork.swc --out empty/out", 1, "cannot write"),
        ("map fork.swc --out out --root 1,2", 2, "--root"),
        ("map fork.swc", 2, "--out"),
        ("convert fork.swc out.nii", 1, "tree"),
        ("convert fork.swc out.png", 1, ".nii.gz"),
        ("serve --workers 999", 2, "--workers"),
        ("worker --workers 0", 1, "--workers"),
        ("serve --listen 127.0.0.1:0 --data-dir empty", 1, "--data-dir"),
    ] {
        let said = run(folder.path(), arguments, code);
        assert!(said.starts_with("error: ") && said.contains(cause), "{arguments}: {said}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn results_of_an_earlier_run_do_not_pass_for_new_ones() {
    let folder = workspace();
    let out = folder.path().join("out");
    fs::create_dir(&out).unwrap();
    for name in ["mask.nii.gz", "notes.txt"] {
        fs::write(out.join(name), "the user's own").unwrap();
    }
    run(folder.path(), "map fork.swc --out out", 0);
    assert!(out.join("mask.nii.gz").exists(), "the folder held no earlier results, so the mask was not ours");
    assert!(run(folder.path(), "map missing --out out", 1).contains("earlier run"));
    run(folder.path(), "map fork.swc --out out", 0);
    assert!(!out.join("mask.nii.gz").exists() && out.join("notes.txt").exists());
}

#[test]
fn results_are_written_all_or_none_and_never_over_an_input() {
    let folder = workspace();
    let out = folder.path().join("out");
    fs::create_dir_all(out.join("mesh.glb")).unwrap();
    assert!(run(folder.path(), "map fork.swc --out out", 1).contains("mesh.glb"));
    assert!(files_in(&out).is_empty());

    run(folder.path(), "map fork.swc --out .", 0);
    let before = fs::read(folder.path().join("tree.json")).unwrap();
    assert!(run(folder.path(), "map tree.json --out . --root 7,2,17", 1).contains("is an input"));
    assert_eq!(fs::read(folder.path().join("tree.json")).unwrap(), before);
}

#[test]
fn the_debug_log_times_each_stage() {
    let folder = workspace();
    let mut command = angiomap(folder.path());
    let output = command.args(["map", "fork.swc", "--out", "out"]).env("RUST_LOG", "debug").output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    let stages: Vec<_> = log.lines().filter(|line| line.contains("stage=")).collect();
    assert!(stages.len() > 1, "{log}");
    assert!(stages.iter().all(|line| line.split(' ').next().unwrap().ends_with('Z')), "{log}");
}

#[test]
fn a_phantom_converts_to_itself_and_its_seed_decides_it() {
    let folder = workspace();
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    run(folder.path(), "phantom first.nii --truth first.swc", 0);
    run(folder.path(), "convert first.nii converted/copy.nii.gz", 0);
    let mut copy = Vec::new();
    flate2::read::MultiGzDecoder::new(read("converted/copy.nii.gz").as_slice()).read_to_end(&mut copy).unwrap();
    assert!(copy == read("first.nii"));

    run(folder.path(), "phantom second.nii --seed 2 --truth second.swc", 0);
    assert!(read("first.swc") != read("second.swc"));
}
