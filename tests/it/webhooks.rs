//! Webhooks.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::mock_server::{Answer, Call, MockServer, redirect, retries, status};
use crate::server::{Server, problem};
use crate::support::FORK;

const SECRET: &str = "a plain secret";

fn hook(peer: &MockServer, path: &str, secret: &str) -> String {
    format!("[[webhooks]]\nurl = '{}{path}'\nsecret = '{secret}'\n", peer.origin)
}

/// HMAC from its definition in RFC 2104, apart from the service's library.
#[track_caller]
fn check_signature(call: &Call, key: &[u8]) {
    let pad = |with: u8| (0..64).map(|index| key.get(index).unwrap_or(&0) ^ with).collect::<Vec<_>>();
    let start = format!("{}.{}.", call.headers["webhook-id"], call.headers["webhook-timestamp"]);
    let inner = Sha256::digest([&pad(0x36), start.as_bytes(), &call.body].concat());
    let outer = Sha256::digest([pad(0x5c), inner.to_vec()].concat());
    assert_eq!(call.headers["webhook-signature"], format!("v1,{}", STANDARD.encode(outer)));
}

fn event(call: &Call) -> Value {
    serde_json::from_slice(&call.body).unwrap()
}

#[test]
fn each_webhook_hears_of_a_success_under_its_own_signature() {
    let key: Vec<u8> = (200..232).collect();
    let (plain, coded) = (MockServer::start(|_| status(204)), MockServer::start(|_| status(200)));
    let coded_secret = format!("whsec_{}", STANDARD.encode(&key));
    let server =
        Server::with_config(&(hook(&plain, "/in?token=t0ken", SECRET) + &hook(&coded, "/", &coded_secret)), &[]);
    let before = chrono::Utc::now().timestamp();
    let url = server.submit(FORK);
    let job = server.ended(&url, "succeeded");
    let (first, second) = (&plain.await_calls(1)[0], &coded.await_calls(1)[0]);
    check_signature(first, SECRET.as_bytes());
    check_signature(second, &key);
    assert_eq!((first.path.as_str(), first.headers["content-type"].as_str()), ("/in?token=t0ken", "application/json"));
    assert!((before..=chrono::Utc::now().timestamp()).contains(&first.headers["webhook-timestamp"].parse().unwrap()));
    let data = json!({
        "id": job["id"], "kind": "map", "status": "succeeded", "error": null, "url": url, "results": job["results"]
    });
    assert_eq!(event(first), json!({"type": "job.succeeded", "timestamp": job["finished_at"], "data": data}));
    assert_eq!(server.delivered(&url, "/webhooks/0", "sent")["id"], first.headers["webhook-id"]);
    let shown = format!("{}{}{}", server.read(&url), server.log(), server.get("/metrics").text().unwrap());
    assert!([SECRET, &coded_secret, "t0ken"].iter().all(|secret| !shown.contains(secret)), "{shown}");
}

#[test]
fn failures_and_cancellations_are_told_once_and_without_detail() {
    let peer = MockServer::start(|_| status(200));
    let server = Server::with_config(&hook(&peer, "/", SECRET), &[]);
    let failed = server.submit("not a scan");
    server.delivered(&failed, "/webhooks/0", "sent");
    let cancelled = server.occupy_worker();
    server.cancel(&cancelled);
    server.delivered(&cancelled, "/webhooks/0", "sent");
    server.cancel(&cancelled);
    server.delivered(&cancelled, "/webhooks/0", "sent");
    let told: Vec<_> =
        peer.calls().iter().map(event).map(|event| json!([event["type"], event["data"]["error"]])).collect();
    assert_eq!(told, [json!(["job.failed", {"code": "unrecognised_input"}]), json!(["job.cancelled", null])]);
}

#[test]
fn an_event_outlives_a_kill_and_keeps_its_id() {
    let peer = MockServer::start(|call| match call.repeats {
        0 => status(404),
        1 => Answer::Stall(Vec::new()),
        _ => status(200),
    });
    let mut server = Server::with_config(&(retries(5) + &hook(&peer, "/", SECRET)), &[]);
    let job = server.submit(FORK);
    peer.await_calls(2);
    server.restart();
    assert_eq!(server.delivered(&job, "/webhooks/0", "sent")["attempts"], 3);
    let calls = peer.calls();
    for call in &calls {
        check_signature(call, SECRET.as_bytes());
        assert_eq!((&call.headers["webhook-id"], &call.body), (&calls[0].headers["webhook-id"], &calls[0].body));
    }
    assert_ne!(calls[1].headers["webhook-timestamp"], calls[2].headers["webhook-timestamp"]);
}

#[test]
fn attempts_are_bounded_and_go_nowhere_but_to_the_configured_address() {
    let elsewhere = std::sync::Arc::new(MockServer::start(|_| status(200)));
    let target = elsewhere.clone();
    let (moved, gone) = (MockServer::start(move |_| redirect(&target)), MockServer::start(|_| status(410)));
    let server = Server::with_config(&(retries(3) + &hook(&moved, "/", SECRET) + &hook(&gone, "/", SECRET)), &[]);
    let job = server.submit(FORK);
    let failure = server.delivered(&job, "/webhooks/0", "failed");
    assert!(failure["last_error"].as_str().unwrap().contains("redirects are not followed"), "{failure}");
    server.delivered(&job, "/webhooks/1", "failed");
    let request = json!({"kind": "map", "inputs": server.read(&job)["inputs"], "webhook": elsewhere.origin});
    problem(server.post_json(&request), 422, "invalid_job");
    assert_eq!([&moved, &gone, &elsewhere].map(|peer| peer.calls().len()), [3, 1, 0]);
    let metrics = server.get("/metrics").text().unwrap();
    assert!(metrics.contains("angiomap_webhooks{status=\"failed\"} 2\n"), "{metrics}");
}
