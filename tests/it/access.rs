//! Keys, rights, owners, foreign pages and the audit log.

use std::io::{Read, Write};

use reqwest::Method;
use reqwest::blocking::{RequestBuilder, Response};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::server::{Server, body, created, form, problem};
use crate::support::{FORK, angiomap, run, workspace};

const OPEN: [&str; 2] = ["/healthz", "/readyz"];

/// Each key is its own name.
fn with_access_control() -> Server {
    let keys = [
        ("ann", r#"["read", "write"]"#, "[]"),
        ("bob", r#"["read", "write"]"#, "[]"),
        ("reader", r#"["read"]"#, r#"["pacs"]"#),
        ("monitor", r#"["metrics"]"#, "[]"),
        ("root", r#"["admin"]"#, "[]"),
    ];
    let entries = keys.map(|(name, rights, groups)| {
        let digest: String = Sha256::digest(name).iter().map(|byte| format!("{byte:02X}")).collect();
        format!("[[keys]]\nname = '{name}'\nsha256 = '{digest}'\nrights = {rights}\ngroups = {groups}\n")
    });
    Server::with_config(&(entries.concat() + "[remotes.pacs]\nurl = 'http://127.0.0.1:9/'\n"), &[])
}

fn get(server: &Server, key: &str, path: &str) -> Response {
    server.request(Method::GET, path).bearer_auth(key).send().unwrap()
}

fn job_of(server: &Server, key: &str) -> (String, Value) {
    let post = server.post("/v1/jobs").bearer_auth(key).header("Idempotency-Key", "first").multipart(form(FORK));
    let url = created(post.send().unwrap(), 202);
    let job = body(get(server, key, &format!("{url}?wait=100")), 200);
    assert_eq!(job["status"], "succeeded");
    (url, job)
}

/// A request for each operation of the specification, aimed at this job and its dataset.
fn every_operation(server: &Server, job: &Value) -> Vec<(String, RequestBuilder)> {
    let mut requests = Vec::new();
    for (route, operations) in server.read("/openapi.json")["paths"].as_object().unwrap() {
        let id = if route.starts_with("/v1/datasets") { &job["inputs"]["input"] } else { &job["id"] };
        let path = route.replace("{id}", id.as_str().unwrap()).replace("{name}", "tree.json").replace("{uid}", "1.2");
        for method in operations.as_object().unwrap().keys() {
            requests.push((route.clone(), server.request(method.to_uppercase().parse().unwrap(), &path)));
        }
    }
    assert!(requests.len() > 25);
    requests
}

#[test]
fn without_credentials_only_the_probes_the_specification_and_the_viewer_answer() {
    let server = with_access_control();
    let (_, job) = job_of(&server, "ann");
    for (route, request) in every_operation(&server, &job) {
        let forged = [("Authorization", "Bearer anne"), ("Cookie", "angiomap_session=ann")];
        let forged = forged.map(|(name, value)| request.try_clone().unwrap().header(name, value));
        for response in forged.into_iter().chain([request]).map(|request| request.send().unwrap()) {
            assert_eq!(response.status(), if OPEN.contains(&route.as_str()) { 200 } else { 401 }, "{route}");
        }
    }
    assert_eq!(server.get("/v1/jobs").headers()["www-authenticate"], "Bearer");
    assert!(["/", "/viewer/main.js", "/docs/"].iter().all(|path| server.get(path).status() == 200));
}

#[test]
fn a_refused_upload_is_heard_out_so_that_its_sender_gets_the_answer() {
    let server = with_access_control();
    let mut stream = server.post_raw("/v1/jobs", 1 << 20, b"");
    let mut status = [0; 12];
    stream.read_exact(&mut status).unwrap();
    assert_eq!(&status, b"HTTP/1.1 401");
    stream.write_all(&vec![0; 1 << 20]).unwrap();
    stream.write_all(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
    let mut rest = String::new();
    stream.read_to_string(&mut rest).unwrap();
    assert!(rest.contains("HTTP/1.1 200"), "{rest}");
}

#[test]
fn another_caller_gets_nothing_of_a_job() {
    let server = with_access_control();
    let (url, job) = job_of(&server, "ann");
    for (route, request) in every_operation(&server, &job) {
        let response = request.bearer_auth("bob").send().unwrap();
        match (response.status().as_u16(), route.as_str()) {
            (200, "/v1/jobs" | "/v1/datasets") => assert_eq!(body(response, 200)["items"], json!([])),
            (415, "/v1/jobs" | "/v1/datasets") => {}
            (200, _) => assert!(OPEN.contains(&route.as_str()), "{route}"),
            (status, _) => assert!(status == 403 || status == 404, "{route}: {status}"),
        }
    }
    assert_eq!(body(get(&server, "ann", &url), 200), job);

    let post = |request: Value| server.post("/v1/jobs").bearer_auth("bob").json(&request).send().unwrap();
    problem(post(json!({"kind": "map", "inputs": job["inputs"]})), 422, "unknown_dataset");
    problem(post(json!({"kind": "map", "inputs": {"input": {"remote": "pacs", "study": "1.2"}}})), 403, "forbidden");
    let (own, _) = job_of(&server, "bob");
    assert_ne!(own, url, "an idempotency key is its caller's own");
    let feeders = format!("{own}/feeders?mask={}", job["inputs"]["input"].as_str().unwrap());
    problem(get(&server, "bob", &feeders), 422, "unknown_dataset");
}

#[test]
fn each_right_allows_its_own_part_and_the_audit_log_says_who_did_what() {
    let server = with_access_control();
    let (url, job) = job_of(&server, "ann");
    assert_eq!(job["owner"], "key:ann");
    problem(server.post("/v1/jobs").bearer_auth("reader").multipart(form(FORK)).send().unwrap(), 403, "forbidden");
    let statuses = |path: &str| ["reader", "monitor", "root"].map(|key| get(&server, key, path).status().as_u16());
    assert_eq!(statuses("/metrics"), [403, 200, 200]);
    assert_eq!(statuses("/v1/remotes"), [200, 403, 200]);
    assert_eq!(statuses(&url), [404, 403, 200]);
    for _ in 0..2 {
        let download = server.request(Method::GET, &format!("{url}/results/map.svg")).basic_auth("any", Some("ann"));
        assert_eq!(download.send().unwrap().status(), 200);
    }
    let deleted = server.request(Method::DELETE, &url).bearer_auth("root").send().unwrap();

    let log = body(get(&server, "root", &format!("/v1/audit?object={}", job["id"].as_str().unwrap())), 200);
    let events = log["items"].as_array().unwrap();
    let told: Vec<_> = events.iter().map(|event| json!([event["caller"], event["action"], event["allowed"]])).collect();
    let expected = json!([
        ["key:root", "DELETE /v1/jobs/{id}", true],
        ["key:ann", "GET /v1/jobs/{id}/results/map.svg", true],
        ["key:root", "GET /v1/jobs/{id}", true],
        ["key:monitor", "GET /v1/jobs/{id}", false],
        ["key:reader", "GET /v1/jobs/{id}", false],
        ["key:ann", "GET /v1/jobs/{id}", true],
    ]);
    assert_eq!(json!(told), expected);
    assert_eq!(events[0]["request_id"], deleted.headers()["x-request-id"].to_str().unwrap());
}

#[test]
fn a_key_from_the_command_opens_a_session_that_ends_with_the_key() {
    let made = angiomap(workspace().path()).args(["key", "Müller \"2\"", "--rights", "read"]).output().unwrap();
    let [entry, said] = [made.stdout, made.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let key = said.split_whitespace().last().unwrap();
    assert!(!entry.contains(key));
    let mut server = Server::with_config(&entry, &[]);
    let session = server.post("/auth/session").bearer_auth(key).send().unwrap();
    let cookie = session.headers()["set-cookie"].to_str().unwrap();
    assert!(cookie.contains("; HttpOnly; SameSite=Strict") && !cookie.contains(key), "{cookie}");
    let list = |server: &Server| {
        let request = server.request(Method::GET, "/v1/jobs").header("Cookie", cookie.split(';').next().unwrap());
        request.send().unwrap().status()
    };
    server.restart();
    assert_eq!(list(&server), 200);
    let other = format!("[[keys]]\nname = 'other'\nsha256 = '{}'\nrights = []", "0".repeat(64));
    std::fs::write(server.folder().join("angiomap.toml"), other).unwrap();
    server.restart();
    assert_eq!(list(&server), 401);
    assert!(!server.log().contains(key));
}

#[test]
fn a_foreign_page_cannot_drive_the_service_unless_it_is_listed() {
    let server = Server::with_config("[access]\ncors_origins = ['https://ris.example']\nhosts = ['maps.example']", &[]);
    let post =
        |name: &str, value: &str| server.post("/v1/jobs").header(name, value).multipart(form(FORK)).send().unwrap();
    for origin in ["https://other.example", "null", "http://127.0.0.1:1"] {
        let refused = post("Origin", origin);
        assert!(!refused.headers().contains_key("access-control-allow-origin"));
        problem(refused, 403, "foreign_origin");
    }
    problem(post("Sec-Fetch-Site", "cross-site"), 403, "foreign_origin");
    problem(post("Host", "rebound.example"), 403, "foreign_host");
    assert_eq!(server.read("/v1/jobs")["items"], json!([]));

    assert_eq!(post("Origin", "https://ris.example").headers()["access-control-allow-origin"], "https://ris.example");
    for (name, value) in [("Origin", server.origin.as_str()), ("Host", "maps.example:80"), ("Host", "[::1]:80")] {
        assert_eq!(post(name, value).status(), 202, "{value}");
    }
    let link = server.request(Method::GET, "/").header("Sec-Fetch-Site", "cross-site");
    assert_eq!(link.header("Sec-Fetch-Dest", "document").send().unwrap().status(), 200);
}

#[test]
fn listening_beyond_loopback_needs_access_control_or_a_flag() {
    let folder = workspace();
    // The refusal comes before any socket is opened.
    for flags in ["--listen 192.0.2.1:0", "--listen 127.0.0.1:0 --dicom-listen 192.0.2.1:0"] {
        assert!(run(folder.path(), &format!("serve {flags}"), 1).contains("--allow-anonymous"));
    }
}
