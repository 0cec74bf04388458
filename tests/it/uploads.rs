//! Uploads.

use std::io::{Read, Write};

use reqwest::blocking::multipart::Form;

use crate::server::{Server, created, file};
use crate::support::{FORK, eventually, files_in, workspace};

const PART_HEAD: &[u8] = b"--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"scan\"\r\n\r\n";

#[test]
fn files_of_one_name_do_not_replace_each_other() {
    let server = Server::start();
    let mut form = Form::new().percent_encode_noop().part("file", file("study/a", FORK));
    for name in ["study/a", "STUDY/A", "study", "study/a/b"] {
        form = form.part("file", file(name, "a note"));
    }
    // What a browser sends for inputs that were left empty.
    form = form.part("mask", file("", "")).text("options", "");
    let job = server.ended(&created(server.post_form(form), 202), "succeeded");
    assert_eq!(job["inputs"].as_object().unwrap().len(), 1);
    assert_eq!(server.read("/v1/datasets")["items"][0]["file_count"], 5);
}

#[test]
fn a_file_name_reaches_neither_another_folder_nor_the_log() {
    let server = Server::start();
    let outside = server.folder().join("Doe^Jane.swc");
    for name in ["../../../../Doe^Jane.swc", outside.to_str().unwrap()] {
        for (content, status) in [(FORK, "succeeded"), ("Doe^Jane", "failed")] {
            let form = Form::new().percent_encode_noop().part("file", file(name, content));
            server.ended(&created(server.post_form(form), 202), status);
        }
    }
    server.get("/v1/jobs/Doe?name=Jane");
    assert!(files_in(server.folder()).iter().all(|path| !path.to_string_lossy().contains("Doe^Jane")));
    let log = server.log();
    assert!(log.contains("job succeeded") && !log.contains("Doe") && !log.contains("Jane"), "{log}");
}

#[test]
fn an_upload_that_breaks_off_leaves_nothing() {
    // Only in a folder do unfinished files show, and only a lone process sweeps them at its start.
    let mut server = Server::local(workspace(), "");
    let begin = |server: &Server| {
        let start = [PART_HEAD, FORK.as_bytes(), b"\r\n", PART_HEAD, &vec![7; 12 << 20]].concat();
        let upload = server.post_raw("/v1/jobs", 1 << 30, &start);
        eventually("both files reach the disk", || server.stored_files().len() == 2);
        upload
    };
    drop(begin(&server));
    eventually("the files are gone", || server.stored_files().is_empty());

    let _cut_by_a_crash = begin(&server);
    server.restart();
    assert!(server.stored_files().is_empty());
    assert_eq!(server.read("/v1/jobs")["items"], serde_json::json!([]));
}

#[test]
fn a_body_that_is_too_long_or_never_reaches_a_part_is_refused_early() {
    let server = Server::start();
    assert_eq!(status_line(server.post_raw("/v1/jobs", 1 << 40, b"")), "HTTP/1.1 413");
    let mut endless = server.post_raw("/v1/jobs", 1 << 30, b"");
    let taken = (0..1024).take_while(|_| endless.write_all(&vec![b'x'; 1 << 20]).is_ok()).count();
    assert!(taken < 256, "{taken} MB were taken");
}

#[test]
fn a_form_may_arrive_a_byte_at_a_time() {
    let server = Server::start();
    let form = [b"preamble\r\n", PART_HEAD, FORK.as_bytes(), b"\r\n--cut--"].concat();
    let mut upload = server.post_raw("/v1/datasets", form.len() as u64, b"");
    upload.set_nodelay(true).unwrap();
    for byte in form {
        upload.write_all(&[byte]).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    assert_eq!(status_line(upload), "HTTP/1.1 201");
    assert_eq!(server.read("/v1/datasets")["items"][0]["size"], FORK.len());
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_an_upload() {
    const SIZE: u64 = 160 << 20;
    let server = Server::start();
    for files in [1, 2048] {
        let mut upload = server.post_raw("/v1/datasets", SIZE + files * (PART_HEAD.len() as u64 + 2) + 7, b"");
        let part = [PART_HEAD, &vec![7; (SIZE / files) as usize], b"\r\n"].concat();
        (0..files).for_each(|_| upload.write_all(&part).unwrap());
        upload.write_all(b"--cut--").unwrap();
        assert_eq!(status_line(upload), "HTTP/1.1 201");
        assert_eq!(server.read("/v1/datasets")["items"][0]["size"], SIZE);
    }
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.process.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    let kilobytes: u64 = peak.trim_end_matches("kB").trim().parse().unwrap();
    assert!(kilobytes << 10 < SIZE / 2, "the peak was{peak}");
}

fn status_line(mut stream: std::net::TcpStream) -> String {
    let mut line = [0; 12];
    stream.read_exact(&mut line).unwrap();
    String::from_utf8_lossy(&line).into_owned()
}
