//! Probes, metrics, the specification and the demo.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::server::{Server, created, form, problem};
use crate::support::{FORK, angiomap, eventually, run, workspace};

#[test]
fn the_committed_specification_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi/openapi.json");
    let served = Server::start().read("/openapi.json");
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(path, format!("{served:#}\n")).unwrap();
    }
    let committed: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert!(served == committed, "openapi/openapi.json is stale: run `UPDATE_OPENAPI=1 cargo test specification`");
}

#[test]
fn the_specification_defines_what_it_refers_to_and_describes_a_real_job() {
    let server = Server::start();
    let specification = server.read("/openapi.json");
    for reference in specification.to_string().split("\"$ref\":\"#").skip(1) {
        let pointer = reference.split('"').next().unwrap();
        assert!(specification.pointer(pointer).is_some(), "{pointer} is not defined");
    }
    let fields = |object: &Value| object.as_object().unwrap().keys().cloned().collect::<BTreeSet<_>>();
    let job = server.ended(&server.submit(""), "failed");
    for (schema, real) in [("Job", &job), ("Problem", &job["error"])] {
        assert_eq!(fields(&specification["components"]["schemas"][schema]["properties"]), fields(real));
    }
}

#[test]
fn the_browser_for_the_specification_calls_no_other_host() {
    let server = Server::start();
    let page = server.get("/docs");
    assert_eq!(page.url().path(), "/docs/");
    assert!(!page.error_for_status().unwrap().text().unwrap().contains("://"));
    let settings = server.get("/docs/swagger-initializer.js").text().unwrap();
    assert!(settings.contains(r#""validatorUrl": "none""#) && settings.contains("/openapi.json"), "{settings}");
}

#[test]
fn metrics_count_jobs() {
    let server = Server::start();
    for (content, status) in [(FORK, "succeeded"), (FORK, "succeeded"), ("", "failed")] {
        server.ended(&server.submit(content), status);
    }
    // A worker counts a failure just after publishing it.
    eventually("the last job is logged", || server.log().contains("job failed"));
    let page = server.get("/metrics").text().unwrap();
    for line in [
        r#"angiomap_jobs{status="succeeded"} 2"#,
        r#"angiomap_jobs{status="failed"} 1"#,
        r#"angiomap_jobs{status="queued"} 0"#,
        r#"angiomap_job_run_seconds_bucket{le="+Inf"} 3"#,
        "angiomap_job_wait_seconds_count 3",
        "angiomap_queue_depth 0",
        "angiomap_storage_up 1",
        r#"angiomap_job_failures_total{code="empty_input",kind="map"} 1"#,
        r#"angiomap_stage_seconds_count{kind="map",stage="layout"} 2"#,
        r#"angiomap_http_requests_total{route="/v1/jobs",status="202"} 3"#,
    ] {
        assert!(page.lines().any(|given| given == line), "no {line} in {page}");
    }
}

#[test]
fn broken_storage_gives_503_until_it_is_mended() {
    let server = Server::local(workspace(), "");
    let [blobs, aside] = ["data/blobs", "aside"].map(|name| server.folder().join(name));
    std::fs::rename(&blobs, &aside).unwrap();
    problem(server.get("/readyz"), 503, "storage_unavailable");
    std::fs::write(&blobs, "not a folder").unwrap();
    problem(server.post_form(form(FORK)), 503, "storage_unavailable");
    assert_eq!(server.get("/healthz").status(), 200);

    std::fs::remove_file(&blobs).unwrap();
    std::fs::rename(&aside, &blobs).unwrap();
    assert_eq!(server.get("/readyz").status(), 200);
    server.ended(&server.submit(FORK), "succeeded");
}

#[test]
fn the_demo_maps_a_phantom_once_and_says_where_to_look() {
    let mut server = Server::with_flags(&["--demo"]);
    let map = |server: &mut Server| server.printed("The demo's map: ").strip_prefix(&server.origin).unwrap().to_owned();
    let first = map(&mut server);
    assert!(server.get(&first).text().unwrap().contains("<svg"));
    server.restart();
    assert_eq!(map(&mut server), first);
    let jobs = server.read("/v1/jobs?kind=map");
    assert_eq!(jobs["items"].as_array().unwrap().len(), 1);
    assert!(jobs["items"][0]["results"]["mask.nii.gz"].is_string());
    let job = jobs["items"][0]["id"].as_str().unwrap();
    assert_eq!(server.printed("Open the viewer: "), format!("{}/#/jobs/{job}", server.origin));
}

#[test]
fn the_configuration_file_asks_for_a_json_log_whose_lines_name_their_request() {
    let server = Server::with_config("[settings]\nlog_format = 'json'\nworkers = 0\nprobe_listen = ''", &[]);
    let accepted = server.post_form(form(FORK));
    let id = accepted.headers()["x-request-id"].to_str().unwrap().to_owned();
    // The variable that asks for one worker goes before the file.
    server.ended(&created(accepted, 202), "succeeded");
    let lines: Vec<Value> = server.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(lines.iter().any(|line| line["message"] == "job accepted" && line["span"]["request_id"] == id));

    std::fs::write(server.folder().join("typo.toml"), "[settings]\nwokers = 3").unwrap();
    assert!(run(server.folder(), "serve --config typo.toml", 1).contains("`wokers`"));
}

#[test]
fn shells_get_completions() {
    for shell in ["bash", "zsh", "fish"] {
        let script = angiomap(workspace().path()).args(["completions", shell]).output().unwrap().stdout;
        assert!(String::from_utf8(script).unwrap().contains("database-url"), "{shell}");
    }
}
