//! Resource limits and job ordering.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::json;

use crate::server::{Server, body, created, form, problem};
use crate::support::{FORK, TIMEOUT, comb, eventually};

#[test]
fn a_full_queue_refuses_all_but_urgent_jobs_and_those_go_first() {
    let server = Server::with_config("[limits]\nqueued_jobs = 2", &[]);
    let running = server.occupy_worker();
    let post = || server.post("/v1/jobs").header("Idempotency-Key", "again").multipart(form(FORK)).send().unwrap();
    let [first, second] = [created(post(), 202), server.submit(FORK)];
    let refused = server.post_form(form(FORK));
    assert!(refused.headers().contains_key("retry-after"));
    problem(refused, 429, "queue_full");
    assert_eq!(created(post(), 202), first);
    let urgent = created(server.post_form(form(FORK).text("urgent", "true")), 202);

    body(server.cancel(&running), 200);
    let starts = [urgent, first, second].map(|job| server.ended(&job, "succeeded")["started_at"].to_string());
    assert!(starts.is_sorted(), "{starts:?}");
}

#[test]
fn a_job_waits_for_memory_and_one_that_can_never_fit_is_refused() {
    let server = Server::with_flags(&["--memory-mib", "1"]);
    let error = &server.ended(&server.submit(FORK), "failed")["error"];
    assert_eq!((&error["status"], &error["code"]), (&json!(422), &json!("input_too_large")));
    assert!(error["detail"].as_str().unwrap().contains("--memory-mib"));

    let expected = server.ended(&server.submit(comb(200_000)), "failed")["error"]["detail"].to_string();
    let expected: u32 = expected.split(' ').find_map(|word| word.parse().ok()).unwrap();
    let server = Server::with_config(&format!("[settings]\nmemory_mib = {}", expected + 1), &["--workers", "2"]);
    let running = server.occupy_worker();
    eventually("it computes", || server.read(&running)["progress"] != 0.0);
    let waiting = server.submit(FORK);
    eventually("the second waits", || server.read(&waiting)["stage"] == "waiting for memory");
    body(server.cancel(&running), 200);
    server.ended(&waiting, "succeeded");
}

#[test]
fn a_job_that_takes_too_long_fails_and_frees_its_worker() {
    let server = Server::with_config("[limits]\njob_seconds = 1", &[]);
    let [slow, next] = [server.occupy_worker(), server.submit("")];
    assert_eq!(server.ended(&slow, "failed")["error"]["code"], "time_limit");
    assert_eq!(server.ended(&next, "failed")["error"]["code"], "empty_input");
}

#[test]
fn large_uploads_and_silent_clients_are_turned_away() {
    let server = Server::with_config("[limits]\nupload_mib = 1\nidle_seconds = 1", &[]);
    let answer = |mut stream: TcpStream| {
        let mut text = String::new();
        stream.set_read_timeout(Some(TIMEOUT)).unwrap();
        stream.read_to_string(&mut text).unwrap();
        text
    };
    assert!(answer(server.post_raw("/v1/jobs", (1 << 20) + 1, b"")).starts_with("HTTP/1.1 413"));
    assert!(answer(server.post_raw("/v1/jobs", 100, b"--cut")).starts_with("HTTP/1.1 408"));
    let mut unfinished = TcpStream::connect(server.origin.trim_start_matches("http://")).unwrap();
    unfinished.write_all(b"GET /healthz HTTP/1.1\r\n").unwrap();
    assert!(!answer(unfinished).contains("200 OK"));
}

#[test]
fn a_caller_who_asks_too_often_is_told_to_wait() {
    let server = Server::with_config("[limits]\nrequests_per_second = 1", &[]);
    let refused = (0..1000).map(|_| server.get("/v1/jobs")).find(|response| response.status() != 200);
    problem(refused.unwrap(), 429, "rate_limited");
    eventually("it may ask again", || server.get("/v1/jobs").status() == 200);
}
