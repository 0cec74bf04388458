//! Edits over HTTP, and the baselines that a worker keeps for them.

use std::collections::BTreeMap;
use std::fs;

use reqwest::blocking::Response;
use serde_json::{Value, json};

use crate::dicom::{STUDY, series, series_form};
use crate::mock_server::{MockServer, status};
use crate::server::{Server, body, created, form, problem};
use crate::support::{FORK, eventually, files_in, run};

/// On the thinner arm of the DICOM series' fork, and on the other.
fn scan_edits() -> [Value; 2] {
    [json!({"action": "remove", "at": [5, 8.3, 16]}), json!({"action": "cut", "at": [12, 10, 14]})]
}

/// On the short branch of [`FORK`], and on the long one.
fn tree_edits() -> [Value; 2] {
    [json!({"action": "remove", "at": [7, 2, 17]}), json!({"action": "cut", "at": [-3, -0.5, 14]})]
}

fn post_edits(server: &Server, job: &str, edits: &[Value]) -> Response {
    server.post(&format!("{job}/edits")).json(&json!({ "edits": edits })).send().unwrap()
}

#[track_caller]
fn edited(server: &Server, job: &str, edits: &[Value]) -> (String, Value) {
    let url = created(post_edits(server, job, edits), 202);
    let job = server.ended(&url, "succeeded");
    (url, job)
}

fn results(server: &Server, job: &Value) -> BTreeMap<String, Vec<u8>> {
    job["results"].as_object().unwrap().keys().map(|name| (name.clone(), server.result(job, name))).collect()
}

fn metric(server: &Server, name: &str) -> f64 {
    let page = server.get("/metrics").text().unwrap();
    page.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap_or(0.0)
}

/// How many jobs of this process have read their scan.
fn readings(server: &Server) -> f64 {
    metric(server, r#"angiomap_stage_seconds_count{kind="map",stage="reading"}"#)
}

fn ids(server: &Server, query: &str) -> Vec<Value> {
    server.read(&format!("/v1/jobs?{query}"))["items"].as_array().unwrap().iter().map(|job| job["id"].clone()).collect()
}

#[test]
fn the_command_the_option_and_the_route_give_the_same_bytes_with_or_without_a_baseline() {
    let (mut server, edits) = (Server::start(), scan_edits());
    let url = created(server.post_form(series_form()), 202);
    let parent = server.ended(&url, "succeeded");
    let (unedited, dataset) = (results(&server, &parent), &parent["inputs"]["input"]);
    let with_option = |server: &Server| server.ended(&server.submit_on(dataset, json!({"edits": edits})), "succeeded");

    let (first, _) = edited(&server, &url, &edits[..1]);
    let mut jobs = vec![edited(&server, &first, &edits[1..]).1, edited(&server, &url, &edits).1, with_option(&server)];
    assert_eq!(readings(&server), 1.0);
    server.restart();
    jobs.push(edited(&server, &first, &edits[1..]).1);
    jobs.push(with_option(&server));
    assert_eq!(readings(&server), 1.0, "an edit that runs in full leaves its baseline too");
    server.restart();
    jobs.push(with_option(&server));

    let folder = server.folder();
    fs::create_dir(folder.join("series")).unwrap();
    for (index, slice) in series().iter().enumerate() {
        fs::write(folder.join(format!("series/{index}.dcm")), slice).unwrap();
    }
    fs::write(folder.join("edits.json"), json!({ "edits": edits }).to_string()).unwrap();
    run(folder, "map series --edits edits.json --out out", 0);
    let written = files_in(&folder.join("out")).into_iter();
    let expected: BTreeMap<_, _> =
        written.map(|path| (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read(path).unwrap())).collect();
    for (index, job) in jobs.iter().enumerate() {
        let found = results(&server, job);
        assert!(found.keys().eq(expected.keys()));
        for (name, bytes) in &expected {
            assert!(found[name] == *bytes, "{name} of job {index}");
        }
        for field in ["options", "warnings", "summary", "scan", "dicom"] {
            assert_eq!(job[field], jobs[0][field], "{field} of job {index}");
        }
    }
    for name in ["tree.json", "mask.nii.gz", "mesh.glb", "mask.dcm"] {
        assert!(expected[name] != unedited[name], "{name}");
    }
    assert!(results(&server, &server.read(&url)) == unedited);
    assert_eq!(ids(&server, &format!("study={STUDY}")).len(), 8);
}

#[test]
fn a_baseline_serves_only_its_own_dataset_and_options_and_goes_with_its_dataset() {
    let (server, edits) = (Server::start(), tree_edits());
    let dataset = created(server.post("/v1/datasets").multipart(form(FORK)).send().unwrap(), 201);
    let id = &server.read(&dataset)["id"];
    server.ended(&server.submit_on(id, json!({})), "succeeded");
    server.ended(&server.submit_on(id, json!({"edits": edits, "view": "top"})), "succeeded");
    let other = created(server.post_form(form(FORK).text("options", json!({"edits": edits}).to_string())), 202);
    server.ended(&other, "succeeded");
    assert_eq!(readings(&server), 3.0);

    assert!(metric(&server, "angiomap_baseline_bytes") > 0.0);
    assert_eq!([&dataset, &other].map(|url| server.delete(url).status()), [204, 204]);
    eventually("the baselines are gone", || metric(&server, "angiomap_baseline_bytes") == 0.0);
}

#[test]
fn a_baseline_gives_way_to_a_job_that_needs_its_memory() {
    // A job on FORK is expected to take a little over 128 MiB, and this longer file nearly all of the 129.
    let server = Server::with_flags(&["--memory-mib", "129"]);
    let parent = server.submit(FORK);
    server.ended(&parent, "succeeded");
    let padding = "#".repeat((1 << 20) / 100 - FORK.len());
    server.ended(&server.submit(FORK.to_owned() + &padding), "succeeded");
    edited(&server, &parent, &tree_edits());
    assert_eq!(readings(&server), 3.0);
}

#[test]
fn an_edit_names_its_parent_and_outlives_it() {
    let (server, edits) = (Server::start(), tree_edits());
    let url = created(server.post_form(form(FORK).text("options", r#"{"view": "side"}"#).text("urgent", "true")), 202);
    let parent = server.ended(&url, "succeeded");
    let (child_url, child) = edited(&server, &url, &edits[..1]);
    let (_, sibling) = edited(&server, &url, &edits[1..]);
    assert_eq!((&parent["parent"], &child["parent"]), (&Value::Null, &parent["id"]));
    assert_eq!((&child["inputs"], &child["urgent"]), (&parent["inputs"], &json!(true)));
    let children = format!("parent={}", parent["id"].as_str().unwrap());
    assert_eq!(ids(&server, &children), [sibling["id"].clone(), child["id"].clone()]);

    assert_eq!(server.delete(&url).status(), 204);
    assert_eq!(server.read(&child_url), child);
    let (_, grandchild) = edited(&server, &child_url, &edits[1..]);
    let actions = [0, 1].map(|index| grandchild["options"]["edits"][index]["action"].clone());
    assert_eq!((actions, &grandchild["options"]["view"]), ([json!("remove"), json!("cut")], &json!("side")));
    assert_eq!(ids(&server, &children).len(), 2);
}

#[test]
fn an_edit_is_not_sent_where_its_parent_was() {
    let pacs = MockServer::start(|_| status(200));
    let server = Server::with_config(&pacs.remote("pacs"), &[]);
    let url = created(server.post_form(series_form().text("send_to", "pacs")), 202);
    assert_eq!(server.ended(&url, "succeeded")["deliveries"].as_array().unwrap().len(), 1);
    assert_eq!(edited(&server, &url, &scan_edits()[..1]).1["deliveries"], json!([]));
}

#[test]
fn an_edit_far_from_any_vessel_or_on_a_deleted_scan_changes_nothing() {
    let (server, edits) = (Server::start(), scan_edits());
    let dataset = created(server.post("/v1/datasets").multipart(series_form()).send().unwrap(), 201);
    let url = server.submit_on(&server.read(&dataset)["id"], json!({}));
    let parent = server.ended(&url, "succeeded");
    let (unedited, before) = (results(&server, &parent), results(&server, &edited(&server, &url, &edits).1));

    let far = [edits[0].clone(), json!({"action": "cut", "at": [500, 0, 0]})];
    let refused = server.ended(&created(post_edits(&server, &url, &far), 202), "failed");
    assert_eq!((&refused["error"]["code"], &refused["results"]), (&json!("edit_refused"), &json!({})));
    assert!(refused["error"]["detail"].as_str().unwrap().contains("edit 2"), "{refused}");
    assert!(results(&server, &edited(&server, &url, &edits).1) == before);

    assert_eq!(server.delete(&dataset).status(), 204);
    let (listed, stored) = (server.read("/v1/jobs"), server.stored_files());
    assert!(problem(post_edits(&server, &url, &edits), 409, "scan_deleted").contains("deleted"));
    let again = json!({"kind": "map", "inputs": parent["inputs"], "options": {"edits": edits}});
    problem(server.post_json(&again), 422, "unknown_dataset");
    assert_eq!((server.read("/v1/jobs"), server.stored_files()), (listed, stored));
    assert!(server.read(&url) == parent && results(&server, &parent) == unedited);
}

#[test]
fn a_wrong_request_is_refused_with_its_cause() {
    let (server, edits) = (Server::start(), tree_edits());
    let [url, failed] = [server.submit(FORK), server.submit("no scan")];
    let inputs = server.ended(&url, "succeeded")["inputs"].clone();
    server.ended(&failed, "failed");
    let surface = created(server.post_json(&json!({"kind": "surface", "inputs": inputs})), 202);

    problem(post_edits(&server, "/v1/jobs/none", &edits), 404, "job_not_found");
    assert!(problem(post_edits(&server, &failed, &edits), 409, "job_not_succeeded").contains("failed"));
    assert!(problem(post_edits(&server, &surface, &edits), 409, "not_a_map").contains("surface"));
    assert!(problem(post_edits(&server, &url, &[]), 422, "invalid_edits").contains("empty"));
    let unknown = [edits[0].clone(), json!({"action": "paint", "at": [0, 0, 0]})];
    assert!(problem(post_edits(&server, &url, &unknown), 422, "invalid_edits").contains("edit 2"));
    problem(post_edits(&server, &url, &[json!({"action": "cut", "at": [1e300, 0, 0]})]), 422, "invalid_options");
    problem(post_edits(&server, &url, &vec![edits[0].clone(); 501]), 422, "invalid_options");
    let post = || server.post(&format!("{url}/edits"));
    problem(post().json(&json!({"edits": edits, "send_to": ["pacs"]})).send().unwrap(), 422, "invalid_edits");
    problem(post().body("{}").send().unwrap(), 415, "unsupported_media_type");
    assert_eq!(ids(&server, "").len(), 3);
}

#[test]
fn an_edit_honours_its_idempotency_key_and_the_queue_limit() {
    let (server, edits) = (Server::with_config("[limits]\nqueued_jobs = 1", &[]), tree_edits());
    let url = server.submit(FORK);
    let dataset = server.ended(&url, "succeeded")["inputs"]["input"].clone();
    let twin = server.submit_on(&dataset, json!({}));
    server.ended(&twin, "succeeded");
    let running = server.occupy_worker();
    let post = |job: &str, edits: &[Value]| {
        let request = server.post(&format!("{job}/edits")).header("Idempotency-Key", "once");
        request.json(&json!({ "edits": edits })).send().unwrap()
    };
    let child = created(post(&url, &edits), 202);
    assert_eq!(created(post(&url, &edits), 202), child);
    problem(post(&url, &edits[..1]), 422, "idempotency_key_reused");
    problem(post(&twin, &edits), 422, "idempotency_key_reused");
    problem(post_edits(&server, &url, &edits), 429, "queue_full");
    body(server.cancel(&running), 200);
    server.ended(&child, "succeeded");
}
