//! Writes the audit log. A request is recorded before it is handled, and is refused if it cannot be recorded.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::http::request::Parts;

use crate::interfaces::http::observe::RequestId;
use crate::service::access::Caller;
use crate::service::store::{AuditEvent, Store, StoreError};

/// Clients poll, so the same read is recorded once in this time.
const DEDUPLICATION_WINDOW: Duration = Duration::from_secs(60);

/// When each read was last recorded.
#[derive(Default)]
pub struct AuditLog(Mutex<HashMap<String, Instant>>);

/// The file name is recorded only if it looks like a result's, since any other could hold patient data.
pub fn describe(caller: &Caller, request: &Parts, route: &str, object: Option<&str>, file: Option<&str>) -> AuditEvent {
    let is_plain = |name: &&str| {
        name.len() <= 32 && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-'))
    };
    let route = file.filter(is_plain).map_or(route.to_owned(), |name| route.replace("{name}", name));
    let request_id = request.extensions.get::<RequestId>().map(|id| id.0.clone());
    AuditEvent { request_id, ..AuditEvent::new(&caller.name, format!("{} {route}", request.method), object) }
}

impl AuditLog {
    pub async fn record(&self, store: &Store, event: &AuditEvent, is_read: bool) -> Result<(), StoreError> {
        let recent = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = format!("{:?}", (&event.caller, &event.address, &event.action, &event.object, event.allowed));
        if is_read && recent().get(&key).is_some_and(|recorded| recorded.elapsed() < DEDUPLICATION_WINDOW) {
            return Ok(());
        }
        store.audit(event).await?;
        let mut recent = recent();
        if recent.len() == recent.capacity() {
            recent.retain(|_, recorded| recorded.elapsed() < DEDUPLICATION_WINDOW);
        }
        recent.insert(key, Instant::now());
        Ok(())
    }
}
