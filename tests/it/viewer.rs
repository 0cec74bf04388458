//! How the viewer's files are served. `tests/browser` tests what they do.

use reqwest::Method;

use crate::server::{Server, problem};

#[test]
fn the_viewer_is_served_with_its_media_types_under_a_strict_policy() {
    let server = Server::start();
    for (path, media_type) in [
        ("/", "text/html"),
        ("/viewer/main.js", "text/javascript"),
        ("/viewer/vendor/three.js", "text/javascript"),
        ("/viewer/shell/shell.css", "text/css"),
        ("/viewer/icon.svg", "image/svg+xml"),
    ] {
        let response = server.get(path).error_for_status().unwrap();
        let header = |name: &str| response.headers()[name].to_str().unwrap();
        assert!(header("content-type").starts_with(media_type), "{path}");
        let policy = header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{policy}");
    }
    problem(server.get("/viewer/missing.js"), 404, "route_not_found");
}

#[test]
fn a_file_is_sent_again_only_if_the_copy_differs() {
    let server = Server::start();
    let tag = server.get("/").headers()["etag"].clone();
    let status = |path| server.request(Method::GET, path).header("If-None-Match", &tag).send().unwrap().status();
    assert_eq!(status("/"), 304);
    assert_eq!(status("/viewer/main.js"), 200);
}
