//! Posts an event, signed as the Standard Webhooks specification 1.0 says.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use reqwest::{Method, StatusCode, header};
use sha2::Sha256;

use super::RemoteError::{self, Permanent, Transient};
use super::client;
use crate::service::config::Webhook;

const TIMEOUT: Duration = Duration::from_secs(30);

/// `id` is the same for every attempt, so that the receiver can tell a repeat.
pub async fn post(webhook: &Webhook, id: &str, event: String) -> Result<(), RemoteError> {
    let timestamp = chrono::Utc::now().timestamp();
    let request = client::request(Method::POST, webhook.url.clone())?
        .header(header::CONTENT_TYPE, "application/json")
        .header("webhook-id", id)
        .header("webhook-timestamp", timestamp)
        .header("webhook-signature", sign(&webhook.key.0, &format!("{id}.{timestamp}.{event}"))?)
        .body(event);
    match client::send(request, TIMEOUT).await?.status() {
        status if status.is_success() => Ok(()),
        // By the specification, only 410 tells the sender to stop retrying.
        StatusCode::GONE => Err(client::status_error(StatusCode::GONE)),
        status => Err(Transient(client::status_error(status).to_string())),
    }
}

fn sign(key: &[u8], content: &str) -> Result<String, RemoteError> {
    let mac = Hmac::<Sha256>::new_from_slice(key).map_err(|_| Permanent("the `secret` is no key for HMAC".into()))?;
    Ok(format!("v1,{}", STANDARD.encode(mac.chain_update(content).finalize().into_bytes())))
}
