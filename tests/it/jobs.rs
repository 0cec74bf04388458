//! A job from submission to deletion.

use reqwest::blocking::multipart::Form;
use serde_json::{Value, json};

use crate::server::{Server, body, created, file, form, problem};
use crate::support::{FORK, eventually};

#[test]
fn a_job_reports_what_it_did_and_can_be_run_again_with_other_options() {
    let server = Server::start();
    let accepted = body(server.post_form(form(FORK)), 202);
    assert_eq!((&accepted["status"], &accepted["results"]), (&json!("queued"), &json!({})));
    let job = server.ended(&format!("/v1/jobs/{}", accepted["id"].as_str().unwrap()), "succeeded");
    assert_eq!(json!([job["kind"], job["stage"], job["progress"], job["error"]]), json!(["map", "done", 1.0, null]));
    assert!(job["summary"][0].is_string() && job["warnings"].is_array());
    assert!(["created_at", "started_at", "finished_at"].map(|time| job[time].as_str().unwrap()).is_sorted());

    let tip = json!([-9.0, -3.0, 25.0]);
    let again = server.ended(&server.submit_on(&job["inputs"]["input"], json!({"root": tip})), "succeeded");
    assert_eq!(again["options"]["root"], tip);
    let root = |job: &Value| {
        let tree = server.read(job["results"]["tree.json"].as_str().unwrap());
        serde_json::from_value::<[f64; 3]>(tree["nodes"][0]["position"].clone()).unwrap()
    };
    assert_eq!([root(&job), root(&again)], [[0.0; 3], [-9.0, -3.0, 25.0]]);
}

#[test]
fn bad_input_fails_its_own_job_with_the_cause() {
    let server = Server::start();
    let cases = [
        ("", "empty_input", "empty"),
        ("Dear colleague, please find the scan attached.", "unrecognised_input", "NIfTI"),
        ("1 3 0 0 0 1 3\n2 3 1 0 0 1 1\n3 3 2 0 0 1 2\n", "invalid_tree", "cycle"),
    ];
    let bad = cases.map(|(content, ..)| server.submit(content));
    let good = server.submit(FORK);
    for (job, (_, code, cause)) in bad.iter().zip(cases) {
        let job = server.ended(job, "failed");
        assert_eq!(json!([job["error"]["code"], job["attempts"], job["results"]]), json!([code, 1, {}]));
        assert!(job["error"]["detail"].as_str().unwrap().contains(cause), "{job}");
    }
    server.ended(&good, "succeeded");
}

#[test]
fn queued_and_running_jobs_can_be_cancelled() {
    let server = Server::start();
    let running = server.occupy_worker();
    let queued = server.submit(FORK);
    eventually("the job reports progress", || server.read(&running)["progress"].as_f64() > Some(0.0));
    assert_ne!(server.read(&running)["stage"], "starting");
    assert_eq!(server.read(&format!("{queued}?wait=0.01"))["status"], "queued");
    problem(server.get(&format!("{running}/results/map.svg")), 404, "result_not_found");
    std::thread::scope(|scope| {
        scope.spawn(|| server.ended(&running, "cancelled"));
        for job in [&queued, &running, &running] {
            assert_eq!(body(server.cancel(job), 200)["status"], "cancelled");
        }
    });

    let next = server.submit(FORK);
    server.ended(&next, "succeeded");
    assert_eq!(server.ended(&queued, "cancelled")["attempts"], 0);
    assert_eq!(server.ended(&running, "cancelled")["results"], json!({}));
    problem(server.cancel(&next), 409, "job_ended");
    // A job that had run to its end, to be thrown away only then, would have been counted.
    assert!(server.get("/metrics").text().unwrap().contains("angiomap_job_run_seconds_count 1\n"));
}

#[test]
fn as_many_jobs_run_at_once_as_there_are_workers() {
    let server = Server::with_flags(&["--workers", "2"]);
    let first = server.occupy_worker();
    server.ended(&server.submit(FORK), "succeeded");
    let dataset = &server.read(&first)["inputs"]["input"];
    let jobs = [first, server.submit_on(dataset, json!({})), server.submit_on(dataset, json!({}))];
    server.await_start(&jobs[1]);
    assert_eq!(jobs.map(|job| server.read(&job)["status"].clone()), ["running", "running", "queued"]);
}

#[test]
fn deleting_a_job_removes_its_files_but_not_an_upload_that_another_uses() {
    let server = Server::start();
    let first = server.submit(FORK);
    let dataset = server.ended(&first, "succeeded")["inputs"]["input"].clone();
    let second = server.submit_on(&dataset, json!({}));
    assert_eq!(server.delete(&first).status(), 204);
    server.ended(&second, "succeeded");
    problem(server.get(&format!("{first}/results/map.svg")), 404, "job_not_found");
    problem(server.delete(&first), 404, "job_not_found");

    let running = server.occupy_worker();
    for job in [second, running] {
        assert_eq!(server.delete(&job).status(), 204);
    }
    assert_eq!(server.read("/v1/datasets")["items"], json!([]));
    eventually("no file is left", || server.stored_files().is_empty());
}

#[test]
fn an_idempotency_key_gives_one_job() {
    let server = Server::start();
    let post = |form: Form| server.post("/v1/jobs").header("Idempotency-Key", "case 7").multipart(form).send().unwrap();
    let jobs = std::thread::scope(|scope| {
        [(); 8].map(|()| scope.spawn(|| created(post(form(FORK)), 202))).map(|request| request.join().unwrap())
    });
    assert!(jobs.iter().all(|job| *job == jobs[0]));
    let other_options = form(FORK).text("options", r#"{"root": [7, 2, 17]}"#);
    for other in [form(FORK.replace("25", "26")), other_options, form(FORK).part("mask", file("mask", "x"))] {
        problem(post(other), 422, "idempotency_key_reused");
    }

    let results = server.ended(&jobs[0], "succeeded")["results"].as_object().unwrap().len();
    assert_eq!(server.read("/v1/jobs")["items"].as_array().unwrap().len(), 1);
    eventually("the repeated uploads are gone", || server.stored_files().len() == 1 + results);
    server.delete(&jobs[0]);
    assert_ne!(created(post(form(FORK)), 202), jobs[0]);
}

#[test]
fn lists_are_newest_first_paged_and_filtered() {
    let server = Server::start();
    let jobs = [FORK, "", FORK, "", FORK]
        .map(|content| server.ended(&server.submit(content), if content.is_empty() { "failed" } else { "succeeded" }));
    let pages = |query: &str| {
        let first = server.read(&format!("/v1/jobs?{query}"));
        let pages = std::iter::successors(Some(first), |page| Some(server.read(page["next"].as_str()?)));
        let place = |item| jobs.iter().position(|job| *job == item).unwrap();
        pages
            .map(|page| page["items"].as_array().unwrap().iter().cloned().map(place).collect())
            .collect::<Vec<Vec<_>>>()
    };
    assert_eq!(pages(""), [[4, 3, 2, 1, 0]]);
    assert_eq!(pages("limit=2"), [vec![4, 3], vec![2, 1], vec![0]]);
    assert_eq!(pages("status=failed&limit=1&kind=map"), [[3], [1]]);
    assert_eq!(pages(&format!("dataset={}", jobs[2]["inputs"]["input"].as_str().unwrap())), [[2]]);
    assert_eq!(pages("kind=map'%20OR%20''='"), [[0; 0]]);
}
