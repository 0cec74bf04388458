//! Resource limits and retention periods.

use std::num::NonZeroU32;
use std::time::Duration;

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    /// For one request, or one instance that comes by C-STORE.
    pub upload_mib: NonZeroU32,
    /// Urgent jobs and others are counted apart.
    pub queued_jobs: NonZeroU32,
    /// For each caller, in each process.
    pub requests_per_second: NonZeroU32,
    idle_seconds: NonZeroU32,
    job_seconds: NonZeroU32,
}

/// `None` keeps data for ever.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Retention {
    pub study_days: Option<Days>,
    pub audit_days: Option<Days>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub struct Days(pub Duration);

impl Default for Limits {
    fn default() -> Self {
        let [upload_mib, queued_jobs, requests_per_second, idle_seconds, job_seconds] =
            [32 << 10, 10_000, 2000, 120, 1800].map(|limit| NonZeroU32::new(limit).expect("none is zero"));
        Self { upload_mib, queued_jobs, requests_per_second, idle_seconds, job_seconds }
    }
}

impl Limits {
    pub fn upload_bytes(&self) -> u64 {
        u64::from(self.upload_mib.get()) << 20
    }

    /// The idle timeout for HTTP clients.
    pub fn idle_timeout(&self) -> Duration {
        Duration::from_secs(self.idle_seconds.get().into())
    }

    /// How long a job may compute.
    pub fn job_timeout(&self) -> Duration {
        Duration::from_secs(self.job_seconds.get().into())
    }
}

impl TryFrom<f64> for Days {
    type Error = &'static str;

    fn try_from(days: f64) -> Result<Self, Self::Error> {
        let is_usable = days > 0.0 && days <= 36_500.0;
        let wrong = "give more than 0 days and at most 36500, or leave the line out to keep everything";
        is_usable.then(|| Self(Duration::from_secs_f64(days * 86_400.0))).ok_or(wrong)
    }
}
