//! A rate limit for each caller, by the generic cell rate algorithm.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::http::StatusCode;

use crate::interfaces::http::Problem;

/// An idle caller may send this much time's worth of requests in one burst.
const BURST: Duration = Duration::from_secs(5);

pub struct RateLimiter {
    per_second: u32,
    /// Each caller's theoretical arrival time.
    due: Mutex<HashMap<String, Instant>>,
}

impl RateLimiter {
    pub fn new(per_second: u32) -> Self {
        Self { per_second, due: Mutex::default() }
    }

    pub fn acquire(&self, caller: &str) -> Result<(), Problem> {
        let (mut callers, now) = (self.due.lock().unwrap_or_else(PoisonError::into_inner), Instant::now());
        if callers.len() == callers.capacity() {
            callers.retain(|_, due| *due > now);
        }
        let due = callers.entry(caller.to_owned()).or_insert(now);
        let next = now.max(*due) + Duration::from_secs(1) / self.per_second;
        if next > now + BURST {
            let detail = format!("a caller may make {} requests a second; follow a job with ?wait=", self.per_second);
            return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, "rate_limited", detail));
        }
        *due = next;
        Ok(())
    }
}
