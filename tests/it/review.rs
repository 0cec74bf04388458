//! `review.json`: the kind of scan, and the doubts that a map carries.

use std::fs;
use std::path::Path;

use dicom_core::VR;
use dicom_dictionary_std::tags;
use serde_json::{Value, json};

use crate::dicom::{SERIES, series_with};
use crate::server::{Server, created, form, problem};
use crate::support::{FORK, run, workspace};

/// Maps an input, and gives the kind that both the summary and the file report.
#[track_caller]
fn kind_of(folder: &Path, arguments: &str) -> String {
    let said = run(folder, &format!("map {arguments} --out out"), 0);
    let review: Value = serde_json::from_slice(&fs::read(folder.join("out/review.json")).unwrap()).unwrap();
    let kind = review["scan_kind"].as_str().unwrap();
    assert!(review["places"].is_array() && said.contains(&format!("kind of scan: {kind}\n")), "{said}");
    kind.into()
}

#[test]
fn the_kind_comes_from_the_header_or_the_image_unless_it_is_given() {
    let workspace = workspace();
    let folder = workspace.path();
    fs::create_dir(folder.join("mr")).unwrap();
    let header = [(tags::MODALITY, VR::CS, "MR"), (tags::IMAGE_TYPE, VR::CS, r"DERIVED\PRIMARY\ANGIO\SUBTRACTION")];
    for (index, slice) in series_with(SERIES, &header).into_iter().enumerate() {
        fs::write(folder.join(format!("mr/{index}")), slice).unwrap();
    }
    assert_eq!(kind_of(folder, "mr"), "subtracted");
    assert_eq!(kind_of(folder, "mr --scan-kind mra"), "mra");
    fs::copy(folder.join("out/mask.nii.gz"), folder.join("mask.nii.gz")).unwrap();
    assert_eq!(kind_of(folder, "mask.nii.gz"), "mask");
    assert_eq!(kind_of(folder, "mask.nii.gz --scan-kind subtracted"), "subtracted");
    // As a mask, these intensities mark every voxel.
    assert!(run(folder, "map mr --scan-kind mask --out out", 1).contains("too much"));
    for conflict in ["--scan-kind ct --label 1", "--scan-kind mask --mask mask.nii.gz"] {
        assert!(run(folder, &format!("map mr {conflict} --out out"), 1).contains("kind of scan"));
    }
    run(folder, "map fork.swc --out out", 0);
    assert!(!folder.join("out/review.json").exists());
}

#[test]
fn a_job_keeps_the_kind_among_its_options_only_if_it_was_given() {
    let server = Server::start();
    assert!(server.read(&server.submit(FORK))["options"].get("scan_kind").is_none());
    let post = |kind: &str| server.post_form(form(FORK).text("options", json!({"scan_kind": kind}).to_string()));
    assert_eq!(server.read(&created(post("cone-beam"), 202))["options"]["scan_kind"], "cone-beam");
    assert!(problem(post("pet"), 422, "invalid_options").contains("scan_kind"));
}

#[test]
fn a_plan_shows_the_doubts_of_its_results() {
    let workspace = workspace();
    let folder = workspace.path();
    let plan = || {
        run(folder, "route out --to 2 --out plan", 0);
        fs::read_to_string(folder.join("plan/plan.svg")).unwrap()
    };
    run(folder, "map fork.swc --out out", 0);
    assert!(!plan().contains("Warning"));
    let review = json!({"format_version": 1, "warnings": ["the scan has no contrast"], "places": []});
    fs::write(folder.join("out/review.json"), review.to_string()).unwrap();
    assert!(plan().contains(">Warning: the scan has no contrast<"));
}
