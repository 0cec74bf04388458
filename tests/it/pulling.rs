//! Jobs that fetch their input from a DICOMweb server.

use serde_json::{Value, json};

use crate::dicom::{RELATED, SERIES, SLICES, STUDY, related, series, series_form};
use crate::mock_server::{Answer, Call, MockServer, dicom_json, reply, retries, status};
use crate::server::{Server, created, problem};
use crate::support::eventually;

/// Fewer than a series has, as on a server that cuts its lists short.
const PAGE: usize = 7;

/// A PACS that holds a scout and the series. `retrieve` answers WADO-RS.
fn pacs(retrieve: impl Fn(&Call, &[Vec<u8>]) -> Answer + Send + Sync + 'static) -> MockServer {
    let (files, root) = (series(), format!("/web/studies/{STUDY}/series"));
    MockServer::start(move |call| {
        let (path, query) = call.path.split_once('?').unwrap_or((&call.path, ""));
        let value = |value: Value| json!({"Value": [value]});
        let entry = |uid: &str, number: u8| json!({"0020000E": value(uid.into()), "00200011": value(number.into()), "00080060": value("CT".into())});
        let instances =
            |count| (0..count).map(|index| json!({"00080018": value(format!("1.{index}").into())})).collect();
        let matches: Vec<Value> = match path.strip_prefix(&root) {
            Some("") => vec![entry("1.9", 1), entry(SERIES, 2)],
            Some("/1.9/instances") => instances(2),
            Some(rest) if rest == format!("/{SERIES}/instances") => instances(files.len()),
            Some(rest) if rest == format!("/{SERIES}") => return retrieve(call, &files),
            _ => Vec::new(),
        };
        let offset = query.split_once("offset=").map_or(0, |(_, offset)| offset.parse().unwrap());
        let page: Vec<_> = matches.into_iter().skip(offset).take(PAGE).collect();
        if page.is_empty() { status(204) } else { dicom_json(200, &page.into()) }
    })
}

fn instances(files: &[Vec<u8>]) -> Vec<u8> {
    reply(200, &format!("Content-Type: {RELATED}"), &related(files))
}

fn request(input: Value) -> Value {
    json!({"kind": "map", "inputs": {"input": input}})
}

fn pull(server: &Server) -> String {
    created(server.post_json(&request(json!({"remote": "pacs", "study": STUDY, "series": SERIES}))), 202)
}

#[test]
fn a_pulled_series_gives_the_tree_of_its_upload_and_goes_with_its_job() {
    let peer = pacs(|_, files| Answer::Close(instances(files)));
    let server = Server::with_config(&(peer.remote("pacs") + "token = 't0ken'"), &[]);
    let url = pull(&server);
    let job = server.ended(&url, "succeeded");
    assert_eq!(job["pulls"], json!({"input": {"remote": "pacs", "study": STUDY, "series": SERIES}}));
    assert_eq!(server.read(&format!("/v1/jobs?series={SERIES}"))["items"][0]["id"], job["id"]);
    assert!(peer.calls().iter().all(|call| call.headers["authorization"] == "Bearer t0ken"));
    let uploaded = created(server.post_form(series_form()), 202);
    let again = server.submit_on(&job["inputs"]["input"], json!({}));
    for other in [&uploaded, &again] {
        assert!(server.result(&server.ended(other, "succeeded"), "tree.json") == server.result(&job, "tree.json"));
    }
    for job in [url, uploaded, again] {
        server.delete(&job);
    }
    eventually("no file is left", || server.stored_files().is_empty());
    assert!(!server.log().contains(STUDY));
}

#[test]
fn without_a_series_the_option_or_the_rules_choose() {
    let peer = pacs(|_, files| Answer::Close(instances(files)));
    let run = |rules: &str, study: &str, options: Value, status: &str| {
        let server = Server::with_config(&format!("{rules}\n{}", peer.remote("pacs")), &[]);
        let job = json!({"kind": "map", "inputs": {"input": {"remote": "pacs", "study": study}}, "options": options});
        server.ended(&created(server.post_json(&job), 202), status)["error"].clone()
    };
    run("", STUDY, json!({}), "succeeded");
    let open = "rules = [{ min_slices = 1 }]";
    let error = run(open, STUDY, json!({}), "failed");
    assert!(error["code"] == "ambiguous_input" && error["detail"].as_str().unwrap().contains(SERIES), "{error}");
    run(open, STUDY, json!({"series": SERIES}), "succeeded");
    assert_eq!(run("", STUDY, json!({"series": "7"}), "failed")["code"], "unknown_series");
    assert_eq!(run("", "1.2.3", json!({}), "failed")["code"], "unknown_study");
}

#[test]
fn a_download_that_is_refused_cut_or_short_is_made_again() {
    let peer = pacs(|call, files| match call.repeats {
        0 => status(503),
        1 => Answer::Close(instances(files)[..2000].to_vec()),
        2 => Answer::Close(instances(&files[1..])),
        _ if call.headers["accept"].contains("transfer-syntax") => status(406),
        _ => Answer::Close(instances(files)),
    });
    let server = Server::with_config(&(retries(9) + &peer.remote("pacs")), &[]);
    let job = server.ended(&pull(&server), "succeeded");
    let dataset = server.read(&format!("/v1/datasets/{}", job["inputs"]["input"].as_str().unwrap()));
    assert_eq!(dataset["file_count"], SLICES);
}

#[test]
fn a_series_that_lacks_its_last_slice_is_never_mapped() {
    let peer = pacs(|_, files| Answer::Close(instances(&[&files[..1], &files[..files.len() - 1]].concat())));
    let server = Server::with_config(&(retries(9) + &peer.remote("pacs")), &[]);
    let url = pull(&server);
    let error = &server.ended(&url, "failed")["error"];
    assert!(error["code"] == "pull_failed" && error["detail"].as_str().unwrap().contains("instances came"), "{error}");
    assert_eq!(peer.calls().iter().filter(|call| call.path.ends_with(SERIES)).count(), 4);
    assert_eq!(server.read(&format!("/v1/jobs?study={STUDY}"))["items"].as_array().unwrap().len(), 1);
    eventually("no file is left", || server.stored_files().is_empty());
}

#[test]
fn a_stalled_pull_can_be_cancelled_and_a_killed_one_starts_again() {
    let peer = pacs(|call, files| match call.repeats {
        0 | 1 => Answer::Stall(instances(files)[..instances(files).len() / 2].to_vec()),
        _ => Answer::Close(instances(files)),
    });
    let mut server = Server::with_config(&peer.remote("pacs"), &[]);
    let first = pull(&server);
    eventually("files arrive", || !server.stored_files().is_empty());
    assert_eq!(server.read(&first)["stage"], "pulling");
    server.cancel(&first);
    eventually("no file is left", || server.stored_files().is_empty());
    let second = pull(&server);
    eventually("files arrive again", || !server.stored_files().is_empty());
    server.restart();
    server.ended(&second, "succeeded");
}

#[test]
fn a_pull_names_a_configured_server_and_nothing_but_uids() {
    let peer = MockServer::start(|_| status(200));
    let address = peer.origin.trim_start_matches("http://");
    let server = Server::with_config(
        &format!("{}[remotes.old]\naddress = '{address}'\ntitle = 'OLD'", peer.remote("pacs")),
        &[],
    );
    for (input, code, said) in [
        (json!({"remote": peer.origin, "study": "1.2"}), "unknown_remote", "/v1/remotes"),
        (json!({"remote": "old", "study": "1.2"}), "cannot_pull", "C-STORE"),
        (json!({"remote": "pacs", "study": "../other"}), "invalid_uid", "UIDs"),
        (json!({"remote": "pacs", "study": "1.2", "series": ".."}), "invalid_uid", "UIDs"),
        (json!({"remote": "pacs"}), "invalid_job", "study"),
        (json!(7), "invalid_job", "dataset's id"),
    ] {
        assert!(problem(server.post_json(&request(input)), 422, code).contains(said));
    }
    assert!(peer.calls().is_empty());
}

#[test]
fn a_pulled_job_names_its_patient_and_is_edited_without_another_pull() {
    let peer = pacs(|_, files| Answer::Close(instances(files)));
    let server = Server::with_config(&peer.remote("pacs"), &[]);
    let url = pull(&server);
    let scan = server.ended(&url, "succeeded")["scan"].clone();
    assert_eq!((&scan["patient_name"], &scan["file_name"]), (&json!("Quillfeather, Odalys"), &Value::Null));

    let (calls, edits) = (peer.calls().len(), json!({"edits": [{"action": "remove", "at": [5, 8.3, 16]}]}));
    let child = created(server.post(&format!("{url}/edits")).json(&edits).send().unwrap(), 202);
    assert_eq!((&server.ended(&child, "succeeded")["scan"], peer.calls().len()), (&scan, calls));
}
