//! Series that a PACS posts.

use dicom_core::VR;
use dicom_dictionary_std::tags;
use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::dicom::*;
use crate::server::{Server, body, created, file, problem};
use crate::support::{eventually, run, workspace};

const STORED: &str = "00081199";
const FAILED: &str = "00081198";

fn listed(receipt: &Value, list: &str, tag: &str) -> Vec<Value> {
    receipt[list]["Value"].as_array().into_iter().flatten().map(|item| item[tag]["Value"][0].clone()).collect()
}

fn count(server: &Server, list: &str) -> usize {
    server.read(list)["items"].as_array().unwrap().len()
}

fn upload(server: &Server, files: Vec<Vec<u8>>) -> String {
    let form = files.into_iter().fold(Form::new(), |form, content| form.part("file", file("slice", content)));
    created(server.post_form(form), 202)
}

fn tree(server: &Server, job: &str) -> Vec<u8> {
    server.result(&server.ended(job, "succeeded"), "tree.json")
}

#[test]
fn a_series_in_pieces_late_and_twice_gives_one_right_result() {
    let (server, series) = (Server::start(), series());
    for piece in [&series[12..], &series[..5], &series[3..11]] {
        assert_eq!(listed(&body(server.stow(piece), 200), STORED, "00081155").len(), piece.len());
    }
    let incomplete = server.received_job(SLICES - 1);
    body(server.stow(&series[11..12]), 200);
    let job = server.received_job(SLICES);
    let received = tree(&server, &job);
    problem(server.get(&incomplete), 404, "job_not_found");

    let files = server.stored_files();
    body(server.stow(&series), 200);
    eventually("the repeat is dropped", || server.log().contains("nothing new"));
    assert_eq!(server.received_job(SLICES), job);
    assert_eq!((count(&server, "/v1/jobs"), count(&server, "/v1/datasets")), (1, 1));
    eventually("no more is kept", || server.stored_files().iter().all(|file| files.contains(file)));

    assert!(received == tree(&server, &upload(&server, series)));
}

#[test]
fn what_was_acknowledged_outlasts_a_kill() {
    let mut server = Server::with_flags(&["--series-quiet-seconds", "2"]);
    body(server.stow(&series()), 200);
    server.restart();
    let job = server.received_job(SLICES);
    server.ended(&job, "succeeded");
    server.delete(&job);
    eventually("nothing is left", || server.stored_files().is_empty());
}

#[test]
fn a_bad_instance_among_good_ones_is_listed() {
    let (server, mut series) = (Server::start(), series());
    series.truncate(4);
    let cut = series[1].len() - 100;
    series[1].truncate(cut);
    series[2] = b"a letter to the radiologist".to_vec();
    let response = server.stow(&series);
    assert_eq!(response.headers()["content-type"], "application/dicom+json");
    let receipt = body(response, 202);
    assert_eq!(listed(&receipt, STORED, "00081155"), [format!("{SERIES}.1"), format!("{SERIES}.4")]);
    assert_eq!(listed(&receipt, FAILED, "00081155"), [json!(format!("{SERIES}.2")), Value::Null]);
    assert_eq!(listed(&receipt, FAILED, "00081197"), [0xC000, 0xC000]);
}

#[test]
fn an_upload_with_no_readable_part_is_never_a_success() {
    let server = Server::start();
    let post = |path: &str, kind: &str, content: Vec<u8>| {
        server.post(&format!("/dicom-web/studies{path}")).header("content-type", kind).body(content).send().unwrap()
    };
    let good = related(&series()[..1]);
    for content in [Vec::new(), b"--cut--".to_vec(), series().remove(0), good[..good.len() / 2].to_vec()] {
        problem(post("", RELATED, content), 400, "invalid_multipart");
    }
    problem(post("", "multipart/related; type=application/dicom", good.clone()), 400, "invalid_multipart");
    for kind in ["application/dicom", "multipart/related; type=\"application/dicom+json\"; boundary=cut"] {
        problem(post("", kind, good.clone()), 415, "unsupported_media_type");
    }
    let nameless = encode(slice(SERIES, 0, &[(tags::STUDY_INSTANCE_UID, VR::UI, "")]));
    let receipt = body(server.stow(&[Vec::new(), vec![0; 500], nameless]), 409);
    assert_eq!(listed(&receipt, FAILED, "00081197"), [0xC000, 0xC000, 0xA900]);
    assert_eq!(listed(&body(post("/2.25.9", RELATED, good), 409), FAILED, "00081155"), [format!("{SERIES}.1")]);
    eventually("nothing is left", || server.stored_files().is_empty());
}

#[test]
fn each_sender_is_understood_and_answered_in_its_own_format() {
    let server = Server::start();
    let content = [b"\r\n".to_vec(), related(&series()[..1])].concat();
    let kind = "Multipart/Related; Boundary=\"cut\"; Type=application/dicom";
    let request = server.post(&format!("/dicom-web/studies/{STUDY}")).header("content-type", kind);
    let response = request.header("accept", "application/dicom+xml").body(content).send().unwrap();
    assert_eq!(response.status(), 200);
    assert!(response.text().unwrap().contains(&format!("<Value number=\"1\">{SERIES}.1</Value>")));
}

#[test]
fn rules_choose_the_series_and_our_own_results_start_nothing() {
    let rules = "[[rules]]\nmodalities = ['ct']\ndescription = '*ANGIO'\nmin_slices = 20\noptions = { view = 'side' }";
    let server = Server::with_config(rules, &[]);
    let others = [
        series_with("2.25.1", &[(tags::MODALITY, VR::CS, "MR")]),
        series_with("2.25.2", &[(tags::SERIES_DESCRIPTION, VR::LO, "Native")]),
        series_with("2.25.3", &[])[..19].to_vec(),
        series_with("2.25.4", &[(tags::MANUFACTURER, VR::LO, "angiomap")]),
    ];
    for files in others.iter().chain([&series()]) {
        body(server.stow(files), 200);
    }
    let job = server.ended(&server.received_job(SLICES), "succeeded");
    assert_eq!((&job["options"]["view"], &job["dicom"][0]["series"]), (&json!("side"), &json!(SERIES)));
    eventually("the others are kept", || count(&server, "/v1/datasets") == 4);
    assert_eq!(count(&server, "/v1/jobs"), 1);

    let kept = &server.read("/v1/datasets?series=2.25.1")["items"][0];
    assert_eq!((&kept["received"]["modality"], &kept["received"]["slices"]), (&json!("MR"), &json!(SLICES)));
    server.ended(&server.submit_on(&kept["id"], json!({})), "succeeded");
}

#[test]
fn jobs_are_found_by_study_series_and_accession_which_are_never_logged() {
    let server = Server::start();
    body(server.stow(&[series(), vec![PATIENT.into()]].concat()), 202);
    server.ended(&server.received_job(SLICES), "succeeded");
    server.ended(&upload(&server, series_with("2.25.8", &[])[..1].to_vec()), "failed");
    for (query, expected) in [
        (format!("study={STUDY}"), 2),
        (format!("study={STUDY}&series=2.25.8"), 1),
        (format!("series={SERIES}&status=succeeded"), 1),
        ("accession=ACC%2031%264".to_owned(), 2),
        ("accession=ACC".to_owned(), 0),
        ("study=2.25".to_owned(), 0),
    ] {
        assert_eq!(count(&server, &format!("/v1/jobs?{query}")), expected, "{query}");
    }
    let metrics = server.get("/metrics").text().unwrap();
    assert!(metrics.contains(&format!("angiomap_instances_total{{outcome=\"stored\"}} {SLICES}\n")));
    let public = server.log() + &metrics;
    for private in [STUDY, SERIES, &ACCESSION[..4], &PATIENT[..8], "Carotid"] {
        assert!(!public.contains(private), "{private}");
    }
}

#[test]
fn a_faulty_configuration_stops_the_start_and_names_its_line() {
    let folder = workspace();
    std::fs::write(folder.path().join("bad.toml"), "[[rules]]\nmodality = 'CT'").unwrap();
    let said = run(folder.path(), "serve --listen 127.0.0.1:0 --config bad.toml", 1);
    assert!(said.contains("bad.toml: line 2") && said.contains("modalities"), "{said}");
}
