//! A job that was accepted ends, whatever happens to the process.

use std::process::Stdio;

use serde_json::json;

use crate::server::Server;
use crate::support::{FORK, comb, eventually};

#[test]
fn accepted_jobs_survive_kills_and_give_the_same_bytes() {
    let mut server = Server::start();
    let undisturbed = server.ended(&server.submit(comb(400)), "succeeded");
    let mut jobs = Vec::new();
    for round in 0..3 {
        jobs.extend([(); 3].map(|()| server.submit(comb(400))));
        if round > 0 {
            server.await_start(&jobs[3 * round]);
        }
        server.restart();
    }
    for job in jobs {
        let job = server.ended(&job, "succeeded");
        for name in undisturbed["results"].as_object().unwrap().keys() {
            assert!(server.result(&job, name) == server.result(&undisturbed, name), "{name} differs");
        }
    }
}

#[test]
fn a_job_whose_worker_keeps_dying_fails_with_a_reason() {
    let mut server = Server::start();
    let fatal = server.occupy_worker();
    let behind = server.submit(FORK);
    for attempt in 1..=5 {
        eventually("the job is tried again", || server.read(&fatal)["attempts"] == attempt);
        server.restart();
    }
    let job = server.ended(&fatal, "failed");
    assert_eq!((&job["error"]["code"], &job["results"]), (&json!("worker_lost"), &json!({})));
    assert_eq!(server.ended(&behind, "succeeded")["attempts"], 1);
}

#[test]
fn a_worker_in_another_process_runs_the_jobs() {
    let server = Server::with_flags(&["--workers", "0"]);
    let job = server.submit(FORK);
    let mut worker = server.command("worker").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let job = server.read(&format!("{job}?wait=60"));
    worker.kill().unwrap();
    worker.wait().unwrap();
    assert_eq!(job["status"], "succeeded");
}

#[cfg(unix)]
mod signals {
    use super::*;
    use crate::server::{body, problem};

    /// A server that was told to stop and is held up by a job, and that job.
    fn draining() -> (Server, String) {
        let server = Server::start();
        let running = server.occupy_worker();
        server.terminate();
        eventually("it is no longer ready", || server.get("/readyz").status() != 200);
        problem(server.get("/readyz"), 503, "draining");
        (server, running)
    }

    #[test]
    fn a_running_job_is_finished_before_the_process_ends() {
        let mut server = Server::start();
        let job = server.submit(comb(2000));
        server.await_start(&job);
        server.terminate();
        assert!(server.process.wait().unwrap().success());
        server.restart();
        let job = server.read(&job);
        assert_eq!((&job["status"], &job["attempts"]), (&json!("succeeded"), &json!(1)));
    }

    #[test]
    fn a_queued_job_waits_for_the_next_start() {
        let (mut server, running) = draining();
        let queued = server.submit(FORK);
        body(server.cancel(&running), 200);
        assert!(server.process.wait().unwrap().success());
        assert!(!server.log().contains("job succeeded"));
        server.restart();
        assert_eq!(server.ended(&queued, "succeeded")["attempts"], 1);
    }

    #[test]
    fn a_second_signal_stops_at_once_and_loses_nothing() {
        let (mut server, running) = draining();
        server.terminate();
        assert_eq!(server.process.wait().unwrap().code(), Some(1));
        server.restart();
        eventually("the job is tried again", || server.read(&running)["attempts"] == 2);
    }
}
