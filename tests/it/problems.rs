//! Every error is a problem document with a stable code.

use reqwest::Method;
use reqwest::blocking::multipart::Form;
use serde_json::json;

use crate::server::{Server, file, form, problem};
use crate::support::{FORK, eventually};

#[test]
fn wrong_addresses() {
    let server = Server::start();
    for (path, status, code) in [
        ("/v2/jobs", 404, "route_not_found"),
        ("/docs/missing.js", 404, "route_not_found"),
        ("/v1/jobs/missing", 404, "job_not_found"),
        ("/v1/jobs/missing?wait=1e300", 404, "job_not_found"),
        ("/v1/jobs/missing/results/map.svg", 404, "job_not_found"),
        ("/v1/datasets/missing", 404, "dataset_not_found"),
        ("/v1/jobs/%FF", 400, "invalid_request"),
        ("/v1/jobs/any?wait=soon", 400, "invalid_query"),
        ("/v1/jobs/any?wait=-1", 400, "invalid_query"),
        ("/v1/jobs/any?wait=NaN", 400, "invalid_query"),
        ("/v1/jobs?status=finished", 400, "invalid_query"),
        ("/v1/jobs?state=failed", 400, "invalid_query"),
        ("/v1/jobs?limit=0", 400, "invalid_query"),
        ("/v1/datasets?before=yesterday", 400, "invalid_query"),
    ] {
        problem(server.get(path), status, code);
    }
    problem(server.cancel("/v1/jobs/missing"), 404, "job_not_found");
    problem(server.delete("/v1/datasets/missing"), 404, "dataset_not_found");
    let response = server.request(Method::PUT, "/v1/jobs").send().unwrap();
    assert!(response.headers()["allow"].to_str().unwrap().contains("POST"));
    assert!(problem(response, 405, "method_not_allowed").contains("POST"));
}

#[test]
fn wrong_bodies() {
    let server = Server::start();
    let long = " ".repeat(2 << 20);
    for (path, media_type, text, status, code) in [
        ("/v1/jobs", "text/plain", FORK, 415, "unsupported_media_type"),
        ("/v1/datasets", "application/json", "{}", 415, "unsupported_media_type"),
        ("/v1/jobs", "Application/JSON; charset=utf-8", "{\"kind\":", 400, "invalid_json"),
        ("/v1/jobs", "application/json", &long, 413, "too_large"),
        ("/v1/jobs", "multipart/form-data", "", 400, "invalid_multipart"),
        ("/v1/datasets", "multipart/form-data; boundary=cut", "--cut\r\nContent-Dis", 400, "invalid_multipart"),
    ] {
        let request = server.post(path).header("Content-Type", media_type).body(text.to_owned());
        problem(request.send().unwrap(), status, code);
    }
    let request = server.post("/v1/jobs").header("Idempotency-Key", "k".repeat(256));
    problem(request.send().unwrap(), 400, "invalid_idempotency_key");
}

#[test]
fn jobs_that_cannot_run_are_refused_at_once_and_leave_nothing() {
    let server = Server::start();
    for (request, code, names) in [
        (json!({"inputs": {}}), "invalid_job", "kind"),
        (json!({"kind": "map", "option": {}}), "invalid_job", "option"),
        (json!({"kind": "paint"}), "unknown_kind", "map"),
        (json!({"kind": "map"}), "missing_input", "input"),
        (json!({"kind": "map", "inputs": {"fixed": "a"}}), "unknown_input", "fixed"),
        (json!({"kind": "map", "inputs": {"input": "gone"}}), "unknown_dataset", "gone"),
        (json!({"kind": "map", "options": {"root": [1, 2]}}), "invalid_options", "root"),
        (json!({"kind": "map", "options": []}), "invalid_options", "object"),
    ] {
        let detail = problem(server.post_json(&request), 422, code);
        assert!(detail.contains(names), "{detail}");
    }
    let options_first = Form::new().text("options", r#"{"rot": 1}"#).part("file", file("large", vec![0; 20 << 20]));
    for (form, status, code) in [
        (Form::new().text("options", "{}"), 422, "missing_input"),
        (form(FORK).text("root", "1,2,3"), 422, "unknown_part"),
        (form(FORK).text("options", "root=1,2,3"), 400, "invalid_json"),
        (form(FORK).text("options", " ".repeat(2 << 20)), 413, "too_large"),
        (options_first, 422, "invalid_options"),
    ] {
        problem(server.post_form(form), status, code);
    }
    assert_eq!(server.read("/v1/jobs")["items"], json!([]));
    eventually("the uploads are gone", || server.stored_files().is_empty());
}
