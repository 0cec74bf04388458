//! Inputs that are uploaded once.

use serde_json::{Value, json};

use crate::server::{Server, body, created, file, form, problem};
use crate::support::FORK;

/// The new dataset's URL and id.
fn upload(server: &Server) -> (String, Value) {
    let form = form(FORK).part("file", file("notes.txt", "left side"));
    let url = created(server.post("/v1/datasets").multipart(form).send().unwrap(), 201);
    let id = server.read(&url)["id"].clone();
    (url, id)
}

#[test]
fn a_dataset_outlives_its_jobs_and_results_outlive_their_dataset() {
    let server = Server::start();
    let (url, id) = upload(&server);
    let dataset = server.read(&url);
    assert_eq!(json!([dataset["name"], dataset["file_count"], dataset["size"]]), json!(["scan", 2, FORK.len() + 9]));
    assert_eq!(server.delete(&server.submit_on(&id, json!({}))).status(), 204);
    let job = server.ended(&server.submit_on(&id, Value::Null), "succeeded");

    assert_eq!(server.delete(&url).status(), 204);
    problem(server.get(&url), 404, "dataset_not_found");
    problem(server.post_json(&json!({"kind": "map", "inputs": job["inputs"]})), 422, "unknown_dataset");
    assert!(!server.result(&job, "map.svg").is_empty());
    assert_eq!(server.stored_files().len(), job["results"].as_object().unwrap().len());
}

#[test]
fn a_dataset_that_a_waiting_job_needs_cannot_be_deleted() {
    let server = Server::start();
    let (url, id) = upload(&server);
    let busy = server.occupy_worker();
    let waiting = server.submit_on(&id, json!({}));
    let detail = problem(server.delete(&url), 409, "dataset_in_use");
    assert!(detail.contains(waiting.trim_start_matches("/v1/jobs/")));
    body(server.cancel(&busy), 200);
    server.ended(&waiting, "succeeded");
    assert_eq!(server.delete(&url).status(), 204);
}

#[test]
fn datasets_are_listed_newest_first_in_pages() {
    let server = Server::start();
    let [first, second, third] = [(); 3].map(|()| server.read(&upload(&server).0));
    let page = server.read("/v1/datasets?limit=2");
    assert_eq!(page["items"], json!([third, second]));
    assert_eq!(server.read(page["next"].as_str().unwrap()), json!({"items": [first], "next": null}));
}
