//! Retention, deletion, backups, and mismatched stores.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use reqwest::blocking::multipart::Form;
use serde_json::json;

use crate::server::{Server, body, created, file, form};
use crate::support::{FORK, eventually, files_in, run, workspace};

fn holds(folder: &Path, text: &str) -> bool {
    let has_it = |bytes: Vec<u8>| bytes.windows(text.len()).any(|window| window == text.as_bytes());
    files_in(folder).iter().any(|path| fs::read(path).is_ok_and(has_it))
}

#[test]
fn deleting_a_job_leaves_no_byte_of_it() {
    let server = Server::local(workspace(), "");
    let scan = Form::new().part("file", file("Testpatient.swc", format!("# Testpatient\n{FORK}")));
    let job = created(server.post_form(scan), 202);
    server.ended(&job, "succeeded");
    assert!(holds(&server.folder().join("data"), "Testpatient"));
    assert_eq!(server.delete(&job).status(), 204);
    assert!(!holds(server.folder(), "Testpatient"));
}

#[test]
fn retention_removes_what_has_ended_and_spares_what_has_not() {
    let server = Server::with_config("[retention]\nstudy_days = 0.00001", &["--workers", "0"]);
    let unused = created(server.post("/v1/datasets").multipart(form(FORK)).send().unwrap(), 201);
    let [queued, ended] = [(); 2].map(|()| server.submit(FORK));
    body(server.cancel(&ended), 200);
    eventually("the old ones are gone", || [&unused, &ended].iter().all(|url| server.get(url).status() == 404));
    assert_eq!(server.read(&queued)["status"], "queued");
    server.read(&format!("/v1/datasets/{}", server.read(&queued)["inputs"]["input"].as_str().unwrap()));

    let mut worker = server.command("worker").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    eventually("nothing is left", || server.stored_files().is_empty());
    worker.kill().unwrap();
    worker.wait().unwrap();
    assert_eq!(server.read("/v1/audit?caller=retention")["items"].as_array().unwrap().len(), 3);
}

#[test]
fn a_backup_of_a_running_service_is_restored_whole_and_its_waiting_jobs_run() {
    let server = Server::start();
    let done = server.submit(FORK);
    let job = server.ended(&done, "succeeded");
    let [running, queued] = [server.occupy_worker(), server.submit(FORK)];
    assert!(server.command("backup copy").output().unwrap().status.success());

    let folder = workspace();
    fs::rename(server.folder().join("copy"), folder.path().join("copy")).unwrap();
    assert!(run(folder.path(), "restore copy --data-dir data", 0).contains("3 jobs"));
    assert!(run(folder.path(), "restore copy --data-dir data", 1).contains("in use"));
    let restored = Server::local(folder, "");
    body(restored.cancel(&running), 200);
    assert_eq!(restored.read(&done), job);
    assert!(restored.result(&job, "mesh.glb") == server.result(&job, "mesh.glb"));
    restored.ended(&queued, "succeeded");

    fs::write(&files_in(&restored.folder().join("copy/blobs"))[0], "damaged").unwrap();
    assert!(run(restored.folder(), "restore copy --data-dir other", 1).contains("checksum"));
}

#[test]
fn files_are_never_swept_for_the_records_of_another_store() {
    let server = Server::local(workspace(), "");
    server.ended(&server.submit(FORK), "succeeded");
    let (folder, files) = (workspace(), server.stored_files().len());
    fs::rename(server.folder().join("data/blobs"), folder.path().join("blobs")).unwrap();
    assert!(run(folder.path(), "serve --listen 127.0.0.1:0 --data-dir .", 1).contains("do not belong together"));
    assert_eq!(files_in(&folder.path().join("blobs")).len(), files + 1);

    fs::write(folder.path().join("blobs/store.json"), json!({"format_version": 2, "id": ""}).to_string()).unwrap();
    assert!(run(folder.path(), "serve --listen 127.0.0.1:0 --data-dir .", 1).contains("later release"));
}
