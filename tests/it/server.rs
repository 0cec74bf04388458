//! A real server on a free loopback port, with a folder of its own.

use std::fs::File;
use std::io::{BufRead, BufReader, Lines, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use reqwest::Method;
use reqwest::blocking::multipart::{Form, Part};
use reqwest::blocking::{Client, RequestBuilder, Response};
use serde_json::{Value, json};

use crate::shared_store::SharedStore;
use crate::support::{TIMEOUT, angiomap, comb, eventually, files_in, workspace};

pub struct Server {
    pub process: Child,
    pub origin: String,
    printed: Lines<BufReader<ChildStdout>>,
    client: Client,
    flags: &'static [&'static str],
    folder: tempfile::TempDir,
    shared: Option<SharedStore>,
}

impl Server {
    /// With one worker, so that a test decides which jobs wait.
    pub fn start() -> Self {
        Self::with_flags(&[])
    }

    pub fn with_flags(flags: &'static [&'static str]) -> Self {
        Self::with_config("", flags)
    }

    /// A series that it receives is complete after 0.3 quiet seconds, unless a flag says otherwise.
    pub fn with_config(toml: &str, flags: &'static [&'static str]) -> Self {
        Self::in_folder(workspace(), toml, flags, SharedStore::create())
    }

    /// On SQLite and the folder's `data`, whichever back end the other tests use.
    pub fn local(folder: tempfile::TempDir, toml: &str) -> Self {
        Self::in_folder(folder, toml, &[], None)
    }

    fn in_folder(
        folder: tempfile::TempDir,
        toml: &str,
        flags: &'static [&'static str],
        shared: Option<SharedStore>,
    ) -> Self {
        #[expect(deprecated, reason = "these requests use no TLS")]
        rustls::crypto::ring::default_provider().install_default().ok();
        std::fs::write(folder.path().join("angiomap.toml"), toml).unwrap();
        let (process, printed, origin) = launch(folder.path(), flags, shared.as_ref());
        let client = Client::builder().no_proxy().tls_certs_only([]).timeout(TIMEOUT).build().unwrap();
        Self { process, origin, printed, client, flags, folder, shared }
    }

    /// Kills the process without warning if it still runs, and starts another on the same data.
    pub fn restart(&mut self) {
        self.kill();
        (self.process, self.printed, self.origin) = launch(self.folder.path(), self.flags, self.shared.as_ref());
    }

    /// Another command on the same store.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = on_store(self.folder(), self.shared.as_ref());
        command.args(arguments.split(' '));
        command
    }

    /// Asks the process to stop.
    #[cfg(unix)]
    pub fn terminate(&self) {
        let kill = format!("kill -TERM {}", self.process.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.folder().join("log")).unwrap()
    }

    /// The rest of the next printed line that starts like this.
    pub fn printed(&mut self, start: &str) -> String {
        self.printed.find_map(|line| line.unwrap().strip_prefix(start).map(str::to_owned)).unwrap()
    }

    /// Uploads, results and scratch files.
    pub fn stored_files(&self) -> Vec<PathBuf> {
        let local = ["data/blobs", "data/scratch"].iter().flat_map(|area| files_in(&self.folder().join(area)));
        let remote = self.shared.iter().flat_map(|store| store.keys(&self.client));
        local.chain(remote).filter(|file| !file.ends_with("store.json")).collect()
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}{path}", self.origin))
    }

    pub fn get(&self, path: &str) -> Response {
        self.request(Method::GET, path).send().unwrap()
    }

    pub fn delete(&self, path: &str) -> Response {
        self.request(Method::DELETE, path).send().unwrap()
    }

    pub fn post(&self, path: &str) -> RequestBuilder {
        self.request(Method::POST, path)
    }

    pub fn post_form(&self, form: Form) -> Response {
        self.post("/v1/jobs").multipart(form).send().unwrap()
    }

    pub fn post_json(&self, request: &Value) -> Response {
        self.post("/v1/jobs").json(request).send().unwrap()
    }

    /// Starts to post a form by hand, for requests that no client library would make.
    pub fn post_raw(&self, path: &str, length: u64, start: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(self.origin.trim_start_matches("http://")).unwrap();
        let kind = "Content-Type: multipart/form-data; boundary=cut";
        write!(stream, "POST {path} HTTP/1.1\r\nHost: localhost\r\n{kind}\r\nContent-Length: {length}\r\n\r\n")
            .unwrap();
        stream.write_all(start).unwrap();
        stream
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> Value {
        body(self.get(path), 200)
    }

    /// Posts one file as a job, and returns the job's URL.
    pub fn submit(&self, content: impl Into<Vec<u8>>) -> String {
        created(self.post_form(form(content)), 202)
    }

    /// Posts a job on a dataset, and returns the job's URL.
    pub fn submit_on(&self, dataset: &Value, options: Value) -> String {
        created(self.post_json(&json!({"kind": "map", "inputs": {"input": dataset}, "options": options})), 202)
    }

    /// Returns the URL of a long job that has just taken a worker. Tests stop it rather than wait for it.
    pub fn occupy_worker(&self) -> String {
        let job = self.submit(comb(200_000));
        self.await_start(&job);
        job
    }

    pub fn await_start(&self, job: &str) {
        eventually("the job starts", || self.read(job)["status"] != "queued");
    }

    pub fn cancel(&self, job: &str) -> Response {
        self.post(&format!("{job}/cancel")).send().unwrap()
    }

    /// Waits for a job, which should end with this status.
    #[track_caller]
    pub fn ended(&self, job: &str, status: &str) -> Value {
        let job = self.read(&format!("{job}?wait={}", TIMEOUT.as_secs()));
        assert_eq!(job["status"], status, "{job}");
        job
    }

    #[track_caller]
    pub fn result(&self, job: &Value, name: &str) -> Vec<u8> {
        self.get(job["results"][name].as_str().unwrap()).error_for_status().unwrap().bytes().unwrap().into()
    }

    fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            eprintln!("the server's log:\n{}", self.log());
        }
    }
}

fn on_store(folder: &Path, shared: Option<&SharedStore>) -> Command {
    let mut command = angiomap(folder);
    command.envs([("ANGIOMAP_CONFIG", "angiomap.toml"), ("ANGIOMAP_DATA_DIR", "data")]);
    command.envs(shared.iter().flat_map(|store| store.settings()));
    command
}

fn launch(
    folder: &Path,
    flags: &[&str],
    shared: Option<&SharedStore>,
) -> (Child, Lines<BufReader<ChildStdout>>, String) {
    let log = File::options().create(true).append(true).open(folder.join("log")).unwrap();
    let settings =
        [("ANGIOMAP_SERIES_QUIET_SECONDS", "0.3"), ("ANGIOMAP_LISTEN", "127.0.0.1:0"), ("ANGIOMAP_WORKERS", "1")];
    let mut command = on_store(folder, shared);
    command.arg("serve").args(flags).envs(settings).env("RUST_LOG", "info,angiomap=trace");
    // Like a bare container, which has no CA certificates.
    command.env("SSL_CERT_FILE", "absent").env("SSL_CERT_DIR", "absent");
    let mut process = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
    let mut printed = BufReader::new(process.stdout.take().unwrap()).lines();
    let Some(Ok(first)) = printed.next() else {
        panic!("the server ended with {:?}: {:?}", process.wait(), std::fs::read_to_string(folder.join("log")));
    };
    let origin = first.split(' ').find(|word| word.starts_with("http://")).unwrap().to_owned();
    (process, printed, origin)
}

pub fn file(name: &str, content: impl Into<Vec<u8>>) -> Part {
    Part::bytes(content.into()).file_name(name.to_owned())
}

pub fn form(content: impl Into<Vec<u8>>) -> Form {
    Form::new().part("file", file("scan", content))
}

#[track_caller]
pub fn body(response: Response, status: u16) -> Value {
    let (given, text) = (response.status(), response.text().unwrap());
    assert_eq!(given, status, "{text}");
    serde_json::from_str(&text).unwrap()
}

/// The URL of what a request made.
#[track_caller]
pub fn created(response: Response, status: u16) -> String {
    let location = response.headers().get("location").cloned();
    let made = body(response, status);
    let location = location.unwrap().to_str().unwrap().to_owned();
    assert_eq!(location.rsplit('/').next(), made["id"].as_str());
    location
}

/// Checks that a reply is a problem document with this status and code, and returns its detail.
#[track_caller]
pub fn problem(response: Response, status: u16, code: &str) -> String {
    let media_type = response.headers().get("content-type").cloned();
    let problem = body(response, status);
    assert_eq!(media_type.unwrap(), "application/problem+json");
    assert_eq!((&problem["status"], &problem["code"]), (&json!(status), &json!(code)), "{problem}");
    assert!(problem["type"].is_string() && problem["title"].is_string());
    problem["detail"].as_str().unwrap().to_owned()
}
