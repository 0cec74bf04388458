//! Sending a job's DICOM results to a remote.

use std::sync::Arc;

use reqwest::blocking::Response;
use serde_json::{Value, json};

use crate::dicom::{PATIENT, related, series, series_form};
use crate::mock_server::{Answer, Call, MockServer, dicom_json, redirect, reply, retries, status};
use crate::server::{Server, body, created, form, problem};
use crate::support::{FORK, eventually};

const RESULTS: usize = 3;

/// A STOW-RS receipt for so many stored instances, and for refusals with these reasons.
fn receipt(status: u16, stored: usize, reasons: &[u16]) -> Answer {
    let failed: Vec<_> = reasons.iter().map(|reason| json!({"00081197": {"vr": "US", "Value": [reason]}})).collect();
    let sequence = |items| json!({"vr": "SQ", "Value": items});
    dicom_json(status, &json!({"00081199": sequence(vec![json!({}); stored]), "00081198": sequence(failed)}))
}

fn send(server: &Server, job: &str, remote: &str) -> Response {
    server.post(&format!("{job}/send")).json(&json!({"remote": remote})).send().unwrap()
}

fn submit(server: &Server, remotes: &[&str]) -> String {
    let form = remotes.iter().fold(series_form(), |form, remote| form.text("send_to", remote.to_string()));
    created(server.post_form(form), 202)
}

#[track_caller]
fn check_holds_results(call: &Call, server: &Server, job: &Value) {
    let start = "multipart/related; type=\"application/dicom\"; boundary=";
    let boundary = call.headers["content-type"].strip_prefix(start).unwrap();
    let mut files = ["map.dcm", "mask.dcm", "measures.dcm"].map(|name| server.result(job, name));
    let sent = escaped(&call.body).replace(boundary, "cut");
    files.sort_by_key(|file| sent.find(&escaped(file)));
    assert!(sent == escaped(&related(&files)) + "\\r\\n");
}

fn escaped(bytes: &[u8]) -> String {
    bytes.escape_ascii().to_string()
}

#[test]
fn results_go_to_each_remote_that_a_job_names_with_its_credentials() {
    let [basic, bearer, unnamed] = [(); 3].map(|()| MockServer::start(|_| receipt(200, RESULTS, &[])));
    let config =
        basic.remote("a") + "username = 'me'\npassword = 'hunter2'\n" + &bearer.remote("b") + "token = 't0ken'\n";
    let server = Server::with_config(&(config + &unnamed.remote("c")), &[]);
    let url = submit(&server, &["b", "a", "b"]);
    let job = server.ended(&url, "succeeded");
    assert_eq!(job["deliveries"].as_array().unwrap().len(), 2);
    for (index, peer, name, credentials) in
        [(0, &basic, "a", "Basic bWU6aHVudGVyMg=="), (1, &bearer, "b", "Bearer t0ken")]
    {
        let delivery = server.delivered(&url, &format!("/deliveries/{index}"), "sent");
        assert_eq!((&delivery["remote"], &delivery["attempts"]), (&json!(name), &json!(1)));
        let [call] = &peer.calls()[..] else { panic!("one call was expected") };
        assert_eq!((call.path.as_str(), call.headers["authorization"].as_str()), ("/web/studies", credentials));
        check_holds_results(call, &server, &job);
    }
    assert!(unnamed.calls().is_empty());
    let shown = format!("{}{}{}", server.read("/v1/remotes"), server.log(), server.get("/metrics").text().unwrap());
    assert!(["hunter2", "t0ken", PATIENT, &basic.origin].iter().all(|secret| !shown.contains(secret)), "{shown}");
}

#[test]
fn a_rule_sends_the_results_of_a_received_series() {
    let peer = MockServer::start(|_| receipt(200, RESULTS, &[]));
    let server = Server::with_config(&(peer.remote("pacs") + "[[rules]]\nsend_to = ['pacs']\n"), &[]);
    server.stow(&series());
    let call = &peer.await_calls(1)[0];
    check_holds_results(call, &server, &server.read("/v1/jobs")["items"][0]);
}

#[test]
fn only_a_whole_receipt_counts_and_only_passing_faults_are_tried_again() {
    let elsewhere = Arc::new(MockServer::start(|_| status(200)));
    let target = elsewhere.clone();
    let page = || Answer::Close(reply(200, "Content-Type: text/html", b"<h1>Log in</h1>"));
    let cases = [
        (MockServer::start(|_| status(200)), "sent", 1, ""),
        (MockServer::start(|_| receipt(202, RESULTS, &[])), "sent", 1, ""),
        (MockServer::start(|call| status(if call.repeats < 2 { 503 } else { 200 })), "sent", 3, ""),
        (MockServer::start(|_| Answer::Close(Vec::new())), "failed", 3, "broke off"),
        (MockServer::start(|_| receipt(200, 2, &[])), "failed", 3, "only 2 of 3"),
        (MockServer::start(|_| receipt(409, 0, &[0xA700; 3])), "failed", 3, "A700"),
        (MockServer::start(|_| receipt(202, 2, &[0x0122])), "failed", 1, "1 of 3 instances were refused"),
        (MockServer::start(|_| status(202)), "failed", 1, "does not confirm"),
        (MockServer::start(|_| status(401)), "failed", 1, "check the credentials"),
        (MockServer::start(move |_| page()), "failed", 1, "not that of a DICOMweb server"),
        (MockServer::start(move |_| redirect(&target)), "failed", 1, "redirects are not followed"),
    ];
    let names: Vec<_> = (0..cases.len()).map(|index| format!("r{index:02}")).collect();
    let remotes: String = cases.iter().zip(&names).map(|(case, name)| case.0.remote(name)).collect();
    let server = Server::with_config(&(retries(3) + &remotes), &[]);
    let job = submit(&server, &names.iter().map(String::as_str).collect::<Vec<_>>());
    for (index, (peer, status, attempts, said)) in cases.iter().enumerate() {
        let delivery = server.delivered(&job, &format!("/deliveries/{index}"), status);
        assert!(delivery["attempts"] == *attempts && peer.calls().len() == *attempts, "{delivery}");
        assert!(delivery["last_error"].as_str().unwrap_or_default().contains(said), "{delivery}");
    }
    assert!(elsewhere.calls().is_empty());
    server.ended(&job, "succeeded");
}

#[test]
fn a_delivery_outlives_a_kill_and_a_silent_remote_holds_up_no_other() {
    let silent = MockServer::start(|_| Answer::Stall(Vec::new()));
    let busy = MockServer::start(|call| status(if call.repeats == 0 { 503 } else { 200 }));
    let config = "retries.first_delay_seconds = 2\n".to_owned() + &silent.remote("a") + &busy.remote("b");
    let mut server = Server::with_config(&config, &[]);
    let job = submit(&server, &["a", "b"]);
    eventually("the first attempt fails", || server.read(&job)["deliveries"][1]["last_error"].is_string());
    server.restart();
    assert_eq!(server.delivered(&job, "/deliveries/1", "sent")["last_error"], Value::Null);
    check_holds_results(busy.calls().last().unwrap(), &server, &server.read(&job));
    assert_eq!(server.read(&job)["deliveries"][0]["status"], "sending");
}

#[test]
fn sending_on_request_replaces_a_delivery_that_failed() {
    let peer = MockServer::start(|call| status(if call.repeats == 0 { 403 } else { 200 }));
    let server = Server::with_config(&peer.remote("pacs"), &[]);
    let job = submit(&server, &[]);
    assert_eq!(server.ended(&job, "succeeded")["deliveries"], json!([]));
    for outcome in ["failed", "sent"] {
        assert_eq!(body(send(&server, &job, "pacs"), 202)["deliveries"].as_array().unwrap().len(), 1);
        assert_eq!(server.delivered(&job, "/deliveries/0", outcome)["attempts"], 1);
    }
    assert_eq!(server.read("/v1/jobs")["items"][0]["deliveries"], server.read(&job)["deliveries"]);
}

#[test]
fn what_cannot_be_sent_says_why_and_calls_nobody() {
    let peer = MockServer::start(|_| status(200));
    let address = peer.origin.trim_start_matches("http://");
    let server = Server::with_config(
        &format!("{}[remotes.old]\naddress = '{address}'\ntitle = 'OLD'", peer.remote("pacs")),
        &[],
    );
    let listed = json!([{"name": "old", "protocol": "dimse"}, {"name": "pacs", "protocol": "dicomweb"}]);
    assert_eq!(server.read("/v1/remotes")["items"], listed);
    let post = |content: &str, remote: &str| server.post_form(form(content).text("send_to", remote.to_owned()));
    problem(post(FORK, &peer.origin), 422, "unknown_remote");
    let failed = created(post("not a scan", "pacs"), 202);
    server.delivered(&failed, "/deliveries/0", "cancelled");
    problem(send(&server, &failed, "pacs"), 409, "job_not_succeeded");
    let tree = created(post(FORK, "pacs"), 202);
    let delivery = server.delivered(&tree, "/deliveries/0", "failed");
    assert!(delivery["last_error"].as_str().unwrap().contains("no DICOM results"), "{delivery}");
    problem(send(&server, &tree, "pacs"), 409, "no_dicom_results");
    problem(send(&server, &tree, &peer.origin), 422, "unknown_remote");
    problem(send(&server, "/v1/jobs/none", "pacs"), 404, "job_not_found");
    let by_address = server.post(&format!("{tree}/send")).json(&json!({"url": peer.origin}));
    problem(by_address.send().unwrap(), 422, "invalid_delivery");
    assert!(peer.calls().is_empty());
}

#[test]
fn an_idempotency_key_covers_the_remotes() {
    let peer = MockServer::start(|_| status(200));
    let server = Server::with_config(&peer.remote("pacs"), &[]);
    let post = |form| server.post("/v1/jobs").header("Idempotency-Key", "k").multipart(form).send().unwrap();
    let [first, second] = [(); 2].map(|()| body(post(form(FORK).text("send_to", "pacs")), 202));
    assert!(first["deliveries"][0]["id"].is_string() && first["deliveries"][0]["id"] == second["deliveries"][0]["id"]);
    problem(post(form(FORK)), 422, "idempotency_key_reused");
}
