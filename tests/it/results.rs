//! What is downloaded, and that it is what the command line writes.

use reqwest::Method;
use sha2::{Digest, Sha256};

use crate::server::{Server, created, file, form, problem};
use crate::support::{FORK, files_in, run};

#[track_caller]
fn assert_same_files(server: &Server, job: &str, out: &str) {
    let job = server.ended(job, "succeeded");
    let written = files_in(&server.folder().join(out));
    assert_eq!(written.len(), job["results"].as_object().unwrap().len());
    for path in written {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(server.result(&job, name) == std::fs::read(&path).unwrap(), "{name} differs");
    }
}

#[test]
fn a_tree_gives_the_same_bytes_through_cli_and_api() {
    let server = Server::start();
    run(server.folder(), "map fork.swc --out out --root -9,-3,25", 0);
    let job = created(server.post_form(form(FORK).text("options", r#"{"root": [-9, -3, 25]}"#)), 202);
    assert_same_files(&server, &job, "out");
}

#[test]
fn a_scan_gives_the_same_bytes_through_cli_and_api_with_and_without_a_mask() {
    let server = Server::start();
    let read = |name: &str| std::fs::read(server.folder().join(name)).unwrap();
    run(server.folder(), "phantom scan.nii", 0);
    let job = server.submit(read("scan.nii"));
    run(server.folder(), "map scan.nii --out plain", 0);
    assert_same_files(&server, &job, "plain");

    let both = form(read("scan.nii")).part("mask", file("scan", read("plain/mask.nii.gz")));
    let job = created(server.post_form(both), 202);
    run(server.folder(), "map scan.nii --mask plain/mask.nii.gz --out masked", 0);
    assert_same_files(&server, &job, "masked");
    assert!(server.read(&job)["inputs"]["mask"].is_string());
}

#[test]
fn results_have_a_type_a_tag_and_safe_headers() {
    let server = Server::start();
    let job = server.submit(FORK);
    server.ended(&job, "succeeded");
    let types = [("map.svg", "image/svg+xml"), ("tree.json", "application/json"), ("mesh.glb", "model/gltf-binary")];
    for (name, media_type) in types {
        let url = format!("{job}/results/{name}");
        let response = server.get(&url);
        let (headers, bytes) = (response.headers().clone(), response.bytes().unwrap());
        let digest: String = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        let tag = format!("\"{digest}\"");
        assert_eq!(headers["etag"], tag);
        assert_eq!(headers["content-type"], media_type);
        assert_eq!(headers["content-length"], bytes.len().to_string());
        assert_eq!(headers["x-content-type-options"], "nosniff");
        assert_eq!(headers["cache-control"], "private, no-cache");
        assert!(headers["content-security-policy"].to_str().unwrap().starts_with("default-src 'none'"));

        for (held, status) in [(tag.as_str(), 304), (&format!("\"old\", W/{tag}"), 304), ("*", 304), ("\"old\"", 200)] {
            let response = server.request(Method::GET, &url).header("If-None-Match", held).send().unwrap();
            assert_eq!((response.status().as_u16(), &response.headers()["etag"]), (status, &headers["etag"]));
        }
    }
    for name in ["mask.nii.gz", "..%2F..%2F..%2Frecords.sqlite"] {
        assert!(problem(server.get(&format!("{job}/results/{name}")), 404, "result_not_found").contains("map.svg"));
    }
}
