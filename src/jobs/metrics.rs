//! Figures about jobs, in Prometheus's text format.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::Jobs;
use crate::store::{DeliveryStatus, JobRecord, Status, StoreError};

const BUCKET_SECONDS: [f64; 11] = [0.01, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 120.0, f64::INFINITY];

impl Jobs {
    pub async fn metrics(&self) -> Result<String, StoreError> {
        let counts = self.store.count_jobs().await?;
        let mut page = "# HELP angiomap_jobs Jobs in the store.\n# TYPE angiomap_jobs gauge\n".to_owned();
        for status in Status::ALL.map(Status::name) {
            page += &format!("angiomap_jobs{{status=\"{status}\"}} {}\n", counts.get(status).unwrap_or(&0));
        }
        let counts = self.store.count_deliveries().await?;
        for (sort, name, help) in [
            ("remote", "angiomap_deliveries", "Deliveries of the stored jobs' results."),
            ("webhook", "angiomap_webhooks", "Webhook calls about the stored jobs."),
        ] {
            page += &format!("# HELP {name} {help}\n# TYPE {name} gauge\n");
            for status in DeliveryStatus::ALL.map(DeliveryStatus::name) {
                let count = counts.get(&(sort.to_owned(), status.to_owned())).unwrap_or(&0);
                page += &format!("{name}{{status=\"{status}\"}} {count}\n");
            }
        }
        page += &self.durations.waiting.render("angiomap_job_wait_seconds", "Time from acceptance to start.");
        page += &self.durations.running.render("angiomap_job_run_seconds", "Time from start to success or failure.");
        Ok(page + &self.instances.render())
    }
}

/// The DICOM instances that were sent to this process.
#[derive(Default)]
pub struct Instances {
    stored: AtomicU64,
    refused: AtomicU64,
}

impl Instances {
    pub fn count(&self, stored: bool) {
        let count = if stored { &self.stored } else { &self.refused };
        count.fetch_add(1, Relaxed);
    }

    fn render(&self) -> String {
        let name = "angiomap_instances_total";
        let counts = [("stored", &self.stored), ("refused", &self.refused)]
            .map(|(outcome, count)| format!("{name}{{outcome=\"{outcome}\"}} {}\n", count.load(Relaxed)));
        format!("# HELP {name} DICOM instances received.\n# TYPE {name} counter\n{}", counts.concat())
    }
}

/// Of the jobs that this process ran to success or failure.
#[derive(Default)]
pub struct Durations {
    waiting: Histogram,
    running: Histogram,
}

impl Durations {
    pub fn observe(&self, job: &JobRecord, ran: Duration) {
        let waited = job.started_at.map_or(0, |started| started - job.created_at);
        self.waiting.observe(waited.max(0) as f64 / 1000.0);
        self.running.observe(ran.as_secs_f64());
    }
}

/// How many observations were within each bound, and their sum.
#[derive(Default)]
struct Histogram(Mutex<([u64; BUCKET_SECONDS.len()], f64)>);

impl Histogram {
    fn observe(&self, seconds: f64) {
        let (counts, sum) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for (count, bound) in counts.iter_mut().zip(BUCKET_SECONDS) {
            *count += u64::from(seconds <= bound);
        }
        *sum += seconds;
    }

    fn render(&self, name: &str, help: &str) -> String {
        let (counts @ [.., total], sum) = *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut text = format!("# HELP {name} {help}\n# TYPE {name} histogram\n");
        for (count, bound) in counts.iter().zip(BUCKET_SECONDS) {
            let bound = if bound.is_finite() { bound.to_string() } else { "+Inf".to_owned() };
            text += &format!("{name}_bucket{{le=\"{bound}\"}} {count}\n");
        }
        text + &format!("{name}_sum {sum}\n{name}_count {total}\n")
    }
}
