//! A mock PACS or webhook receiver on loopback, with scripted failures.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use serde_json::Value;

use crate::server::Server;
use crate::support::eventually;

pub struct MockServer {
    pub origin: String,
    calls: Arc<Mutex<Vec<Call>>>,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// With its query.
    pub path: String,
    pub headers: HashMap<String, String>,
    pub body: Vec<u8>,
    /// How many calls to the same path came before.
    pub repeats: usize,
}

pub enum Answer {
    /// After these bytes the connection is closed.
    Close(Vec<u8>),
    /// After these bytes nothing comes until the caller hangs up.
    Stall(Vec<u8>),
}

impl MockServer {
    pub fn start(answer: impl Fn(&Call) -> Answer + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let peer = Self { origin: format!("http://{}", listener.local_addr().unwrap()), calls: Arc::default() };
        let (calls, answer) = (peer.calls.clone(), Arc::new(answer));
        thread::spawn(move || {
            for connection in listener.incoming().flatten() {
                let (calls, answer) = (calls.clone(), answer.clone());
                thread::spawn(move || converse(connection, &calls, &*answer));
            }
        });
        peer
    }

    /// A table of the configuration that names this peer as a DICOMweb server.
    pub fn remote(&self, name: &str) -> String {
        format!("[remotes.{name}]\nurl = '{}/web/'\n", self.origin)
    }

    pub fn calls(&self) -> Vec<Call> {
        self.calls.lock().unwrap().clone()
    }

    /// Waits until there have been at least so many.
    pub fn await_calls(&self, count: usize) -> Vec<Call> {
        eventually("the peer is called", || self.calls().len() >= count);
        self.calls()
    }
}

fn converse(mut connection: TcpStream, calls: &Mutex<Vec<Call>>, answer: &dyn Fn(&Call) -> Answer) -> Option<()> {
    let mut reader = BufReader::new(&connection);
    let head: Vec<_> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let path = head.first()?.split(' ').nth(1)?.to_owned();
    let pairs = head.iter().filter_map(|line| line.split_once(": "));
    let headers: HashMap<_, _> = pairs.map(|(name, value)| (name.to_lowercase(), value.to_owned())).collect();
    let mut body = vec![0; headers.get("content-length").map_or(0, |length| length.parse().unwrap())];
    reader.read_exact(&mut body).ok()?;
    let call = {
        let mut calls = calls.lock().unwrap();
        let repeats = calls.iter().filter(|earlier| earlier.path == path).count();
        calls.push_mut(Call { path, headers, body, repeats }).clone()
    };
    let answer = answer(&call);
    let (Answer::Close(bytes) | Answer::Stall(bytes)) = &answer;
    connection.write_all(bytes).ok()?;
    if let Answer::Stall(_) = answer {
        connection.read_to_end(&mut Vec::new()).ok()?;
    }
    Some(())
}

/// A reply without a length: its body ends where the connection does.
pub fn reply(status: u16, header: &str, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 {status} Any\r\nConnection: close\r\n{header}\r\n\r\n").as_bytes(), body].concat()
}

pub fn status(status: u16) -> Answer {
    Answer::Close(reply(status, "Content-Length: 0", b""))
}

pub fn dicom_json(status: u16, body: &Value) -> Answer {
    Answer::Close(reply(status, "Content-Type: application/dicom+json", body.to_string().as_bytes()))
}

pub fn redirect(to: &MockServer) -> Answer {
    Answer::Close(reply(307, &format!("Location: {}/elsewhere", to.origin), b""))
}

/// A configuration's first line, for so many attempts with hardly a pause.
pub fn retries(attempts: u32) -> String {
    format!("retries = {{ attempts = {attempts}, first_delay_seconds = 0.01, longest_delay_seconds = 0.05 }}\n")
}

impl Server {
    /// Waits until the delivery at this JSON pointer in a job has ended, which it should with this status.
    #[track_caller]
    pub fn delivered(&self, job: &str, pointer: &str, status: &str) -> Value {
        let read = || self.read(job).pointer(pointer).unwrap().clone();
        eventually("the delivery ends", || matches!(read()["status"].as_str(), Some("sent" | "failed" | "cancelled")));
        let delivery = read();
        assert_eq!(delivery["status"], status, "{delivery}");
        delivery
    }
}
